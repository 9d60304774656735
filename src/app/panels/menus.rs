//! The menu bar, and the choice of layer beside it.

use crate::app::commands::{self, Command, LAYERS};
use crate::app::dialogs::Purpose;
use crate::app::egui::{self, Ui};
use crate::app::files::Source;
use crate::app::studio::Studio;
use crate::app::widgets::choice;
use crate::scenario::Content;

impl Studio {
    pub(in crate::app) fn menus(&mut self, ui: &mut Ui) {
        egui::MenuBar::new().ui(ui, |ui| {
            for (title, groups) in commands::menus() {
                ui.menu_button(title, |ui| {
                    for (index, group) in groups.into_iter().enumerate() {
                        if index > 0 {
                            ui.separator();
                        }
                        group.into_iter().for_each(|command| self.menu_entry(ui, command));
                    }
                });
            }
            ui.separator();
            self.button(ui, "Gallery", Command::Gallery);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                // These are switches, so unlike the menus they look like buttons.
                ui.set_style(ui.ctx().global_style());
                self.button(ui, "Present", Command::Present);
                self.button(ui, "Compare", Command::Compare);
                if matches!(self.draft, Content::Plan(_)) && ui.available_width() > 290.0 {
                    ui.separator();
                    self.button(ui, "Dots", Command::Tracers);
                    self.button(ui, "Arrows", Command::Arrows);
                    ui.spacing_mut().combo_width = 160.0;
                    ui.allocate_ui(egui::vec2(165.0, 21.0), |ui| {
                        choice(ui, "Layer", &mut self.canvas.layer, LAYERS.map(|layer| (layer, layer.title().into())))
                    });
                }
            });
        });
    }

    fn menu_entry(&mut self, ui: &mut Ui, command: Command) {
        let (name, (is_enabled, is_on)) = (command.describe().0, self.state_of(&command));
        let keys = command.keys().unwrap_or_default();
        if ui
            .add_enabled(is_enabled, egui::Button::new(name).shortcut_text(keys).selected(is_on == Some(true)))
            .clicked()
        {
            self.queue(command.clone());
        }
        if command == Command::Choose(Purpose::Open) && !self.settings.recent.is_empty() {
            ui.menu_button("Open recent", |ui| {
                for path in self.settings.recent.clone() {
                    if ui
                        .button(path.file_name().unwrap_or_default().to_string_lossy())
                        .on_hover_text(path.display().to_string())
                        .clicked()
                    {
                        self.queue(Command::Load(Source::File(path)));
                    }
                }
            });
        }
    }
}
