//! One pass over everyone inside, for the census.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use crate::crowd::{People, Tally};
use crate::floor::simd::{load, only, splat};
use crate::floor::{Field, SIDE, TILES_PER_TASK, Tile, vectors};
use crate::simulation::connectors::Connectors;
use crate::simulation::routing::Router;
use crate::simulation::site::Site;

#[derive(Default)]
pub struct Count {
    pub groups: Vec<Tally>,
    pub cut_off: f64,
    /// Summed over those who have a way.
    pub cells_to_go: f64,
    /// People per m².
    pub peak_density: f32,
    /// Those in cells above `crowded_above`.
    pub crowded: f64,
}

impl Count {
    fn add(mut self, other: Self) -> Self {
        self.groups.iter_mut().zip(other.groups).for_each(|(sum, tally)| *sum += tally);
        self.cut_off += other.cut_off;
        self.cells_to_go += other.cells_to_go;
        self.peak_density = self.peak_density.max(other.peak_density);
        self.crowded += other.crowded;
        self
    }
}

/// Those inside, by group.
pub fn count_groups(site: &Site, people: &People, connectors: &Connectors) -> Vec<Tally> {
    let mut groups = vec![Tally::default(); site.plan.groups.len()];
    people.blocks().for_each(|(_, block)| groups[block.stream.group] += block.tally(block.people().sum()));
    connectors.riders().for_each(|(_, stream, tally)| groups[stream.group] += tally);
    groups
}

/// What is counted.
#[derive(Clone, Copy)]
pub struct Everyone<'a> {
    pub site: &'a Site,
    pub people: &'a People,
    pub connectors: &'a Connectors,
    pub router: &'a Router,
}

impl Everyone<'_> {
    /// Adds `elapsed` to the `crowded_time` of each crowded cell.
    pub fn count(&self, crowded_time: &mut Field, elapsed: f32) -> Count {
        let nobody = || Count { groups: vec![Tally::default(); self.site.plan.groups.len()], ..Count::default() };
        let of_task = |(task, times): (usize, &mut [Tile])| {
            let mut count = nobody();
            for (tile, times) in (task * TILES_PER_TASK..).zip(times) {
                if self.people.tiles[tile].is_occupied() {
                    dispatch!(vectors::level(), simd => self.count_tile(simd, tile, &mut count, times, elapsed));
                }
            }
            count
        };
        // The tasks and the order of their sum are fixed, so the thread count does not show in the result.
        let counts: Vec<Count> = crowded_time.0.par_chunks_mut(TILES_PER_TASK).enumerate().map(of_task).collect();
        let mut count = counts.into_iter().fold(nobody(), Count::add);
        self.connectors.riders().for_each(|(_, stream, tally)| count.groups[stream.group] += tally);
        count
    }

    #[inline(always)]
    fn count_tile<S: Simd>(&self, simd: S, tile: usize, count: &mut Count, times: &mut Tile, elapsed: f32) {
        let (mut everyone, zero) = (Tile::ZERO, splat(simd, 0.0));
        for block in &self.people.tiles[tile].blocks {
            let mut people = Tile::ZERO;
            block.add_people_to(simd, &mut people);
            everyone.add(&people);
            count.groups[block.stream.group] += block.tally(people.sum());
            if let Some(distance) = self.router.way(block.stream).and_then(|way| way.distance.as_ref()) {
                let (mut cut_off, mut to_go) = (zero, zero);
                for row in 0..SIDE {
                    let (people, cells) = (load(simd, &people.0[row]), load(simd, &distance.0[tile].0[row]));
                    let has_way = cells.simd_lt(f32::INFINITY);
                    (cut_off, to_go) = (cut_off + only(!has_way, people), to_go + only(has_way, cells) * people);
                }
                count.cut_off += f64::from(cut_off.reduce_sum());
                count.cells_to_go += f64::from(to_go.reduce_sum());
            }
        }
        let (per_area, mut peak, mut crowded) = ((1.0 / self.site.floor.cell_area()) as f32, zero, zero);
        for (row, per_volume) in self.site.floor.terrain[tile].per_volume.0.iter().enumerate() {
            let people = load(simd, &everyone.0[row]);
            let density = people * (load(simd, per_volume) * per_area);
            let is_crowded = density.simd_gt(self.site.plan.crowded_above as f32);
            if is_crowded.any_true() {
                times.0[row] = *(load(simd, &times.0[row]) + only(is_crowded, splat(simd, elapsed)));
                crowded += only(is_crowded, people);
            }
            peak = peak.max(density);
        }
        count.peak_density = count.peak_density.max(peak.reduce_max());
        count.crowded += f64::from(crowded.reduce_sum());
    }
}
