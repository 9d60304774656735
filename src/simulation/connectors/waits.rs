//! The wait at each landing, which routes count. It is found together with the choices that it causes, as for lanes.

use std::sync::Arc;

use super::Connectors;
use super::offer::{Offer, Waits, balance, surcharge};
use super::stairway::Stairway;
use super::state::Carrier;
use crate::crowd::{People, Stream};
use crate::floor::eikonal::{self, Across};
use crate::floor::{Field, Floor};
use crate::scenario::{Routing, StressEffect, Term};
use crate::simulation::routing::{Router, dislike};
use crate::simulation::setting::Setting;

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
            let choosing = self.choosers_on(site, (people, individuals, router), storey, &by_storey);
            let offer = |(lane, landing): (usize, &usize)| match &self.carriers[site.floor.landings[*landing].connector]
            {
                Carrier::Stairway(stairway) => Some(self.stairway_offer(setting, people, stairway, *landing)),
                Carrier::Lift(_) => self.lift_offer(setting, *landing, landings, &choosing.able_to_take(lane)),
            };
            // The last lane is for those who stay on the storey.
            let offers: Vec<Option<Offer>> = landings.iter().enumerate().map(offer).chain([None]).collect();
            let before: Vec<f32> = landings.iter().map(|landing| self.intakes[*landing].wait).chain([0.0]).collect();
            let Waits { delays, queues, are_chosen } = balance(model, &offers, &choosing.choosers, &before);
            let waits: Vec<f32> = delays.iter().zip(&queues).map(|(delay, queue)| delay + queue).collect();
            let chosen = waits.iter().zip(are_chosen).filter(|(_, is_chosen)| *is_chosen);
            let least = chosen.map(|(wait, _)| *wait).reduce(f32::min).unwrap_or(0.0);
            let uncounted = (least - model.constants.longest_common_wait as f32).max(0.0);
            let is_lift = |lane: usize| offers[lane].and_then(Offer::round_trip).is_some();
            let surcharge = surcharge(model, &offers, || choosing.least_saving(is_lift, &waits));
            for (lane, &landing) in landings.iter().enumerate() {
                self.intakes[landing].wait = queues[lane];
                let shown = if is_lift(lane) { waits[lane] + surcharge } else { waits[lane] };
                counted[landing] = (shown - uncounted).max(0.0);
                self.expect(site, landing, || choosing.taking(lane, &waits, model.constants.indifference as f32));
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
    fn stairway_offer(&self, setting: Setting, people: &People, stairway: &Stairway, landing: usize) -> Offer {
        let (floor, constants) = (&setting.site.floor, setting.site.constants());
        let stress = setting.stress_on(people, &floor.landings[landing].cells);
        let stress = setting.site.plan.model.stress_in(StressEffect::CrowdCost, stress);
        let herding = (dislike(constants, constants.usual_stress) / dislike(constants, stress)).max(1.0);
        let capacity = stairway.capacity(landing - floor.landings_of(floor.landings[landing].connector).start);
        let rate = self.intakes[landing].possible.unwrap_or(capacity).max(constants.least_service * capacity);
        Offer::Flow((rate * herding) as f32)
    }
}
