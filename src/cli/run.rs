//! `throng run`.

use std::path::{Path, PathBuf};

use super::input::Input;
use super::output::{Failure, prepare_folder, print, progress, tell};
use crate::analysis::{Frames, Summary, report, table};
use crate::files::AtomicFile;
use crate::floor::vectors::Vectors;
use crate::runner::Simulation;
use crate::scenario::limits::{MAX_FRAME_BYTES, MAX_FRAMES};
use crate::scenario::{Content, Scenario};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    pub input: Input,
    /// Store summary.json, scenario.ron, timeseries.csv and people.csv in this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Also store the fields as NumPy arrays, a frame every so many simulated seconds
    #[arg(long, value_name = "SECONDS", requires = "out", value_parser = positive_seconds, allow_negative_numbers = true)]
    pub frames: Option<f64>,
    /// Keep to this set of instructions [default: the widest that the processor has]
    #[arg(long, value_enum)]
    pub vectors: Option<Vectors>,
}

pub fn positive_seconds(text: &str) -> Result<f64, String> {
    let seconds = text.replace(',', ".").parse().ok().filter(|seconds: &f64| *seconds > 0.0 && seconds.is_finite());
    seconds.ok_or_else(|| "allowed: a number of seconds above 0".into())
}

pub fn run(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    arguments.vectors.map_or(Ok(()), Vectors::keep_to).map_err(Failure::input)?;
    let scenario = arguments.input.scenario()?;
    let summary = arguments.input.on_threads(|| {
        let mut simulation = Simulation::new(&scenario)?;
        let Some(folder) = &arguments.out else {
            return advance(&mut simulation, |_| Ok(())).map(|()| simulation.summary());
        };
        prepare_folder(folder)?;
        let as_run = with_cell_size(&scenario, &simulation);
        let frames = match arguments.frames {
            Some(interval) => Some(record(&mut simulation, folder, interval, scenario.content.duration())?),
            None => advance(&mut simulation, |_| Ok(())).map(|()| None)?,
        };
        store(folder, &as_run, &simulation, frames).map_err(Failure::writing(folder))?;
        Ok(simulation.summary())
    })?;
    if json { print(&summary.to_json()) } else { describe(&scenario, &summary) }
}

/// All files are written before any takes its name, and the summary is named last. So a failed write keeps an earlier
/// run's results, and a folder with a summary never holds parts of two runs.
fn store(folder: &Path, scenario: &Scenario, simulation: &Simulation, frames: Option<Frames>) -> std::io::Result<()> {
    if frames.is_none() && ["density.npy", "h.npy"].iter().any(|array| folder.join(array).exists()) {
        tell(&format!("warning: the .npy files in {} are from an earlier run", folder.display()));
    }
    let mut drafts = frames.map_or(Ok(Vec::new()), Frames::into_drafts)?;
    for (name, bytes) in [
        ("scenario.ron", scenario.to_ron().into_bytes()),
        ("timeseries.csv", table::timeseries(simulation.series())),
        ("people.csv", table::people(simulation.journeys())),
        ("summary.json", (simulation.summary().to_json() + "\n").into_bytes()),
    ] {
        drafts.push(AtomicFile::holding(&folder.join(name), &bytes)?);
    }
    drafts.iter().try_for_each(|draft| draft.file().sync_all())?;
    let _ = std::fs::remove_file(folder.join("summary.json"));
    drafts.into_iter().try_for_each(AtomicFile::finish)
}

/// The scenario with the cell size that was chosen for it, unless its events could have that chosen again.
fn with_cell_size(scenario: &Scenario, simulation: &Simulation) -> Scenario {
    let mut as_run = scenario.clone();
    if let (Content::Plan(plan), Some(run)) = (&mut as_run.content, simulation.plan_run())
        && plan.events.is_empty()
    {
        plan.cell_size = Some(run.floor().grid().lattice.spacing);
    }
    as_run
}

/// Runs to the end, calling `watch` at the start and after each step.
fn advance(
    simulation: &mut Simulation,
    mut watch: impl FnMut(&Simulation) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (bar, mut rows) = (progress(1000), 0);
    watch(simulation)?;
    while simulation.outcome().is_none() {
        simulation.step();
        watch(simulation)?;
        if let Some(row) = simulation.series().rows.get(rows).filter(|_| !bar.is_hidden()) {
            bar.set_position((1000.0 * row.left / (row.left + row.inside).max(1e-9)) as u64);
            bar.set_message(format!("{:.0} s, {:.0} inside", row.time, row.inside));
            rows += 1;
        }
    }
    Ok(())
}

fn record(simulation: &mut Simulation, folder: &Path, interval: f64, duration: f64) -> Result<Frames, Failure> {
    let mut frames = Frames::create(folder, &simulation.run.snapshots(usize::MAX)).map_err(Failure::writing(folder))?;
    let most = MAX_FRAMES.min(MAX_FRAME_BYTES / frames.frame_bytes());
    let too_many = || {
        let limit = format!(
            "allowed: {most} frames of this grid, within {MAX_FRAMES} frames and {} GiB",
            MAX_FRAME_BYTES >> 30
        );
        Failure::input(format!(
            "--frames {interval}: the run needs too many frames; {limit}. Lengthen the interval or shorten `duration`"
        ))
    };
    // A run usually ends long before its `duration`, so only what is hopeless within a minute is refused at once.
    if duration.min(60.0) / interval > most as f64 {
        return Err(too_many());
    }
    advance(simulation, |simulation| {
        while frames.count as f64 * interval <= simulation.time() + simulation.time_step() / 2.0 {
            let snapshot = simulation.run.snapshots(usize::MAX);
            if frames.count >= most {
                return Err(too_many());
            } else if !frames.fits(&snapshot) {
                let cause = format!(
                    "an event changes the grid or switches `air` at {:.1} s, and an array holds only one",
                    simulation.time()
                );
                return Err(Failure::input(format!("--frames {interval}: {cause}. Draw the whole floor at the start")));
            }
            frames.add(&snapshot).map_err(Failure::writing(folder))?;
        }
        Ok(())
    })?;
    Ok(frames)
}

fn describe(scenario: &Scenario, summary: &Summary) -> Result<(), Failure> {
    let mut lines = report::lines(summary);
    let [columns, rows] = summary.cells;
    let work = format!(
        "{columns} × {rows} cells of {} m, {} steps, {:.2} s",
        summary.cell_size, summary.steps, summary.wall_seconds
    );
    lines.push(("Work".into(), work));
    let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let title =
        [scenario.content.name().to_owned(), report::headline(summary)].into_iter().filter(|line| !line.is_empty());
    let text: Vec<String> =
        title.chain(lines.iter().map(|(label, value)| format!("  {label:width$}  {value}"))).collect();
    print(&text.join("\n"))?;
    summary.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    Ok(())
}
