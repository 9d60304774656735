//! What a table of flights was read as, before it is taken.

use egui::{RichText, Ui};

use super::dialog::{Dialog, answer_when, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::text::sentence;
use crate::app::kit::widgets::heading;
use crate::app::state::settings::Settings;
use crate::flights::FlightTable;
use crate::scenario::{Content, Plan};

pub struct ScheduleDialog {
    table: FlightTable,
    /// The scenario with these flights, what should be known of that, and what keeps it from running.
    taken: Content,
    notes: Vec<String>,
    problems: Vec<String>,
    replaced: usize,
}

impl ScheduleDialog {
    pub fn new(table: FlightTable, mut plan: Plan) -> Self {
        let (replaced, notes) = (plan.flights().len(), table.put_into(&mut plan));
        let taken = Content::Plan(plan);
        let problems = taken.problems().into_iter().map(|problem| match problem.key.as_str() {
            "gates" => "The plan has no gate yet. Click an outer wall with Gate (Shift+D).".into(),
            "schedule.departing.entrances" => "Passengers have no way in yet. Draw an Entrance (Shift+G).".into(),
            _ => sentence(&problem.message),
        });
        Self { problems: problems.collect(), table, taken, notes, replaced }
    }

    fn findings(&self, ui: &mut Ui) {
        self.problems.iter().for_each(|text| _ = ui.colored_label(ui.visuals().error_fg_color, text));
        heading(ui, "Columns");
        egui::Grid::new("columns").show(ui, |ui| {
            for (name, meaning) in &self.table.columns {
                ui.label(format!("{name:.40}"));
                ui.label(meaning.map_or(RichText::new("is not used").weak(), |own| RichText::new(format!("is {own}"))));
                ui.end_row();
            }
        });
        let warning = ui.visuals().warn_fg_color;
        for (title, lines, ink) in [
            ("Rows that cannot be read", &self.table.broken, warning),
            ("Notes", &self.notes, ui.visuals().text_color()),
        ] {
            lines.first().into_iter().for_each(|_| heading(ui, &format!("{title}: {}", lines.len())));
            lines.iter().for_each(|line| _ = ui.colored_label(ink, line));
        }
    }
}

impl Dialog for ScheduleDialog {
    fn title(&self) -> &str {
        "Take these flights?"
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Settings, queue: &mut Queue) -> bool {
        let (size, [departures, arrivals]) = (fitting(ui, 620.0, 400.0), self.table.counts());
        ui.set_width(size.x);
        ui.heading(self.title());
        let replaces =
            if self.replaced > 0 { format!(" They replace the plan's {}.", self.replaced) } else { String::new() };
        ui.label(format!("{departures} depart and {arrivals} arrive.{replaces}"));
        egui::ScrollArea::vertical().max_height(size.y).show(ui, |ui| self.findings(ui));
        let take = if self.table.broken.is_empty() { "Take them" } else { "Take the others" };
        let answer = answer_when(ui, &[take, "Cancel"], self.problems.is_empty() && departures + arrivals > 0);
        if answer == Some(0) {
            queue.push(Command::TakeFlights(Box::new(self.taken.clone())));
        }
        answer.is_none()
    }
}
