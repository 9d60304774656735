//! Gives egui the system's fonts for the letters that its own lack.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontFamily};

use crate::picture::fonts::{ALL, font_with, other_letters};
use crate::scenario::Plan;

/// They are in use from the next frame on.
pub fn supply(context: &Context, plan: &Plan) {
    let mut fonts: Vec<_> = other_letters(plan).into_iter().filter_map(font_with).collect();
    fonts.dedup();
    for font in fonts {
        let name = format!("system {font}");
        if context.fonts(|known| known.definitions().font_data.contains_key(&name)) {
            continue;
        }
        ALL.with_face_data(font, |file, index| {
            let last = InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest };
            context.add_font(FontInsert::new(
                &name,
                FontData { index, ..FontData::from_owned(file.into()) },
                vec![last],
            ));
            context.request_repaint();
        });
    }
}
