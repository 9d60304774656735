//! The crowd on a tile and round it, as those who turn there see it.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::batch::{Batch, Planes};
use super::rows::Rows;
use crate::crowd::equations::headings::{Headings, everyone};
use crate::crowd::equations::sight::Around;
use crate::crowd::{Block, Occupants, PEOPLE, Walk};
use crate::floor::{Row, SIDE, Side, Terrain, Tile};

/// ρ, and ρ̄ as the last step left it, on a tile.
#[derive(Clone, Copy, Debug)]
pub struct Densities(pub [Tile; 2]);

/// The same in one row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Border([Row; 2]);

/// The densities on a tile and round it.
pub struct Neighbourhood<'a> {
    pub west: &'a Densities,
    pub own: &'a Densities,
    pub east: &'a Densities,
    pub below: &'a Border,
    pub above: &'a Border,
}

/// The fⁱ of all streams on an occupied tile together.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    first: &'a Planes,
    others: &'a [Block],
}

impl<'a> Field<'a> {
    #[inline(always)]
    pub(super) fn of(blocks: &'a [Block]) -> Self {
        Self { first: &blocks[0].planes[PEOPLE], others: &blocks[1..] }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(self, batch: Batch<S>) -> Headings<S::f32s> {
        let mut field = batch.headings(self.first);
        for block in self.others.iter().filter(|block| block.rows.has(batch.row)) {
            for (sum, plane) in field.iter_mut().zip(&block.planes[PEOPLE]) {
                *sum += batch.load(plane);
            }
        }
        field
    }

    #[inline(always)]
    fn write_density<S: Simd>(self, simd: S, terrain: &Terrain, per_capacity: f32, row: usize, density: &mut Row) {
        for batch in Batch::across(simd, row) {
            batch.write(density, everyone(&self.load(batch)) * (batch.load(&terrain.per_volume) * per_capacity));
        }
    }
}

#[inline(always)]
pub(super) fn rows_of(blocks: &[Block]) -> Rows {
    Rows::of_all(blocks.iter().map(|block| block.rows))
}

impl Densities {
    pub const ZERO: Self = Self([Tile::ZERO; 2]);

    /// Of an occupied tile.
    pub fn read(&mut self, walk: &Walk, tile: usize, occupants: &Occupants) {
        let [density, ahead] = &mut self.0;
        let field = Field::of(&occupants.blocks);
        let terrain = &*walk.floor.terrain[tile];
        let per_capacity = walk.rules.per_capacity;
        let rows = rows_of(&occupants.blocks);
        dispatch!(walk.level, simd => for (row, density) in density.0.iter_mut().enumerate() {
            if rows.has(row) {
                field.write_density(simd, terrain, per_capacity, row, density);
            } else {
                *density = [0.0; SIDE];
            }
        });
        *ahead = *occupants.density_ahead();
    }
}

impl Border {
    pub const ZERO: Self = Self([[0.0; SIDE]; 2]);

    /// The bottom and top rows of an occupied tile.
    pub fn read(borders: &mut [Self; 2], walk: &Walk, tile: usize, occupants: &Occupants) {
        let field = Field::of(&occupants.blocks);
        dispatch!(walk.level, simd => for (Self([density, ahead]), row) in borders.iter_mut().zip([0, SIDE - 1]) {
            field.write_density(simd, &walk.floor.terrain[tile], walk.rules.per_capacity, row, density);
            *ahead = occupants.density_ahead().0[row];
        });
    }
}

impl Neighbourhood<'_> {
    /// ρ or ρ̄.
    #[inline(always)]
    pub(super) fn around<S: Simd>(&self, batch: Batch<S>, which: usize, is_linked: [S::mask32s; 4]) -> Around<S::f32s> {
        let own = &self.own.0[which];
        let here = batch.load(own);
        let (east, east_place) = batch.beside(Side::East, own, &self.east.0[which]);
        let (west, west_place) = batch.beside(Side::West, own, &self.west.0[which]);
        let beside = [
            Batch::<S>::slide(Side::East, here, Batch { place: east_place, ..batch }.load(east)),
            batch.read(own.0.get(batch.row + 1).unwrap_or(&self.above.0[which])),
            Batch::<S>::slide(Side::West, here, Batch { place: west_place, ..batch }.load(west)),
            batch.read(if batch.row > 0 { &own.0[batch.row - 1] } else { &self.below.0[which] }),
        ];
        Around { here, beside, is_linked }
    }
}
