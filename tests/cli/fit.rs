//! `throng fit`.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::common::{finished, json_of, refusal_of, shipped, throng};

const COARSE: (&str, &str) = ("cell_size", "0.5");
const BOTH: [&str; 2] = ["model.stress=0:1", "model.door_flow=0.8:2.6"];

/// Counts of a known run every two seconds, by an observer who misses or doubles one person in twenty.
fn counts(folder: &Path, room: &str, settings: &[(&str, &str)]) -> PathBuf {
    let series = finished(&shipped(room, &[&[COARSE], settings].concat())).time_series();
    let exits: Vec<_> = series.iter().filter(|(name, _)| name.starts_with("exit:")).collect();
    let mut text = exits.iter().fold("time".to_owned(), |line, (name, _)| format!("{line},{name}"));
    let (mut state, mut tallies, mut due) = (7_u64, vec![[0.0; 2]; exits.len()], 0.0);
    for (row, time) in series[0].1.iter().enumerate() {
        if *time < due {
            continue;
        }
        due += 2.0;
        text += &format!("\n{time}");
        for ((_, values), [passed, counted]) in exits.iter().zip(&mut tallies) {
            while *passed < values[row].round() {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                *passed += 1.0;
                *counted += [0.0, 2.0].get((state >> 33) as usize % 40).unwrap_or(&1.0);
            }
            text += &format!(",{counted}");
        }
    }
    written(folder, text.as_bytes())
}

fn written(folder: &Path, bytes: &[u8]) -> PathBuf {
    std::fs::write(folder.join("measured.csv"), bytes).unwrap();
    folder.join("measured.csv")
}

fn fit(room: &str, vary: &[&str], table: &Path) -> Command {
    let mut command = throng();
    command.args(["fit", room, "--set", "cell_size=0.5", "--to"]).arg(table).arg("--vary").args(vary);
    command
}

fn says(fit: &Value, text: &str) -> bool {
    fit["warnings"].as_array().unwrap().iter().any(|warning| warning.as_str().unwrap().contains(text))
}

#[test]
fn stress_and_door_flow_are_recovered_together_from_noisy_counts() {
    let (folder, room) = (tempdir().unwrap(), "rooms/two_exits.ron");
    let table = counts(folder.path(), room, &[("model.stress", "0.65"), ("model.door_flow", "1.45")]);
    let found = json_of(&mut fit(room, &BOTH, &table));
    for (key, truth, tolerance) in [("model.stress", 0.65, 0.05), ("model.door_flow", 1.45, 0.05 * 1.45)] {
        let [best, low, high] = [&found["best"][key], &found["ranges"][key][0], &found["ranges"][key][1]];
        let [best, low, high] = [best, low, high].map(|number| number.as_f64().unwrap());
        assert!((best - truth).abs() <= tolerance && (low..=high).contains(&truth), "{found:#}");
    }
    assert!(found["runs"].as_u64().unwrap() < 100 && found["warnings"] == json!([]), "{found:#}");
    assert!(3.0 * found["error"].as_f64().unwrap() < found["error_before"].as_f64().unwrap(), "{found:#}");
}

#[test]
fn a_single_door_cannot_tell_stress() {
    let (folder, room) = (tempdir().unwrap(), "rooms/stress_at_a_door.ron");
    let table = counts(folder.path(), room, &[("model.stress", "0.6"), ("model.door_flow", "1.6")]);
    let found = json_of(&mut fit(room, &BOTH, &table));
    assert!(
        found["undetermined"] == json!(["model.stress"]) && says(&found, "cannot tell `model.stress`"),
        "{found:#}"
    );
}

#[test]
fn a_best_value_at_the_edge_is_told_and_threads_change_nothing() {
    let (folder, room) = (tempdir().unwrap(), "rooms/one_door.ron");
    let table = counts(folder.path(), room, &[("model.free_speed", "0.6")]);
    let command = || fit(room, &["model.free_speed=0.9:2"], &table);
    let found = json_of(command().args(["--threads", "1"]));
    assert_eq!(found, json_of(command().args(["--threads", "3"])));
    assert!(found["best"]["model.free_speed"] == 0.9 && says(&found, "lowest value that was tried"), "{found:#}");
    let printed = String::from_utf8(command().output().unwrap().stdout).unwrap();
    assert!(printed.contains("model.free_speed  0.9 ") && printed.contains("(at the edge)"), "{printed}");
}

#[test]
fn runs_that_fail_are_passed_over_and_a_column_that_matches_nothing_is_named() {
    let folder = tempdir().unwrap();
    // Far more than 600 people do not fit into the room.
    let text = "\u{feff}time\tinside\texit:dor\r\n0\t120,0\t0\r\n";
    let table = written(folder.path(), &text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let found = json_of(&mut fit("rooms/one_door.ron", &["groups.0.crowds.0.people=10:1000"], &table));
    assert!((found["best"]["groups.0.crowds.0.people"].as_f64().unwrap() - 120.0).abs() < 1.0, "{found:#}");
    assert!(
        found["failed"].as_u64().unwrap() > 0 && says(&found, "the run with groups.0.crowds.0.people="),
        "{found:#}"
    );
    assert!(says(&found, "`exit:dor`; did you mean `exit:door`?") && says(&found, "too few measurements"), "{found:#}");
}

#[test]
fn a_line_that_counts_the_other_way_is_told() {
    let folder = tempdir().unwrap();
    let table = written(folder.path(), b"time,line:sill\n0,0\n5,20\n10,40\n900,46");
    let told =
        [r#"[(name: "sill", from: (9.5, 0), to: (9.5, 10))]"#, r#"[(name: "sill", from: (9.5, 10), to: (9.5, 0))]"#]
            .map(|lines| {
                json_of(
                    fit("rooms/one_door.ron", &["model.free_speed=1:2"], &table).arg(format!("--set=lines={lines}")),
                )
            })
            .map(|found| says(&found, "`line:sill` counts the other way"));
    assert!(told[0] != told[1]);
}

#[test]
fn bad_keys_and_ranges_are_refused() {
    let folder = tempdir().unwrap();
    let table = written(folder.path(), b"time,left\n5,20");
    for (vary, message) in [
        (&["model.stres=0:1"][..], "did you mean `stress`?"),
        (&["model.stress=0:2"], "model.stress"),
        (&["model.stress=1:0"], "goes from 1 to 0"),
        (&["model.stress=0:nan"], "goes from 0 to NaN"),
        (&["model.stress=0:1:5"], "write KEY=LOW:HIGH"),
        (&["model.stress=0:1:log"], "must lie above 0"),
        (&["model.stress=0:1", "model.stress=0:0.5"], "varied twice"),
        (&["seed=0:10"], "seed=3.18"),
    ] {
        let refusal = refusal_of(&mut fit("rooms/one_door.ron", vary, &table));
        assert!(refusal.contains(message), "{refusal}");
    }
    assert!(
        refusal_of(&mut fit("rooms/one_door.ron", &BOTH, Path::new("counts.xlsx"))).contains("save its sheet as CSV")
    );
}
