//! Races a copy of each run to its end.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::lane::Lane;
use super::messages::Results;
use crate::app::job::{Crew, Job};

/// A drag makes an edit in each frame, and only the last is worth following to the end.
const REST: Duration = Duration::from_millis(80);

/// After so long, the run that is being watched matters more.
const URGENCY: Duration = Duration::from_secs(5);

/// Dropping it cancels it.
pub struct LookAhead {
    job: Job<(usize, Results)>,
    /// Simulated milliseconds, over all runs.
    covered: Arc<AtomicU64>,
    guessed: f64,
}

/// Roughly how long a run has to go, if it ends at `end`, or else once its last person has crossed the floor.
fn time_to_go(lane: &Lane, end: Option<f64>) -> f64 {
    let Some(run) = lane.simulation.plan_run() else { return 0.0 };
    let crossing = 1.5 * run.floor().diagonal() / run.top_mean_speed();
    let end = end.filter(|end| *end > run.time()).unwrap_or(run.plan().last_release().max(run.time()) + crossing);
    end.min(run.plan().duration) - run.time()
}

impl LookAhead {
    /// `ends` are the times at which the runs ended before the edit.
    pub fn start(lanes: Vec<Lane>, ends: [Option<f64>; 2]) -> Self {
        let guessed = lanes.iter().zip(ends).map(|(lane, end)| time_to_go(lane, end)).sum();
        let covered = Arc::new(AtomicU64::new(0));
        let counter = covered.clone();
        let job = Job::start(Crew::Urgent, move |job| {
            std::thread::sleep(REST);
            let mut urgent_since = Some(Instant::now());
            for (pane, mut lane) in
                lanes.into_iter().enumerate().filter(|(_, lane)| lane.simulation.plan_run().is_some())
            {
                while lane.is_running() && job.is_wanted() {
                    counter.fetch_add((1000.0 * lane.simulation.time_step()) as u64, Ordering::Relaxed);
                    lane.step();
                    if urgent_since.take_if(|since| since.elapsed() > URGENCY).is_some() {
                        job.step_back();
                    }
                }
                if job.is_wanted() {
                    job.send((pane, Results::of(&lane.simulation)));
                }
            }
        });
        Self { job, covered, guessed }
    }

    /// The panes whose runs have ended since the last call.
    pub fn news(&mut self) -> Vec<(usize, Results)> {
        self.job.news()
    }

    pub fn is_done(&self) -> bool {
        self.job.is_done
    }

    /// From 0 towards 1. The end is only a guess, so beyond it the share creeps on.
    pub fn progress(&self) -> f64 {
        let share = self.covered.load(Ordering::Relaxed) as f64 / 1000.0 / self.guessed.max(1e-3);
        if share < 0.85 { share } else { 1.0 - 0.15 * 0.85 / share }
    }
}
