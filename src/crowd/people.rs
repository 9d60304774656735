//! Where everybody is: the paper's fⁱ, held as people per cell, in blocks that exist only where someone is.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::carried::{Carried, CarriedSet, Tally};
use super::equations::headings::everyone;
use super::schedule::Schedule;
use super::tile::{Batch, Planes, Reach, Rows};
use crate::floor::{Axis, Floor, HEADINGS, Patch, Tile, vectors};

/// The place of the people's own planes among a block's.
pub(super) const PEOPLE: usize = 0;

/// The people of one group at one stage of their way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stream {
    pub group: usize,
    pub stage: usize,
    /// Their class of speed.
    pub class: usize,
    /// Keeps people who stand apart from others of their stage whose time is up sooner or later.
    pub lot: usize,
}

/// One stream's people on one tile.
#[derive(Clone, Debug)]
pub struct Block {
    pub stream: Stream,
    /// By heading: the people, and then each scalar that is carried.
    pub(super) planes: Vec<Planes>,
    carried: CarriedSet,
    /// Those who left each cell by each side in the last step, on a tile that is counted.
    pub outflow: Option<Box<[Tile; 4]>>,
    pub(super) reach: Reach,
    pub(super) rows: Rows,
    /// Whether people were put in or taken out since those were found.
    pub(super) has_changed: bool,
}

impl Block {
    /// The fⁱ.
    #[inline(always)]
    pub fn headings(&self) -> &Planes {
        &self.planes[PEOPLE]
    }

    #[inline(always)]
    pub fn planes_of(&self, scalar: Carried) -> Option<&Planes> {
        Some(&self.planes[self.carried.place_of(scalar)?])
    }

    /// The fⁱ, and some different scalars to be changed, if all of those are carried.
    #[inline(always)]
    pub fn with_carried_mut<const COUNT: usize>(
        &mut self,
        scalars: [Carried; COUNT],
    ) -> Option<(&Planes, [&mut Planes; COUNT])> {
        let mut places = [0; COUNT];
        for (place, scalar) in places.iter_mut().zip(scalars) {
            *place = self.carried.place_of(scalar)? - 1;
        }
        let (people, carried) = self.planes.split_first_mut()?;
        Some((people, carried.get_disjoint_mut(places).ok()?))
    }

    /// Those in each cell.
    pub fn people(&self) -> Tile {
        self.summed(PEOPLE)
    }

    /// The planes at a place, summed over the headings.
    pub fn summed(&self, place: usize) -> Tile {
        let mut total = Tile::ZERO;
        dispatch!(vectors::level(), simd => self.add_to(simd, place, &mut total));
        total
    }

    /// Its people, given their number, with all that they carry.
    pub fn tally(&self, people: f64) -> Tally {
        let carried = self.carried.iter().zip(1..);
        carried.fold(Tally::of(people), |tally, (scalar, place)| tally.carrying(scalar, self.summed(place).sum()))
    }

    #[inline(always)]
    pub fn add_people_to<S: Simd>(&self, simd: S, total: &mut Tile) {
        self.add_to(simd, PEOPLE, total);
    }

    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, place: usize, total: &mut Tile) {
        let planes = &self.planes[place];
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
    pub(super) carried: CarriedSet,
    pub(super) schedule: Schedule,
    /// Emptied planes, kept so that a walking crowd does not allocate.
    pub(super) spare: Vec<Vec<Planes>>,
}

impl People {
    pub fn nobody(tiles: usize, carried: CarriedSet) -> Self {
        Self { tiles: vec![Occupants::default(); tiles], carried, schedule: Schedule::new(tiles), spare: Vec::new() }
    }

    /// The highest ρ after the last step.
    pub fn peak(&self) -> f32 {
        self.peak_on(0..self.tiles.len())
    }

    pub fn peak_on(&self, tiles: std::ops::Range<usize>) -> f32 {
        self.tiles[tiles].iter().fold(0.0, |peak, tile| if tile.peak > peak { tile.peak } else { peak })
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

    /// The sum of a scalar over everyone in each cell of a tile.
    pub fn carried_on(&self, tile: usize, scalar: Carried) -> Tile {
        self.carried.place_of(scalar).map_or(Tile::ZERO, |place| self.summed(tile, place))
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
