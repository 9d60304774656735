//! Counts everyone about once a second, and tells how a run would end if nothing more were to come.

use std::sync::Arc;

use super::count::{Count, Everyone};
use super::headway::{Headway, Watch};
use super::{Measuring, Row};
use crate::crowd::{Tally, Walk};
use crate::simulation::Outcome;
use crate::simulation::breathing::Breathing;
use crate::simulation::passing::HeldUp;
use crate::simulation::site::Site;

/// What a census is shown.
pub struct Look<'a> {
    pub time: f64,
    pub everyone: Everyone<'a>,
    pub walk: &'a Walk<'a>,
    /// By stop, those who queue for it.
    pub queues: Vec<HeldUp>,
    /// The same of the individuals, who tell their own waits.
    pub in_lines: Vec<f64>,
    pub breathing: Option<&'a Breathing>,
    /// Whether people sit out a delay or a wait, queue for a goal that is serving, or ride a connector. That is no jam.
    pub is_anyone_held: bool,
}

impl Measuring {
    pub fn is_census_due(&self, time: f64) -> bool {
        // A small room empties in seconds, and its curves should still be smooth.
        let per_second = if time < 20.0 { 2.0 } else { 1.0 };
        (time * per_second + 1e-9).floor() > (self.census.taken_at * per_second + 1e-9).floor()
    }

    pub fn has_census_at(&self, time: f64) -> bool {
        self.census.taken_at >= time
    }

    pub fn take_census(&mut self, Look { time, everyone, walk, queues, in_lines, breathing, is_anyone_held }: Look) {
        let Everyone { site, people, individuals, .. } = everyone;
        let census = &mut self.census;
        let elapsed = time - std::mem::replace(&mut census.taken_at, time);
        let apart = everyone.apart();
        let Count { groups, cut_off, cells_to_go, peak_density, dense, felt } =
            everyone.count(&apart, &census.crush.thresholds(site));
        felt.into_iter().enumerate().for_each(|(storey, density)| census.crush.note_peak(storey, density.into()));
        census.crush.note((everyone, &apart), &dense, elapsed);
        census.note_peak(peak_density.into());
        census.cut_off = cut_off;
        let walkers = site.walking_groups().fold(0.0, |sum, (group, _)| sum + groups[group].people);
        self.ledger.emptying.add_missing(std::mem::replace(&mut census.walkers, walkers) - walkers, time);
        self.ledger.accounts.iter_mut().zip(&groups).for_each(|(account, counted)| account.inside = counted.people);
        self.storeys.count(site, (people, individuals), time);

        let meters = &mut self.meters;
        for (stop, queue) in queues.iter().enumerate() {
            let served = meters.counters[meters.stops[stop][0]].total;
            meters.queue_of(stop).look(served, *queue, elapsed);
        }
        let lengths = queues.iter().zip(in_lines).map(|(queue, individuals)| queue.length + individuals);
        let storeys = meters.storeys.iter().zip(self.storeys.0.iter().map(|count| count.inside));
        for (column, reading) in meters.stops.iter().map(|[_, queue]| queue).zip(lengths).chain(storeys) {
            meters.counters[*column].total = reading;
        }
        meters.read_facilities();
        meters.read_areas(everyone, walk);
        if let Some(breathing) = breathing {
            meters.read_air(breathing, (groups.iter().copied().sum::<Tally>() + self.ledger.left()).mean_dose());
        }
        self.note_headway(site, cells_to_go * site.floor.lattice.spacing, is_anyone_held);
        self.add_row(&groups, mean_stress(site, &groups, walk.stress.is_some()));
    }

    fn note_headway(&mut self, site: &Site, metres: f64, is_anyone_held: bool) {
        let columns = self.meters.stops.iter().map(|[served, _]| served).chain(&self.meters.connectors);
        let passed: f64 = columns.map(|column| self.meters.counters[*column].total).sum();
        let people = self.ledger.departures.total + passed + self.ledger.entered();
        let walkers = self.walkers() - self.census.cut_off;
        self.census.watch.note(site, Headway { time: self.census.taken_at, metres, people, is_anyone_held }, walkers);
    }

    /// A change gives a jammed crowd more time.
    pub fn renew_patience(&mut self) {
        self.census.watch = Watch::default();
    }

    fn add_row(&mut self, groups: &[Tally], mean_stress: f64) {
        let (inside, left) = (groups.iter().copied().sum::<Tally>(), self.ledger.left());
        Arc::make_mut(&mut self.series).push(Row {
            time: self.census.taken_at,
            inside: inside.people,
            left: left.people,
            peak_density: std::mem::take(&mut self.census.recent_peak),
            mean_exposure: (inside + left).mean_exposure(),
            mean_stress: Some(mean_stress),
            readings: self.meters.counters.iter().map(|counter| counter.total).collect(),
        });
    }

    /// How the run would end if nothing more were to come. `outside` gives the walkers who wait for room to come in.
    pub fn ending(&self, site: &Site, time: f64, outside: impl Fn() -> f64) -> Option<Outcome> {
        let (walkers, cut_off) = (self.walkers(), self.census.cut_off);
        if site.walking_groups().all(|(group, _)| self.ledger.accounts[group].entered == 0.0) {
            None
        } else if walkers < 0.5 && outside() < 0.01 {
            Some(Outcome::Cleared)
        } else if cut_off >= 0.5 && walkers - cut_off < 0.05 {
            Some(Outcome::Trapped)
        } else {
            self.census.watch.is_jammed(site, time).then_some(Outcome::Jammed)
        }
    }
}

/// Of those inside, given by group.
fn mean_stress(Site { plan, .. }: &Site, groups: &[Tally], is_uneven: bool) -> f64 {
    let people: f64 = groups.iter().map(|tally| tally.people).sum();
    if !is_uneven || people < 1e-6 {
        return plan.usual_stress();
    }
    let sums = groups.iter().zip(&plan.groups).map(|(tally, group)| tally.stress(plan.stress_of(group)));
    (sums.sum::<f64>() / people).clamp(0.0, 1.0)
}
