//! The air: its section of the panel, its tools, and its results wherever results are shown.

use egui::{Key, Modifiers};

use super::harness::Window;
use crate::app::commands::command::Command;
use crate::app::parameter::Parameter;
use crate::app::state::best_place::Measure;
use crate::app::state::work::Side;
use crate::scenario::{Item, Layer, Mask};

const CLASS: &str = r#"Plan(version: 1, duration: 900, cell_size: 0.5, contagion: (strength: 0),
    layout: [Floor(shape: Rect(from: (0, 0), to: (16, 6)))],
    groups: [(name: "ill", standing: true, crowds: [(shape: Rect(from: (2.5, 2.5), to: (3.5, 3.5)), people: 1, spreaders: 1)]),
             (name: "class", standing: true, crowds: [(shape: Rect(from: (0, 0), to: (16, 6)), people: 50)])])"#;

fn with_air() -> Window {
    let mut window = Window::on(&CLASS.replace("duration:", "air: (), duration:"));
    window.wait_for_text("infections expected");
    window
}

#[test]
fn the_air_is_switched_on_given_a_disease_and_masks_and_keeps_its_values() {
    let mut window = Window::on(CLASS);
    assert!(window.widget("Air changes").is_none() && window.shows("The paper's exposure"));
    window.click("Follow the air");
    window.wait_for_text("infections expected");
    assert!(window.shows("CO₂ reaches") && window.shows("Nothing here is medical advice"));
    window.click("Disease");
    window.click("Measles");
    window.wait_for_text("5.6 times the dose");
    window.enter("Share in masks, value", "0.5");
    assert_eq!(window.plan().usual_mask(), (Mask::Surgical, 0.5));
    window.wait_for_text("% less dose than before");
    window.click("Masks");
    window.click("FFP2");
    assert!(window.plan().groups.iter().all(|group| (group.mask, group.masked) == (Mask::Ffp2, Some(0.5))));
    window.click("Follow the air");
    assert!(window.plan().air.is_none());
    window.click("Follow the air");
    assert_eq!(window.plan().air.map(|air| air.quanta), Some(15.0));
}

#[test]
fn ventilation_is_painted_and_a_cleaner_is_dropped_and_finds_the_spreader() {
    let mut window = Window::on(CLASS);
    window.key_with(Modifiers::SHIFT, Key::V);
    window.draw(&[(10.0, 1.0), (15.0, 5.0)]);
    assert!(matches!(window.plan().layout[1], Item::Ventilation { air_changes: Some(6.0), .. }));
    window.wait_for_text("CO₂ reaches");
    window.key_with(Modifiers::SHIFT, Key::I);
    assert_eq!(window.desk().stage.layer, Layer::Quanta);
    window.key_with(Modifiers::SHIFT, Key::F);
    window.draw(&[(8.0, 3.0)]);
    window.wait_for_text("% less dose than before");
    window.key(Key::V);
    window.draw(&[(8.0, 3.0)]);
    window.give(Command::BestPlace);
    window.wait_for_text("runs in all");
    let search = window.desk().search.as_ref().unwrap();
    let best = search.trials[search.best().unwrap()].place;
    assert!(search.measure == Measure::Dose && (best.x - 3.0).hypot(best.y - 3.0) < 1.0, "{best:?}");
    assert!(window.shows("less dose than where it was"));
}

#[test]
fn compare_tells_doses_as_a_ratio_and_an_edit_of_both_keeps_their_difference() {
    let mut window = with_air();
    window.give(Command::Compare);
    window.enter("Share in masks, value", "1");
    window.wait_for_text("-80%");
    window.give(Command::Side(Side::Both));
    window.enter("Air changes, value", "5");
    let sides = window.desk().work.document.versions.iter().map(|own| own.plan().unwrap());
    let sides: Vec<_> = sides.map(|plan| (plan.air.unwrap().air_changes, plan.usual_mask().1)).collect();
    assert_eq!(sides, [(5.0, 0.0), (5.0, 1.0)]);
}

#[test]
fn explore_charts_the_dose_and_the_co2_against_the_air_changes() {
    let mut window = with_air();
    window.give(Command::Explore(Parameter::AIR_CHANGES));
    window.wait_for_text("11 runs. Click");
    assert!(window.shows("Charts: Mean dose (quanta), Peak CO₂ (ppm)"));
    let runs = &window.desk().explore.as_ref().unwrap().runs;
    assert!(runs.windows(2).all(|pair| pair[1].1[6] < pair[0].1[6] && pair[1].1[7] < pair[0].1[7]));
}
