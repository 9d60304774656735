//! Each mistake ends with status 2 and a message that names the file, the place and the cause.

use std::process::Command;

use crate::common::{refusal_of, throng};
use crate::{CORRIDOR, ROOM, altered};

/// Where the shell can set one, under a cap of 4 GiB on memory.
fn capped() -> Command {
    if !cfg!(target_os = "linux") {
        return throng();
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 4194304; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_throng")]);
    shell
}

#[track_caller]
fn assert_refused(text: &str, settings: &[&str], expected: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("my plan.ron"), text).unwrap();
    for command in ["check", "run"] {
        let arguments = [command, "my plan.ron", "--threads", "1"];
        let message = refusal_of(capped().current_dir(&folder).args(arguments).args(settings));
        let is_told = message.starts_with("error: my plan.ron") && expected.iter().all(|part| message.contains(part));
        assert!(is_told && message.len() < 30_000, "expected {expected:?} in: {message:.2000}");
    }
}

#[test]
fn in_the_text() {
    let cases: [(&str, &str, &[&str]); 21] = [
        ("stress", "stres", &[":4:", "model: unknown key `stres`; did you mean `stress`?"]),
        ("center", "capacity", &["unknown key `capacity` (allowed: center, radius)"]),
        ("center", "centre", &[":7:", "layout.1.shape: unknown key `centre`; did you mean `center`?"]),
        ("people", "People", &[":10:", "did you mean `people`? Letter case matters"]),
        ("Shortest", "shortest", &["model.routing", "did you mean `Shortest`? Letter case matters"]),
        ("Plan(", "plan(", &[":1:", "did you mean `Plan`? Letter case matters"]),
        ("Plan(", "(", &["a scenario starts with `Plan(`"]),
        ("people: 20)]", "people: 20)], standing: True", &["groups.0.standing", "in lower case"]),
        ("version: 1,", "version: 1, cell_size: none,", &["cell_size", "letter case matters"]),
        ("stress: 0.5", "stress: 0,5", &[":4:", "model", "write a decimal point"]),
        ("(6, 2)", "(6,5, 2)", &[":7:", "layout.1.shape.center", "write a decimal point"]),
        ("people: 20", "people: 1,000", &[":10:", "no separator of thousands"]),
        ("(6, 2)", "(6, −2)", &[":7:", "plain minus sign"]),
        ("\"élèves\"", "“élèves”", &["groups.0.name", "plain double quotes"]),
        ("stress: 0.5", "stress:\u{a0}0.5", &[":4:", "no-break space"]),
        ("version: 1,", "version: 1, # mine", &[":2:", "a comment starts with //"]),
        ("Salle d’été", "C:\\plans", &[":3:", "backslash"]),
        (", people: 20", "", &["groups.0.crowds.0", "the key `people` is required"]),
        ("version: 1,", "version: 1, name: \"\",", &[":3:", "`name` is given twice"]),
        ("version: 1,", "version: 2,", &["version: version 2 needs a newer Throng"]),
        ("version: 1,", "storeys: 3, version: 2,", &["version: version 2 needs a newer Throng"]),
    ];
    cases.iter().for_each(|(from, to, expected)| assert_refused(&altered(from, to), &[], expected));
}

#[test]
fn in_rooms_and_doors() {
    for (item, expected) in [
        ("Room(shape: Circle(center: (6, 2), radius: 1), wall: 20)", &[":7:", "layout.1.wall", "20", "0.01 to 2"][..]),
        ("Door(from: (6, 2), to: (6, 2))", &[":7:", "layout.1", "m wide"]),
        ("Door(from: (6, 2), to: (6, 3), depth: -1)", &[":7:", "layout.1.depth", "-1"]),
        ("Door(from: (6, NaN), to: (6, 3))", &[":7:", "layout.1"]),
    ] {
        assert_refused(&altered("Wall(shape: Circle(center: (6, 2), radius: 0.5))", item), &[], expected);
    }
}

