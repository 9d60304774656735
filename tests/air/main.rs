//! The air against exact solutions, its own books and measurements. With `--nocapture`, the tests print the manual's figures.

#[path = "../common/mod.rs"]
mod common;

mod books;
mod commands;
mod gallery;
mod measured;
mod mistakes;
mod mixed_room;
mod people;
mod point_source;
mod storeys;

use throng::{AirSummary, Simulation};

const HOUR: f64 = 3600.0;

fn rect([x0, y0, x1, y1]: [f64; 4]) -> String {
    format!("Rect(from: ({x0}, {y0}), to: ({x1}, {y1}))")
}

fn turn([x, y]: [f64; 2], degrees: f64) -> [f64; 2] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

/// A box that is turned about the origin.
fn turned([x0, y0, x1, y1]: [f64; 4], degrees: f64) -> String {
    let corners = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(|at| turn(at, degrees));
    format!("Polygon(points: [{}])", corners.map(|[x, y]| format!("({x}, {y})")).join(", "))
}

/// A group that stays put. `more` has its other keys.
fn seated(name: &str, shape: &str, [people, spreaders]: [f64; 2], more: &str) -> String {
    format!(
        r#"(name: "{name}", standing: true, crowds: [(shape: {shape}, people: {people}, spreaders: {spreaders})], {more}),"#
    )
}

/// From the keys of a plan. The paper's exposure is switched off, which saves time.
fn started(keys: &str) -> Simulation {
    common::start(&format!("Plan(version: 1, contagion: (strength: 0), {keys})"))
}

fn finished(keys: &str) -> Simulation {
    let mut run = started(keys);
    run.run_until(f64::INFINITY);
    run
}

fn air(run: &Simulation) -> AirSummary {
    run.summary().air.unwrap()
}

fn dose(run: &Simulation, group: &str) -> f64 {
    run.summary().group(group).unwrap().mean_dose.unwrap()
}

/// The centre of each cell with air in it, and its value in one of a snapshot's arrays.
fn cells(run: &Simulation, values: &[f32]) -> Vec<([f64; 2], f64)> {
    let (summary, co2) = (run.summary(), run.snapshot().co2);
    let ([x, y], columns) = (summary.origin().unwrap(), summary.cells[0]);
    let along = |index: usize| (index as f64 + 0.5) * summary.cell_size;
    let all = (0..values.len()).filter(|cell| co2[*cell] > 0.0);
    all.map(|cell| ([x + along(cell % columns), y + along(cell / columns)], values[cell].into())).collect()
}

fn last(run: &Simulation, column: &str) -> f64 {
    *run.time_series().into_iter().find(|(name, _)| name == column).unwrap().1.last().unwrap()
}
