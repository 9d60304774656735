//! The solver in the paper's setting against the paper.

use crate::common::{shipped, start};
use crate::plans::{PAPERS_SETTING, summary};
use crate::transcription::{COLUMNS, FREE_SPEED, REFERENCE_LENGTH, ROWS, Room, cells, center, unit};

const MAX_DENSITY: f64 = 5.4;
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

fn crowded_room(stress: f64) -> Room {
    let quality = |[x, y]: [f64; 2]| if (2.0..5.0).contains(&x) && y > 2.0 { 0.9 * 0.6 } else { 0.9 };
    let mut room = Room { f: vec![[[0.0; 8]; ROWS]; COLUMNS], stress, quality };
    for ([left, bottom, right, top], rho, heading) in CROWDS {
        let is_inside = |[x, y]: [f64; 2]| (left..right).contains(&x) && (bottom..top).contains(&y);
        cells().filter(|cell| is_inside(center(*cell))).for_each(|[column, row]| room.f[column][row][heading] += rho);
    }
    room
}

/// The same room, with each crowd as a group of its own, since ρ and the field people are summed over groups.
fn crowded_plan(stress: f64) -> String {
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

#[test]
fn the_fast_step_matches_the_printed_equations() {
    for stress in [0.0, 0.3, 0.5, 1.0] {
        let (mut room, mut simulation) = (crowded_room(stress), start(&crowded_plan(stress)));
        for step in 0..10 {
            let snapshot = simulation.snapshot();
            assert_eq!(snapshot.cells, [COLUMNS, ROWS]);
            for cell @ [column, row] in cells() {
                let (index, rho) = (row * COLUMNS + column, room.rho(cell));
                let heading = |axis: usize| (0..8).map(|i| room.f[column][row][i] * unit(i)[axis]).sum::<f64>() / rho;
                let [u, v] = [0, 1].map(|axis| FREE_SPEED * room.speed(cell) * heading(axis));
                let found = [snapshot.density[index], snapshot.velocity[index][0], snapshot.velocity[index][1]];
                for (found, expected) in found.into_iter().zip([rho * MAX_DENSITY, u, v]) {
                    let error = (f64::from(found) - expected).abs();
                    assert!(error < 2e-5, "ε {stress}, step {step}, cell {cell:?}: {found} for {expected}");
                }
            }
            room.step();
            simulation.step();
        }
    }
}

/// The egress times of the tests 1a, 1b, 1c, 2a and 2c.
fn terminal(settings: &[(&str, &str)]) -> [f64; 5] {
    ["1a", "1b", "1c", "2a", "2c"].map(|test| {
        let summary = summary(&shipped(&format!("paper/hobby_{test}.ron"), settings));
        let people = if test.starts_with('1') { 404.0 } else { 606.0 };
        assert!((summary.people.entered - people).abs() < 0.01, "{test}: {summary:?}");
        summary.egress_time.unwrap_or_else(|| panic!("{test} did not clear with {settings:?}: {summary:?}"))
    })
}

#[test]
fn the_terminal_gives_the_papers_differences_on_its_mesh() {
    let [a1, b1, c1, a2, c2] =
        terminal(&[&PAPERS_SETTING[..], &[("cell_size", "1.9"), ("model.turning_time", "0.475")]].concat());
    for (longer, expected) in [(b1 - a1, -6.0..6.0), (c1 - a1, 8.0..20.0), (a2 - a1, 20.0..40.0), (c2 - c1, 20.0..55.0)]
    {
        assert!(expected.contains(&longer), "{longer} is not in {expected:?}");
    }
}

#[test]
fn the_terminal_has_no_dead_end_for_either_scheme() {
    let straight = ("model.routing", "Straight");
    for settings in [&[][..], &PAPERS_SETTING, &[straight], &[straight, ("cell_size", "1.9")]] {
        let [a1, _, c1, a2, c2] = terminal(settings);
        assert!(a2 > a1 && c2 > c1, "{settings:?}: 1a {a1}, 2a {a2}, 1c {c1}, 2c {c2}");
    }
    assert!(summary(&shipped("gallery/hobby_terminal.ron", &PAPERS_SETTING)).egress_time.is_some());
}
