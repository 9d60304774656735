//! The crowd on a tile and round it, as those who turn there see it.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::window::{Pane, PaneMut, Window};
use crate::crowd::batch::{Batch, Planes};
use crate::crowd::equations::headings::{Headings, everyone};
use crate::crowd::equations::sight::Around;
use crate::crowd::rows::Rows;
use crate::crowd::{Block, Occupants, PEOPLE, Walk};
use crate::floor::{Axis, Row, SIDE, Side, Terrain};

/// ρ, and ρ̄ as the last step left it.
pub type Densities = Window<2>;
pub const HERE: usize = 0;
pub const AHEAD: usize = 1;

/// The same in one row.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Border([Row; 2]);

/// The fⁱ of all streams on an occupied tile together.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    first: &'a Planes,
    others: &'a [Block],
    /// Those in which the others may have anyone.
    shared_rows: u16,
}

impl<'a> Field<'a> {
    #[inline(always)]
    pub(super) fn of(blocks: &'a [Block]) -> Self {
        let others = &blocks[1..];
        let shared_rows = others.iter().fold(0, |bits, block| bits | block.rows.bits());
        Self { first: &blocks[0].planes[PEOPLE], others, shared_rows }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(self, batch: Batch<S>) -> Headings<S::f32s> {
        let mut field = batch.headings(self.first);
        if self.shared_rows >> batch.row & 1 == 1 {
            for block in self.others.iter().filter(|block| block.rows.has(batch.row)) {
                for (sum, plane) in field.iter_mut().zip(&block.planes[PEOPLE]) {
                    *sum += batch.load(plane);
                }
            }
        }
        field
    }

    #[inline(always)]
    fn density<S: Simd>(self, batch: Batch<S>, terrain: &Terrain, per_capacity: f32) -> S::f32s {
        everyone(&self.load(batch), Axis::X) * (batch.load(&terrain.per_volume) * per_capacity)
    }
}

#[inline(always)]
pub(super) fn rows_of(blocks: &[Block]) -> Rows {
    Rows::of_all(blocks.iter().map(|block| block.rows))
}

/// Of an occupied tile.
pub fn read_densities(walk: &Walk, (tile, occupants): (usize, &Occupants), pane: &mut PaneMut<2>) {
    let field = Field::of(&occupants.blocks);
    let terrain = &*walk.floor.terrain[tile];
    let per_capacity = walk.rules.per_capacity;
    let rows = rows_of(&occupants.blocks);
    let ahead = occupants.density_ahead();
    dispatch!(walk.level, simd => {
        let (field, terrain, per_capacity, rows, ahead) = (field, terrain, per_capacity, rows, ahead);
        let mut pane = pane.checked();
        for row in 0..SIDE {
            for batch in Batch::across(simd, row) {
                let density = if rows.has(row) { field.density(batch, terrain, per_capacity) } else { batch.splat(0.0) };
                pane.row(row).write(batch, HERE, density);
            }
            pane.row(row).set(AHEAD, &ahead.0[row]);
        }
    });
}

impl Border {
    pub const ZERO: Self = Self([[0.0; SIDE]; 2]);

    /// Puts it outside a tile, to the north or the south.
    #[inline]
    pub fn show(&self, side: Side, pane: &mut PaneMut<2>) {
        pane.margin(side).set(HERE, &self.0[HERE]);
        pane.margin(side).set(AHEAD, &self.0[AHEAD]);
    }

    /// The bottom and top rows of an occupied tile.
    pub fn read(borders: &mut [Self; 2], walk: &Walk, tile: usize, occupants: &Occupants) {
        let field = Field::of(&occupants.blocks);
        let terrain = &*walk.floor.terrain[tile];
        dispatch!(walk.level, simd => for (Self([here, ahead]), row) in borders.iter_mut().zip([0, SIDE - 1]) {
            for batch in Batch::across(simd, row) {
                batch.write(here, field.density(batch, terrain, walk.rules.per_capacity));
            }
            *ahead = occupants.density_ahead().0[row];
        });
    }
}

/// One of the two densities, in a batch and round it.
#[inline(always)]
pub(super) fn around<S: Simd>(
    pane: Pane<2>,
    batch: Batch<S>,
    which: usize,
    is_linked: [S::mask32s; 4],
) -> Around<S::f32s> {
    let here = pane.read(batch)[which];
    let mut beside = [here; 4];
    for side in Side::ALL {
        beside[side] = pane.beside(batch, side)[which];
    }
    Around { here, beside, is_linked }
}
