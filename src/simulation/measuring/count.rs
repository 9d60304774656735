//! One pass over everyone inside, for the census.

use std::collections::BTreeMap;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use crate::crowd::{People, Stream, Tally};
use crate::floor::simd::{load, only, splat};
use crate::floor::{Bits, SIDE, TILES_PER_TASK, Tile, vectors};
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
    /// By tile, the cells that are above their storey's threshold.
    pub dense: Vec<(usize, Bits)>,
    /// By storey, the most people per m² that an individual has round them.
    pub felt: Vec<f32>,
}

impl Count {
    fn add(mut self, other: Self) -> Self {
        self.groups.iter_mut().zip(other.groups).for_each(|(sum, tally)| *sum += tally);
        self.cut_off += other.cut_off;
        self.cells_to_go += other.cells_to_go;
        self.peak_density = self.peak_density.max(other.peak_density);
        self.dense.extend(other.dense);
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
    /// By tile, the individuals who are in no crowd and may be in a crush all the same.
    pub fn apart(&self) -> BTreeMap<usize, [Tile; 1]> {
        let least = NEARLY * self.site.plan.crowded_above as f32;
        self.individuals.spread(self.site, |person| (person.density(self.site) > least).then(|| [person.weight()]))
    }

    /// The people in each cell of a tile: the density, the shadows and those who are `apart`.
    pub fn on(&self, tile: usize, apart: &BTreeMap<usize, [Tile; 1]>) -> Tile {
        let mut people = self.people.sum_on(tile, None, |stream| stream != Stream::BYSTANDERS);
        apart.get(&tile).into_iter().for_each(|[own]| people.add(own));
        people
    }

    /// `thresholds` has, by storey, the people per m² above which a cell is dense.
    pub fn count(&self, apart: &BTreeMap<usize, [Tile; 1]>, thresholds: &[f32]) -> Count {
        let nobody = || Count { groups: vec![Tally::default(); self.site.plan.groups.len()], ..Count::default() };
        let (floor, tiles) = (&self.site.floor, self.people.tiles.len());
        let of_task = |first: usize| {
            let mut count = nobody();
            for tile in first..tiles.min(first + TILES_PER_TASK) {
                if self.people.tiles[tile].is_occupied() || apart.contains_key(&tile) {
                    let individuals = apart.get(&tile).map_or(Tile::ZERO, |[own]| *own);
                    let threshold = thresholds[floor.storey_of_tile(tile)];
                    dispatch!(vectors::level(), simd => self.count_tile(simd, (tile, individuals), &mut count, threshold));
                }
            }
            count
        };
        // The tasks and the order of their sum are fixed, so the thread count does not show in the result.
        let has_density = !apart.is_empty() || self.people.is_anyone_on_a_tile();
        let counts: Vec<Count> = match has_density {
            true => (0..tiles).into_par_iter().step_by(TILES_PER_TASK).map(of_task).collect(),
            false => Vec::new(),
        };
        let mut count = counts.into_iter().fold(nobody(), Count::add);
        count.felt = vec![0.0; floor.decks.len()];
        self.connectors.riders().for_each(|(_, stream, tally)| count.groups[stream.group] += tally);
        for person in self.individuals.iter() {
            count.groups[person.stream.group] += person.tally;
            let distance =
                self.router.way(person.stream).and_then(|way| way.distance.as_ref()).filter(|_| person.is_on_floor());
            match distance.map(|distance| f64::from(distance[person.position.cell])) {
                Some(f64::INFINITY) => count.cut_off += person.weight(),
                cells => count.cells_to_go += person.weight() * cells.unwrap_or(0.0),
            }
            let (density, storey) = (person.density(self.site), floor.storey_of_tile(person.position.tile()));
            count.peak_density = count.peak_density.max(density);
            count.felt[storey] = count.felt[storey].max(density);
        }
        count
    }

    #[inline(always)]
    fn count_tile<S: Simd>(&self, simd: S, (tile, mut everyone): (usize, Tile), count: &mut Count, threshold: f32) {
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
        let density = self.site.floor.per_square_metre(tile, everyone);
        let peak = density.max();
        count.peak_density = count.peak_density.max(peak.min(most));
        if peak > threshold {
            count.dense.push((tile, density.above(threshold)));
        }
    }
}
