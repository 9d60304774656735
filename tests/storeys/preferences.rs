//! Stairs, escalators and lifts that a group prefers.

use throng::{Outcome, Scenario, Summary};

use crate::common::finished;
use crate::rect;

/// Storeys `0` and upwards of 40 × 10 m, 3 m apart. Three people begin on the top one, at (20, 5).
fn building(storeys: usize, keys: &str, prefers: &str, individuals: bool) -> Summary {
    let floor = format!("[Floor(shape: {})]", rect([0.0, 0.0, 40.0, 10.0]));
    let upper: String =
        (1..storeys).map(|storey| format!(r#"(name: "{storey}", height: {}, layout: {floor}),"#, 3 * storey)).collect();
    let text = format!(
        r#"Plan(version: 1, cell_size: 0.5, model: (individuals: {individuals}), storey: "0", layout: {floor}, storeys: [{upper}], {keys},
            groups: [(name: "all", prefers: [{prefers}], crowds: [(shape: {}, people: 3, storey: "{}")])])"#,
        rect([19.0, 4.0, 21.0, 6.0]),
        storeys - 1
    );
    let summary = finished(&Scenario::parse(&text).unwrap()).summary();
    assert_eq!(summary.outcome, Some(Outcome::Cleared), "{text}");
    summary
}

/// Down from a storey, from (x, 7) to (x, 2).
fn flight(name: &str, upper: usize, x: f64) -> String {
    format!(r#"(name: "{name}", lower: "{}", upper: "{upper}", points: [({x}, 2), ({x}, 7)], width: 1.5),"#, upper - 1)
}

/// Along all of the south wall.
const SOUTH: &str = r#"(name: "south", shape: Rect(from: (0, -1), to: (40, 0)))"#;

#[track_caller]
fn assert_takes(summary: &Summary, connector: &str, is_taken: bool) {
    let people = summary.connector(connector).unwrap().people;
    assert!(if is_taken { (2.4..3.01).contains(&people) } else { people < 0.2 }, "{people} by {connector}");
}

/// The far stair is 14 m further off, which is about 10 s.
#[test]
fn a_stair_is_taken_once_it_is_worth_its_detour_and_only_once() {
    let keys = format!("exits: [{SOUTH}], stairs: [{}{}]", flight("near", 1, 16.0), flight("far", 1, 38.0));
    for individuals in [true, false] {
        for (by, is_taken) in [(7, false), (14, true), (3600, true)] {
            let summary = building(2, &keys, &format!(r#"(name: "far", by: {by})"#), individuals);
            assert_takes(&summary, "far", is_taken);
            assert_takes(&summary, "near", !is_taken);
        }
    }
}

/// The exit upstairs is 4 s away. The way by the stair takes about 25 s.
#[test]
fn a_stair_is_also_preferred_to_an_exit_on_ones_own_storey_and_an_exit_below_draws_people_down() {
    let terrace = r#"(name: "terrace", shape: Rect(from: (18, 10), to: (22, 11)), storey: "1")"#;
    let keys = format!("exits: [{SOUTH}, {terrace}], stairs: [{}]", flight("far", 1, 38.0));
    for (individuals, name) in [(true, "far"), (false, "far"), (true, "south"), (false, "south")] {
        for (by, is_taken) in [(14, false), (30, true)] {
            assert_takes(&building(2, &keys, &format!(r#"(name: "{name}", by: {by})"#), individuals), "far", is_taken);
        }
    }
}

/// The lift is so slow that the ride of 9 m takes 90 s, and that of each storey 30 s. The stairs take about 45 s in all.
#[test]
fn a_lift_counts_once_however_many_storeys_it_passes() {
    let stairs: String = (1..4).map(|upper| flight(&format!("s{upper}"), upper, 10.0 + 2.0 * upper as f64)).collect();
    let lift = format!(
        r#"(name: "lift", shape: {}, storeys: ["0", "1", "2", "3"], speed: 0.1)"#,
        rect([24.0, 4.0, 26.0, 6.0])
    );
    let keys = format!("exits: [{SOUTH}], stairs: [{stairs}], lifts: [{lift}]");
    for individuals in [true, false] {
        for (by, is_taken) in [(10, false), (600, true)] {
            let summary = building(4, &keys, &format!(r#"(name: "lift", by: {by})"#), individuals);
            assert_takes(&summary, "lift", is_taken);
        }
    }
}

/// In the drill, 103 of the 120 took the north stair.
#[test]
#[ignore = "needs the measured campaigns, in the folder that THRONG_CAMPAIGNS names"]
fn a_librarys_readers_take_the_stair_that_they_know() {
    let folder = std::env::var("THRONG_CAMPAIGNS").expect("THRONG_CAMPAIGNS should name the folder of the campaigns");
    for individuals in ["true", "false"] {
        let [plain, keen] = ["[]", r#"[(name: "north stair", by: 30)]"#].map(|prefers| {
            let mut scenario = Scenario::open(format!("{folder}/vtt_library_choice.ron")).unwrap();
            for (key, value) in
                [("groups.0.prefers", prefers), ("groups.1.prefers", prefers), ("model.individuals", individuals)]
            {
                scenario.set(key, value).unwrap();
            }
            finished(&scenario).summary().exit("north").unwrap().people
        });
        assert!(plain < 80.0 && (keen - 103.0).abs() < 8.0, "{plain} and {keen}");
    }
}
