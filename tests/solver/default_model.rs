//! The solver's default setting, without its accelerations, against its plain reference.

use crate::common::start;
use crate::reference::{CELL, CELLS, Cell, Room, Stream, cells};

/// Overlapping crowds, each a rectangle with its people per m² and its heading. They reach from thin to nearly full,
/// and cover all headings, the exits' edges and the tiles' seams.
const CROWDS: [([f64; 4], f64, usize); 8] = [
    ([0.25, 0.0, 11.75, 11.75], 0.3, 0),
    ([1.0, 0.5, 9.0, 7.5], 0.7, 4),
    ([2.5, 0.0, 11.75, 6.0], 1.1, 2),
    ([3.0, 2.5, 7.0, 11.75], 0.9, 7),
    ([0.25, 3.0, 6.5, 8.25], 1.3, 5),
    ([4.5, 1.0, 11.75, 9.75], 0.6, 1),
    ([5.25, 3.25, 11.75, 5.25], 1.2, 6),
    ([3.5, 3.75, 6.0, 10.5], 0.5, 3),
];

/// Streams are given by their side and their speed, and take the crowds in turn. Gives the plan and its twin.
fn room(stress: f64, streams: &[(usize, f64)], has_zone: bool) -> (String, Room) {
    let nobody = |&(side, speed): &(usize, f64)| Stream { side, speed, f: vec![[[0.0; 8]; CELLS]; CELLS] };
    let zoned: fn(Cell) -> f64 = |[column, _]| if (10..22).contains(&column) { 0.9 * 0.6 } else { 0.9 };
    let quality = if has_zone { zoned } else { |_| 1.0 };
    let ahead = vec![[0.0; CELLS]; CELLS];
    let mut room = Room { streams: streams.iter().map(nobody).collect(), ahead, stress, quality };
    let mut crowds = vec![String::new(); streams.len()];
    for (index, ([left, bottom, right, top], density, heading)) in CROWDS.into_iter().enumerate() {
        let is_inside = |cell: &Cell| {
            let [x, y] = cell.map(|index| (index as f64 + 0.5) * CELL);
            (left..right).contains(&x) && (bottom..top).contains(&y)
        };
        for [column, row] in cells().filter(is_inside) {
            room.streams[index % streams.len()].f[column][row][heading] += density;
            room.ahead[column][row] += density;
        }
        crowds[index % streams.len()] += &format!(
            "(shape: Rect(from: ({left}, {bottom}), to: ({right}, {top})), people: {}, heading: {}),",
            density * (right - left) * (top - bottom),
            45 * heading
        );
    }
    let mut exits = String::new();
    let mut groups = String::new();
    for ((side, speed), crowds) in streams.iter().zip(crowds) {
        let corners = ["(11.75, 0), to: (12, 12)", "(0, 11.75), to: (12, 12)", "(0, 0), to: (0.25, 12)"][*side];
        exits += &format!(r#"(name: "{side}", shape: Rect(from: {corners})),"#);
        groups += &format!(r#"(name: "{side}", exits: ["{side}"], free_speed: {}, crowds: [{crowds}]),"#, 1.34 * speed);
    }
    let zone = if has_zone { "Zone(shape: Rect(from: (2.5, 0), to: (5.5, 12)), quality: 0.6)" } else { "" };
    let plan = format!(
        "Plan(version: 1, cell_size: {CELL}, model: (stress: {stress}, quality: {}, routing: Shortest, accelerations: false, individuals: false),
            layout: [Floor(shape: Rect(from: (0, 0), to: (12, 12))), {zone}], exits: [{exits}], groups: [{groups}])",
        quality([0, 0])
    );
    (plan, room)
}

#[test]
fn the_vector_step_matches_the_plain_reference() {
    let alone = [(0, 1.0)];
    let opposed = [(0, 1.0), (2, 0.7)];
    let crossing = [(0, 1.0), (2, 1.0), (1, 0.8)];
    for stress in [0.0, 0.4, 0.7, 1.0] {
        for (streams, has_zone) in [(&alone[..], false), (&opposed, true), (&crossing, false)] {
            let (plan, mut room) = room(stress, streams, has_zone);
            let mut simulation = start(&plan);
            for step in 0..12 {
                let snapshot = simulation.snapshot();
                let mut errors = Vec::new();
                for cell @ [column, row] in cells().filter(|cell| room.density(*cell) > 0.01) {
                    let index = row * CELLS + column;
                    let [u, v] = room.velocity(cell);
                    let found = [snapshot.density[index], snapshot.velocity[index][0], snapshot.velocity[index][1]];
                    let apart =
                        found.into_iter().zip([room.density(cell), u, v]).map(|(a, b)| (f64::from(a) - b).abs());
                    errors.push((apart.fold(0.0, f64::max), cell));
                }
                errors.sort_by(|a, b| b.0.total_cmp(&a.0));
                // Rounding can tip u_C the other way in a cell that is all but level, and each step spreads that further.
                let case = format!("ε {stress}, {streams:?}, step {step}: {:?}", &errors[..61]);
                assert!(errors[60].0 < 1e-4 && errors[0].0 < 0.01, "{case}");
                room.step(step);
                simulation.step();
            }
        }
    }
}
