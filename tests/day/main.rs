//! A day in a terminal: show-up, waits, missed flights, rosters, and schedules as people have them.

#[path = "../common/mod.rs"]
mod common;

mod curves;
mod flights;
mod report;
mod roster;
mod spellings;
mod waits;

use throng::Scenario;

/// The metres from the entrance to the lanes, and from there to a gate, take about so many seconds.
const TO_THE_LANES: f64 = 21.0;
const TO_THE_GATE: f64 = 23.0;

/// A hall with lanes of 3 a minute across its middle, and three gates. The day starts at 04:00.
fn terminal(lanes: &[&str], departing: &str, flights: &str) -> Scenario {
    let stop = |(index, hours): (usize, &&str)| {
        let y = 7.0 + 1.5 * index as f64;
        format!(
            r#"(name: "lane {index}", shape: Rect(from: (30, {y}), to: (31, {})), per_minute: 3, hours: [{hours}]),"#,
            y + 1.0
        )
    };
    let stops: String = lanes.iter().enumerate().map(stop).collect();
    let names: Vec<String> = (0..lanes.len()).map(|index| format!("lane {index}")).collect();
    let each = |part: &dyn Fn(usize, usize) -> String| (0..3).map(|gate| part(gate, 7 * gate)).collect::<String>();
    let seats = each(&|n, y| format!(r#"(name: "seats {n}", shape: Rect(from: (42, {y}), to: (58, {}))),"#, y + 6));
    let doors = each(&|n, y| {
        format!(r#"(name: "door {n}", shape: Rect(from: (60, {}), to: (61, {})), per_minute: 30),"#, y + 2, y + 4)
    });
    let gates = each(&|n, _| format!(r#"(name: "A{n}", lounge: "seats {n}", exit: "door {n}"),"#));
    Scenario::parse(&format!(
        r#"Plan(version: 1, cell_size: 0.5, clock: "04:00", layout: [Floor(shape: Rect(from: (0, 0), to: (60, 20)))],
            exits: [(name: "street", shape: Rect(from: (-1, 17), to: (0, 20))), {doors}], stops: [{stops} {seats}],
            facilities: [(name: "security", stops: {names:?})], gates: [{gates}],
            schedule: (departing: (entrances: [(shape: Rect(from: (0, 7), to: (4, 13)))], via: [(stop: "security")], {departing}),
                       flights: [{flights}]))"#
    ))
    .unwrap()
}

/// Flights by their minutes after the start and their passengers.
fn departures(flights: &[(f64, usize)]) -> String {
    let flight = |(index, (minutes, people)): (usize, &(f64, usize))| {
        format!(r#"(name: "TH{index}", departs: {}, people: {people}),"#, 60.0 * minutes)
    };
    flights.iter().enumerate().map(flight).collect()
}
