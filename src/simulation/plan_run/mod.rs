//! A run on a floor: its parts, and what they do in a step.

mod cell;
mod edit;
mod ending;
mod fields;
mod reading;
mod timeline;

use std::sync::Arc;

pub use cell::Cell;
pub use fields::{Probe, Quantity};

use self::timeline::Timeline;
use super::Outcome;
use super::breathing::{Breathers, Breathing, check_air};
use super::connectors::{Connectors, links};
use super::demand::Demand;
use super::hazards::{Hazards, check_alarms};
use super::individuals::{Individuals, World};
use super::measuring::{Everyone, Look, Measuring};
use super::routing::Router;
use super::service::Service;
use super::setting::{Interval, Setting};
use super::site::Site;
use super::walkers::Walkers;
use crate::crowd::{CarriedSet, People, Rules, Slowdowns, Stream, Walk, extra_meetings};
use crate::floor::Axis;
use crate::scenario::{Plan, Problem, Scheme, Term, day};

/// What a step spends its time on.
#[derive(Clone, Copy, Debug)]
pub enum Phase {
    Routes,
    Walking,
    Passages,
    Contagion,
    Measuring,
    Individuals,
}

impl Phase {
    pub const NAMES: [&str; 6] = ["routes", "walking", "passages", "contagion", "measuring", "individuals"];
}

#[derive(Clone, Debug)]
pub struct PlanRun {
    /// The plan as a user has it. The site has it worked out.
    written: Arc<Plan>,
    site: Site,
    people: People,
    individuals: Individuals,
    router: Router,
    slowdowns: Slowdowns,
    demand: Demand,
    service: Service,
    connectors: Connectors,
    hazards: Hazards,
    /// While the plan has `air`.
    breathing: Option<Breathing>,
    measuring: Measuring,
    timeline: Timeline,
    time: f64,
    steps: u64,
    outcome: Option<Outcome>,
}

impl PlanRun {
    /// The plan's values must be sound. Faults that only the grid shows are added to `problems`.
    pub fn new(plan: &Plan, problems: &mut Vec<Problem>) -> Option<Self> {
        let written = Arc::new(plan.clone());
        let site = Site::new(written.worked_out()).map_err(|problem| problems.push(problem)).ok()?;
        problems.extend(site.floor.problems(plan));
        problems.extend(plan.model.constants.dropped().map(|name| {
            let message = format!("the model no longer has the constant `{name}`, so its value is not used");
            Problem::warning(format!("model.constants.{name}"), message)
        }));
        let mut run = Self {
            people: People::nobody(site.floor.grid().tile_count(), CarriedSet::default()),
            individuals: Individuals::default(),
            router: Router::default(),
            slowdowns: Slowdowns::default(),
            demand: Demand::default(),
            service: Service::default(),
            connectors: Connectors::default(),
            hazards: Hazards::default(),
            breathing: None,
            measuring: Measuring::default(),
            timeline: Timeline::new(written.clone()),
            written,
            time: 0.0,
            steps: 0,
            outcome: None,
            site,
        };
        run.arrange(None).ok()?;
        problems.extend(run.place_crowds(true));
        run.router.check_storeys(&run.site, problems);
        run.demand.check_sources(&run.site.plan, problems);
        run.router.check_ways(&run.site, problems);
        check_alarms(&run.site, problems);
        check_air(&run.site, run.breathing.as_ref(), problems);
        // Those without a way out are counted when the run ends, by when an exit may have opened.
        let is_counted_later = |problem: &Problem| problem.key.starts_with("groups") && !problem.key.contains(".via.");
        let mut flights = 0;
        problems.retain_mut(|problem| {
            let Some(key) = day::flight_of_key(plan, &run.site.plan, &problem.key) else { return true };
            // What is wrong for one flight is mostly wrong for all.
            (problem.key, flights) = (key, flights + 1);
            flights <= 3
        });
        let lasting = problems.iter().filter(|problem| !problem.is_error && !is_counted_later(problem));
        lasting.for_each(|problem| run.timeline.warn(problem.message.clone()));
        run.spread_stress(0.0);
        run.look_and_find_routes();
        run.with_individuals(Interval::at(0.0), |individuals, world, _| individuals.catch_up(world));
        run.hazards.look_around(&run.people, &mut run.individuals);
        run.hold_back_queues();
        run.take_census();
        run.judge();
        Some(run)
    }

