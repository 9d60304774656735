//! The wait at each landing, which routes count. It is found together with the choices that it causes, as for lanes.

use std::sync::Arc;

use super::{Carrier, heights};
use crate::crowd::PEOPLE;
use crate::fitted::USUAL_STRESS;
use crate::floor::eikonal::{self, Across, Ride};
use crate::floor::{Field, Route, TILE_CELLS, Tile};
use crate::scenario::{Connector, Routing};
use crate::simulation::PlanRun;
use crate::simulation::choice::{Choosers, FEW, Service, balanced_waits, seconds_per_cell};
use crate::simulation::crowding::dislike;

/// In seconds. Of a wait that everyone on a storey has, whichever way they go, routes count no more than this. In a
/// tower the waits would otherwise add up until a cell's cost is lost in rounding.
const LONGEST_COMMON_WAIT: f32 = 120.0;
/// A flight that is backed up is still taken to serve at this share of its capacity.
const LEAST_SERVICE: f64 = 0.1;

impl PlanRun {
    pub(in crate::simulation) fn weigh_landings(&mut self) {
        if self.floor.landings.is_empty() {
            return;
        }
        let floor = self.floor.clone();
        let mut by_storey: Vec<Vec<usize>> = vec![Vec::new(); floor.decks.len()];
        floor.landings.iter().enumerate().for_each(|(index, landing)| by_storey[landing.storey].push(index));
        self.survey_approaches(&by_storey);
        if self.plan.model.routing == Routing::Straight {
            return;
        }
        let waited_at: Vec<bool> = self.gates.landings.iter().map(|gate| gate.is_busy).collect();
        for (storey, landings) in by_storey.iter().enumerate() {
            let choosers = self.choosers_on(storey, &by_storey);
            // The last lane is for those who stay on the storey.
            let services: Vec<Option<Service>> =
                landings.iter().map(|landing| Some(self.service_at(*landing, &waited_at))).chain([None]).collect();
            let before = landings.iter().map(|landing| self.transit.intakes[*landing].full_wait).chain([0.0]).collect();
            let (waits, are_chosen) = balanced_waits(&services, &choosers, before);
            let least = waits
                .iter()
                .zip(are_chosen)
                .filter(|(_, is_chosen)| *is_chosen)
                .fold(f32::INFINITY, |least, (wait, _)| wait.min(least));
            for (landing, wait) in landings.iter().zip(waits) {
                let intake = &mut self.transit.intakes[*landing];
                intake.full_wait = wait;
                intake.wait = (wait - (least - LONGEST_COMMON_WAIT).max(0.0)).max(0.0);
            }
        }
    }

    fn survey_approaches(&mut self, by_storey: &[Vec<usize>]) {
        let floor = &self.floor;
        self.transit.approaches.resize(by_storey.iter().map(Vec::len).max().unwrap_or(0), None);
        for (place, approach) in self.transit.approaches.iter_mut().enumerate().filter(|(_, known)| known.is_none()) {
            let cells = by_storey
                .iter()
                .filter_map(|landings| landings.get(place))
                .flat_map(|landing| &floor.landings[*landing].list);
            let mut field = Field::default();
            eikonal::solve(
                floor,
                self.alarms.cost(floor),
                &cells.map(|cell| (*cell, 0.0)).collect::<Vec<_>>(),
                Across::default(),
                &mut field,
            );
            *approach = Some(Arc::new(field));
        }
    }

    /// To be called when the floor has changed.
    pub(in crate::simulation) fn forget_landings(&mut self) {
        self.transit.approaches.clear();
        self.transit.intakes.clear();
    }

    /// In cells: the walk to the landing at that place among those of the cell's storey.
    pub(super) fn approach(&self, place: usize, cell: usize) -> f32 {
        self.transit.approaches.get(place).and_then(Option::as_ref).map_or(f32::INFINITY, |field| field[cell])
    }

