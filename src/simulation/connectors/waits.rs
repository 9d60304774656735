//! The wait at each landing, which routes count. It is found together with the choices that it causes, as for lanes.

use std::sync::Arc;

use super::Connectors;
use super::state::Carrier;
use crate::crowd::{People, Stream};
use crate::floor::eikonal::{self, Across, Ride};
use crate::floor::{Field, Floor, Route, TILE_CELLS};
use crate::scenario::{Connector, Routing, Term};
use crate::simulation::routing::{Capacity, Choosers, Router, balanced_waits, dislike, fewest_choosers};
use crate::simulation::setting::Setting;
use crate::simulation::site::Site;

impl Connectors {
    /// By landing, the seconds that routes are to count for its queue. `individuals` are so many people of a stream in a cell.
    pub fn weigh_landings(
        &mut self,
        setting: Setting,
        people: &People,
        router: &Router,
        individuals: &[(usize, Stream, f32)],
    ) -> Vec<f32> {
        let (site, model) = (setting.site, &setting.site.plan.model);
        let mut counted = vec![0.0; site.floor.landings.len()];
        let mut by_storey: Vec<Vec<usize>> = vec![Vec::new(); site.floor.decks.len()];
        site.floor.landings.iter().enumerate().for_each(|(index, landing)| by_storey[landing.storey].push(index));
        self.survey_approaches(&site.floor, router.cell_costs(site), &by_storey);
        if counted.is_empty() || model.routing == Routing::Straight || !model.has(Term::QueueCost) {
            return counted;
        }
        for (storey, landings) in by_storey.iter().enumerate() {
            let choosers = self.choosers_on(site, (people, individuals, router), storey, &by_storey);
            // The last lane is for those who stay on the storey.
            let capacities: Vec<Option<Capacity>> = landings
                .iter()
                .map(|landing| Some(self.capacity_at(setting, people, *landing)))
                .chain([None])
                .collect();
            let before = landings.iter().map(|landing| self.intakes[*landing].wait).chain([0.0]).collect();
            let (waits, are_chosen) = balanced_waits(model, &capacities, &choosers, before);
            let chosen = waits.iter().zip(are_chosen).filter(|(_, is_chosen)| *is_chosen);
            let least = chosen.fold(f32::INFINITY, |least, (wait, _)| wait.min(least));
            for (landing, wait) in landings.iter().zip(waits) {
                self.intakes[*landing].wait = wait;
                counted[*landing] = (wait - (least - model.constants.longest_common_wait as f32).max(0.0)).max(0.0);
            }
        }
        counted
    }

    fn survey_approaches(&mut self, floor: &Floor, cost: &Field, by_storey: &[Vec<usize>]) {
        for place in self.approaches.len()..by_storey.iter().map(Vec::len).max().unwrap_or(0) {
            let landings = by_storey.iter().filter_map(|landings| landings.get(place));
            let cells: Vec<_> =
                landings.flat_map(|landing| &floor.landings[*landing].list).map(|cell| (*cell, 0.0)).collect();
            let mut field = Field::default();
            eikonal::solve(floor, cost, &cells, Across::default(), &mut field);
            self.approaches.push(Arc::new(field));
        }
    }

    /// In cells: the walk to the landing at that place among those of the cell's storey.
    pub(super) fn approach(&self, place: usize, cell: usize) -> f32 {
        self.approaches.get(place).map_or(f32::INFINITY, |field| field[cell])
    }

    /// Stressed people make less of a queue, as they do at a door, so to them it seems to serve faster.
    fn capacity_at(&self, setting: Setting, people: &People, landing: usize) -> Capacity {
        let (Site { plan, floor, .. }, constants) = (setting.site, setting.site.constants());
        let stress = setting.stress_on(people, &floor.landings[landing].cells);
        let herding = (dislike(constants, constants.usual_stress) / dislike(constants, stress)).max(1.0);
        let index = floor.landings[landing].connector;
        let landings = floor.landings_of(index);
        let (room, rate) = match (&self.carriers[index], plan.connectors().nth(index)) {
            (Carrier::Stairway(stairway), _) => {
                let capacity = stairway.capacity(landing - landings.start);
                (0.0, self.intakes[landing].possible.unwrap_or(capacity).max(constants.least_service * capacity))
            }
            (_, Some(connector @ Connector::Lift(lift))) => {
                let heights = plan.heights_of(connector);
                let reach = heights
                    .iter()
                    .fold(0.0, |most, height| (height - heights[landing - landings.start]).abs().max(most));
                let sharing = landings.filter(|other| *other == landing || self.intakes[*other].is_busy).count() as f64;
                // On average the car is half a round away.
                (lift.people / (2.0 * sharing), lift.people / (2.0 * (lift.stop_time + reach / lift.speed) * sharing))
            }
            _ => (0.0, 1.0),
        };
        Capacity { room: room as f32, rate: (rate * herding) as f32 }
    }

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
    fn choosers_on(
        &self,
        site: &Site,
        (everyone, individuals, router): (&People, &[(usize, Stream, f32)], &Router),
        storey: usize,
        by_storey: &[Vec<usize>],
    ) -> Choosers {
        let (floor, per_cell, fewest) = (&*site.floor, site.seconds_per_cell(), fewest_choosers(&site.plan.model));
        let landings = &by_storey[storey];
        let mut choosers = Choosers { people: Vec::new(), walks: vec![Vec::new(); landings.len() + 1] };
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
            let goals = site.cells_of(way.goals()).filter(|cell| floor.storey_of_tile(cell / TILE_CELLS) == storey);
            let from_goal = goals.fold(f32::INFINITY, |least, cell| least.min(route.remaining[cell] * per_cell));
            let onward: Vec<f32> = landings.iter().map(onward).chain([from_goal]).collect();
            let least = onward.iter().copied().fold(f32::INFINITY, f32::min);
            if onward[..landings.len()].iter().all(|seconds| seconds.is_infinite()) {
                continue;
            }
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
        choosers
    }
}
