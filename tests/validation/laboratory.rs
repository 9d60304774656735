//! The runs in `scenarios/laboratory`, read as `scripts/score.py` reads them.

use rayon::prelude::*;
use serde::Deserialize;

use crate::common::{Series, shipped};

#[derive(Deserialize)]
struct Run {
    run: String,
    kind: String,
    people: f64,
    flow: f64,
    density: f64,
}

/// The relative errors in flow and in density.
fn errors(run: &Run) -> [f64; 2] {
    let series = Series::of(&shipped(&format!("laboratory/{}.ron", run.run), &[]));
    let when = |line: &str, share: f64| {
        let column = format!("line:{line}");
        series.time_of(if series.has(&column) { &column } else { "left" }, share * run.people)
    };
    let margin = if run.kind == "gate" { 0.1 } else { 0.25 };
    let flow = 0.8 * run.people / (when("flow", 0.9) - when("flow", 0.1));
    let density = series.mean("density:measured", when("mid", margin)..=when("mid", 1.0 - margin));
    [flow / run.flow - 1.0, density / run.density - 1.0]
}

#[test]
fn flow_and_density_are_near_those_of_real_crowds() {
    let mut table = csv::Reader::from_reader(include_str!("../../scenarios/laboratory/measured.csv").as_bytes());
    let runs: Vec<Run> = table.deserialize().map(Result::unwrap).collect();
    let errors: Vec<[f64; 2]> = runs.par_iter().map(errors).collect();
    assert_eq!(errors.len(), 46);
    for (run, [flow, _]) in runs.iter().zip(&errors) {
        assert!(flow.abs() <= 0.255, "{}: {flow}", run.run);
    }
    let [flow, density] = [0, 1].map(|which| errors.iter().map(|error| error[which].abs()).sum::<f64>() / 46.0);
    assert!(flow <= 0.10 && density <= 0.18, "flow is {flow} off, and density {density}");
}
