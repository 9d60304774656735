//! The real window under Xvfb, worked by mouse and keyboard alone.
#![cfg(all(feature = "gui", target_os = "linux"))]

#[path = "../common/mod.rs"]
mod common;
mod driver;
mod keeping;
mod monkey;
mod opening;
mod talks;
mod typing;

use common::{json_of, throng};
use driver::Desktop;
use serde_json::Value;

const FLOOR: [u8; 3] = [0x28, 0x30, 0x3d];
const WALL: [u8; 3] = [0xc3, 0xcc, 0xd9];

fn summary(state: &Value, pane: usize) -> Value {
    without_wall_clock(&state["panes"][pane]["summary"])
}

fn without_wall_clock(summary: &Value) -> Value {
    let mut summary = summary.clone();
    summary.as_object_mut().and_then(|keys| keys.remove("wall_seconds"));
    summary
}

fn time(state: &Value) -> f64 {
    state["panes"][0]["summary"]["time"].as_f64().unwrap_or(0.0)
}

impl Desktop {
    /// Plays at top speed from a pause, and returns the last state.
    fn play_to_the_end(&self) -> Value {
        self.act("key period period period period period period period period space");
        self.wait_for("the end", |state| {
            state["panes"].as_array().unwrap().iter().all(|pane| pane["summary"]["outcome"].is_string())
        })
    }

    fn pause_at_the_start(&self) {
        self.keys("0 n r");
        self.wait_for("the start", |state| time(state) == 0.0);
    }
}

#[test]
fn a_slider_and_a_painted_wall_reach_the_solver_and_the_screen() {
    let desktop = Desktop::open(&[]);
    let walking = desktop.wait_for("the terminal to run", |state| time(state) > 1.0);
    assert_eq!(summary(&walking, 0)["people"]["entered"], 404.0);
    desktop.pause_at_the_start();
    let (crowd, across) = ([-102.3, -7.2], [-40.0, 31.0]);
    assert_ne!(desktop.color_at(crowd), FLOOR);
    assert_eq!(desktop.color_at(across), FLOOR);

    desktop.drag(&[desktop.widget("Stress", 0.4), desktop.widget("Stress", 1.02)]);
    desktop.wait_for("ε to reach the solver", |state| state["panes"][0]["model"]["stress"] == 1.0);
    desktop.wait_for("ε to be shown", |state| {
        !state["widgets"].as_array().unwrap().iter().any(|widget| widget["label"] == "0.4")
    });
    desktop.draw(&[[-40.0, 47.0], [-40.0, 34.0], [-40.0, 15.0]]);
    let walled = desktop.wait_for("the wall to cut off one wing", |state| {
        summary(state, 0)["people"]["cut_off"].as_f64() > Some(200.0)
    });
    assert!((summary(&walled, 0)["people"]["cut_off"].as_f64().unwrap() - 202.0).abs() < 0.01);
    desktop.act("mousemove 1 799");
    assert_eq!(desktop.color_at(across), WALL);

    desktop.act("key period period period period period period space");
    let end = desktop.wait_for("the end", |state| summary(state, 0)["outcome"].is_string());
    assert_eq!(summary(&end, 0)["outcome"], "trapped");
    desktop.keys("ctrl+z");
    desktop.wait_for("the freed wing to leave", |state| summary(state, 0)["outcome"] == "cleared");
    desktop.act("mousemove 2 799");
    assert_eq!(desktop.color_at(crowd), FLOOR);
}

#[test]
fn a_room_drawn_from_nothing_empties_and_its_file_runs() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    desktop.keys("ctrl+n f");
    desktop.wait_for("an empty canvas", |state| state["panes"][0]["layout"] == 0);
    desktop.draw(&[[10.0, 6.0]]);
    desktop.act("mousemove_relative -- 40 -40");
    desktop.act("type 12x10");
    desktop.keys("Return x");
    desktop.draw(&[[21.0, 10.0], [23.0, 12.0]]);
    desktop.click("People");
    desktop.click("Rectangle");
    desktop.wait_for("the exit", |state| summary(state, 0)["walkable_area"] == 118.0);
    desktop.draw(&[[11.0, 8.0], [16.0, 14.0]]);
    let end = desktop.wait_for("the room to empty", |state| summary(state, 0)["outcome"] == "cleared");
    assert_eq!(summary(&end, 0)["people"]["entered"], 30.0);

    desktop.keys("ctrl+s");
    desktop.wait_for_text("File path");
    desktop.enter("room.ron");
    desktop.wait_for("the file to be saved", |state| state["title"] == "room.ron - Throng");
    let run = json_of(throng().arg("run").arg(desktop.path("room.ron")));
    assert_eq!(run["outcome"], "cleared");
    desktop.act("key r period period period");
    desktop
        .wait_for("the restarted run to end as the file's does", |state| summary(state, 0) == without_wall_clock(&run));
}

