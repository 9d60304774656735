//! The timetable: every release of people, alarm and event, on one axis of time.

use egui::Ui;

use crate::app::kit::field::{field, moment_field, stated_time, time_field};
use crate::app::kit::form::form;
use crate::app::kit::paint::color;
use crate::app::kit::style;
use crate::app::kit::widgets::{choice, heading, names, remove_button};
use crate::app::state::run::Run;
use crate::picture::{Theme, faded};
use crate::scenario::limits::MAX_PEOPLE;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Change, Clock, Connector, Event, Plan, Time};

/// Draws spans of time to one scale.
struct Bars {
    end: f64,
    now: f64,
    clock: Clock,
    theme: Theme,
}

impl Bars {
    fn show(&self, ui: &mut Ui, [from, to]: [f64; 2]) {
        let (rect, _) = ui.allocate_exact_size(
            egui::vec2((ui.clip_rect().width() - 420.0).clamp(120.0, 600.0), 14.0),
            egui::Sense::hover(),
        );
        let x = |time: f64| rect.left() + rect.width() * (time / self.end).clamp(0.0, 1.0) as f32;
        ui.painter().rect_filled(rect, 2.0, color(faded(self.theme.faint, 0.15)));
        ui.painter().rect_filled(
            egui::Rect::from_x_y_ranges(x(from)..=x(to).max(x(from) + 2.0), rect.y_range()),
            2.0,
            color(self.theme.accent),
        );
        ui.painter().vline(x(self.now), rect.y_range(), egui::Stroke::new(1.0, color(self.theme.text)));
    }
}

pub fn timetable(ui: &mut Ui, plan: &mut Plan, run: &Run) {
    let end = plan
        .events
        .iter()
        .fold(run.horizon().max(plan.last_release()).max(1.0), |end, event| event.at.seconds(plan.clock).max(end));
    let end = plan.alarms.iter().fold(end, |end, alarm| end.max(alarm.start + alarm.duration.unwrap_or(0.0)));
    let bars = Bars { end, now: run.report.time, clock: plan.clock, theme: style::theme(ui.ctx()) };
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        form(ui, |ui| {
            releases(ui, plan, &bars);
            alarms(ui, plan, &bars);
            events(ui, plan, &bars);
        });
        let what = if plan.clock.is_some() { "Lengths of time" } else { "Times" };
        ui.weak(format!("{what} are minutes:seconds. Restart (R) to run a changed past."));
    });
}

fn releases(ui: &mut Ui, plan: &mut Plan, bars: &Bars) {
    heading(ui, "People coming in");
    if plan.groups.iter().all(|group| group.sources.is_empty()) {
        return drop(ui.weak("Draw a Source (G), and its times appear here."));
    }
    egui::Grid::new("releases").show(ui, |ui| {
        ["Group", "People", "From", "Over"].into_iter().for_each(|title| _ = ui.weak(title));
        ui.end_row();
        for group in &mut plan.groups {
            for source in &mut group.sources {
                ui.label(&group.name);
                let name = |what: &str| format!("{} {what}", group.name);
                field(&name("people"), &mut source.people, source.spreaders..=MAX_PEOPLE, "").speed(1.0).show(ui);
                moment_field(&name("from"), &mut source.start, bars.clock).show(ui);
                time_field(&name("over"), &mut source.duration).show(ui);
                bars.show(ui, [source.start, source.start + source.duration]);
                if ui.small_button("Again").on_hover_text("Release as many again, later").clicked() {
                    source.again.push(source.end() + source.duration.max(60.0));
                }
                ui.end_row();
                source.again.retain_mut(|start| {
                    ["", "again"].into_iter().for_each(|word| _ = ui.weak(word));
                    moment_field(&name("again"), start, bars.clock).show(ui);
                    ui.label("");
                    bars.show(ui, [*start, *start + source.duration]);
                    let is_kept = !remove_button(ui);
                    ui.end_row();
                    is_kept
                });
            }
        }
    });
}

