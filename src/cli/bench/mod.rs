//! `throng bench`.

mod cases;
mod measure;

use std::process::Command;

use clap::ValueEnum;
use serde_json::json;

use super::input::Input;
use super::output::{Failure, print, progress};
use crate::floor::vectors::Vectors;
use cases::Case;
use measure::{Figures, step_ratio};

#[derive(clap::Args)]
pub struct Arguments {
    /// Measure only this case, in this process
    #[arg(long, value_enum)]
    case: Option<Case>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Keep to this set of instructions [default: the widest that the processor has]
    #[arg(long, value_enum)]
    vectors: Option<Vectors>,
}

pub fn bench(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    arguments.vectors.map_or(Ok(()), Vectors::keep_to).map_err(Failure::input)?;
    if let Some(case) = arguments.case {
        let pool = Input { threads: arguments.threads, ..Input::default() };
        let figures = pool.on_threads(|| Ok(measure::measure(case)?))?;
        return print(&if json { json!(figures).to_string() } else { table(&[figures]) });
    }
    let on_all = Case::value_variants().iter().map(|case| (*case, arguments.threads));
    let runs: Vec<_> = on_all.chain([(Case::Hall, Some(1)), (Case::Grid, Some(1))]).collect();
    let bar = progress(runs.len() as u64);
    let all = bar
        .wrap_iter(runs.into_iter())
        .map(|run| in_own_process(run, arguments.vectors))
        .collect::<Result<Vec<_>, _>>()?;
    let ratios = ratios(&all, arguments.threads)?;
    if json {
        let ratios: serde_json::Map<_, _> =
            ratios.iter().map(|(key, _, value)| (key.to_string(), json!(value))).collect();
        return print(&json!({ "cases": all, "ratios": ratios }).to_string());
    }
    let lines: Vec<String> = ratios.iter().map(|(_, words, value)| format!("{} × {words}", shown(*value, 2))).collect();
    print(&format!("{}\n\n{}", table(&all), lines.join("\n")))
}

/// Only a fresh process has a peak of memory that belongs to one case.
fn in_own_process((case, threads): (Case, Option<u16>), vectors: Option<Vectors>) -> Result<Figures, Failure> {
    let failed = |cause: String| Failure::Other(format!("the case `{}` could not be measured: {cause}", case.name()));
    let mut command = Command::new(std::env::current_exe().map_err(|error| failed(error.to_string()))?);
    command.args(["bench", "--json", "--case", &case.name()]).args(threads.map(|count| format!("--threads={count}")));
    command.args(vectors.map(|set| format!("--vectors={}", set.name())));
    let output = command.output().map_err(|error| failed(error.to_string()))?;
    serde_json::from_slice(&output.stdout)
        .map_err(|_| failed(format!("{} {}", output.status, String::from_utf8_lossy(&output.stderr).trim())))
}

/// A key, its meaning, and its value.
type Ratio = (&'static str, &'static str, Option<f64>);

fn ratios(all: &[Figures], threads: Option<u16>) -> Result<[Ratio; 15], Failure> {
    let over = |one: Case, other: Case| step_ratio([(one, threads), (other, threads)]).map(Some);
    let gain = |case: Case| step_ratio([(case, Some(1)), (case, threads)]).map(Some);
    let peak = |case: Case| all[case as usize].peak_bytes;
    let memory = peak(Case::LargeHall).zip(peak(Case::Hall)).map(|(large, hall)| large / hall);
    let per_person = |case: Case| all[case as usize].wall_seconds / all[case as usize].person_seconds;
    Ok([
        ("threads", "as fast in the hall on all threads as on one", gain(Case::Hall)?),
        ("threads_in_hour", "as fast in the hour on all threads as on one", gain(Case::Hour)?),
        ("threads_on_grid", "as fast on the grid on all threads as on one", gain(Case::Grid)?),
        ("tenfold_time", "the time for ten times the floor and the people", over(Case::LargeHall, Case::Hall)?),
        ("tenfold_memory", "the memory for ten times the floor and the people", memory),
        ("contagion", "the time for a step with contagion in the hall", over(Case::HallContagion, Case::Hall)?),
        (
            "contagion_in_terminal",
            "the time for a step with contagion in the terminal",
            over(Case::TerminalContagion, Case::Terminal)?,
        ),
        ("alarm", "the time for a step with an alarm in the hall", over(Case::HallAlarm, Case::Hall)?),
        (
            "alarm_in_terminal",
            "the time for a step with an alarm in the terminal",
            over(Case::TerminalAlarm, Case::Terminal)?,
        ),
        (
            "storeys",
            "the time for a person-second in thirty storeys as in three",
            Some(per_person(Case::Tower) / per_person(Case::Block)),
        ),
        ("empty_storeys", "the time for a step with 27 empty storeys more", over(Case::EmptyTower, Case::Block)?),
        ("air", "the time for a step of the gallery's day with its air", over(Case::Air, Case::Schedule)?),
        ("groups", "the time for a step of 40 groups as of one", over(Case::Groups, Case::Group)?),
        ("turnstiles", "the time for ten times the turnstiles", over(Case::ManyTurnstiles, Case::Turnstiles)?),
        ("lanes", "the time for ten times the lanes", over(Case::ManyLanes, Case::Lanes)?),
    ])
}

fn shown(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

fn table(all: &[Figures]) -> String {
    let row = |figures: &Figures| {
        let shares: Vec<String> =
            figures.shares.values().map(|share| shown(share.as_f64().map(|s| s * 100.0), 0)).collect();
        format!(
            "{:18} {:7} {:9} {:14.0} {:11.1} {:6.2} {:7.2} {:>10} {:7.0}  {}",
            figures.case,
            figures.threads,
            figures.floor_cells,
            figures.cell_steps_per_second / 1e6,
            figures.simulated_seconds_per_second,
            figures.copies_per_step,
            figures.copies_per_step * figures.shares["walking"].as_f64().unwrap_or(1.0),
            shown(figures.bytes_per_cell, 0),
            figures.edit_seconds * 1e3,
            shares.join(" ")
        )
    };
    let head = format!(
        "case               threads     cells M cell-steps/s × real time copies walking bytes/cell edit ms  % {}",
        crate::simulation::Phase::NAMES.join(", ")
    );
    let vectors = all.first().map(|figures| format!("Vectors: {}", figures.vectors));
    vectors.into_iter().chain([head]).chain(all.iter().map(row)).collect::<Vec<_>>().join("\n")
}
