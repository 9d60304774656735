//! The inspector's parts for stairs, escalators and lifts.

use egui::{Checkbox, Ui};

use crate::app::kit::widgets::{choice, heading, names, number_row, row, tick_menu};
use crate::scenario::{Plan, State};

/// From the highest down.
fn storey_names(plan: &Plan) -> Vec<String> {
    plan.lowest_first().into_iter().rev().map(|storey| plan.storey_name(storey).clone()).collect()
}

fn ends(ui: &mut Ui, ends: [(&str, &mut String); 2], storeys: &[String]) {
    for (label, end) in ends {
        row(ui, label, |ui| choice(ui, label, end, names(storeys)));
    }
}

pub fn stair(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let (storeys, stair) = (storey_names(plan), &mut plan.stairs[index]);
    ui.checkbox(&mut stair.open, "Open");
    ends(ui, [("Head on", &mut stair.upper), ("Foot on", &mut stair.lower)], &storeys);
    number_row(ui, "Speed up", &mut stair.speed_up, 0.01..=5.0, "m/s");
    number_row(ui, "Speed down", &mut stair.speed_down, 0.01..=5.0, "m/s");
    if ui.button("Swap its ends").clicked() {
        stair.points.reverse();
    }
}

pub fn escalator(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let (storeys, escalator) = (storey_names(plan), &mut plan.escalators[index]);
    ui.horizontal(|ui| {
        for (state, word) in [(State::Running, "Running"), (State::Stopped, "Stopped"), (State::Closed, "Closed")] {
            ui.selectable_value(&mut escalator.state, state, word);
        }
    });
    ends(ui, [("From", &mut escalator.from), ("To", &mut escalator.to)], &storeys);
    number_row(ui, "Speed", &mut escalator.speed, 0.01..=5.0, "m/s");
    number_row(ui, "Carries", &mut escalator.per_minute, 0.01..=10_000.0, "a minute");
    if ui.button("Run it the other way").clicked() {
        escalator.points.reverse();
        std::mem::swap(&mut escalator.from, &mut escalator.to);
    }
}

pub fn lift(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let (storeys, lift) = (storey_names(plan), &mut plan.lifts[index]);
    ui.checkbox(&mut lift.open, "Open");
    number_row(ui, "Holds", &mut lift.people, 1.0..=1000.0, "people");
    number_row(ui, "Speed", &mut lift.speed, 0.01..=25.0, "m/s");
    number_row(ui, "Each call takes", &mut lift.stop_time, 1.0..=3600.0, "s");
    heading(ui, "Serves");
    ticks(ui, &storeys, &mut lift.storeys, 2);
}

/// A box for each name, of which at least `fewest` stay ticked.
pub fn ticks(ui: &mut Ui, names: &[String], ticked: &mut Vec<String>, fewest: usize) {
    for name in names {
        let mut is_ticked = ticked.contains(name);
        if ui.add_enabled(!is_ticked || ticked.len() > fewest, Checkbox::new(&mut is_ticked, name)).changed() {
            ticked.retain(|other| other != name);
            ticked.extend(is_ticked.then(|| name.clone()));
        }
    }
}

/// Those that a group never takes.
pub fn avoided(ui: &mut Ui, plan: &mut Plan, group: usize) {
    let all: Vec<String> = plan.connectors().map(|connector| connector.name().clone()).collect();
    let avoid = &mut plan.groups[group].avoid;
    let title = match &avoid[..] {
        _ if all.is_empty() => return,
        [] => "nothing".to_owned(),
        [name] => name.clone(),
        several => format!("{} ways", several.len()),
    };
    let (stairs, escalators) = (plan.stairs.len(), plan.escalators.len());
    let menu = |ui: &mut Ui| {
        for (text, names) in
            [("All stairs and escalators", &all[..stairs + escalators]), ("All lifts", &all[stairs + escalators..])]
        {
            if !names.is_empty() && ui.button(text).clicked() {
                *avoid = names.to_vec();
            }
        }
        ticks(ui, &all, avoid, 0);
    };
    row(ui, "Avoids", |ui| tick_menu(ui, &title, menu));
}
