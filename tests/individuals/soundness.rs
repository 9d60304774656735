//! Nobody is lost or passes a wall, the fields show everybody, and a run depends on nothing but its scenario.

use crate::common::{assert_near, json_of, results, start, throng};
use crate::{ended, paths};

/// Thin walls with doors, a desk, a lounge, and streams that gather and meet.
pub const OFFICE: &str = r#"Plan(version: 1, cell_size: 0.25,
    layout: [
        Floor(shape: Rect(from: (0, 0), to: (30, 16))), Wall(shape: Stroke(points: [(12, 0), (14.3, 7.4)], width: 0.05)),
        Wall(shape: Stroke(points: [(14.6, 8.4), (17, 16)], width: 0.05)), Wall(shape: Stroke(points: [(22, 16), (22, 12.5)], width: 0.05)),
    ],
    exits: [(name: "east", shape: Rect(from: (30, 2), to: (31, 4))), (name: "west", shape: Rect(from: (-1, 12), to: (0, 14)))],
    stops: [(name: "desk", shape: Rect(from: (24, 0), to: (25, 1.5)), per_minute: 30), (name: "lounge", shape: Rect(from: (19, 11), to: (26, 16)))],
    groups: [
        (name: "staff", exits: ["east"], speed_spread: 0.2, via: [(stop: "desk", share: 0.5)], crowds: [(shape: Rect(from: (0, 0), to: (12, 16)), people: 80.5, spreaders: 2)]),
        (name: "=guests", exits: ["west"], via: [(stop: "lounge", wait: 15)], sources: [(shape: Rect(from: (27, 6), to: (30, 9)), people: 40, duration: 30)]),
    ],
)"#;

#[test]
fn nobody_passes_a_wall_or_leaps() {
    let walls: [[[f64; 2]; 2]; 3] =
        [[[12.0, 0.0], [14.3, 7.4]], [[14.6, 8.4], [17.0, 16.0]], [[22.0, 16.0], [22.0, 12.5]]];
    let side = |[a, b]: [[f64; 2]; 2], p: [f64; 2]| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
    for seed in 0..3 {
        let all = paths(start(&OFFICE.replace("version: 1,", &format!("version: 1, seed: {seed},"))));
        assert_eq!(all.len(), 121);
        for step in
            all.values().flat_map(|path| path.windows(2)).map(|two| [0, 1].map(|end| [two[end][1], two[end][2]]))
        {
            assert!((step[1][0] - step[0][0]).hypot(step[1][1] - step[0][1]) < 0.8, "{step:?}");
            for wall in walls {
                // A step between two frames may cut the last few centimetres of a corner.
                let length = (wall[1][0] - wall[0][0]).hypot(wall[1][1] - wall[0][1]);
                let inner = [0.15 / length, 1.0 - 0.15 / length]
                    .map(|share| [0, 1].map(|axis| wall[0][axis] + share * (wall[1][axis] - wall[0][axis])));
                let crosses = side(inner, step[0]) * side(inner, step[1]) < 0.0
                    && side(step, inner[0]) * side(step, inner[1]) < 0.0;
                assert!(!crosses, "{step:?}");
            }
        }
    }
}

#[test]
fn everybody_is_counted_and_shows_in_the_density() {
    let mut run = start(OFFICE);
    while run.outcome().is_none() {
        let people = run.summary().people;
        assert!((people.entered - people.inside - people.left).abs() < 1e-9);
        let shown = run.snapshot().density.iter().map(|density| f64::from(*density) / 16.0).sum::<f64>();
        assert!((shown - people.inside).abs() <= 0.02 * people.inside + 1e-6, "{shown} of {people:?}");
        run.run_until(run.time() + 1.3);
    }
    assert_near(run.summary().people.left, 120.5, 1e-9);
}

#[test]
fn a_clone_carries_on_alike_and_only_the_seed_varies_a_run() {
    let mut run = start(OFFICE);
    run.run_until(20.0);
    let mut clone = run.clone();
    [&mut run, &mut clone].into_iter().for_each(|run| run.run_until(f64::INFINITY));
    assert_eq!((results(&run), run.journeys()), (results(&clone), clone.journeys()));
    assert_ne!(ended(OFFICE, &[("seed", "1")]).journeys(), run.journeys());
}

#[test]
fn the_papers_setting_and_the_switch_give_a_pure_density() {
    for setting in [("model.individuals", "false"), ("model.scheme", "LaxFriedrichs"), ("model.routing", "Straight")] {
        let [first, second] = ["0", "1"].map(|seed| ended(OFFICE, &[setting, ("duration", "10"), ("seed", seed)]));
        assert!(first.journeys().is_empty());
        assert_eq!(results(&first), results(&second));
    }
}

#[test]
fn people_csv_has_every_journey_and_is_the_same_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("office.ron");
    std::fs::write(&file, OFFICE).unwrap();
    let [(summary, one), (_, three)] = ["1", "3"].map(|threads| {
        let out = folder.path().join(threads);
        let summary = json_of(throng().arg("run").arg(&file).args(["--threads", threads, "--out"]).arg(&out));
        (summary, std::fs::read_to_string(out.join("people.csv")).unwrap())
    });
    assert_eq!(one, three);
    let rows: Vec<Vec<&str>> = one.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0], ["person", "group", "entered", "left", "exit", "queued", "exposure", "flight", "dose"]);
    assert_eq!(rows.iter().filter(|row| (row[1], row[4]) == ("'=guests", "west")).count(), 40);
    let last = rows[1..].iter().map(|row| row[3].parse::<f64>().unwrap()).fold(0.0, f64::max);
    assert_eq!(rows.len(), 122);
    assert_near(last, summary["egress_time"].as_f64().unwrap(), 1e-4);
}

#[test]
fn nobody_squeezes_through_a_crack_to_get_round_a_crowd() {
    // The stair leaves a gap of 25 cm beside the wall.
    for seed in 0..6 {
        let mut scenario = throng::Scenario::parse(include_str!("../formats/stress_v1.ron")).unwrap();
        scenario.set("seed", &seed.to_string()).unwrap();
        let end = crate::common::finished(&scenario).summary();
        assert!(end.egress_time.is_some_and(|time| time < 33.0), "seed {seed}: {end:?}");
    }
}
