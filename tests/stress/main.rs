//! Stress that spreads, and alarms. With `--nocapture`, the tests print the manual's figures.

#[path = "../common/mod.rs"]
mod common;

mod alarms;
mod law;
mod random;

use throng::Simulation;

/// The mean stress of those in the cells whose centres pass a test, on the plan's own storey.
fn mean_where(run: &Simulation, holds: impl Fn(f64, f64) -> bool) -> f64 {
    let (snapshot, grid) = (run.snapshot(), common::results(run));
    let place = |axis: usize, index: usize| {
        grid["origin"][axis].as_f64().unwrap() + (index as f64 + 0.5) * run.summary().cell_size
    };
    let [xs, ys] = [0, 1].map(|axis| (0..snapshot.cells[axis]).map(|index| place(axis, index)).collect::<Vec<_>>());
    let cells = (0..snapshot.density.len()).filter(|cell| holds(xs[cell % xs.len()], ys[cell / xs.len()]));
    let [sum, people] = cells.fold([0.0; 2], |[sum, people], cell| {
        let density = f64::from(snapshot.density[cell]);
        [sum + density * f64::from(snapshot.stress[cell]), people + density]
    });
    sum / people
}
