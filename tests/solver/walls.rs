//! Thin walls, and walls that appear during a run.

use throng::{Outcome, Simulation};

use crate::common::results;
use crate::plans::{plan, rectangle, summary, turned};

#[test]
fn a_wall_of_5_cm_lets_nobody_through_at_any_angle() {
    for (case, degrees) in (0..24).map(|case| (case, f64::from(case) * 7.5)) {
        let model = ["", "scheme: LaxFriedrichs, routing: Straight"][case as usize % 2];
        let (cell, shift) = ([0.25, 0.5, 0.3][case as usize % 3], f64::from(case) * 0.013);
        let wall = format!("Stroke(points: {}, width: 0.05)", turned(&[[shift, -12.0], [shift, 12.0]], degrees));
        // The crowd's shape reaches the wall. The wall goes up at the start, or when they are all pressing on.
        let (floor, exit, crowd) = (
            "Floor(shape: Rect(from: (-7, -7), to: (7, 7)))",
            rectangle([4.0, -1.0, 6.0, 1.0], degrees),
            rectangle([-4.0, -3.0, shift - 0.025, 3.0], degrees),
        );
        let settings = format!("cell_size: {cell}, model: ({model}),");
        let scenario = plan(&settings, &format!("{floor}, Wall(shape: {wall})"), &exit, &crowd, 80.0);
        let trapped = summary(&scenario);
        assert_eq!(trapped.outcome, Some(Outcome::Trapped), "{degrees}°");
        assert!((trapped.people.cut_off - 80.0).abs() < 0.01 && trapped.people.left == 0.0, "{degrees}°: {trapped:?}");
        assert!(trapped.warnings.iter().any(|warning| warning.contains("80 people cannot reach an exit")));
    }
}

#[test]
fn people_who_press_along_a_thin_wall_must_go_round_its_end() {
    for degrees in [0.0, 11.0, 30.0, 45.0, 63.0] {
        let wall = format!("Stroke(points: {}, width: 0.05)", turned(&[[0.0, -12.0], [0.0, 4.0]], degrees));
        let mut scenario = plan(
            "cell_size: 0.25,",
            &format!("Floor(shape: Rect(from: (-7, -7), to: (7, 7))), Wall(shape: {wall})"),
            &rectangle([1.0, -4.0, 3.0, -2.0], degrees),
            &rectangle([-3.0, -4.0, -0.1, 0.0], degrees),
            50.0,
        );
        let [from, to] = [4.0, 12.0].map(|y| turned(&[[0.0, y]], degrees).replace(['[', ']'], ""));
        scenario.set("lines", &format!(r#"[(name: "end", from: {from}, to: {to})]"#)).unwrap();
        let summary = summary(&scenario);
        assert_eq!(summary.outcome, Some(Outcome::Cleared));
        assert!((summary.line("end").unwrap().people - 50.0).abs() < 0.05, "{degrees}°: {summary:?}");
    }
}

#[test]
fn a_wall_painted_onto_a_dense_crowd_moves_everyone_out_of_it() {
    let room = "Rect(from: (0, 0), to: (10, 10))";
    let scenario = plan("", &format!("Floor(shape: {room})"), "Rect(from: (10, 4), to: (11, 6))", room, 560.0);
    let mut simulation = Simulation::new(&scenario).unwrap();
    simulation.run_until(3.0);
    let before = simulation.summary().people.inside;
    simulation.apply(&"Add(Wall(shape: Circle(center: (6, 5), radius: 2)))".parse().unwrap()).unwrap();
    assert!((simulation.summary().people.inside - before).abs() < 1e-3);
    for time in [3.0, 3.1, 10.0] {
        simulation.run_until(time);
        let (snapshot, cell) = (simulation.snapshot(), simulation.summary().cell_size);
        for (index, density) in snapshot.density.iter().enumerate() {
            let [x, y] = [index % snapshot.cells[0], index / snapshot.cells[0]].map(|n| (n as f64 + 0.5) * cell);
            let most = if (x - 6.0).hypot(y - 5.0) < 1.98 { 0.0 } else { 7.0001 };
            assert!((0.0..=most).contains(density), "{density} at ({x}, {y})");
        }
    }
    let unchanged = results(&simulation);
    let refusal = simulation.apply(&"Add(Wall(shape: Rect(from: (0, 0), to: (7, 10))))".parse().unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("no room"), "{refusal}");
    assert_eq!(results(&simulation), unchanged);
}

#[test]
fn a_floor_of_thin_strips_that_would_fill_the_memory_is_refused() {
    let strip = |n: u32| format!("Floor(shape: Rect(from: (0, {}), to: (4900, {}.5))),", 8 * n, 8 * n);
    let (layout, corner) = ((0..540).map(strip).collect::<String>(), "Rect(from: (0, 0), to: (2, 0.5))");
    let scenario = plan("cell_size: 0.5,", &layout, "Rect(from: (-1, 0), to: (0, 0.5))", corner, 1.0);
    assert!(Simulation::new(&scenario).unwrap_err().to_string().contains("cell_size"));
}
