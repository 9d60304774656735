//! The ways in which a file gets into the window: the import dialog, a drop and the desktop's dialog.

use std::fs;

use crate::driver::Desktop;
use crate::summary;

const HALL: &str = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))";
const ROOM: &str = include_str!("../../scenarios/rooms/stress_at_a_door.ron");

fn previewing(name: &str, text: &str) -> Desktop {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    fs::write(desktop.path(name), text).unwrap();
    desktop.keys("ctrl+i");
    desktop.wait_for_text("File path");
    desktop.enter(name);
    desktop
}

#[test]
fn a_floor_plan_is_previewed_scaled_and_imported() {
    let desktop = previewing("hall.wkt", HALL);
    desktop.wait_for_text("20.0 × 10.0 m");
    desktop.click("One unit is");
    desktop.enter("1,5");
    desktop.wait_for_text("30.0 × 15.0 m");
    // Escape leaves the field as it was, and the dialog open.
    desktop.click("One unit is");
    desktop.keys("7 Escape");
    desktop.click("Import");
    desktop.wait_for("the plan", |state| summary(state, 0)["walkable_area"] == 450.0);
}

#[test]
fn a_marked_length_sets_the_scale_and_can_be_corrected() {
    let desktop = previewing("hall.wkt", HALL);
    desktop.wait_for_text("20.0 × 10.0 m");
    // The plan fills 94% of the preview's width, so these are half of its own apart.
    [0.265, 0.735].into_iter().for_each(|share| desktop.drag(&[desktop.widget("Preview", share)]));
    desktop.click("The marked length is");
    desktop.keys("4 0 Return");
    desktop.wait_for_text("× 40.");
    desktop.click("The marked length is");
    desktop.enter("twenty");
    desktop.wait_for_text("is not a number");
    desktop.click("The marked length is");
    desktop.enter("2000cm");
    desktop.wait_for_text("× 20.");
    desktop.keys("Return");
    let imported = desktop.wait_for("the plan", |state| {
        state["title"] == "• hall - Throng" && state["panes"][0]["summary"]["people"]["entered"] == 0.0
    });
    assert!((summary(&imported, 0)["walkable_area"].as_f64().unwrap() / 800.0 - 1.0).abs() < 0.01);
}

#[test]
fn the_level_and_a_layers_role_can_be_changed() {
    let area = |layer: &str, level: u8, [left, right]: [u8; 2]| {
        let ring = [[left, 200], [right, 200], [right, 210], [left, 210], [left, 200]];
        serde_json::json!({
            "type": "Feature",
            "properties": { "layer": layer, "level": level.to_string() },
            "geometry": { "type": "Polygon", "coordinates": [ring] },
        })
    };
    let features = [area("floor", 0, [200, 230]), area("floor", 1, [200, 220]), area("obstacles", 1, [215, 220])];
    let map = serde_json::json!({ "type": "FeatureCollection", "features": features });
    let desktop = previewing("mall.geojson", &map.to_string());
    desktop.wait_for_text("LAYERS");
    for (level, size) in [("0", "30.0 × 10.0 m"), ("1", "15.0 × 10.0 m")] {
        desktop.click("Level");
        desktop.click(level);
        desktop.wait_for_text(size);
    }
    desktop.click("Role of obstacles");
    desktop.click("Ignore");
    desktop.wait_for_text("20.0 × 10.0 m");
    desktop.click("Import");
    desktop.wait_for("the plan", |state| summary(state, 0)["walkable_area"] == 200.0);
}

#[test]
fn a_dropped_file_is_opened_and_takes_no_work_with_it() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    fs::write(desktop.path("café 1.ron"), ROOM).unwrap();
    fs::write(desktop.path("hall.wkt"), HALL).unwrap();
    desktop.keys("n ctrl+o");
    desktop.drop_files(&["café 1.ron", "hall.wkt"]);
    desktop.wait_for_text("Drop one at a time");
    desktop.drop_files(&["café 1.ron"]);
    desktop.wait_for("the room", |state| summary(state, 0)["people"]["entered"] == 200.0);
    assert!(!desktop.shows("File path"));

    desktop.draw(&[[5.0, 2.0], [5.0, 8.0]]);
    desktop.drop_files(&["hall.wkt"]);
    desktop.click("Save");
    desktop.wait_for_text("20.0 × 10.0 m");
    assert!(fs::read_to_string(desktop.path("café 1.ron")).unwrap().contains("Wall("));
}

#[test]
fn the_desktops_dialog_gives_a_file_or_leaves_ours_to_do_it() {
    let mut desktop = Desktop::new();
    fs::write(desktop.path("room.ron"), ROOM).unwrap();
    desktop.launch(desktop.command().arg("rooms/one_door.ron").env("PATH", desktop.path("")));
    desktop.keys("ctrl+o");
    desktop.click("The desktop's dialog…");
    desktop.wait_for_text("No file came from the desktop's dialog");
    desktop.click("File path");
    desktop.enter("missing.ron");
    desktop.wait_for_text("There is no such file.");

    // With no portal, rfd runs zenity. This one picks a file at once, and leaves off the extension when saving.
    desktop.write_program("zenity", r#"case "$*" in *--save*) echo "$HOME/room";; *) echo "$HOME/room.ron";; esac"#);
    desktop.click("The desktop's dialog…");
    desktop.wait_for("the room", |state| state["title"] == "room.ron - Throng");
    desktop.keys("ctrl+shift+s");
    desktop.click("The desktop's dialog…");
    desktop.wait_for_text("That file exists.");
    assert_eq!(fs::read_to_string(desktop.path("room.ron")).unwrap(), ROOM);
    desktop.click("Replace");
    desktop.wait_for_text("Saved");
    assert_ne!(fs::read_to_string(desktop.path("room.ron")).unwrap(), ROOM);
}

#[test]
fn a_picture_to_trace_takes_the_rulers_scale_and_stays_in_view() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    image::GrayImage::new(200, 100).save(desktop.path("sketch.png")).unwrap();
    desktop.keys("ctrl+n");
    desktop.click("File");
    desktop.click("Trace over a picture…");
    desktop.wait_for_text("File path");
    desktop.enter("sketch.png");
    desktop.wait_for_text("To scale the picture");
    let scale = |state: &serde_json::Value| state["views"][0]["scale"].as_f64().unwrap();
    let before = scale(&desktop.state());
    desktop.drag(&[[500.0, 300.0], [601.0, 300.0]]);
    desktop.click("Its true length");
    desktop.enter("50,5");
    // The 101 pixels now stand for 50.5 m, and the picture, which filled 90% of the width, is fitted to 94%.
    assert!(before > 10.0);
    desktop.wait_for("the whole picture", |state| (scale(state) / (2.0 * 0.94 / 0.9) - 1.0).abs() < 0.002);
}