    /// Takes one time step. `lap` is called as each phase of it ends.
    pub fn step(&mut self, mut lap: impl FnMut(Phase)) {
        let during = self.walk();
        lap(Phase::Walking);
        self.with_individuals(during, |individuals, world, demand| {
            individuals.advance(world);
            individuals.let_in(world, demand);
        });
        lap(Phase::Individuals);
        self.pass_people_on(during);
        lap(Phase::Passages);
        let are_alarms_new = self.spread_hazards(during);
        self.breathe();
        lap(Phase::Contagion);
        let is_look_due = are_alarms_new || self.router.is_due(&self.site, self.time);
        if is_look_due {
            self.look_and_find_routes();
        }
        lap(Phase::Routes);
        if self.individuals.is_review_due(self.time, is_look_due) {
            self.with_individuals(Interval::at(self.time), |individuals, world, _| {
                individuals.review(world, is_look_due)
            });
        }
        lap(Phase::Individuals);
        self.hold_back_queues();
        self.switch_full_exits();
        lap(Phase::Passages);
        if are_alarms_new || self.measuring.is_census_due(self.time) {
            self.take_census();
        }
        self.play_events();
        self.judge();
        lap(Phase::Measuring);
    }

    /// Moves everyone on the floor, and the clock. Gives the time that has passed.
    fn walk(&mut self) -> Interval {
        let Site { plan, rules, speeds, floor, .. } = &self.site;
        let remaining = plan.duration - self.time;
        // Only the last step of a run is shorter than the others.
        let shortened = (remaining < rules.step).then(|| Rules::new(plan, *speeds, floor.lattice.spacing, remaining));
        // With x always first, as in the paper, a door in a north wall would pass 6% fewer than one in an east wall.
        let alternates = plan.model.scheme == Scheme::Upwind && plan.model.has(Term::AlternatingSweeps);
        let first_axis = if alternates && self.steps % 2 == 1 { Axis::Y } else { Axis::X };
        let (stress, take_in) = self.hazards.for_walk(&self.site, remaining.min(rules.step));
        let counted = self.individuals.with_shadowed_tiles(&self.site, self.measuring.counted_tiles());
        let walk = Walk {
            rules: shortened.as_ref().unwrap_or(rules),
            extra_meetings: extra_meetings(self.steps),
            counted: &counted,
            afterwards: take_in.as_ref().map(|work| work as _),
            ..self.router.walk(&self.site, &self.slowdowns, stress)
        };
        self.people.step(&walk, first_axis);
        let to = if remaining <= rules.step * (1.0 + 1e-6) { plan.duration } else { self.time + rules.step };
        self.steps += 1;
        Interval { from: std::mem::replace(&mut self.time, to), to }
    }

    /// Lets individuals act on the other parts during some time, and the meters hear of it.
    fn with_individuals(&mut self, during: Interval, act: impl FnOnce(&mut Individuals, &mut World, &mut Demand)) {
        let setting = Setting { site: &self.site, stress: self.hazards.stress(), during };
        let mut walkers = Walkers::new(&self.site, &mut self.people, &mut self.router);
        let (service, connectors, counted) = (&mut self.service, &mut self.connectors, self.measuring.counted_tiles());
        act(
            &mut self.individuals,
            &mut World { setting, walkers: &mut walkers, service, connectors, counted },
            &mut self.demand,
        );
        self.measuring.record(&self.site, walkers.passings(), during);
    }

