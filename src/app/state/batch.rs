//! Whole runs in the background.

use rayon::prelude::*;

use crate::app::job::{Crew, Job, STACK};
use crate::app::solver::messages::Results;
use crate::files::IS_WEB;
use crate::runner::Simulation;
use crate::scenario::Content;

/// On a thread of its own, or it would wait on the runs that its own tasks had taken up. `None` if it cannot run as written.
pub fn run_alone(content: &Content, is_wanted: &(dyn Fn() -> bool + Sync)) -> Option<Results> {
    let run = || {
        let mut simulation = Simulation::of_sound(content).ok()?;
        while simulation.outcome().is_none() && is_wanted() {
            simulation.step();
        }
        Some(Results::of(&simulation))
    };
    let alone = || rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK).build().ok()?.install(run);
    std::thread::scope(|scope| scope.spawn(alone).join().ok().flatten())
}

/// Tells of each run by its place in the list, as it ends.
pub fn run_all(contents: Vec<Content>, crew: Crew) -> Job<(usize, Option<Results>)> {
    if IS_WEB {
        return Job::in_turns(crew, async move |job| {
            for (index, content) in contents.iter().enumerate().take_while(|_| job.is_wanted()) {
                let mut simulation = Simulation::of_sound(content).ok();
                while let Some(run) = simulation.as_mut().filter(|run| run.outcome().is_none() && job.is_wanted()) {
                    run.step();
                    job.pause().await;
                }
                job.send((index, simulation.as_ref().map(Results::of)));
            }
        });
    }
    Job::start(crew, move |job| {
        let all = contents.into_iter().enumerate().par_bridge().filter(|_| job.is_wanted());
        all.for_each(|(index, content)| job.send((index, run_alone(&content, &|| job.is_wanted()))));
    })
}

/// Some runs that are made again whenever others are wanted.
#[derive(Default)]
pub struct Batch {
    contents: Vec<Content>,
    /// `None` until a run has ended, and for one that cannot be made.
    pub results: Vec<Option<Results>>,
    job: Option<Job<(usize, Option<Results>)>>,
}

impl Batch {
    pub fn want(&mut self, contents: Vec<Content>) {
        if contents != self.contents {
            (self.results, self.job) = (vec![None; contents.len()], Some(run_all(contents.clone(), Crew::Awaited)));
            self.contents = contents;
        }
        self.job.iter_mut().flat_map(Job::news).for_each(|(index, results)| self.results[index] = results);
        self.job.take_if(|job| job.is_done);
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }
}
