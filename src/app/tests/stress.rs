//! Alarms, and stress that spreads.

use egui::{Key, Modifiers};

use super::harness::Window;
use crate::app::commands::command::Command;
use crate::app::parameter::Parameter;
use crate::picture::Layer;

const CONCOURSE: &str = r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (24, 12)))],
    exits: [(name: "gate", shape: Rect(from: (24, 5), to: (25, 7)))],
    groups: [(name: "fans", delay: Fixed(seconds: 20), crowds: [(shape: Rect(from: (2, 1), to: (20, 11)), people: 120)])])"#;

fn mean_stress(window: &Window, pane: usize) -> f64 {
    window.desk().run.report.panes[pane].series.rows.last().unwrap().mean_stress.unwrap()
}

#[test]
fn a_click_sounds_an_alarm_at_once_which_the_timetable_moves_and_undo_takes_back() {
    let mut window = Window::on(CONCOURSE);
    window.seek(3.0);
    assert!(window.widget("Stress spreads at").is_none());
    window.key_with(Modifiers::SHIFT, Key::A);
    window.draw(&[(8.0, 6.0)]);
    window.wait_for("the fright", |window| mean_stress(window, 0) > 0.5);
    let at_once = mean_stress(&window, 0);
    window.seek(9.0);
    assert!(mean_stress(&window, 0) > at_once + 0.1);
    window.key_with(Modifiers::SHIFT, Key::T);
    assert_eq!(window.desk().stage.layer, Layer::Stress);
    window.enter("Stress fades in, value", "5");
    assert_eq!(window.plan().stress_contagion.fade, Some(5.0));
    window.click("Never fades");
    assert!(window.plan().stress_contagion.fade.is_none() && window.widget("Stress fades in").is_none());
    window.give(Command::Timetable);
    window.enter("alarm 1 from", "0:12");
    assert_eq!(window.plan().alarms[0].start, 12.0);
    (0..4).for_each(|_| window.give(Command::Undo));
    assert!(window.plan().alarms.is_empty());
}

#[test]
fn compare_and_explore_show_the_mean_stress() {
    let alarm = r#"alarms: [(name: "bang", shape: Circle(center: (8, 6), radius: 2), duration: 2)], exits"#;
    let mut window = Window::on(&CONCOURSE.replace("exits", alarm));
    window.give(Command::Compare);
    window.wait_for_text("Top stress");
    window.give(Command::Explore(Parameter::STRESS_STRENGTH));
    window.wait_for_text("11 runs.");
    assert!(window.shows("Charts: Egress time (s), Peak density (per m²), Peak mean stress"));
}
