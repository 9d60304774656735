//! `throng import` and `throng export`, on small files written here and on real ones where they are at hand.

mod buildings;
#[path = "../common/mod.rs"]
mod common;
mod drawings;
mod dxf;
mod faults;
mod fuzz;
mod guesses;
mod maps;
mod mess;
mod models;
mod pictures;
mod pointing;
mod real;
mod refusals;
mod same_room;
mod sound;
mod svg;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;

use common::{assert_near, finished, json_of, refusal_of, throng};
use serde_json::Value;
use tempfile::TempDir;
use throng::{Outcome, Scenario, Summary};

/// A floor plan in a folder of its own.
struct File {
    folder: TempDir,
    path: PathBuf,
}

fn file(name: &str, bytes: impl AsRef<[u8]>) -> File {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    File { folder, path }
}

fn import(name: &str, bytes: impl AsRef<[u8]>) -> Imported {
    file(name, bytes).import(&[])
}

impl File {
    fn out(&self) -> PathBuf {
        self.folder.path().join("out.ron")
    }

    fn command(&self, flags: &[&str]) -> Command {
        let mut command = throng();
        command.arg("import").arg(&self.path).arg("--out").arg(self.out()).args(flags);
        command
    }

    fn import(self, flags: &[&str]) -> Imported {
        let report = json_of(&mut self.command(flags));
        Imported { report, rings: floor_of(&self.out()), file: self }
    }

    /// The message, which must name the file, with nothing written.
    fn refusal(&self, flags: &[&str]) -> String {
        let message = refusal_of(&mut self.command(flags));
        assert!(message.contains(self.path.to_str().unwrap()) && !self.out().exists(), "{message}");
        message
    }
}

type Ring = Vec<[f64; 2]>;

fn floor_of(scenario: &Path) -> Vec<Ring> {
    let exported = json_of(throng().arg("export").arg(scenario));
    let polygons = match wkt::Wkt::<f64>::from_str(exported["wkt"].as_str().unwrap()).unwrap() {
        wkt::Wkt::Polygon(only) => vec![only],
        wkt::Wkt::MultiPolygon(several) => several.polygons().to_vec(),
        other => panic!("{other} is no floor"),
    };
    let rings = polygons.iter().flat_map(|polygon| polygon.rings());
    rings.map(|ring| ring.coords().iter().map(|corner| [corner.x, corner.y]).collect()).collect()
}

/// How many times a ring goes round a point, counter-clockwise.
fn winding(ring: &[[f64; 2]], [x, y]: [f64; 2]) -> i32 {
    let crossing = |(a, b): (&[f64; 2], &[f64; 2])| {
        let crosses = (a[1] > y) != (b[1] > y) && a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) > x;
        i32::from(crosses) * if b[1] > a[1] { 1 } else { -1 }
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).map(crossing).sum()
}

struct Imported {
    file: File,
    report: Value,
    rings: Vec<Ring>,
}

impl Imported {
    fn area(&self) -> f64 {
        self.report["walkable_area"].as_f64().unwrap()
    }

    fn bounds(&self) -> [f64; 4] {
        serde_json::from_value(self.report["bounds"].clone()).unwrap()
    }

    fn is_floor(&self, x: f64, y: f64) -> bool {
        self.rings.iter().map(|ring| winding(ring, [x, y])).sum::<i32>() != 0
    }

    fn text(&self) -> String {
        std::fs::read_to_string(self.file.out()).unwrap()
    }

    fn role(&self, layer: &str) -> &str {
        let mut layers = self.report["layers"].as_array().unwrap().iter();
        layers.find(|entry| entry["name"] == layer).map_or("missing", |entry| entry["role"].as_str().unwrap())
    }

    #[track_caller]
    fn assert_size(&self, [width, height]: [f64; 2], share: f64) {
        let [x0, y0, x1, y1] = self.bounds();
        assert_near(x1 - x0, width, share);
        assert_near(y1 - y0, height, share);
    }

    #[track_caller]
    fn assert_says(&self, words: &str) {
        let warnings = self.report["warnings"].to_string();
        assert!(warnings.contains(words), "`{words}` is not in {warnings}");
    }

    /// The run, which must clear, once some keys are set.
    #[track_caller]
    fn cleared(&self, settings: &[(&str, &str)]) -> Summary {
        let mut scenario = Scenario::open(self.file.out()).unwrap();
        settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
        let summary = finished(&scenario).summary();
        assert_eq!(summary.outcome, Some(Outcome::Cleared), "{}", summary.to_json());
        summary
    }
}

fn crowd([x0, y0, x1, y1]: [f64; 4], people: u32) -> String {
    format!(r#"[(name: "all", crowds: [(shape: Rect(from: ({x0}, {y0}), to: ({x1}, {y1})), people: {people})])]"#)
}

fn exit([x0, y0, x1, y1]: [f64; 4]) -> String {
    format!(r#"[(name: "out", shape: Rect(from: ({x0}, {y0}), to: ({x1}, {y1})))]"#)
}
