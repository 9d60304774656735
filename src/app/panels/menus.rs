//! The menu bar, and the choice of layer beside it.

use std::path::PathBuf;

use bevy_egui::egui::{self, Ui};

use crate::app::commands::command::{self, Command, LAYERS};
use crate::app::commands::purpose::{Departure, Purpose, Source};
use crate::app::commands::queue::{Queue, Standing};
use crate::app::kit::form::form;
use crate::app::kit::widgets::choice;
use crate::picture::Layer;

/// A corridor has no layer.
pub fn menus(ui: &mut Ui, layer: Option<Layer>, recent: &[PathBuf], queue: &mut Queue) {
    let bar = |ui: &mut Ui| {
        for (title, groups) in command::menus() {
            ui.menu_button(title, |ui| {
                for (index, group) in groups.into_iter().enumerate() {
                    if index > 0 {
                        ui.separator();
                    }
                    group.into_iter().for_each(|command| entry(ui, command, recent, queue));
                }
            });
        }
        ui.separator();
        queue.button(ui, "Gallery", Command::Gallery);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| switches(ui, layer, queue));
    };
    form(ui, |ui| egui::MenuBar::new().ui(ui, bar));
}

fn switches(ui: &mut Ui, layer: Option<Layer>, queue: &mut Queue) {
    // Unlike the menus, they look like buttons.
    ui.set_style(ui.ctx().global_style());
    queue.button(ui, "Present", Command::Present);
    queue.button(ui, "Compare", Command::Compare);
    let Some(mut layer) = layer.filter(|_| ui.available_width() > 290.0) else { return };
    ui.separator();
    queue.button(ui, "Dots", Command::Tracers);
    queue.button(ui, "Arrows", Command::Arrows);
    ui.spacing_mut().combo_width = 160.0;
    let layers = LAYERS.map(|layer| (layer, layer.title().into()));
    if ui.allocate_ui(egui::vec2(165.0, 21.0), |ui| choice(ui, "Layer", &mut layer, layers)).inner {
        queue.push(Command::Layer(layer));
    }
}

fn entry(ui: &mut Ui, command: Command, recent: &[PathBuf], queue: &mut Queue) {
    let Standing { is_enabled, is_on } = queue.standing(&command);
    let button = egui::Button::new(command.describe().0).shortcut_text(command.keys().unwrap_or_default());
    if ui.add_enabled(is_enabled, button.selected(is_on == Some(true))).clicked() {
        queue.push(command.clone());
    }
    if command == Command::Choose(Purpose::Open) && !recent.is_empty() {
        ui.menu_button("Open recent", |ui| {
            for path in recent {
                let button = ui.button(path.file_name().unwrap_or_default().to_string_lossy());
                if button.on_hover_text(path.display().to_string()).clicked() {
                    queue.push(Command::Leave(Departure::Load(Source::File(path.clone()))));
                }
            }
        });
    }
}
