//! The menu bar, and the choice of layer beside it.

use std::path::PathBuf;

use egui::Ui;

use crate::app::commands::command::{self, Command, LAYERS};
use crate::app::commands::purpose::{Departure, Purpose, Source};
use crate::app::commands::queue::{Queue, Standing};
use crate::app::kit::form::form;
use crate::app::kit::widgets::{choice, names};
use crate::app::state::stage::Stage;
use crate::picture::{HEADING_SIGNS, Layer};
use crate::scenario::{Exhibit, Plan};

/// A corridor has no layer.
pub fn menus(ui: &mut Ui, shown: Option<(&Stage, &Plan)>, recent: &[PathBuf], queue: &mut Queue) {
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
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| switches(ui, shown, queue));
    };
    form(ui, |ui| egui::MenuBar::new().ui(ui, bar));
}

fn switches(ui: &mut Ui, shown: Option<(&Stage, &Plan)>, queue: &mut Queue) {
    // Unlike the menus, they look like buttons.
    ui.set_style(ui.ctx().global_style());
    queue.button(ui, "Present", Command::Present);
    queue.button(ui, "Compare", Command::Compare);
    let Some((stage, plan)) = shown.filter(|_| ui.available_width() > 330.0) else { return };
    let mut layer = stage.layer;
    ui.separator();
    queue.button(ui, "3D", Command::Solid);
    queue.button(ui, "Dots", Command::Tracers);
    queue.button(ui, "Arrows", Command::Arrows);
    if ui.available_width() > 300.0 {
        topic(ui, stage, plan, queue);
    }
    ui.spacing_mut().combo_width = 160.0;
    let layers = LAYERS.map(|layer| (layer, layer.title().into()));
    if ui.allocate_ui(egui::vec2(165.0, 21.0), |ui| choice(ui, "Layer", &mut layer, layers)).inner {
        queue.push(Command::Layer(layer));
    }
}

/// Which heading or which group the layer is about.
fn topic(ui: &mut Ui, stage: &Stage, plan: &Plan, queue: &mut Queue) {
    ui.spacing_mut().combo_width = 110.0;
    let room = egui::vec2(115.0, 21.0);
    match plan.groups.first() {
        _ if stage.layer == Layer::Heading => {
            let (mut heading, signs) = (stage.heading, HEADING_SIGNS.map(String::from).into_iter().enumerate());
            if ui.allocate_ui(room, |ui| choice(ui, "Heading of the layer", &mut heading, signs)).inner {
                queue.push(Command::Heading(heading));
            }
        }
        Some(first) if stage.layer.is_about_a_group() => {
            let mut name =
                plan.groups.iter().find(|own| Some(&own.name) == stage.group.as_ref()).unwrap_or(first).name.clone();
            let all = names(plan.groups.iter().map(|own| &own.name));
            if ui.allocate_ui(room, |ui| choice(ui, "Group of the layer", &mut name, all)).inner {
                queue.push(Command::Group(name));
            }
        }
        _ => _ = ui.allocate_ui(room, |ui| queue.button(ui, "Equation", Command::Exhibit(Exhibit::Equation))),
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
