//! The inspector's parts for crowds, sources, groups and stops.

use bevy_egui::egui::{Checkbox, Ui};

use crate::app::commands::queue::Queue;
use crate::app::editor::naming::rename;
use crate::app::editor::object::Object;
use crate::app::kit::widgets::{heading, number_row, optional_row, remove_button, row, text_row, time_row};
use crate::scenario::limits::MAX_PEOPLE;
use crate::scenario::{Crowd, Plan, Source, Stop, Visit};

fn headcount(ui: &mut Ui, people: &mut f64, spreaders: &mut f64) {
    if number_row(ui, "How many", people, 0.0..=MAX_PEOPLE, "people") {
        *spreaders = spreaders.min(*people);
    }
    number_row(ui, "Spreaders among them", spreaders, 0.0..=*people, "");
}

pub fn crowd(ui: &mut Ui, crowd: &mut Crowd) {
    headcount(ui, &mut crowd.people, &mut crowd.spreaders);
    optional_row(ui, "Start facing", &mut crowd.heading, 0.0, -360.0..=360.0, "°");
}

pub fn source(ui: &mut Ui, source: &mut Source) {
    headcount(ui, &mut source.people, &mut source.spreaders);
    time_row(ui, "From", &mut source.start);
    time_row(ui, "Over", &mut source.duration);
}

fn stay(ui: &mut Ui, visit: &mut Visit) {
    ui.indent("stay", |ui| {
        time_row(ui, "Stay for", &mut visit.wait);
        time_row(ui, "At least until", &mut visit.until);
        let mut percent = visit.share * 100.0;
        if number_row(ui, "Share who call", &mut percent, 0.0..=100.0, "%") {
            visit.share = percent / 100.0;
        }
    });
}

/// The stops of which people take whichever is quickest.
fn lanes(ui: &mut Ui, visit: &mut Visit, stops: &[Stop]) {
    let names: Vec<String> = visit.stops().cloned().collect();
    let title = if let [name] = &names[..] { name.clone() } else { format!("any of {}", names.len()) };
    let menu = ui.menu_button(title, |ui| {
        for stop in stops {
            let mut is_used = names.contains(&stop.name);
            if ui.add_enabled(!is_used || names.len() > 1, Checkbox::new(&mut is_used, &stop.name)).changed() {
                let others = names.iter().filter(|name| **name != stop.name);
                visit.set_stops(others.chain(is_used.then_some(&stop.name)).cloned().collect());
            }
        }
    });
    menu.response.on_hover_text("Tick several, and people take whichever is quickest");
}

pub fn group(ui: &mut Ui, plan: &mut Plan, index: usize, queue: &mut Queue) {
    heading(ui, "Group");
    if let Some(new) = text_row(ui, "Group name", &plan.groups[index].name) {
        queue.tell(rename(plan, Object::Group(index), &new));
    }
    if !plan.groups[index].standing {
        super::connectors::avoided(ui, plan, index);
    }
    let usual_speed = plan.model.walking_speed();
    let Plan { groups, exits, alarms, model, .. } = plan;
    let group = &mut groups[index];
    ui.checkbox(&mut group.standing, "Stands still");
    optional_row(ui, "Own stress", &mut group.stress, model.stress, 0.0..=1.0, "");
    if group.standing {
        return;
    }
    optional_row(ui, "Own speed", &mut group.free_speed, usual_speed, 0.01..=20.0, "m/s");
    let widest = group.free_speed.unwrap_or(usual_speed) / 2.0;
    let mut spread = (group.speed_spread > 0.0).then_some(group.speed_spread);
    optional_row(ui, "Speeds differ by", &mut spread, 0.26_f64.min(widest), 0.01_f64.min(widest)..=widest, "m/s");
    group.speed_spread = spread.unwrap_or(0.0).min(widest);
    super::delay::delay(ui, &mut group.delay);
    super::delay::delay_from(ui, &mut group.delay_from, alarms);
    ui.horizontal_wrapped(|ui| {
        ui.label(if group.exits.is_empty() { "Leaves by any exit, or:" } else { "Leaves by:" });
        let names: Vec<String> = exits.iter().map(|exit| exit.name.clone()).collect();
        super::connectors::ticks(ui, &names, &mut group.exits, 0);
    });
    super::preferences::preferences(ui, plan, index);
    let (group, stops) = (&mut plan.groups[index], &plan.stops);
    let (mut removed, mut earlier) = (None, None);
    for (place, visit) in group.via.iter_mut().enumerate() {
        ui.push_id(place, |ui| {
            row(ui, &format!("Stop {}", place + 1), |ui| {
                removed = removed.or(remove_button(ui).then_some(place));
                earlier = earlier
                    .or((place > 0 && ui.small_button("↑").on_hover_text("Call here earlier").clicked())
                        .then_some(place));
                lanes(ui, visit, stops);
            });
            stay(ui, visit);
        });
    }
    earlier.into_iter().for_each(|place| group.via.swap(place - 1, place));
    removed.into_iter().for_each(|place| _ = group.via.remove(place));
    if !stops.is_empty() {
        ui.menu_button("Add a stop on the way", |ui| {
            let chosen = stops.iter().filter(|stop| ui.button(&stop.name).clicked());
            group.via.extend(chosen.map(|stop| Visit::at(&stop.name)));
        });
    }
}

pub fn stop(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let stop = &mut plan.stops[index];
    optional_row(ui, "Serves only", &mut stop.per_minute, 30.0, 0.01..=1e6, "a minute");
    optional_row(ui, "Holds only", &mut stop.holds, 100.0, 1.0..=MAX_PEOPLE, "people");
    heading(ui, "Groups that call here");
    let calls_here = |visit: &Visit| visit.stops().any(|name| *name == stop.name);
    if plan.groups.iter().all(|group| group.standing) {
        ui.weak("There are none yet. Draw People or a Source.");
    }
    for group in plan.groups.iter_mut().filter(|group| !group.standing) {
        let mut calls = group.via.iter().any(calls_here);
        if ui.checkbox(&mut calls, &group.name).changed() {
            group.keep_stops(|name| *name != stop.name);
            group.via.extend(calls.then(|| Visit::at(&stop.name)));
        }
        // A queue is seldom also a place to stay; the group's own page has that case.
        if let Some(visit) = group.via.iter_mut().find(|visit| calls_here(visit) && stop.per_minute.is_none()) {
            ui.push_id(&group.name, |ui| stay(ui, visit));
        }
    }
}
