//! Exposure and stress, on the floor and on the connectors.

use std::sync::Arc;

use super::alarms::Alarms;
use super::soundings::Soundings;
use crate::contagion::{Drift, Exposure, Stress};
use crate::crowd::{Carried, Occupants, People, Stream, Tally};
use crate::floor::{Field, Patch};
use crate::scenario::{Alarm, Group, Plan};
use crate::simulation::connectors::Connectors;
use crate::simulation::individuals::Individuals;
use crate::simulation::itinerary::Stage;
use crate::simulation::setting::Interval;
use crate::simulation::site::Site;

/// With less agitation than this everywhere, calm has returned.
const CALM: f32 = 1e-4;

#[derive(Clone, Debug, Default)]
pub struct Hazards {
    alarms: Alarms,
    soundings: Soundings,
    /// Once there are spreaders.
    exposure: Option<Exposure>,
    /// Whether people took this step's exposure in as they walked.
    has_taken_in: bool,
    /// While it differs from place to place.
    stress: Option<Stress>,
}

impl Hazards {
    /// Takes up a site, and the alarms that sound in it at that time.
    pub fn arrange(&mut self, site: &Site, before: Option<&Site>, people: &mut People, time: f64) {
        let (plan, floor) = (&*site.plan, &*site.built);
        let old_floor = before.filter(|_| site.has_new_floor()).map(|before| &*before.built);
        match &mut self.exposure {
            Some(exposure) => exposure.adapt(old_floor, floor, plan),
            None if plan.has_spreaders() => {
                [Carried::Spreaders, Carried::Exposure].into_iter().for_each(|scalar| people.carry(scalar, true));
                self.exposure = Some(Exposure::new(floor, plan));
            }
            None => {}
        }
        match &mut self.stress {
            Some(stress) if site.has_new_floor() => *stress = Stress::new(floor, plan),
            Some(stress) => stress.adapt(floor, plan),
            None => {}
        }
        if site.has_new_floor() {
            self.alarms = Alarms::default();
        }
        match before.filter(|_| time > 0.0) {
            Some(before) => self.soundings.carry_over(&before.plan, plan),
            None => self.soundings = Soundings::default(),
        }
        self.switch_alarms(site, Interval::at(time));
        self.soundings.note(&self.alarms.sounding, time);
    }

    /// Takes up the alarms that sound at the end of a step, and tells whether they are others than before.
    pub fn switch_alarms(&mut self, site: &Site, during: Interval) -> bool {
        let due = site.plan.alarms.iter().filter(|alarm: &&Alarm| alarm.is_sounding([during.from, during.to]));
        if due.clone().eq(&self.alarms.sounding) {
            return false;
        }
        let before = std::mem::replace(&mut self.alarms, Alarms::new(site, due.cloned().collect()));
        self.soundings.note(&self.alarms.sounding, during.from);
        // Routes are kept for as long as the costs are the very same.
        if before.avoided().eq(self.alarms.avoided()) {
            self.alarms.cost = before.cost;
        }
        true
    }

    /// The cells in which an alarm is heard.
    pub fn heard(&self) -> &Patch {
        &self.alarms.heard
    }

    /// The cells in which alarms end a stream's pause. None ends a delay that counts from it.
    pub fn rousing(&self, plan: &Plan, stream: Stream) -> Vec<&Patch> {
        match &plan.groups[stream.group].delay_from {
            Some(own) if Stage::of(stream) == Stage::Standing => {
                let all = self.alarms.sounding.iter().zip(&self.alarms.cells);
                all.filter(|(alarm, _)| alarm.name != *own).map(|(_, cells)| cells).collect()
            }
            _ => vec![self.heard()],
        }
    }

    /// When the delay began of a group's people who were put down at some time. `None` while they wait for their alarm.
    pub fn start_of_delay(&self, group: &Group, put_down_at: f64) -> Option<f64> {
        self.soundings.start_of_delay(group, put_down_at)
    }

    /// While any alarm is avoided, what a route pays to cross each cell.
    pub fn cell_costs(&self) -> Option<Arc<Field>> {
        self.alarms.cost.clone()
    }