#[test]
fn a_crowd_that_is_drawn_upstairs_gets_out_by_a_stair_that_is_drawn() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    desktop.keys("ctrl+n");
    desktop.wait_for("an empty canvas", |state| state["panes"][0]["layout"] == 0);
    desktop.draw(&[[4.0, 4.0], [30.0, 18.0]]);
    desktop.wait_for("the room", |state| summary(state, 0)["walkable_area"].as_f64() > Some(300.0));
    desktop.click("Door");
    desktop.draw(&[[4.0, 11.0]]);
    desktop.click("Add a storey");
    desktop.wait_for("the storey", |state| summary(state, 0)["storeys"]["level 1"].is_object());
    desktop.click("Room");
    desktop.draw(&[[10.0, 4.0], [30.0, 18.0]]);
    desktop.click("Stair");
    desktop.draw(&[[20.0, 7.0], [13.0, 7.0]]);
    desktop.wait_for("the stair", |state| summary(state, 0)["stairs"]["stair 1"].is_object());
    desktop.click("People");
    desktop.click("Rectangle");
    desktop.draw(&[[22.0, 10.0], [28.0, 15.0]]);
    desktop.act("key period period period period period");
    let end = summary(&desktop.wait_for("everyone to get out", |state| summary(state, 0)["outcome"] == "cleared"), 0);
    let [entered, carried] =
        [&end["people"]["entered"], &end["stairs"]["stair 1"]["people"]].map(|n| n.as_f64().unwrap());
    assert!(entered > 25.0 && carried > entered - 0.5 && end["storeys"]["level 1"]["egress_time"].is_number(), "{end}");
}

#[test]
fn the_look_ahead_a_rewind_and_a_saved_replay_all_end_as_the_run_did() {
    let desktop = Desktop::open(&["rooms/two_exits.ron"]);
    desktop.wait_for("some seconds", |state| time(state) > 1.0);
    desktop.draw(&[[16.0, 12.5], [16.0, 8.0], [15.0, 4.0]]);
    desktop.drag(&[desktop.widget("Stress", 0.4), desktop.widget("Stress", 0.1)]);
    desktop.keys("n");
    let stress = desktop.state()["panes"][0]["model"]["stress"].clone();
    let end = desktop.play_to_the_end();
    assert_eq!(summary(&end, 0)["outcome"], "cleared");
    let expected = desktop.wait_for("the look-ahead", |state| state["expected"][0].is_object());
    assert_eq!(without_wall_clock(&expected["expected"][0]), summary(&end, 0));

    desktop.drag(&[desktop.widget("Timeline", 0.001)]);
    let rewound = desktop.wait_for("the rewind", |state| time(state) < 1.0);
    assert_eq!((&rewound["panes"][0]["layout"], &rewound["panes"][0]["model"]["stress"]), (&1.into(), &0.4.into()));
    let again = desktop.play_to_the_end();
    assert_eq!((summary(&again, 0), &again["panes"][0]["model"]["stress"]), (summary(&end, 0), &stress));

    desktop.click("File");
    desktop.click("Save this run as a scenario…");
    desktop.wait_for_text("File path");
    desktop.enter("replay.ron");
    desktop.wait_for_text("Saved");
    assert_eq!(without_wall_clock(&json_of(throng().arg("run").arg(desktop.path("replay.ron")))), summary(&end, 0));
}

#[test]
fn two_panes_stay_identical_until_one_is_changed() {
    let desktop = Desktop::open(&["rooms/stress_at_a_door.ron"]);
    desktop.keys("ctrl+k");
    desktop.click("Both");
    desktop.draw(&[[5.0, 2.0], [5.0, 8.0]]);
    desktop.keys("n");
    let end = desktop.play_to_the_end();
    assert_eq!((&end["panes"][0]["layout"], &end["panes"][1]["layout"]), (&3.into(), &3.into()));
    assert_eq!(summary(&end, 0), summary(&end, 1));

    desktop.click("B");
    desktop.drag(&[desktop.widget("Stress", 0.4), desktop.widget("Stress", 1.02)]);
    desktop.keys("r");
    let egress = |state: &Value, pane: usize| summary(state, pane)["egress_time"].as_f64().unwrap_or(f64::NAN);
    desktop.wait_for("B to be the quicker", |state| egress(state, 1) < 0.97 * egress(state, 0));
}

