//! `throng sweep`.

use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::tempdir;

use crate::common::{json_of, need, refusal_of, throng};
use crate::{CORRIDOR, ROOM, names_in, number, started_until, table};

const TWO_KEYS: [&str; 4] = ["--vary", "model.stress=0:0.9:4", "--vary", "groups.everyone.crowds.0.people=20:60:3"];

fn sweep(arguments: &[&str], out: &Path) -> Command {
    let mut command = throng();
    command.args(["sweep", ROOM, "--out"]).arg(out).args(arguments);
    command
}

fn text_of(folder: impl AsRef<Path>, name: &str) -> String {
    std::fs::read_to_string(folder.as_ref().join(name)).unwrap()
}

fn table_in_one_go(arguments: &[&str]) -> String {
    let folder = tempdir().unwrap();
    json_of(&mut sweep(arguments, folder.path()));
    text_of(&folder, "sweep.csv")
}

#[test]
fn each_row_equals_the_single_run_with_those_settings() {
    let (folder, fixed) = (tempdir().unwrap(), ["--set", "groups.0.crowds.0.spreaders=2"]);
    assert_eq!(json_of(sweep(&TWO_KEYS, folder.path()).args(fixed))["finished"], 12);
    let (rows, keys) = (table(folder.path().join("sweep.csv")), ["model.stress", "groups.everyone.crowds.0.people"]);
    let combinations: Vec<String> = rows.iter().map(|row| keys.map(|key| &*row[key]).join("/")).collect();
    assert_eq!(combinations.join(" "), "0/20 0/40 0/60 0.3/20 0.3/40 0.3/60 0.6/20 0.6/40 0.6/60 0.9/20 0.9/40 0.9/60");
    for row in rows {
        let settings = keys.map(|key| format!("--set={key}={}", row[key]));
        let single = json_of(throng().args(["run", ROOM]).args(fixed).args(settings));
        for (column, cell) in row.iter().filter(|(column, _)| !keys.contains(&column.as_str())) {
            let expected = single.pointer(&format!("/{}", column.replace('.', "/"))).unwrap();
            assert_eq!(cell, expected.to_string().trim_matches('"'), "{column}");
        }
        let wanted = ["outcome", "egress_time", "peak_density", "mean_exposure", "people.left", "exits.door.flow"];
        assert!(wanted.iter().all(|column| row.contains_key(*column)) && !row.contains_key("wall_seconds"));
    }
    let plot = text_of(&folder, "sweep.svg");
    crate::assert_is_svg(&plot);
    assert!(["Egress time", "Peak density", "Mean exposure", keys[0], keys[1]].iter().all(|text| plot.contains(text)));
    assert!(plot.matches("crispEdges").count() >= 3 * 12, "two keys give maps");
}

