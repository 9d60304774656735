//! A few words, and a row of answers.

use egui::Ui;

use super::dialog::{Dialog, answer, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Departure, Purpose};
use crate::app::commands::queue::Queue;
use crate::app::state::settings::Settings;

pub const UNFINISHED: &str = "A file is still being written";

pub struct Question {
    title: &'static str,
    text: String,
    /// Enter gives the first.
    answers: Vec<(&'static str, Vec<Command>)>,
}

impl Question {
    pub fn error(text: String) -> Self {
        Self { title: "That did not work", text, answers: vec![("Close", Vec::new())] }
    }

    pub fn unsaved(departure: Departure) -> Self {
        let answers = vec![
            ("Save", vec![Command::SaveAndLeave(departure.clone())]),
            ("Discard", vec![Command::LeaveRegardless(departure)]),
            ("Cancel", Vec::new()),
        ];
        Self { title: "Save your changes?", text: "They are lost otherwise.".into(), answers }
    }

    pub fn two_drawings(departure: Departure) -> Self {
        let leave = Command::Leave(departure);
        let answers = vec![
            ("Keep B", vec![Command::KeepB, leave.clone()]),
            ("Keep A", vec![Command::Compare, leave]),
            ("Cancel", Vec::new()),
        ];
        Self { title: "Which is to be kept?", text: "You have drawn in B, and a file holds one plan.".into(), answers }
    }

    pub fn unfinished() -> Self {
        let answers =
            vec![("Wait", Vec::new()), ("Quit anyway", vec![Command::AbandonErrands, Command::Leave(Departure::Quit)])];
        Self { title: UNFINISHED, text: "It is lost if you quit now.".into(), answers }
    }

    pub fn desktop_only(what: &str) -> Self {
        let text = format!("Only Throng's desktop program {what}. It is free, and opens any file that you save here.");
        Self { title: "This needs the desktop program", text, answers: vec![("Close", Vec::new())] }
    }

    pub fn page() -> Self {
        let choose = |hides_editor: bool| vec![Command::Choose(Purpose::Page { hides_editor })];
        let answers =
            vec![("With the editor", choose(false)), ("Without the editor", choose(true)), ("Cancel", Vec::new())];
        let text = "The page is one file that holds Throng and this plan, and runs in a browser with no network. Without \
                    the editor it stays in the presentation, and plays the plan's talk if it has one.";
        Self { title: "Save as a page", text: text.into(), answers }
    }

    pub fn recovery(what: String) -> Self {
        let answers = vec![
            ("Restore", vec![Command::Recover(true)]),
            ("Discard", vec![Command::Recover(false)]),
            ("Later", Vec::new()),
        ];
        Self { title: "There is unsaved work from last time", text: what, answers }
    }
}

impl Dialog for Question {
    fn title(&self) -> &str {
        self.title
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Settings, queue: &mut Queue) -> bool {
        let size = fitting(ui, if self.text.len() > 50 { 620.0 } else { 340.0 }, 400.0);
        ui.set_width(size.x);
        ui.heading(self.title);
        let text = egui::Label::new(&self.text).selectable(self.answers.len() == 1);
        egui::ScrollArea::vertical().max_height(size.y).show(ui, |ui| ui.add(text));
        let buttons: Vec<&str> = self.answers.iter().map(|(text, _)| *text).collect();
        answer(ui, &buttons).map(|chosen| queue.commands.append(&mut self.answers[chosen].1)).is_none()
    }
}
