//! Exits that a group prefers.

use throng::{Outcome, Scenario, Simulation};

use crate::common::{results, start};
use crate::{advance, change};

const SPEED: f64 = 1.34;

/// A passage 2 m wide with an exit at each end. Each exit gets some more keys.
fn passage(length: f64, [west, east]: [&str; 2], keys: &str) -> String {
    format!(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: ({length}, 2)))],
            exits: [(name: "west", shape: Rect(from: (-1, 0), to: (0, 2)), {west}),
                (name: "east", shape: Rect(from: ({length}, 0), to: ({}, 2)), {east})], {keys})"#,
        length + 1.0
    )
}

fn group(name: &str, [from, to]: [f64; 2], people: f64, prefers: &str) -> String {
    let crowd = format!("(shape: Rect(from: ({from}, 0), to: ({to}, 2)), people: {people})");
    format!(r#"(name: "{name}", prefers: [{prefers}], crowds: [{crowd}])"#)
}

#[track_caller]
fn by_the_east(mut run: Simulation) -> f64 {
    let end = advance(&mut run, f64::INFINITY);
    assert_eq!(end.outcome, Some(Outcome::Cleared));
    end.exit("east").unwrap().people
}

/// Those at x go east if (60 − x) − x is less than the walk that it is worth.
#[test]
fn the_watershed_moves_by_half_of_the_walk_that_an_exit_is_worth() {
    let rated = "per_minute: 6000";
    for (individuals, rates) in
        [true, false].into_iter().flat_map(|own| [["", ""], [rated, ""], [rated; 2]].map(|rates| (own, rates)))
    {
        for (prefers, lead) in [
            (r#"(name: "east", by: 20)"#, 20.0),
            (r#"(name: "west", by: 25), (name: "east", by: 10)"#, -15.0),
            (r#"(name: "west", by: 0)"#, 0.0),
        ] {
            let all = group("all", [0.0, 60.0], 30.0, prefers);
            let keys = format!("model: (individuals: {individuals}, routing: Shortest), groups: [{all}]");
            let (found, expected) = (by_the_east(start(&passage(60.0, rates, &keys))), 15.0 + lead * SPEED / 4.0);
            assert!((found - expected).abs() < 1.5, "{found} for {expected}: {prefers}, {individuals}, {rates:?}");
        }
    }
}

/// The east takes one a second, and its last person waits as long as it is worth.
#[test]
fn people_queue_for_an_exit_for_as_long_as_it_is_worth() {
    for (individuals, by) in [(true, 10.0), (true, 30.0), (false, 10.0), (false, 30.0)] {
        let mut run = start(&format!(
            r#"Plan(version: 1, model: (individuals: {individuals}), layout: [Floor(shape: Rect(from: (0, 0), to: (16, 16)))],
                exits: [(name: "west", shape: Rect(from: (2, 16), to: (7, 17))),
                    (name: "east", shape: Rect(from: (9, 16), to: (14, 17)), per_minute: 60)],
                groups: [(name: "all", prefers: [(name: "east", by: {by})],
                    sources: [(shape: Rect(from: (6, 0), to: (10, 2)), people: 120, duration: 60)])])"#
        ));
        let east = advance(&mut run, f64::INFINITY).exit("east").unwrap().people;
        println!("{individuals} {by}: {east}");
        assert!((east - (60.0 + by)).abs() < 8.0, "{east} with {individuals} and {by} s");
    }
}

#[test]
fn groups_that_differ_only_in_what_they_prefer_go_their_own_ways() {
    for individuals in [true, false] {
        let [one, other] = [("one", 3.0, r#"(name: "east", by: 60)"#), ("other", 5.0, "")]
            .map(|(name, people, prefers)| group(name, [5.0, 15.0], people, prefers));
        let keys = format!("model: (individuals: {individuals}), groups: [{one}, {other}]");
        let east = by_the_east(start(&passage(60.0, [""; 2], &keys)));
        assert!((2.45..3.05).contains(&east), "{east}");
    }
}

#[test]
fn a_long_walk_away_from_the_nearest_exit_is_no_jam() {
    for individuals in [true, false] {
        let all = group("all", [2.0, 6.0], 3.0, r#"(name: "east", by: 300)"#);
        let keys = format!("model: (individuals: {individuals}), groups: [{all}]");
        assert!(by_the_east(start(&passage(250.0, [""; 2], &keys))) > 2.45);
    }
}

#[test]
fn people_turn_round_when_an_edit_changes_their_preference_or_closes_its_exit() {
    for individuals in [true, false] {
        let [plain, keen] = ["", r#"(name: "east", by: 60)"#].map(|prefers| group("all", [15.0, 20.0], 3.0, prefers));
        let mut run =
            start(&passage(60.0, [""; 2], &format!("model: (individuals: {individuals}), groups: [{plain}]")));
        advance(&mut run, 4.0);
        change(&mut run, &format!("Groups([{keen}])"));
        assert!(by_the_east(run.clone()) > 2.45);
        advance(&mut run, 10.0);
        for edit in [format!("Groups([{plain}])"), r#"CloseExit("east")"#.into()] {
            let mut edited = run.clone();
            change(&mut edited, &edit);
            assert!(by_the_east(edited) < 0.01, "{edit}");
        }
    }
}

#[test]
fn a_preference_that_changes_no_choice_changes_no_bit() {
    let [plain, equal] = ["", r#"(name: "east", by: 40), (name: "west", by: 40)"#].map(|prefers| {
        let groups = [group("a", [0.0, 20.0], 60.0, prefers), group("b", [20.0, 30.0], 5.0, "")].join(", ");
        let mut run = start(&passage(30.0, ["per_minute: 90", ""], &format!("groups: [{groups}]")));
        advance(&mut run, f64::INFINITY);
        results(&run)
    });
    assert_eq!(plain, equal);
}

#[test]
fn a_mistaken_preference_is_refused_with_its_place_and_one_that_cannot_count_is_warned_of() {
    let with = |prefers, keys| {
        passage(30.0, [""; 2], &format!("groups: [{}], {keys}", group("all", [0.0, 9.0], 3.0, prefers)))
    };
    let stair = r#"storeys: [(name: "up", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (30, 2)))])],
        stairs: [(name: "east", lower: "ground", upper: "up", points: [(20, 0.5), (25, 0.5)], width: 1)]"#;
    for (prefers, keys, words) in [
        (r#"(name: "eats", by: 5)"#, "", ["groups.0.prefers.0.name", "did you mean `east`"]),
        (r#"(name: "east", by: -5)"#, "", ["groups.0.prefers.0.by", "-5 is out of range; allowed: 0 to 3600 s"]),
        (r#"(name: "east", by: 5), (name: "east", by: 6)"#, "", ["groups.0.prefers.1.name", "named twice"]),
        (r#"(name: "east", by: 5)"#, stair, ["groups.0.prefers.0.name", "`east` is both an exit and a stair"]),
    ] {
        let refusal =
            Scenario::parse(&with(prefers, keys)).and_then(|own| Simulation::new(&own)).unwrap_err().to_string();
        assert!(words.iter().all(|words| refusal.contains(words)), "{refusal}");
    }
    let straight = start(&with(r#"(name: "east", by: 5)"#, "model: (routing: Straight)"));
    assert!(straight.summary().warnings.concat().contains("counts for nothing"));
}
