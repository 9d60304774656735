//! A number that is dragged or typed.

use std::cell::Cell;
use std::ops::RangeInclusive;

use egui::{DragValue, Event, Key, Modifiers, Response, Ui, WidgetType};

use super::text::{named, short};
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Clock, Time, TimeOfDay};

/// What may be typed in place of a field's own unit: that unit, the other, and its worth.
const OTHER_UNITS: [(&str, &str, f64); 9] = [
    ("m", "mm", 0.001),
    ("m", "cm", 0.01),
    ("m", "km", 1000.0),
    ("m", "in", 0.0254),
    ("m", "ft", 0.3048),
    ("s", "min", 60.0),
    ("s", "h", 3600.0),
    ("m/s", "km/h", 1.0 / 3.6),
    ("/m²", "/m2", 1.0),
];

/// Takes the marks out of "4,000". A measure may have three decimals, and so may any number with a point but a head count.
fn without_thousands(text: &str, unit: &str) -> String {
    let marks: &[char] = match unit {
        "m" | "m/s" | "/m²" | "/m/s" | "°" => &[],
        "people" => &[',', '.'],
        _ => &[','],
    };
    let digits = text.trim().trim_end_matches(|own: char| !own.is_ascii_digit());
    let groups: Vec<&str> = digits.split(marks).collect();
    let is_grouped =
        !digits.starts_with('0') && (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|own| own.len() == 3);
    if is_grouped { text.replace(marks, "") } else { text.into() }
}

/// Reads a number with a decimal point or a decimal comma, and perhaps a unit, and gives it in `unit`.
pub fn parse_number(text: &str, unit: &str) -> Option<f64> {
    let plain = |text: &str| text.to_lowercase().replace(char::is_whitespace, "").replace(',', ".").replace('−', "-");
    let others = OTHER_UNITS.into_iter().filter(|(own, ..)| *own == unit).map(|(_, other, worth)| (other, worth));
    let text = plain(&without_thousands(text, unit));
    let read = |(unit, worth): (&str, f64)| Some(text.strip_suffix(&plain(unit))?.parse::<f64>().ok()? * worth);
    [("", 1.0), (unit, 1.0)].into_iter().chain(others).find_map(read).filter(|value| value.is_finite())
}

/// Reads seconds, or minutes and seconds as in 12:30.
pub fn parse_time(text: &str) -> Option<f64> {
    if !text.contains(':') {
        return parse_number(text, "s");
    }
    let mut parts = text.trim().trim_end_matches("min").split(':');
    parts.try_fold(0.0, |sum, part| Some(60.0 * sum + parse_number(part, "").filter(|part| part.is_sign_positive())?))
}

fn minutes_and_seconds(time: f64) -> String {
    let time = (time * 100.0).round() / 100.0;
    let seconds = time % 60.0;
    format!("{}:{}{}", (time / 60.0).floor(), if seconds < 10.0 { "0" } else { "" }, short(seconds))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Decimal,
    Whole,
    Time,
    /// Seconds from this time of day.
    OfDay(TimeOfDay),
}

pub struct Field<'a> {
    name: &'a str,
    value: &'a mut f64,
    range: RangeInclusive<f64>,
    unit: &'a str,
    speed: f64,
    kind: Kind,
}

/// What a field keeps from one frame to the next.
#[derive(Clone, Default)]
struct Typing {
    /// Whether the text is the user's. Otherwise it is the value, rounded.
    is_edited: bool,
    complaint: Option<String>,
}

/// `name` is for screen readers and tests.
pub fn field<'a>(name: &'a str, value: &'a mut f64, range: RangeInclusive<f64>, unit: &'a str) -> Field<'a> {
    Field { name, speed: (value.abs() * 0.01).clamp(0.01, 1.0), value, range, unit, kind: Kind::Decimal }
}

pub fn time_field<'a>(name: &'a str, value: &'a mut f64) -> Field<'a> {
    Field { kind: Kind::Time, ..field(name, value, 0.0..=MAX_TIME, "").speed(1.0) }
}