#[test]
fn the_papers_model_and_the_default_are_one_click_each() {
    let mut desktop = Desktop::new();
    let trap = common::shipped("rooms/u_trap.ron", &[("model.speed_law", "Weidmann")]);
    std::fs::write(desktop.path("saved.ron"), trap.to_ron()).unwrap();
    desktop.launch(desktop.command().arg("saved.ron"));
    let runs = |law: &str, density: f64| {
        let is_running = |model: &Value| model["speed_law"] == law && model["max_density"] == density;
        desktop.wait_for(law, |state| is_running(&state["panes"][0]["model"]));
    };
    desktop.click("The paper's setting");
    runs("Cubic", 5.4);
    // Some have got out meanwhile if the frames are slow.
    desktop.click("Restart");
    desktop.wait_for_text("will strand 30 people");
    desktop.click("The paper's setting");
    runs("Weidmann", 5.4);
    desktop.click("Use the default speed law");
    runs("Anticipating", 7.0);
}

#[test]
fn exploring_plots_runs_that_a_click_opens() {
    let desktop = Desktop::open(&["rooms/one_door.ron"]);
    desktop.click("Explore Stress");
    desktop.wait_for_text("11 runs. Click");
    desktop.drag(&[desktop.widget("Charts: Egress time (s), Peak density (per m²)", 0.47)]);
    desktop.wait_for("the run at ε = 1", |state| state["panes"][0]["model"]["stress"] == 1.0);
    desktop.click("Export…");
    desktop.wait_for_text("File path");
    desktop.enter("explored.csv");
    desktop.wait_for_text("Wrote");
    let table = std::fs::read_to_string(desktop.path("explored.csv")).unwrap();
    let single = json_of(throng().args(["run", "rooms/one_door.ron", "--set", "model.stress=0.3"]));
    assert!(
        table.contains(&format!("\n0.3,{},{},0\n", single["egress_time"], single["peak_local_density"])),
        "{table}"
    );
}

#[test]
fn a_corridor_opens_in_slow_motion_and_takes_a_new_radius() {
    let desktop = Desktop::open(&["paper/ic1_standing_50.ron"]);
    let early = desktop.wait_for("exposure to rise", |state| summary(state, 0)["mean_exposure"].as_f64() > Some(0.05));
    assert!(summary(&early, 0)["mean_exposure"].as_f64() < Some(0.99));
    desktop.drag(&[desktop.widget("Contagion radius", 0.4), desktop.widget("Contagion radius", 1.02)]);
    desktop.wait_for("R to reach the solver", |state| state["panes"][0]["contagion"]["radius"] == 10.0);
}

#[test]
fn without_a_display_a_library_or_a_driver_it_says_what_to_do() {
    let output = throng().arg("rooms/one_door.ron").output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("no display"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("Cleared in"));

    let desktop = Desktop::new();
    std::fs::write(desktop.path("libxkbcommon-x11.so.0"), "").unwrap();
    std::fs::write(desktop.path("libxkbcommon-x11.so"), "").unwrap();
    let output = desktop.command().env("LD_LIBRARY_PATH", desktop.path("")).output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("libxkbcommon-x11-0"));

    let nowhere = desktop.path("no-driver.json");
    let output = desktop
        .command()
        .env("VK_DRIVER_FILES", &nowhere)
        .env("VK_ICD_FILENAMES", &nowhere)
        .env("WGPU_BACKEND", "vulkan")
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains("mesa-vulkan-drivers") && !message.contains("panicked"),
        "{message}"
    );
}

#[test]
fn the_plan_stays_in_view_when_the_inspector_opens_after_a_stroke() {
    let desktop = Desktop::open(&["rooms/kiosk.ron"]);
    desktop.draw(&[[5.0, 2.0], [5.0, 4.0]]);
    let before = desktop.state()["views"].clone();
    desktop.keys("v");
    let [left, right] = [0.0, 31.0].map(|x| desktop.pixel(0, [x, 6.0])[0]);
    assert!(left > desktop.widget("Stress", 1.0)[0] && right < 1280.0 - 262.0, "{left} to {right}");
    desktop.keys("i");
    assert_eq!(desktop.state()["views"], before);
}