#[test]
fn in_the_values() {
    let event = |change: &str| format!("version: 1, events: [(at: 5, change: {change})],");
    let cases: [(&str, &str, &[&str]); 25] = [
        (
            "crowds",
            "delay: Fixed(seconds: -1), crowds",
            &[":10: groups.0.delay.seconds: -1 is out of range; allowed: 0 to"],
        ),
        ("crowds", "delay: Uniform(from: 9, to: 3), crowds", &["groups.0.delay.to: 3 is out of range; allowed: 9 to"]),
        ("crowds", "delay: Weibull(scale: 9, shape: 0), crowds", &["groups.0.delay.shape: 0 is out of range"]),
        ("crowds", "delay: LogNormal(median: 0, sigma: 1), crowds", &["groups.0.delay.median: 0 is out of range"]),
        ("crowds", "speed_spread: 1, crowds", &["groups.0.speed_spread: 1 is out of range; allowed: 0 to 0.67 m/s"]),
        (
            "crowds",
            "via: [(share: 2)], crowds",
            &["groups.0.via.0: the visit names no stop", "via.0.share: 2 is out of range"],
        ),
        (
            "crowds",
            "via: [(any: [\"x\", \"x\"])], crowds",
            &["via.0.any.1: `x` is named twice", "via.0.any.0: unknown stop `x`"],
        ),
        ("crowds", "via: [(stop: \"x\", any: [\"y\"])], crowds", &["groups.0.via.0: the visit has both"]),
        (
            "(9, 4))",
            "(9, 4)), per_minute: 0, closes_after: -3",
            &["exits.0.per_minute: 0 is out", "closes_after: -3 is out"],
        ),
        ("stress: 0.5", "stress: NaN", &[":4: model.stress: NaN is out of range; allowed: 0 to 1"]),
        ("stress: 0.5", "stress: 1.5", &[":4: model.stress: 1.5 is out of range"]),
        ("(6, 2)", "(inf, 2)", &[":7: layout.1.shape: inf is out of range"]),
        ("version: 1,", "version: 1, cell_size: 0,", &[":2: cell_size: 0 is out of range"]),
        ("(8, 0), (8, 6), (3, 7), (0, 6)", "(8000, 0), (8000, 6000), (0, 6000)", &["cell_size", "in millimetres?"]),
        ("(8, 0), (8, 6), (3, 7), (0, 6)", "(80000, 0), (80000, 60000)", &["layout.0.shape", "in millimetres?"]),
        ("people: 20", "people: -20", &[":10: groups.0.crowds.0.people: -20 is out of range"]),
        ("people: 20", "people: 200", &[":10: groups.0.crowds.0: 200 people do not fit in 12.0 m²; allowed: 84"]),
        ("[\"porte côté rue\"]", "[\"porte rue\"]", &["groups.0.exits.0: unknown exit `porte rue`; did you mean"]),
        ("from: (1, 1), to: (4, 5)", "from: (21, 1), to: (24, 5)", &["groups.0.crowds.0: the crowd is off the floor"]),
        ("to: (9, 4)", "to: (8, 4)", &["exits.0.shape", "has no area"]),
        ("Floor", "Wall", &["layout: the plan has no floor"]),
        ("version: 1,", &event("Stress(2)"), &["events.0.change: model.stress: 2 is out of range"]),
        ("version: 1,", &event("CloseExit(\"x\")"), &["events.0.change: unknown exit `x`"]),
        ("version: 1,", &event("Exits([])"), &["events.0.change: groups.0.exits.0: unknown exit"]),
        ("version: 1,", &event("Events([(at: NaN, change: Stress(1))])"), &["events.0.at: NaN is out of range"]),
    ];
    cases.iter().for_each(|(from, to, expected)| assert_refused(&altered(from, to), &[], expected));
}

#[test]
fn in_a_setting() {
    for (setting, expected) in [
        ("model.stres=1", "did you mean `stress`?"),
        ("Model.stress=1", "Letter case matters"),
        ("model.routing=straight", "Letter case matters"),
        ("model.stress=0,5", "a decimal point, not a comma"),
        ("model.stress=high", "expected a number, at `high`"),
        ("model.stress=", "write one RON value"),
        ("model.stress=0.5), duration: (1", "write one RON value"),
        ("model.stress=2", "--set model.stress: 2 is out of range"),
        ("groups.élèves.crowds.0.people=-1", "--set groups.0.crowds.0.people: -1 is out of range"),
        ("events=[(at: 1, change: Layout(at: 0.5, remove: 0, insert: []))]", "0.5 is out of range; allowed: a whole"),
        ("model.stress.x=2", "is one value"),
        ("groups.3.standing=true", "no entry `3` among the 1"),
        ("groups.eleves.standing=true", "did you mean `élèves`?"),
        ("groups.0.exits=[door]", "a text goes in double quotes"),
        (&format!("layout={}", "[".repeat(100_000)), "nested too deeply"),
    ] {
        assert_refused(ROOM, &["--set", setting], &[expected]);
    }
    assert!(refusal_of(throng().args(["run", "rooms/one_door.ron", "--set", "stress"])).contains("KEY=VALUE"));
}

