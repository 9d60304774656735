//! Owns a run: `new(scenario)`, `step()`, `apply(change)`, `snapshot()`.

mod alarms;
mod arrivals;
mod census;
mod choice;
mod corridor_run;
mod count;
mod crowding;
mod edit;
mod exits;
mod fields;
mod gates;
mod itinerary;
mod lines;
mod lounge;
mod meters;
mod pauses;
mod plan_run;
mod queues;
mod screening;
mod seating;
mod series;
mod snapshot;
mod staleness;
mod stops;
mod storeys;
#[cfg(test)]
mod tests;
mod transit;
mod way;
mod ways;

use std::time::Instant;

use serde::Serialize;

pub use corridor_run::{CorridorRun, Profile};
pub use fields::{Probe, Quantity};
pub use meters::Gauge;
pub use plan_run::{Phase, PlanRun};
pub use series::{Row, Series};
pub use snapshot::Snapshot;
pub use transit::Riding;

use crate::scenario::{Change, Content, Error, Plan, Problem, Scenario};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// Fewer than half a walker is left.
    Cleared,
    /// Those who are left have no route.
    Trapped,
    /// Nobody has made headway for a minute.
    Jammed,
    /// The scenario's `duration` has passed.
    TimeLimit,
}

#[derive(Clone, Debug)]
pub enum Run {
    Plan(Box<PlanRun>),
    Corridor(Box<CorridorRun>),
}

/// One run of a scenario. It is a pure function of the scenario and the changes applied, and a clone carries on alike.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(crate) run: Run,
    pub(crate) wall_seconds: f64,
}

impl Simulation {
    /// Fails with every error that `throng check` would list.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        let (simulation, problems) = Self::examined(&scenario.content);
        scenario.refuse(&problems)?;
        let simulation = simulation.ok_or_else(|| Error::new("the scenario cannot run"))?;
        Ok(simulation.with_events_of(&scenario.content))
    }

    /// All problems, and a run of as much as can run, so that an unfinished drawing can be watched.
    pub(crate) fn draft(content: &Content) -> (Option<Self>, Vec<Problem>) {
        let (simulation, problems) = Self::without_events(content, content.problems());
        (simulation.map(|simulation| simulation.with_events_of(content)), problems)
    }

    /// The problems, with no more work done than it takes to find an error. The run has no events.
    pub(crate) fn examined(content: &Content) -> (Option<Self>, Vec<Problem>) {
        match (content, content.problems()) {
            (Content::Plan(plan), none) if none.is_empty() => Self::without_events(content, screening::errors(plan)),
            (_, problems) => Self::without_events(content, problems),
        }
    }

    fn without_events(content: &Content, mut problems: Vec<Problem>) -> (Option<Self>, Vec<Problem>) {
        let started = Instant::now();
        let run = match content {
            _ if !problems.is_empty() => None,
            Content::Plan(plan) => {
                let plan = Plan { events: Vec::new(), ..plan.clone() };
                PlanRun::new(&plan, &mut problems).map(|run| Run::Plan(Box::new(run)))
            }
            Content::Corridor(corridor) => Some(Run::Corridor(Box::new(CorridorRun::new(corridor)))),
        };
        (run.map(|run| Self { run, wall_seconds: started.elapsed().as_secs_f64() }), problems)
    }

    fn with_events_of(mut self, content: &Content) -> Self {
        let started = Instant::now();
        if let (Run::Plan(run), Content::Plan(plan)) = (&mut self.run, content) {
            run.begin_events(&plan.events);
        }
        self.wall_seconds += started.elapsed().as_secs_f64();
        self
    }

    /// Runs a corridor's agents beside its kinetic scheme, to be looked at.
    pub(crate) fn with_agents_shown(mut self) -> Self {
        if let Run::Corridor(run) = &mut self.run {
            run.show_agents();
        }
        self
    }

    /// Takes one time step, unless the run has ended.
    pub fn step(&mut self) {
        let started = Instant::now();
        match &mut self.run {
            Run::Plan(run) if run.outcome.is_none() => crate::team::during(|| run.step()),
            Run::Corridor(run) if run.outcome.is_none() => run.step(),
            _ => return,
        }
        self.wall_seconds += started.elapsed().as_secs_f64();
    }

    /// Steps until the step nearest to `time`, or to the end of the run.
    pub fn run_until(&mut self, time: f64) {
        while self.is_before(time) {
            self.step();
        }
    }

    /// Whether another step would bring the run nearer to `time`.
    pub(crate) fn is_before(&self, time: f64) -> bool {
        self.outcome().is_none() && self.time() + self.time_step() / 2.0 < time
    }

    /// Makes a change now, which may set an ended run going again. A refused change leaves the run as it was.
    pub fn apply(&mut self, change: &crate::Change) -> Result<(), Error> {
        self.make(&change.0).map_err(Error::new)
    }

    pub(crate) fn make(&mut self, change: &Change) -> Result<(), String> {
        match &mut self.run {
            Run::Plan(run) => run.apply(change),
            Run::Corridor(run) => run.apply(change),
        }
    }

    /// Simulated seconds.
    pub fn time(&self) -> f64 {
        match &self.run {
            Run::Plan(run) => run.time,
            Run::Corridor(run) => run.time,
        }
    }

    /// The simulated seconds of one step.
    pub fn time_step(&self) -> f64 {
        match &self.run {
            Run::Plan(run) => run.time_step(),
            Run::Corridor(run) => run.corridor.time_step(),
        }
    }

    /// `None` while the run goes on.
    pub fn outcome(&self) -> Option<Outcome> {
        match &self.run {
            Run::Plan(run) => run.outcome,
            Run::Corridor(run) => run.outcome,
        }
    }

    pub(crate) fn series(&self) -> &std::sync::Arc<Series> {
        match &self.run {
            Run::Plan(run) => &run.series,
            Run::Corridor(run) => &run.series,
        }
    }

    pub(crate) fn plan_run(&self) -> Option<&PlanRun> {
        match &self.run {
            Run::Plan(run) => Some(run),
            Run::Corridor(_) => None,
        }
    }
}
