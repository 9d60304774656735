//! What a group prefers, the alarm that it waits for, and the doors that it passes.

use egui::Key;

use super::harness::Window;
use crate::app::commands::command::Command;
use crate::app::editor::edits::Edit;

const PASSAGE: &str = r#"Plan(version: 1, storey: "low", layout: [Floor(shape: Rect(from: (0, 0), to: (40, 8)))],
    storeys: [(name: "high", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (40, 8)))])],
    stairs: [(name: "steps", lower: "low", upper: "high", points: [(25, 7), (30, 7)], width: 1)],
    exits: [(name: "west", shape: Rect(from: (-2, 2), to: (0, 6))), (name: "east", shape: Rect(from: (40, 2), to: (42, 6)))],
    alarms: [(name: "bell", shape: Circle(center: (20, 3), radius: 2), level: 0, start: 50)],
    groups: [(name: "all", crowds: [(shape: Rect(from: (6, 2), to: (10, 6)), people: 3)])])"#;

/// The pane of the lower storey.
const LOW: usize = 1;

/// With the crowd selected.
fn passage() -> Window {
    let mut window = Window::on(PASSAGE);
    window.key(Key::V);
    window.draw_in(LOW, &[(8.0, 4.0)]);
    window
}

fn wait_for_end(window: &mut Window, holds: impl Fn(&crate::Summary) -> bool) {
    let end = |window: &Window| window.desk().run.outlooks[0].now.as_ref().is_some_and(|now| holds(&now.summary));
    window.wait_for("the forecast", end);
}

#[test]
fn a_preference_turns_the_forecast_and_follows_its_exit() {
    let mut window = passage();
    window.click("Prefer a way");
    window.click("Prefer east");
    window.enter("Prefers east by", "45");
    wait_for_end(&mut window, |end| end.exit("east").is_some_and(|east| east.people == 3.0));
    window.draw_in(LOW, &[(41.0, 4.0)]);
    window.enter("Name", "steps");
    window.wait_for_text("could then mean two things");
    window.enter("Name", "main");
    assert_eq!(window.plan().groups[0].preference("main"), Some(45.0));
    window.give(Command::Edit(Edit::Delete));
    assert!(window.plan().groups[0].prefers.is_empty());
}

#[test]
fn a_group_waits_for_an_alarm_until_that_is_deleted() {
    let mut window = passage();
    window.click("Counting from");
    window.click("bell");
    wait_for_end(&mut window, |end| end.egress_time.is_some_and(|time| (53.0..60.0).contains(&time)));
    window.draw_in(LOW, &[(20.0, 3.0)]);
    window.give(Command::Edit(Edit::Delete));
    wait_for_end(&mut window, |end| end.egress_time.is_some_and(|time| time < 10.0));
}

#[test]
fn doors_are_chosen_typed_and_undone_and_an_exit_has_its_own() {
    let mut window = Window::on(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (8, 8)))],
            exits: [(name: "door", shape: Rect(from: (8, 3.5), to: (10, 4.5)))],
            groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (8, 8)), people: 80)])])"#,
    );
    let passes = |window: &mut Window, flow: f64| {
        wait_for_end(window, |end| end.exit("door").is_some_and(|door| (door.flow / flow - 1.0).abs() < 0.1))
    };
    for (preset, flow) in [("Drill", 1.0), ("Design code", 1.3), ("Laboratory", 1.98)] {
        window.click("Doors");
        window.click(preset);
        passes(&mut window, flow);
    }
    window.enter("Door flow", "0,7");
    passes(&mut window, 0.7);
    window.give(Command::Undo);
    assert_eq!(window.plan().model.door_flow, None);
    window.key(Key::V);
    window.draw(&[(9.0, 4.0)]);
    window.click("Own door flow");
    window.enter("Own door flow, value", "1.2");
    passes(&mut window, 1.2);
}
