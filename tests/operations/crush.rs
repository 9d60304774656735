//! The density over 1 m², against head counts that can be made by hand.

use std::f64::consts::PI;

use throng::Simulation;

use crate::common::{assert_near, start};
use crate::{advance, change, figure};

const CELL_SIZES: [f64; 5] = [0.04, 0.1, 0.125, 0.2, 0.25];

/// A rectangle by its corners, turned about the origin by so many degrees.
fn turned([left, bottom, right, top]: [f64; 4], degrees: f64) -> String {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    format!("Polygon(points: {:?})", corners.map(|(x, y)| (x * cos - y * sin, x * sin + y * cos)))
}

/// Crowds that have stood for 2 s as a density.
fn standing(keys: &str, crowds: &[(String, f64)]) -> Simulation {
    let crowds: String = crowds.iter().map(|(shape, people)| format!("(shape: {shape}, people: {people}),")).collect();
    let mut run = start(&format!(
        r#"Plan(version: 1, duration: 2, model: (individuals: false), {keys},
            groups: [(name: "all", standing: true, crowds: [{crowds}])])"#
    ));
    advance(&mut run, f64::INFINITY);
    run
}

#[test]
fn a_knot_of_two_people_is_two_per_square_metre_and_no_crush() {
    for (size, degrees) in CELL_SIZES.into_iter().flat_map(|size| [0.0, 22.5, 45.0].map(|degrees| (size, degrees))) {
        let keys = format!("cell_size: {size}, layout: [Floor(shape: {})]", turned([-2.0, -2.1, 2.3, 2.0], degrees));
        let run = standing(&keys, &[(turned([-0.28, -0.28, 0.28, 0.28], degrees), 2.0)]);
        assert!(run.summary().peak_density > 6.0 && figure(&run, "/crowded_time") == 0.0, "{size} m, {degrees}°");
        assert_near(run.summary().peak_local_density, 2.0, if size < 0.15 { 0.02 } else { 0.08 });
    }
}

#[test]
fn a_wall_is_no_floor_so_a_full_passage_is_a_crush_from_end_to_end() {
    for (size, degrees) in CELL_SIZES.into_iter().zip([45.0, 0.0, 22.5, 45.0, 10.0]) {
        let passage = turned([0.0, 0.0, 6.0, 0.7], degrees);
        for (threshold, seconds) in [(4.8, 2.0), (5.2, 0.0)] {
            let keys = format!("cell_size: {size}, crowded_above: {threshold}, layout: [Floor(shape: {passage})]");
            let run = standing(&keys, &[(passage.clone(), 21.0)]);
            assert_near(run.summary().peak_local_density, 5.0, 0.01);
            assert_near(figure(&run, "/crowded_time"), seconds, 1e-4);
            assert_near(figure(&run, "/crowded_person_seconds"), 21.0 * seconds, 1e-4);
        }
    }
}

#[test]
fn nothing_is_averaged_through_a_wall_and_an_edit_takes_the_wall_away() {
    for (size, degrees) in CELL_SIZES.into_iter().zip([0.0, 45.0, 22.5, 0.0, 90.0]) {
        let [floor, wall, slot] = [[0.0, 0.0, 4.0, 4.0], [0.395, -1.0, 0.405, 5.0], [0.0, 0.0, 0.395, 4.0]];
        let [floor, wall, slot] = [floor, wall, slot].map(|corners| turned(corners, degrees));
        let keys = format!("cell_size: {size}, layout: [Floor(shape: {floor}), Wall(shape: {wall})]");
        let mut run = standing(&keys, &[(slot, 9.48)]);
        assert_near(figure(&run, "/crowded_person_seconds"), 2.0 * 9.48, 0.01);
        change(&mut run, "Together([Layout(at: 1, remove: 1, insert: []), CrowdedAbove(5.5), Duration(4)])");
        advance(&mut run, f64::INFINITY);
        assert_near(figure(&run, "/crowded_time"), 2.0, 1e-4);
    }
}

/// A disc that is half a radius inside a straight edge has 80.4% of its area inside.
#[test]
fn the_edge_of_a_crowd_is_in_no_crush() {
    let inset = 0.5 / PI.sqrt();
    for (size, degrees) in [(0.1, 0.0), (0.1, 45.0), (0.125, 22.5), (0.25, 30.0)] {
        let floor = turned([-6.0, 0.0, 6.0, 9.0], degrees);
        let keys = format!("cell_size: {size}, crowded_above: {}, layout: [Floor(shape: {floor})]", 0.804 * 5.0);
        let run = standing(&keys, &[(turned([-2.0, 0.0, 2.0, 9.0], degrees), 180.0)]);
        assert_near(figure(&run, "/crowded_person_seconds"), 2.0 * 5.0 * 9.0 * (4.0 - 2.0 * inset), 0.03);
    }
}

#[test]
fn each_storey_has_its_own_peak() {
    let room = "Rect(from: (0, 0), to: (5, 4))";
    let run = start(&format!(
        r#"Plan(version: 1, storey: "low", layout: [Floor(shape: {room})],
            storeys: [(name: "high", height: 3, layout: [Floor(shape: {room})])],
            groups: [(name: "all", standing: true,
                crowds: [(shape: {room}, people: 60), (shape: {room}, people: 30, storey: "high")])])"#
    ));
    for (storey, density) in [("low", 3.0), ("high", 1.5)] {
        assert_near(run.summary().storey(storey).unwrap().peak_local_density, density, 1e-3);
    }
}

#[test]
fn ten_people_who_leave_a_flat_are_no_crush() {
    for individuals in [true, false] {
        let mut run = start(&format!(
            r#"Plan(version: 1, cell_size: 0.1, model: (individuals: {individuals}),
                layout: [Floor(shape: Rect(from: (0, 0), to: (4, 4))), Floor(shape: Rect(from: (4, 1.6), to: (6, 2.3)))],
                exits: [(name: "door", shape: Rect(from: (6, 1.6), to: (6.5, 2.3)))],
                groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (4, 4)), people: 10)])])"#
        ));
        let end = advance(&mut run, f64::INFINITY);
        assert!((1.0..end.peak_density + 1e-6).contains(&end.peak_local_density), "{end:?}");
        assert_eq!(figure(&run, "/crowded_person_seconds"), 0.0);
    }
}
