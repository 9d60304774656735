//! The air in the files that the commands write.

use std::fs::{read, read_to_string};

use crate::common::{json_of, throng};

const CLASS: [&str; 3] = ["gallery/classroom.ron", "--set=duration=1200", "--set=groups.1.sources.0.start=600"];

#[test]
fn a_run_writes_its_fields_its_series_and_each_persons_dose() {
    let folder = tempfile::tempdir().unwrap();
    let summary = json_of(throng().arg("run").args(CLASS).args(["--frames", "600", "--out"]).arg(folder.path()));
    let file = |name: &str| folder.path().join(name);
    let [density, co2, quanta] = ["density.npy", "co2.npy", "quanta.npy"].map(|name| read(file(name)).unwrap());
    assert_eq!([co2.len(), quanta.len()], [density.len(); 2]);
    let highest = co2[128..].as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).fold(0.0, f32::max);
    crate::common::assert_near(highest.into(), summary["air"]["peak_co2"].as_f64().unwrap(), 0.03);
    let series = read_to_string(file("timeseries.csv")).unwrap();
    assert!(series.lines().next().unwrap().ends_with("co2:classroom,air:highest_co2,air:mean_dose,mean_stress"));
    let people = read_to_string(file("people.csv")).unwrap();
    let doses: f64 = people.lines().skip(1).map(|row| row.rsplit(',').next().unwrap().parse::<f64>().unwrap()).sum();
    crate::common::assert_near(doses / 51.0, summary["air"]["mean_dose"].as_f64().unwrap(), 1e-5);
}

#[test]
fn a_sweep_has_columns_and_charts_of_the_air() {
    let folder = tempfile::tempdir().unwrap();
    json_of(throng().arg("sweep").args(CLASS).args(["--vary", "air.air_changes=[1,6]", "--out"]).arg(folder.path()));
    let [table, charts] = ["sweep.csv", "sweep.svg"].map(|name| read_to_string(folder.path().join(name)).unwrap());
    assert!(table.contains("air.mean_dose") && table.contains("areas.classroom.peak_co2"), "{table}");
    assert!(charts.contains("Mean dose (quanta)") && charts.contains("Peak CO₂ (ppm)"));
}

#[test]
fn a_report_leads_with_a_ratio_and_gives_infections_only_as_a_range() {
    let folder = tempfile::tempdir().unwrap();
    let plan = |name: &str, more: &str| {
        let file = folder.path().join(name);
        let class = crate::seated("<class>", &crate::rect([0.0, 0.0, 8.0, 6.0]), [25.0, 1.0], more);
        let text = format!(
            "Plan(version: 1, duration: 300, air: (), layout: [Floor(shape: Rect(from: (0, 0), to: (8, 6)))], groups: [{class}])"
        );
        std::fs::write(&file, text).map(|()| file).unwrap()
    };
    let out = folder.path().join("report.html");
    json_of(
        throng()
            .arg("report")
            .arg(plan("a.ron", ""))
            .arg("--with")
            .arg(plan("b.ron", "mask: Surgical"))
            .arg("--out")
            .arg(&out),
    );
    let page = read_to_string(out).unwrap();
    for words in [
        "80% less dose than in A",
        "no draughts",
        "medical advice",
        "100% wear surgical masks",
        " infections are expected",
    ] {
        assert!(page.contains(words), "{words}");
    }
    assert!(!page.contains("<class>"));
}
