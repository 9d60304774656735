//! The choice between exits or stops that can keep people waiting. Each costs a route as much as the wait there.

use super::balance::{Balance, Capacity, Choosers, SPANS, fewest_choosers, span_of};
use super::{Router, Way};
use crate::crowd::{Block, People};
use crate::floor::{TILE_CELLS, Tile};
use crate::scenario::{Routing, Term};
use crate::simulation::site::{Goal, Site};

impl Router {
    /// By way.
    fn choosers(&self, site: &Site, everyone: &People) -> Vec<Choosers> {
        let ways = &self.ways;
        let mut people: Vec<Vec<(usize, Tile)>> = vec![Vec::new(); ways.len()];
        let is_seen = |(_, block): &(usize, &Block)| self.sees_shadows || !block.stream.is_shadow();
        for (tile, block) in everyone.blocks().filter(is_seen) {
            let Some(way) = self.way_index(block.stream).filter(|way| !ways[*way].lanes.is_empty()) else { continue };
            match people[way].last_mut() {
                Some((last, sum)) if *last == tile => sum.add(&block.people()),
                _ => people[way].push((tile, block.people())),
            }
        }
        // On one storey individuals choose for themselves, and count here only beside a density.
        let spans_storeys = |way: &Way| {
            let storeys = way
                .goals()
                .iter()
                .filter_map(|goal| Some(site.floor.storey_of_tile(site.cells(*goal).tiles.first()?.0)));
            !site.floor.landings.is_empty() && storeys.clone().min() != storeys.max()
        };
        let are_counted: Vec<bool> =
            people.iter().zip(ways).map(|(tiles, way)| !tiles.is_empty() || spans_storeys(way)).collect();
        let mut individuals: Vec<Vec<(usize, f32)>> = vec![Vec::new(); ways.len()];
        for &(cell, stream, weight) in &self.individuals {
            let way = self.way_index(stream).filter(|way| are_counted[*way] && !ways[*way].lanes.is_empty());
            way.into_iter().for_each(|way| individuals[way].push((cell, weight)));
        }
        let (per_cell, fewest) = (site.seconds_per_cell(), fewest_choosers(&site.plan.model));
        let of_way = |(index, tiles): (usize, Vec<(usize, Tile)>)| {
            let cells =
                tiles.iter().flat_map(|(tile, people)| (tile * TILE_CELLS..).zip(people.cells().iter().copied()));
            let (way, cells) = (&ways[index], cells.chain(individuals[index].iter().copied()));
            let (cells, people): (Vec<usize>, _) = cells.filter(|(_, people)| *people > fewest).unzip();
            let walks = way.lanes.iter().map(|lane| cells.iter().map(|cell| lane.distance[*cell] * per_cell).collect());
            let toll = |goal: &Goal| way.tolls().at(*goal) * per_cell;
            let tolls = way.lanes.iter().map(|lane| lane.goals.iter().map(toll).fold(f32::INFINITY, f32::min));
            Choosers { people, walks: walks.collect(), tolls: tolls.collect() }
        };
        people.into_iter().enumerate().map(of_way).collect()
    }

    /// Brings the waits of every way's lanes up to date.
    pub fn weigh_lanes(&mut self, site: &Site, people: &People, capacity: impl Fn(Goal) -> Option<Capacity>) {
        let model = &site.plan.model;
        if model.routing == Routing::Straight
            || !model.has(Term::QueueCost)
            || self.ways.iter().all(|way| way.lanes.len() < 2)
        {
            return;
        }
        let choosers = self.choosers(site, people);
        // A positive number sorts as its bits do, and those can be compared many at a time.
        let bits = |walk: &f32| if *walk < f32::INFINITY { walk.to_bits() as i32 } else { 0 };
        let longest = |walks: &Vec<f32>| f32::from_bits(walks.iter().map(bits).fold(0, i32::max) as u32);
        let walks =
            choosers.iter().flat_map(|own| own.walks.iter().zip(&own.tolls).map(|(walks, toll)| longest(walks) - toll));
        let span = walks.fold(1.0, |most: f32, walk| most.max(walk / SPANS as f32));
        for (index, own) in choosers.iter().enumerate().filter(|(_, own)| own.walks.len() > 1) {
            let lanes = &self.ways[index].lanes;
            let capacities: Vec<_> = lanes.iter().map(|lane| capacity(lane.goals[0])).collect();
            let mut others = vec![[0.0; SPANS]; lanes.len()];
            for (_, (way, theirs)) in self.ways.iter().zip(&choosers).enumerate().filter(|(way, _)| *way != index) {
                for (cell, people) in theirs.people.iter().enumerate() {
                    let time = |lane: &usize| theirs.walks[*lane][cell] + way.lanes[*lane].wait;
                    let Some(chosen) = (0..way.lanes.len()).min_by(|a, b| time(a).total_cmp(&time(b))) else {
                        continue;
                    };
                    if let Some(same) = lanes.iter().position(|lane| lane.goals == way.lanes[chosen].goals) {
                        others[same][span_of(theirs.arrival(chosen, cell), span)] += people;
                    }
                }
            }
            let mut waits: Vec<f32> =
                lanes.iter().zip(&capacities).map(|(lane, capacity)| capacity.map_or(0.0, |_| lane.wait)).collect();
            let indifference = model.constants.indifference as f32;
            Balance { capacities: &capacities, choosers: own, others, span, indifference }.settle_all(&mut waits);
            self.ways[index].lanes.iter_mut().zip(waits).for_each(|(lane, wait)| lane.wait = wait);
        }
    }
}