/// For a moment of the run, which is a time of day if there is a clock.
pub fn moment_field<'a>(name: &'a str, value: &'a mut f64, clock: Clock) -> Field<'a> {
    let field = time_field(name, value);
    if let Some(start) = clock { Field { kind: Kind::OfDay(start), ..field.speed(30.0) } } else { field }
}

/// The same for a time as a plan states it. It keeps its spelling until it is changed.
pub fn stated_time(ui: &mut Ui, name: &str, time: &mut Time, clock: Clock) {
    let mut seconds = time.seconds(clock);
    if moment_field(name, &mut seconds, clock).show(ui) {
        *time = Time::after(clock, seconds);
    }
}

impl Field<'_> {
    /// The change for each pixel of a drag.
    pub fn speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    pub fn whole(self) -> Self {
        Self { kind: Kind::Whole, ..self.speed(0.2) }
    }

    fn format(&self, value: f64) -> String {
        match self.kind {
            Kind::Time => minutes_and_seconds(value),
            Kind::OfDay(start) => Time::after(Some(start), value).to_string(),
            Kind::Decimal | Kind::Whole => short(value),
        }
    }

    fn read(&self, text: &str) -> Result<f64, String> {
        if let Kind::OfDay(start) = self.kind {
            let time = text.parse().map_err(|_| format!("“{text}” is not a time of day. Type 05:45 or 5:45 pm."));
            return time.map(|time| Time::OfDay(time).seconds(Some(start)));
        }
        let [least, most] = [self.range.start(), self.range.end()].map(|end| self.format(*end));
        match if self.kind == Kind::Time { parse_time(text) } else { parse_number(text, self.unit) } {
            Some(value) if self.range.contains(&value) => Ok(value),
            Some(_) if *self.range.end() == f64::MAX => Err(format!("{text} is out of range. Type {least} or more.")),
            Some(_) => Err(format!("{text} is out of range. Type {least} to {most}.")),
            None if self.kind == Kind::Time => Err(format!("“{text}” is not a time. Type 1:30, 90 or 1.5 min.")),
            None => Err(format!("“{text}” is not a number. Type one such as 1250, 2.5 or 2,5.")),
        }
    }

    /// Returns whether the value has changed. A typed one counts once it is complete.
    ///
    /// egui's own handling of the text will not do: it reports a change at each keystroke, rounds a value that was only
    /// looked at, takes the text a frame after Escape, and drops or clamps a bad one in silence.
    pub fn show(self, ui: &mut Ui) -> bool {
        let (before, mut value, left_with) = (*self.value, *self.value, Cell::new(None));
        let widget = DragValue::new(&mut value)
            .range(self.range.clone())
            .clamp_existing_to_range(false)
            .update_while_editing(false)
            .speed(self.speed)
            .suffix(if self.unit.is_empty() { String::new() } else { format!(" {}", self.unit) })
            .custom_formatter(|value, _| self.format(value))
            .custom_parser(|text| {
                left_with.set(Some(text.trim().to_owned()));
                None
            });
        let response = named(ui.add(widget), WidgetType::DragValue, self.name);
        let mut typing: Typing = ui.data_mut(|data| data.remove_temp(response.id)).unwrap_or_default();
        let is_press = |event: &Event| {
            matches!(event, Event::Key { pressed: true, .. } | Event::PointerButton { pressed: true, .. })
        };
        typing.complaint.take_if(|_| ui.input(|input| input.events.iter().any(is_press)));
        typing.is_edited = value == before && (typing.is_edited || response.changed());
        match left_with.take().filter(|text| typing.is_edited && !text.is_empty()).map(|text| self.read(&text)) {
            Some(Ok(typed)) => value = typed,
            Some(Err(complaint)) => typing.complaint = Some(complaint),
            None => {}
        }
        typing.is_edited &= keeps_focus(ui, &response);
        if let Some(complaint) = &typing.complaint {
            response.show_tooltip_ui(|ui| _ = ui.colored_label(ui.visuals().error_fg_color, complaint));
        } else if self.kind == Kind::Time {
            response.clone().on_hover_text("Minutes:seconds. You can also type plain seconds.");
        }
        if typing.is_edited || typing.complaint.is_some() {
            ui.data_mut(|data| data.insert_temp(response.id, typing));
        }
        if value != before {
            *self.value = match self.kind {
                Kind::Whole => value.round(),
                Kind::OfDay(_) if response.dragged() => 60.0 * (value / 60.0).round(),
                _ => value,
            };
        }
        *self.value != before
    }
}

