//! The preview of a floor plan.

use egui::{Event, Key, OutputCommand, vec2};
use egui_kittest::kittest::Queryable;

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

#[test]
fn a_coloured_drawing_is_mended_by_pointing_and_the_command_repeats_it() {
    let body = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 14"><rect width="24" height="14" fill="white"/>
        <rect x="2" y="2" width="20" height="10" fill="none" stroke="black" stroke-width="0.2"/>
        <rect x="10" y="5" width="4" height="4" fill="#0000ff"/></svg>"##;
    let mut window = previewing("it's a plan.svg", body);
    assert!(window.shows("178 m² of floor") && window.shows("It has no exit yet"));
    window.click("Is nothing");
    let area = window.rect("Preview");
    window.drag(&[area.center()]);
    window.wait_for_text("194 m² of floor");
    window.click("Take back");
    window.wait_for_text("178 m² of floor");
    window.drag(&[area.center()]);
    window.wait_for_text("194 m² of floor");
    window.click("Add an exit");
    window.drag(&[area.center() - vec2(0.0, 30.0), area.center(), area.center() + vec2(0.0, 30.0)]);
    assert!(!window.shows("It has no exit yet"));
    window.harness.get_by_label("Copy as a command").click();
    let line = (0..5).find_map(|_| {
        window.harness.step();
        window.harness.output().platform_output.commands.iter().find_map(|own| match own {
            OutputCommand::CopyText(line) => Some(line.clone()),
            _ => None,
        })
    });
    window.settle();
    window.click("Import");
    let words = shlex::split(&line.unwrap()).unwrap();
    assert!(words.contains(&"--look=fill #0000ff=ignore".into()) && words[2].ends_with("it's a plan.svg"), "{words:?}");
    assert!(words.last().unwrap().starts_with("--exit=12") && window.plan().exits.len() == 1, "{words:?}");
}

#[test]
fn a_guessed_exit_is_confirmed_in_the_inspector() {
    let mut window = previewing("a.svg", include_str!("../../../tests/import/faults/svg_scale_bar.svg"));
    assert!(window.shows("Guessed exits: 1 of 1"));
    window.click("Import");
    let middle = window.plan().exits[0].shape.bounds().center();
    window.wait_for("the plan", |window| {
        window.desk().run.floor(0).is_some_and(|own| own.plan.exits == window.plan().exits)
    });
    window.settle();
    window.key(Key::V);
    window.draw(&[(middle.x, middle.y)]);
    if window.widget("Confirm").is_none() {
        window.give(Command::Inspector);
    }
    assert!(window.plan().exits[0].guessed);
    window.click("Confirm");
    assert!(!window.plan().exits[0].guessed && window.widget("Confirm").is_none());
}
