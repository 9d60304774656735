//! Small widgets that several panels use.

use std::ops::RangeInclusive;

use super::egui::{self, Response, Ui, WidgetInfo, WidgetType};
use super::field::{field, time_field};

/// To three significant figures at least, without trailing zeros.
pub fn short(value: f64) -> String {
    let digits = if value == 0.0 { 0 } else { (2.0 - value.abs().log10().floor()).clamp(2.0, 11.0) as usize };
    format!("{value:.digits$}").parse::<f64>().unwrap_or(value).to_string()
}

/// A message written for a terminal, with a capital at its start and quotation marks for its backticks.
pub fn sentence(text: &str) -> String {
    let mut marks = ['“', '”'].into_iter().cycle();
    let mut letters = text.chars().map(|letter| if letter == '`' { marks.next().unwrap_or(letter) } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Gives a widget with no text of its own a name, for screen readers and tests.
pub fn named(response: Response, kind: WidgetType, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(kind, true, name));
    response
}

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

/// A direction in degrees, with a button for each way along the axes.
pub fn heading_row(ui: &mut Ui, degrees: &mut f64) {
    row(ui, "Heading", |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        field("Heading", degrees, -360.0..=360.0, "°").show(ui);
        for (arrow, name, way) in [("⬇", "Down", 270.0), ("⬅", "Left", 180.0), ("⬆", "Up", 90.0), ("➡", "Right", 0.0)]
        {
            let button = ui.add(egui::Button::new(arrow).small().selected(degrees.rem_euclid(360.0) == way));
            if named(button, WidgetType::Button, name).clicked() {
                *degrees = way;
            }
        }
    });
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

/// A text that is handed over only when it is complete, since half a name may be another thing's.
pub fn text_row(ui: &mut Ui, label: &str, text: &str) -> Option<String> {
    let id = ui.id().with((label, text));
    let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| text.to_owned());
    let edit =
        |ui: &mut Ui| ui.add(egui::TextEdit::singleline(&mut typed).id(id.with("box")).desired_width(f32::INFINITY));
    let response = named(row(ui, label, edit), WidgetType::TextEdit, label);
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
    ui.small_button("×").on_hover_text("Remove").clicked()
}
