//! Small rooms, each with an answer that is known beforehand.

use throng::{Outcome, Simulation};

use crate::common::{assert_near, finished, json_of, results, shipped, throng};
use crate::plans::{PAPERS_SETTING, egress, plan, summary};

const WALKING_SPEED: f64 = 1.34;

#[test]
fn forty_six_people_leave_a_room_in_9_to_16_seconds() {
    let time = egress(&shipped("rooms/one_door.ron", &[]));
    assert!((9.0..16.0).contains(&time), "{time}");
}

#[test]
fn people_walk_out_of_a_u_unless_they_aim_straight_at_the_exit() {
    // From the bottom of the U to the tip of an arm, and round the outside to the door.
    let walk = (5.0_f64.hypot(4.0) + 6.3 + 10.0_f64.hypot(3.0)) / WALKING_SPEED;
    for (routing, people) in [("Quickest", "30"), ("Shortest", "6")] {
        let settings = [("model.routing", routing), ("groups.0.crowds.0.people", people)];
        let time = egress(&shipped("rooms/u_trap.ron", &settings));
        assert!((walk..1.6 * walk).contains(&time), "{routing}: {time} for a walk of {walk}");
    }
    let straight = summary(&shipped("rooms/u_trap.ron", &[("model.routing", "Straight")]));
    assert!(straight.outcome == Some(Outcome::Jammed) && straight.people.inside > 25.0, "{straight:?}");
}

#[test]
fn a_crowd_that_only_creeps_is_jammed_and_one_that_is_only_slow_is_not() {
    for stress in ["0.998", "1"] {
        let end = summary(&shipped("validation/counterflow.ron", &[("model.stress", stress), ("duration", "3000")]));
        assert!(end.outcome == Some(Outcome::Jammed) && end.time < 200.0, "{end:?}");
    }
    let leaking = summary(&shipped("rooms/u_trap.ron", &PAPERS_SETTING));
    assert!(leaking.outcome == Some(Outcome::Jammed) && leaking.warnings[0].contains("dead end"), "{leaking:?}");
    for (key, value) in [("model.quality", "0.02"), ("model.free_speed", "0.1"), ("groups.0.crowds.0.people", "1")] {
        let end = summary(&shipped("rooms/one_door.ron", &[(key, value), ("duration", "3000")]));
        assert_eq!(end.outcome, Some(Outcome::Cleared), "{key}");
    }
    // Thousands wait for minutes at a narrow door, far from the exit.
    let layout = "Floor(shape: Rect(from: (0, 0), to: (40, 40))), Floor(shape: Rect(from: (40, 20), to: (400, 20.6)))";
    let exit = "Rect(from: (400, 20), to: (401, 20.6))";
    let hall = plan("duration: 240, cell_size: 0.3,", layout, exit, "Rect(from: (0, 0), to: (40, 40))", 5000.0);
    assert_eq!(summary(&hall).outcome, Some(Outcome::TimeLimit));
}

#[test]
fn a_switchback_takes_about_the_walking_time() {
    let scenario = plan(
        "",
        "Floor(shape: Rect(from: (0, 0), to: (20, 9))), Wall(shape: Stroke(points: [(-1, 3), (17, 3)], width: 0.1)),
            Wall(shape: Stroke(points: [(3, 6), (21, 6)], width: 0.1))",
        "Rect(from: (20, 6.1), to: (21, 9))",
        "Rect(from: (0, 0.5), to: (2, 2.5))",
        5.0,
    );
    let walk = (16.0_f64.hypot(1.5) + 14.0_f64.hypot(3.0) + 17.0) / WALKING_SPEED;
    let median = results(&finished(&scenario))["time_50"].as_f64().unwrap();
    assert!((walk..1.15 * walk).contains(&median), "{median} for a walk of {walk}");
}

#[test]
fn a_zone_slows_people_by_its_quality_and_an_effective_area_is_walked_round() {
    let hall = |item: &str| {
        let layout = format!("Floor(shape: Rect(from: (0, 0), to: (30, 10))), {item}");
        let mut scenario =
            plan("", &layout, "Rect(from: (30, 0), to: (31, 10))", "Rect(from: (0, 4), to: (2, 6))", 2.0);
        scenario.set("lines", r#"[(name: "middle", from: (15, 3.5), to: (15, 6.5))]"#).unwrap();
        let results = results(&finished(&scenario));
        [&results["time_50"], &results["lines"]["middle"]["people"]].map(|value| value.as_f64().unwrap())
    };
    assert_near(hall("Zone(shape: Rect(from: (10, 0), to: (20, 10)), quality: 0.5)")[0], 39.0 / WALKING_SPEED, 0.02);
    assert!(hall("")[1] > 0.8);
    assert!(hall("EffectiveArea(shape: Circle(center: (15, 5), radius: 2.5))")[1] < 0.02);
}

#[test]
fn a_quality_of_zero_halts_everyone_in_both_settings() {
    for settings in [&[][..], &PAPERS_SETTING] {
        let mut scenario = shipped("rooms/one_door.ron", settings);
        scenario.set("model.quality", "0").unwrap();
        let mut simulation = Simulation::new(&scenario).unwrap();
        let before = simulation.snapshot().density;
        simulation.run_until(f64::INFINITY);
        assert_eq!(simulation.outcome(), Some(Outcome::Jammed));
        assert!(simulation.snapshot().density == before);
    }
}

#[test]
fn a_queue_at_a_stop_shrinks_steadily_though_routes_are_found_anew() {
    let folder = tempfile::tempdir().unwrap();
    let desk = r#"stops=[(name: "desk", shape: Rect(from: (8, 4), to: (9, 6)), per_minute: 40)]"#;
    let settings = ["--set", desk, "--set", r#"groups.0.via=[(stop: "desk")]"#, "--out"];
    json_of(throng().args(["run", "rooms/one_door.ron"]).args(settings).arg(folder.path()));
    let mut series = csv::Reader::from_path(folder.path().join("timeseries.csv")).unwrap();
    let column = series.headers().unwrap().iter().position(|name| name == "queue:desk").unwrap();
    let rows = series.deserialize::<Vec<f64>>().map(Result::unwrap);
    let queue: Vec<f64> = rows.filter(|row| (12.0..40.0).contains(&row[0])).map(|row| row[column]).collect();
    assert!(queue.iter().all(|people| *people > 8.0), "{queue:?}");
    assert!(queue.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 2.0), "{queue:?}");
}
