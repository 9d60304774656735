//! What the rest of the program may read of a run.

use std::sync::Arc;

use fearless_simd::Level;

use super::PlanRun;
use crate::crowd::{People, Tally};
use crate::floor::{Floor, bump};
use crate::scenario::{Connector, Plan, Source, day, validate};
use crate::simulation::Outcome;
use crate::simulation::breathing::Breathing;
use crate::simulation::connectors::{Connectors, Riding};
use crate::simulation::hazards::Hazards;
use crate::simulation::individuals::{Activity, Figure, Journey};
use crate::simulation::measuring::{Measuring, count_groups};

impl PlanRun {
    /// As it stands after all changes.
    pub fn plan(&self) -> &Arc<Plan> {
        &self.written
    }

    /// The same with a group for each flight. Whatever is kept by group goes by this one's list.
    pub fn worked_out(&self) -> &Arc<Plan> {
        &self.site.plan
    }

    /// Each of a group's sources, with those who have come in by it.
    pub fn admitted(&self, group: usize) -> impl Iterator<Item = (&Source, f64)> {
        self.demand.admitted(&self.site.plan, group)
    }

    /// As it was drawn, before any event.
    pub fn drawn(&self) -> &Plan {
        self.timeline.start()
    }

    /// A plan whose events repeat this run exactly, edits included, and then carry on as it would.
    pub fn replay(&self) -> Plan {
        self.timeline.replay(&self.written)
    }

    pub fn floor(&self) -> &Arc<Floor> {
        &self.site.floor
    }

    pub fn people(&self) -> &People {
        &self.people
    }

    pub fn figures(&self) -> Vec<Figure> {
        self.individuals.figures(&self.site, self.time)
    }

    /// What a copy of them takes, roughly.
    pub fn bytes_of_individuals(&self) -> usize {
        self.individuals.iter().map(size_of_val).sum()
    }

    pub fn journeys(&self) -> Vec<Journey> {
        self.individuals.journeys(&self.site.plan, self.time)
    }

    /// What a picture shows of each connector.
    pub fn riding(&self) -> Vec<Riding> {
        let mut all = self.connectors.riding();
        for person in self.individuals.iter() {
            let Activity::Riding { from, to, metres } = person.activity else { continue };
            let connector = self.site.floor.landings[from].connector;
            let flight = self.site.plan.connectors().nth(connector).and_then(Connector::flight);
            if let (Riding::Flight { densities, .. }, Some(flight)) = (&mut all[connector], flight) {
                let (stretch, reach) = (flight.length() / densities.len() as f64, self.site.constants().personal_reach);
                let at = if from < to { metres } else { flight.length() - metres };
                let weights = (0..densities.len())
                    .map(|index| bump(((index as f64 + 0.5) * stretch - at).powi(2), reach.max(stretch)));
                let scale = person.weight() / (weights.clone().sum::<f64>() * stretch * flight.width);
                densities.iter_mut().zip(weights).for_each(|(density, weight)| *density += (weight * scale) as f32);
            }
        }
        all
    }

    /// Those who wait in a stop.
    pub fn seated(&self, stop: usize) -> f64 {
        self.service.seated(stop) + self.individuals.seated(stop)
    }

    /// People per m² in a queue that has no density of its own.
    pub fn queue_density(&self) -> f64 {
        self.site.queue_density
    }

    pub fn connectors(&self) -> &Connectors {
        &self.connectors
    }

    pub fn hazards(&self) -> &Hazards {
        &self.hazards
    }

    pub fn breathing(&self) -> Option<&Breathing> {
        self.breathing.as_ref()
    }

    pub fn measuring(&self) -> &Measuring {
        &self.measuring
    }

    /// Those inside, by group, counted now.
    pub fn count_groups(&self) -> Vec<Tally> {
        count_groups(&self.site, &self.people, &self.connectors, &self.individuals)
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn time_step(&self) -> f64 {
        self.site.rules.step
    }

    /// The mean free speed of the fastest group, in m/s.
    pub fn top_mean_speed(&self) -> f64 {
        self.site.speeds.mean
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// About the plan, the events that could not be made, and the alarms that were waited for in vain.
    pub fn warnings(&self) -> Vec<String> {
        let overruns = validate::overruns(&self.written)
            .into_iter()
            .chain(day::warnings(&self.written))
            .chain(validate::guesses(self.plan()))
            .map(|problem| problem.message);
        let is_left_inside =
            |(group, _): &(usize, _)| self.outcome.is_some() && self.measuring.ledger().accounts[*group].inside >= 0.5;
        let unalarmed = self.site.walking_groups().filter(is_left_inside).filter_map(|(_, group)| {
            let alarm = group.delay_from.as_ref().filter(|_| self.hazards.start_of_delay(group, 0.0).is_none())?;
            Some(format!("the delay of `{}` counts from the alarm `{alarm}`, which never sounded", group.name))
        });
        self.timeline.warnings().iter().cloned().chain(overruns).chain(unalarmed).collect()
    }

    /// The vector instructions in use.
    pub fn vectors(&self) -> Level {
        self.site.level
    }

    pub fn use_vectors(&mut self, level: Level) {
        self.site.level = level;
    }
}

#[cfg(test)]
impl PlanRun {
    pub fn people_mut(&mut self) -> &mut People {
        &mut self.people
    }

    pub fn routes(&self) -> &[Option<crate::floor::Route>] {
        self.router.routes()
    }
}
