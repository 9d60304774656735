//! Sources and their timetables.

use throng::Outcome;

use crate::common::{assert_near, start};
use crate::{advance, change, hall};

#[test]
fn a_source_releases_evenly_and_on_time_again_and_again() {
    let mut run = crate::smooth_hall(
        r#"groups: [(name: "all", sources: [
            (shape: Rect(from: (0, 0), to: (3, 6)), people: 40, start: 5, duration: 20, again: [100, 110])])]"#,
    );
    for second in 0..140 {
        let summary = advance(&mut run, second.into());
        let released: f64 = [5.0, 100.0, 110.0].map(|start| 2.0 * (summary.time - start).clamp(0.0, 20.0)).iter().sum();
        assert!((summary.people.entered - released).abs() < 1e-6, "{summary:?}");
        assert!(summary.outcome.is_none(), "the hall is empty between two releases, but the run is not over");
    }
    let end = advance(&mut run, f64::INFINITY);
    assert_eq!(end.outcome, Some(Outcome::Cleared));
    assert!((150.0..158.0).contains(&end.egress_time.unwrap()), "{end:?}");
}

#[test]
fn a_release_with_no_duration_comes_at_once() {
    let mut run = hall(
        r#"groups: [(name: "all", sources: [(shape: Rect(from: (0, 0), to: (9, 6)), people: 40, start: 3, duration: 0)])]"#,
    );
    assert_eq!(advance(&mut run, 2.8).people.entered, 0.0);
    assert_near(advance(&mut run, 3.2).people.entered, 40.0, 1e-9);
}

#[test]
fn a_blocked_source_loses_nobody() {
    let mut run = start(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (4, 2)))],
            exits: [(name: "door", shape: Rect(from: (4, 0), to: (5, 2)), open: false)],
            groups: [(name: "all", sources: [(shape: Rect(from: (0, 0), to: (2, 2)), people: 100, duration: 10)])],
            events: [(at: 90, change: OpenExit("door"))])"#,
    );
    let blocked = advance(&mut run, 89.0);
    assert!(blocked.people.waiting > 100.0 - 8.0 * 7.0 && blocked.people.left == 0.0, "{blocked:?}");
    assert_near(blocked.people.waiting + blocked.people.inside, 100.0, 1e-5);
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.outcome == Some(Outcome::Cleared) && end.people.left > 99.4 && end.peak_density <= 7.0001, "{end:?}");
}

#[test]
fn those_who_never_find_room_are_reported() {
    let mut run = start(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (2, 2)))],
            groups: [(name: "all", sources: [(shape: Rect(from: (0, 0), to: (2, 2)), people: 100, duration: 10)])])"#,
    );
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.outcome == Some(Outcome::Trapped) && end.time >= 10.0 - 1e-6, "{end:?}");
    assert!(end.warnings.iter().any(|warning| warning.contains("never found room")), "{end:?}");
}

#[test]
fn a_source_under_a_new_wall_keeps_its_people_outside_until_the_wall_goes() {
    let mut run = hall(
        r#"groups: [(name: "all", sources: [(shape: Rect(from: (0, 0), to: (2, 6)), people: 40, duration: 20)])]"#,
    );
    advance(&mut run, 5.0);
    change(&mut run, "Add(Wall(shape: Rect(from: (0, 0), to: (2.5, 6))))");
    assert_near(advance(&mut run, 40.0).people.waiting, 30.0, 0.01);
    change(&mut run, "Layout(at: 1, remove: 1, insert: [])");
    assert!(advance(&mut run, f64::INFINITY).people.left > 39.4);
}

#[test]
fn each_group_walks_at_its_own_free_speed() {
    let group = |name: &str, speed: &str, y: f64| {
        format!(
            r#"(name: "{name}", free_speed: {speed}, crowds: [(shape: Rect(from: (1, {y}), to: (3, {})), people: 1)])"#,
            y + 2.0
        )
    };
    let groups = [group("slow", "0.6", 0.0), group("usual", "None", 2.0), group("fast", "2.0", 4.0)];
    let end = advance(&mut hall(&format!("groups: [{}]", groups.join(","))), f64::INFINITY);
    // Half of a single person is out when the middle of them has walked 28 m.
    for (name, speed) in [("slow", 0.6), ("usual", 1.34), ("fast", 2.0)] {
        assert_near(end.group(name).unwrap().egress_time.unwrap(), 28.0 / speed, 0.03);
    }
}
