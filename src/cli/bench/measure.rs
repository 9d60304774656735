//! Times one case.

use std::hint::black_box;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::cases::Case;
use crate::floor::{HEADINGS, TILE_CELLS};
use crate::runner::Simulation;
use crate::scenario::Error;
use crate::simulation::Phase;

/// In simulated seconds, and on the clock. A turn begins with sleeping threads and cold caches, which would weigh on a
/// shorter one.
const SHORTEST_TURN: [f64; 2] = [5.0, 0.05];

/// `docs/performance.md` explains each key.
#[derive(Serialize, Deserialize)]
pub struct Figures {
    pub case: String,
    pub threads: usize,
    pub vectors: String,
    pub floor_cells: usize,
    pub steps: u64,
    pub setup_seconds: f64,
    pub wall_seconds: f64,
    pub edit_seconds: f64,
    pub cell_steps_per_second: f64,
    pub simulated_seconds_per_second: f64,
    pub person_seconds: f64,
    pub copies_per_step: f64,
    pub shares: serde_json::Map<String, serde_json::Value>,
    /// Only Linux tells.
    pub peak_bytes: Option<f64>,
    pub bytes_per_cell: Option<f64>,
}

fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let started = Instant::now();
    let result = work();
    (started.elapsed().as_secs_f64(), result)
}

pub fn measure(case: Case) -> Result<Figures, Error> {
    let (scenario, idle_bytes) = (case.scenario()?, peak_bytes());
    let (setup_seconds, simulation) = seconds(|| Simulation::new(&scenario));
    let (mut simulation, mut wall_seconds, mut blocks) = (simulation?, 0.0, 0);
    let mut spent = [0.0; Phase::NAMES.len()];
    while simulation.outcome().is_none() {
        let mut last_lap = Instant::now();
        let lap = |phase: Phase| {
            let now = Instant::now();
            spent[phase as usize] += (now - std::mem::replace(&mut last_lap, now)).as_secs_f64();
        };
        wall_seconds += seconds(|| simulation.step_with(lap)).0;
        blocks += simulation.plan_run().map_or(0, |run| run.people().blocks().count());
    }
    let peak_bytes = peak_bytes().zip(idle_bytes).map(|(peak, idle)| peak - idle);
    let run = simulation.plan_run().ok_or_else(|| Error::new("a case must be a plan"))?;
    let (floor_cells, cell_steps) = (run.floor().cells.open().count(), blocks * TILE_CELLS);
    let state = cell_steps / run.steps() as usize * HEADINGS * run.people().carried().planes();
    let share = |(name, spent): (&str, f64)| (name.to_owned(), (spent / wall_seconds).into());
    Ok(Figures {
        case: case.name(),
        threads: rayon::current_num_threads(),
        vectors: format!("{:?}", run.vectors()).split('(').next().unwrap_or_default().to_owned(),
        floor_cells,
        steps: run.steps(),
        setup_seconds,
        wall_seconds,
        cell_steps_per_second: cell_steps as f64 / wall_seconds,
        simulated_seconds_per_second: run.time() / wall_seconds,
        person_seconds: run
            .measuring()
            .series()
            .rows
            .pairs()
            .map(|(row, next)| row.inside * (next.time - row.time))
            .sum(),
        copies_per_step: wall_seconds / run.steps() as f64 / copy_seconds(state).max(1e-9),
        shares: Phase::NAMES.into_iter().zip(spent).map(share).collect(),
        peak_bytes,
        bytes_per_cell: peak_bytes.map(|bytes| bytes / floor_cells as f64),
        edit_seconds: edit_seconds(case)?,
    })
}

/// The time for a step of one case over that of another, each on so many threads. They take turns, so that a
/// machine whose speed varies slows both alike. This is the median of three such races.
pub fn step_ratio(cases: [(Case, Option<u16>); 2]) -> Result<f64, Error> {
    let prepare = |(case, threads): (Case, Option<u16>)| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).build();
        Ok((pool.map_err(|error| Error::new(error.to_string()))?, Simulation::new(&case.scenario()?)?))
    };
    let sides = cases.into_iter().map(prepare).collect::<Result<Vec<_>, Error>>()?;
    let race = || {
        let mut runs: Vec<(Simulation, f64)> = sides.iter().map(|(_, start)| (start.clone(), 0.0)).collect();
        let mut turn = SHORTEST_TURN[0];
        while runs.iter().any(|(run, _)| run.outcome().is_none()) {
            let mut longest: f64 = 0.0;
            for ((pool, _), (run, spent)) in sides.iter().zip(&mut runs) {
                let taken = pool.install(|| seconds(|| run.run_until(run.time() + turn)).0);
                *spent += taken;
                longest = longest.max(taken);
            }
            turn = (turn * (SHORTEST_TURN[1] / longest).min(2.0)).max(SHORTEST_TURN[0]);
        }
        let per_step = |(run, spent): &(Simulation, f64)| spent / run.plan_run().map_or(1, |run| run.steps()) as f64;
        per_step(&runs[0]) / per_step(&runs[1])
    };
    Ok(median([race(), race(), race()]))
}

fn median<const COUNT: usize>(mut values: [f64; COUNT]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[COUNT / 2]
}

/// The median time of a plain copy of so many numbers.
fn copy_seconds(count: usize) -> f64 {
    let (from, mut to) = (vec![1.0_f32; count], vec![2.0_f32; count]);
    median([0; 9].map(|_| seconds(|| black_box(&mut to).copy_from_slice(black_box(&from))).0))
}

/// From a stroke of the brush until the floor and the routes have followed it.
fn edit_seconds(case: Case) -> Result<f64, Error> {
    let (mut simulation, stroke) = (Simulation::new(&case.scenario()?)?, case.stroke().parse()?);
    simulation.step();
    let (time, applied) = seconds(|| simulation.apply(&stroke));
    applied.map(|()| time)
}

fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0)
}
