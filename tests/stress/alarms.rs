//! What an alarm does to a crowd.

use throng::{Scenario, Simulation};

use crate::common::{assert_near, finished, refusal_of, results, shipped, start, throng};

/// Each plan shows one of the things that ε does: at a door, in the choice of an exit, against a stream, and in a queue.
#[test]
fn an_alarm_over_the_whole_floor_matches_a_run_at_its_level() {
    let plans = ["rooms/stress_at_a_door.ron", "rooms/two_exits.ron", "rooms/counterflow.ron", "validation/queue.ron"];
    for (path, level) in plans.into_iter().flat_map(|path| [0.3, 0.5, 0.8, 1.0].map(|level| (path, level))) {
        let alarms = format!(r#"[(name: "all", shape: Rect(from: (-99, -99), to: (99, 99)), level: {level})]"#);
        let [mut even, mut alarmed] = [
            shipped(path, &[("model.stress", &level.to_string())]),
            shipped(path, &[("model.stress", "0.1"), ("alarms", &alarms)]),
        ]
        .map(|scenario| Simulation::new(&scenario).unwrap());
        [&mut even, &mut alarmed].into_iter().for_each(|run| run.run_until(15.0));
        let [one, other] = [&even, &alarmed].map(|run| run.snapshot().density);
        let moved = one.iter().zip(&other).map(|(a, b)| (a - b).abs()).sum::<f32>() / one.iter().sum::<f32>();
        [&mut even, &mut alarmed].into_iter().for_each(|run| run.run_until(f64::INFINITY));
        let [even, alarmed] = [even, alarmed].map(|run| run.summary());
        println!("{path} at {level}: {:.1} s and {:.1} s, {:.2}% elsewhere", even.time, alarmed.time, 100.0 * moved);
        assert!(moved < 0.05 && alarmed.outcome == even.outcome);
        assert_near(alarmed.time, even.time, 0.05);
        assert_near(alarmed.peak_density, even.peak_density, 0.05);
    }
}

#[test]
fn two_rooms_each_behave_by_their_own_stress() {
    let run = |[south, north]: [f64; 2]| {
        let room = |y: u8| format!("Rect(from: (0, {y}), to: (10, {}))", y + 10);
        let exit = |y: u8| format!(r#"(name: "{y}", shape: Rect(from: (10, {}.5), to: (11, {}.5)))"#, y + 4, y + 5);
        let group = |y: u8, stress: f64| {
            format!(r#"(name: "{y}", stress: {stress}, crowds: [(shape: {}, people: 150)])"#, room(y))
        };
        let mut run = start(&format!(
            "Plan(version: 1, cell_size: 0.25, layout: [Floor(shape: {}), Floor(shape: {})], exits: [{}, {}], groups: [{}, {}])",
            room(0),
            room(11),
            exit(0),
            exit(11),
            group(0, south),
            group(11, north)
        ));
        run.run_until(25.0);
        let density = run.snapshot().density;
        let peaks =
            density.chunks(density.len().div_ceil(2)).map(|half| f64::from(half.iter().copied().fold(0.0, f32::max)));
        peaks.collect::<Vec<_>>()
    };
    let [mixed, calm, tense] = [[0.0, 1.0], [0.0, 0.0], [1.0, 1.0]].map(run);
    assert!(tense[1] > calm[0] + 1.0, "{tense:?} against {calm:?}");
    assert_near(mixed[0], calm[0], 0.02);
    assert_near(mixed[1], tense[1], 0.02);
}

fn hall(routing: &str, alarm: &str, group: &str) -> Simulation {
    start(&format!(
        r#"Plan(version: 1, model: (routing: {routing}), layout: [Floor(shape: Rect(from: (0, 0), to: (30, 12)))],
            exits: [(name: "east", shape: Rect(from: (30, 4), to: (31, 8)))],
            stops: [(name: "seats", shape: Rect(from: (2, 2), to: (10, 10)))],
            lines: [(name: "through", from: (18, 4), to: (18, 8))],
            alarms: [(name: "bang", {alarm})],
            groups: [(name: "all", {group} crowds: [(shape: Rect(from: (2, 2), to: (10, 10)), people: 80)])])"#
    ))
}

#[test]
fn routes_go_round_an_alarm_that_is_avoided_for_as_long_as_it_sounds() {
    for routing in ["Quickest", "Shortest"] {
        let through = |more: &str| {
            let mut run = hall(routing, &format!("shape: Circle(center: (18, 6), radius: 3), level: 0, {more}"), "");
            run.run_until(f64::INFINITY);
            assert!(run.summary().people.left > 79.0);
            run.summary().line("through").unwrap().people
        };
        let [ignored, avoided, over] = ["", "avoid: true", "avoid: true, duration: 1"].map(through);
        assert!(ignored > 25.0 && avoided < 0.5 && over > 0.8 * ignored, "{ignored}, {avoided}, {over}");
    }
}

#[test]
fn people_leave_an_alarm_that_is_avoided_by_its_nearest_edge_and_it_cuts_nobody_off() {
    let mut run = hall("Quickest", "shape: Rect(from: (1.5, -1), to: (25, 10.2)), avoid: true", "");
    run.run_until(14.0);
    let snapshot = run.snapshot();
    let inside = (0..40).flat_map(|row| (8..96).map(move |column| (row, column)));
    let people: f32 = inside.map(|(row, column)| snapshot.density[row * snapshot.cells[0] + column] / 16.0).sum();
    assert!(people < 45.0 && run.summary().line("through").unwrap().people < 0.5, "{people}");
    let mut run = hall("Quickest", "shape: Rect(from: (14, -1), to: (32, 13)), avoid: true", "");
    run.run_until(f64::INFINITY);
    assert!(run.summary().egress_time.is_some_and(|time| time < 60.0));
}

#[test]
fn it_ends_the_delay_or_the_wait_of_those_who_hear_it_and_the_others_keep_theirs() {
    for pause in ["delay: Fixed(seconds: 100),", r#"via: [(stop: "seats", wait: 100)],"#] {
        let mut run = hall("Quickest", "shape: Rect(from: (8, 0), to: (12, 12)), start: 10, duration: 0", pause);
        for (time, left) in [(20.0, 0.0), (99.0, 20.0), (200.0, 80.0)] {
            run.run_until(time);
            assert!((run.summary().people.left - left).abs() < 0.7, "{pause} at {time}: {:?}", run.summary().people);
        }
        assert!(run.time() > 115.0 && run.time() < 150.0, "{}", run.time());
        let mut run = hall("Quickest", "shape: Rect(from: (0, 0), to: (30, 12)), level: 0, start: 10", pause);
        run.run_until(f64::INFINITY);
        assert!(run.summary().egress_time.is_some_and(|time| (30.0..50.0).contains(&time)), "{pause}");
    }
}

#[test]
fn a_fade_of_none_is_saved() {
    let scenario = shipped("rooms/one_door.ron", &[("stress_contagion.fade", "None")]);
    assert!(Scenario::parse(&scenario.to_ron()).unwrap().to_ron().contains("fade: None"));
}

#[test]
fn mistakes_are_named() {
    let shape = "shape: Circle(center: (3, 3), radius: 1)";
    for (setting, expected) in [
        (
            format!(r#"alarms=[(name: "a", {shape}, level: 1.5)]"#),
            "alarms.0.level: 1.5 is out of range; allowed: 0 to 1",
        ),
        (format!(r#"alarms=[(name: "a", {shape}, duration: -1)]"#), "alarms.0.duration: -1 is out of range"),
        (format!(r#"alarms=[(name: "a", {shape}, storey: "top")]"#), "top"),
        (format!(r#"alarms=[(name: "a", {shape}), (name: "a", {shape})]"#), "`a` is used twice"),
        ("groups.0.stress=NaN".into(), "groups.0.stress"),
        ("stress_contagion.fade=0".into(), "or None for never"),
        ("stress_contagion.radius=0".into(), "stress_contagion.radius: 0 is out of range"),
        ("events=[(at: 1, change: StressStrength(-1))]".into(), "stress_contagion.strength"),
    ] {
        let message = refusal_of(throng().args(["run", "rooms/one_door.ron", "--set", &setting]));
        assert!(message.contains(expected), "{message}");
    }
    let lost =
        shipped("rooms/one_door.ron", &[("alarms", r#"[(name: "a", shape: Circle(center: (90, 3), radius: 1))]"#)]);
    assert!(results(&finished(&lost))["warnings"].to_string().contains("nobody hears it"));
}

#[test]
fn the_gallerys_rush_does_what_its_tour_says() {
    let partition = "[(at: 0, change: Add(Wall(shape: Stroke(points: [(28, 14), (57, 14)], width: 0.2))))]";
    let [calm, rush, parted, opened] =
        [("alarms", "[]"), ("name", "rush"), ("events", partition), ("exits.2.open", "true")]
            .map(|setting| results(&finished(&shipped("gallery/rush.ron", &[setting]))));
    let crush = |run: &serde_json::Value| run["crowded_person_seconds"].as_f64().unwrap();
    let far = |run: &serde_json::Value| run["exits"]["far gate"]["people"].as_f64().unwrap();
    for run in [&calm, &rush, &parted, &opened] {
        println!("{} s, {:.0} person-seconds, {:.0} by the far gate", run["egress_time"], crush(run), far(run));
    }
    assert!((200.0..250.0).contains(&far(&calm)) && far(&rush) < 50.0 && crush(&calm) < 0.01 * crush(&rush));
    assert!((0.6..0.74).contains(&(crush(&parted) / crush(&rush))) && crush(&opened) < 0.42 * crush(&rush));
    assert!(parted["egress_time"].as_f64() > rush["egress_time"].as_f64());
}
