//! Small plans that invite a wrong answer, each with the right one.

use std::process::Command;

use throng::{Outcome, Scenario, Simulation};

use crate::common::{assert_near, finished, json_of, results, start, throng};
use crate::{advance, figure};

fn path(name: &str) -> String {
    format!("{}/tests/operations/faults/{name}.ron", env!("CARGO_MANIFEST_DIR"))
}

pub fn plan(name: &str, settings: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::open(path(name)).unwrap();
    settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario
}

pub fn ended(name: &str, settings: &[(&str, &str)]) -> Simulation {
    finished(&plan(name, settings))
}

const SMOOTH: (&str, &str) = ("model.individuals", "false");

#[test]
fn a_thin_crowd_that_sets_off_slowly_takes_as_long_as_ten_times_the_people() {
    let median = |people: &str| {
        figure(
            &ended("thin_warehouse", &[SMOOTH, ("groups.0.crowds.0.people", people), ("duration", "170")]),
            "/time_50",
        )
    };
    let thin = median("30");
    assert_near(figure(&ended("thin_warehouse", &[]), "/time_50"), 153.0, 0.05);
    assert_near(thin, 153.0, 0.02);
    assert_near(thin, median("300"), 0.01);
}

#[test]
fn three_slow_people_in_a_crowd_take_their_own_time() {
    for spread in ["0", "0.1"] {
        let run = ended("thin_wheelchairs", &[SMOOTH, ("groups.wheelchairs.speed_spread", spread)]);
        assert_near(figure(&run, "/groups/wheelchairs/egress_time"), 185.0, 0.03);
        // Three individuals are a small sample of places and speeds.
        let of_seed = |seed: u32| {
            ended("thin_wheelchairs", &[("groups.wheelchairs.speed_spread", spread), ("seed", &seed.to_string())])
        };
        assert_near(
            (0..4).map(|seed| figure(&of_seed(seed), "/groups/wheelchairs/egress_time")).sum::<f64>() / 4.0,
            185.0,
            0.1,
        );
    }
}

#[test]
fn those_who_are_still_to_come_are_still_to_leave() {
    // The 60th of all 120 is the 40th visitor. One comes every 30 s, and walks for 14 m.
    let run = ended("trickle", &[SMOOTH]);
    assert_near(figure(&run, "/time_50"), 40.0 * 30.0 + 14.0 / 1.34, 0.002);
    assert_near(figure(&run, "/egress_time"), 99.5 * 30.0 + 14.0 / 1.34, 0.002);
    let individuals = ended("trickle", &[]);
    assert!(
        (figure(&individuals, "/time_50") - 1210.0).abs() < 30.0
            && (figure(&individuals, "/egress_time") - 2995.0).abs() < 30.0
    );
    let cut_short = results(&ended("trickle", &[("duration", "600")]));
    assert!(cut_short["time_50"].is_null() && cut_short["egress_time"].is_null(), "{cut_short}");
}

#[test]
fn a_group_with_nobody_in_it_leaves_a_stair_as_it_is() {
    let passed = |speed: &str| results(&ended("empty_group_on_stair", &[("groups.nobody.free_speed", speed)]));
    assert_eq!(passed("2.5"), passed("0.8"));
}

#[test]
fn each_room_keeps_its_own_waits() {
    let summary = advance(&mut Simulation::new(&plan("waits_in_two_rooms", &[])).unwrap(), 85.0);
    let [first, second] = ["ea", "eb"].map(|exit| summary.exit(exit).unwrap().people);
    assert!((first - 20.0).abs() < 0.01 && second < 0.01, "{first} and {second}");
}

#[test]
fn an_event_after_the_end_holds_up_nobody_and_is_warned_of() {
    let summary = ended("event_after_the_end", &[]).summary();
    assert_eq!(summary.outcome, Some(Outcome::Cleared));
    assert_eq!(summary.egress_time, ended("event_after_the_end", &[("events", "[]")]).summary().egress_time);
    assert!(summary.warnings[0].contains("event is set for 200 s"), "{summary:?}");
}