    /// The density's people leave, are served, ride, come in and end their pauses, and the meters hear of it.
    fn pass_people_on(&mut self, during: Interval) {
        let setting = Setting { site: &self.site, stress: self.hazards.stress(), during };
        let mut walkers = Walkers::new(&self.site, &mut self.people, &mut self.router);
        self.service.find_seats(setting, &mut walkers, self.measuring.counted_tiles());
        self.service.let_out(setting, &mut walkers);
        self.service.serve_stops(setting, &mut walkers);
        self.connectors.ride(setting, &mut walkers);
        self.demand.let_in(setting, &mut walkers);
        self.demand.end_delays(setting, &mut walkers, |group, time| self.hazards.start_of_delay(group, time));
        self.service.end_waits(setting, &mut walkers);
        self.measuring.record(&self.site, walkers.passings(), during);
        let walk = self.router.walk(&self.site, &self.slowdowns, setting.stress);
        self.measuring.record_walk(&self.site, &self.people, &walk, during);
    }

    /// Tells whether an alarm has begun or ended.
    fn spread_hazards(&mut self, during: Interval) -> bool {
        let are_alarms_new = self.hazards.switch_alarms(&self.site, during);
        if are_alarms_new {
            self.price_routes();
        }
        self.spread_stress(during.seconds());
        self.hazards.spread_exposure(
            &self.site,
            (&mut self.people, &mut self.individuals),
            &mut self.connectors,
            during.seconds(),
        );
        if are_alarms_new {
            self.hazards.forget_trend();
            self.measuring.renew_patience();
        }
        are_alarms_new
    }

    /// Lets the air's clock catch up with the crowd's.
    fn breathe(&mut self) {
        let Self { site, people, individuals, connectors, router, .. } = self;
        while let Some(breathing) = self.breathing.as_mut().filter(|breathing| breathing.is_due(site, self.time)) {
            let walk = &router.walk(site, &self.slowdowns, self.hazards.stress());
            breathing.tick(site, &mut Breathers { people, individuals, connectors, router, walk });
        }
    }

    /// Those who hear an alarm set off, and stress spreads for so many seconds.
    fn spread_stress(&mut self, seconds: f64) {
        self.individuals.begin_delays(&self.site.plan, |group, time| self.hazards.start_of_delay(group, time));
        if !self.hazards.heard().is_empty() {
            let rousing = |stream: Stream| self.hazards.rousing(&self.site.plan, stream);
            let mut walkers = Walkers::new(&self.site, &mut self.people, &mut self.router);
            self.demand.cut_delays_short(&self.site, &mut walkers, rousing);
            self.service.cut_waits_short(&self.site, &mut walkers, self.hazards.heard());
            let roused = self.individuals.pausing_on(self.hazards.heard(), rousing);
            self.with_individuals(Interval::at(self.time), |individuals, world, _| individuals.rouse(world, roused));
        }
        self.hazards.spread_stress(
            &self.site,
            (&mut self.people, &mut self.individuals),
            &mut self.connectors,
            seconds,
        );
    }

    /// Tells the router what the alarms and the connectors cost.
    fn price_routes(&mut self) {
        let links = links(&self.site, &self.hazards.avoided_lengths(&self.site));
        if self.router.take_costs(self.hazards.cell_costs(), links) {
            self.connectors.forget_approaches();
            self.individuals.forget_approaches();
        }
    }

    /// Routes take no notice of a handful who jostle, as they take none of those who walk freely.
    fn show_individuals_to_router(&mut self) {
        let is_crowd = self.individuals.in_crowds().values().sum::<f64>() >= self.site.constants().small_crowd / 2.0;
        self.router.take_individuals(self.individuals.followers(&self.site), is_crowd);
    }

    fn look_and_find_routes(&mut self) {
        self.show_individuals_to_router();
        let setting = Setting::at(&self.site, self.hazards.stress(), self.time);
        self.router.observe(setting, &self.people);
        self.find_routes(true);
    }

