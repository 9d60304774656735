//! `throng run` and the files that it writes.

use std::process::Command;

use serde_json::Value;
use tempfile::tempdir;

use crate::common::{assert_near, json_of, need, refusal_of, throng};
use crate::{CORRIDOR, ROOM, names_in, number, table};

fn without_clock(mut summary: Value) -> Value {
    summary.as_object_mut().unwrap().remove("wall_seconds").unwrap();
    summary
}

#[test]
fn the_folder_holds_the_summary_the_series_and_a_scenario_that_runs_the_same() {
    let folder = tempdir().unwrap();
    let out = folder.path().join("résultats du jour");
    let line = r#"lines=[(name: "=SUM(A1), \"x\"", from: (9.5, 0), to: (9.5, 10))]"#;
    let printed = json_of(throng().args(["run", ROOM, "--set", "model.stress=0.8", "--set", line, "--out"]).arg(&out));
    assert_eq!(names_in(&out), ["people.csv", "scenario.ron", "summary.json", "timeseries.csv"]);
    assert_eq!(serde_json::from_slice::<Value>(&std::fs::read(out.join("summary.json")).unwrap()).unwrap(), printed);
    let again = json_of(throng().args(["run", "--threads", "2"]).arg(out.join("scenario.ron")));
    assert_eq!(without_clock(again), without_clock(printed.clone()));

    let text = std::fs::read_to_string(out.join("timeseries.csv")).unwrap();
    assert!(
        text.starts_with(r#"time,inside,left,peak_density,mean_exposure,exit:door,"line:=SUM(A1), ""x""""#),
        "{text}"
    );
    let rows = table(out.join("timeseries.csv"));
    assert!(rows.len() as f64 > printed["time"].as_f64().unwrap() && number(&rows[0], "time") == 0.0);
    for row in &rows {
        assert_near(number(row, "inside") + number(row, "exit:door"), 46.0, 1e-4);
    }
    assert_near(number(&rows[rows.len() - 1], "left"), printed["people"]["left"].as_f64().unwrap(), 1e-9);
    let peak = rows.iter().map(|row| number(row, "peak_density")).fold(0.0, f64::max);
    assert_near(peak, printed["peak_density"].as_f64().unwrap(), 1e-6);
}

/// Runs a scenario with frames, and then Python in its folder.
fn check_in_numpy(arguments: &[&str], script: &str) {
    need("/usr/bin/python3 -c 'import numpy'", "python3-numpy");
    let folder = tempdir().unwrap();
    json_of(throng().arg("run").args(arguments).arg("--out").arg(folder.path()));
    let script = format!("import json, numpy as np\nsummary = json.load(open('summary.json'))\n{script}");
    let output = Command::new("/usr/bin/python3").args(["-c", &script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_plans_frames_open_in_numpy_as_documented() {
    let crowd = "groups.0.crowds=[(shape: Rect(from: (1, 4), to: (4, 4.5)), people: 1.5), \
        (shape: Rect(from: (1, 6), to: (3, 9)), people: 12, spreaders: 6)]";
    check_in_numpy(
        &[ROOM, "--frames", "0.5", "--set", crowd, "--set", "model.individuals=false"],
        "
density, exposure, velocity = (np.load(name + '.npy') for name in ['density', 'exposure', 'velocity'])
(columns, rows), size, (x0, y0) = summary['cells'], summary['cell_size'], summary['origin']
assert density.dtype == np.float32 and density.shape[1:] == (rows, columns) and columns != rows
assert abs(len(density) - 1 - summary['time'] / 0.5) < 1
assert exposure.shape == density.shape and velocity.shape == density.shape + (2,)
cell = lambda x, y: (int((y - y0) / size), int((x - x0) / size))
assert np.allclose([density[0][cell(*at)] for at in [(2, 8), (2, 4.2), (2, 2), (8, 2)]], [2, 1, 0, 0])
series = np.genfromtxt('timeseries.csv', delimiter=',', names=True)
assert np.allclose(density.sum(axis=(1, 2))[:5] * size**2, series['inside'][:5], atol=0.01)
assert exposure[0].max() == 0 < exposure[4].max() < 0.04
along, across = velocity[0][cell(2, 8)]
assert 0.5 < along < 1.34 and across < 0",
    );
}

#[test]
fn a_corridors_frames_hold_h() {
    check_in_numpy(
        &[CORRIDOR, "--frames", "0.01", "--set", "duration=0.05"],
        "
h, ambient = np.load('h.npy'), np.load('ambient.npy')
assert h.shape == (6, 101, 100) and ambient.shape == (6, 100) and summary['cells'] == [100, 101]
assert np.allclose([h[0, 0, 50], h[0, 100, 10], h[0, 100, 50]], [4, 4, 0])
assert np.isclose(h[-1].sum() * 0.1, summary['people']['inside'])
assert (np.diff(ambient[:, 50]) > 0).all()",
    );
}

#[test]
fn frames_that_cannot_be_stored_are_refused() {
    let folder = tempdir().unwrap();
    for (arguments, expected) in [
        (&["--frames", "1e-9"][..], "too many frames"),
        (&["--frames", "0"], "above 0"),
        (&["--frames", "1", "--set", "events=[(at: 1, change: CellSize(0.5))]"], "an event changes the grid"),
    ] {
        let message = refusal_of(throng().args(["run", ROOM, "--out"]).arg(folder.path()).args(arguments));
        assert!(message.contains(expected) && names_in(&folder).is_empty(), "{message}");
    }
}

#[test]
fn a_refusal_is_one_json_object_too() {
    for arguments in [&["run", "nowhere.ron"][..], &["run", ROOM, "--bogus"], &["check", ROOM, "--set", "a=1"]] {
        let output = throng().args(arguments).arg("--json").output().unwrap();
        let printed: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(output.status.code() == Some(2) && printed["errors"][0].is_string(), "{printed}");
    }
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    for setting in [r#"name="a\u{1b}[2J""#, r#"groups.0.exits=["a\u{1b}[2J"]"#] {
        let output = throng().args(["run", ROOM, "--set", setting]).output().unwrap();
        assert!(String::from_utf8([output.stdout, output.stderr].concat()).unwrap().contains("a\u{fffd}[2J"));
    }
}

#[test]
fn a_mistyped_command_is_named_and_json_may_come_first() {
    assert!(refusal_of(throng().args(["rnu", ROOM])).contains("unknown command `rnu`; did you mean `run`?"));
    assert!(refusal_of(throng().args([ROOM, "run", ROOM])).contains("the file goes after the command"));
    let output = throng().args(["--json", "check", ROOM]).output().unwrap();
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["walkable_area"], 100.0);
}

#[test]
fn a_built_in_name_without_its_folder_is_suggested() {
    assert!(refusal_of(throng().args(["run", "one_door"])).contains("the built-in `rooms/one_door.ron`"));
}

#[test]
fn completions_come_as_json_too() {
    assert!(json_of(throng().args(["completions", "bash"]))["text"].as_str().unwrap().contains("_throng"));
}
