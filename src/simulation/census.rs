//! Counts everyone about once a second, and judges whether the run is over.

use std::sync::Arc;

use super::count::Count;
use super::plan_run::{setting, walk};
use super::{Outcome, PlanRun, Row};
use crate::contagion::Tally;
use crate::floor::{Field, Floor};

/// Seconds without headway after which a crowd is jammed.
const PATIENCE: f64 = 60.0;
/// Headway, for each walker and at least and at most in all: so many metres nearer the goal, or so many people more
/// through an exit or a stop. The most is far less than the narrowest door allows.
const METRES_OF_HEADWAY: [f64; 3] = [1.0, 0.25, 200.0];
const PEOPLE_OF_HEADWAY: [f64; 3] = [0.02, 0.5, 5.0];
/// In m/s. Less is asked of those who cannot walk so fast.
const USUAL_SPEED: f64 = 1.34;

#[derive(Clone, Debug)]
pub struct Census {
    taken_at: f64,
    /// People per m²: the highest in the run, and since the last row of the series.
    pub peak_density: f64,
    recent_peak: f64,
    /// Those inside, by group.
    pub groups: Vec<Tally>,
    pub cut_off: f64,
    /// Seconds that each cell has spent above `crowded_above`, and person-seconds in all.
    pub crowded_time: Field,
    pub crowded_person_seconds: f64,
    /// When there was last headway, with the person-metres still to walk and the people who had passed by then.
    headway: Option<[f64; 3]>,
}

impl Census {
    pub fn new(floor: &Floor) -> Self {
        Self {
            taken_at: 0.0,
            peak_density: 0.0,
            recent_peak: 0.0,
            groups: Vec::new(),
            cut_off: 0.0,
            crowded_time: floor.grid().field(0.0),
            crowded_person_seconds: 0.0,
            headway: None,
        }
    }

    pub fn note_peak(&mut self, density: f64) {
        self.peak_density = self.peak_density.max(density);
        self.recent_peak = self.recent_peak.max(density);
    }

    /// A change gives a jammed crowd another minute.
    pub fn renew_patience(&mut self) {
        self.headway = None;
    }

    fn is_due(&self, time: f64) -> bool {
        // A small room empties in seconds, and its curves should still be smooth.
        let per_second = if time < 20.0 { 2.0 } else { 1.0 };
        (time * per_second + 1e-9).floor() > (self.taken_at * per_second + 1e-9).floor()
    }
}

impl PlanRun {
    /// Ends a step, or the making of a run.
    pub(super) fn conclude(&mut self) {
        if self.census.is_due(self.time) {
            self.take_census();
        }
        self.play_events();
        self.judge();
    }

    pub(super) fn take_census(&mut self) {
        // Speeds are read from the pace, which a fresh route has just set free.
        self.hold_back_queues();
        let elapsed = self.time - std::mem::replace(&mut self.census.taken_at, self.time);
        self.ways.survey(&self.people, setting!(self));
        let mut crowded_time = std::mem::take(&mut self.census.crowded_time);
        let Count { groups, cut_off, cells_to_go, peak_density, crowded } =
            self.count(&mut crowded_time, elapsed as f32);
        self.census.crowded_time = crowded_time;
        self.count_storeys();
        let queues = self.measure_queues();
        self.census.crowded_person_seconds += crowded * elapsed;
        self.census.note_peak(peak_density.into());
        self.accounts.iter_mut().zip(&groups).for_each(|(account, counted)| account.inside = counted.people);
        self.meters
            .stops
            .iter()
            .zip(queues)
            .for_each(|([_, column], queue)| self.meters.counters[*column].total = queue);
        self.meters.read_areas(&self.people, &walk!(self), self.plan.top_speed());
        (self.census.groups, self.census.cut_off) = (groups, cut_off);
        self.note_headway(cells_to_go * self.floor.grid().lattice.spacing);
        self.add_row();
    }

