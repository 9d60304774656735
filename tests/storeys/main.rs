//! Buildings: stairs, escalators and lifts, the choice among them, and edits under a crowd.

#[path = "../common/mod.rs"]
mod common;

mod choice;
mod commands;
mod edits;
mod lifts;
mod preferences;
mod stairs;

use throng::{Scenario, Simulation};

fn rect([left, bottom, right, top]: [f64; 4]) -> String {
    format!("Rect(from: ({left}, {bottom}), to: ({right}, {top}))")
}

/// Two halls of 30 × 12 m, 4 m apart, with a wide exit `below` in the west and another `above` in the east.
fn halls(keys: &str) -> String {
    let floor = format!("[Floor(shape: {})]", rect([0.0, 0.0, 30.0, 12.0]));
    format!(
        r#"Plan(version: 1, layout: {floor}, storeys: [(name: "first", height: 4, layout: {floor})],
            exits: [(name: "below", shape: {}), (name: "above", shape: {}, storey: "first")], {keys})"#,
        rect([-1.0, 0.0, 0.0, 12.0]),
        rect([30.0, 0.0, 31.0, 12.0])
    )
}

/// A group in the halls, on the way from one to the other's exit.
fn going(way: &str, people: f64, keys: &str) -> String {
    let (exit, storey, left) = if way == "up" { ("above", "ground", 0.0) } else { ("below", "first", 21.0) };
    let shape = rect([left, 0.0, left + 9.0, 12.0]);
    format!(
        r#"(name: "{way}", exits: ["{exit}"], crowds: [(shape: {shape}, people: {people}, storey: "{storey}")], {keys})"#
    )
}

fn stair(name: &str, y: f64, width: f64) -> String {
    format!(r#"(name: "{name}", lower: "ground", upper: "first", points: [(10, {y}), (20, {y})], width: {width})"#)
}

/// How the flights of a tower lie.
#[derive(Clone, Copy, Debug)]
enum Flights {
    /// Each turns round in a stairwell with a door.
    InAWell,
    /// Each begins on the very spot where the last one ended.
    ToAndFro,
    /// All lie over one another, and people walk back between them.
    Stacked,
}

const FLIGHTS: [Flights; 3] = [Flights::InAWell, Flights::ToAndFro, Flights::Stacked];

/// Storeys `1` and upwards of 20 × 12 m, with so many people each, and a stair `s1` and upwards that is 1.2 m wide.
fn tower(people: &[f64], flights: Flights) -> String {
    let name = |storey: usize| if storey == 0 { "ground".to_owned() } else { storey.to_string() };
    let floor = format!("Floor(shape: {})", rect([0.0, 0.0, 20.0, 12.0]));
    let well = "Wall(shape: Stroke(points: [(0, 3), (7, 3), (7, 0)], width: 0.2)), Door(from: (7, 0.9), to: (7, 2.1))";
    let layout = if matches!(flights, Flights::InAWell) { format!("{floor}, {well}") } else { floor.clone() };
    let each = |entry: &dyn Fn(usize) -> String| (1..=people.len()).map(entry).collect::<Vec<_>>().join(",");
    let storeys = each(&|storey| format!(r#"(name: "{storey}", height: {}, layout: [{layout}])"#, 3 * storey));
    let stairs = each(&|storey| {
        let points = match flights {
            Flights::InAWell => "[(4.5, 0.7), (0.7, 0.7), (0.7, 2.2), (4.5, 2.2)]",
            Flights::ToAndFro if storey % 2 == 0 => "[(8, 2), (2, 2)]",
            Flights::ToAndFro | Flights::Stacked => "[(2, 2), (8, 2)]",
        };
        format!(
            r#"(name: "s{storey}", lower: "{}", upper: "{storey}", points: {points}, width: 1.2)"#,
            name(storey - 1)
        )
    });
    let crowds = each(&|storey| {
        format!(r#"(shape: {}, people: {}, storey: "{storey}")"#, rect([8.0, 4.0, 20.0, 12.0]), people[storey - 1])
    });
    format!(
        r#"Plan(version: 1, layout: [{floor}], storeys: [{storeys}], stairs: [{stairs}],
            exits: [(name: "street", shape: {})], groups: [(name: "all", crowds: [{crowds}])])"#,
        rect([2.0, 12.0, 8.0, 13.0])
    )
}

fn ended(text: &str) -> Simulation {
    common::finished(&Scenario::parse(text).unwrap())
}

fn carried(run: &Simulation, connector: &str) -> f64 {
    run.summary().connector(connector).unwrap().people
}

#[track_caller]
fn egress(run: &Simulation) -> f64 {
    let summary = run.summary();
    summary.egress_time.unwrap_or_else(|| panic!("{:?} at {} s: {:?}", summary.outcome, summary.time, summary.people))
}
