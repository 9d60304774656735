//! Floor that nobody walks against, and lines that count each way.

use throng::Outcome;

use crate::common::{assert_near, start};
use crate::plans::{rectangle, turned};
use crate::{advance, change, figure, hall};

#[test]
fn nobody_crosses_one_way_floor_backwards_at_any_angle() {
    for (case, degrees) in [0.0, 90.0, 5.0, 17.0, 45.0, 130.0, 200.0, 301.0].into_iter().enumerate() {
        let model = ["", "stress: 0.9, routing: Shortest"][case % 2];
        let shape = |corners: [f64; 4]| rectangle(corners, degrees);
        let line = |name: &str, ends: [f64; 2]| {
            let [from, to] = ends.map(|y| turned(&[[10.0, y]], degrees).replace(['[', ']'], ""));
            format!(r#"(name: "{name}", from: {from}, to: {to})"#)
        };
        // Two passages round a block. The nearer leads only eastwards.
        let mut run = start(&format!(
            r#"Plan(version: 1, model: ({model}),
                layout: [Floor(shape: {}), Wall(shape: {}), OneWay(shape: {}, heading: {degrees})],
                exits: [(name: "west", shape: {}), (name: "east", shape: {})], lines: [{}, {}],
                groups: [(name: "with", exits: ["east"], crowds: [(shape: {}, people: 20)]),
                    (name: "against", exits: ["west"], crowds: [(shape: {}, people: 40)])])"#,
            shape([0.0, 0.0, 20.0, 12.0]),
            shape([6.0, 2.5, 14.0, 9.5]),
            shape([9.0, -1.0, 11.0, 3.0]),
            shape([-1.0, 0.0, 0.0, 3.0]),
            shape([20.0, 0.0, 21.0, 3.0]),
            line("near", [-1.0, 3.0]),
            line("far", [9.0, 13.0]),
            shape([0.0, 0.0, 5.0, 4.0]),
            shape([11.5, 0.0, 20.0, 2.5]),
        ));
        let end = advance(&mut run, f64::INFINITY);
        assert_eq!(end.outcome, Some(Outcome::Cleared), "{degrees}°: {end:?}");
        assert!(figure(&run, "/lines/near/backward") < 1e-3, "{degrees}°: {end:?}");
        assert!(figure(&run, "/lines/far/backward") > 39.9, "{degrees}°: {end:?}");
    }
}

#[test]
fn a_crowd_that_presses_past_a_one_way_dead_end_loses_nobody_to_it() {
    for model in ["", "stress: 1", "scheme: LaxFriedrichs, routing: Straight, speed_law: Cubic"] {
        let mut run = start(&format!(
            r#"Plan(version: 1, model: ({model}),
                layout: [Floor(shape: Rect(from: (0, 0), to: (10, 3))), Floor(shape: Rect(from: (6, 3), to: (9, 8))),
                    OneWay(shape: Rect(from: (6, 3), to: (9, 4)), heading: 90)],
                exits: [(name: "door", shape: Rect(from: (10, 1), to: (11, 2)))],
                groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (10, 2.7)), people: 90)])])"#
        ));
        let end = advance(&mut run, f64::INFINITY);
        assert!(end.outcome == Some(Outcome::Cleared) && end.people.cut_off == 0.0, "{model}: {end:?}");
    }
}

#[test]
fn one_way_floor_costs_those_who_go_its_way_nothing_and_can_be_drawn_and_erased_live() {
    let groups = r#"groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (8, 6)), people: 80)])]"#;
    let plain = advance(&mut hall(groups), f64::INFINITY).egress_time.unwrap();
    let shape = "Rect(from: (15, 0), to: (20, 6))";
    let mut run = hall(groups);
    change(&mut run, &format!("Add(OneWay(shape: {shape}, heading: 0))"));
    assert_near(advance(&mut run.clone(), f64::INFINITY).egress_time.unwrap(), plain, 0.005);
    change(&mut run, &format!("Add(OneWay(shape: {shape}, heading: 180))"));
    assert_near(run.summary().people.cut_off, 80.0, 1e-4);
    change(&mut run, &format!("Add(Erase(shape: {shape}))"));
    assert_eq!(run.summary().people.cut_off, 0.0);
}

#[test]
fn a_line_counts_each_of_two_streams() {
    for scheme in ["Upwind", "LaxFriedrichs"] {
        let mut run = start(&format!(
            r#"Plan(version: 1, model: (scheme: {scheme}), layout: [Floor(shape: Rect(from: (0, 0), to: (30, 4)))],
                exits: [(name: "east", shape: Rect(from: (30, 0), to: (31, 4))), (name: "west", shape: Rect(from: (-1, 0), to: (0, 4)))],
                lines: [(name: "square", from: (15, 0), to: (15, 4)), (name: "slanted", from: (13, -1), to: (17, 5))],
                groups: [(name: "a", exits: ["east"], crowds: [(shape: Rect(from: (0, 0), to: (10, 4)), people: 50)]),
                    (name: "b", exits: ["west"], crowds: [(shape: Rect(from: (20, 0), to: (30, 4)), people: 30)])])"#
        ));
        let end = advance(&mut run, f64::INFINITY);
        for name in ["square", "slanted"] {
            // Where the streams meet, Lax-Friedrichs leaves a chequer of cells, whose flux flickers over the square line.
            let (line, slack) =
                (end.line(name).unwrap(), if (scheme, name) == ("LaxFriedrichs", "square") { 0.02 } else { 0.01 });
            assert_near(line.forward.unwrap(), 50.0, slack);
            assert_near(line.backward.unwrap(), 30.0, slack);
            assert_near(line.people, line.forward.unwrap() - line.backward.unwrap(), 1e-9);
        }
    }
}
