//! Formulas, and text with formulas in it, as widgets.

use egui::{Response, Ui, WidgetType};

use super::text::named;
use super::{paint, style};
use crate::picture::formula::{self, Setting};
use crate::picture::{Color, Sheet};

/// The plain one, and that of what is ours.
pub fn inks(ui: &Ui) -> [Color; 2] {
    let theme = style::theme(ui.ctx());
    [theme.text, theme.accent]
}

/// A screen reader is given the source.
fn show(ui: &mut Ui, setting: Setting, source: &str) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(egui::vec2(setting.width as f32, setting.height() as f32), egui::Sense::hover());
    let mut sheet = Sheet::default();
    setting.draw(&mut sheet, paint::pixel(rect.min), [0.0; 2]);
    paint::draw(ui.painter(), sheet);
    named(response, WidgetType::Label, source)
}

/// It is set smaller if it would not fit.
pub fn formula(ui: &mut Ui, source: &str, size: f64) -> Response {
    let shrink = (f64::from(ui.available_width()) / formula::formula(source, size, inks(ui)).width).min(1.0);
    show(ui, formula::formula(source, size * shrink, inks(ui)), source)
}

pub fn paragraph(ui: &mut Ui, text: &str, size: f64) -> Response {
    show(ui, formula::paragraph(text, size, ui.available_width().into(), inks(ui)), text)
}
