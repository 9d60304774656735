//! Numbers and messages as they are shown, and names for what shows none.

use egui::{Response, WidgetInfo, WidgetType};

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
    response.widget_info(|| WidgetInfo::labeled(kind, response.enabled(), name));
    response
}
