//! Version 1 files keep their meaning.

use serde_json::Value;
use throng::Scenario;

use crate::common::{finished, results};
use crate::{
    ADDITIONS, AIR, CONSTANTS, CORRIDOR, DAY, DRILL, GUESSED, IMPORTED, INDIVIDUALS, PLAN, ROOMS, STOREYS, STRESS,
    TALK, altered, mentions, vocabulary,
};

const ALL: [&str; 14] = [
    PLAN,
    ADDITIONS,
    ROOMS,
    STOREYS,
    IMPORTED,
    STRESS,
    CONSTANTS,
    INDIVIDUALS,
    DRILL,
    DAY,
    AIR,
    GUESSED,
    TALK,
    CORRIDOR,
];

/// Each frozen result must still be there, and near. Results may be added.
fn compare(key: &str, found: &Value, frozen: &Value, share: f64) {
    match (frozen, frozen.as_f64()) {
        (Value::Object(parts), _) => {
            parts.iter().for_each(|(part, frozen)| compare(&format!("{key}/{part}"), &found[part], frozen, share));
        }
        (_, Some(number)) => {
            // A run ends when half a person is left, give or take a step.
            let slack = if key.contains("people") { 0.2 * share } else { 1e-9 };
            let is_near = |found: f64| (found - number).abs() <= (share * number.abs()).max(slack);
            assert!(found.as_f64().is_some_and(is_near), "{key} is {found}, and was {number}");
        }
        _ => assert_eq!(found, frozen, "{key}"),
    }
}

/// The crowd model may be tuned within the tolerance; the corridor's scheme is the paper's and may not.
#[test]
fn the_frozen_files_give_their_results() {
    for (text, frozen, share) in [
        (PLAN, include_str!("plan_v1.json"), 0.1),
        (ADDITIONS, include_str!("additions_v1.json"), 0.1),
        (ROOMS, include_str!("rooms_v1.json"), 0.1),
        (STOREYS, include_str!("storeys_v1.json"), 0.1),
        (IMPORTED, include_str!("imported_v1.json"), 0.1),
        (STRESS, include_str!("stress_v1.json"), 0.1),
        (CONSTANTS, include_str!("constants_v1.json"), 0.1),
        (INDIVIDUALS, include_str!("individuals_v1.json"), 0.1),
        (DRILL, include_str!("drill_v1.json"), 0.1),
        (DAY, include_str!("day_v1.json"), 0.1),
        (AIR, include_str!("air_v1.json"), 0.1),
        (GUESSED, include_str!("guessed_v1.json"), 0.1),
        (TALK, include_str!("talk_v1.json"), 0.1),
        (CORRIDOR, include_str!("corridor_v1.json"), 1e-4),
    ] {
        let (mut scenario, frozen): (_, Value) =
            (Scenario::parse(text).unwrap(), serde_json::from_str(frozen).unwrap());
        let as_it_opens = results(&finished(&scenario));
        // The other plans were frozen as a pure density. With individuals, they keep their floor, their people and their times.
        if ![INDIVIDUALS, DRILL, DAY, AIR, GUESSED, TALK, CORRIDOR].contains(&text) {
            for (key, share) in
                [("/outcome", 0.0), ("/walkable_area", 1e-5), ("/people/entered", 1e-6), ("/egress_time", 0.15)]
            {
                frozen
                    .pointer(key)
                    .into_iter()
                    .for_each(|own| compare(key, as_it_opens.pointer(key).unwrap(), own, share));
            }
            scenario.set("model.individuals", "false").unwrap();
        }
        compare("", &results(&finished(&scenario)), &frozen, share);
    }
}

#[test]
fn a_rooms_wall_is_centred_on_its_edge_and_a_door_goes_through_it() {
    let area = results(&finished(&Scenario::parse(ROOMS).unwrap()))["walkable_area"].as_f64().unwrap();
    let expected = 7.7 * 5.8 + 5.6 * 5.6 + (1.2 + 1.0) * 0.4;
    assert!((area - expected).abs() < 1e-6, "{area}");
}

#[test]
fn they_use_every_key_and_word() {
    let missing = |word: &String| !ALL.iter().any(|text| mentions(text, word));
    assert_eq!(vocabulary(&ALL).into_iter().filter(missing).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_file_that_names_a_law_of_the_local_density_keeps_its_max_density() {
    let table = "Table(points: [(1, 1.3), (3, 0.3)])";
    let event = "), events: [(at: 5, change: Together([SpeedLaw(Weidmann)]))],";
    for (model, settings, expected) in [
        ("),", &[][..], "7.0"),
        ("speed_law: Anticipating),", &[], "7.0"),
        ("speed_law: Cubic),", &[], "5.4"),
        ("speed_law: Weidmann),", &[("model.stress", "0.2")], "5.4"),
        (&format!("speed_law: {table}),"), &[], "5.4"),
        (event, &[], "5.4"),
        ("speed_law: Cubic, max_density: 7),", &[], "7.0"),
        ("),", &[("model.stress", "0.2"), ("model.speed_law", "Cubic")], "5.4"),
        ("),", &[("model.max_density", "7"), ("model.speed_law", table)], "7.0"),
        ("),", &[("model", "(max_density: 6)"), ("model.speed_law", "Cubic")], "6.0"),
        ("max_density: 6),", &[("model", "(speed_law: Cubic)")], "5.4"),
        ("speed_law: Cubic),", &[("model.speed_law", "Anticipating")], "7.0"),
    ] {
        let mut scenario = Scenario::parse(&altered("stress: 0.5, routing: Shortest),", model)).unwrap();
        settings.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
        assert!(scenario.to_ron().contains(&format!("max_density: {expected},")), "{model} {settings:?}");
    }
}

#[test]
fn saving_and_opening_gives_the_same_scenario_and_the_same_run() {
    for text in ALL {
        let first = Scenario::parse(text).unwrap();
        let second = Scenario::parse(&first.to_ron()).unwrap();
        assert_eq!(second.to_ron(), first.to_ron());
        assert_eq!(results(&finished(&second)), results(&finished(&first)));
    }
}
