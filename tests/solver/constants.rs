//! Every constant and every term that the manual lists does something, and none can break a run.

use serde_json::Value;
use throng::{Scenario, Simulation};

use crate::common::{finished, results};

const MANUAL: &str = include_str!("../../docs/constants.md");
const FROZEN: &str = concat!(
    include_str!("../formats/constants_v1.ron"),
    include_str!("../formats/individuals_v1.ron"),
    include_str!("../formats/drill_v1.ron"),
    include_str!("../formats/air_v1.ron")
);

/// Three storeys with a little of everything.
const BUILDING: &str = r#"Plan(version: 1, cell_size: 0.5, duration: 45, model: (stress: 0.5), air: (),
    layout: [
        Floor(shape: Rect(from: (0, 0), to: (24, 12))), Wall(shape: Rect(from: (15, 0), to: (15.8, 5))),
        Wall(shape: Rect(from: (15, 7), to: (15.8, 12))), Zone(shape: Rect(from: (17, 6), to: (19, 9)), quality: 0.5),
        EffectiveArea(shape: Circle(center: (21, 5), radius: 1)), Wall(shape: Rect(from: (10, 4), to: (11, 7))),
    ],
    storeys: [
        (name: "first", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (16, 12)))]),
        (name: "second", height: 6, layout: [Floor(shape: Rect(from: (0, 0), to: (16, 12)))]),
    ],
    stairs: [
        (name: "lower", lower: "ground", upper: "first", points: [(7, 1), (3, 1)], width: 1),
        (name: "upper", lower: "first", upper: "second", points: [(3, 3), (7, 3)], width: 1.5),
    ],
    escalators: [(name: "belt", from: "first", to: "ground", points: [(11, 11), (14, 11)], per_minute: 60)],
    lifts: [(name: "lift", shape: Rect(from: (0, 9), to: (2, 11)), storeys: ["ground", "second"], people: 4, stop_time: 4)],
    exits: [(name: "east", shape: Rect(from: (24, 4), to: (25, 6)), per_minute: 90), (name: "top", storey: "second", shape: Rect(from: (16, 0), to: (17, 2)))],
    stops: [
        (name: "left", shape: Rect(from: (18, 10), to: (19, 12)), per_minute: 20),
        (name: "right", shape: Rect(from: (18, 0), to: (19, 2)), per_minute: 30),
        (name: "lounge", shape: Rect(from: (3, 6), to: (7, 9))),
    ],
    alarms: [(name: "fire", shape: Rect(from: (10, 4), to: (12, 8)), storey: "second", avoid: true, level: 0.5)],
    lines: [(name: "slant", from: (7, 0), to: (14, 12))],
    groups: [
        (name: "down", exits: ["east"], crowds: [(shape: Rect(from: (8, 0), to: (16, 12)), people: 70, spreaders: 5, storey: "second"),
                                                (shape: Rect(from: (0, 4), to: (12, 10)), people: 120, storey: "first")]),
        (name: "up", exits: ["top"], avoid: ["lift"], crowds: [(shape: Rect(from: (17, 2), to: (23, 10)), people: 30)]),
        (name: "served", exits: ["east"], via: [(any: ["left", "right"])], sources: [(shape: Rect(from: (12, 2), to: (14, 4)), people: 50, duration: 4)]),
        (name: "seated", exits: ["east"], via: [(stop: "lounge", wait: 20)], crowds: [(shape: Rect(from: (0, 2), to: (9, 6)), people: 45)]),
    ],
)"#;

/// Two stressed crowds that meet in a corridor, which has a slanted end and a stretch of one-way floor.
const CORRIDOR: &str = r#"Plan(version: 1, cell_size: 0.5, duration: 150, model: (stress: 1),
    layout: [Floor(shape: Polygon(points: [(0, 0), (30, 0), (30, 9), (27, 9), (25, 3), (0, 3)])), OneWay(shape: Rect(from: (24, 0), to: (30, 3)), heading: 87)],
    exits: [(name: "west", shape: Rect(from: (-1, 0), to: (0, 3))), (name: "north", shape: Rect(from: (27, 9), to: (30, 10)))],
    groups: [
        (name: "eastward", exits: ["north"], crowds: [(shape: Rect(from: (0, 0), to: (10, 3)), people: 130)]),
        (name: "westward", exits: ["west"], crowds: [(shape: Rect(from: (12, 0), to: (22, 3)), people: 130)]),
    ],
)"#;

