//! A door's width counts smoothly, however the door is used or drawn, and its flow can be stated.

use rayon::prelude::*;
use throng::{Scenario, Simulation};

use crate::common::{assert_near, shipped};
use crate::plans::{ANCHOR, egress, plan, rectangle, summary};

/// A hundred people on each side of a door change sides.
fn both_ways(width: f64, shift: f64, degrees: f64) -> f64 {
    let at = |corners: [f64; 4]| rectangle(corners, degrees);
    let text = format!(
        r#"Plan(version: 1, cell_size: 0.25, layout: [Floor(shape: {}), Wall(shape: {}), Wall(shape: {}), {ANCHOR}],
            exits: [(name: "west", shape: {}), (name: "east", shape: {})],
            groups: [(name: "eastward", exits: ["east"], crowds: [(shape: {}, people: 100)]),
                     (name: "westward", exits: ["west"], crowds: [(shape: {}, people: 100)])])"#,
        at([-10.0, -5.0, 10.0, 5.0]),
        at([-0.1, -5.0, 0.1, shift - width / 2.0]),
        at([-0.1, shift + width / 2.0, 0.1, 5.0]),
        at([-11.0, -5.0, -10.0, 5.0]),
        at([10.0, -5.0, 11.0, 5.0]),
        at([-9.0, -5.0, -3.0, 5.0]),
        at([3.0, -5.0, 9.0, 5.0]),
    );
    egress(&Scenario::parse(&text).unwrap())
}

#[test]
fn a_door_that_is_used_both_ways_goes_by_its_width_and_not_by_its_place() {
    let times: Vec<f64> =
        [1.0, 1.06, 1.12, 1.18, 1.24, 1.3].par_iter().map(|width| both_ways(*width, 0.0, 0.0)).collect();
    assert!(times.windows(2).all(|pair| (0.9..0.99).contains(&(pair[1] / pair[0]))), "{times:?}");
    let places = [(0.0, 0.0), (0.06, 0.0), (0.125, 0.0), (0.0, 22.5), (0.0, 45.0)];
    let times: Vec<f64> = places.par_iter().map(|&(shift, degrees)| both_ways(1.2, shift, degrees)).collect();
    times[..3].iter().for_each(|time| assert_near(*time, times[0], 0.03));
    times[3..].iter().for_each(|time| assert_near(*time, times[0], 0.13));
}

/// A room of 20 × 20 m, a passage of some width and length, and a room with the exit.
fn passage(width: f64, length: f64, people: f64, settings: &str) -> Scenario {
    let floors =
        [[-20.0, -10.0, 0.0, 10.0], [0.0, -width / 2.0, length, width / 2.0], [length, -10.0, length + 10.0, 10.0]];
    let layout = floors.map(|corners| format!("Floor(shape: {}),", rectangle(corners, 0.0))).concat();
    let exit = rectangle([length + 10.0, -10.0, length + 11.0, 10.0], 0.0);
    plan(
        &format!("cell_size: 0.25, {settings}"),
        &layout,
        &exit,
        &rectangle([-(people / 45.0), -10.0, 0.0, 10.0], 0.0),
        people,
    )
}

#[test]
fn nothing_jumps_where_a_wide_door_becomes_open_floor() {
    for widths in [[6.0, 6.1], [7.4, 7.5], [8.95, 9.05]] {
        let [narrow, wide] = widths.map(|width| summary(&passage(width, 0.4, 900.0, "")));
        assert_near(wide.egress_time.unwrap(), narrow.egress_time.unwrap(), 0.04);
        assert_near(wide.peak_local_density, narrow.peak_local_density, 0.05);
    }
}

#[test]
fn a_long_passage_passes_fewer_than_a_thin_wall() {
    let flows =
        [0.2, 1.0, 1.5, 2.0, 4.0].map(|length| summary(&passage(1.0, length, 100.0, "")).exit("out").unwrap().flow);
    assert!(flows.windows(2).all(|pair| pair[1] < 1.01 * pair[0]), "{flows:?}");
    assert_near(flows[4], 0.88 * flows[0], 0.03);
}

#[test]
fn a_full_doorway_is_no_denser_than_the_crowd_before_it() {
    for (width, people) in [(1.0, 150.0), (2.0, 300.0), (4.0, 600.0)] {
        let strip = |name: &str, from: f64| {
            format!(r#"(name: "{name}", shape: {})"#, rectangle([from, -width / 2.0, from + 0.25, width / 2.0], 0.0))
        };
        let strips = [strip("before", -0.75), strip("sill", -0.25), strip("within", 0.0), strip("beyond", 0.25)];
        let mut run =
            Simulation::new(&passage(width, 0.5, people, &format!("areas: [{}],", strips.join(",")))).unwrap();
        run.run_until(40.0);
        let peak = |name: &str| run.summary().area(name).unwrap().peak_density;
        let brightest = ["sill", "within", "beyond"].map(peak).into_iter().fold(0.0, f64::max);
        assert!(brightest < 1.15 * peak("before"), "{brightest} against {} at {width} m", peak("before"));
    }
}

#[test]
fn an_exit_passes_as_many_however_it_is_drawn_on_its_wall() {
    let time = |[from, to]: [f64; 2], degrees: f64| {
        let at = |corners: [f64; 4]| rectangle(corners, degrees);
        let room = format!("Floor(shape: {})", at([0.0, 0.0, 10.0, 10.0]));
        egress(&plan("", &room, &at([from, 4.5, to, 5.5]), &at([0.0, 0.0, 8.0, 10.0]), 100.0))
    };
    let outside = time([10.0, 11.0], 0.0);
    for depths in [[9.5, 10.0], [9.8, 10.0], [9.5, 10.5], [9.0, 10.0]] {
        [0.0, 30.0].iter().for_each(|degrees| assert_near(time(depths, *degrees), outside, 0.06));
    }
}

#[test]
fn a_door_passes_the_flow_that_is_stated() {
    for (stated, law) in [(1.0, "Anticipating"), (1.3, "Anticipating"), (1.3, "Cubic"), (0.7, "Weidmann")] {
        for width in [0.8, 2.0] {
            let settings = format!("model: (door_flow: {stated}, speed_law: {law}),");
            let flow = summary(&passage(width, 0.2, 100.0 * width, &settings)).exit("out").unwrap().flow;
            assert_near(flow, stated * width, 0.04);
        }
    }
}

#[test]
fn a_door_or_an_exit_can_have_a_flow_of_its_own() {
    let flow = |door: &str, exit: &str| {
        let text = format!(
            r#"Plan(version: 1, model: (door_flow: 1.6), layout: [Room(shape: Rect(from: (0, 0), to: (10, 10))),
                Room(shape: Rect(from: (10, 0), to: (20, 10))), Door(from: (10, 4.5), to: (10, 5.5), {door})],
                exits: [(name: "out", shape: Rect(from: (19.8, 4), to: (21, 6)), {exit})],
                groups: [(name: "all", crowds: [(shape: Rect(from: (1, 1), to: (9, 9)), people: 100)])])"#
        );
        summary(&Scenario::parse(&text).unwrap()).exit("out").unwrap().flow
    };
    assert_near(flow("", ""), 1.6, 0.04);
    assert_near(flow("door_flow: 0.9", ""), 0.9, 0.04);
    assert_near(flow("", "door_flow: 0.5"), 1.0, 0.04);
}

#[test]
fn the_default_is_the_flow_of_laboratory_volunteers() {
    let time = |settings: &[(&str, &str)]| egress(&shipped("rooms/one_door.ron", settings));
    assert_near(time(&[("model.door_flow", "1.98")]), time(&[]), 0.005);
}
