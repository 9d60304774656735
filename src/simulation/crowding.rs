//! `Quickest`: the crowd as people remember it, and what it adds to the cost of a route.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::crowd::{PEOPLE, People};
use crate::fitted;
use crate::floor::lanes::{load, only};
use crate::floor::{Field, Floor, SIDE, TILES_PER_TASK, Tile};

#[derive(Clone, Debug, Default)]
pub struct Crowding {
    /// People per m², blurred and averaged over the last few seconds.
    remembered: Field,
    /// Kept between uses, because fresh memory is slow.
    work: Field,
}

impl Crowding {
    pub fn moved(&self, old: &Floor, new: &Floor) -> Self {
        Self { remembered: new.inherit(old, &self.remembered), work: Field::default() }
    }

    /// Brings the memory up to date after so many seconds. The first look is remembered whole.
    pub fn observe(&mut self, people: &People, floor: &Floor, elapsed: f64) {
        let per_area = (1.0 / floor.cell_area()) as f32;
        each_tile(&mut self.work, floor, |tile, density| {
            *density = people.total(tile, PEOPLE);
            dispatch!(Level::new(), simd => for (row, per_volume) in density.0.iter_mut().zip(&floor.terrain[tile].per_volume.0) {
                *row = *(load(simd, row) * load(simd, per_volume) * per_area);
            });
        });
        floor.blur(&mut self.work, fitted::CROWD_BLUR);
        let forgotten =
            if self.remembered.0.is_empty() { 1.0 } else { -(-elapsed / fitted::CROWD_MEMORY).exp_m1() as f32 };
        each_tile(&mut self.remembered, floor, |tile, remembered| {
            dispatch!(Level::new(), simd => for row in 0..SIDE {
                let (before, now) = (load(simd, &remembered.0[row]), load(simd, &self.work.0[tile].0[row]));
                remembered.0[row] = *(now * forgotten + only(before.simd_gt(1e-9), before) * (1.0 - forgotten));
            });
        });
    }

    /// What a route pays to cross each cell.
    pub fn cost(&mut self, floor: &Floor, stress: f64) -> &Field {
        let dislike = (fitted::CALM_CROWD_COST.powf(1.0 - stress) * fitted::STRESSED_CROWD_COST.powf(stress)) as f32;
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