    /// Stressed people make less of a queue, as they do at a door, so to them it seems to serve faster.
    fn service_at(&self, landing: usize, waited_at: &[bool]) -> Service {
        let herding = (dislike(USUAL_STRESS) / dislike(self.stress_on(&self.floor.landings[landing].cells))).max(1.0);
        let index = self.floor.landings[landing].connector;
        let landings = self.floor.landings_of(index);
        let (room, rate) = match (&self.transit.carriers[index], self.plan.connectors().nth(index)) {
            (Carrier::Flight(treads), _) => {
                let capacity = treads.capacity(landing - landings.start);
                (0.0, self.transit.intakes[landing].possible.unwrap_or(capacity).max(LEAST_SERVICE * capacity))
            }
            (_, Some(connector @ Connector::Lift(lift))) => {
                let heights = heights(&self.plan, connector);
                let reach = heights
                    .iter()
                    .fold(0.0, |most, height| (height - heights[landing - landings.start]).abs().max(most));
                let sharing = landings.filter(|other| *other == landing || waited_at[*other]).count() as f64;
                // On average the car is half a round away.
                (lift.people / (2.0 * sharing), lift.people / (2.0 * (lift.stop_time + reach / lift.speed) * sharing))
            }
            _ => (0.0, 1.0),
        };
        Service { room: room as f32, rate: (rate * herding) as f32 }
    }

    /// Whether the route from where a ride ends leads straight back to the storey on which it began.
    fn comes_back(&self, route: &Route, ride: Ride, storey: usize, by_storey: &[Vec<usize>]) -> bool {
        let end = &self.floor.landings[ride.to];
        let Some(&cell) = end.list.iter().min_by(|a, b| route.remaining[**a].total_cmp(&route.remaining[**b])) else {
            return true;
        };
        let next = by_storey[end.storey].iter().enumerate().filter_map(|(place, landing)| {
            route.rides[*landing].map(|next| (self.approach(place, cell) + next.cost, next.to))
        });
        next.min_by(|a, b| a.0.total_cmp(&b.0))
            .is_some_and(|(cost, to)| cost <= route.remaining[cell] + 2.0 && self.floor.landings[to].storey == storey)
    }

    /// Everyone on a storey, with the seconds to their goal by each of its landings, and by none, if there were no wait there.
    fn choosers_on(&self, storey: usize, by_storey: &[Vec<usize>]) -> Choosers {
        let per_cell = seconds_per_cell(&self.plan, &self.floor);
        let landings = &by_storey[storey];
        let mut choosers = Choosers { people: Vec::new(), walks: vec![Vec::new(); landings.len() + 1] };
        let mut by_way: Vec<(usize, usize, Tile)> = Vec::new();
        for tile in self.floor.decks[storey].tiles.clone() {
            let blocks = self.people.tiles[tile].blocks.iter();
            by_way.extend(blocks.filter_map(|block| Some((self.ways.index(block.stream)?, tile, block.total(PEOPLE)))));
        }
        by_way.sort_by_key(|(way, ..)| *way);
        for tiles in by_way.chunk_by(|a, b| a.0 == b.0) {
            let (way, Some(route)) = (&self.ways.ways[tiles[0].0], &self.ways.routes[tiles[0].0]) else { continue };
            let onward = |landing: &usize| match route.rides[*landing]
                .filter(|ride| !self.comes_back(route, *ride, storey, by_storey))
            {
                Some(ride) => ride.cost * per_cell - self.transit.intakes[*landing].wait,
                None => f32::INFINITY,
            };
            let goals =
                self.gates.cells_of(&way.gates).filter(|cell| self.floor.storey_of_tile(cell / TILE_CELLS) == storey);
            let from_goal = goals.fold(f32::INFINITY, |least, cell| least.min(route.remaining[cell] * per_cell));
            let onward: Vec<f32> = landings.iter().map(onward).chain([from_goal]).collect();
            let least = onward.iter().copied().fold(f32::INFINITY, f32::min);
            if onward[..landings.len()].iter().all(|seconds| seconds.is_infinite()) {
                continue;
            }
            let cells = tiles.iter().flat_map(|(_, tile, people)| (tile * TILE_CELLS..).zip(people.cells()));
            for (cell, people) in cells.filter(|(_, people)| **people > FEW) {
                choosers.people.push(*people);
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
        choosers
    }
}