    fn note_headway(&mut self, metres_to_go: f64) {
        let served: f64 = self.meters.stops.iter().map(|[column, _]| self.meters.counters[*column].total).sum();
        let carried: f64 = self.meters.connectors.iter().map(|column| self.meters.counters[*column].total).sum();
        let passed = self.departures.total + served + carried + self.entered();
        let expected = (self.walkers() - self.census.cut_off) * self.slowness();
        let [metres_needed, people_needed] = [METRES_OF_HEADWAY, PEOPLE_OF_HEADWAY]
            .map(|[each, least, most]| (each * expected).min(most * self.slowness()).max(least));
        let is_headway =
            |[_, metres, before]: [f64; 3]| metres - metres_to_go > metres_needed || passed - before > people_needed;
        if self.census.headway.is_none_or(is_headway) || self.is_anyone_held() {
            self.census.headway = Some([self.time, metres_to_go, passed]);
        }
    }

    /// The free speed of the slowest group on the poorest floor that can be walked on, over the usual one; at most one.
    fn slowness(&self) -> f64 {
        let model = &self.plan.model;
        let walking = self.plan.groups.iter().filter(|group| !group.standing);
        let speed = walking.map(|group| group.free_speed.unwrap_or(model.walking_speed())).fold(USUAL_SPEED, f64::min);
        let qualities = self.floor.outline.surfaces.iter().map(|surface| surface.quality);
        speed / USUAL_SPEED * model.quality * qualities.filter(|quality| *quality > 0.0).fold(1.0, f64::min)
    }

    /// Whether people sit out a delay or a wait, queue at a gate that is serving, or ride a connector.
    fn is_anyone_held(&self) -> bool {
        self.pauses.people() > 0.01 || self.gates.is_any_busy() || self.transit.is_carrying()
    }

    fn add_row(&mut self) {
        let (inside, left) = (self.census.groups.iter().copied().sum::<Tally>(), self.left());
        let mean_stress = Some(self.mean_stress(&self.census.groups));
        Arc::make_mut(&mut self.series).push(Row {
            mean_stress,
            time: self.time,
            inside: inside.people,
            left: left.people,
            peak_density: std::mem::take(&mut self.census.recent_peak),
            mean_exposure: (inside + left).mean_exposure(),
            readings: self.meters.counters.iter().map(|counter| counter.total).collect(),
        });
    }

    pub(super) fn judge(&mut self) {
        // The running accounts say when to look; only a count ends a run.
        if self.verdict().is_some() && self.census.taken_at < self.time {
            self.take_census();
        }
        self.outcome = self.verdict();
    }

    fn verdict(&self) -> Option<Outcome> {
        let (walkers, cut_off) = (self.walkers(), self.census.cut_off);
        let is_stuck = self.census.headway.is_some_and(|[since, ..]| self.time - since >= PATIENCE);
        let groups = &self.plan.groups;
        let outside = || {
            (0..groups.len())
                .filter(|&group| !groups[group].standing)
                .map(|group| self.waiting_outside(group))
                .sum::<f64>()
        };
        let ending = if self.walking_accounts().all(|account| account.entered == 0.0) {
            None
        } else if walkers < 0.5 && outside() < 0.01 {
            Some(Outcome::Cleared)
        } else if cut_off >= 0.5 && walkers - cut_off < 0.05 {
            Some(Outcome::Trapped)
        } else {
            is_stuck.then_some(Outcome::Jammed)
        };
        let is_release_to_come = || {
            groups
                .iter()
                .flat_map(|group| &group.sources)
                .any(|s| s.people > 0.0 && (s.end() > self.time + 1e-9 || s.released_by(self.time) == 0.0))
        };
        let ending = ending.filter(|_| self.pending_events().next().is_none() && !is_release_to_come());
        ending.or((self.time >= self.plan.duration).then_some(Outcome::TimeLimit))
    }
}
