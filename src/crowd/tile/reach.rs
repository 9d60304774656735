//! Where in its tile a block has anyone, and so which tiles they can walk onto in a step.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::batch::{Batch, Planes};
use crate::crowd::equations::headings::everyone;
use crate::floor::{Bits, SIDE, Side, Terrain};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub is_anywhere: bool,
    /// Whether more than a trace stands at a link through each side, and in the corner to the left of that side.
    pub sides: [bool; 4],
    pub corners: [bool; 4],
}

/// Gathers a reach batch by batch.
pub struct Footprint {
    /// So many people in a cell, or fewer, are a trace.
    trace: f32,
    is_anywhere: bool,
    cells: Bits,
}

impl Footprint {
    #[inline(always)]
    pub fn new(trace: f32) -> Self {
        Self { trace, is_anywhere: false, cells: Bits::default() }
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, batch: Batch<S>, people: S::f32s) {
        self.is_anywhere |= people.simd_ne(0.0).any_true();
        self.cells[batch.row] |= (people.abs().simd_gt(self.trace).to_bitmask() << batch.column()) as u16;
    }

    #[inline(always)]
    pub fn reach(&self, Terrain { links, .. }: &Terrain) -> Reach {
        let Self { is_anywhere, cells, .. } = *self;
        let in_any_row = |side: Side| (0..SIDE).fold(0, |all, row| all | cells[row] & links[side][row]);
        let [bottom, top] = [cells[0], cells[SIDE - 1]];
        let last = 1 << (SIDE - 1);
        let sides = [
            in_any_row(Side::East) & last != 0,
            top & links[Side::North][SIDE - 1] != 0,
            in_any_row(Side::West) & 1 != 0,
            bottom & links[Side::South][0] != 0,
        ];
        Reach { is_anywhere, sides, corners: [top & last != 0, top & 1 != 0, bottom & 1 != 0, bottom & last != 0] }
    }
}

impl Reach {
    pub fn of(people: &Planes, mut footprint: Footprint, terrain: &Terrain, level: Level) -> Self {
        dispatch!(level, simd => for row in 0..SIDE {
            for batch in Batch::across(simd, row) {
                footprint.add(batch, everyone(&batch.headings(people)));
            }
        });
        footprint.reach(terrain)
    }
}
