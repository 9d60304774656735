//! A room full of crowds that cross, for the transcription and as a plan.

use super::transcription::{COLUMNS, REFERENCE_LENGTH, ROWS, Room, cells, center};

pub const MAX_DENSITY: f64 = 5.4;
/// Overlapping crowds, each a rectangle with its ρ and its heading. They cover all headings and the tiles' seams.
const CROWDS: [([f64; 4], f64, usize); 8] = [
    ([0.0, 0.0, 9.0, 5.0], 0.11, 4),
    ([1.0, 0.5, 8.0, 4.5], 0.13, 1),
    ([2.5, 0.0, 9.0, 3.0], 0.17, 2),
    ([3.0, 1.5, 6.0, 5.0], 0.19, 7),
    ([0.0, 2.0, 4.5, 4.25], 0.07, 0),
    ([3.5, 1.0, 9.0, 4.75], 0.05, 5),
    ([5.25, 0.25, 8.5, 2.25], 0.12, 6),
    ([0.5, 0.75, 5.0, 2.5], 0.09, 3),
];

pub fn crowded_room(stress: f64) -> Room {
    let quality = |[x, y]: [f64; 2]| if (2.0..5.0).contains(&x) && y > 2.0 { 0.9 * 0.6 } else { 0.9 };
    let mut room = Room { f: vec![[[0.0; 8]; ROWS]; COLUMNS], stress, quality };
    for ([left, bottom, right, top], rho, heading) in CROWDS {
        let is_inside = |[x, y]: [f64; 2]| (left..right).contains(&x) && (bottom..top).contains(&y);
        cells().filter(|cell| is_inside(center(*cell))).for_each(|[column, row]| room.f[column][row][heading] += rho);
    }
    room
}

/// The same room, with each crowd as a group of its own, since ρ and the field people are summed over groups.
pub fn crowded_plan(stress: f64) -> String {
    let group = |([left, bottom, right, top], rho, heading): ([f64; 4], f64, usize)| {
        let (people, degrees) = (rho * MAX_DENSITY * (right - left) * (top - bottom), 45 * heading);
        let shape = format!("Rect(from: ({left}, {bottom}), to: ({right}, {top}))");
        format!(r#"(name: "{heading}", crowds: [(shape: {shape}, people: {people}, heading: {degrees})])"#)
    };
    format!(
        r#"Plan(version: 1, cell_size: 0.25,
            model: (stress: {stress}, quality: 0.9, scheme: LaxFriedrichs, routing: Straight, speed_law: Cubic,
                reference_length: {REFERENCE_LENGTH}),
            layout: [Floor(shape: Rect(from: (0, 0), to: (9, 5))),
                Zone(shape: Rect(from: (2, 2), to: (5, 5)), quality: 0.6)],
            exits: [(name: "door", shape: Rect(from: (9, 1), to: (9.25, 2.5)))], groups: [{}])"#,
        CROWDS.map(group).join(", ")
    )
}
