//! The inspector's parts for crowds, sources, groups and stops.

use crate::app::editor::{Object, rename};
use crate::app::egui::Ui;
use crate::app::widgets::{heading, number_row, optional_row, remove_button, row, text_row, time_row};
use crate::scenario::limits::MAX_PEOPLE;
use crate::scenario::{Crowd, Plan, Source, Visit};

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
    ui.indent(visit.stop.clone(), |ui| {
        time_row(ui, "Stay for", &mut visit.wait);
        time_row(ui, "At least until", &mut visit.until);
    });
}

pub fn group(ui: &mut Ui, plan: &mut Plan, index: usize) {
    heading(ui, "Group");
    if let Some(new) = text_row(ui, "Group name", &plan.groups[index].name) {
        rename(plan, Object::Group(index), &new);
    }
    let (usual_speed, Plan { groups, exits, stops, .. }) = (plan.model.walking_speed(), plan);
    let group = &mut groups[index];
    ui.checkbox(&mut group.standing, "Stands still");
    if group.standing {
        return;
    }
    optional_row(ui, "Own speed", &mut group.free_speed, usual_speed, 0.01..=20.0, "m/s");
    ui.horizontal_wrapped(|ui| {
        ui.label(if group.exits.is_empty() { "Leaves by any exit, or:" } else { "Leaves by:" });
        for exit in exits.iter() {
            let mut is_used = group.exits.contains(&exit.name);
            if ui.checkbox(&mut is_used, &exit.name).changed() {
                group.exits.retain(|name| *name != exit.name);
                group.exits.extend(is_used.then(|| exit.name.clone()));
            }
        }
    });
    let (mut removed, mut earlier) = (None, None);
    for (place, visit) in group.via.iter_mut().enumerate() {
        ui.push_id(place, |ui| {
            row(ui, &format!("Stop {}: {}", place + 1, visit.stop), |ui| {
                removed = removed.or(remove_button(ui).then_some(place));
                earlier = earlier
                    .or((place > 0 && ui.small_button("↑").on_hover_text("Call here earlier").clicked())
                        .then_some(place));
            });
            stay(ui, visit);
        });
    }
    earlier.into_iter().for_each(|place| group.via.swap(place - 1, place));
    removed.into_iter().for_each(|place| _ = group.via.remove(place));
    if !stops.is_empty() {
        ui.menu_button("Add a stop on the way", |ui| {
            let chosen = stops.iter().filter(|stop| ui.button(&stop.name).clicked());
            group.via.extend(chosen.map(|stop| Visit { stop: stop.name.clone(), ..Visit::default() }));
        });
    }
}

pub fn stop(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let stop = &mut plan.stops[index];
    optional_row(ui, "Serves only", &mut stop.per_minute, 30.0, 0.01..=1e6, "a minute");
    heading(ui, "Groups that call here");
    if plan.groups.iter().all(|group| group.standing) {
        ui.weak("There are none yet. Draw People or a Source.");
    }
    for group in plan.groups.iter_mut().filter(|group| !group.standing) {
        let mut calls = group.via.iter().any(|visit| visit.stop == stop.name);
        if ui.checkbox(&mut calls, &group.name).changed() {
            group.via.retain(|visit| visit.stop != stop.name);
            group.via.extend(calls.then(|| Visit { stop: stop.name.clone(), ..Visit::default() }));
        }
        // A queue is seldom also a place to stay; the group's own page has that case.
        if let Some(visit) = group.via.iter_mut().find(|visit| visit.stop == stop.name && stop.per_minute.is_none()) {
            ui.push_id(&group.name, |ui| stay(ui, visit));
        }
    }
}
