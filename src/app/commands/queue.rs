//! The commands that have been given in a frame, and which can be.

use egui::{Response, Ui};

use super::command::Command;
use crate::app::editor::tool::Reply;
use crate::app::kit::widgets::icon_button;

/// Whether a command can be given, and for one that switches something, whether that is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Standing {
    pub is_enabled: bool,
    pub is_on: Option<bool>,
}

#[derive(Default)]
pub struct Queue {
    pub commands: Vec<Command>,
    /// As at the start of the frame. A command that is not listed can always be given.
    pub standings: Vec<(Command, Standing)>,
}

impl Queue {
    pub fn push(&mut self, command: Command) {
        self.commands.push(command);
    }

    /// Passes on what a tool has asked for in a pane.
    pub fn pass_on(&mut self, reply: Reply, pane: usize) {
        match reply {
            Reply::Nothing | Reply::Made(_) => {}
            Reply::Pin(storey, at) => self.push(Command::PinCell(storey, at)),
            Reply::Refused(cause) => self.push(Command::Warn(cause.into())),
            Reply::Live(change) => self.push(Command::Make(pane, change)),
            Reply::ShowWholePlan => self.push(Command::Fit),
        }
    }

    /// Passes on what an edit has to say, or why it was refused.
    pub fn tell(&mut self, outcome: Result<Option<String>, String>) {
        self.commands.extend(outcome.map_or_else(|cause| Some(Command::Warn(cause)), |news| news.map(Command::Say)));
    }

    pub fn standing(&self, command: &Command) -> Standing {
        let known = self.standings.iter().find(|(known, _)| known == command);
        known.map_or(Standing { is_enabled: true, is_on: None }, |(_, standing)| *standing)
    }

    pub fn button(&mut self, ui: &mut Ui, text: &str, command: Command) -> Response {
        let Standing { is_enabled, is_on } = self.standing(&command);
        let response = ui.add_enabled(is_enabled, egui::Button::new(text).selected(is_on == Some(true)));
        self.hear(response, command)
    }

    /// `face` is its icon and its name.
    pub fn icon(&mut self, ui: &mut Ui, face: (&str, &str), side: f32, command: Command) -> Response {
        let Standing { is_enabled, is_on } = self.standing(&command);
        let response = ui.add_enabled(is_enabled, |ui: &mut Ui| icon_button(ui, face, is_on, side));
        self.hear(response, command)
    }

    /// Puts the command's key in the tooltip.
    fn hear(&mut self, response: Response, command: Command) -> Response {
        let name = command.describe().0;
        let tip = command.keys().map_or_else(|| name.to_owned(), |keys| format!("{name}  ({keys})"));
        if response.clicked() {
            self.push(command);
        }
        if tip.is_empty() { response } else { response.on_hover_text(tip) }
    }
}
