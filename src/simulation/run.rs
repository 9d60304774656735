//! A run of either kind of scenario. It reads no clock, and is a pure function of the scenario and the changes made.

use std::sync::Arc;

use super::{CorridorRun, Outcome, Phase, PlanRun, Series, screening};
use crate::scenario::{Change, Content, Plan, Problem, day, validate};

#[derive(Clone, Debug)]
pub enum Run {
    Plan(Box<PlanRun>),
    Corridor(Box<CorridorRun>),
}

impl Run {
    /// All problems, and a run of as much as can run, so that an unfinished drawing can be watched.
    pub fn draft(content: &Content) -> (Option<Self>, Vec<Problem>) {
        let (mut run, problems) = Self::without_events(content, content.problems());
        run.iter_mut().for_each(|run| run.begin_events(content));
        (run, problems)
    }

    /// The problems, with no more work done than it takes to find an error. The run has no events yet.
    pub fn examined(content: &Content) -> (Option<Self>, Vec<Problem>) {
        match (content, content.problems()) {
            (Content::Plan(plan), none) if none.is_empty() => Self::without_events(content, screening::errors(plan)),
            (_, problems) => Self::without_events(content, problems),
        }
    }

    fn without_events(content: &Content, mut problems: Vec<Problem>) -> (Option<Self>, Vec<Problem>) {
        let run = match content {
            _ if !problems.is_empty() => None,
            Content::Plan(plan) => {
                let run = PlanRun::new(&Plan { events: Vec::new(), ..plan.clone() }, &mut problems);
                problems.extend(validate::overruns(plan).into_iter().chain(day::warnings(plan)));
                problems.extend(validate::guesses(plan));
                run.map(|run| Self::Plan(Box::new(run)))
            }
            Content::Corridor(corridor) => Some(Self::Corridor(Box::new(CorridorRun::new(corridor)))),
        };
        (run, problems)
    }

    pub fn begin_events(&mut self, content: &Content) {
        if let (Self::Plan(run), Content::Plan(plan)) = (self, content) {
            run.begin_events(&plan.events);
        }
    }

    /// Takes one time step. `lap` is called as each phase of it ends.
    pub fn step(&mut self, lap: impl FnMut(Phase)) {
        match self {
            Self::Plan(run) => run.step(lap),
            Self::Corridor(run) => run.step(),
        }
    }

    /// A refused change leaves the run as it was.
    pub fn apply(&mut self, change: &Change) -> Result<(), String> {
        match self {
            Self::Plan(run) => run.apply(change),
            Self::Corridor(run) => run.apply(change),
        }
    }

    pub fn time(&self) -> f64 {
        match self {
            Self::Plan(run) => run.time(),
            Self::Corridor(run) => run.time,
        }
    }

    pub fn time_step(&self) -> f64 {
        match self {
            Self::Plan(run) => run.time_step(),
            Self::Corridor(run) => run.corridor.time_step(),
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        match self {
            Self::Plan(run) => run.outcome(),
            Self::Corridor(run) => run.outcome,
        }
    }

    pub fn series(&self) -> &Arc<Series> {
        match self {
            Self::Plan(run) => run.measuring().series(),
            Self::Corridor(run) => &run.series,
        }
    }
}
