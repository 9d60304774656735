//! Small widgets that several panels use.

use std::ops::RangeInclusive;

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Response, Ui, WidgetInfo, WidgetType};
use egui_phosphor::regular as icon;

use super::field::{field, moment_field, time_field};
use super::text::named;
use crate::scenario::Clock;

/// A label on the left and its widget on the right.
pub fn row<R>(ui: &mut Ui, label: &str, widget: impl FnOnce(&mut Ui) -> R) -> R {
    ui.horizontal(|ui| {
        ui.label(label);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), widget).inner
    })
    .inner
}

pub fn number_row(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, unit: &str) -> bool {
    row(ui, label, |ui| field(label, value, range, unit).show(ui))
}

pub fn time_row(ui: &mut Ui, label: &str, value: &mut f64) {
    row(ui, label, |ui| time_field(label, value).show(ui));
}

pub fn moment_row(ui: &mut Ui, label: &str, value: &mut f64, clock: Clock) {
    row(ui, label, |ui| moment_field(label, value, clock).show(ui));
}

/// For a value that is kept in another unit, of which `unit` is so many.
pub fn scaled_row(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, (unit, worth): (&str, f64)) {
    let mut shown = *value / worth;
    if number_row(ui, label, &mut shown, range, unit) {
        *value = shown * worth;
    }
}

pub const MINUTES: (&str, f64) = ("min", 60.0);
pub const PER_CENT: (&str, f64) = ("%", 0.01);

/// A menu that stays open while its entries are ticked.
pub fn tick_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> Response {
    let stays = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let list = |ui: &mut Ui| _ = egui::ScrollArea::vertical().max_height(340.0).show(ui, contents);
    MenuButton::new(title).config(stays).ui(ui, list).0
}

/// For a bar: a label, and its number after it.
pub fn number(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, unit: &str) -> bool {
    ui.label(label);
    field(label, value, range, unit).show(ui)
}

/// A direction in degrees, with a button for each way along the axes.
pub fn heading_picker(ui: &mut Ui, degrees: &mut f64) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 3.0;
        field("Heading", degrees, -360.0..=360.0, "°").show(ui);
        let ways = [
            (icon::ARROW_DOWN, "Down", 270.0),
            (icon::ARROW_LEFT, "Left", 180.0),
            (icon::ARROW_UP, "Up", 90.0),
            (icon::ARROW_RIGHT, "Right", 0.0),
        ];
        for (arrow, name, way) in ways {
            if icon_button(ui, (arrow, name), Some(degrees.rem_euclid(360.0) == way), 22.0).clicked() {
                *degrees = way;
            }
        }
    });
}

/// A square button that shows an icon and is known by a name. `is_on` is for one that switches something.
pub fn icon_button(ui: &mut Ui, (icon, name): (&str, &str), is_on: Option<bool>, side: f32) -> Response {
    let (rect, response) = ui.allocate_exact_size(egui::Vec2::splat(side), egui::Sense::click());
    let is_lit = is_on == Some(true);
    let look = ui.style().interact_selectable(&response, is_lit);
    if is_lit || response.hovered() || response.has_focus() {
        let rim = if response.has_focus() { ui.visuals().selection.stroke } else { egui::Stroke::NONE };
        ui.painter().rect(rect, 5.0, look.weak_bg_fill, rim, egui::StrokeKind::Inside);
    }
    let font = egui::FontId::proportional((side * 0.68).round());
    ui.painter().text(rect.center(), egui::Align2::CENTER_CENTER, icon, font, look.text_color());
    response.widget_info(|| match is_on {
        Some(is_on) => WidgetInfo::selected(WidgetType::Button, ui.is_enabled(), is_on, name),
        None => WidgetInfo::labeled(WidgetType::Button, ui.is_enabled(), name),
    });
    response
}

/// A number that can be switched off.
pub fn optional_row(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    usual: f64,
    range: RangeInclusive<f64>,
    unit: &str,
) {
    ui.horizontal(|ui| {
        let mut is_on = value.is_some();
        ui.checkbox(&mut is_on, label);
        *value = is_on.then(|| value.unwrap_or(usual));
        if let Some(value) = value {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                field(&format!("{label}, value"), value, range, unit).show(ui)
            });
        }
    });
}

pub fn text_row(ui: &mut Ui, label: &str, text: &str) -> Option<String> {
    row(ui, label, |ui| text_box(ui, label, text, f32::INFINITY))
}

/// A text that is handed over only when it is complete, since half a name may be another thing's.
pub fn text_box(ui: &mut Ui, label: &str, text: &str, width: f32) -> Option<String> {
    let id = ui.id().with((label, text));
    let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| text.to_owned());
    let edit = egui::TextEdit::singleline(&mut typed).id(id.with("box")).desired_width(width);
    let response = named(ui.add(edit), WidgetType::TextEdit, label);
    // The response would also deny it while another program is in front.
    let has_focus = ui.memory(|memory| memory.has_focus(response.id));
    ui.data_mut(|data| if has_focus { _ = data.insert_temp(id, typed.clone()) } else { data.remove::<String>(id) });
    (response.lost_focus() && typed != text && !ui.input(|input| input.key_pressed(egui::Key::Escape))).then_some(typed)
}

/// One of a few values, from a list that drops down.
pub fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let options: Vec<(T, String)> = options.into_iter().collect();
    let (shown, before) =
        (options.iter().find(|(option, _)| option == value).map_or("", |(_, text)| text).to_owned(), value.clone());
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).height(420.0).truncate().show_ui(ui, |ui| {
        options.into_iter().for_each(|(option, text)| _ = ui.selectable_value(value, option, text));
    });
    named(list.response, WidgetType::ComboBox, name);
    *value != before
}

/// Options for `choice` that are their own names.
pub fn names<'a>(names: impl IntoIterator<Item = &'a String>) -> Vec<(String, String)> {
    names.into_iter().map(|name| (name.clone(), name.clone())).collect()
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(egui::RichText::new(text.to_uppercase()).small().weak().extra_letter_spacing(1.0));
}

pub fn remove_button(ui: &mut Ui) -> bool {
    icon_button(ui, (icon::X, "Remove"), None, 20.0).on_hover_text("Remove").clicked()
}

pub fn low_wall(ui: &mut Ui, is_low: &mut bool) {
    ui.checkbox(is_low, "Low").on_hover_text("A seat or a desk: it stops people, and shields nobody from contagion.");
}

pub fn avoid_alarm(ui: &mut Ui, avoid: &mut bool) {
    ui.checkbox(avoid, "Avoided").on_hover_text("While it sounds, people leave it and routes go round it.");
}

/// Of equal width. Unlike egui's own, they do not stretch text to both edges.
pub fn columns(ui: &mut Ui, count: usize, add: impl FnOnce(&mut [Ui])) {
    ui.columns(count, |columns| {
        let left =
            |column: &mut Ui| column.new_child(egui::UiBuilder::new().layout(egui::Layout::top_down(egui::Align::Min)));
        add(&mut Vec::from_iter(columns.iter_mut().map(left)))
    });
}
