//! The side panel's part for a day: its clock, and what a schedule's passengers do.

use egui::{CollapsingHeader, Ui};

use super::people::{places_to_visit, visits};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::text::sentence;
use crate::app::kit::widgets::{MINUTES, PER_CENT, choice, number_row, row, scaled_row, text_box};
use crate::scenario::limits::MAX_PER_MINUTE;
use crate::scenario::{Group, Plan, Schedule, ShowUp};

/// An empty text takes the clock away.
pub fn clock(ui: &mut Ui, plan: &mut Plan, queue: &mut Queue) {
    let shown = plan.clock.map(|clock| clock.to_string()).unwrap_or_default();
    let Some(typed) = row(ui, "Starts at the time of day", |ui| text_box(ui, "Clock", &shown, 52.0)) else { return };
    match (!typed.trim().is_empty()).then(|| typed.parse()).transpose() {
        Ok(clock) => plan.clock = clock,
        Err::<_, String>(cause) => queue.push(Command::Warn(sentence(&cause))),
    }
    plan.lengthen_for_flights();
}

pub fn passengers(ui: &mut Ui, plan: &mut Plan) {
    let (places, clock) = (places_to_visit(plan), plan.clock);
    let breath = |ui: &mut Ui, mut habits: Group| {
        plan.air.iter().for_each(|_| super::air::breath(ui, &mut habits));
        habits
    };
    let Some(Schedule { load_factor, departing, arriving, .. }) = plan.schedule.as_deref_mut() else { return };
    scaled_row(ui, "Seats taken", load_factor, 0.0..=500.0, PER_CENT);
    CollapsingHeader::new("Departing passengers").show_unindented(ui, |ui| {
        let own =
            matches!(departing.show_up, ShowUp::Table { .. }).then(|| (departing.show_up.clone(), "The file's".into()));
        let named =
            [ShowUp::Early, ShowUp::Domestic, ShowUp::International].map(|own| (own.clone(), format!("{own:?}")));
        row(ui, "Show up", |ui| choice(ui, "Show up", &mut departing.show_up, named.into_iter().chain(own)));
        scaled_row(ui, "Boarding begins", &mut departing.boarding, departing.closes / 60.0..=1440.0, MINUTES);
        scaled_row(ui, "The gate closes", &mut departing.closes, 0.0..=departing.boarding / 60.0, MINUTES);
        visits(ui, &mut departing.via, &places, clock);
        departing.take_habits(breath(ui, departing.habits()));
    });
    CollapsingHeader::new("Arriving passengers").show_unindented(ui, |ui| {
        number_row(ui, "Get off at", &mut arriving.per_minute, 0.01..=MAX_PER_MINUTE, "a minute");
        scaled_row(ui, "Transfer", &mut arriving.transfer, 0.0..=100.0, PER_CENT);
        visits(ui, &mut arriving.via, &places, clock);
        arriving.take_habits(breath(ui, arriving.habits()));
    });
}
