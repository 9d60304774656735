//! The inspector's part for when a stop or an exit is open.

use egui::Ui;

use crate::app::kit::field::{field, stated_time};
use crate::app::kit::widgets::{remove_button, row};
use crate::scenario::limits::MAX_PER_MINUTE;
use crate::scenario::{Clock, Shift, Time};

pub fn hours(ui: &mut Ui, hours: &mut Vec<Shift>, clock: Clock) {
    let state =
        if hours.iter().all(|shift| *shift == Shift::NEVER) { Shift::in_words(hours, clock) } else { String::new() };
    if row(ui, format!("Hours: {state}").trim_end_matches(": "), |ui| ui.small_button("Add hours").clicked()) {
        hours.retain(|shift| *shift != Shift::NEVER);
        let length = if clock.is_some() { 3600.0 } else { 60.0 };
        let start = hours.last().map_or(0.0, |last| last.to.seconds(clock) + length);
        let [from, to] = [start, start + length].map(|seconds| Time::after(clock, seconds));
        hours.push(Shift { from, to, per_minute: hours.last().and_then(|last| last.per_minute) });
    }
    let mut numbers = 1..;
    hours.retain_mut(|shift| {
        let name = format!("Hours {}", numbers.next().unwrap_or(0));
        let line = ui.horizontal(|ui| {
            stated_time(ui, &format!("{name} from"), &mut shift.from, clock);
            ui.label("to");
            stated_time(ui, &format!("{name} to"), &mut shift.to, clock);
            if let Some(rate) = &mut shift.per_minute {
                field(&format!("{name} rate"), rate, 0.01..=MAX_PER_MINUTE, "/min").show(ui);
            }
            !remove_button(ui)
        });
        line.inner
    });
}