    /// With `is_routine`, only the crowd, the queues and which exits are open have changed since the last time.
    fn find_routes(&mut self, is_routine: bool) {
        let setting = Setting::at(&self.site, self.hazards.stress(), self.time);
        let (riders, people) = (self.riders(), &self.people);
        self.router.survey_lanes(&self.site, people, &riders);
        self.router.weigh_lanes(&self.site, people, |goal| self.service.capacity(setting, people, goal));
        let waits = self.connectors.weigh_landings(setting, people, &self.router, self.router.individuals());
        self.router.take_landing_waits(waits);
        self.router.refresh(&self.site, &mut self.people, &riders, is_routine);
    }

    /// Sets the speeds that hold until the next step has been walked.
    fn hold_back_queues(&mut self) {
        let setting = Setting::at(&self.site, self.hazards.stress(), self.time);
        let busy_landings = self.connectors.busy_landings();
        self.slowdowns.clear();
        self.service.hold_back_queues(setting, (&self.people, &self.router), &busy_landings, &mut self.slowdowns);
    }

    fn take_census(&mut self) {
        let Self { site, people, router, service, connectors, .. } = self;
        let setting = Setting::at(site, self.hazards.stress(), self.time);
        let walk = &router.walk(site, &self.slowdowns, setting.stress);
        let is_anyone_pausing = self.demand.delayed() + service.waiting() > 0.01;
        let outside =
            |is_wanted: bool| is_wanted.then(|| self.demand.held_up(&site.plan, self.time)).into_iter().flatten();
        let off_the_floor = connectors.held_up().chain(outside(!site.has_individuals));
        let has_lines = self.individuals.has_lines_at_stops();
        let in_lines = self.individuals.queue_lengths(
            site,
            (router, self.time),
            outside(has_lines).map(|(stream, own)| (stream, own.heads)),
        );
        self.measuring.take_census(Look {
            time: self.time,
            everyone: Everyone { site, people, individuals: &self.individuals, connectors, router },
            walk,
            queues: service.queue_lengths(setting, (people, router), walk, off_the_floor),
            in_lines,
            breathing: self.breathing.as_ref(),
            is_anyone_held: is_anyone_pausing
                || self.individuals.is_anyone_held(site, self.time)
                || service.is_any_busy()
                || connectors.is_carrying(),
        });
    }

    /// Has every part take up the site. They keep what still holds of the site `before`.
    /// That fails if an individual is left no floor.
    fn arrange(&mut self, before: Option<&Site>) -> Result<(), String> {
        self.router.arrange(&self.site, before);
        self.demand.arrange(&self.site);
        self.service.arrange(&self.site, before);
        self.connectors.arrange(&self.site);
        self.hazards.arrange(&self.site, before, &mut self.people, self.time);
        self.breathing = Breathing::on(&self.site, self.breathing.as_ref().zip(before), &mut self.people, self.time);
        self.measuring.arrange(&self.site, before);
        self.price_routes();
        self.people.touch_all();
        self.individuals.arrange(&self.site, before, &self.router, self.time)
    }

    /// Gives what is wrong with the crowds that cannot be put down.
    fn place_crowds(&mut self, needs_free_floor: bool) -> Vec<Problem> {
        let setting = Setting::at(&self.site, self.hazards.stress(), self.time);
        let mut walkers = Walkers::new(&self.site, &mut self.people, &mut self.router);
        self.demand.rouse(setting, walkers.people);
        let mut thin = Vec::new();
        let problems = self.demand.place_crowds(setting, &mut walkers, needs_free_floor, &mut thin);
        self.measuring.record(&self.site, walkers.passings(), setting.during);
        self.with_individuals(setting.during, |individuals, world, _| {
            thin.into_iter().for_each(|crowd| individuals.put_down(world, crowd));
        });
        problems
    }

    fn riders(&self) -> Vec<(usize, Stream)> {
        self.connectors.riders().map(|(connector, stream, _)| (connector, stream)).collect()
    }
}