#[test]
fn check_warns_of_all_that_reaches_past_the_duration() {
    let stop = r#"stops=[(name: "bar", shape: Rect(from: (7, 0), to: (9, 3)))]"#;
    let source =
        |timing: &str| format!("groups.0.sources=[(shape: Rect(from: (0, 0), to: (2, 2)), people: 5, {timing})]");
    for (setting, key) in [
        ("events=[(at: TIME, change: Stress(0.5))]".into(), "events.0.at"),
        (r#"alarms=[(name: "bell", shape: Rect(from: (0, 0), to: (2, 2)), start: TIME)]"#.into(), "alarms.0.start"),
        (source("duration: TIME"), "groups.0.sources.0"),
        (source("duration: 5, again: [TIME]"), "groups.0.sources.0"),
        ("groups.0.delay=Fixed(seconds: TIME)".into(), "groups.0.delay"),
        (r#"groups.0.via=[(stop: "bar", wait: TIME)]"#.into(), "groups.0.via.0"),
        (r#"groups.0.via=[(stop: "bar", until: 30), (stop: "bar", until: TIME)]"#.into(), "groups.0.via.1"),
    ] {
        let warnings = |time: &str| {
            let settings = ["events=[]", stop, &setting.replace("TIME", time)].map(|own| format!("--set={own}"));
            json_of(throng().args(["check", &path("event_after_the_end")]).args(settings))["warnings"].to_string()
        };
        assert!(warnings("101").contains(key) && warnings("101").contains("duration of 100 s"), "{}", warnings("101"));
        assert_eq!(warnings("90"), "[]");
    }
}

#[test]
fn a_stair_is_not_taken_under_an_avoided_alarm_or_against_one_way_floor() {
    for name in ["alarm_on_stair", "one_way_at_stair"] {
        let run = ended(name, &[]);
        assert!(figure(&run, "/stairs/a/people") < 0.01 && figure(&run, "/stairs/b/people") > 99.9, "{name}");
    }
    for cure in [("alarms.0.avoid", "false"), ("alarms.1.avoid", "false")] {
        assert!(figure(&ended("alarm_on_stair", &[cure]), "/stairs/a/people") < 0.01, "one storey's alarm is enough");
    }
    assert!(figure(&ended("one_way_at_stair", &[("storeys.0.layout.1.heading", "180")]), "/stairs/a/people") > 40.0);
}

#[test]
fn slanted_one_way_floor_traps_nobody() {
    assert_near(figure(&ended("one_way_turned", &[]), "/egress_time"), 56.0, 0.04);
}

#[test]
fn a_stop_that_one_way_floor_cuts_off_is_named() {
    let checked = json_of(throng().args(["check", &path("stop_behind_one_way")]));
    for warnings in [&checked["warnings"], &results(&ended("stop_behind_one_way", &[]))["warnings"]] {
        assert!(warnings.to_string().contains("cannot reach the stop `near`"), "{warnings}");
    }
}

#[test]
fn a_line_has_a_flow_each_way() {
    for (people, backward) in [("60", 1.0), ("30", 0.5)] {
        let run = ended("two_way_line", &[("groups.b.sources.0.people", people)]);
        assert_near(figure(&run, "/lines/mid/forward_flow"), 1.0, 0.03);
        assert_near(figure(&run, "/lines/mid/backward_flow"), backward, 0.03);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_plan_that_memory_cannot_hold_is_refused_and_a_sweep_goes_on() {
    let limited = |arguments: &[&str]| {
        let mut shell = Command::new("sh");
        // A limit on address space would also count the program's code, and arenas that are reserved or not by chance.
        shell.args(["-c", r#"ulimit -d 300000 && exec "$@" --threads 1"#, "sh", env!("CARGO_BIN_EXE_throng")]);
        let output = shell.args(arguments).arg(path("too_much_memory")).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    let (status, message) = limited(&["run"]);
    assert!(status == Some(1) && message.contains("MiB of memory"), "{status:?}: {message}");
    let folder = tempfile::tempdir().unwrap();
    let (status, message) =
        limited(&["sweep", "--vary", "cell_size=[0.25, 4]", "--out", folder.path().to_str().unwrap()]);
    let table = std::fs::read_to_string(folder.path().join("sweep.csv")).unwrap_or_else(|_| panic!("{message}"));
    assert!(
        status == Some(1) && message.contains("MiB of memory") && table.contains("\n4,time_limit"),
        "{message}{table}"
    );
}

#[test]
fn letters_of_other_scripts_are_drawn_or_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let drawn = |label: &str| {
        let (file, labels) =
            (folder.path().join("plan.png"), format!("labels=[(text: {label:?}, at: (5, 5), size: 3)]"));
        let mut render = throng();
        render.args(["render", &path("event_after_the_end"), "--set", &labels, "--out"]).arg(&file);
        let output = render.output().unwrap();
        assert!(output.status.success());
        (std::fs::read(file).unwrap(), String::from_utf8(output.stderr).unwrap().contains("no font"))
    };
    // Boxes would look alike.
    for pair in [["出", "口"], ["م", "ط"], ["ट", "न"], ["ệ", "ặ"], ["מ", "ג"]] {
        let [(one, is_missing), (other, _)] = pair.map(drawn);
        assert!(is_missing != (one != other), "{pair:?}");
    }
    assert!(drawn("\u{10fffd}").1 && !drawn("Łódź").1);
    let page = folder.path().join("report.html");
    json_of(throng().args(["report", &path("other_scripts"), "--set", "name=\u{10fffd}", "--out"]).arg(&page));
    assert!(std::fs::read_to_string(page).unwrap().contains("No font on this computer"));
}

#[test]
fn a_long_leg_after_a_pause_or_a_stop_is_no_jam() {
    for habit in ["delay: Fixed(seconds: 5)", r#"via: [(stop: "bar")]"#, r#"via: [(stop: "bar", wait: 7)]"#] {
        for people in [1, 3, 30] {
            let mut run = start(&format!(
                r#"Plan(version: 1, cell_size: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (600, 4)))],
                    exits: [(name: "end", shape: Rect(from: (600, 0), to: (601, 4)))], stops: [(name: "bar", shape: Rect(from: (30, 0), to: (36, 4)))],
                    groups: [(name: "all", {habit}, crowds: [(shape: Rect(from: (0, 0), to: (20, 4)), people: {people})])])"#
            ));
            assert_eq!(advance(&mut run, f64::INFINITY).outcome, Some(Outcome::Cleared), "{people} with {habit}");
        }
    }
}
