//! The part of a row of tiles that a worker takes at one go.

use std::ops::Range;

use super::prefetch::Prefetch;
use crate::crowd::tile::{Densities, Gauges, NO_GAUGES, Spill};
use crate::crowd::{Occupants, Walk};
use crate::floor::Side;

/// Something for each tile from number `first` on.
#[derive(Default)]
pub struct Part<T> {
    pub first: usize,
    pub items: T,
}

/// A row of tiles, and the columns of tiles whose sweeps are to be finished now.
pub struct Stretch<'a> {
    pub first: usize,
    pub row: &'a mut [Occupants],
    pub columns: Range<i64>,
    /// Tiles to fetch meanwhile, for a later stretch.
    pub upcoming: Part<&'a [Occupants]>,
    /// Unless the stretch is the whole row.
    pub pause: Option<&'a mut Pause>,
}

/// What a worker held of a row's last two tiles when it left off, by their places modulo two.
#[derive(Debug)]
pub struct Pause {
    pub gauges: [Gauges; 2],
    pub densities: [Densities; 2],
    pub spills: [Spill; 2],
}

impl Default for Pause {
    fn default() -> Self {
        Self { gauges: [NO_GAUGES; 2], densities: [Densities::ZERO; 2], spills: Default::default() }
    }
}

impl Stretch<'_> {
    /// The places in the row of the tiles that some work takes, if it runs `lead` columns ahead of the finished ones.
    pub fn places(&self, walk: &Walk, lead: i64) -> Range<usize> {
        let columns = self.columns.start + lead..self.columns.end + lead;
        let tiles = walk.floor.grid().tiles_in(self.first..self.first + self.row.len(), columns);
        tiles.start - self.first..tiles.end - self.first
    }

    pub fn awake(&self, places: &Range<usize>, place: usize) -> Option<usize> {
        (places.contains(&place) && self.row[place].is_awake).then_some(place)
    }

    /// The places of the tiles to the west and the east of one, if they are awake.
    pub fn beside(&self, walk: &Walk, place: usize) -> [Option<usize>; 2] {
        let grid = walk.floor.grid();
        let has = |side: Side, next: usize| {
            grid.tile_beside(self.first + place, side as usize).is_some() && self.row[next].is_awake
        };
        [has(Side::West, place.wrapping_sub(1)).then(|| place - 1), has(Side::East, place + 1).then_some(place + 1)]
    }

    /// Begins a list of what to fetch, with the tile at a place.
    pub fn prefetch(&self, walk: &Walk, place: usize, prefetch: &mut Prefetch) {
        prefetch.clear();
        if let Some(occupants) = self.row.get(place).filter(|occupants| occupants.is_awake) {
            prefetch.add_planes(occupants);
            prefetch.add_routes(walk, self.first + place, occupants);
        }
    }
}

/// Copies what is held for the two waking tiles before a place, between rings of any lengths.
pub fn copy_held<T: Copy>(row: &[Occupants], before: usize, from: &[T], to: &mut [T]) {
    for place in (before.saturating_sub(2)..before).filter(|&place| row[place].is_awake) {
        to[place % to.len()] = from[place % from.len()];
    }
}
