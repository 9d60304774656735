//! `Quickest`: the crowd as people remember it, and what it adds to the cost of a route.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use crate::crowd::{People, Stream};
use crate::floor::simd::{load, only};
use crate::floor::{Deck, Field, Floor, SIDE, TILES_PER_TASK, Tile, vectors};
use crate::scenario::{Constants, StressEffect};
use crate::simulation::setting::Setting;
use crate::simulation::site::Site;

/// People per m².
const FORGOTTEN: f32 = 1e-4;
/// A tile has changed once the cost of any of its cells has by this share.
const NOTICED: f32 = 0.05;

#[derive(Clone, Debug, Default)]
pub struct Crowding {
    /// People per m², blurred and averaged over the last few seconds.
    remembered: Field,
    /// The same as it was when each tile last changed, and the number of the look that saw it. They count from 1.
    noticed: Field,
    pub changed_at: Vec<u32>,
    pub looks: u32,
    /// Whether no crowd is remembered anywhere.
    is_blank: bool,
    /// Kept between uses, because fresh memory is slow.
    work: Field,
}

impl Crowding {
    pub fn moved(&self, old: &Floor, new: &Floor) -> Self {
        Self { remembered: new.inherit(old, &self.remembered), ..Self::default() }
    }

    /// Brings the memory up to date after so many seconds. The first look is remembered whole. Where ε differs from
    /// place to place, a crowd counts by how much its own people mind it.
    pub fn observe(
        &mut self,
        Setting { site, stress, .. }: Setting,
        (people, sees_shadows): (&People, bool),
        elapsed: f64,
    ) {
        let (floor, constants, usual) = (&*site.floor, site.constants(), usual_stress(site));
        let is_seen = |stream: Stream| sees_shadows || !stream.is_shadow();
        let is_empty = site.plan.model.accelerations && !people.blocks().any(|(_, block)| is_seen(block.stream));
        if is_empty && self.is_blank {
            self.looks += 1;
            return;
        }
        let per_area = (1.0 / floor.cell_area()) as f32;
        // A storey on which nobody is, or is remembered, is left out.
        let is_peopled = |deck: &Deck| {
            let is_remembered = |tile: usize| self.remembered.0.get(tile).is_none_or(|tile| tile.max() > FORGOTTEN);
            deck.tiles.clone().any(|tile| people.tiles[tile].is_occupied()) || deck.tiles.clone().any(is_remembered)
        };
        let are_peopled: Vec<bool> = floor
            .decks
            .iter()
            .map(|deck| floor.decks.len() == 1 || !site.plan.model.accelerations || is_peopled(deck))
            .collect();
        let is_wanted = |tile: usize| are_peopled[floor.storey_of_tile(tile)];
        each_tile(&mut self.work, floor, is_wanted, |tile, density| {
            *density = people.sum_on(tile, None, is_seen);
            if let Some(by_cell) = stress.filter(|_| people.tiles[tile].is_occupied()) {
                let growth = (dislike(constants, 1.0) / dislike(constants, 0.0)).ln() as f32;
                *density = density.zip(&by_cell.0[tile], |people, own| people * (growth * (own - usual as f32)).exp());
            }
            dispatch!(vectors::level(), simd => for (row, per_volume) in density.0.iter_mut().zip(&floor.terrain[tile].per_volume.0) {
                *row = *(load(simd, row) * load(simd, per_volume) * per_area);
            });
        });
        floor.blur(&mut self.work, constants.crowd_blur, |tile| !is_empty && is_wanted(tile));
        let forgotten =
            if self.remembered.0.is_empty() { 1.0 } else { -(-elapsed / constants.crowd_memory).exp_m1() as f32 };
        each_tile(&mut self.remembered, floor, is_wanted, |tile, remembered| {
            dispatch!(vectors::level(), simd => for row in 0..SIDE {
                let (before, now) = (load(simd, &remembered.0[row]), load(simd, &self.work.0[tile].0[row]));
                remembered.0[row] = *(now * forgotten + only(before.simd_gt(1e-9), before) * (1.0 - forgotten));
            });
        });
        self.is_blank = is_empty && self.remembered.0.iter().all(|tile| tile.max() < FORGOTTEN);
        self.notice(dislike(constants, usual).recip() as f32);
    }

    /// Marks the tiles that have changed.
    fn notice(&mut self, per_dislike: f32) {
        self.looks += 1;
        self.changed_at.resize(self.remembered.0.len(), self.looks);
        self.noticed.0.resize(self.remembered.0.len(), Tile::ZERO);
        for ((now, noticed), changed_at) in self.remembered.0.iter().zip(&mut self.noticed.0).zip(&mut self.changed_at)
        {
            if now.zip(noticed, |now, before| (now - before).abs() - NOTICED * (before + per_dislike)).max() > 0.0 {
                *noticed = *now;
                *changed_at = self.looks;
            }
        }
    }

    /// What a route pays to cross each cell.
    pub fn cost(&mut self, site: &Site, when_empty: &Field) -> &Field {
        let (floor, dislike) = (&*site.floor, dislike(site.constants(), usual_stress(site)) as f32);
        each_tile(
            &mut self.work,
            floor,
            |_| true,
            |tile, cost| {
                dispatch!(vectors::level(), simd => for row in 0..SIDE {
                    let factor = load(simd, &self.remembered.0[tile].0[row]) * dislike + 1.0;
                    cost.0[row] = *(factor * load(simd, &when_empty.0[tile].0[row]));
                });
            },
        );
        &self.work
    }
}

/// In m²: what each person per m² adds to the cost of a metre.
pub fn dislike(constants: &Constants, stress: f64) -> f64 {
    constants.calm_crowd_cost.powf(1.0 - stress) * constants.stressed_crowd_cost.powf(stress)
}

fn usual_stress(site: &Site) -> f64 {
    site.plan.model.stress_in(StressEffect::CrowdCost, site.plan.usual_stress())
}

fn each_tile(
    field: &mut Field,
    floor: &Floor,
    is_wanted: impl Fn(usize) -> bool + Sync,
    work: impl Fn(usize, &mut Tile) + Sync,
) {
    field.0.resize(floor.grid().tile_count(), Tile::ZERO);
    let tiles = field.0.par_iter_mut().enumerate().with_min_len(TILES_PER_TASK / 4);
    tiles.filter(|(number, _)| is_wanted(*number)).for_each(|(number, tile)| work(number, tile));
}