    /// By landing, the metres of its connector that routes keep out of.
    pub fn avoided_lengths(&self, site: &Site) -> Vec<f64> {
        self.alarms.avoided_lengths(site)
    }

    pub fn exposure(&self) -> Option<&Exposure> {
        self.exposure.as_ref()
    }

    /// ε in each cell, while it differs from place to place.
    pub fn stress(&self) -> Option<&Field> {
        self.stress.as_ref().map(|stress| &stress.by_cell)
    }

    /// What a walk of so many seconds needs: ε in each cell and, for as long as q* holds, the work by which people take it
    /// in while their tile is in the cache.
    pub fn for_walk(
        &mut self,
        site: &Site,
        seconds: f64,
    ) -> (Option<&Field>, Option<impl Fn(usize, &mut Occupants) + Sync>) {
        let held = self.exposure.as_mut().filter(|exposure| exposure.holds_for(site.rules.step));
        self.has_taken_in = held.is_some();
        (self.stress.as_ref().map(|stress| &stress.by_cell), held.map(|exposure| exposure.hold(seconds, site.level)))
    }

    pub fn spread_exposure(
        &mut self,
        site: &Site,
        (people, individuals): (&mut People, &mut Individuals),
        connectors: &mut Connectors,
        seconds: f64,
    ) {
        let Some(exposure) = &mut self.exposure else { return };
        individuals.with_bodies(|bodies| match self.has_taken_in {
            true => exposure.expose(bodies, seconds),
            false => exposure.advance(people, bodies, seconds, site.level),
        });
        let contagion = site.plan.contagion;
        let pull = -(-contagion.strength * seconds).exp_m1();
        connectors.mix(
            contagion.radius,
            &mut individuals.guests(site),
            |_, tally| tally.levels(),
            |_, tally, ambient| tally.take_in(ambient, pull),
        );
    }

    /// Finds q* at once, as after an edit.
    pub fn look_around(&mut self, people: &People, individuals: &mut Individuals) {
        if let Some(exposure) = &mut self.exposure {
            individuals.with_bodies(|bodies| exposure.look_around(people, bodies));
        }
    }

    /// To be called after a step in which anything but contagion has changed people's stress.
    pub fn forget_trend(&mut self) {
        self.stress.iter_mut().for_each(Stress::forget_trend);
    }

    /// Alarms raise stress, and it spreads and fades for so many seconds.
    pub fn spread_stress(
        &mut self,
        site: &Site,
        (people, individuals): (&mut People, &mut Individuals),
        connectors: &mut Connectors,
        seconds: f64,
    ) {
        let (plan, parameters) = (&*site.plan, site.plan.stress_contagion);
        let is_stirred =
            plan.shared_stress().is_none_or(|shared| self.alarms.sounding.iter().any(|own| own.level > shared));
        if is_stirred && self.stress.is_none() {
            self.stress = Some(Stress::new(&site.built, plan));
            people.carry(Carried::Agitation, true);
        }
        let Some(stress) = &mut self.stress else { return };
        let levels: Vec<f64> = plan.groups.iter().map(|group| plan.stress_of(group)).collect();
        individuals
            .with_bodies(|bodies| stress.advance(people, bodies, &levels, &self.alarms.levels, seconds, site.level));
        let mut guests = individuals.guests(site);
        for drift in Drift::in_parts(seconds, &parameters) {
            connectors.mix(
                parameters.radius,
                &mut guests,
                |stream, tally| tally.stress(levels[stream.group]),
                |stream, tally, ambient| drift.apply(tally, levels[stream.group], ambient),
            );
        }
        self.alarms.frighten_riders(site, connectors, &mut guests, &levels);
        let is_calm = |riders: Tally| riders[Carried::Agitation] <= f64::from(CALM) * riders.people.max(1e-6);
        let mut riders = connectors.riders().map(|(.., riders)| riders).chain(guests.iter().map(|guest| *guest.tally));
        if !is_stirred && stress.peak_agitation < CALM && riders.all(is_calm) {
            self.stress = None;
            people.carry(Carried::Agitation, false);
        }
    }
}
