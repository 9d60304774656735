//! The inspector's parts for crowds, sources and groups.

use egui::Ui;

use crate::app::commands::queue::Queue;
use crate::app::editor::naming::rename;
use crate::app::editor::object::Object;
use crate::app::kit::widgets::{
    PER_CENT, heading, moment_row, number_row, optional_row, remove_button, row, scaled_row, text_row, tick_menu,
    time_row,
};
use crate::scenario::limits::MAX_PEOPLE;
use crate::scenario::{Clock, Crowd, Plan, Source, Visit};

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

pub fn source(ui: &mut Ui, source: &mut Source, clock: Clock) {
    headcount(ui, &mut source.people, &mut source.spreaders);
    moment_row(ui, "From", &mut source.start, clock);
    time_row(ui, "Over", &mut source.duration);
}

pub fn stay(ui: &mut Ui, visit: &mut Visit, clock: Clock) {
    ui.indent("stay", |ui| {
        time_row(ui, "Stay for", &mut visit.wait);
        moment_row(ui, "At least until", &mut visit.until, clock);
        scaled_row(ui, "Share who call", &mut visit.share, 0.0..=100.0, PER_CENT);
    });
}

/// What a visit can be to: a facility, or a stop that is neither in one nor a gate's lounge.
pub fn places_to_visit(plan: &Plan) -> Vec<String> {
    let is_free =
        |name: &&String| plan.facility_of(name).is_none() && plan.gates.iter().all(|gate| gate.lounge != **name);
    let stops = plan.stops.iter().map(|stop| &stop.name).filter(is_free);
    plan.facilities.iter().map(|facility| &facility.name).chain(stops).cloned().collect()
}

/// The places of which people take whichever is quickest.
fn lanes(ui: &mut Ui, visit: &mut Visit, places: &[String]) {
    let mut names: Vec<String> = visit.stops().cloned().collect();
    let title = if let [name] = &names[..] { name.clone() } else { format!("any of {}", names.len()) };
    let offered: Vec<String> = places.iter().chain(names.iter().filter(|own| !places.contains(own))).cloned().collect();
    let menu = tick_menu(ui, &title, |ui| super::connectors::ticks(ui, &offered, &mut names, 1));
    menu.on_hover_text("Tick several, and people take whichever is quickest");
    if !visit.stops().eq(&names) {
        visit.set_stops(names);
    }
}

/// The calls that some people make, in order.
pub fn visits(ui: &mut Ui, via: &mut Vec<Visit>, places: &[String], clock: Clock) {
    let (mut removed, mut earlier) = (None, None);
    for (place, visit) in via.iter_mut().enumerate() {
        ui.push_id(place, |ui| {
            row(ui, &format!("Stop {}", place + 1), |ui| {
                removed = removed.or(remove_button(ui).then_some(place));
                let is_earlier = place > 0 && ui.small_button("↑").on_hover_text("Call here earlier").clicked();
                earlier = earlier.or(is_earlier.then_some(place));
                lanes(ui, visit, places);
            });
            stay(ui, visit, clock);
        });
    }
    earlier.into_iter().for_each(|place| via.swap(place - 1, place));
    removed.into_iter().for_each(|place| _ = via.remove(place));
    if !places.is_empty() {
        ui.menu_button("Add a stop on the way", |ui| {
            via.extend(places.iter().filter(|name| ui.button(*name).clicked()).map(|name| Visit::at(name)));
        });
    }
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
    let Plan { groups, exits, alarms, model, air, .. } = plan;
    let group = &mut groups[index];
    ui.checkbox(&mut group.standing, "Stands still");
    optional_row(ui, "Own stress", &mut group.stress, model.stress, 0.0..=1.0, "");
    if air.is_some() {
        super::air::breath(ui, group);
    }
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
    let places = places_to_visit(plan);
    visits(ui, &mut plan.groups[index].via, &places, plan.clock);
}
