//! Giving a talk, and making one.

use serde_json::Value;

use crate::driver::Desktop;
use crate::summary;

#[test]
fn the_lecture_plays_to_its_end_by_keys_alone_and_stays_there() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    desktop.wait_for_text("Take the tour");
    desktop.keys("F1");
    let slides = include_str!("../../scenarios/gallery/tour.ron").matches("caption:").count();
    for slide in 1..=slides {
        desktop.wait_for_text(&format!("{slide} of {slides}"));
        desktop.keys(if slide % 2 == 0 { "Right" } else { "Next" });
    }
    assert!(desktop.shows(&format!("{slides} of {slides}")));
    desktop.keys("Escape");
    let after = desktop.wait_for("the room again", |state| summary(state, 0)["people"]["entered"] == 46.0);
    assert_eq!((&after["title"], desktop.log().as_str()), (&"A room with one door - Throng".into(), ""));
}

#[test]
fn a_talk_that_is_made_by_mouse_is_saved_opened_again_and_played() {
    let mut desktop = Desktop::open(&["rooms/two_exits.ron"]);
    let add = |desktop: &Desktop, caption: &str| {
        desktop.click("Add this as a step");
        desktop.click("Caption");
        desktop.act(&format!("type {caption}"));
    };
    desktop.click("Tab: Talk");
    add(&desktop, "Flat");
    desktop.drag(&[desktop.widget("Stress", 0.4), desktop.widget("Stress", 1.02)]);
    desktop.click("3D");
    desktop.drag(&[[800.0, 300.0], [750.0, 310.0], [700.0, 320.0]]);
    let turn = desktop.state()["orbit"]["turn"].as_f64().unwrap();
    assert!(turn > 45.0);
    add(&desktop, "Turned");
    desktop.click("Move the step up");
    desktop.click("File");
    desktop.click("Save Ctrl+S");
    desktop.wait_for_text("File path");
    desktop.enter("talk.ron");
    desktop.wait_for("the file", |state| state["title"] == "talk.ron - Throng");

    desktop.launch(desktop.command().arg("talk.ron"));
    desktop.click("Help");
    desktop.click("Take the tour F1");
    let stress = |state: &Value| state["panes"][0]["model"]["stress"].as_f64();
    desktop.wait_for_text("Turned");
    desktop.wait_for("its camera", |state| {
        state["orbit"]["turn"].as_f64().is_some_and(|own| (own - turn).abs() < 0.01) && stress(state) == Some(1.0)
    });
    desktop.click("Next step");
    desktop.wait_for_text("Flat");
    desktop.wait_for("its stress", |state| state["orbit"].is_null() && stress(state) == Some(0.4));
}

#[test]
fn the_window_fits_a_small_screen_and_remembers_its_size() {
    let mut desktop = Desktop::of_size("1280x720");
    let reach = |state: &Value, edge: usize| {
        let controls = state["widgets"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|own| own["label"] == "Timeline" || own["label"] == "Present");
        controls.map(|own| own["area"][edge].as_f64().unwrap()).fold(0.0, f64::max)
    };
    desktop.launch(desktop.command().arg("rooms/one_door.ron"));
    desktop.wait_for("the fit", |state| (650.0..720.0).contains(&reach(state, 3)));
    desktop.act("search --class throng windowsize 1000 600");
    let file = desktop.path("config/throng/settings.ron");
    desktop.wait_for("the settings", |_| std::fs::read_to_string(&file).is_ok_and(|text| text.contains("1000")));
    desktop.launch(desktop.command().arg("rooms/one_door.ron"));
    desktop.wait_for("the same size", |state| (950.0..1000.0).contains(&reach(state, 2)) && reach(state, 3) < 600.0);
}
