//! The keyboard in forms and dialogs, and what a screen reader is told.

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, Rect};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::harness::{HALL, Window};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::edits::{Edit, Selection};
use crate::app::editor::object::Object;
use crate::app::panels::inspector::inspector;
use crate::scenario::{Content, Scenario};

/// Presses Tab until the focus is back where it began.
fn round_trip(window: &mut Window) -> Vec<(String, Rect)> {
    let mut visited = vec![window.focused().unwrap()];
    loop {
        window.key(Key::Tab);
        let next = window.focused().unwrap();
        if next.0 == visited[0].0 {
            return visited;
        }
        assert!(visited.len() < 60, "{visited:?}");
        visited.push(next);
    }
}

#[test]
fn tab_goes_through_the_inspector_as_it_is_read_and_never_leaves_it() {
    let mut window = Window::on(HALL);
    window.key(Key::V);
    window.draw(&[(14.0, 2.5)]);
    let before = window.plan().clone();
    window.click("Name");
    let names: Vec<String> = round_trip(&mut window).into_iter().map(|(name, _)| name).collect();
    let expected = "Name; Serves only; Serves only, value; Holds only; Add hours; Facility; flight; Corner x; Corner y; Size x; Size y; Turn by; Duplicate; Repeat; Mirror; Delete; Where is it best?";
    assert_eq!(names.join("; "), expected);
    window.key_with(Modifiers::SHIFT, Key::Tab);
    assert_eq!(window.focused().unwrap().0, "Where is it best?");
    assert_eq!(*window.plan(), before);

    window.click("Corner x");
    for (text, key) in [("12", Key::Tab), ("4", Key::Enter)] {
        window.send(Event::Text(text.into()));
        window.key(key);
    }
    assert_eq!(window.plan().stops[0].shape.bounds().min, (12.0, 4.0).into());
}

#[test]
fn no_key_in_a_form_acts_on_the_plan() {
    let mut window = Window::on(HALL);
    window.key(Key::V);
    window.draw(&[(14.0, 2.5)]);
    let before = window.plan().clone();
    window.click("Repeat");
    window.click("Apart x");
    let mut names = Vec::new();
    for _ in 0..5 {
        [Key::Tab, Key::Backspace, Key::Delete, Key::ArrowLeft, Key::W].into_iter().for_each(|key| window.key(key));
        names.push(window.focused().unwrap().0);
    }
    assert_eq!(names, ["Apart y", "Done", "Cancel", "In a row", "Apart x"]);
    assert_eq!((window.plan(), &window.desk().editor.selection.objects[..]), (&before, &[Object::Stop(0)][..]));
    window.key(Key::F6);
    assert_eq!(window.focused().unwrap().0, "Duplicate");
}

#[test]
fn a_dialog_keeps_the_focus_and_command_q_asks_about_unsaved_work() {
    let mut window = Window::on(HALL);
    window.draw(&[(5.0, 8.0), (7.0, 8.0)]);
    window.key_with(Modifiers::MAC_CMD | Modifiers::COMMAND, Key::Q);
    assert!(window.shows("Save your changes?") && !window.harness.state().is_quitting);
    window.key(Key::Tab);
    let names: Vec<String> = round_trip(&mut window).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["Save", "Discard", "Cancel"]);
    window.key(Key::Tab);
    window.key(Key::Enter);
    assert!(window.harness.state().is_quitting);
}

#[test]
fn every_control_has_a_name_in_words_and_answers_a_screen_reader() {
    let mut window = Window::on(HALL);
    window.key(Key::V);
    window.draw(&[(2.0, 2.0)]);
    window.give(Command::Timetable);
    let roles = [Role::Button, Role::CheckBox, Role::Slider, Role::SpinButton, Role::ComboBox, Role::TextInput];
    let controls: Vec<_> = window.harness.query_all_by(|node| roles.contains(&node.role())).collect();
    assert!(controls.len() > 80);
    for control in &controls {
        let label = control.accesskit_node().label().unwrap_or_default();
        assert!(label.chars().any(char::is_alphabetic), "{control:?}");
    }
    window.widget("Fill").unwrap().click_accesskit();
    window.settle();
    assert_eq!(window.desk().editor.slot().card.name, "Fill");
}

#[test]
fn the_inspector_needs_only_a_plan_and_a_selection_and_queues_the_rest() {
    let Content::Plan(plan) = Scenario::parse(HALL).unwrap().content else { panic!("a plan") };
    let state = (plan, Selection { objects: vec![Object::Exit(0)], ..Selection::default() }, Queue::default());
    let mut harness =
        Harness::new_ui_state(|ui, (plan, selection, queue)| inspector(ui, plan, selection, queue), state);
    for label in ["Open", "Delete"] {
        harness.get_by_label(label).click();
        harness.run();
    }
    let (plan, _, queue) = harness.state();
    assert_eq!((plan.exits[0].open, &queue.commands[..]), (false, &[Command::Edit(Edit::Delete)][..]));
}

#[test]
fn a_wall_is_drawn_low_and_made_tall_in_the_inspector() {
    let mut window = Window::on(HALL);
    window.key(Key::W);
    window.click("Low");
    window.draw(&[(8.0, 7.0), (11.0, 7.0)]);
    assert!(window.plan().layout.last().unwrap().is_low());
    window.key(Key::V);
    window.draw(&[(9.5, 7.0)]);
    window.click("Low");
    assert!(!window.plan().layout.last().unwrap().is_low());
}
