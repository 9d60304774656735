//! Nobody at a stop moves but along open floor.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use throng::{Outcome, Scenario, Simulation, Summary};

use crate::advance;
use crate::common::{assert_near, finished, start};

/// A file in `faults/` to its end, as it is and without its visit.
fn with_and_without(name: &str) -> [Summary; 2] {
    let mut scenario =
        Scenario::open(format!("{}/tests/operations/faults/{name}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap();
    scenario.set("model.individuals", "false").unwrap();
    let with = finished(&scenario).summary();
    scenario.set("groups.0.via", "[]").unwrap();
    [with, finished(&scenario).summary()]
}

#[test]
fn a_stop_across_a_wall_lets_nobody_through_and_its_crowd_is_no_flow() {
    let [with, _] = with_and_without("stop_through_wall");
    assert!(with.outcome == Some(Outcome::Cleared) && with.people.cut_off == 0.0, "{with:?}");
    assert!(with.stop("alarm").is_some_and(|stop| stop.people > 19.99 && stop.flow == 0.0), "{with:?}");
}

#[test]
fn a_stop_that_is_full_from_the_start_only_adds_its_wait() {
    let [with, without] = with_and_without("full_stop_deadlock").map(|end| end.egress_time.unwrap());
    assert_near(with - without, 5.0, 0.1);
}

#[test]
fn lines_inside_a_stop_count_everyone() {
    let [with, _] = with_and_without("line_in_stop");
    ["x7", "x10", "x15"].into_iter().for_each(|line| assert_near(with.line(line).unwrap().people, 10.0, 0.002));
}

#[test]
fn a_stop_in_a_doorway_leaves_its_flow_alone() {
    for (name, tolerance) in [("stop_widens_door", 0.02), ("short_wait_chokes_door", 0.15)] {
        let [with, without] = with_and_without(name).map(|end| end.exit("door").unwrap().flow);
        assert_near(with, without, tolerance);
    }
}

#[test]
fn those_who_wait_walk_into_a_lounge_and_spread_over_it() {
    let mut run = start(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (30, 6)))],
            exits: [(name: "east", shape: Rect(from: (30, 0), to: (31, 6)))],
            stops: [(name: "lounge", shape: Rect(from: (4, 0), to: (24, 6)))],
            groups: [(name: "all", via: [(stop: "lounge", until: 100)], crowds: [(shape: Rect(from: (0, 0), to: (4, 6)), people: 36)])])"#,
    );
    let density_at = |run: &Simulation, x: f64| run.snapshot().density[(x / 0.25) as usize];
    for seconds in [2.0, 5.0, 10.0] {
        advance(&mut run, seconds);
        assert!(density_at(&run, 5.0 + 1.34 * 1.3 * seconds) < 0.01, "faster than a walk at {seconds} s");
    }
    advance(&mut run, 90.0);
    [4.1, 14.0, 23.9].into_iter().for_each(|x| assert_near(density_at(&run, x).into(), 0.3, 0.1));
    assert_eq!(density_at(&run, 24.1), 0.0);
}

/// Two rooms with one door between them, at a height, and a sealed room above both.
fn rooms(door: [f64; 2], stops: &str, via: &str, model: &str) -> Simulation {
    let [low, high] = [door[0], door[0] + door[1]];
    start(&format!(
        r#"Plan(version: 1, cell_size: 0.25, model: ({model}),
            layout: [Floor(shape: Rect(from: (0, 0), to: (16, 9))), Wall(shape: Rect(from: (8, 0), to: (8.2, 6))),
                Erase(shape: Rect(from: (7, {low}), to: (9, {high}))), Wall(shape: Rect(from: (0, 6), to: (16, 6.05)))],
            exits: [(name: "out", shape: Rect(from: (16, 0), to: (17, 2)))], stops: [{stops}],
            lines: [(name: "door", from: (8.1, 0), to: (8.1, 6))],
            groups: [(name: "all", via: [{via}], crowds: [(shape: Rect(from: (0, 0), to: (4, 6)), people: 30, spreaders: 1)])])"#
    ))
}

fn for_cases<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 0, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let passes = |case| {
        check(case);
        Ok(())
    };
    runner.run(&strategy, passes).unwrap();
}

#[test]
fn with_any_stops_the_only_door_counts_everyone_and_a_sealed_room_stays_empty() {
    let stop = (0.0..14.0, 0.0..5.0, 1.0..9.0, 1.0..8.0, proptest::option::of(30.0..200.0), 0.0..8.0, 0.2..1.5_f64);
    let models = prop_oneof![Just(""), Just("routing: Shortest"), Just("stress: 0, speed_law: Cubic")];
    for_cases(30, ((0.0..4.0, 1.0..2.0), proptest::collection::vec(stop, 1..4), models), |(door, stops, model)| {
        let mut list = String::new();
        let mut via = String::new();
        for (name, (x, y, width, height, rate, wait, share)) in stops.into_iter().enumerate() {
            let shape = format!("Rect(from: ({x}, {y}), to: ({}, {}))", x + width, y + height);
            list += &format!(r#"(name: "{name}", shape: {shape}, per_minute: {rate:?}),"#);
            via += &format!(r#"(stop: "{name}", wait: {}, share: {}),"#, f64::max(wait - 2.0, 0.0), share.min(1.0));
        }
        let mut run = rooms(door.into(), &list, &via, model);
        while run.outcome().is_none() {
            let next = run.time() + 3.0;
            advance(&mut run, next);
            let snapshot = run.snapshot();
            assert!(snapshot.density[24 * snapshot.cells[0]..].iter().all(|density| *density == 0.0));
        }
        let end = run.summary();
        assert_eq!(end.outcome, Some(Outcome::Cleared), "{end:?}");
        assert!((end.people.left - 1e-3..30.001).contains(&end.line("door").unwrap().people), "{end:?}");
    });
}

#[test]
fn a_stop_across_the_only_way_with_no_wait_and_no_limit_changes_nothing() {
    let models = prop_oneof![Just(""), Just("routing: Shortest, stress: 0.8")];
    for_cases(20, ((0.0..4.0, 1.0..2.0), 4.5..14.0, -0.5..2.0, 0.1..3.0, models), |(door, x, slant, depth, model)| {
        let far: f64 = x + slant;
        let shape = format!("Polygon(points: [({x}, -1), ({}, -1), ({}, 7), ({far}, 7)])", x + depth, far + depth);
        let [with, without] = [r#"(stop: "across")"#, ""].map(|via| {
            advance(&mut rooms(door.into(), &format!(r#"(name: "across", shape: {shape})"#), via, model), f64::INFINITY)
        });
        assert_near(with.egress_time.unwrap(), without.egress_time.unwrap(), 0.02);
        assert_near(with.exit("out").unwrap().flow, without.exit("out").unwrap().flow, 0.02);
    });
}
