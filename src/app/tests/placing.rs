//! The search for the best place, and the report.

use egui::{Key, Modifiers};

use super::harness::{HALL, Window};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::editor::object::Object;
use crate::scenario::{Point, point};

/// A few people stand close together, so the best exit is in the wall nearest to them.
const ROOM: &str = r#"Plan(version: 1, cell_size: 0.5,
    layout: [Room(shape: Rect(from: (0, 0), to: (20, 12))), Wall(shape: Circle(center: (3, 3), radius: 0.6))],
    exits: [(name: "out", shape: Rect(from: (-0.6, 5), to: (0.1, 7)))],
    groups: [(name: "all", crowds: [(shape: Circle(center: (13.3, 8.5), radius: 1.5), people: 8)])])"#;

fn search_for(scenario: &str, object: Object) -> Window {
    let mut window = Window::on(scenario);
    window.give(Command::Reveal(0, Some(object), None));
    window.click("Where is it best?");
    window.wait_for_text("runs in all");
    assert!((20..=60).contains(&window.desk().search.as_ref().unwrap().runs()));
    window
}

fn middle(window: &Window, object: Object) -> Point {
    object.shape(window.plan()).unwrap().bounds().center()
}

#[test]
fn an_exit_goes_round_the_wall_to_the_known_best_place_in_one_step_of_undo() {
    let mut window = search_for(ROOM, Object::Exit(0));
    let before = window.plan().clone();
    let search = window.desk().search.as_ref().unwrap();
    let [best, _] = search.places.pose(search.trials[search.best().unwrap()].place);
    window.draw(&[(best.x, best.y)]);
    let moved = middle(&window, Object::Exit(0));
    assert!(moved.distance(point(13.3, 12.25)) < 0.8 && (moved.y - 12.25).abs() < 1e-6, "{moved:?}");
    assert!(window.shows("The grid's own error is"));
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert!(*window.plan() == before && window.desk().search.is_some());
    window.enter("Stress, value", "0.9");
    assert!(window.desk().search.is_none());
}

#[test]
fn a_door_stays_between_two_rooms_and_finds_the_straight_way() {
    let rooms = r#"Room(shape: Rect(from: (0, 0), to: (8, 12))), Room(shape: Rect(from: (8, 0), to: (20, 12))), Door(from: (8, 1), to: (8, 3))"#;
    let scenario = ROOM.replace(
        "Room(shape: Rect(from: (0, 0), to: (20, 12))), Wall(shape: Circle(center: (3, 3), radius: 0.6))",
        rooms,
    );
    let mut window = search_for(&scenario, Object::Item(2));
    let search = window.desk().search.as_ref().unwrap();
    assert!(search.trials.iter().all(|trial| search.places.pose(trial.place)[0].x == 8.0));
    window.click("Move to the best");
    assert!((middle(&window, Object::Item(2)).y - 7.6).abs() < 1.2, "{:?}", middle(&window, Object::Item(2)));
}

#[test]
fn a_pillar_that_is_in_nobodys_way_gains_nothing_beyond_the_grids_error() {
    let mut window = search_for(
        &ROOM.replace("(3, 3)", "(18, 1.5)").replace("layout:", "model: (individuals: false), layout:"),
        Object::Item(1),
    );
    assert!(window.shows("within the grid's own error"), "{:?}", window.texts());
    window.click("Time in a crush");
    window.wait_for_text("All differences are within");
    window.key(Key::Escape);
    assert!(window.desk().search.is_none());
}

#[test]
fn a_report_from_compare_has_both_sides() {
    let mut window = Window::on(HALL);
    window.give(Command::Compare);
    window.enter("Stress, value", "0.9");
    let file = window.path("both.html");
    window.give(Command::UseFile(Purpose::Report, file.clone()));
    window.wait_for_text("Wrote ");
    let page = std::fs::read_to_string(file).unwrap();
    assert!(page.contains("A: hall, ε = 0.4") && page.contains("B: hall, ε = 0.9"));
}
