//! The solver in the paper's setting against the paper.

use crate::common::{shipped, start};
use crate::crowded_room::{MAX_DENSITY, crowded_plan, crowded_room};
use crate::plans::{OUR_SCHEME, PAPERS_SETTING, summary};
use crate::transcription::{COLUMNS, FREE_SPEED, ROWS, cells, unit};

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
    let [a1, b1, c1, a2, c2] = terminal(&[]);
    assert!((c1 - 151.0).abs() < 1.0, "{c1}");
    for (longer, expected) in [(b1 - a1, -6.0..6.0), (c1 - a1, 8.0..20.0), (a2 - a1, 20.0..40.0), (c2 - c1, 20.0..55.0)]
    {
        assert!(expected.contains(&longer), "{longer} is not in {expected:?}");
    }
}

#[test]
fn the_terminal_has_no_dead_end_for_either_scheme() {
    let straight = ("model.routing", "Straight");
    for settings in [&[][..], &PAPERS_SETTING, &[straight], &[straight, ("cell_size", "1.9")]] {
        let [a1, _, c1, a2, c2] = terminal(&[&OUR_SCHEME, settings].concat());
        assert!(a2 > a1 && c2 > c1, "{settings:?}: 1a {a1}, 2a {a2}, 1c {c1}, 2c {c2}");
    }
    assert!(summary(&shipped("gallery/hobby_terminal.ron", &PAPERS_SETTING)).egress_time.is_some());
}
