//! The sheet of every key.

use egui::Ui;

use super::dialog::{Dialog, answer, fitting};
use crate::app::commands::command::{self, Command};
use crate::app::commands::queue::Queue;
use crate::app::editor::edits::Edit;
use crate::app::state::settings::Settings;

pub struct Keys;

impl Dialog for Keys {
    fn title(&self) -> &str {
        "Keys"
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Settings, _: &mut Queue) -> bool {
        let mouse = [
            ("Wheel, pinch", "Zoom at the pointer"),
            ("Right drag", "Pan, as two fingers do"),
            ("Tab, F6", "Next field, next panel"),
            ("Shift", "Straight line, or 15° steps"),
            ("Alt", "Do not snap"),
            ("Arrows", "Nudge, or step a tour"),
        ];
        let keyed = command::all().filter(|command| !matches!(command, Command::Edit(Edit::Nudge(_))));
        let keyed = keyed.filter_map(|command| Some((command.keys()?, command.describe().0)));
        let entries: Vec<(String, &str)> =
            mouse.map(|(keys, name)| (keys.to_owned(), name)).into_iter().chain(keyed).collect();
        let size = fitting(ui, 930.0, 640.0);
        ui.set_width(size.x);
        ui.heading("Keys");
        let count = ((size.x / 290.0) as usize).max(1);
        egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
            ui.columns(count, |columns| {
                for (index, (ui, entries)) in
                    columns.iter_mut().zip(entries.chunks(entries.len().div_ceil(count))).enumerate()
                {
                    egui::Grid::new(index).min_row_height(17.0).spacing([12.0, 5.0]).show(ui, |ui| {
                        for (keys, name) in entries {
                            ui.colored_label(ui.visuals().hyperlink_color, keys);
                            ui.label(name.trim_end_matches('…'));
                            ui.end_row();
                        }
                    });
                }
            });
        });
        answer(ui, &["Close"]).is_none()
    }
}