#[test]
fn shards_under_gnu_parallel_together_equal_the_whole() {
    need("parallel --version | grep -q GNU", "parallel");
    let folder = tempdir().unwrap();
    let mut parallel = Command::new("parallel");
    parallel.env("PARALLEL_HOME", folder.path()).current_dir(env!("CARGO_MANIFEST_DIR"));
    parallel.args(["-q", "-j5", env!("CARGO_BIN_EXE_throng"), "sweep", ROOM]).args(TWO_KEYS);
    parallel.args(["--threads", "1", "--shard", "{}/5", "--out"]).arg(folder.path().join("out"));
    let output = parallel.args([":::", "1", "2", "3", "4", "5"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(text_of(&folder, "out/sweep.csv"), table_in_one_go(&TWO_KEYS));
    assert_eq!(json_of(&mut sweep(&TWO_KEYS, &folder.path().join("out")))["made"], 0);
}

#[test]
fn without_a_shard_it_runs_what_is_missing_or_damaged() {
    let folder = tempdir().unwrap();
    assert_eq!(json_of(sweep(&TWO_KEYS, folder.path()).args(["--shard", "2/3"]))["made"], 4);
    let rows = table(folder.path().join("sweep.csv"));
    assert!(rows.len() == 4 && rows.iter().all(|row| row["groups.everyone.crowds.0.people"] == "40"));
    assert_eq!(json_of(sweep(&TWO_KEYS, folder.path()).args(["--shard", "20/20"]))["made"], 0);
    std::fs::write(folder.path().join("runs/000002.json"), "{\"outcome\": \"cle").unwrap();
    assert_eq!(json_of(&mut sweep(&TWO_KEYS, folder.path()))["made"], 9);
    assert_eq!(text_of(&folder, "sweep.csv"), table_in_one_go(&TWO_KEYS));
}

#[test]
fn a_sweep_that_is_killed_and_restarted_equals_one_that_was_not() {
    let (folder, arguments) = (tempdir().unwrap(), ["--vary", "model.stress=0:1:40", "--threads", "1"]);
    let has_a_table = || folder.path().join("sweep.csv").exists();
    let mut child = started_until(sweep(&arguments, folder.path()).stdout(Stdio::null()), has_a_table);
    child.kill().unwrap();
    child.wait().unwrap();
    let listed = table(folder.path().join("sweep.csv")).len();
    let made = json_of(&mut sweep(&arguments, folder.path()))["made"].as_u64().unwrap() as usize;
    assert!(listed > 0 && made > 0 && listed + made <= 40, "{listed} and {made}");
    assert_eq!(text_of(&folder, "sweep.csv"), table_in_one_go(&arguments[..2]));
}

#[test]
fn a_failed_run_does_not_lose_the_rest() {
    let folder = tempdir().unwrap();
    let message = refusal_of(&mut sweep(&["--vary", "groups.0.crowds.0.people=[10, 5000, -1, 20]"], folder.path()));
    assert!(message.contains("people=5000 failed") && message.contains("do not fit"), "{message}");
    assert!(message.contains("people=-1 failed") && message.contains("out of range"), "{message}");
    let entered: Vec<f64> =
        table(folder.path().join("sweep.csv")).iter().map(|r| number(r, "people.entered")).collect();
    assert_eq!(entered, [10.0, 20.0]);
}

#[test]
fn a_folder_that_holds_another_sweep_is_left_alone() {
    let (folder, first) = (tempdir().unwrap(), ["--vary", "model.stress=0:1:2"]);
    // A sweep in which nothing could run holds nothing.
    refusal_of(&mut sweep(&["--vary", "model.stress=2:3:2"], folder.path()));
    json_of(&mut sweep(&first, folder.path()));
    let before = text_of(&folder, "sweep.csv");
    for other in [&["--vary", "model.stress=0:1:3"][..], &[first[0], first[1], "--set", "model.quality=0.9"]] {
        assert!(refusal_of(&mut sweep(other, folder.path())).contains("holds another sweep"));
    }
    assert_eq!(text_of(&folder, "sweep.csv"), before);
}

#[test]
fn words_ratios_and_corridors_can_be_swept() {
    let folder = tempdir().unwrap();
    let axes = ["method=[Kinetic, Agents]", "contagion.strength=0,01:1:3:log", "name=[\"=<b>&\"]", "cell_size=0.2:9:1"];
    json_of(throng().args(["sweep", CORRIDOR, "--vary"]).args(axes).arg("--out").arg(folder.path()));
    let rows = table(folder.path().join("sweep.csv"));
    let strengths: Vec<&str> = rows.iter().map(|row| &*row["contagion.strength"]).collect();
    assert_eq!(strengths, ["0.01", "0.1", "1", "0.01", "0.1", "1"]);
    assert!(rows.chunks(3).all(|rows| rows.is_sorted_by_key(|row| number(row, "mean_exposure"))));
    assert_eq!(text_of(&folder, "sweep.csv").matches("cell_size").count(), 1);
    let plot = text_of(&folder, "sweep.svg");
    crate::assert_is_svg(&plot);
    assert!(plot.contains("method=Agents") && plot.contains("=&lt;b&gt;&amp;"), "{plot}");
}

#[test]
fn any_column_can_be_plotted_without_running_again() {
    let (folder, vary) = (tempdir().unwrap(), ["--vary", "model.stress=0:1:3"]);
    json_of(&mut sweep(&vary, folder.path()));
    assert_eq!(json_of(sweep(&vary, folder.path()).args(["--plot", "exits.door.flow"]))["made"], 0);
    let plot = text_of(&folder, "sweep.svg");
    assert!(plot.contains("exits.door.flow") && !plot.contains("Egress") && plot.matches("<circle").count() == 3);
    let misspelt = sweep(&vary, folder.path()).args(["--plot", "time50"]).output().unwrap();
    assert!(String::from_utf8_lossy(&misspelt.stderr).contains("did you mean `time_50`?"));
}

#[test]
fn mistakes_are_refused_before_anything_is_written() {
    let folder = tempdir().unwrap();
    for (arguments, expected) in [
        (&["--vary", "model.stres=0:1:3"][..], "did you mean `stress`"),
        (&["--vary", "model.stress=0:1"], "KEY=FROM:TO:COUNT"),
        (&["--vary", "model.stress=0:1:0"], "a whole number from 1 to 100000"),
        (&["--vary", "model.stress=0:1:99999999999999999999"], "a whole number from 1 to 100000"),
        (&["--vary", "model.stress=0:NaN:3"], "`NaN` is not a number"),
        (&["--vary", "model.stress=[0,1, 0,5]"], "a decimal point, not a comma"),
        (&["--vary", "model.stress=0:1:3:log"], "above 0"),
        (&["--vary", "model.stress=0:1:1000", "model.quality=0:1:1000"], "1000000 runs are too many"),
        (&["--vary", "model.stress=0:1:2", "model.stress=0:1:3"], "varied twice"),
        (&["--vary", "model.stress=0:1:2", "--shard", "0/2"], "I from 1 to N"),
        (&["--vary", "model.stress=0:1:2", "--shard", "3/2"], "I from 1 to N"),
    ] {
        let message = refusal_of(&mut sweep(arguments, folder.path()));
        assert!(message.contains(expected) && names_in(&folder).is_empty(), "{message}");
    }
}

#[test]
fn a_folder_from_before_some_keys_were_added_is_carried_on_with_a_warning() {
    let (folder, arguments) = (tempdir().unwrap(), &TWO_KEYS[..2]);
    json_of(sweep(arguments, folder.path()).args(["--shard", "1/2"]));
    let manifest = text_of(&folder, "sweep.json");
    assert!(manifest.contains("accelerations: true,"));
    std::fs::write(folder.path().join("sweep.json"), manifest.replace("accelerations: true,", "")).unwrap();
    let output = sweep(arguments, folder.path()).output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("an earlier Throng"));
    assert_eq!(text_of(&folder, "sweep.csv"), table_in_one_go(arguments));
}
