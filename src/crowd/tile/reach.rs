//! Where in its tile a block has anyone.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::batch::{Batch, Planes};
use crate::crowd::equations::headings::everyone;
use crate::floor::SIDE;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub is_anywhere: bool,
    pub sides: [bool; 4],
}

/// Gathers a reach batch by batch.
#[derive(Default)]
pub struct Footprint {
    columns: u64,
    rows: u32,
}

impl Footprint {
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, batch: Batch<S>, people: S::f32s) {
        let occupied = people.simd_ne(0.0).to_bitmask();
        self.columns |= occupied << batch.column();
        self.rows |= u32::from(occupied != 0) << batch.row;
    }

    #[inline(always)]
    pub fn reach(&self) -> Reach {
        let Self { columns, rows } = *self;
        let sides = [columns >> (SIDE - 1) == 1, rows >> (SIDE - 1) == 1, columns & 1 == 1, rows & 1 == 1];
        Reach { is_anywhere: columns != 0, sides }
    }
}

impl Reach {
    pub fn of(people: &Planes, level: Level) -> Self {
        let mut footprint = Footprint::default();
        dispatch!(level, simd => for row in 0..SIDE {
            for batch in Batch::across(simd, row) {
                footprint.add(batch, everyone(&batch.headings(people)));
            }
        });
        footprint.reach()
    }
}
