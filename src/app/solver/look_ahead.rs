//! Races a copy of each run to its end.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use web_time::Instant;

use super::lane::Lane;
use super::messages::Results;
use crate::app::job::{Crew, Job};
use crate::scenario::Source;
use crate::simulation::PlanRun;

/// A drag makes an edit in each frame, and only the last is worth following to the end.
const REST: Duration = Duration::from_millis(80);

/// After so long, the run that is being watched matters more.
const URGENCY: Duration = Duration::from_secs(5);

/// Dropping it cancels it.
pub struct LookAhead {
    job: Job<(usize, Results)>,
    /// In thousandths.
    done: Arc<AtomicU64>,
}

/// The steps between two readings of how far a run has got.
const GLANCE: usize = 16;

/// How far a run has got since `start`, when so many had `left`. When it will end is not known, as a queue can last for any
/// time, so most of this is the share of its people who are out.
fn share_done(run: &PlanRun, [start, left]: [f64; 2]) -> f64 {
    let (plan, elapsed) = (run.worked_out(), run.time() - start);
    let walking = || plan.groups.iter().filter(|group| !group.standing);
    let crowds = walking().flat_map(|group| &group.crowds).map(|crowd| crowd.people);
    let everyone: f64 = crowds.chain(walking().flat_map(|group| &group.sources).map(Source::total)).sum();
    let out = (people_out(run) - left) / (everyone - left).max(1.0);
    let walk = (plan.last_release() - start).max(0.0) + run.floor().diagonal() / run.top_mean_speed();
    (0.2 * (elapsed / walk).min(1.0) + 0.8 * out.min(1.0)).max(elapsed / (plan.duration - start).max(1e-9))
}

fn people_out(run: &PlanRun) -> f64 {
    run.measuring().series().rows.last().map_or(0.0, |row| row.left)
}

impl LookAhead {
    pub fn start(lanes: Vec<Lane>) -> Self {
        let (done, count) = (Arc::new(AtomicU64::new(0)), lanes.len() as f64);
        let counter = done.clone();
        let job = Job::in_turns(Crew::Urgent, async move |job| {
            job.rest(REST).await;
            let mut urgent_since = Some(Instant::now());
            for (pane, mut lane) in lanes.into_iter().enumerate() {
                let Some(start) = lane.simulation.plan_run().map(|run| [run.time(), people_out(run)]) else { continue };
                for step in (0..).take_while(|_| job.is_wanted()) {
                    let Some(run) = lane.simulation.plan_run().filter(|_| lane.is_running()) else { break };
                    if step % GLANCE == 0 {
                        let share = (pane as f64 + share_done(run, start).min(1.0)) / count;
                        counter.fetch_max((1000.0 * share) as u64, Ordering::Relaxed);
                    }
                    lane.step();
                    job.pause().await;
                    if urgent_since.take_if(|since| since.elapsed() > URGENCY).is_some() {
                        job.step_back();
                    }
                }
                if job.is_wanted() {
                    job.send((pane, Results::of(&lane.simulation)));
                }
            }
        });
        Self { job, done }
    }

    /// The panes whose runs have ended since the last call.
    pub fn news(&mut self) -> Vec<(usize, Results)> {
        self.job.news()
    }

    pub fn is_done(&self) -> bool {
        self.job.is_done
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.done.load(Ordering::Relaxed) as f64 / 1000.0
    }
}
