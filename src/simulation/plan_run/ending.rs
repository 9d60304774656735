//! When a run is over, and how long people took to leave. Those who are still to be released are still to leave.

use super::PlanRun;
use crate::scenario::Source;
use crate::simulation::Outcome;
use crate::simulation::individuals::Person;

impl PlanRun {
    pub(super) fn judge(&mut self) {
        // The running accounts say when to look; only a count ends a run.
        if self.verdict().is_some() && !self.measuring.has_census_at(self.time) {
            self.take_census();
        }
        self.outcome = self.verdict();
    }

    fn verdict(&self) -> Option<Outcome> {
        let plan = &self.site.plan;
        let is_event_to_come =
            || self.timeline.pending(plan).any(|event| event.at.seconds(plan.clock) <= plan.duration + 1e-9);
        let is_releasing = |source: &Source| {
            source.people > 0.0 && (source.end() > self.time + 1e-9 || source.released_by(self.time) == 0.0)
        };
        let is_release_to_come = || plan.groups.iter().flat_map(|group| &group.sources).any(is_releasing);
        // However little an individual weighs, the run waits for them.
        let is_walker = |person: &Person| !plan.groups[person.stream.group].standing;
        let remaining =
            || self.walkers_outside(self.time, |_, _| true) + f64::from(self.individuals.iter().any(is_walker));
        let ending = self.measuring.ending(&self.site, self.time, remaining);
        let ending = ending.filter(|_| !is_event_to_come() && !is_release_to_come());
        ending.or((self.time >= plan.duration).then_some(Outcome::TimeLimit))
    }

    /// The walkers whom some groups' sources have released by a time, and who have not come in yet.
    fn walkers_outside(&self, time: f64, is_counted: impl Fn(usize, &Source) -> bool) -> f64 {
        let of_group = |group: usize| -> f64 {
            let sources = self.demand.outside(&self.site.plan, group, time);
            sources.filter(|(source, _)| is_counted(group, source)).map(|(_, people)| people).sum()
        };
        self.site.walking_groups().fold(0.0, |sum, (group, _)| sum + of_group(group))
    }

    /// All who have been released and have not found room yet.
    pub fn waiting_outside(&self) -> f64 {
        let plan = &self.site.plan;
        let sources = (0..plan.groups.len()).flat_map(|group| self.demand.outside(plan, group, self.time));
        sources.fold(0.0, |sum, (_, people)| sum + people)
    }

    fn still_to_leave(&self) -> f64 {
        self.measuring.walkers() + self.walkers_outside(f64::INFINITY, |_, _| true)
    }

    /// When fewer than half a walker was still to leave, once the run has cleared.
    pub fn egress_time(&self) -> Option<f64> {
        let time = || self.measuring.ledger().emptying.time(self.measuring.walkers()).unwrap_or(0.0);
        (self.outcome == Some(Outcome::Cleared)).then(time)
    }

    /// When a share of all walkers had left.
    pub fn time_of_share(&self, share: f64) -> Option<f64> {
        let departures = &self.measuring.ledger().departures;
        // The last half person never leaves, so in a cleared run no share takes longer than the whole.
        let time = departures.time_of(share * (departures.total + self.still_to_leave()));
        time.into_iter().chain(self.egress_time()).reduce(f64::min)
    }

    /// When fewer than half a person of a group was still to leave, given those of it who are inside.
    pub fn egress_time_of_group(&self, group: usize, inside: f64) -> Option<f64> {
        let account = &self.measuring.ledger().accounts[group];
        let remaining = inside + self.walkers_outside(f64::INFINITY, |own, _| own == group);
        let is_out = !self.site.plan.groups[group].standing && account.entered > 0.0 && remaining < 0.5;
        is_out.then(|| account.emptying.time(remaining).unwrap_or(0.0))
    }

    /// By storey, when fewer than half a walker was still to leave it.
    pub fn egress_times_of_storeys(&self) -> Vec<Option<f64>> {
        let to_come = |storey: usize| {
            self.walkers_outside(f64::INFINITY, |_, source| self.site.plan.storey_of(&source.storey) == storey)
        };
        let counts = self.measuring.storey_counts().into_iter().enumerate();
        counts.map(|(storey, count)| count.emptying.time(count.walkers + to_come(storey))).collect()
    }
}
