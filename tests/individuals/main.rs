//! People who are followed one by one: against the density, against exact answers, and in their queues.

#[path = "../common/mod.rs"]
mod common;
#[path = "../solver/plans.rs"]
mod plans;

mod agreement;
mod contagion;
mod edits;
mod queues;
mod soundness;

use std::collections::BTreeMap;

use throng::{Scenario, Simulation};

fn rect([left, bottom, right, top]: [f64; 4]) -> String {
    format!("shape: Rect(from: ({left}, {bottom}), to: ({right}, {top}))")
}

/// A run to its end, with some keys set.
fn ended(text: &str, settings: &[(&str, &str)]) -> Simulation {
    let mut scenario = Scenario::parse(text).unwrap();
    settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    common::finished(&scenario)
}

/// A result by its path, such as `/people/left`.
#[track_caller]
fn figure(run: &Simulation, path: &str) -> f64 {
    common::results(run).pointer(path).and_then(|value| value.as_f64()).unwrap()
}

/// By person, each time with their place then.
fn paths(run: Simulation) -> BTreeMap<u64, Vec<[f64; 3]>> {
    let mut paths: BTreeMap<u64, Vec<[f64; 3]>> = BTreeMap::new();
    for line in run.into_paths(None).unwrap().collect::<String>().lines().filter(|line| !line.starts_with('#')) {
        let numbers: Vec<f64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        paths.entry(numbers[0] as u64).or_default().push([numbers[1] / 5.0, numbers[2], numbers[3]]);
    }
    paths
}
