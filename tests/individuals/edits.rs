//! Individuals under changes to a running plan.

use throng::{Outcome, Simulation};

use crate::common::{assert_near, results, start};
use crate::ended;
use crate::soundness::OFFICE;

fn change(run: &mut Simulation, text: &str) {
    run.apply(&text.parse().unwrap()).unwrap();
}

#[test]
fn whatever_is_changed_and_when_everybody_gets_out() {
    let changes = [
        "Add(Wall(shape: Rect(from: (9, 6), to: (12, 10))))",
        "Add(Wall(shape: Rect(from: (20, 12), to: (24, 14))))",
        "Add(Floor(shape: Rect(from: (-20, -9), to: (5, 1))))",
        "CellSize(0.4)",
        "Stress(0.6)",
        "FreeSpeed(0.9)",
        "Individuals(false)",
        "Scheme(LaxFriedrichs)",
        r#"Stops([(name: "lounge", shape: Rect(from: (19, 6), to: (23, 9))), (name: "desk", shape: Rect(from: (27, 14), to: (28, 16)), per_minute: 60)])"#,
        r#"Together([CloseExit("west"), Exits([(name: "east", shape: Rect(from: (30, 12), to: (31, 14))), (name: "west", shape: Rect(from: (3, 16), to: (5, 17)))]), OpenExit("west")])"#,
        r#"Alarms([(name: "bell", shape: Rect(from: (18, 8), to: (30, 16)), avoid: true)])"#,
    ];
    for (text, time) in changes.into_iter().flat_map(|text| [0.0, 12.0, 35.0].map(|time| (text, time))) {
        let mut run = start(OFFICE);
        run.run_until(time);
        let before = run.summary().people;
        change(&mut run, text);
        let after = run.summary().people;
        assert!((after.inside - before.inside).abs() < 1e-3, "{text} at {time}: {after:?}");
        run.run_until(f64::INFINITY);
        let summary = run.summary();
        assert_eq!(summary.outcome, Some(Outcome::Cleared), "{text} at {time}");
        assert!((summary.people.left + summary.people.inside - 120.5).abs() < 1e-2, "{text} at {time}");
    }
}

#[test]
fn a_seed_that_is_set_before_the_start_deals_everyone_anew() {
    let mut run = start(OFFICE);
    change(&mut run, "Seed(3)");
    run.run_until(f64::INFINITY);
    let fresh = ended(OFFICE, &[("seed", "3")]).journeys();
    assert_eq!(run.journeys().len(), fresh.len());
    for (own, fresh) in run.journeys().into_iter().zip(fresh).take(10) {
        assert_near(own.left.unwrap(), fresh.left.unwrap(), 0.01);
    }
}

#[test]
fn a_change_to_what_only_measures_moves_nobody() {
    let mut run = start(OFFICE);
    run.run_until(25.0);
    change(&mut run, "CrowdedAbove(2)");
    run.run_until(f64::INFINITY);
    let [edited, plain] = [&run, &ended(OFFICE, &[])].map(|run| results(run)["egress_time"].clone());
    assert_eq!(edited, plain);
}

#[test]
fn those_who_are_walled_in_are_trapped_and_not_lost() {
    let mut run = start(OFFICE);
    change(&mut run, "Add(Wall(shape: Rect(from: (13, 6), to: (16, 10))))");
    run.run_until(f64::INFINITY);
    assert_eq!((run.outcome(), run.summary().people.cut_off), (Some(Outcome::Trapped), 120.5));
}
