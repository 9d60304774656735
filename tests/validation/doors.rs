//! Flow through doors: against measurements, and against how the door lies on the grid.

use rayon::prelude::*;
use throng::Simulation;

use crate::common::{assert_near, shipped};
use crate::plans::{ANCHOR, grid_positions, plan, shifted_rectangle, summary};
use crate::{figure, outcome_of};

/// Seyfried et al. time the first and the last of their 60 people.
fn first_to_last(name: &str) -> f64 {
    let mut simulation = Simulation::new(&shipped(&format!("validation/{name}.ron"), &[])).unwrap();
    let [first, last] = [0.5, 59.5].map(|people| {
        while simulation.summary().line("door").unwrap().people < people {
            assert_eq!(simulation.outcome(), None);
            simulation.step();
        }
        simulation.time()
    });
    59.0 / (last - first)
}

#[test]
fn doors_pass_as_many_as_in_the_laboratory() {
    let mut errors = Vec::new();
    for row in include_str!("doors.csv").lines().skip(1) {
        let [name, _, measured, scored] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let flow = match name.starts_with("seyfried") {
            true => first_to_last(name),
            false => figure(&outcome_of(name, &[]), "lines.door.flow"),
        };
        let error = (flow / measured.parse::<f64>().unwrap() - 1.0).abs();
        assert!(error <= 0.25, "{name}: {flow} for {measured}");
        errors.extend((scored == "yes").then_some(error));
    }
    assert!(errors.len() == 12 && errors.iter().sum::<f64>() / 12.0 <= 0.12, "{errors:?}");
}

/// A room of 80 people, a door in a wall, and an exit 3 m further on. A speck of floor holds the grid still.
fn door(width: f64, wall: f64, shift: [f64; 2], degrees: f64, cell: &str) -> throng::Summary {
    let placed = |corners: [f64; 4]| shifted_rectangle(corners, degrees, shift);
    let room = placed([-5.0, -4.0, 0.0, 4.0]);
    let others = [[-1.0, -width / 2.0, 2.0, width / 2.0], [wall, -4.0, wall + 3.0, 4.0]];
    let others = others.map(|corners| format!("Floor(shape: {}),", placed(corners))).concat();
    let layout = format!("Floor(shape: {room}), {others} {ANCHOR}");
    summary(&plan(&format!("cell_size: {cell},"), &layout, &placed([wall + 3.0, -4.0, wall + 4.0, 4.0]), &room, 80.0))
}

fn flow(width: f64, degrees: f64, cell: &str) -> f64 {
    door(width, 0.4, [0.0; 2], degrees, cell).exit("out").unwrap().flow
}

#[test]
fn a_doors_flow_hardly_depends_on_the_grid() {
    for (width, wall) in [(1.0, 0.1), (1.3, 0.4), (2.0, 1.0)] {
        let flow = |shift, degrees| door(width, wall, shift, degrees, "0.25").exit("out").unwrap().flow;
        let plain = flow([0.0; 2], 0.0);
        for degrees in [0.0, 17.0, 45.0] {
            let errors: Vec<f64> = grid_positions().into_par_iter().map(|at| flow(at, degrees) / plain - 1.0).collect();
            assert!(errors.iter().all(|error| error.abs() <= 0.05), "{width} m at {degrees}°: {errors:?}");
        }
    }
    assert_near(flow(1.3, 0.0, "0.125"), flow(1.3, 0.0, "0.25"), 0.02);
    assert_near(flow(1.3, 90.0, "0.25"), flow(1.3, 0.0, "0.25"), 0.002);
}

#[test]
fn a_doors_flow_goes_with_its_peoples_own_speed() {
    let flow = |settings: &[(&str, &str)]| figure(&outcome_of("kretz_100", settings), "lines.door.flow");
    let usual = flow(&[("model.free_speed", "1.4")]);
    assert_near(flow(&[("model.free_speed", "1.4"), ("groups.0.free_speed", "0.7")]), usual / 2.0, 0.02);
    assert_near(flow(&[("model.free_speed", "1.4"), ("model.quality", "0.5")]), usual / 2.0, 0.02);
}

#[test]
fn flow_rises_with_every_10_cm_of_width() {
    let flows: Vec<f64> = (6..=20).map(|tenths| flow(f64::from(tenths) / 10.0, 0.0, "0.25")).collect();
    assert!(flows.windows(2).all(|pair| pair[1] > pair[0] + 0.05), "{flows:?}");
}

#[test]
fn the_automatic_cell_size_resolves_a_narrow_door_or_warns() {
    for (width, degrees) in [(0.6, 0.0), (0.9, 0.0), (1.1, 30.0)] {
        let automatic = door(width, 0.4, [0.0; 2], degrees, "None");
        assert_eq!(automatic.warnings, [""; 0]);
        let finer = flow(width, degrees, &(automatic.cell_size / 2.0).to_string());
        assert_near(automatic.exit("out").unwrap().flow, finer, 0.05);
    }
    let layout = "Floor(shape: Rect(from: (0, 0), to: (200, 200))), Floor(shape: Rect(from: (200, 5), to: (201, 5.8)))";
    let hall = plan("", layout, "Rect(from: (201, 5), to: (202, 5.8))", "Rect(from: (0, 0), to: (5, 5))", 10.0);
    let warnings = Simulation::new(&hall).unwrap().summary().warnings;
    assert!(warnings.iter().any(|warning| warning.contains("0.80 m wide")), "{warnings:?}");
}