/// A trickle of people for a lift, and a crowd that creeps out by a crack, past a strip of one-way floor.
const TRICKLE: &str = r#"Plan(version: 1, cell_size: 0.5, duration: 140, model: (constants: (headway_metres: 100)),
    layout: [Floor(shape: Rect(from: (0, 0), to: (8, 4))), OneWay(shape: Rect(from: (5, 0), to: (5.5, 4)), heading: 80)],
    storeys: [
        (name: "first", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (8, 4)))]),
        (name: "second", height: 6, layout: [Floor(shape: Rect(from: (0, 0), to: (8, 4)))]),
    ],
    lifts: [(name: "lift", shape: Rect(from: (0, 0), to: (2, 2)), storeys: ["ground", "first", "second"], stop_time: 2)],
    exits: [(name: "crack", shape: Rect(from: (8, 2), to: (9, 2.5))), (name: "roof", storey: "second", shape: Rect(from: (8, 0), to: (9, 1)))],
    groups: [
        (name: "few", exits: ["crack"], sources: [(shape: Rect(from: (2, 0), to: (4, 2)), people: 3, duration: 50, storey: "first")]),
        (name: "back", exits: ["roof"], sources: [(shape: Rect(from: (0, 2), to: (2, 4)), people: 3, duration: 15)]),
        (name: "many", exits: ["crack"], free_speed: 0.5, crowds: [(shape: Rect(from: (2, 0), to: (8, 4)), people: 140)]),
    ],
)"#;

/// A thin crowd that goes down a stair, by one of two desks, and through a door.
const THIN: &str = r#"Plan(version: 1, cell_size: 0.5, duration: 70,
    layout: [Floor(shape: Rect(from: (0, 0), to: (20, 8)))],
    storeys: [(name: "first", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (20, 8)))])],
    stairs: [(name: "stair", lower: "ground", upper: "first", points: [(7, 4), (3, 4)], width: 1.5)],
    exits: [(name: "door", shape: Rect(from: (20, 4), to: (21, 4.5)))],
    stops: [(name: "left", shape: Rect(from: (12, 7), to: (13, 8)), per_minute: 30), (name: "right", shape: Rect(from: (14, 0), to: (15, 1)), per_minute: 30)],
    groups: [(name: "all", speed_spread: 0.3, via: [(any: ["left", "right"])], crowds: [(shape: Rect(from: (0, 0), to: (20, 8)), people: 60, storey: "first"),
                                                                                  (shape: Rect(from: (0, 0), to: (3, 3)), people: 12)])],
)"#;

/// A crowd for a room that holds only a part of it.
const SITTINGS: &str = r#"Plan(version: 1, cell_size: 0.5, duration: 70,
    layout: [Floor(shape: Rect(from: (0, 0), to: (20, 4)))],
    exits: [(name: "out", shape: Rect(from: (20, 0), to: (21, 4)))],
    stops: [(name: "room", shape: Rect(from: (12, 0), to: (18, 4)), holds: 20)],
    groups: [(name: "all", via: [(stop: "room", wait: 20)], crowds: [(shape: Rect(from: (0, 0), to: (10, 4)), people: 70)])],
)"#;

const PLANS: [(&str, &str); 6] = [
    (BUILDING, "Anticipating"),
    (CORRIDOR, "Anticipating"),
    (THIN, "Anticipating"),
    (BUILDING, "Weidmann"),
    (TRICKLE, "Anticipating"),
    (SITTINGS, "Anticipating"),
];

/// The cells of the rows in a part of the manual that begin with a name.
fn rows(heading: &str) -> Vec<Vec<&'static str>> {
    let part = MANUAL.split(&format!("\n## {heading}\n")).nth(1).unwrap().split("\n## ").next().unwrap();
    let rows = part.lines().filter_map(|line| line.strip_prefix("| `"));
    rows.map(|row| row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect()).collect()
}

/// Each with its default, its least and its greatest value.
fn constants() -> Vec<(&'static str, [f64; 3])> {
    let number = |text: &str| text.replace('−', "-").replace(',', "").parse().unwrap();
    let of = |row: Vec<&'static str>| {
        let allowed: Vec<&str> = row[2].split(' ').collect();
        (row[0], [row[1], allowed[0], allowed[2]].map(number))
    };
    rows("Constants").into_iter().map(of).collect()
}

