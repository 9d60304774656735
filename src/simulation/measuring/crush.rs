//! The density over 1 m²: its peak, and the time for which it is above `crowded_above`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::count::Everyone;
use crate::floor::{Bits, Discs, Field, TILES_PER_TASK, Tile};
use crate::simulation::site::Site;

#[derive(Clone, Debug, Default)]
pub struct Crush {
    pub discs: Arc<Discs>,
    /// People per m²: the highest in the run, and the same by storey.
    pub peak: f64,
    pub peaks: Vec<f64>,
    /// Seconds that each cell has spent in a crush, and person-seconds in all.
    pub time: Field,
    pub person_seconds: f64,
}

impl Crush {
    pub(super) fn arrange(&mut self, site: &Site, before: Option<&Site>) {
        if !before.is_some_and(|before| Arc::ptr_eq(&before.floor, &site.floor)) {
            self.discs = Arc::new(Discs::on(&site.floor));
        }
        if site.has_new_floor() {
            let peak = |storey: usize| Some(self.peaks[before?.floor.same_storey(&site.floor, storey)?]);
            self.peaks = (0..site.floor.decks.len()).map(|storey| peak(storey).unwrap_or(0.0)).collect();
            self.time = match before {
                Some(before) => site.built.inherit(&before.built, &self.time),
                None => site.floor.grid().field(0.0),
            };
        }
    }

    /// By storey, the density that a cell must exceed to make a crush or a new peak. A mean is never above all of its cells.
    pub(super) fn thresholds(&self, site: &Site) -> Vec<f32> {
        /// The means of an even crowd differ from its cells by less than this factor.
        const ROUNDING: f64 = 1.0 + 1e-5;
        self.peaks.iter().map(|peak| (peak * ROUNDING).min(site.plan.crowded_above) as f32).collect()
    }

    pub(super) fn note_peak(&mut self, storey: usize, density: f64) {
        self.peak = self.peak.max(density);
        self.peaks[storey] = self.peaks[storey].max(density);
    }

    /// Looks round the cells that are `dense`, by tile. `apart` has the individuals who count.
    pub(super) fn note(
        &mut self,
        (everyone, apart): (Everyone, &BTreeMap<usize, [Tile; 1]>),
        dense: &[(usize, Bits)],
        elapsed: f64,
    ) {
        let (Site { floor, plan, .. }, discs) = (everyone.site, self.discs.clone());
        let mut wanted: BTreeMap<usize, u16> = BTreeMap::new();
        for (tile, rows) in dense.iter().flat_map(|(tile, cells)| discs.holding(floor, *tile, cells)) {
            *wanted.entry(tile).or_default() |= rows;
        }
        let near = wanted.keys().flat_map(|tile| discs.round(floor, *tile)).map(|(tile, _)| tile);
        let near: BTreeSet<usize> =
            near.filter(|tile| everyone.people.tiles[*tile].is_occupied() || apart.contains_key(tile)).collect();
        let (near, wanted) = (Vec::from_iter(near), Vec::from_iter(wanted));
        let people: Vec<Tile> =
            near.par_iter().with_min_len(TILES_PER_TASK).map(|tile| everyone.on(*tile, apart)).collect();
        let people_on = |tile: usize| near.binary_search(&tile).ok().map(|place| &people[place]);
        let look = |&(tile, rows): &(usize, u16)| {
            let density = discs.density(floor, (tile, rows), people_on);
            (tile, density.max(), density.above(plan.crowded_above as f32))
        };
        for (tile, peak, crowded) in wanted.par_iter().with_min_len(TILES_PER_TASK).map(look).collect::<Vec<_>>() {
            // Individuals are spread over the floor whoever else stands there.
            self.note_peak(floor.storey_of_tile(tile), f64::from(peak).min(plan.model.max_density));
            if crowded != Bits::default() {
                self.time.0[tile].add(&Tile::filled(elapsed as f32).on(&crowded));
                self.person_seconds += elapsed * people_on(tile).map_or(0.0, |people| people.on(&crowded).sum());
            }
        }
    }
}
