//! Small widgets that several panels use.

use std::ops::RangeInclusive;

use super::egui::{self, DragValue, Response, Ui, WidgetInfo, WidgetType};

/// Reads a typed number, with a decimal point or a decimal comma.
pub fn parse_number(text: &str) -> Option<f64> {
    let plain: String = text
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(|c| match c {
            ',' => '.',
            '−' => '-',
            other => other,
        })
        .collect();
    plain.trim_end_matches(|c: char| !c.is_ascii_digit()).parse().ok().filter(|value: &f64| value.is_finite())
}

/// Reads seconds, or minutes and seconds as in 12:30.
fn parse_time(text: &str) -> Option<f64> {
    let scale = if text.contains("min") && !text.contains(':') { 60.0 } else { 1.0 };
    text.split(':').try_fold(0.0, |sum, part| Some(60.0 * sum + parse_number(part)?)).map(|time| time * scale)
}

/// To three significant figures at least, without trailing zeros.
pub fn short(value: f64) -> String {
    let digits = if value == 0.0 { 0 } else { (2.0 - value.abs().log10().floor()).clamp(2.0, 6.0) as usize };
    format!("{value:.digits$}").parse::<f64>().unwrap_or(value).to_string()
}

/// A number that is dragged or typed. A typed one counts once it is complete, and one in a file is never rounded.
pub fn field<'a>(value: &'a mut f64, range: RangeInclusive<f64>, unit: &str) -> DragValue<'a> {
    let speed = (value.abs() * 0.01).clamp(0.01, 1.0);
    let field =
        DragValue::new(value).range(range).clamp_existing_to_range(false).update_while_editing(false).speed(speed);
    field.custom_parser(parse_number).custom_formatter(|value, _| short(value)).suffix(if unit.is_empty() {
        String::new()
    } else {
        format!(" {unit}")
    })
}

pub fn time_field(value: &mut f64) -> DragValue<'_> {
    let format = |seconds: f64, _| {
        format!(
            "{}:{}{}",
            (seconds / 60.0).floor(),
            if seconds % 60.0 < 10.0 { "0" } else { "" },
            short(seconds % 60.0)
        )
    };
    field(value, 0.0..=crate::scenario::limits::MAX_TIME, "")
        .speed(1.0)
        .custom_parser(parse_time)
        .custom_formatter(format)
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
    row(ui, label, |ui| named(ui.add(field(value, range, unit)), WidgetType::DragValue, label).changed())
}

pub fn time_row(ui: &mut Ui, label: &str, value: &mut f64) {
    row(ui, label, |ui| {
        named(ui.add(time_field(value)), WidgetType::DragValue, label)
            .on_hover_text("Minutes:seconds. You can also type plain seconds.")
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
                named(ui.add(field(value, range, unit)), WidgetType::DragValue, &format!("{label}, value"))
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
    let has_focus = response.has_focus();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_numbers_are_read_as_people_write_them() {
        assert_eq!(["0,5", " 1.25 m", "−3", "1e-3"].map(parse_number), [0.5, 1.25, -3.0, 0.001].map(Some));
        assert_eq!(["", "NaN", "inf", "1,234.5"].map(parse_number), [None; 4]);
        assert_eq!(["90", "1:30", "1,5 min", "1:00:30"].map(parse_time), [90.0, 90.0, 90.0, 3630.0].map(Some));
    }
}
