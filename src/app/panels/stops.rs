//! The inspector's parts for a stop, and for the facility or the gate that it belongs to.

use egui::Ui;

use super::hours::hours;
use super::people::stay;
use crate::app::editor::naming::{rename_gate, unused_stop_name};
use crate::app::kit::widgets::{MINUTES, choice, heading, optional_row, row, scaled_row, text_row};
use crate::scenario::limits::{MAX_PEOPLE, MAX_PER_MINUTE};
use crate::scenario::{Facility, Gate, Group, Kind, Plan, Visit};

pub fn stop(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let stop = &mut plan.stops[index];
    optional_row(ui, "Serves only", &mut stop.per_minute, 30.0, 0.01..=MAX_PER_MINUTE, "a minute");
    optional_row(ui, "Holds only", &mut stop.holds, 100.0, 1.0..=MAX_PEOPLE, "people");
    hours(ui, &mut stop.hours, plan.clock);
    let (name, has_rate) = (stop.name.clone(), stop.per_minute.is_some());
    if gate(ui, plan, |gate| gate.lounge == name) {
        return;
    }
    if has_rate || plan.facility_of(&name).is_some() {
        facility(ui, plan, &name);
    }
    let place = plan.facility_of(&name).map_or(name, |facility| facility.name.clone());
    callers(ui, plan, &place, has_rate);
}

/// Returns whether there is such a gate.
pub fn gate(ui: &mut Ui, plan: &mut Plan, is_meant: impl Fn(&Gate) -> bool) -> bool {
    let Some(index) = plan.gates.iter().position(is_meant) else { return false };
    if let Some(new) = text_row(ui, "Gate's name", &plan.gates[index].name) {
        rename_gate(plan, index, &new);
    }
    true
}

fn facility(ui: &mut Ui, plan: &mut Plan, stop: &String) {
    let was = plan.facility_of(stop).map(|facility| facility.name.clone());
    let (mut chosen, new) = (was.clone(), unused_stop_name("facility 1", plan));
    let known = plan.facilities.iter().map(|own| (Some(own.name.clone()), own.name.clone()));
    let options = [(None, "none".into())].into_iter().chain(known).chain([(Some(new.clone()), "a new one".into())]);
    if row(ui, "Facility", |ui| choice(ui, "Facility", &mut chosen, options)) {
        let before = plan.clone();
        plan.facilities.extend(chosen.clone().filter(|name| *name == new).map(|name| Facility::new(name, Vec::new())));
        for facility in &mut plan.facilities {
            facility.stops.retain(|name| name != stop);
            facility.stops.extend((Some(&facility.name) == chosen.as_ref()).then(|| stop.clone()));
        }
        plan.facilities.retain(|facility| !facility.stops.is_empty());
        plan.forget_deleted(&before);
        // Whoever called at the stop now takes any of the facility's.
        let passengers =
            plan.schedule.iter_mut().flat_map(|own| own.departing.via.iter_mut().chain(&mut own.arriving.via));
        for visit in plan.groups.iter_mut().flat_map(|group| &mut group.via).chain(passengers) {
            if let Some(facility) = chosen.clone().filter(|_| visit.stops().eq([stop])) {
                visit.set_stops(vec![facility]);
            }
        }
    }
    let most = plan.model.max_density;
    let Some(facility) = plan.facilities.iter_mut().find(|own| own.stops.contains(stop)) else { return };
    scaled_row(ui, "Target wait", &mut facility.target_wait, 0.0..=1440.0, MINUTES);
    optional_row(ui, "Queue stands at", &mut facility.queue_density, 1.0, 0.1..=most, "/m²");
    let old = facility.name.clone();
    text_row(ui, "Facility's name", &old).into_iter().for_each(|new| plan.rename(Kind::Facility, &old, new.trim()));
}

/// `place` is a stop or a facility.
fn callers(ui: &mut Ui, plan: &mut Plan, place: &String, has_rate: bool) {
    heading(ui, "Groups that call here");
    if plan.groups.iter().all(|group| group.standing) && plan.schedule.is_none() {
        ui.weak("There are none yet. Draw People or a Source.");
    }
    let calls_here = |visit: &Visit| visit.stops().any(|name| name == place);
    let groups =
        plan.groups.iter_mut().filter(|group| !group.standing).map(|group| (group.name.as_str(), &mut group.via));
    let passengers = (plan.schedule.iter_mut()).flat_map(|own| {
        [("departing passengers", &mut own.departing.via), ("arriving passengers", &mut own.arriving.via)]
    });
    for (name, via) in passengers.chain(groups) {
        let mut calls = via.iter().any(calls_here);
        if ui.checkbox(&mut calls, name).changed() {
            let mut group = Group { via: std::mem::take(via), ..Group::default() };
            group.keep_stops(|name| name != place);
            *via = group.via;
            via.extend(calls.then(|| Visit::at(place)));
        }
        // A queue is seldom also a place to stay; the group's own page has that case.
        if let Some(visit) = via.iter_mut().find(|visit| calls_here(visit) && !has_rate) {
            ui.push_id(name, |ui| stay(ui, visit, plan.clock));
        }
    }
}
