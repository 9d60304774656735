//! Running a building: sources, exits, stops, meters, changes to the grid, and the guidance that `check` gives.

#[path = "../common/mod.rs"]
mod common;

mod crush;
mod delays;
mod drills;
mod exits;
mod faults;
mod gallery;
mod grid;
mod guidance;
mod lanes;
mod meters;
mod one_way;
#[path = "../solver/plans.rs"]
mod plans;
mod preferences;
mod queues;
mod sources;
mod stops;
mod stops_and_walls;

use throng::Simulation;

/// A hall of 30 × 6 m whose whole east end is an exit, with more keys of the plan.
fn hall(keys: &str) -> Simulation {
    common::start(&format!(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (30, 6)))],
            exits: [(name: "east", shape: Rect(from: (30, 0), to: (31, 6)))], {keys})"#
    ))
}

/// The same with a pure density, whose counts have no steps.
fn smooth_hall(keys: &str) -> Simulation {
    hall(&format!("model: (individuals: false), {keys}"))
}

/// A result by its path, such as `/people/left`.
#[track_caller]
fn figure(run: &Simulation, path: &str) -> f64 {
    common::results(run).pointer(path).and_then(|value| value.as_f64()).unwrap()
}

#[track_caller]
fn change(run: &mut Simulation, text: &str) {
    run.apply(&text.parse().unwrap()).unwrap();
}

/// Runs to a time, and checks that everyone who came in is on the grid or has left.
#[track_caller]
fn advance(run: &mut Simulation, time: f64) -> throng::Summary {
    run.run_until(time);
    let summary = run.summary();
    let count = summary.people;
    assert!((count.entered - count.inside - count.left).abs() < 0.01, "{count:?} at {} s", summary.time);
    summary
}
