//! Makes the runs of a fit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::analysis::table::Columns;
use crate::runner::Simulation;
use crate::scenario::{Error, Scenario};

pub type IsWanted<'a> = &'a (dyn Fn() -> bool + Sync);

pub fn go_on(is_wanted: IsWanted) -> Result<(), Error> {
    is_wanted().then_some(()).ok_or_else(|| Error::new("the fit was stopped"))
}

/// A run's time series, up to its first row at or after `end`. What comes later was not measured.
pub fn series_until(scenario: &Scenario, end: f64, is_wanted: IsWanted) -> Result<Columns, Error> {
    go_on(is_wanted)?;
    let mut simulation = Simulation::new(scenario)?;
    while simulation.outcome().is_none() && simulation.series().rows.last().is_none_or(|row| row.time < end) {
        go_on(is_wanted)?;
        simulation.step();
    }
    Ok(simulation.time_series())
}

/// Shares the present pool's number of threads among whole runs, which keeps all busy however small the plan is. Each
/// has a pool of its own, or it would wait on the runs that its own tasks had taken up.
pub fn side_by_side<T: Sync, R: Send + Sync>(
    tasks: &[T],
    work: impl Fn(&T) -> Result<R, Error> + Sync,
    after_each: impl Fn() + Sync,
) -> Vec<Result<R, Error>> {
    let threads = rayon::current_num_threads();
    let (workers, next) = (threads.min(tasks.len()), AtomicUsize::new(0));
    let results: Vec<OnceLock<Result<R, Error>>> = tasks.iter().map(|_| OnceLock::new()).collect();
    let take_part = || {
        while let Some((task, result)) = tasks.iter().zip(&results).nth(next.fetch_add(1, Ordering::Relaxed)) {
            let done = catch_unwind(AssertUnwindSafe(|| work(task)));
            result.get_or_init(|| done.unwrap_or_else(|_| Err(Error::new("the solver failed"))));
            after_each();
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..workers {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads / workers).stack_size(8 << 20).build();
            // If no thread starts, each task says so below.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || pool.map(|pool| pool.install(take_part)));
        }
    });
    let unmade = || Err(Error { is_shortage: true, ..Error::new("threads cannot be started") });
    results.into_iter().map(|result| result.into_inner().unwrap_or_else(unmade)).collect()
}
