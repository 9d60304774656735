//! Where everybody is, in blocks that exist only where someone is.

use fearless_simd::dispatch;

use super::batch::Planes;
use super::block::{Block, Occupants, PEOPLE, Reach, Stream};
use super::carried::{Carried, CarriedSet};
use super::rows::Rows;
use super::rules::Walk;
use super::schedule::Schedule;
use crate::floor::{Axis, Floor, HEADINGS, Patch, Tile, vectors};

#[derive(Clone, Debug)]
pub struct People {
    pub tiles: Vec<Occupants>,
    pub(super) carried: CarriedSet,
    pub(super) schedule: Schedule,
    /// Emptied planes, kept so that a walking crowd does not allocate.
    pub(super) spare: Vec<Vec<Planes>>,
}

impl People {
    pub fn nobody(tiles: usize, carried: CarriedSet) -> Self {
        Self { tiles: vec![Occupants::default(); tiles], carried, schedule: Schedule::new(tiles), spare: Vec::new() }
    }

    pub fn step(&mut self, walk: &Walk, first_axis: Axis) {
        self.make_room_ahead(walk);
        if self.wake_walkers(walk) {
            self.schedule.advance(&mut self.tiles, walk, first_axis);
        }
        self.retire_empty_blocks(walk.floor.grid());
    }

    /// The highest ρ after the last step.
    pub fn peak(&self) -> f32 {
        self.peak_on(0..self.tiles.len())
    }

    pub fn peak_on(&self, tiles: std::ops::Range<usize>) -> f32 {
        // A shadow may lie over those whom it is about to join.
        let is_plain = |tile: &&Occupants| tile.blocks.iter().all(|block| block.stream != Stream::BYSTANDERS);
        self.tiles[tiles]
            .iter()
            .filter(is_plain)
            .fold(0.0, |peak, tile| if tile.peak > peak { tile.peak } else { peak })
    }

    pub fn carried(&self) -> CarriedSet {
        self.carried
    }

    /// Begins or ends carrying a scalar. It begins at zero.
    pub fn carry(&mut self, scalar: Carried, is_carried: bool) {
        let carried = self.carried.with(scalar, is_carried);
        if std::mem::replace(&mut self.carried, carried) == carried {
            return;
        }
        self.spare.clear();
        for block in self.tiles.iter_mut().flat_map(|tile| &mut tile.blocks) {
            let planes = carried.iter().map(|own| block.planes_of(own).copied().unwrap_or([Tile::ZERO; HEADINGS]));
            block.planes = std::iter::once(block.planes[PEOPLE]).chain(planes).collect();
            block.carried = carried;
        }
    }

    /// To be called when a stream may have begun to walk, or the tiles have new neighbours.
    pub fn touch_all(&mut self) {
        self.tiles.iter_mut().for_each(|tile| tile.has_news = true);
    }

    /// To be called when a tile's planes have been changed.
    pub(super) fn touch(&mut self, tile: usize) {
        self.tiles[tile].has_news = true;
        self.tiles[tile].blocks.iter_mut().for_each(|block| block.has_changed = true);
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

    /// The stream's block on a tile, made if there is none, to be changed. People may be added to some more `rows`.
    pub(super) fn block_mut(&mut self, tile: usize, stream: Stream, rows: Rows) -> &mut Block {
        self.tiles[tile].has_news = true;
        let block = self.open_block(tile, stream);
        block.rows = block.rows.with(rows);
        block.has_changed = true;
        block
    }

    pub(super) fn open_block(&mut self, tile: usize, stream: Stream) -> &mut Block {
        let blocks = &mut self.tiles[tile].blocks;
        let index = blocks.partition_point(|block| block.stream < stream);
        if blocks.get(index).is_none_or(|block| block.stream != stream) {
            let planes = self.spare.pop().unwrap_or_else(|| vec![[Tile::ZERO; HEADINGS]; self.carried.planes()]);
            blocks.insert(
                index,
                Block {
                    stream,
                    planes,
                    carried: self.carried,
                    outflow: None,
                    reach: Reach::default(),
                    rows: Rows::default(),
                    has_changed: false,
                },
            );
        }
        &mut blocks[index]
    }

    /// Removes a tile's empty blocks.
    pub(super) fn retire(&mut self, tile: usize) {
        self.tiles[tile].blocks.retain(|block| {
            self.spare.extend((!block.reach.is_anywhere).then(|| std::mem::take(&mut block.planes)));
            block.reach.is_anywhere
        });
        self.clear_if_empty(tile);
    }

    pub(super) fn clear_if_empty(&mut self, tile: usize) {
        let occupants = &mut self.tiles[tile];
        if !occupants.is_occupied() {
            *occupants = Occupants { has_news: occupants.has_news, ..Occupants::default() };
            self.schedule.vacate(tile);
        }
    }

    /// Until they have had time to look, people who were just put down expect ahead of them what they have round them.
    pub fn expect_the_same_ahead(&mut self, floor: &Floor, max_density: f64) {
        for tile in 0..self.tiles.len() {
            let density = || floor.per_square_metre(tile, self.on(tile)).map(|d| d / max_density as f32);
            self.tiles[tile].density_ahead = self.tiles[tile].is_occupied().then(|| Box::new(density()));
        }
    }

    /// Everyone in each cell of a tile.
    pub fn on(&self, tile: usize) -> Tile {
        self.summed(tile, PEOPLE)
    }

    fn summed(&self, tile: usize, place: usize) -> Tile {
        let mut total = Tile::ZERO;
        dispatch!(vectors::level(), simd => for block in &self.tiles[tile].blocks {
            block.add_to(simd, place, &mut total);
        });
        total
    }

    /// The streams that have a block on any tile of a patch, in order.
    pub fn streams_on(&self, patch: &Patch) -> Vec<Stream> {
        let blocks = patch.tiles.iter().flat_map(|(tile, _)| &self.tiles[*tile].blocks);
        let mut streams: Vec<Stream> = blocks.map(|block| block.stream).collect();
        streams.sort_unstable();
        streams.dedup();
        streams
    }
}

#[cfg(test)]
impl People {
    /// Both are in blocks: see `Schedule`.
    pub fn cut_work(&mut self, strip_width: usize, cached_blocks: usize) {
        (self.schedule.strip_width, self.schedule.cached_blocks) = (strip_width, cached_blocks);
    }

    pub fn awake_tiles(&self) -> usize {
        self.tiles.iter().filter(|tile| tile.is_awake).count()
    }
}