fn alarms(ui: &mut Ui, plan: &mut Plan, bars: &Bars) {
    if plan.alarms.is_empty() {
        return;
    }
    heading(ui, "Alarms");
    let bars = Bars { theme: Theme { accent: bars.theme.danger, ..bars.theme }, ..*bars };
    egui::Grid::new("alarms").show(ui, |ui| {
        ["Alarm", "Level", "From", "For"].into_iter().for_each(|title| _ = ui.weak(title));
        ui.end_row();
        plan.alarms.retain_mut(|alarm| {
            ui.label(&alarm.name);
            field(&format!("{} level", alarm.name), &mut alarm.level, 0.0..=1.0, "").show(ui);
            moment_field(&format!("{} from", alarm.name), &mut alarm.start, bars.clock).show(ui);
            match &mut alarm.duration {
                Some(duration) => _ = time_field(&format!("{} for", alarm.name), duration).show(ui),
                None => _ = ui.weak("the rest"),
            }
            bars.show(ui, [alarm.start, alarm.end()]);
            let is_kept = !remove_button(ui);
            ui.end_row();
            is_kept
        });
    });
}

fn events(ui: &mut Ui, plan: &mut Plan, bars: &Bars) {
    heading(ui, "Events");
    let exits = names(plan.exits.iter().map(|exit| &exit.name));
    let connectors = names(plan.connectors().map(Connector::name));
    let escalators = names(plan.escalators.iter().map(|escalator| &escalator.name));
    egui::Grid::new("events").show(ui, |ui| {
        let mut numbers = 0..;
        plan.events.retain_mut(|Event { at, change }| {
            // A saved live run can have thousands.
            let Some(number) = numbers.next().filter(|number| *number < 200) else { return true };
            stated_time(ui, &format!("Event {number} at"), at, bars.clock);
            ui.horizontal(|ui| {
                what_happens(ui, change, &format!("Event {number}"), [&exits, &connectors, &escalators])
            });
            bars.show(ui, [at.seconds(bars.clock); 2]);
            let is_kept = !remove_button(ui);
            ui.end_row();
            is_kept
        });
    });
    let at = Time::after(bars.clock, (bars.now + 30.0).round());
    ui.horizontal(|ui| {
        let exit = |change: fn(String) -> Change| exits.first().map(|(name, _)| change(name.clone()));
        for (text, change) in [
            ("Close an exit", exit(Change::CloseExit)),
            ("Open an exit", exit(Change::OpenExit)),
            ("Change the stress", Some(Change::Stress(0.9))),
        ] {
            if ui.add_enabled(change.is_some(), egui::Button::new(text)).clicked() {
                plan.events.extend(change.map(|change| Event { at, change }));
            }
        }
        let first = |names: &Names, change: fn(String) -> Change| names.first().map(|(name, _)| change(name.clone()));
        for (text, change) in [
            ("Close a stair, escalator or lift", first(&connectors, Change::CloseConnector)),
            ("Open one", first(&connectors, Change::OpenConnector)),
            ("Stop an escalator", first(&escalators, Change::StopEscalator)),
        ] {
            plan.events.extend(change.filter(|_| ui.button(text).clicked()).map(|change| Event { at, change }));
        }
    });
}

type Names = Vec<(String, String)>;

fn what_happens(ui: &mut Ui, change: &mut Change, name: &str, [exits, connectors, escalators]: [&Names; 3]) {
    let (verb, things) = match change {
        Change::CloseExit(_) => ("Close", exits),
        Change::CloseConnector(_) => ("Close", connectors),
        Change::OpenConnector(_) => ("Open", connectors),
        Change::StopEscalator(_) => ("Stop", escalators),
        _ => ("Open", exits),
    };
    match change {
        Change::CloseExit(thing)
        | Change::OpenExit(thing)
        | Change::CloseConnector(thing)
        | Change::OpenConnector(thing)
        | Change::StopEscalator(thing) => {
            ui.label(verb);
            choice(ui, name, thing, things.clone());
        }
        Change::Stress(stress) => {
            ui.label("Stress becomes");
            field(name, stress, 0.0..=1.0, "").show(ui);
        }
        other => {
            let text = write::text(other, Defaults::Omitted).split_whitespace().collect::<Vec<_>>().join(" ");
            ui.label(text.chars().take(26).collect::<String>())
                .on_hover_text(text.chars().take(600).collect::<String>());
        }
    }
}
