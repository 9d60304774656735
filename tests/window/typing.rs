//! Keys and typed values arrive, in the order in which they were given.

use crate::driver::Desktop;
use crate::summary;

#[test]
fn input_that_falls_in_one_frame_keeps_its_order_and_its_modifiers() {
    let desktop = Desktop::open(&["rooms/stress_at_a_door.ron"]);
    desktop.keys("n");
    let stroke = |x: f64| {
        let [[a, b], [c, d]] = [[x, 2.0], [x, 4.0]].map(|place| desktop.pixel(0, place));
        format!("mousemove {a:.0} {b:.0} mousedown 1 mousemove {c:.0} {d:.0} mouseup 1")
    };
    let [first, second, third] = [3.0, 5.0, 7.0].map(stroke);
    // A wall, a second that is undone, and an obstacle, which is two items.
    let [x, y] = desktop.widget("Stress", 0.995);
    let tap = format!("mousemove {x:.0} {y:.0} click 1");
    desktop.act_in_one_frame(&format!("{first} {second} key ctrl+z key o {third} {tap} key ctrl+k"));
    let state = desktop.wait_for("the last key", |state| state["panes"][1].is_object());
    assert_eq!(state["panes"][0]["layout"], 2 + 1 + 2);
    assert_eq!(state["panes"][0]["model"]["stress"], 1.0);
}

#[test]
fn escape_closes_a_menu_and_takes_back_typing_but_a_press_elsewhere_keeps_it() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    desktop.click("Help");
    desktop.wait_for_text("Keys");
    desktop.keys("Escape n x");
    assert!(!desktop.shows("Keys"));

    desktop.draw(&[[1.0, 1.0], [3.0, 3.0]]);
    desktop.click("Name");
    desktop.keys("ctrl+a a Escape");
    assert!(desktop.shows("Exit: exit 1"));
    desktop.click("Name");
    desktop.keys("ctrl+a b");
    desktop.draw(&[[5.0, 1.0], [7.0, 3.0]]);
    desktop.wait_for_text("Exit: b");

    desktop.click("Size x");
    desktop.keys("1 comma 5");
    desktop.act("mousemove 640 130 mousedown 1");
    desktop.act("key Escape mouseup 1");
    desktop.wait_for("the narrower exit", |state| summary(state, 0)["walkable_area"] == 100.0 - 4.0 - 3.0);
}

#[test]
fn a_typed_name_replaces_the_one_that_is_offered() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    desktop.keys("ctrl+s");
    desktop.wait_for_text("File path");
    desktop.keys("h a l l Return");
    desktop.wait_for("the file", |state| state["title"] == "hall.ron - Throng");
}
