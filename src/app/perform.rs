//! What each command does, and when it can be given.

use std::sync::Arc;

use super::commands::Command;
use super::dialogs::{Dialog, Purpose};
use super::document::Versions;
use super::explore::Explore;
use super::parameter::Parameter;
use super::solver::Order;
use super::studio::{Side, Studio};
use crate::scenario::Content;

impl Studio {
    /// Whether a command can be given, and for one that switches something, whether that is on.
    pub(super) fn state_of(&self, command: &Command) -> (bool, Option<bool>) {
        let (is_plan, is_comparing) = (matches!(self.draft, Content::Plan(_)), self.document.versions.len() > 1);
        match command {
            Command::Undo => (self.document.can_undo(), None),
            Command::Redo => (self.document.can_redo(), None),
            Command::Edit(edit) => (is_plan && self.editor.can(*edit), None),
            Command::Tool(tool) => (is_plan, Some(self.editor.tool == *tool)),
            Command::Layer(layer) => (is_plan, Some(self.canvas.layer == *layer)),
            Command::Arrows => (is_plan, Some(self.canvas.arrows)),
            Command::Tracers => (is_plan, Some(self.canvas.tracers)),
            Command::Inspector => (is_plan, Some(self.open.inspector)),
            Command::Plot => (true, Some(self.open.plot)),
            Command::Theme => (true, Some(!self.settings.is_dark)),
            Command::Compare => (true, Some(is_comparing)),
            Command::KeepB => (is_comparing, None),
            Command::Contrast(parameter) => (parameter.value(&self.draft).is_some(), None),
            Command::Timetable | Command::Choose(Purpose::Backdrop | Purpose::Replay | Purpose::Wkt) => (is_plan, None),
            _ => (true, None),
        }
    }

    pub(super) fn perform(&mut self, command: Command) {
        if !self.state_of(&command).0 {
            return;
        }
        if matches!(command, Command::Load(_) | Command::Quit | Command::Save | Command::Choose(Purpose::SaveAs(_))) {
            self.end_tour();
        }
        match command {
            Command::Quit if !self.errands.is_empty() => self.dialog = Some(Dialog::Unfinished),
            Command::Load(_) | Command::Quit if self.document.has_drawing_in_b() => {
                self.dialog = Some(Dialog::TwoDrawings(command))
            }
            Command::Load(_) | Command::Quit if self.document.is_unsaved() => {
                self.dialog = Some(Dialog::Unsaved(command))
            }
            Command::Load(_) | Command::Quit => self.perform(Command::Regardless(Box::new(command))),
            Command::Regardless(command) => match *command {
                Command::Load(source) => {
                    self.load(&source).unwrap_or_else(|error| self.dialog = Some(Dialog::Error(error.to_string())))
                }
                _ => self.is_quitting = true,
            },
            Command::Choose(purpose) => self.choose_file(purpose),
            Command::Gallery => self.dialog = Some(Dialog::gallery(self.theme)),
            Command::Save => self.save_then(None),
            Command::Export => self.dialog = Some(Dialog::Export(Default::default())),
            Command::Undo | Command::Redo => {
                if command == Command::Undo {
                    self.document.undo()
                } else {
                    self.document.redo()
                }
                self.outlooks.iter_mut().for_each(|outlook| outlook.before = outlook.now.clone());
                self.reread();
                self.send_document(true);
            }
            Command::Edit(edit) => self.edit_selection(edit),
            Command::Tool(tool) => self.take_up(tool),
            Command::NextForm => self.editor.next_form(),
            Command::Wider(is_wider) => self.editor.scale_brush(if is_wider { 1.25 } else { 0.8 }),
            Command::Play if self.has_ended() => self.restart(),
            Command::Play if self.playback.is_playing => self.pause(),
            Command::Play => self.playback.is_playing = true,
            Command::Step => {
                self.pause();
                self.solver.order(Order::Step);
            }
            Command::Restart => self.restart(),
            Command::Faster(is_faster) => self.playback.change_speed(is_faster),
            Command::Layer(layer) => self.canvas.layer = layer,
            Command::Arrows => self.canvas.arrows ^= true,
            Command::Tracers => self.canvas.tracers ^= true,
            Command::Fit => self.canvas.fit(None),
            Command::Inspector => self.open.inspector ^= true,
            Command::Plot => self.open.plot ^= true,
            Command::Timetable => self.open.timetable ^= true,
            Command::Theme => self.settings.is_dark ^= true,
            Command::LargerText(is_larger) => {
                self.settings.text_scale =
                    (self.settings.text_scale + if is_larger { 0.125 } else { -0.125 }).clamp(0.75, 2.0)
            }
            Command::Compare if self.document.versions.len() > 1 => {
                self.set_versions(vec![self.document.versions[0].clone()])
            }
            Command::Compare => self.set_versions(vec![self.document.versions[0].clone(); 2]),
            Command::Contrast(parameter) => self.contrast(parameter),
            Command::KeepB => self.set_versions(self.document.versions[1..].to_vec()),
            Command::Explore(wanted) => {
                let parameter = if wanted.value(&self.draft).is_some() { wanted } else { Parameter::STRENGTH };
                self.explore = Some(Explore::of(parameter, &self.draft));
            }
            Command::Pin => self.pin(),
            Command::Present => self.is_presenting ^= true,
            Command::Tour => self.start_tour(),
            Command::Back => self.go_back(),
            Command::Keys => self.dialog = Some(Dialog::Keys),
        }
    }

    fn go_back(&mut self) {
        if !self.editor.selection.is_empty() || self.editor.ruler.is_some() {
            (self.editor.selection, self.editor.ruler) = Default::default();
        } else if self.tour.is_some() {
            self.end_tour();
        } else {
            (self.is_presenting, self.notice) = (false, None);
        }
    }

    fn set_versions(&mut self, versions: Versions) {
        self.side = if versions.len() > 1 { Side::B } else { Side::A };
        self.edit(versions);
        self.canvas.fit(None);
        self.send_document(true);
    }

    fn contrast(&mut self, parameter: Parameter) {
        let at = |value: f64| {
            let mut version = self.draft.clone();
            parameter.set(&mut version, value);
            Arc::new(version)
        };
        self.set_versions(parameter.range.map(at).to_vec());
        (self.side, self.playback.is_playing) = (Side::Both, true);
        self.reread();
        self.restart();
    }
}
