//! A run on a floor: its state, and the phases of one step.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use fearless_simd::Level;

use super::alarms::Alarms;
use super::arrivals::Entrance;
use super::census::Census;
use super::exits::Quota;
use super::gates::Gates;
use super::lounge::Lounge;
use super::meters::{Counter, Meters};
use super::pauses::Pauses;
use super::storeys::Storeys;
use super::transit::Transit;
use super::ways::Ways;
use super::{Outcome, Run, Series, Simulation};
use crate::contagion::{Exposure, Stress, Tally};
use crate::crowd::{
    AGITATION, EXPOSURE, Load, PEOPLE, People, Rules, SPREADERS, Stream, Walk, extra_meetings, time_step,
};
use crate::floor::{Axis, Floor, vectors};
use crate::scenario::{Event, Plan, Problem, Scheme};

/// These borrow only the fields of a run that they need, as a method could not.
macro_rules! walk {
    ($run:ident) => {
        $run.ways.walk(&$run.floor, &$run.rules, $run.stress.as_ref().map(|stress| &stress.by_cell), $run.level)
    };
}
pub(super) use walk;

macro_rules! setting {
    ($run:ident) => {
        $crate::simulation::ways::Setting {
            plan: &$run.plan,
            floor: &$run.floor,
            cost: $run.alarms.cost(&$run.floor),
            gates: &$run.gates,
            transit: &$run.transit,
            per_cell: $crate::simulation::choice::seconds_per_cell(&$run.plan, &$run.floor),
        }
    };
}
pub(super) use setting;

/// What a step spends its time on.
#[derive(Clone, Copy, Debug)]
pub enum Phase {
    Routes,
    Walking,
    Passages,
    Contagion,
    Measuring,
}

impl Phase {
    pub const NAMES: [&str; 5] = ["routes", "walking", "passages", "contagion", "measuring"];
}

/// One group's comings and goings.
#[derive(Clone, Debug, Default)]
pub struct Account {
    pub entered: f64,
    pub left: Tally,
    /// As counted at the last census, and kept up since.
    pub inside: f64,
    /// When those inside last fell below half a person.
    pub emptied_at: f64,
    /// For each of the group's crowds, whether it has been put on the floor.
    pub is_placed: Vec<bool>,
    pub entrances: Vec<Entrance>,
    /// How many lots of its people have been put down with a delay.
    pub lots: usize,
}

#[derive(Clone, Debug)]
pub struct PlanRun {
    /// The plan as it began, and as it stands after all changes.
    pub start: Arc<Plan>,
    pub plan: Arc<Plan>,
    pub floor: Arc<Floor>,
    pub rules: Rules,
    pub people: People,
    pub(super) ways: Ways,
    pub(super) gates: Gates,
    pub transit: Transit,
    pub(super) storeys: Storeys,
    /// By the exit's name.
    pub(super) quotas: BTreeMap<String, Quota>,
    /// By stop.
    pub(super) lounges: Vec<Lounge>,
    pub(super) pauses: Pauses,
    pub exposure: Option<Exposure>,
    /// While it differs from place to place.
    pub stress: Option<Stress>,
    pub(super) alarms: Alarms,
    pub accounts: Vec<Account>,
    /// Those who had left when their group was deleted or begun again.
    pub retired: Tally,
    pub meters: Meters,
    pub departures: Counter,
    /// When the walkers inside last fell below half a person.
    pub emptied_at: f64,
    pub census: Census,
    pub series: Arc<Series>,
    /// Every change made so far, and whether it came from the plan's own events.
    pub history: Arc<Vec<(Event, bool)>>,
    /// Events up to this time have had their turn.
    pub(super) events_done: f64,
    pub warnings: Vec<String>,
    pub time: f64,
    pub steps: u64,
    pub outcome: Option<Outcome>,
    /// The vector instructions in use.
    pub level: Level,
    /// Wall-clock seconds, by phase.
    pub spent: [f64; Phase::NAMES.len()],
}

impl PlanRun {
    /// The plan's values must be sound. Faults that only the grid shows are added to `problems`.
    pub fn new(plan: &Plan, problems: &mut Vec<Problem>) -> Option<Self> {
        let floor = Arc::new(Floor::new(plan, None).map_err(|problem| problems.push(problem)).ok()?);
        let (plan, spacing) = (Arc::new(plan.clone()), floor.grid().lattice.spacing);
        problems.extend(floor.problems(&plan));
        let mut run = Self {
            rules: Rules::new(&plan, spacing, time_step(&plan, spacing)),
            people: People::nobody(floor.grid().tile_count(), 1),
            ways: Ways::default(),
            gates: Gates::default(),
            transit: Transit::default(),
            storeys: Storeys::of(&floor),
            quotas: BTreeMap::new(),
            lounges: Vec::new(),
            pauses: Pauses::default(),
            exposure: None,
            stress: None,
            alarms: Alarms::default(),
            accounts: vec![Account::default(); plan.groups.len()],
            retired: Tally::default(),
            meters: Meters::default(),
            departures: Counter::default(),
            emptied_at: 0.0,
            census: Census::new(&floor),
            series: Arc::default(),
            history: Arc::default(),
            events_done: -1.0,
            warnings: Vec::new(),
            time: 0.0,
            steps: 0,
            outcome: None,
            level: vectors::level(),
            spent: Default::default(),
            start: plan.clone(),
            plan,
            floor,
        };
        run.arrange(false);
        run.place_crowds(Some(problems));
        run.check_storeys(problems);
        run.check_ways(problems);
        run.check_alarms(problems);
        // Those without a way out are counted when the run ends, by when an exit may have opened.
        run.warnings = problems
            .iter()
            .filter(|p| !p.is_error && !p.key.starts_with("groups"))
            .map(|p| p.message.clone())
            .collect();
        run.spread_stress(0.0);
        run.refresh_routes();
        if let Some(exposure) = &mut run.exposure {
            exposure.look_around(&run.people);
        }
        run.take_census();
        run.conclude();
        Some(run)
    }

