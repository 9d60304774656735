//! Those on a storey who choose among its landings.

use std::ops::Range;

use super::Connectors;
use super::control::Call;
use crate::crowd::{People, Stream};
use crate::floor::eikonal::Ride;
use crate::floor::{Floor, Route, TILE_CELLS};
use crate::simulation::routing::{Choosers, Router, fewest_choosers};
use crate::simulation::site::Site;

/// A storey's choosers. Their lanes are its landings, and last one for those who stay on it.
pub struct Choosing {
    pub choosers: Choosers,
    /// For each way, its choosers, and by lane the connector's own landing at which they would get off.
    ways: Vec<(Range<usize>, Vec<Option<usize>>)>,
}

impl Choosing {
    /// Everyone who could take a lane, by where they would get off.
    pub fn able_to_take(&self, lane: usize) -> Vec<Call> {
        self.calls(lane, |_| 1.0)
    }

    /// Those who take it, given the waits. Within the seconds of `indifference` they share themselves with the next best.
    pub fn taking(&self, lane: usize, waits: &[f32], indifference: f32) -> Vec<Call> {
        self.calls(lane, |index| {
            let time = |lane: usize| self.choosers.walks[lane][index] + waits[lane];
            let rival = (0..waits.len()).filter(|other| *other != lane).map(time).fold(f32::INFINITY, f32::min);
            (0.5 + (rival - time(lane)) / (2.0 * indifference)).clamp(0.0, 1.0)
        })
    }

    /// The least number of seconds that anyone saves who takes one of some lanes. It is infinite if nobody does, or
    /// if they have no other.
    pub fn least_saving(&self, is_among: impl Fn(usize) -> bool, waits: &[f32]) -> f32 {
        let best = |index: usize, is_wanted: bool| {
            let lanes = (0..waits.len()).filter(|lane| is_among(*lane) == is_wanted);
            lanes.map(|lane| self.choosers.walks[lane][index] + waits[lane]).fold(f32::INFINITY, f32::min)
        };
        let savings = (0..self.choosers.people.len()).map(|index| best(index, false) - best(index, true));
        savings.filter(|saving| *saving > 0.0).fold(f32::INFINITY, f32::min)
    }

    fn calls(&self, lane: usize, share: impl Fn(usize) -> f32) -> Vec<Call> {
        let mut calls: Vec<Call> = Vec::new();
        for (choosers, to) in self.ways.iter().filter_map(|(choosers, ends)| Some((choosers.clone(), ends[lane]?))) {
            let able = choosers.filter(|index| self.choosers.walks[lane][*index].is_finite());
            let people: f64 = able.map(|index| f64::from(self.choosers.people[index] * share(index))).sum();
            match calls.iter_mut().find(|call| call.to == to) {
                Some(call) => call.people += people,
                None => calls.push(Call { people, to }),
            }
        }
        calls
    }
}

impl Connectors {
    /// Whether the route from where a ride ends leads straight back to the storey on which it began.
    fn comes_back(&self, floor: &Floor, route: &Route, ride: Ride, storey: usize, by_storey: &[Vec<usize>]) -> bool {
        let end = &floor.landings[ride.to];
        let Some(&cell) = end.list.iter().min_by(|a, b| route.remaining[**a].total_cmp(&route.remaining[**b])) else {
            return true;
        };
        let next = by_storey[end.storey].iter().enumerate().filter_map(|(place, landing)| {
            route.rides[*landing].map(|next| (self.approach(place, cell) + next.cost, next.to))
        });
        next.min_by(|a, b| a.0.total_cmp(&b.0))
            .is_some_and(|(cost, to)| cost <= route.remaining[cell] + 2.0 && floor.landings[to].storey == storey)
    }

    /// Everyone on a storey, with the seconds to their goal by each of its landings, and by none, if there were no wait there.
    pub(super) fn choosers_on(
        &self,
        site: &Site,
        (everyone, individuals, router): (&People, &[(usize, Stream, f32)], &Router),
        storey: usize,
        by_storey: &[Vec<usize>],
    ) -> Choosing {
        let (floor, per_cell, fewest) = (&*site.floor, site.seconds_per_cell(), fewest_choosers(&site.plan.model));
        let landings = &by_storey[storey];
        let mut choosers = Choosers { walks: vec![Vec::new(); landings.len() + 1], ..Choosers::default() };
        let mut ways = Vec::new();
        let mut by_way: Vec<(usize, usize, f32)> = Vec::new();
        for tile in floor.decks[storey].tiles.clone() {
            for block in &everyone.tiles[tile].blocks {
                let (Some(way), people) = (router.way_index(block.stream), block.people()) else { continue };
                let cells = (tile * TILE_CELLS..).zip(people.cells()).filter(|(_, people)| **people > fewest);
                by_way.extend(cells.map(|(cell, people)| (way, cell, *people)));
            }
        }
        let here = individuals.iter().filter(|(cell, ..)| floor.storey_of_tile(cell / TILE_CELLS) == storey);
        by_way.extend(here.filter_map(|&(cell, stream, people)| Some((router.way_index(stream)?, cell, people))));
        by_way.sort_by_key(|(way, ..)| *way);
        for cells in by_way.chunk_by(|a, b| a.0 == b.0) {
            let (way, Some(route)) = (&router.ways()[cells[0].0], &router.routes()[cells[0].0]) else { continue };
            let onward = |landing: &usize| match route.rides[*landing]
                .filter(|ride| !self.comes_back(floor, route, *ride, storey, by_storey))
            {
                Some(ride) => ride.cost * per_cell - router.landing_waits()[*landing],
                None => f32::INFINITY,
            };
            // The direct walk has the goals' tolls in it already.
            let goals = way.tolls().ends(site, way.goals()).into_iter();
            let goals = goals.filter(|(cell, _)| floor.storey_of_tile(cell / TILE_CELLS) == storey);
            let beyond = goals.map(|(cell, toll)| (route.remaining[cell] - toll).max(0.0) * per_cell);
            let from_goal = beyond.fold(f32::INFINITY, f32::min);
            let onward: Vec<f32> = landings.iter().map(onward).chain([from_goal]).collect();
            let least = onward.iter().copied().fold(f32::INFINITY, f32::min);
            if onward[..landings.len()].iter().all(|seconds| seconds.is_infinite()) {
                continue;
            }
            let end = |landing: &usize| {
                let to = route.rides[*landing]?.to;
                Some(to - floor.landings_of(floor.landings[to].connector).start)
            };
            let first = choosers.people.len();
            ways.push((first..first + cells.len(), landings.iter().map(end).collect()));
            for &(_, cell, people) in cells {
                choosers.people.push(people);
                for (place, (walks, onward)) in choosers.walks.iter_mut().zip(&onward).enumerate() {
                    let walk = match &way.direct {
                        _ if place < landings.len() => self.approach(place, cell),
                        Some(direct) => direct[cell],
                        None => f32::INFINITY,
                    };
                    walks.push(walk * per_cell + onward - least);
                }
            }
        }
        Choosing { choosers, ways }
    }
}
