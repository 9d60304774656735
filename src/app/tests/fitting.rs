//! Measurements beside a run, and fitting to them.

use egui::{Key, Modifiers};

use super::harness::Window;
use crate::analysis::table;
use crate::fit::Experiment;
use crate::runner::Simulation;
use crate::scenario::{Content, Plan, Scenario, builtin, point};

const ROOM: &str = r#"Plan(version: 1, cell_size: 0.5, layout: [Floor(shape: Rect(from: (0, 0), to: (8, 6)))],
    exits: [(name: "door", shape: Rect(from: (8, 2), to: (9, 3.5)))],
    groups: [(name: "all", delay: Fixed(seconds: 2), crowds: [(shape: Rect(from: (0, 0), to: (8, 6)), people: 70)])])"#;

fn drop_table(window: &mut Window, text: &str) {
    let file = window.path("drill.csv");
    std::fs::write(&file, text).unwrap();
    window.harness.state_mut().take_drop(vec![file]);
    window.settle();
}

fn error(window: &Window) -> f64 {
    window.desk().fitter.as_ref().unwrap().shown().unwrap().comparison.error
}

#[test]
fn a_dropped_table_is_fitted_and_its_best_values_are_one_step_of_undo() {
    let mut drill = Scenario::parse(&ROOM.replace("seconds: 2", "seconds: 9")).unwrap();
    drill.set("model.door_flow", "1.2").unwrap();
    let mut run = Simulation::new(&drill).unwrap();
    run.run_until(f64::INFINITY);
    let counts = table::curve(&run.time_series(), "exit:door").unwrap();
    let rows: String = counts.iter().map(|row| format!("{};{:.0};\n", row.x, row.y).replace('.', ",")).collect();

    let mut window = Window::on(ROOM);
    let before = window.plan().clone();
    drop_table(&mut window, &format!("time;exit:door;weather\n{rows}"));
    window.wait_for_text("drill.csv: this run's error is");
    assert!(window.shows("unknown column “weather”") && error(&window) > 0.15);
    for tick in ["Vary Stress ε", "Vary Delay of all", "Fit"] {
        window.click(tick);
    }
    window.wait_for_text("fit about as well");
    assert!(*window.plan() == before);
    window.click("Use the best values");
    assert!((window.plan().model.door_flow.unwrap() - 1.2).abs() < 0.03 && window.plan().groups != before.groups);
    window.wait_for("the fitted run", |window| error(window) < 0.01);
    assert!(!window.shows("has been edited"));
    window.click("Plot: Exits and lines");
    assert!(window.shows("measured, error 0."), "{:?}", window.texts());
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert!(*window.plan() == before && !window.desk().work.document.can_undo());
    window.enter("Stress, value", "0.9");
    window.click("Tab: Fit");
    assert!(window.shows("has been edited"));
    window.click("Remove the table");
    assert!(window.widget("Tab: Fit").is_none());
}

#[test]
fn a_fit_can_be_cancelled_and_a_bad_table_says_why() {
    // Its runs are long, so the fit is still under way when Cancel is pressed.
    let mut window = Window::on(
        &ROOM.replace("cell_size: 0.5", "cell_size: 0.1, duration: 9000").replace("seconds: 2", "seconds: 8000"),
    );
    drop_table(&mut window, "time,exit:door\n8020,30");
    window.click("Fit");
    window.click("Cancel");
    assert!(window.desk().fitter.as_ref().unwrap().attempt.is_none() && window.widget("Fit").is_some());
    drop_table(&mut window, "time,exit:door\n5,lots");
    assert!(window.shows("drill.csv:2: exit:door: `lots` cannot be read"), "{:?}", window.texts());
    drop_table(&mut window, "seconds,exit:door\n5,1");
    assert!(window.shows("seconds,exit:door"), "{:?}", window.texts());
}

#[test]
fn a_laboratory_case_opens_with_its_measurements_beside_the_run() {
    let mut window = Window::on("laboratory/uo-050-180-180.ron");
    window.wait_for_text("Flow: measured 1.30, simulated 1.");
    assert!(window.shows("Density: measured 0.48, simulated 0."));
}

#[test]
fn every_laboratory_case_has_a_title_and_tells_the_figures_that_it_is_scored_by() {
    // A thousand people pass at 4 a second, and the density rises by 1 per m² in 10 s.
    let column = |name: &str, rate: f64| (name.into(), (0..=2500).map(|row| rate * f64::from(row) / 10.0).collect());
    let run = vec![column("time", 1.0), column("left", 4.0), column("density:measured", 0.1)];
    for path in builtin::paths().into_iter().filter(|path| path.starts_with("laboratory/")) {
        let Content::Plan(Plan { name, description, .. }) = builtin::open(path).unwrap().content else { panic!() };
        let [flow, density] = Experiment::of(path).unwrap().beside(&run).unwrap();
        let [start, end] = density.as_measured;
        assert!(point(flow.simulated, density.simulated).distance(point(4.0, 0.05 * (start.x + end.x))) < 0.011);
        let told = format!("Measured: {:?} people per second, at {:?} per m²", flow.measured, density.measured);
        assert!(name.contains(' ') && description.contains(&told), "{path}: {description}");
    }
}
