//! The windows that want an answer before anything else goes on.

mod chooser;
mod export;
mod file;
mod gallery;
mod import;
mod keys;

pub use export::Export;
pub use file::Purpose;
pub use import::ImportDialog;

use super::autosave::{self, Orphan};
use super::commands::Command;
use super::document::Document;
use super::egui::{self, Context, Key, Ui};
use super::studio::Studio;
use crate::picture::Theme;

pub enum Dialog {
    Error(String),
    /// Asks before a command discards unsaved work.
    Unsaved(Command),
    /// Asks which of two compared drawings is to be kept, before a command discards both.
    TwoDrawings(Command),
    /// Asks before quitting cuts an export short.
    Unfinished,
    Recover(Orphan),
    File(Box<chooser::Chooser>),
    Gallery(gallery::Gallery),
    Import(Box<ImportDialog>),
    Export(Export),
    Keys,
}

impl Dialog {
    pub fn gallery(theme: Theme) -> Self {
        Self::Gallery(gallery::Gallery::new(theme))
    }
}

/// A row of buttons, and the place of the one that was clicked. Enter means the first.
fn answer(ui: &mut Ui, buttons: &[&str]) -> Option<usize> {
    answer_when(ui, buttons, true)
}

/// The first button waits until the dialog `is_ready`.
fn answer_when(ui: &mut Ui, buttons: &[&str], is_ready: bool) -> Option<usize> {
    ui.add_space(8.0);
    let clicks = ui.horizontal(|ui| {
        let click = |index: usize| {
            let button = egui::Button::new(buttons[index]).selected(index == 0 && is_ready);
            ui.add_enabled(index > 0 || is_ready, button).clicked()
        };
        (0..buttons.len()).map(click).collect::<Vec<_>>()
    });
    // On a widget that has the focus, such as a list of choices, Enter is that widget's.
    let is_entered = ui.input(|input| input.key_pressed(Key::Enter))
        && (ui.ctx().text_edit_focused() || ui.memory(|memory| memory.focused().is_none()));
    clicks.inner.iter().position(|clicked| *clicked).or((is_entered && is_ready).then_some(0))
}

/// The size that a dialog wants, or as much of it as fits.
fn fitting(ui: &Ui, width: f32, height: f32) -> egui::Vec2 {
    egui::vec2(width, height)
        .min(ui.ctx().content_rect().size() - egui::vec2(70.0, 130.0))
        .max(egui::vec2(200.0, 100.0))
}

impl Studio {
    pub(super) fn dialogs(&mut self, context: &Context) {
        let Some(dialog) = self.dialog.take() else { return };
        let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
        // Each returns the dialog that is to be open next: itself, another or none.
        let modal = egui::Modal::new(egui::Id::new(std::mem::discriminant(&dialog)).with("dialog")).frame(frame).show(
            context,
            |ui| match dialog {
                Dialog::Error(text) => error(ui, text),
                Dialog::Unsaved(command) => self.ask_about_unsaved(ui, command),
                Dialog::TwoDrawings(command) => self.ask_which_drawing(ui, command),
                Dialog::Unfinished => self.ask_about_errands(ui),
                Dialog::Recover(orphan) => self.offer_recovery(ui, orphan),
                Dialog::File(chooser) => self.file_dialog(ui, chooser),
                Dialog::Gallery(gallery) => self.gallery_dialog(ui, gallery),
                Dialog::Import(import) => self.import_dialog(ui, import),
                Dialog::Export(export) => self.export_dialog(ui, export),
                Dialog::Keys => keys::keys(ui),
            },
        );
        let is_dismissed = !modal.any_popup_open && context.input(|input| input.key_pressed(Key::Escape));
        self.dialog = self.dialog.take().or(modal.inner).filter(|_| !is_dismissed);
    }

    fn ask_about_unsaved(&mut self, ui: &mut Ui, command: Command) -> Option<Dialog> {
        ui.heading("Save your changes?");
        ui.label("They are lost otherwise.");
        let next = Command::Regardless(Box::new(command.clone()));
        match answer(ui, &["Save", "Discard", "Cancel"]) {
            Some(0) => self.save_then(Some(next)),
            Some(1) => self.queue(next),
            Some(_) => {}
            None => return Some(Dialog::Unsaved(command)),
        }
        None
    }

    fn ask_which_drawing(&mut self, ui: &mut Ui, command: Command) -> Option<Dialog> {
        ui.heading("Which is to be kept?");
        ui.label("You have drawn in B, and a file holds one plan.");
        match answer(ui, &["Keep B", "Keep A", "Cancel"]) {
            Some(2) => {}
            Some(kept) => {
                self.queue(if kept == 0 { Command::KeepB } else { Command::Compare });
                self.queue(command);
            }
            None => return Some(Dialog::TwoDrawings(command)),
        }
        None
    }

    fn ask_about_errands(&mut self, ui: &mut Ui) -> Option<Dialog> {
        ui.heading("A file is still being written");
        ui.label("It is lost if you quit now.");
        match answer(ui, &["Wait", "Quit anyway"]) {
            Some(0) => {}
            Some(_) => {
                self.errands.clear();
                self.queue(Command::Quit);
            }
            None => return (!self.errands.is_empty()).then_some(Dialog::Unfinished),
        }
        None
    }

    fn offer_recovery(&mut self, ui: &mut Ui, orphan: Orphan) -> Option<Dialog> {
        ui.set_max_width(fitting(ui, 480.0, 0.0).x);
        ui.heading("There is unsaved work from last time");
        let name = Some(orphan.content.name()).filter(|name| !name.is_empty()).unwrap_or("An untitled plan");
        ui.label(orphan.path.as_ref().map_or(name.to_owned(), |path| path.display().to_string()));
        match answer(ui, &["Restore", "Discard", "Later"]) {
            Some(0) => {
                let mut document = Document::new((*orphan.content).clone(), orphan.path.clone());
                document.saved = None;
                self.begin(document);
                self.autosave.adopt(orphan);
                None
            }
            Some(1) => {
                orphan.discard();
                autosave::orphan().map(Dialog::Recover)
            }
            Some(_) => None,
            None => Some(Dialog::Recover(orphan)),
        }
    }
}

fn error(ui: &mut Ui, text: String) -> Option<Dialog> {
    let size = fitting(ui, 620.0, 400.0);
    ui.set_width(size.x);
    ui.heading("That did not work");
    egui::ScrollArea::vertical().max_height(size.y).show(ui, |ui| ui.add(egui::Label::new(&text).selectable(true)));
    answer(ui, &["Close"]).is_none().then_some(Dialog::Error(text))
}
