//! Streams that meet do so alike at any bearing on the grid.

use rayon::prelude::*;
use throng::{Scenario, Simulation};

use crate::common::{assert_near, finished};
use crate::plans::rectangle;

/// Two corridors 4 m wide that cross at the origin, with a source of so many people in 80 s in each.
fn crossing(degrees: f64, cell: f64, people: [f64; 2], individuals: bool) -> Scenario {
    let [east, north] = [degrees, degrees + 90.0].map(|way| move |from, to| rectangle([from, -2.0, to, 2.0], way));
    let text = format!(
        r#"Plan(version: 1, cell_size: {cell}, model: (individuals: {individuals}), layout: [Floor(shape: {}), Floor(shape: {})],
            exits: [(name: "east", shape: {}), (name: "north", shape: {})],
            areas: [(name: "centre", shape: Circle(center: (0, 0), radius: 1.5))],
            groups: [(name: "eastward", exits: ["east"], sources: [(shape: {}, people: {}, duration: 80)]),
                     (name: "northward", exits: ["north"], sources: [(shape: {}, people: {}, duration: 80)])])"#,
        east(-14.0, 12.0),
        north(-14.0, 12.0),
        east(12.0, 13.0),
        north(12.0, 13.0),
        east(-14.0, -10.0),
        people[0],
        north(-14.0, -10.0),
        people[1],
    );
    Scenario::parse(&text).unwrap()
}

fn flow(scenario: &Scenario) -> f64 {
    let summary = finished(scenario).summary();
    ["east", "north"].iter().map(|name| summary.exit(name).unwrap().flow).sum()
}

#[test]
fn a_full_crossing_passes_as_many_at_any_bearing_and_with_half_the_cells() {
    for individuals in [false, true] {
        let cases = [(0.0, 0.25), (22.5, 0.25), (45.0, 0.25), (0.0, 0.125), (45.0, 0.125)];
        let flows: Vec<f64> =
            cases.par_iter().map(|&(degrees, cell)| flow(&crossing(degrees, cell, [320.0; 2], individuals))).collect();
        let [least, most] = [f64::min, f64::max].map(|pick| flows.iter().copied().reduce(pick).unwrap());
        // Eight come in a second, so it is the crossing that sets the flow.
        assert!(most < 1.08 * least && most < 7.0, "{flows:?}");
    }
}

#[test]
fn nobody_is_swept_far_into_the_wrong_arm() {
    for degrees in [0.0, 22.5, 45.0] {
        let mut scenario = crossing(degrees, 0.25, [320.0; 2], false);
        let outlet = rectangle([3.0, -2.0, 8.0, 2.0], degrees);
        scenario.set("areas", &format!(r#"[(name: "outlet", shape: {outlet})]"#)).unwrap();
        // A pocket would stand still, while the stream that belongs there walks freely.
        let speed = finished(&scenario).summary().area("outlet").unwrap().mean_speed;
        assert!(speed > 1.0, "{speed} m/s at {degrees}°");
    }
}

#[test]
fn thin_streams_that_cross_lose_a_little_speed() {
    for (degrees, individuals) in [(0.0, false), (45.0, false), (0.0, true), (45.0, true)] {
        let speed = |people: [f64; 2]| {
            let summary = finished(&crossing(degrees, 0.25, people, individuals)).summary();
            summary.area("centre").unwrap().mean_speed
        };
        let [alone, crossed] = [[60.0, 0.0], [60.0; 2]].map(speed);
        assert_near(alone, 1.34, 0.03);
        assert!((0.88..0.99).contains(&(crossed / alone)), "{crossed} for {alone} at {degrees}°");
    }
}

#[test]
fn those_who_swap_places_across_a_circle_meet_in_a_round_crowd() {
    let mut circle = Scenario::parse(include_str!("campaigns/circle_antipode.ron")).unwrap();
    circle.set("model.individuals", "false").unwrap();
    let spokes = [0.0, 22.5, 45.0]
        .map(|degrees| format!(r#"(name: "{degrees}", shape: {})"#, rectangle([1.0, -0.4, 3.0, 0.4], degrees)));
    circle.set("areas", &format!("[{}]", spokes.join(","))).unwrap();
    let mut run = Simulation::new(&circle).unwrap();
    run.run_until(12.0);
    let peaks = ["0", "22.5", "45"].map(|name| run.summary().area(name).unwrap().peak_density);
    peaks.iter().for_each(|peak| assert_near(*peak, peaks[0], 0.15));
}
