//! The inspector's part for a group's delay before setting off.

use std::mem::discriminant;

use egui::Ui;

use crate::app::kit::widgets::{choice, number_row, row, time_row};
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Alarm, Delay};

const KINDS: [(&str, Delay); 4] = [
    ("After a time", Delay::Fixed { seconds: 30.0 }),
    ("Evenly", Delay::Uniform { from: 10.0, to: 100.0 }),
    ("Weibull", Delay::Weibull { scale: 60.0, shape: 1.5 }),
    ("Log-normal", Delay::LogNormal { median: 60.0, sigma: 0.8 }),
];

pub fn delay(ui: &mut Ui, delay: &mut Option<Delay>) {
    // The entry of a delay's own kind keeps its numbers, unless it is a preset.
    let own = delay.filter(|own| Delay::PRESETS.iter().all(|(_, preset)| preset != own));
    let kinds =
        KINDS.map(|(name, usual)| (name, own.filter(|own| discriminant(own) == discriminant(&usual)).unwrap_or(usual)));
    let options = kinds.into_iter().chain(Delay::PRESETS).map(|(name, delay)| (Some(delay), name.to_owned()));
    row(ui, "Sets off", |ui| choice(ui, "Sets off", delay, [(None, "At once".to_owned())].into_iter().chain(options)));
    let Some(delay) = delay else { return };
    ui.indent("delay", |ui| match delay {
        Delay::Fixed { seconds } => time_row(ui, "After", seconds),
        Delay::Uniform { from, to } => {
            time_row(ui, "The first after", from);
            time_row(ui, "The last after", to);
            *to = to.max(*from);
        }
        Delay::Weibull { scale, shape } => {
            number_row(ui, "Scale", scale, 0.01..=MAX_TIME, "s");
            number_row(ui, "Shape", shape, 0.1..=100.0, "");
        }
        Delay::LogNormal { median, sigma } => {
            number_row(ui, "Median", median, 0.01..=MAX_TIME, "s");
            number_row(ui, "Sigma", sigma, 0.01..=5.0, "");
        }
    });
}

pub fn delay_from(ui: &mut Ui, chosen: &mut Option<String>, alarms: &[Alarm]) {
    let mut names: Vec<String> = alarms.iter().map(|alarm| alarm.name.clone()).collect();
    // An event may bring the alarm.
    names.extend(chosen.clone().filter(|name| !names.contains(name)));
    if !names.is_empty() {
        let options = names.into_iter().map(|name| (Some(name.clone()), name));
        let options = [(None, "Their arrival".to_owned())].into_iter().chain(options);
        row(ui, "Counting from", |ui| choice(ui, "Counting from", chosen, options));
    }
}
