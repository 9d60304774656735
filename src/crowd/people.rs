//! Where everybody is: the paper's fⁱ, held as people per cell, in blocks that exist only where someone is.

use super::rim::Rim;
use crate::floor::{Field, HEADINGS, Patch, Row, SIDE, TILE_CELLS, Tile};

/// What travels with people, each in eight planes: their number, the spreaders among them, and the summed exposure
/// of the others.
pub const PEOPLE: usize = 0;
pub const SPREADERS: usize = 1;
pub const EXPOSURE: usize = 2;
pub const QUANTITIES: usize = 3;

/// Each quantity over one tile, whatever the heading.
pub type Load = [Tile; QUANTITIES];

/// The people of one group at one stage of their way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stream {
    pub group: usize,
    pub stage: usize,
}

/// One stream's people on one tile.
#[derive(Clone, Debug)]
pub struct Block {
    pub stream: Stream,
    /// By quantity and heading. Without spreaders there is one quantity.
    pub planes: Vec<[Tile; HEADINGS]>,
    /// For each row, a bit for each cell that holds anyone.
    pub(super) occupied: [u16; SIDE],
    /// Whether anyone who can walk stands at each side of the tile.
    pub(super) touches: [bool; 4],
}

impl Block {
    /// A quantity summed over the headings.
    pub fn total(&self, quantity: usize) -> Tile {
        let mut total = Tile::ZERO;
        self.planes.get(quantity).into_iter().flatten().for_each(|plane| total.add(plane));
        total
    }
}

/// Everyone on one tile.
#[derive(Clone, Debug)]
pub struct Occupants {
    /// In the order of their streams.
    pub blocks: Vec<Block>,
    /// The net number that crossed each cell's high face in the last step, for each axis, if the plan has lines.
    pub flux: Box<[Tile; 2]>,
    /// The highest ρ after the last step.
    pub peak: f32,
}

#[derive(Clone, Debug)]
pub struct People {
    pub tiles: Vec<Occupants>,
    quantities: usize,
    /// Tiles changed from outside, which must be surveyed again.
    pub(super) is_stale: Vec<bool>,
    /// Each tile's rim for the y sweep, and ρ along its four sides for turning.
    pub(super) rims: Vec<Rim>,
    pub(super) densities: Vec<[Row; 4]>,
    /// Emptied planes, kept so that a walking crowd does not allocate.
    spare: Vec<Vec<[Tile; HEADINGS]>>,
}

impl People {
    pub fn nobody(tiles: usize, quantities: usize) -> Self {
        let empty = Occupants { blocks: Vec::new(), flux: Box::new([Tile::ZERO; 2]), peak: 0.0 };
        Self {
            tiles: vec![empty; tiles],
            quantities,
            is_stale: vec![false; tiles],
            rims: vec![Rim::default(); tiles],
            densities: vec![[[0.0; SIDE]; 4]; tiles],
            spare: Vec::new(),
        }
    }

    pub fn quantities(&self) -> usize {
        self.quantities
    }

    pub fn start_carrying_exposure(&mut self) {
        self.quantities = QUANTITIES;
        self.spare.clear();
        let blocks = self.tiles.iter_mut().flat_map(|tile| &mut tile.blocks);
        blocks.for_each(|block| block.planes.resize(QUANTITIES, [Tile::ZERO; HEADINGS]));
        self.touch_all();
    }

    /// To be called when routes or rules have changed.
    pub fn touch_all(&mut self) {
        self.is_stale.fill(true);
    }

    pub fn touch(&mut self, tile: usize) {
        self.is_stale[tile] = true;
    }

    /// Each block with its tile's number.
    pub fn blocks(&self) -> impl Iterator<Item = (usize, &Block)> {
        self.tiles
            .iter()
            .enumerate()
            .flat_map(|(tile, occupants)| occupants.blocks.iter().map(move |block| (tile, block)))
    }

    pub fn block(&self, tile: usize, stream: Stream) -> Option<&Block> {
        self.tiles[tile].blocks.iter().find(|block| block.stream == stream)
    }

