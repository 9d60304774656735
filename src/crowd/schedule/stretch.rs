//! The part of a row of tiles that a worker takes at one go.

use std::ops::Range;

use crate::crowd::equations::flux::GAUGE_PARTS;
use crate::crowd::tile::{Kept, Spill, Window};
use crate::crowd::{Occupants, Walk};
use crate::floor::{Row, Side};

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
    /// Unless the stretch is the whole row.
    pub pause: Option<&'a mut Pause>,
}

/// What a worker held of a row's last two tiles when it left off.
#[derive(Debug, Default)]
pub struct Pause {
    pub gauges: LastPanes<GAUGE_PARTS>,
    pub densities: LastPanes<2>,
    pub spills: [Spill; 2],
}

/// Those of the waking tiles among the two before a place, by their places modulo two.
#[derive(Debug)]
#[repr(align(64))]
pub struct LastPanes<const PARTS: usize>([Kept<PARTS>; 2]);

impl<const PARTS: usize> Default for LastPanes<PARTS> {
    fn default() -> Self {
        Self([[[Row::default(); PARTS]; _]; 2])
    }
}

fn last_two(row: &[Occupants], before: usize) -> impl Iterator<Item = usize> {
    (before.saturating_sub(2)..before).filter(|&place| row[place].is_awake)
}

impl<const PARTS: usize> LastPanes<PARTS> {
    pub fn keep(&mut self, row: &[Occupants], before: usize, window: &Window<PARTS>) {
        last_two(row, before).for_each(|place| window.keep(place, &mut self.0[place % 2]));
    }

    pub fn restore(&self, row: &[Occupants], before: usize, window: &mut Window<PARTS>) {
        last_two(row, before).for_each(|place| window.restore(place, &self.0[place % 2]));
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

    /// Whether there is a waking tile to the west of one.
    pub fn has_west(&self, walk: &Walk, place: usize) -> bool {
        place > 0
            && self.row[place - 1].is_awake
            && walk.floor.grid().tile_beside(self.first + place, Side::West as usize).is_some()
    }

    /// Zeroes what a tile sees of those before and after it, unless they are awake.
    pub fn clear_beside<const PARTS: usize>(&self, place: usize, window: &mut Window<PARTS>) {
        for (side, next) in [(Side::West, place.wrapping_sub(1)), (Side::East, place + 1)] {
            if self.row.get(next).is_none_or(|next| !next.is_awake) {
                window.pane_mut(place).clear_beside(side);
            }
        }
    }
}
