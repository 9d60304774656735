//! `throng sweep`.

mod plot;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::input::Input;
use super::output::{Failure, print, progress, save, tell};
use crate::analysis::sweep::{Axis, Sweep};
use crate::analysis::sweep_folder::{Finished, SweepFolder, sweep_table};
use crate::picture::plots;
use crate::runner::Simulation;
use crate::scenario::unknown_name;

/// The failed runs whose causes are told.
const MOST_TOLD: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// A dotted key and its values; repeatable. Add :log for even ratios, or list any values as KEY=[A,B,C]
    #[arg(long, value_name = "KEY=FROM:TO:COUNT", required = true, num_args = 1..)]
    vary: Vec<Axis>,
    /// The folder for sweep.csv and sweep.svg. Runs that it already holds are not made again
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Make only every Nth run, starting with the Ith; I counts from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<[usize; 2]>,
    /// A column of sweep.csv to plot; repeatable [default: egress_time, peak_density, mean_exposure, air.mean_dose and air.peak_co2]
    #[arg(long, value_name = "COLUMN")]
    plot: Vec<String>,
}

fn shard(text: &str) -> Result<[usize; 2], String> {
    let parts = text.split_once('/').and_then(|(part, of)| Some([part.trim().parse().ok()?, of.trim().parse().ok()?]));
    parts.filter(|[part, of]| (1..=*of).contains(part)).ok_or_else(|| "allowed: I/N with I from 1 to N".into())
}

type Failures = BTreeMap<usize, Failure>;

pub fn sweep(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    let (sweep, out) = (Sweep::new(arguments.input.scenario()?, arguments.vary.clone())?, &arguments.out);
    let folder = SweepFolder::claim(out, &sweep).map_err(Failure::writing(out))?.map_err(|part| {
        let cause = format!("the folder holds another sweep, whose {part} differs");
        Failure::input(format!("--out {}: {cause}. Use a new folder, or delete this one", out.display()))
    })?;
    if folder.is_from_earlier {
        tell("warning: an earlier Throng began this sweep. Its runs are kept; use a new folder to make them again");
    }
    let mut finished = Finished::new();
    folder.catch_up(&sweep, &mut finished).map_err(Failure::writing(out))?;
    let [part, of] = arguments.shard.unwrap_or([1, 1]);
    let missing: Vec<usize> = (part - 1..sweep.runs()).step_by(of).filter(|run| !finished.contains_key(run)).collect();
    let threads = arguments.input.threads.map_or_else(rayon::current_num_threads, usize::from);
    let mut publish = || publish(&sweep, &folder, &arguments.plot, &mut finished);
    let failures = work_through(&missing, threads, &sweep, &folder, &mut publish)?;
    publish()?;
    if let Some(figures) = finished.values().next() {
        for column in arguments.plot.iter().filter(|column| !figures.contains_key(*column)) {
            tell(&format!("warning: --plot: {}", unknown_name("column", column, figures.keys().map(String::as_str))));
        }
    }
    if finished.is_empty() && arguments.shard.is_none() {
        folder.give_up();
    }
    report(arguments, &sweep, [finished.len(), missing.len() - failures.len()], failures, json)
}

/// Whole runs go to separate threads, which keeps all cores busy however small the plan is.
fn work_through(
    runs: &[usize],
    threads: usize,
    sweep: &Sweep,
    folder: &SweepFolder,
    publish: impl FnMut() -> Result<(), Failure>,
) -> Result<Failures, Failure> {
    let (workers, next, (sender, receiver)) = (threads.min(runs.len()), &AtomicUsize::new(0), channel());
    let pool = |_| rayon::ThreadPoolBuilder::new().num_threads(threads / workers).stack_size(8 << 20).build();
    let pools: Vec<_> = (0..workers)
        .map(pool)
        .collect::<Result<_, _>>()
        .map_err(|error| Failure::Other(format!("threads cannot be started: {error}")))?;
    std::thread::scope(|scope| {
        for (pool, sender) in pools.iter().zip(std::iter::repeat_n(sender, workers)) {
            scope.spawn(move || {
                while let Some(&run) = runs.get(next.fetch_add(1, Ordering::Relaxed)) {
                    if sender.send((run, pool.install(|| make(run, sweep, folder)))).is_err() {
                        return;
                    }
                }
            });
        }
        follow(receiver, runs.len(), publish)
    })
}

fn make(run: usize, sweep: &Sweep, folder: &SweepFolder) -> Result<(), Failure> {
    let work = || {
        let mut simulation = Simulation::new(&sweep.scenario_of(run)?)?;
        simulation.run_until(f64::INFINITY);
        folder.store(run, &simulation.summary()).map_err(Failure::writing(&folder.path))
    };
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Failure::Other("the solver failed".into())))
}

/// Shows progress, and publishes the results so far as often as takes a twentieth of the time.
fn follow(
    ended: Receiver<(usize, Result<(), Failure>)>,
    count: usize,
    mut publish: impl FnMut() -> Result<(), Failure>,
) -> Result<Failures, Failure> {
    let (bar, mut failures) = (progress(count as u64), Failures::new());
    let (mut done, mut published, mut due) = (0, 0, Instant::now());
    loop {
        let left = if done > 0 { format!(", {} left", indicatif::HumanDuration(bar.eta())) } else { String::new() };
        bar.set_message(format!("{done} of {count} runs{left}"));
        match ended.recv_timeout(Duration::from_millis(200)) {
            Ok((run, result)) => {
                failures.extend(result.err().map(|failure| (run, failure)));
                done += 1;
                bar.inc(1);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(failures),
        }
        let now = Instant::now();
        if done > published && now >= due {
            publish()?;
            (published, due) = (done, now + 20 * now.elapsed());
        }
    }
}

/// Writes the table and the plot of all runs in the folder, whichever process made them.
fn publish(sweep: &Sweep, folder: &SweepFolder, plotted: &[String], finished: &mut Finished) -> Result<(), Failure> {
    let _turn = folder.take_turn().map_err(Failure::writing(&folder.path))?;
    folder.catch_up(sweep, finished).map_err(Failure::writing(&folder.path))?;
    save(&folder.path.join("sweep.svg"), plots::as_svg(&plot::charts(sweep, finished, plotted)).as_bytes())?;
    save(&folder.path.join("sweep.csv"), &sweep_table(sweep, finished))
}

fn report(
    arguments: &Arguments,
    sweep: &Sweep,
    [finished, made]: [usize; 2],
    failures: Failures,
    json: bool,
) -> Result<(), Failure> {
    let describe = |(run, failure): (&usize, &Failure)| {
        let settings: Vec<String> = sweep.settings(*run).map(|(key, value)| format!("{key}={value}")).collect();
        format!("the run with {} failed: {}", settings.join(" "), failure.messages().join("; "))
    };
    let errors: Vec<String> = failures.iter().take(MOST_TOLD).map(describe).collect();
    errors.iter().for_each(|error| tell(&format!("error: {error}")));
    let (runs, failed, table) = (sweep.runs(), failures.len(), arguments.out.join("sweep.csv"));
    print(&if json {
        let table = table.to_string_lossy();
        let all = serde_json::json!({
            "runs": runs, "finished": finished, "made": made, "failed": failed, "table": table, "errors": errors,
        });
        format!("{all:#}")
    } else {
        format!("{} lists {finished} of {runs} runs: {made} made now, {failed} failed", table.display())
    })?;
    match failures.values().all(|failure| matches!(failure, Failure::Input(_))) {
        _ if failures.is_empty() => Ok(()),
        true => Err(Failure::Listed),
        false => Err(Failure::ListedOther),
    }
}
