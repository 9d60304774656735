//! Naming a file that a browser is to save.

use std::path::PathBuf;

use egui::{Ui, WidgetType};

use super::chooser::extension;
use super::dialog::{Dialog, answer_when, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::commands::queue::Queue;
use crate::app::kit::text::named;
use crate::app::state::settings::Settings;

pub struct Download {
    purpose: Purpose,
    name: String,
}

impl Download {
    pub fn new(purpose: Purpose, name: String) -> Self {
        Self { purpose, name }
    }
}

impl Dialog for Download {
    fn title(&self) -> &str {
        Command::Choose(self.purpose.clone()).describe().0.trim_end_matches('…')
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Settings, queue: &mut Queue) -> bool {
        let extensions = self.purpose.extensions();
        ui.set_width(fitting(ui, 380.0, 0.0).x);
        ui.heading(self.title());
        named(
            ui.add(egui::TextEdit::singleline(&mut self.name).desired_width(f32::INFINITY)),
            WidgetType::TextEdit,
            "File name",
        );
        ui.weak(format!("It goes to the browser's downloads, as .{}.", extensions.join(" or .")));
        let chosen = answer_when(ui, &["Download", "Cancel"], !self.name.trim().is_empty());
        if chosen == Some(0) {
            let mut path = PathBuf::from(self.name.trim().replace(['/', '\\'], "_"));
            if !extensions.contains(&extension(&path).as_str()) {
                path.add_extension(extensions[0]);
            }
            queue.push(Command::UseFile(self.purpose.clone(), path));
        }
        chosen.is_none()
    }
}
