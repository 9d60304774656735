//! "Suggest hours": a roster that is being found in the background.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use super::work::Work;
use crate::app::job::{Crew, Job};
use crate::app::kit::text::sentence;
use crate::roster::{MOST_RUNS, Roster, roster};
use crate::scenario::{Content, length_of_time};

pub struct Rostering {
    began_on: Arc<Content>,
    /// In thousandths of a run.
    done: Arc<AtomicU32>,
    job: Job<Result<Roster, String>>,
}

impl Rostering {
    pub fn start(work: &Work, facility: String) -> Self {
        let (began_on, done) = (work.content().clone(), Arc::new(AtomicU32::new(0)));
        let (content, counter) = (began_on.clone(), done.clone());
        let job = Job::start(Crew::Awaited, move |job| {
            let watch = |runs: usize, share: f64| {
                counter.store((1000.0 * (runs as f64 + share)) as u32, Ordering::Relaxed);
                job.is_wanted()
            };
            if let Content::Plan(plan) = &*content {
                job.send(roster(plan, &facility, &watch));
            }
        });
        Self { began_on, done, job }
    }

    /// How far the present run has got, and which it is.
    pub fn progress(&self) -> (f32, String) {
        let done = self.done.load(Ordering::Relaxed);
        ((done % 1000) as f32 / 1000.0, format!("Run {} of up to {MOST_RUNS}", done / 1000 + 1))
    }

    /// Once it has ended, gives the draft its hours, and says how that went.
    pub fn finish(&mut self, work: &mut Work) -> Option<Result<String, String>> {
        if *work.content() != self.began_on {
            return Some(Err("The plan has changed, so no hours are suggested. Ask again.".into()));
        }
        let roster = match self.job.news().pop() {
            Some(Ok(roster)) => roster,
            Some(Err(cause)) => return Some(Err(format!("No hours are suggested: {cause}."))),
            None => return self.job.is_done.then(|| Err("No hours could be found.".into())),
        };
        for (stop, staffed) in work.plan_mut()?.stops.iter_mut().zip(roster.stops) {
            (stop.hours, stop.per_minute) = (staffed.hours, staffed.per_minute);
        }
        let found =
            format!("With {} lane-hours, 95% wait up to {}.", roster.lane_hours, length_of_time(roster.wait_95));
        let warnings: String = roster.warnings.iter().map(|warning| format!(" {}.", sentence(warning))).collect();
        Some(if warnings.is_empty() { Ok(found) } else { Err(found + &warnings) })
    }
}
