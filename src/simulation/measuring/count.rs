//! One pass over everyone inside, for the census.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use crate::crowd::{People, Stream, Tally};
use crate::floor::simd::{load, only, splat};
use crate::floor::{Field, SIDE, TILES_PER_TASK, Tile, vectors};
use crate::simulation::connectors::Connectors;
use crate::simulation::individuals::Individuals;
use crate::simulation::routing::Router;
use crate::simulation::site::Site;

/// Individuals who feel less than this share of `crowded_above` round them make no cell crowded.
const NEARLY: f32 = 0.8;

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
pub fn count_groups(site: &Site, people: &People, connectors: &Connectors, individuals: &Individuals) -> Vec<Tally> {
    let mut groups = vec![Tally::default(); site.plan.groups.len()];
    individuals.iter().for_each(|person| groups[person.stream.group] += person.tally);
    people
        .blocks()
        .filter(|(_, block)| !block.stream.is_shadow())
        .for_each(|(_, block)| groups[block.stream.group] += block.tally(block.people().sum()));
    connectors.riders().for_each(|(_, stream, tally)| groups[stream.group] += tally);
    groups
}

/// What is counted.
#[derive(Clone, Copy)]
pub struct Everyone<'a> {
    pub site: &'a Site,
    pub people: &'a People,
    pub individuals: &'a Individuals,
    pub connectors: &'a Connectors,
    pub router: &'a Router,
}

impl Everyone<'_> {
    /// Adds `elapsed` to the `crowded_time` of each crowded cell.
    pub fn count(&self, crowded_time: &mut Field, elapsed: f32) -> Count {
        let nobody = || Count { groups: vec![Tally::default(); self.site.plan.groups.len()], ..Count::default() };
        let least = NEARLY * self.site.plan.crowded_above as f32;
        let apart =
            self.individuals.spread(self.site, |person| (person.density(self.site) > least).then(|| [person.weight()]));
        let of_task = |(task, times): (usize, &mut [Tile])| {
            let mut count = nobody();
            for (tile, times) in (task * TILES_PER_TASK..).zip(times) {
                if self.people.tiles[tile].is_occupied() || apart.contains_key(&tile) {
                    let individuals = apart.get(&tile).map_or(Tile::ZERO, |[own]| *own);
                    dispatch!(vectors::level(), simd => self.count_tile(simd, (tile, individuals), &mut count, times, elapsed));
                }
            }
            count
        };
        // The tasks and the order of their sum are fixed, so the thread count does not show in the result.
        let has_density = !apart.is_empty() || self.people.is_anyone_on_a_tile();
        let counts: Vec<Count> = match has_density {
            true => crowded_time.0.par_chunks_mut(TILES_PER_TASK).enumerate().map(of_task).collect(),
            false => Vec::new(),
        };
        let mut count = counts.into_iter().fold(nobody(), Count::add);
        self.connectors.riders().for_each(|(_, stream, tally)| count.groups[stream.group] += tally);
        for person in self.individuals.iter() {
            count.groups[person.stream.group] += person.tally;
            let distance =
                self.router.way(person.stream).and_then(|way| way.distance.as_ref()).filter(|_| person.is_on_floor());
            match distance.map(|distance| f64::from(distance[person.position.cell])) {
                Some(f64::INFINITY) => count.cut_off += person.weight(),
                cells => count.cells_to_go += person.weight() * cells.unwrap_or(0.0),
            }
            count.peak_density = count.peak_density.max(person.density(self.site));
        }
        count
    }

    #[inline(always)]
    fn count_tile<S: Simd>(
        &self,
        simd: S,
        (tile, mut everyone): (usize, Tile),
        count: &mut Count,
        times: &mut Tile,
        elapsed: f32,
    ) {
        let zero = splat(simd, 0.0);
        // Individuals are spread over the floor whoever else stands there.
        let most = if everyone == Tile::ZERO { f32::INFINITY } else { self.site.plan.model.max_density as f32 };
        for block in self.people.tiles[tile].blocks.iter().filter(|block| block.stream != Stream::BYSTANDERS) {
            let mut people = Tile::ZERO;
            block.add_people_to(simd, &mut people);
            everyone.add(&people);
            if block.stream.is_shadow() {
                continue;
            }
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
        count.peak_density = count.peak_density.max(peak.reduce_max().min(most));
        count.crowded += f64::from(crowded.reduce_sum());
    }
}
