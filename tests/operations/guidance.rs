//! The problems that `throng check` lists.

use serde_json::Value;

use crate::common::{json_of, throng};

const ROOM: &str = "scenarios/rooms/one_door.ron";

fn check(settings: &[&str]) -> (Option<i32>, Value) {
    let settings = settings.iter().flat_map(|setting| ["--set", setting]);
    let output = throng().args(["check", ROOM, "--json"]).args(settings).output().unwrap();
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
}

fn with_wall(points: &str) -> String {
    format!(
        "layout=[Floor(shape: Rect(from: (0, 0), to: (10, 10))), Wall(shape: Stroke(points: [{points}], width: 0.1))]"
    )
}

#[test]
fn a_sound_plan_has_no_problems_and_is_measured() {
    let expected =
        r#"{"errors":[],"warnings":[],"walkable_area":100.0,"bounds":[0.0,0.0,10.0,10.0],"storeys":["ground"]}"#;
    assert_eq!(json_of(throng().args(["check", ROOM])).to_string(), expected);
}

#[test]
fn what_can_run_is_a_warning() {
    let (closed, gap) = (with_wall("(4.75, 0), (4.75, 10)"), with_wall("(9.5, 0), (9.5, 9.3)"));
    let stop = r#"stops=[(name: "desk", shape: Circle(center: (30, 5), radius: 1))]"#;
    for (settings, expected) in [
        (&[&*closed][..], "23 people of `everyone` cannot reach an exit"),
        (&["exits.door.shape=Rect(from: (11, 4), to: (12, 6))"], "the exit `door` touches no floor"),
        (&["exits=[]"], "46 people of `everyone` cannot reach an exit"),
        (&[&gap, "cell_size=0.5"], "too narrow for cells of 0.5 m"),
        (&[stop, r#"groups.0.via=[(stop: "desk")]"#], "cannot reach the stop `desk`"),
    ] {
        let (status, found) = check(settings);
        assert!(status == Some(0) && found["warnings"].to_string().contains(expected), "{settings:?}: {found}");
    }
}

#[test]
fn every_error_is_listed_at_once_beside_the_warnings() {
    let crowds = "groups.0.crowds=[(shape: Rect(from: (0, 0), to: (2, 2)), people: 30), \
        (shape: Circle(center: (40, 0), radius: 1), people: 1), (shape: Rect(from: (5, 5), to: (7, 7)), people: 15), \
        (shape: Rect(from: (5, 5), to: (7, 7)), people: 15)]";
    let (status, found) = check(&[crowds, "exits.door.shape=Rect(from: (11, 4), to: (12, 6))"]);
    assert!(status == Some(2) && found["warnings"].to_string().contains("touches no floor"), "{found}");
    let expected =
        ["crowds.0: 30 people do not fit in 4.0 m²; allowed: 28", "crowds.1: the crowd is off", "room for 13"];
    for (index, expected) in expected.into_iter().enumerate() {
        assert!(found["errors"][index].as_str().unwrap().contains(expected), "{found}");
    }
}
