//! `Quickest`: the crowd as people remember it, and what it adds to the cost of a route.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::crowd::lanes::{load, only};
use crate::crowd::{PEOPLE, People};
use crate::floor::{Field, Floor, SIDE, TILES_PER_TASK, Tile};

/// A metre costs 1 + this × (1 − ε)ρ̄ times as much.
const CROWD_COST: f64 = 7.0;
/// ρ̄ is ρ blurred over so many metres and remembered over so many seconds.
const BLUR: f64 = 1.0;
const MEMORY: f64 = 4.0;

#[derive(Clone, Debug, Default)]
pub struct Crowding {
    /// ρ̄.
    remembered: Field,
    /// Kept between uses, because fresh memory is slow.
    work: Field,
}

impl Crowding {
    pub fn moved(&self, old: &Floor, new: &Floor) -> Self {
        Self { remembered: new.inherit(old, &self.remembered), work: Field::default() }
    }

    /// Brings ρ̄ up to date after so many seconds. The first look is remembered whole.
    pub fn observe(&mut self, people: &People, floor: &Floor, max_density: f64, elapsed: f64) {
        let per_capacity = (1.0 / (max_density * floor.cell_area())) as f32;
        each_tile(&mut self.work, floor, |tile, density| {
            *density = people.total(tile, PEOPLE);
            dispatch!(Level::new(), simd => for (row, per_volume) in density.0.iter_mut().zip(&floor.terrain[tile].per_volume.0) {
                *row = *(load(simd, row) * load(simd, per_volume) * per_capacity);
            });
        });
        floor.blur(&mut self.work, BLUR);
        let forgotten = if self.remembered.0.is_empty() { 1.0 } else { -(-elapsed / MEMORY).exp_m1() as f32 };
        each_tile(&mut self.remembered, floor, |tile, remembered| {
            dispatch!(Level::new(), simd => for row in 0..SIDE {
                let (before, now) = (load(simd, &remembered.0[row]), load(simd, &self.work.0[tile].0[row]));
                remembered.0[row] = *(now * forgotten + only(before.simd_gt(1e-9), before) * (1.0 - forgotten));
            });
        });
    }

    /// What a route pays to cross each cell.
    pub fn cost(&mut self, floor: &Floor, stress: f64) -> &Field {
        let dislike = (CROWD_COST * (1.0 - stress)) as f32;
        each_tile(&mut self.work, floor, |tile, cost| {
            dispatch!(Level::new(), simd => for row in 0..SIDE {
                let factor = load(simd, &self.remembered.0[tile].0[row]) * dislike + 1.0;
                cost.0[row] = *(factor * load(simd, &floor.cost.0[tile].0[row]));
            });
        });
        &self.work
    }
}

fn each_tile(field: &mut Field, floor: &Floor, work: impl Fn(usize, &mut Tile) + Sync) {
    field.0.resize(floor.grid().tile_count(), Tile::ZERO);
    field.0.par_iter_mut().enumerate().with_min_len(TILES_PER_TASK).for_each(|(number, tile)| work(number, tile));
}