    pub fn time_step(&self) -> f64 {
        self.rules.step
    }

    pub fn step(&mut self) {
        let (usual, remaining) = (self.time_step(), self.plan.duration - self.time);
        let during =
            [self.time, if remaining <= usual * (1.0 + 1e-6) { self.plan.duration } else { self.time + usual }];
        // Until q* must be found anew, people take it in as they walk.
        let is_held = self.exposure.as_ref().is_some_and(|exposure| exposure.holds_for(usual));
        self.timed(Phase::Walking, |run| run.walk(remaining.min(usual), is_held));
        self.note_storey_peaks();
        (self.time, self.steps) = (during[1], self.steps + 1);
        self.timed(Phase::Passages, |run| {
            run.find_seats(during[1] - during[0]);
            run.meters.count_crossings(&run.people, &walk!(run), during);
            run.let_out(during);
            run.serve_stops(during);
            run.ride(during);
            run.let_in();
            run.end_pauses();
        });
        let is_switched = self.switch_alarms(during);
        self.timed(Phase::Contagion, |run| {
            run.spread_stress(during[1] - during[0]);
            if let Some(exposure) = run.exposure.as_mut().filter(|_| !is_held) {
                exposure.advance(&mut run.people, during[1] - during[0], run.level);
            }
            if run.exposure.is_some() {
                let contagion = run.plan.contagion;
                let pull = -(contagion.strength * (during[0] - during[1])).exp_m1();
                let level = |_, tally: Tally| tally.spreaders + tally.exposure;
                run.transit.mingle(contagion.radius, level, |_, tally, ambient| tally.take_in(ambient, pull));
            }
        });
        if is_switched || self.ways.is_due(self.time) {
            self.timed(Phase::Routes, Self::refresh_routes);
        }
        if is_switched {
            self.stress.iter_mut().for_each(Stress::forget_trend);
            self.census.renew_patience();
            self.timed(Phase::Measuring, Self::take_census);
        }
        self.timed(Phase::Passages, Self::close_full_exits);
        self.timed(Phase::Measuring, Self::conclude);
    }

    fn timed(&mut self, phase: Phase, work: impl FnOnce(&mut Self)) {
        let started = Instant::now();
        work(self);
        self.spent[phase as usize] += started.elapsed().as_secs_f64();
    }

    fn walk(&mut self, seconds: f64, takes_in: bool) {
        self.hold_back_queues();
        // Only the last step of a run is shorter than the others.
        let shortened =
            (seconds < self.time_step()).then(|| Rules::new(&self.plan, self.floor.grid().lattice.spacing, seconds));
        // With x always first, as in the paper, a door in a north wall would pass 6% fewer than one in an east wall.
        let first_axis =
            if self.plan.model.scheme == Scheme::Upwind && self.steps % 2 == 1 { Axis::Y } else { Axis::X };
        let take_in = self.exposure.as_mut().filter(|_| takes_in).map(|exposure| exposure.hold(seconds, self.level));
        let walk = Walk {
            rules: shortened.as_ref().unwrap_or(&self.rules),
            extra_meetings: extra_meetings(self.steps),
            ..walk!(self)
        };
        let walk =
            Walk { counted: &self.meters.lines.tiles, afterwards: take_in.as_ref().map(|work| work as _), ..walk };
        self.people.step(&walk, first_axis);
        self.census.note_peak(f64::from(self.people.peak()) * self.plan.model.max_density);
    }

    fn refresh_routes(&mut self) {
        self.ways.observe(
            &self.people,
            self.stress.as_ref().map(|stress| &stress.by_cell),
            &self.plan,
            &self.floor,
            self.time,
        );
        self.find_routes(true);
    }

    /// With `is_routine`, nothing but the crowd has changed since the last time.
    pub(super) fn find_routes(&mut self, is_routine: bool) {
        self.ways.survey_lanes(&self.people, setting!(self));
        self.weigh_queues();
        self.weigh_landings();
        self.ways.refresh(&mut self.people, setting!(self), is_routine);
    }

    /// To be called before anyone joins a stream.
    pub(super) fn prepare_route(&mut self, stream: Stream) {
        if let Some(index) = self.ways.index(stream) {
            self.ways.prepare(index, setting!(self));
        }
    }

    /// The accounts of the groups that do not stand.
    pub fn walking_accounts(&self) -> impl Iterator<Item = &Account> {
        self.accounts.iter().zip(&self.plan.groups).filter(|(_, group)| !group.standing).map(|(account, _)| account)
    }

    pub fn walkers(&self) -> f64 {
        self.walking_accounts().map(|account| account.inside).sum()
    }

    pub fn left(&self) -> Tally {
        self.accounts.iter().map(|account| account.left).sum::<Tally>() + self.retired
    }

    pub fn entered(&self) -> f64 {
        self.accounts.iter().fold(self.retired.people, |sum, account| sum + account.entered)
    }
}

impl Simulation {
    /// Keeps to the vector instructions that every processor of this kind has. That is slower, and differs by rounding.
    pub fn with_baseline_vectors(mut self) -> Self {
        if let Run::Plan(run) = &mut self.run {
            run.level = Level::baseline();
        }
        self
    }
}

pub fn tally(load: &Load) -> Tally {
    Tally {
        people: load[PEOPLE].sum(),
        spreaders: load[SPREADERS].sum(),
        exposure: load[EXPOSURE].sum(),
        agitation: load[AGITATION].sum(),
    }
}
