//! Helpers that the test programs share.
#![allow(dead_code, reason = "each test program uses some of them")]

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::process::{Command, Output};

use serde_json::Value;
use throng::{Scenario, Simulation};

/// The program, started in the project's folder with no display.
pub fn throng() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

/// What a command that must succeed prints with `--json`.
pub fn json_of(command: &mut Command) -> Value {
    let Output { status, stdout, stderr } = command.arg("--json").output().unwrap();
    assert!(status.success(), "{command:?} ended with {status}: {}", String::from_utf8_lossy(&stderr));
    serde_json::from_slice(&stdout).unwrap()
}

/// What a command that must end with status 2 says.
pub fn refusal_of(command: &mut Command) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    let message = String::from_utf8_lossy(&stderr).into_owned();
    assert_eq!(status.code(), Some(2), "{command:?} said: {message}");
    message
}

/// A scenario under `scenarios/`, with some keys set.
pub fn shipped(path: &str, settings: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::open(format!("{}/scenarios/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario
}

pub fn start(text: &str) -> Simulation {
    Simulation::new(&Scenario::parse(text).unwrap()).unwrap()
}

pub fn finished(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario).unwrap();
    simulation.run_until(f64::INFINITY);
    simulation
}

/// Every result but the wall-clock time.
pub fn results(simulation: &Simulation) -> Value {
    let mut results: Value = serde_json::from_str(&simulation.summary().to_json()).unwrap();
    results.as_object_mut().unwrap().remove("wall_seconds");
    results
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value - expected).abs() <= share * expected.abs(), "{value} is not within {share} of {expected}");
}

/// Fails unless a shell command, such as `command -v ffmpeg`, shows that some Debian packages are there.
pub fn need(probe: &str, packages: &str) {
    let is_there = Command::new("sh").args(["-c", probe]).output().unwrap().status.success();
    assert!(is_there, "this test needs the Debian packages {packages}; scripts/test.sh installs them");
}

/// The time series of a whole run, by the names of its columns.
pub struct Series(Vec<HashMap<String, Option<f64>>>);

impl Series {
    pub fn of(scenario: &Scenario) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("given.ron");
        std::fs::write(&file, scenario.to_ron()).unwrap();
        json_of(throng().args(["run", "--threads", "1"]).arg(file).arg("--out").arg(folder.path().join("out")));
        let mut table = csv::Reader::from_path(folder.path().join("out/timeseries.csv")).unwrap();
        Self(table.deserialize().map(Result::unwrap).collect())
    }

    pub fn has(&self, column: &str) -> bool {
        self.0[0].contains_key(column)
    }

    /// Each time with the value then.
    pub fn column(&self, column: &str) -> Vec<[f64; 2]> {
        self.0.iter().map(|row| [row["time"].unwrap(), row[column].unwrap_or(0.0)]).collect()
    }

    /// When a count first came so far from zero.
    pub fn time_of(&self, column: &str, count: f64) -> f64 {
        let rows = self.column(column);
        let after = rows.iter().position(|row| row[1].abs() >= count).unwrap_or_else(|| panic!("{column} stays low"));
        let [[from, low], [to, high]] = [rows[after - 1], rows[after]].map(|row| row.map(f64::abs));
        from + (to - from) * (count - low) / (high - low)
    }

    pub fn mean(&self, column: &str, times: RangeInclusive<f64>) -> f64 {
        let rows: Vec<_> = self.column(column).into_iter().filter(|row| times.contains(&row[0])).collect();
        rows.iter().map(|row| row[1]).sum::<f64>() / rows.len() as f64
    }
}
