//! Where in its tile a block has anyone, and so which tiles they can walk onto in a step.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use crate::crowd::batch::Batch;
use crate::crowd::block::Reach;
use crate::crowd::equations::headings::everyone;
use crate::crowd::rows::Rows;
use crate::crowd::{Block, PEOPLE, Walk};
use crate::floor::{Axis, Bits, SIDE, Side, Terrain};

/// Gathers a reach batch by batch.
#[derive(Default)]
pub struct Footprint {
    rows: u16,
    cells: Bits,
}

impl Footprint {
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, batch: Batch<S>, people: S::f32s) {
        let cells = people.simd_ne(0.0).to_bitmask();
        self.rows |= u16::from(cells != 0) << batch.row;
        self.cells[batch.row] |= (cells << batch.column()) as u16;
    }

    #[inline(always)]
    pub fn note_in(&self, block: &mut Block, terrain: &Terrain) {
        block.reach = self.reach(terrain);
        block.rows = Rows::spanning(self.rows);
    }

    #[inline(always)]
    fn reach(&self, Terrain { links, .. }: &Terrain) -> Reach {
        let (is_anywhere, cells) = (self.rows != 0, self.cells);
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

impl Block {
    /// Finds its reach and its rows anew.
    pub(in crate::crowd) fn survey(&mut self, walk: &Walk, tile: usize) {
        let mut footprint = Footprint::default();
        dispatch!(walk.level, simd => for batch in Batch::over(simd, self.rows.range()) {
            footprint.add(batch, everyone(&batch.headings(&self.planes[PEOPLE]), Axis::X));
        });
        footprint.note_in(self, &walk.floor.terrain[tile]);
    }
}