    /// The stream's block on a tile, made if there is none.
    pub fn block_mut(&mut self, tile: usize, stream: Stream) -> &mut Block {
        self.is_stale[tile] = true;
        let blocks = &mut self.tiles[tile].blocks;
        let index = blocks.partition_point(|block| block.stream < stream);
        if blocks.get(index).is_none_or(|block| block.stream != stream) {
            let planes = self.spare.pop().unwrap_or_else(|| vec![[Tile::ZERO; HEADINGS]; self.quantities]);
            blocks.insert(index, Block { stream, planes, occupied: [0; SIDE], touches: [false; 4] });
        }
        &mut blocks[index]
    }

    pub(super) fn retire_empty_blocks(&mut self, tile: usize) {
        let occupants = &mut self.tiles[tile];
        let before = occupants.blocks.len();
        self.spare
            .extend(occupants.blocks.extract_if(.., |block| block.occupied == [0; SIDE]).map(|block| block.planes));
        if before > 0 && occupants.blocks.is_empty() {
            self.clear_traces(tile);
        }
    }

    fn clear_traces(&mut self, tile: usize) {
        (*self.tiles[tile].flux, self.tiles[tile].peak) = ([Tile::ZERO; 2], 0.0);
        self.rims[tile].clear();
        self.densities[tile] = [[0.0; SIDE]; 4];
    }

    /// A quantity summed over all streams and headings.
    pub fn total(&self, tile: usize, quantity: usize) -> Tile {
        let mut total = Tile::ZERO;
        let blocks = self.tiles[tile].blocks.iter();
        blocks.filter_map(|block| block.planes.get(quantity)).flatten().for_each(|plane| total.add(plane));
        total
    }

    pub fn field(&self, quantity: usize) -> Field {
        Field((0..self.tiles.len()).map(|tile| self.total(tile, quantity)).collect())
    }

    /// The people of a stream on a patch.
    pub fn count(&self, stream: Stream, patch: &Patch) -> f64 {
        let on_tile =
            |(tile, weights): &(usize, Tile)| Some(self.block(*tile, stream)?.total(PEOPLE).times(weights).sum());
        patch.tiles.iter().filter_map(on_tile).sum()
    }

    /// Removes a share of each cell's people of a stream.
    pub fn take(&mut self, tile: usize, stream: Stream, shares: &Tile) -> Option<Load> {
        let block = self.tiles[tile].blocks.iter_mut().find(|block| block.stream == stream)?;
        self.is_stale[tile] = true;
        let mut load = [Tile::ZERO; QUANTITIES];
        for (planes, taken) in block.planes.iter_mut().zip(&mut load) {
            for plane in planes {
                for ((value, taken), share) in plane.cells_mut().iter_mut().zip(taken.cells_mut()).zip(shares.cells()) {
                    let kept = *value * (1.0 - share);
                    *taken += *value - kept;
                    *value = kept;
                }
            }
        }
        Some(load)
    }

    /// Adds people to a stream. `facing` gives the shares of the headings in a cell.
    pub fn put(&mut self, tile: usize, stream: Stream, load: &Load, facing: impl Fn(usize) -> [f32; HEADINGS]) {
        let block = self.block_mut(tile, stream);
        for index in (0..TILE_CELLS).filter(|&index| load[PEOPLE].cells()[index] > 0.0) {
            for (heading, share) in facing(tile * TILE_CELLS + index).into_iter().enumerate().filter(|(_, s)| *s > 0.0)
            {
                for (planes, added) in block.planes.iter_mut().zip(load) {
                    planes[heading].cells_mut()[index] += added.cells()[index] * share;
                }
            }
        }
    }

    /// Moves each stream's people to another stream, or removes them.
    pub fn reassign(&mut self, successor: impl Fn(Stream) -> Option<Stream>) {
        for tile in 0..self.tiles.len() {
            for block in std::mem::take(&mut self.tiles[tile].blocks) {
                let Some(stream) = successor(block.stream) else { continue };
                let planes = self.block_mut(tile, stream).planes.as_flattened_mut();
                planes.iter_mut().zip(block.planes.as_flattened()).for_each(|(sum, plane)| sum.add(plane));
            }
            if self.tiles[tile].blocks.is_empty() {
                self.clear_traces(tile);
            }
        }
    }
}