/// `None` if the value does not go with the other constants.
fn started((plan, law): (&str, &str), key: &str, value: &str) -> Option<Simulation> {
    let mut scenario = Scenario::parse(plan).unwrap();
    scenario.set("model.speed_law", law).unwrap();
    // Some constants belong to the density's queues alone.
    scenario
        .set("model.individuals", &(![TRICKLE, SITTINGS].contains(&plan) && law != "Weidmann").to_string())
        .unwrap();
    scenario.set(key, value).unwrap();
    Simulation::new(&scenario).inspect_err(|error| assert!(error.to_string().contains("full_stair"), "{error}")).ok()
}

fn ended(plan: (&str, &str), key: &str, value: &str) -> Option<Value> {
    let mut run = started(plan, key, value)?;
    run.run_until(f64::INFINITY);
    Some(results(&run))
}

#[test]
fn the_manual_has_each_constant_with_its_default_and_its_range() {
    let refusal = Scenario::parse(CORRIDOR).unwrap().set("model.constants.zzz", "1").unwrap_err().to_string();
    assert!(refusal.contains(&format!("and {} more", constants().len() - 10)), "{refusal}");
    for (name, [default, least, most]) in constants() {
        let set = |value: f64| {
            let mut scenario = Scenario::parse(CORRIDOR).unwrap();
            scenario.set(&format!("model.constants.{name}"), &value.to_string()).unwrap();
            scenario
        };
        assert!([' ', '('].iter().any(|before| FROZEN.contains(&format!("{before}{name}: "))), "{name}");
        assert!(
            set(default).to_ron().contains("constants: ()") && !set(most + 1.0).to_ron().contains("constants: ()"),
            "{name}"
        );
        let refusal = Simulation::new(&set(most + 1.0)).unwrap_err().to_string();
        assert!(
            refusal.contains(&format!("{name}: ")) && refusal.contains(&format!("allowed: {least} to {most}")),
            "{refusal}"
        );
    }
}

#[test]
fn each_constant_and_each_term_changes_a_result() {
    let usual = PLANS.map(|plan| ended(plan, "model.without", "[]").unwrap());
    let changes = |key: &str, value: &str| {
        PLANS.iter().zip(&usual).any(|(plan, usual)| ended(*plan, key, value).is_some_and(|results| results != *usual))
    };
    let idle_terms =
        rows("Terms").into_iter().map(|row| row[0]).filter(|term| !changes("model.without", &format!("[{term:?}]")));
    let is_idle = |(name, [default, least, most]): &(&str, [f64; 3])| {
        let mut values = [least, most]
            .into_iter()
            .map(|end| (default + 9.0 * end) / 10.0)
            .filter(|value| (value - default).abs() > 1e-9);
        !values.any(|value| changes(&format!("model.constants.{name}"), &value.to_string()))
    };
    let idle_constants = constants().into_iter().filter(is_idle).map(|(name, _)| name);
    assert_eq!(idle_terms.chain(idle_constants).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn at_either_end_of_its_range_no_constant_loses_anyone_or_overfills_a_cell() {
    for (name, [_, least, most]) in constants() {
        for value in [least, most] {
            let Some(mut run) = started(PLANS[0], &format!("model.constants.{name}"), &value.to_string()) else {
                continue;
            };
            (0..100).for_each(|_| run.step());
            let summary = run.summary();
            let people = summary.people;
            let is_sound = (people.entered - people.inside - people.left).abs() < 0.01 && summary.peak_density < 7.001;
            assert!(is_sound && run.snapshot().density.iter().all(|own| *own >= 0.0), "{name} = {value}: {summary:?}");
            assert!(!format!("{summary:?}").contains("NaN"), "{name} = {value}: {summary:?}");
        }
    }
}

#[test]
fn a_constant_that_was_dropped_is_read_with_a_warning_and_changes_nothing() {
    let [usual, set] = [CORRIDOR.into(), CORRIDOR.replace("stress: 1", "stress: 1, constants: (fanning: 3)")]
        .map(|text| Scenario::parse(&text).unwrap());
    let [mut usual, mut set] = [usual, set].map(|scenario| results(&finished(&scenario)));
    assert!(set["warnings"].take().to_string().contains("fanning"));
    assert!(!usual["warnings"].take().to_string().contains("fanning"));
    assert_eq!(set, usual);
}
