//! Counting lines and measuring areas.

use crate::common::assert_near;
use crate::{advance, change, figure, hall};

const STREAM: &str =
    r#"groups: [(name: "all", sources: [(shape: Rect(from: (0, 0), to: (2, 6)), people: 180, duration: 60)])]"#;

#[test]
fn a_line_counts_net_crossings_from_left_to_right_at_any_angle() {
    let mut run = crate::smooth_hall(&format!(
        r#"{STREAM}, lines: [(name: "up", from: (10, 0), to: (10, 6)), (name: "down", from: (10.125, 6), to: (10.125, 0)),
            (name: "slanted", from: (8, -1), to: (19.3, 7)), (name: "half", from: (5, 0), to: (5, 3)),
            (name: "along", from: (3, 3), to: (25, 3))]"#
    ));
    let end = advance(&mut run, f64::INFINITY);
    for (name, people) in [("up", 180.0), ("down", -180.0), ("slanted", 180.0), ("half", 90.0), ("along", 0.0)] {
        assert!((end.line(name).unwrap().people - people).abs() < 0.5, "{name}: {:?}", end.line(name));
    }
    assert_near(end.line("up").unwrap().flow, 3.0, 0.01);
    assert_near(end.line("down").unwrap().flow, -3.0, 0.01);
    assert_near(end.exit("east").unwrap().flow, 3.0, 0.01);
}

#[test]
fn a_line_drawn_during_a_run_counts_from_then() {
    let mut run = hall(STREAM);
    let inside = advance(&mut run, 30.0).people;
    change(&mut run, r#"Lines([(name: "late", from: (29.75, 0), to: (29.75, 6))])"#);
    assert_near(advance(&mut run, f64::INFINITY).line("late").unwrap().people, 179.0 - inside.left, 0.01);
}

#[test]
fn an_area_measures_the_density_and_speed_that_the_flow_implies() {
    let mut run = crate::smooth_hall(&format!(
        r#"{STREAM}, areas: [(name: "box", shape: Rect(from: (10, -5), to: (14.1, 11))),
            (name: "strip", shape: Polygon(points: [(16, 0), (18, 0), (21, 6), (19, 6)])),
            (name: "outside", shape: Circle(center: (0, 50), radius: 1))]"#
    ));
    advance(&mut run, f64::INFINITY);
    for area in ["box", "strip"] {
        assert_near(figure(&run, &format!("/areas/{area}/mean_speed")), 1.34, 0.02);
        assert_near(figure(&run, &format!("/areas/{area}/peak_density")), 3.0 / 6.0 / 1.34, 0.05);
    }
    assert_eq!(figure(&run, "/areas/outside/peak_density"), 0.0);
}
