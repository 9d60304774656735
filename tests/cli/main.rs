//! The commands, used as a person or a script uses them.

#[path = "../common/mod.rs"]
mod common;

mod figures;
mod fit;
mod mishaps;
mod render;
mod report;
mod run;
mod share;
mod sweep;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

const ROOM: &str = "scenarios/rooms/one_door.ron";
const CORRIDOR: &str = "scenarios/paper/ic1_walking.ron";

type Row = BTreeMap<String, String>;

fn table(path: impl AsRef<Path>) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Starts a command, and returns once it has got so far.
fn started_until(command: &mut Command, is_so_far: impl Fn() -> bool) -> Child {
    let (mut child, start) = (command.spawn().unwrap(), Instant::now());
    while !is_so_far() {
        if child.try_wait().unwrap().is_some() || start.elapsed() > Duration::from_secs(120) {
            let _ = child.kill();
            panic!("{command:?} never got far enough");
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

#[track_caller]
fn assert_is_svg(text: &str) {
    assert!(usvg::Tree::from_str(text, &Default::default(), &Default::default()).unwrap().root().has_children());
}
