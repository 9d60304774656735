//! A run as programs see it: with the wall clock that the core does without, and with its threads kept awake.

#[cfg(test)]
mod cell_tests;
#[cfg(test)]
mod solver_tests;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use web_time::Instant;

use fearless_simd::Level;

use crate::scenario::{self, Content, Error, Problem, Scenario};
use crate::simulation::{Outcome, Phase, PlanRun, Run, Series, Snapshot};

/// An edit to a running simulation, parsed from the text that an event's `change` takes, such as `Stress(0.9)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Change(scenario::Change);

impl std::str::FromStr for Change {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |fault: scenario::read::Fault| {
            Error::new(format!("change:{}:{}: {}", fault.line, fault.column, fault.cause))
        };
        scenario::read::value(text).map(Self).map_err(refuse)
    }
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
        let started = Instant::now();
        let (run, problems) = Run::examined(&scenario.content);
        scenario.refuse(&problems)?;
        let mut run = run.ok_or_else(|| Error::new("the scenario cannot run"))?;
        run.begin_events(&scenario.content);
        Ok(Self { run, wall_seconds: started.elapsed().as_secs_f64() })
    }

    /// All problems, and a run of as much as can run, so that an unfinished drawing can be watched.
    pub(crate) fn draft(content: &Content) -> (Option<Self>, Vec<Problem>) {
        let started = Instant::now();
        let (run, problems) = Run::draft(content);
        (run.map(|run| Self { run, wall_seconds: started.elapsed().as_secs_f64() }), problems)
    }

    /// Fails with the first error, which is not placed in any file.
    pub(crate) fn of_sound(content: &Content) -> Result<Self, String> {
        let (simulation, problems) = Self::draft(content);
        match problems.iter().find(|problem| problem.is_error) {
            Some(problem) => Err(problem.to_string()),
            None => simulation.ok_or_else(|| "the scenario cannot run".into()),
        }
    }

    /// Runs a corridor's agents beside its kinetic scheme, to be looked at.
    pub(crate) fn with_agents_shown(mut self) -> Self {
        if let Run::Corridor(run) = &mut self.run {
            run.show_agents();
        }
        self
    }

    /// Keeps to the vector instructions that every processor of this kind has. That is slower, and differs by rounding.
    pub fn with_baseline_vectors(mut self) -> Self {
        if let Run::Plan(run) = &mut self.run {
            run.use_vectors(Level::baseline());
        }
        self
    }

    /// Takes one time step, unless the run has ended.
    pub fn step(&mut self) {
        self.step_with(|_| {});
    }

    /// The same, calling `lap` as each phase of the step ends.
    pub(crate) fn step_with(&mut self, lap: impl FnMut(Phase)) {
        if self.outcome().is_none() {
            let started = Instant::now();
            crate::team::during(|| self.run.step(lap));
            self.wall_seconds += started.elapsed().as_secs_f64();
        }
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
    pub fn apply(&mut self, change: &Change) -> Result<(), Error> {
        self.make(&change.0).map_err(Error::new)
    }

    pub(crate) fn make(&mut self, change: &scenario::Change) -> Result<(), String> {
        self.run.apply(change)
    }

    /// Simulated seconds.
    pub fn time(&self) -> f64 {
        self.run.time()
    }

    /// The simulated seconds of one step.
    pub fn time_step(&self) -> f64 {
        self.run.time_step()
    }

    /// `None` while the run goes on.
    pub fn outcome(&self) -> Option<Outcome> {
        self.run.outcome()
    }

    /// The state of the grid now, on the plan's own storey.
    pub fn snapshot(&self) -> Snapshot {
        self.run.snapshots(1).swap_remove(0)
    }

    /// The same for the storey of that name.
    pub fn storey_snapshot(&self, name: &str) -> Option<Snapshot> {
        self.run.snapshots(self.plan_run()?.plan().storey_named(name)? + 1).pop()
    }

    pub(crate) fn series(&self) -> &Arc<Series> {
        self.run.series()
    }

    pub(crate) fn plan_run(&self) -> Option<&PlanRun> {
        match &self.run {
            Run::Plan(run) => Some(run),
            Run::Corridor(_) => None,
        }
    }
}
