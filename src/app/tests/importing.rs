//! The preview of a floor plan.

use bevy_egui::egui::{Event, vec2};

use super::harness::{HALL, Window};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Departure, Source};
use crate::scenario::Item;

fn previewing(name: &str, text: &str) -> Window {
    let mut window = Window::on(HALL);
    std::fs::write(window.path(name), text).unwrap();
    window.give(Command::Leave(Departure::Load(Source::File(window.path(name)))));
    window.wait_for_text("m² of floor");
    window
}

#[test]
fn a_click_turns_a_guessed_door_into_wall_and_shows_the_room_that_this_cuts_off() {
    const DOOR: &str = "Taken for a door. Click for wall";
    let mut window = previewing("a.geojson", include_str!("../../../tests/import/faults/rooms_without_doors.geojson"));
    let before = window.rect(DOOR).center();
    window.send(Event::PointerMoved(before + vec2(40.0, 0.0)));
    window.send(Event::Zoom(2.0));
    assert!((window.rect(DOOR).center() - before + vec2(40.0, 0.0)).length() < 1.0 && !window.shows("cannot reach"));
    window.click(DOOR);
    assert!(window.shows("One room, in red, cannot reach an exit") && window.shows("Taken for wall. Click for a door"));
    window.click("Import");
    assert_eq!(window.plan().layout.iter().filter(|item| matches!(item, Item::Door { .. })).count(), 1);
}

#[test]
fn two_boxes_make_two_storeys() {
    let mut window =
        previewing("a.wkt", "MULTIPOLYGON (((0 0, 20 0, 20 10, 0 10, 0 0)), ((30 0, 50 0, 50 10, 30 10, 30 0)))");
    window.click("Box storeys that lie side by side");
    let area = window.rect("Preview").shrink(3.0);
    for corner in [area.left_top(), area.right_top()] {
        window.drag(&[corner, area.center(), area.center_bottom()]);
    }
    window.click("Stack them");
    window.wait_for_text("20.0 × 10.0 m, 400 m²");
    window.click("Import");
    assert_eq!(window.plan().storeys.len(), 1);
}
