//! No work is lost: bad files, crashes, failed writes and other programs.

use std::fs;

use crate::driver::Desktop;
use crate::{common, summary, time};

const ROOM: &str = include_str!("../../scenarios/rooms/stress_at_a_door.ron");

fn on_a_saved_room() -> Desktop {
    let mut desktop = Desktop::new();
    fs::create_dir(desktop.path("plans")).unwrap();
    fs::write(desktop.path("plans/room.ron"), ROOM).unwrap();
    desktop.launch(desktop.command().arg("plans/room.ron"));
    desktop
}

#[test]
fn a_bad_file_gets_the_same_message_as_in_a_shell_and_the_run_goes_on() {
    let desktop = on_a_saved_room();
    fs::write(desktop.path("bad.ron"), ROOM.replace("people:", "poeple:")).unwrap();
    let in_a_shell = common::refusal_of(common::throng().arg("run").arg(desktop.path("bad.ron")));
    desktop.keys("ctrl+o");
    desktop.wait_for_text("File path");
    desktop.enter("bad.ron");
    desktop.wait_for_text(in_a_shell.trim().trim_start_matches("error: "));
    let then = time(&desktop.state());
    desktop.wait_for("the run to go on", |state| time(state) > then && summary(state, 0)["people"]["entered"] == 200.0);
}

#[test]
fn after_a_crash_the_file_is_whole_and_the_unsaved_work_is_offered() {
    let mut desktop = on_a_saved_room();
    desktop.draw(&[[5.0, 2.0], [5.0, 8.5]]);
    let is_kept =
        || fs::read_to_string(desktop.path("data/throng/unsaved/1.ron")).is_ok_and(|copy| copy.contains(", 8"));
    desktop.wait_for("the mark and the copy", |state| state["title"] == "• room.ron - Throng" && is_kept());
    desktop.kill();
    assert_eq!(fs::read_to_string(desktop.path("plans/room.ron")).unwrap(), ROOM);

    desktop.launch(&mut desktop.command());
    desktop.click("Restore");
    desktop.wait_for("the work", |state| state["title"] == "• room.ron - Throng" && state["panes"][0]["layout"] == 3);
    desktop.keys("ctrl+q");
    desktop.wait_for_text("Save your changes?");
    desktop.xdotool("key Return");
    while desktop.exit_code().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert_eq!(desktop.exit_code(), Some(Some(0)));
    assert!(fs::read_to_string(desktop.path("plans/room.ron")).unwrap().contains("Wall("));
    assert!(!desktop.path("data/throng/unsaved/1.ron").exists());
}

#[test]
fn another_programs_change_is_loaded_unless_there_are_edits_and_a_failed_save_keeps_them() {
    let desktop = on_a_saved_room();
    fs::write(desktop.path("plans/room.ron"), ROOM.replace("people: 200", "people: 150")).unwrap();
    desktop.wait_for("the reload", |state| summary(state, 0)["people"]["entered"] == 150.0);
    desktop.draw(&[[5.0, 2.0], [5.0, 8.0]]);
    fs::write(desktop.path("plans/room.ron"), ROOM).unwrap();
    desktop.wait_for_text("Your edits are kept");

    fs::rename(desktop.path("plans"), desktop.path("moved")).unwrap();
    desktop.keys("ctrl+s");
    desktop.wait_for_text("cannot be written");
    let state = desktop.state();
    assert_eq!((&state["title"], &state["panes"][0]["layout"]), (&"• room.ron - Throng".into(), &3.into()));
    assert_eq!(summary(&state, 0)["people"]["entered"], 150.0);
    assert_eq!(fs::read_to_string(desktop.path("moved/room.ron")).unwrap(), ROOM);
}

#[test]
fn quitting_asks_about_a_film_under_way_and_a_drawing_in_the_second_pane() {
    let mut desktop = on_a_saved_room();
    desktop.keys("ctrl+k");
    desktop.wait_for("two panes", |state| state["views"][1].is_object());
    desktop.drag(&[[5.0, 2.0], [5.0, 8.0]].map(|place| desktop.pixel(1, place)));
    desktop.keys("ctrl+q");
    desktop.click("Keep B");
    desktop.wait_for_text("Save your changes?");
    desktop.keys("Escape ctrl+s");
    assert!(fs::read_to_string(desktop.path("plans/room.ron")).unwrap().contains("Wall("));

    // This ffmpeg never finishes.
    desktop.write_program("ffmpeg", "while kill -0 $PPID; do /bin/sleep 0.1; done");
    desktop.launch(desktop.command().arg("rooms/one_door.ron").env("PATH", desktop.path("")));
    desktop.keys("ctrl+e");
    desktop.click("A film");
    desktop.click("MP4");
    desktop.click("Choose a file…");
    desktop.wait_for_text("File path");
    desktop.enter("film");
    desktop.wait_for_text("Writing, ");
    desktop.keys("ctrl+q");
    desktop.wait_for_text("still being written");
    assert_eq!(desktop.exit_code(), None);
}

#[test]
fn a_copy_of_unsaved_work_that_cannot_be_kept_is_reported() {
    let desktop = on_a_saved_room();
    fs::write(desktop.path("data"), "a file where the folder should be").unwrap();
    desktop.draw(&[[5.0, 2.0], [5.0, 8.0]]);
    desktop.wait_for_text("No copy of your unsaved work");
}
