//! Flow through doors: against measurements, and against how the door lies on the grid.

use throng::Simulation;

use crate::common::{assert_near, shipped};
use crate::plans::{plan, rectangle, summary};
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
        assert!(error <= if scored == "yes" { 0.2 } else { 0.3 }, "{name}: {flow} for {measured}");
        errors.extend((scored == "yes").then_some(error));
    }
    assert!(errors.len() == 12 && errors.iter().sum::<f64>() / 12.0 <= 0.07, "{errors:?}");
}

/// A room of 80 people, a door in a wall 0.4 m thick, and an exit 3 m further on.
fn door(width: f64, shift: f64, degrees: f64, cell: &str) -> throng::Summary {
    let room = rectangle([-5.0, -4.0, 0.0, 4.0], degrees);
    let others = [[-1.0, shift - width / 2.0, 1.0, shift + width / 2.0], [0.4, -4.0, 3.4, 4.0]];
    let others = others.map(|corners| format!("Floor(shape: {})", rectangle(corners, degrees))).join(", ");
    let exit = rectangle([3.4, -4.0, 4.4, 4.0], degrees);
    summary(&plan(&format!("cell_size: {cell},"), &format!("Floor(shape: {room}), {others}"), &exit, &room, 80.0))
}

fn flow(width: f64, shift: f64, degrees: f64, cell: &str) -> f64 {
    door(width, shift, degrees, cell).exit("out").unwrap().flow
}

#[test]
fn a_doors_flow_hardly_depends_on_the_grid() {
    let plain = flow(1.3, 0.0, 0.0, "0.25");
    for shift in [0.03, 0.06, 0.125, 0.19] {
        assert_near(flow(1.3, shift, 0.0, "0.25"), plain, 0.05);
    }
    assert_near(flow(1.3, 0.0, 0.0, "0.125"), plain, 0.05);
    assert_near(flow(1.3, 0.0, 90.0, "0.25"), plain, 0.02);
    assert_near(flow(1.3, 0.0, 17.0, "0.25"), plain, 0.05);
    assert_near(flow(1.3, 0.0, 45.0, "0.25"), plain, 0.05);
}

#[test]
fn flow_rises_with_every_10_cm_of_width() {
    let flows: Vec<f64> = (6..=20).map(|tenths| flow(f64::from(tenths) / 10.0, 0.0, 0.0, "0.25")).collect();
    assert!(flows.windows(2).all(|pair| pair[1] > pair[0] + 0.05), "{flows:?}");
}

#[test]
fn the_automatic_cell_size_resolves_a_narrow_door_or_warns() {
    for (width, degrees) in [(0.6, 0.0), (0.9, 0.0), (1.1, 30.0)] {
        let automatic = door(width, 0.0, degrees, "None");
        let is_about_slant: Vec<bool> = automatic.warnings.iter().map(|warning| warning.contains("slanted")).collect();
        assert_eq!(is_about_slant, if degrees == 0.0 { vec![] } else { vec![true] }, "{:?}", automatic.warnings);
        let finer = flow(width, 0.0, degrees, &(automatic.cell_size / 2.0).to_string());
        assert_near(automatic.exit("out").unwrap().flow, finer, 0.05);
    }
    let layout = "Floor(shape: Rect(from: (0, 0), to: (200, 200))), Floor(shape: Rect(from: (200, 5), to: (201, 5.8)))";
    let hall = plan("", layout, "Rect(from: (201, 5), to: (202, 5.8))", "Rect(from: (0, 0), to: (5, 5))", 10.0);
    let warnings = Simulation::new(&hall).unwrap().summary().warnings;
    assert!(warnings.iter().any(|warning| warning.contains("0.80 m wide")), "{warnings:?}");
}
