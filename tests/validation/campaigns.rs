//! The runs in `campaigns/`, and drills. docs/validation.md says where they come from.

use std::path::Path;

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::Value;
use throng::Scenario;

use crate::common::{assert_near, finished, results};
use crate::figure;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/validation/campaigns");
const DRILL: (&str, &str) = ("model.door_flow", "1.0");

#[derive(Deserialize)]
struct Measurement {
    run: String,
    part: String,
    key: String,
    measured: f64,
}

fn outcome(folder: &str, run: &str, settings: &[(&str, &str)]) -> Value {
    let mut scenario = Scenario::open(Path::new(folder).join(format!("{run}.ron"))).unwrap();
    settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    results(&finished(&scenario))
}

/// The mean and the worst error of the flows and times, and the mean error of the peak densities.
fn errors(part: &str) -> [f64; 3] {
    let mut table = csv::Reader::from_reader(include_str!("campaigns/measured.csv").as_bytes());
    let rows: Vec<Measurement> = table.deserialize().map(Result::unwrap).collect();
    let of_run = |rows: &[Measurement]| {
        let results = outcome(FOLDER, &rows[0].run, &[]);
        Vec::from_iter(
            rows.iter().map(|row| (row.key.clone(), (figure(&results, &row.key) / row.measured - 1.0).abs())),
        )
    };
    let errors: Vec<(String, f64)> =
        rows.par_chunk_by(|a, b| a.run == b.run).filter(|rows| rows[0].part == part).flat_map_iter(of_run).collect();
    let [flows, densities] = [&["flow", "time"][..], &["density"]].map(|words| {
        Vec::from_iter(errors.iter().filter(|(key, _)| words.iter().any(|word| key.contains(word))).map(|own| own.1))
    });
    let mean = |errors: &[f64]| errors.iter().sum::<f64>() / errors.len() as f64;
    [mean(&flows), flows.iter().copied().fold(0.0, f64::max), mean(&densities)]
}

/// The aims are 10%, 30% and 20%. These bounds keep the model from drifting further from them than the manual says.
#[test]
fn the_errors_are_no_larger_than_the_manual_says() {
    for (part, most) in [("fitted", [0.11, 0.41, 0.29]), ("held out", [0.145, 0.30, 0.20])] {
        let errors = errors(part);
        assert!(errors.iter().zip(most).all(|(error, most)| *error <= most), "{part}: {errors:?}");
    }
}

#[test]
fn stressed_people_press_up_to_a_turnstile_and_calm_ones_queue() {
    let fans = |stress: &str| outcome(FOLDER, "basigo_semicircle", &[("model.stress", stress)]);
    let [calm, eager, pressing] = ["0.4", "0.7", "1"].map(fans);
    let peaks = [&calm, &eager, &pressing].map(|run| figure(run, "areas.front.peak_density"));
    assert!(peaks[0] < 4.0 && peaks.is_sorted() && peaks[2] >= 5.5, "{peaks:?}");
    assert_near(figure(&pressing, "people.left"), figure(&calm, "people.left"), 0.03);
}

#[test]
fn a_drills_doors_give_the_theatres_flow() {
    assert_near(figure(&outcome(FOLDER, "theatre_door", &[DRILL]), "lines.door.flow"), 1.536, 0.2);
}

fn drill(run: &str, settings: &[(&str, &str)]) -> Value {
    outcome(&std::env::var("THRONG_DRILLS").expect("THRONG_DRILLS names the drills' folder"), run, settings)
}

#[test]
#[ignore = "the plans are not ours to ship; THRONG_DRILLS names their folder"]
fn a_drills_doors_give_the_flows_and_times_of_the_library_and_the_office() {
    let [library, office] = ["vtt_library", "vtt_office_stair"].map(|run| drill(run, &[DRILL]));
    for (run, key, measured) in [
        (&library, "exits.north.flow", 0.688),
        (&library, "egress_time", 224.0),
        (&office, "lines.door.flow", 1.289),
        (&office, "time_50", 215.6),
        (&office, "time_95", 314.9),
    ] {
        assert_near(figure(run, key), measured, 0.2);
    }
}

#[test]
#[ignore = "the plans are not ours to ship; THRONG_DRILLS names their folder"]
fn the_librarys_readers_take_the_stair_that_they_prefer() {
    let north = r#"[(name: "north stair", by: 40)]"#;
    let run = drill("vtt_library_choice", &[DRILL, ("groups.0.prefers", north), ("groups.1.prefers", north)]);
    assert_near(figure(&run, "exits.north.people"), 103.0, 0.1);
}
