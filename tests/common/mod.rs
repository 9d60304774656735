//! Helpers that the test programs share.
#![allow(dead_code, reason = "each test program uses some of them")]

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

/// Installs Debian packages unless a shell command, such as `command -v ffmpeg`, shows that they are there.
pub fn need(probe: &str, packages: &str) {
    let succeeds = |script: &str| Command::new("sh").args(["-c", script]).output().unwrap().status.success();
    let lock = std::fs::File::create(std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("install.lock")).unwrap();
    lock.lock().unwrap();
    let apt = "$([ $(id -u) = 0 ] || echo sudo -n) env DEBIAN_FRONTEND=noninteractive apt-get";
    let install = format!("{apt} update; {apt} install -y --no-install-recommends {packages}");
    assert!(succeeds(probe) || (succeeds(&install) && succeeds(probe)), "this test needs the packages: {packages}");
}
