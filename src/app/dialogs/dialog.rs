//! What a dialog is, and what all of them share.

use egui::{Context, Key, Ui};

use crate::app::commands::queue::Queue;
use crate::app::kit::form::only_form;
use crate::app::state::settings::Settings;

pub trait Dialog {
    fn title(&self) -> &str;

    /// Returns whether it stays open. Its answer is the commands that it queues.
    fn show(&mut self, ui: &mut Ui, settings: &mut Settings, queue: &mut Queue) -> bool;
}

/// Returns whether it stays open.
pub fn show(context: &Context, dialog: &mut dyn Dialog, settings: &mut Settings, queue: &mut Queue) -> bool {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
    let modal = egui::Modal::new(egui::Id::new(("dialog", dialog.title()))).frame(frame);
    let shown = modal.show(context, |ui| only_form(ui, |ui| dialog.show(ui, settings, queue)));
    shown.inner && (shown.any_popup_open || !context.input(|input| input.key_pressed(Key::Escape)))
}

/// A row of buttons, and the place of the one that was clicked. Enter means the first.
pub fn answer(ui: &mut Ui, buttons: &[&str]) -> Option<usize> {
    answer_when(ui, buttons, true)
}

/// The first button waits until the dialog `is_ready`.
pub fn answer_when(ui: &mut Ui, buttons: &[&str], is_ready: bool) -> Option<usize> {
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
pub fn fitting(ui: &Ui, width: f32, height: f32) -> egui::Vec2 {
    egui::vec2(width, height)
        .min(ui.ctx().content_rect().size() - egui::vec2(70.0, 130.0))
        .max(egui::vec2(200.0, 100.0))
}
