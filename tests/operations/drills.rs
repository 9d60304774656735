//! Delays that count from an alarm.

use throng::{Outcome, Scenario, Simulation};

use crate::{advance, change, hall};

/// So near the exit that they leave within a second of setting off.
const THREE: &str = "crowds: [(shape: Rect(from: (29, 0), to: (30, 6)), people: 3)]";
const EVERYWHERE: &str = "shape: Rect(from: (0, 0), to: (30, 6)), level: 0";
const FAR_OFF: &str = "shape: Rect(from: (0, 0), to: (2, 6)), level: 0";

fn groups(alarm: &str, keys: &str) -> String {
    format!(r#"[(name: "all", delay_from: "{alarm}", {keys})]"#)
}

/// As individuals and as a density.
fn drills(group: &str, keys: &str) -> [Simulation; 2] {
    let groups = groups("bell", group);
    [true, false].map(|individuals| hall(&format!("model: (individuals: {individuals}), groups: {groups}, {keys}")))
}

fn after_20_s(keys: &str) -> [Simulation; 2] {
    drills(&format!("delay: Fixed(seconds: 20), {THREE}"), keys)
}

fn bell(keys: &str) -> String {
    format!(r#"[(name: "bell", {EVERYWHERE}, {keys})]"#)
}

#[track_caller]
fn assert_set_off_at(mut run: Simulation, time: f64) {
    assert_eq!(advance(&mut run, time - 0.3).people.left, 0.0);
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.egress_time.is_some_and(|own| own < time + 1.5) && end.warnings.is_empty(), "{end:?}");
}

#[test]
fn the_delay_counts_from_the_first_sounding_however_the_alarm_comes_and_goes() {
    let [early, late, never] = ["start: 0", "start: 110", "start: 9000"].map(bell);
    for (keys, time) in [
        (format!("alarms: {early}"), 20.0),
        (format!("alarms: {}", bell("start: 100, duration: 0")), 120.0),
        (format!(r#"alarms: [(name: "bell", {FAR_OFF}, start: 100, duration: 5)]"#), 120.0),
        (format!("events: [(at: 100, change: Alarms({early}))]"), 120.0),
        (format!("alarms: {never}, events: [(at: 90, change: Alarms({late}))]"), 130.0),
        (format!("alarms: {}, events: [(at: 105, change: Alarms([]))]", bell("start: 100")), 120.0),
        (format!("alarms: {}, events: [(at: 105, change: Alarms({late}))]", bell("start: 100")), 120.0),
        (format!("alarms: {early}, events: [(at: 0, change: Alarms({late}))]"), 130.0),
    ] {
        println!("{keys}");
        after_20_s(&keys).into_iter().for_each(|run| assert_set_off_at(run, time));
    }
}

#[test]
fn with_no_delay_people_set_off_as_it_sounds_and_another_alarm_still_ends_a_delay() {
    let far_off = format!(r#"alarms: [(name: "bell", {FAR_OFF}, start: 70)]"#);
    drills(THREE, &far_off).into_iter().for_each(|run| assert_set_off_at(run, 70.0));
    for start in [5.0, 15.0] {
        let both = format!(
            r#"alarms: [(name: "bell", {EVERYWHERE}, start: 10), (name: "bang", {EVERYWHERE}, start: {start})]"#
        );
        after_20_s(&both).into_iter().for_each(|run| assert_set_off_at(run, start));
    }
}

/// One comes in each second from 0 to 60 s, and their delays end evenly from 30 to 50 s.
#[test]
fn those_who_come_by_a_source_count_from_the_alarm_too() {
    let source = "sources: [(shape: Rect(from: (28, 0), to: (30, 6)), people: 60, duration: 60)]";
    for mut run in
        drills(&format!("delay: Uniform(from: 10, to: 30), {source}"), &format!("alarms: {}", bell("start: 20")))
    {
        assert_eq!(advance(&mut run, 29.5).people.left, 0.0);
        let [halfway, later] = [41.0, 56.0].map(|time| advance(&mut run, time).people.left);
        assert!((halfway - 20.0).abs() < 3.5 && (later - 55.0).abs() < 1.5, "{halfway} and {later}");
        assert!(advance(&mut run, f64::INFINITY).egress_time.unwrap() < 62.0);
    }
}

#[test]
fn an_alarm_that_never_sounds_is_no_jam_and_is_warned_of() {
    for mut run in after_20_s(&format!("duration: 200, alarms: {}", bell("start: 9000"))) {
        let end = advance(&mut run, f64::INFINITY);
        assert_eq!((end.outcome, end.people.left), (Some(Outcome::TimeLimit), 0.0));
        assert!(end.warnings.concat().contains("`all` counts from the alarm `bell`, which never sounded"), "{end:?}");
    }
    let [run, _] = after_20_s(&format!("duration: 200, alarms: {}", bell("start: 190")));
    assert!(run.summary().warnings.concat().contains("3 people of `all` would set off later"));
}

#[test]
fn it_is_sounded_by_hand_renamed_and_rewound() {
    for mut run in after_20_s(&format!("alarms: {}", bell("start: 9000"))) {
        advance(&mut run, 70.0);
        let mut earlier = run.clone();
        change(&mut run, &format!("Alarms({})", bell("start: 70, duration: 1")));
        advance(&mut run, 80.0);
        let renamed = groups("gong", &format!("delay: Fixed(seconds: 20), {THREE}"));
        let gong = bell("start: 70, duration: 1").replace("bell", "gong");
        change(&mut run, &format!("Together([Alarms({gong}), Groups({renamed})])"));
        assert_set_off_at(run, 90.0);
        assert_eq!(advance(&mut earlier, 150.0).people.left, 0.0);
    }
}

#[test]
fn an_unknown_alarm_is_refused_in_a_file_an_event_and_an_edit() {
    let (alarms, mistaken) = (format!("alarms: {}", bell("start: 5")), groups("bel", THREE));
    let [mut run, _] = after_20_s(&alarms);
    let opened = |keys: String| {
        let text =
            format!("Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (30, 6)))], {alarms}, {keys})");
        Scenario::parse(&text).and_then(|scenario| Simulation::new(&scenario)).unwrap_err()
    };
    for refusal in [
        opened(format!("groups: {mistaken}")),
        opened(format!("events: [(at: 1, change: Groups({mistaken}))]")),
        run.apply(&format!("Groups({mistaken})").parse().unwrap()).unwrap_err(),
    ] {
        let refusal = refusal.to_string();
        assert!(refusal.contains("groups.0.delay_from") && refusal.contains("did you mean `bell`"), "{refusal}");
    }
}