#[test]
fn an_empty_missing_or_truncated_file() {
    assert_refused(" \n", &[], &["the file is empty"]);
    assert_refused(&ROOM[..ROOM.find("dius").unwrap()], &[], &[":7:", "ends too soon"]);
    for (cut, _) in ROOM.trim_end().char_indices().skip("Plan(".len()) {
        let message = throng::Scenario::parse(&ROOM[..cut]).unwrap_err().to_string();
        assert!(message.contains("ends too soon"), "{}\n{message}", &ROOM[..cut]);
    }
    for path in ["no such file.ron", "scenarios"] {
        assert!(refusal_of(throng().args(["run", path])).starts_with(&format!("error: {path}: cannot be read")));
    }
}

#[test]
fn nesting_100_000_deep() {
    for [open, close] in [["(", ")"], ["[", "]"], ["Together([", "])"], ["Some(", ")"]] {
        let nest = format!("version: 1, events: [(at: 1, change: {}{})],", open.repeat(100_000), close.repeat(100_000));
        assert_refused(&altered("version: 1,", &nest), &[], &["nested too deeply"]);
    }
}

#[test]
fn nesting_just_beyond_the_limit() {
    let nest = |depth: usize| {
        let change = format!("{}Stress(1){}", "Together([".repeat(depth), "])".repeat(depth));
        altered("version: 1,", &format!("version: 1, events: [(at: 1, change: {change})],"))
    };
    throng::Scenario::parse(&nest(18)).unwrap().set("model.stress", "1").unwrap();
    assert_refused(&nest(19), &[], &["nested too deeply; allowed: 40"]);
}

#[test]
fn a_stray_word_among_the_keys() {
    assert_refused(&altered("version: 1,", "version: 1, hall"), &[], &[":2:21: unknown key `hall`"]);
}

#[test]
fn beyond_a_limit() {
    let with = |key: &str, entries: String| altered(&format!("{key}: ["), &format!("{key}: [{entries}"));
    let group = |n| format!("(name: \"{n}\", crowds: [(shape: Rect(from: (0, 0), to: (8, 6)), people: 0.1)]),");
    let scribble = (0..20_000_u64).map(|n| format!("({}, {}),", n * n % 997, n * n * n % 991)).collect();
    let events = format!("version: 1, events: [{}],", "(at: 1, change: Stress(1)),".repeat(10_001));
    let long_corridor = CORRIDOR.replace("length: 12", "length: 10000");
    for (text, expected) in [
        (format!("{ROOM}{}", " ".repeat(9 << 20)), "longer than the 8 MiB allowed"),
        (with("points", "(0, 0),".repeat(250_000)), "allowed: 3 to 250000 points"),
        (with("points", scribble), "edges cross each other"),
        (with("groups", (0..1000).map(group).collect()), "groups: 1001 entries are too many"),
        (with("groups", (0..999).map(group).collect()).replace("version: 1", "version: 1, cell_size: 0.04"), "cover"),
        (altered("version: 1,", &events), "events: 10001 entries are too many"),
        (altered("[\"porte", &format!("[{}\"porte", "\"x\",".repeat(100_000))), "unknown exit `x`"),
        (long_corridor, "50000 cells by 50 levels are too many"),
    ] {
        assert_refused(&text, &[], &[expected]);
    }
}

/// Each of these would keep the grid or the events busy for minutes.
#[test]
fn in_a_plan_of_extreme_size() {
    let zigzag: String = (0..100_000).map(|n| format!("({}, {}),", 5.0 + f64::from(n) * 2e-5, 1 + n % 2)).collect();
    let stroke = altered("Wall(", &format!("Wall(shape: Stroke(points: [{zigzag}], width: 0.1)), Wall("));
    let wall =
        |n| format!("(at: 0, change: Add(Wall(shape: Circle(center: (5, {}), radius: 0.1)))),", f64::from(n) / 400.0);
    let events = altered("version: 1,", &format!("version: 1, events: [{}],", (0..2000).map(wall).collect::<String>()));
    let crowd = "from: (1, 1), to: (4, 5)";
    for plan in [&stroke, &events] {
        assert_refused(
            &plan.replace(crowd, "from: (21, 1), to: (24, 5)"),
            &[],
            &["crowds.0: the crowd is off the floor"],
        );
        assert_refused(&plan.replace("people: 20", "people: 200"), &[], &["200 people do not fit in", "12.0 m²"]);
    }
    assert_refused(&stroke.replace("(8, 0), (8, 6), (3, 7)", "(8000, 0), (8000, 6000)"), &[], &["in millimetres?"]);
    let walled_in = stroke.replace("center: (6, 2), radius: 0.5", "center: (2, 3), radius: 2.9");
    assert_refused(&walled_in, &[], &["the crowd is off the floor"]);
}
