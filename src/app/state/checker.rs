//! Finds the problems that `throng check` would list, in the background.

use std::sync::Arc;
use std::time::Duration;

use crate::app::job::{Crew, Job};
use crate::runner::Simulation;
use crate::scenario::{Content, Problem};

#[derive(Default)]
pub struct Checker {
    /// Errors first.
    pub problems: Vec<Problem>,
    /// That which the plan would get from a restart.
    pub cell_size: Option<f64>,
    checked: Option<Arc<Content>>,
    job: Option<Job<(Vec<Problem>, Option<f64>)>>,
}

impl Checker {
    pub fn check(&mut self, content: &Arc<Content>) {
        if let Some(found) = self.job.as_mut().and_then(|job| job.news().pop()) {
            (self.problems, self.cell_size) = found;
        }
        if self.job.as_ref().is_none_or(|job| job.is_done)
            && self.checked.as_ref().is_none_or(|checked| !Arc::ptr_eq(checked, content))
        {
            let content = self.checked.insert(content.clone()).clone();
            self.job = Some(Job::in_turns(Crew::Spare, async move |job| {
                // A page would otherwise set up a second run in each frame of a drag.
                job.rest(Duration::from_millis(if crate::files::IS_WEB { 400 } else { 0 })).await;
                let (simulation, mut problems) = Simulation::draft(&content);
                problems.sort_by_key(|problem| !problem.is_error);
                let run = simulation.as_ref().and_then(Simulation::plan_run);
                job.send((problems, run.map(|run| run.floor().grid().lattice.spacing)));
            }));
        }
    }
}

/// Whether it is only that the cells are coarse for some gaps.
pub fn is_about_cell_size(problem: &Problem) -> bool {
    problem.key == "cell_size" && !problem.is_error
}