/// The key that ends the typing is used up, so that it does not also answer the dialog round the field.
fn keeps_focus(ui: &Ui, response: &Response) -> bool {
    let (had, has) = ui.memory(|memory| (memory.had_focus_last_frame(response.id), memory.has_focus(response.id)));
    if had && !has {
        ui.input_mut(|input| [Key::Enter, Key::Escape].map(|key| input.consume_key(Modifiers::NONE, key)));
    }
    has
}

#[cfg(test)]
mod tests {
    use egui::{Context, RawInput};

    use super::*;

    #[test]
    fn typed_numbers_are_read_as_people_write_them() {
        let metres = |text| parse_number(text, "m");
        assert_eq!(["0,5", " 1.25 m", "−3", "1e-3", "50 CM"].map(metres), [0.5, 1.25, -3.0, 0.001, 0.5].map(Some));
        assert_eq!(["", "NaN", "inf", "1,234.5", "5 s", "2k"].map(metres), [None; 6]);
        let people = |text| parse_number(text, "people");
        assert_eq!(
            ["4,000", "4.000 people", "1,200,000", "4 000", "2,5", "0,125"].map(people),
            [4e3, 4e3, 1.2e6, 4e3, 2.5, 0.125].map(Some)
        );
        assert_eq!(
            [metres("1,125"), parse_number("4,000", ""), parse_number("1.125", "")],
            [1.125, 4e3, 1.125].map(Some)
        );
        assert_eq!(["90", "1:30", "1,5 min", "1:00:30"].map(parse_time), [90.0, 90.0, 90.0, 3630.0].map(Some));
        assert_eq!(["1:-5", "-0:30", "1:", "soon"].map(parse_time), [None; 4]);
        assert_eq!([5.5, 119.999].map(minutes_and_seconds), ["0:05.5", "2:00"]);
    }

    /// Tabs into a field that holds 1.125, types a letter a frame, and leaves it by a key.
    /// Returns each value that was reported as a change, and whether a complaint is left showing.
    fn typed(text: &str, leave: Key) -> (Vec<f64>, bool) {
        let key =
            |key, pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Modifiers::NONE };
        let letters = text.chars().map(|letter| Event::Text(letter.into()));
        let events = [Event::PointerGone, key(Key::Tab, true), key(Key::Tab, false)].into_iter().chain(letters);
        let (context, mut value, mut changes) = (Context::default(), 1.125, Vec::new());
        for event in events.chain([key(leave, true), Event::PointerGone, key(leave, false), Event::PointerGone]) {
            let output = context.run_ui(RawInput { events: vec![event], ..RawInput::default() }, |ui| {
                if field("Width", &mut value, 0.0..=100.0, "m").show(ui) {
                    changes.push(value);
                }
                let _ = ui.button("Next");
            });
            output.drop_without_applying_deltas();
        }
        assert_eq!(value, changes.last().copied().unwrap_or(1.125));
        (changes, context.data(|data| data.count::<Typing>()) > 0)
    }

    #[test]
    fn a_field_changes_once_when_its_text_is_complete_and_says_why_if_it_does_not() {
        assert_eq!(typed("40,5", Key::Enter), (vec![40.5], false));
        assert_eq!(typed("40", Key::Tab), (vec![40.0], false));
        assert_eq!(typed("40", Key::Escape), (vec![], false));
        assert_eq!(typed("", Key::Enter), (vec![], false));
        assert_eq!(typed("400", Key::Enter), (vec![], true));
        assert_eq!(typed("wide", Key::Enter), (vec![], true));
    }
}
