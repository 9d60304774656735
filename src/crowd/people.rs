//! Where everybody is: the paper's fⁱ, held as people per cell, in blocks that exist only where someone is.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::equations::headings::everyone;
use super::schedule::Schedule;
use super::tile::{Batch, Planes, Reach, Rows};
use crate::floor::{Axis, Field, Floor, HEADINGS, Tile, vectors};

/// What travels with people, each in eight planes: their number, the spreaders among them, the summed exposure of the
/// others, and everyone's summed agitation, which is how far their stress has gone from their group's level towards 1.
pub const PEOPLE: usize = 0;
pub const SPREADERS: usize = 1;
pub const EXPOSURE: usize = 2;
pub const AGITATION: usize = 3;
pub const QUANTITIES: usize = 4;

/// Only the quantities that a run needs are carried. Their number tells which they are.
fn cargo(count: usize) -> &'static [usize] {
    if count == 2 { &[PEOPLE, AGITATION] } else { &[PEOPLE, SPREADERS, EXPOSURE, AGITATION][..count] }
}

/// Each quantity over one tile, whatever the heading.
pub type Load = [Tile; QUANTITIES];

/// The people of one group at one stage of their way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stream {
    pub group: usize,
    pub stage: usize,
    /// Their class of speed or, before they have set off, which lot they were put down with.
    pub part: usize,
}

/// One stream's people on one tile.
#[derive(Clone, Debug)]
pub struct Block {
    pub stream: Stream,
    /// By quantity that is carried, and heading.
    pub planes: Vec<Planes>,
    /// Those who left each cell by each side in the last step, on a tile that is counted.
    pub outflow: Option<Box<[Tile; 4]>>,
    pub(super) reach: Reach,
    pub(super) rows: Rows,
    /// Whether people were put in or taken out since those were found.
    pub(super) has_changed: bool,
}

impl Block {
    #[inline(always)]
    fn of(&self, quantity: usize) -> Option<&Planes> {
        Some(&self.planes[cargo(self.planes.len()).iter().position(|carried| *carried == quantity)?])
    }

    #[inline(always)]
    pub fn carries(&self, quantity: usize) -> bool {
        self.of(quantity).is_some()
    }

    /// A quantity summed over the headings.
    pub fn total(&self, quantity: usize) -> Tile {
        let mut total = Tile::ZERO;
        dispatch!(vectors::level(), simd => self.add_to(simd, quantity, &mut total));
        total
    }

    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, quantity: usize, total: &mut Tile) {
        let Some(planes) = self.of(quantity) else { return };
        for batch in Batch::over(simd, self.rows.range()) {
            batch.store(total, batch.load(total) + everyone(&batch.headings(planes), Axis::X));
        }
    }
}

/// Everyone on one tile.
#[derive(Clone, Debug, Default)]
pub struct Occupants {
    /// In the order of their streams. The first lies here, so that a pass over the tiles knows early what to fetch.
    pub blocks: SmallVec<[Block; 1]>,
    /// ρ̄. Where there is none it is zero.
    pub(super) density_ahead: Option<Box<Tile>>,
    /// The highest ρ after the last step.
    pub(super) peak: f32,
    /// Whether a block may need neighbours that it does not have, or may be empty.
    pub(super) has_news: bool,
    /// Whether anyone on it can walk. A step passes over the other tiles, and then their ρ̄ is out of date.
    pub(super) is_awake: bool,
    pub(super) has_slept: bool,
}

impl Occupants {
    #[inline]
    pub fn is_occupied(&self) -> bool {
        !self.blocks.is_empty()
    }

    #[inline]
    pub(super) fn density_ahead(&self) -> &Tile {
        self.density_ahead.as_deref().unwrap_or(&Tile::ZERO)
    }
}

#[derive(Clone, Debug)]
pub struct People {
    pub tiles: Vec<Occupants>,
    pub(super) quantities: usize,
    pub(super) schedule: Schedule,
    /// Emptied planes, kept so that a walking crowd does not allocate.
    pub(super) spare: Vec<Vec<Planes>>,
}

impl People {
    pub fn nobody(tiles: usize, quantities: usize) -> Self {
        Self { tiles: vec![Occupants::default(); tiles], quantities, schedule: Schedule::new(tiles), spare: Vec::new() }
    }

    /// The highest ρ after the last step.
    pub fn peak(&self) -> f32 {
        self.peak_on(0..self.tiles.len())
    }

    pub fn peak_on(&self, tiles: std::ops::Range<usize>) -> f32 {
        self.tiles[tiles].iter().fold(0.0, |peak, tile| if tile.peak > peak { tile.peak } else { peak })
    }

    /// The quantities that are carried.
    pub fn cargo(&self) -> &'static [usize] {
        cargo(self.quantities)
    }

    /// What was not carried before starts from zero.
    pub fn carry(&mut self, exposure: bool, agitation: bool) {
        let before = self.cargo();
        self.quantities = 1 + 2 * usize::from(exposure) + usize::from(agitation);
        let after = self.cargo();
        if after == before {
            return;
        }
        self.spare.clear();
        for block in self.tiles.iter_mut().flat_map(|tile| &mut tile.blocks) {
            let planes = after.iter().map(|quantity| block.of(*quantity).copied().unwrap_or([Tile::ZERO; HEADINGS]));
            block.planes = planes.collect();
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
            let planes = self.spare.pop().unwrap_or_else(|| vec![[Tile::ZERO; HEADINGS]; self.quantities]);
            blocks.insert(
                index,
                Block {
                    stream,
                    planes,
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
            let density = || floor.per_square_metre(tile, self.total(tile, PEOPLE)).map(|d| d / max_density as f32);
            self.tiles[tile].density_ahead = self.tiles[tile].is_occupied().then(|| Box::new(density()));
        }
    }

    /// A quantity summed over all streams and headings.
    pub fn total(&self, tile: usize, quantity: usize) -> Tile {
        let mut total = Tile::ZERO;
        dispatch!(vectors::level(), simd => for block in &self.tiles[tile].blocks {
            block.add_to(simd, quantity, &mut total);
        });
        total
    }

    pub fn field(&self, quantity: usize) -> Field {
        Field((0..self.tiles.len()).map(|tile| self.total(tile, quantity)).collect())
    }
}
