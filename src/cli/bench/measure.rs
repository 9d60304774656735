//! Times one case.

use std::hint::black_box;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::cases::Case;
use crate::floor::{HEADINGS, TILE_CELLS};
use crate::scenario::Error;
use crate::simulation::{Phase, Simulation};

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
    while simulation.outcome().is_none() {
        wall_seconds += seconds(|| simulation.step()).0;
        blocks += simulation.plan_run().map_or(0, |run| run.people.blocks().count());
    }
    let peak_bytes = peak_bytes().zip(idle_bytes).map(|(peak, idle)| peak - idle);
    let run = simulation.plan_run().ok_or_else(|| Error::new("a case must be a plan"))?;
    let (floor_cells, cell_steps) = (run.floor.cells.open().count(), blocks * TILE_CELLS);
    let state = cell_steps / run.steps as usize * HEADINGS * run.people.quantities();
    let share = |(name, spent): (&str, f64)| (name.to_owned(), (spent / wall_seconds).into());
    Ok(Figures {
        case: case.name(),
        threads: rayon::current_num_threads(),
        vectors: format!("{:?}", run.level).split('(').next().unwrap_or_default().to_owned(),
        floor_cells,
        steps: run.steps,
        setup_seconds,
        wall_seconds,
        cell_steps_per_second: cell_steps as f64 / wall_seconds,
        simulated_seconds_per_second: run.time / wall_seconds,
        copies_per_step: wall_seconds / run.steps as f64 / copy_seconds(state),
        shares: Phase::NAMES.into_iter().zip(run.spent).map(share).collect(),
        peak_bytes,
        bytes_per_cell: peak_bytes.map(|bytes| bytes / floor_cells as f64),
        edit_seconds: edit_seconds(case)?,
    })
}

/// The median time of a plain copy of so many numbers.
fn copy_seconds(count: usize) -> f64 {
    let (from, mut to) = (vec![1.0_f32; count], vec![2.0_f32; count]);
    let mut times = [0; 9].map(|_| seconds(|| black_box(&mut to).copy_from_slice(black_box(&from))).0);
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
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
