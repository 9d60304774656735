//! The choice of a picture, a strip or a film.

use bevy_egui::egui::Ui;

use super::dialog::{Dialog, answer};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Picture, Purpose};
use crate::app::commands::queue::Queue;
use crate::app::kit::field::field;
use crate::app::kit::widgets::row;
use crate::app::state::settings::Settings;
use crate::picture::export::Format;
use crate::scenario::limits::{MAX_PANELS, MAX_PICTURE_SIDE};

pub struct Export(Picture);

impl Default for Export {
    fn default() -> Self {
        Self(Picture { format: Format::Png, panels: 1.0, size: [1920.0, 1080.0] })
    }
}

impl Dialog for Export {
    fn title(&self) -> &str {
        "Export"
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Settings, queue: &mut Queue) -> bool {
        let Self(export) = self;
        ui.set_width(330.0);
        ui.heading("Export");
        ui.weak("With the panes, layer, view and theme that you see, and your edits so far.");
        let kinds = [
            ("This moment (PNG)", Format::Png, 1.0, 1920.0),
            ("A strip of several times (PNG)", Format::Png, 6.0, 1920.0),
            ("The whole run (GIF)", Format::Gif, 1.0, 960.0),
            ("The whole run (MP4, needs ffmpeg)", Format::Mp4, 1.0, 1920.0),
        ];
        for (name, format, panels, width) in kinds {
            if ui.radio(export.format == format && (export.panels > 1.0) == (panels > 1.0), name).clicked() {
                *export = Picture { format, panels, size: [width, width * 9.0 / 16.0] };
            }
        }
        if export.panels > 1.0 {
            row(ui, "Times", |ui| field("Times", &mut export.panels, 2.0..=MAX_PANELS as f64, "").whole().show(ui));
        }
        for (name, side) in ["Width", "Height"].into_iter().zip(&mut export.size) {
            row(ui, name, |ui| field(name, side, 16.0..=MAX_PICTURE_SIDE.into(), "pixels").whole().speed(2.0).show(ui));
        }
        let chosen = answer(ui, &["Choose a file…", "Cancel"]);
        if chosen == Some(0) {
            queue.push(Command::Choose(Purpose::Picture(export.clone())));
        }
        chosen.is_none()
    }
}
