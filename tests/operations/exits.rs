//! Exits that close and open, and groups that may use only some.

use throng::{Outcome, Simulation};

use crate::common::{assert_near, results, shipped, start};
use crate::{advance, change, figure, hall};

fn two_ends(groups: &str, events: &str) -> Simulation {
    start(&format!(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (24, 6)))],
            exits: [(name: "near", shape: Rect(from: (-1, 2), to: (0, 4))),
                    (name: "far", shape: Rect(from: (24, 2), to: (25, 4)))],
            groups: [{groups}], events: [{events}])"#
    ))
}

#[test]
fn a_closed_exit_takes_nobody_its_crowd_turns_and_it_works_again_once_reopened() {
    for routing in ["Quickest", "Shortest", "Straight"] {
        let mut run = two_ends(
            r#"(name: "all", sources: [(shape: Rect(from: (3, 1), to: (6, 5)), people: 120, duration: 80)])"#,
            &format!(
                r#"(at: 0, change: Routing({routing})),
                   (at: 20, change: CloseExit("near")), (at: 60, change: OpenExit("near"))"#
            ),
        );
        let mut counts = |time: f64| {
            advance(&mut run, time);
            ["near", "far"].map(|exit| figure(&run, &format!("/exits/{exit}/people")))
        };
        let (closed, before_opening, end) = (counts(20.2), counts(59.8), counts(f64::INFINITY));
        assert!(closed[0] > 20.0 && closed[1] < 0.1, "{routing}: {closed:?}");
        assert!(before_opening[0] == closed[0] && before_opening[1] > 35.0, "{routing}: {before_opening:?}");
        assert!(end[0] > closed[0] + 30.0 && end[0] + end[1] > 119.4, "{routing}: {end:?}");
    }
}

#[test]
fn people_wait_for_their_only_exit_to_open() {
    let mut run = two_ends(
        r#"(name: "all", exits: ["near"], crowds: [(shape: Rect(from: (3, 1), to: (6, 5)), people: 20)])"#,
        r#"(at: 0, change: CloseExit("near")), (at: 100, change: OpenExit("near"))"#,
    );
    assert_near(advance(&mut run, 99.0).people.cut_off, 20.0, 1e-4);
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.outcome == Some(Outcome::Cleared) && end.warnings.is_empty(), "{end:?}");
    assert_eq!(end.exit("far").unwrap().people, 0.0);
}

#[test]
fn an_ended_run_goes_on_when_an_exit_is_opened_by_hand() {
    let mut run = Simulation::new(&shipped("rooms/one_door.ron", &[("exits.door.open", "false")])).unwrap();
    assert_eq!(advance(&mut run, f64::INFINITY).outcome, Some(Outcome::Trapped));
    change(&mut run, r#"OpenExit("door")"#);
    assert_eq!(advance(&mut run, f64::INFINITY).outcome, Some(Outcome::Cleared));
}

#[test]
fn a_group_walks_over_an_exit_that_is_not_its_own() {
    let mut run = start(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (20, 4)))],
            exits: [(name: "stairs", shape: Rect(from: (10, 0), to: (12, 4))),
                    (name: "end", shape: Rect(from: (20, 0), to: (21, 4)))],
            groups: [(name: "any", crowds: [(shape: Rect(from: (0, 0), to: (6, 4)), people: 10)]),
                     (name: "through", exits: ["end"], crowds: [(shape: Rect(from: (0, 0), to: (6, 4)), people: 25)])])"#,
    );
    let end = advance(&mut run, f64::INFINITY);
    assert_near(end.exit("stairs").unwrap().people, 10.0, 1e-3);
    assert_near(end.exit("end").unwrap().people, 24.5, 0.02);
}

#[test]
fn twelve_groups_with_one_goal_walk_as_one() {
    let flights = |count: u32| {
        let flight = |index: u32| {
            let (people, start) = (120 / count, 60 / count * index);
            let source = format!("people: {people}, start: {start}, duration: {}", 60 / count);
            format!(r#"(name: "{index}", sources: [(shape: Rect(from: (0, 0), to: (2, 6)), {source})]),"#)
        };
        let mut run = crate::smooth_hall(&format!("groups: [{}]", (0..count).map(flight).collect::<String>()));
        advance(&mut run, f64::INFINITY);
        run
    };
    let (one, twelve) = (flights(1), flights(12));
    assert_near(figure(&twelve, "/egress_time"), figure(&one, "/egress_time"), 0.005);
    let out_by = |index: u32| results(&twelve)["groups"][index.to_string()]["egress_time"].as_f64().unwrap();
    // The first and the last walk at the thin ends of the stream.
    (2..10).for_each(|index| assert_near(out_by(index + 1) - out_by(index), 5.0, 0.05));
}

#[test]
fn a_standing_group_stays_and_does_not_hold_up_the_end() {
    let seated = r#"(name: "seated", standing: true, crowds: [(shape: Rect(from: (10, 0), to: (14, 2)), people: 12)])"#;
    let walkers = r#"(name: "walkers", crowds: [(shape: Rect(from: (0, 0), to: (5, 6)), people: 30)])"#;
    let end = advance(&mut hall(&format!("groups: [{seated}, {walkers}]")), f64::INFINITY);
    assert!(end.outcome == Some(Outcome::Cleared) && (12.0..12.5).contains(&end.people.inside), "{end:?}");
    let mut alone = hall(&format!("duration: 70, groups: [{seated}]"));
    let (before, end) = (alone.snapshot(), advance(&mut alone, f64::INFINITY));
    assert_eq!((end.outcome, end.time), (Some(Outcome::TimeLimit), 70.0));
    assert!(before.density.iter().zip(alone.snapshot().density).all(|(a, b)| (a - b).abs() < 1e-4));
}
