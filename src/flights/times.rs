//! The times in a column, however they are spelt.

use super::dates::{Readings, readings};
use crate::scenario::{DAY, TimeOfDay};

/// How a column's bare numbers are meant. One cell alone cannot tell: 0.25 is 06:00 or 00:25.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spelling {
    /// 545
    Digits,
    /// 05.45. With `drops_zeros`, a spreadsheet has made 5.3 of 05.30.
    Dotted { drops_zeros: bool },
    /// 0.2396, or the same after a number of days.
    Fraction,
    /// Whole numbers up to 24 and no others, which may be hours or minutes.
    Unknown,
}

/// The digits before and after the decimal mark.
fn halves(cell: &str) -> Option<(&str, &str)> {
    let (whole, decimals) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
    (!whole.is_empty() && whole.chars().chain(decimals.chars()).all(|own| own.is_ascii_digit()))
        .then_some((whole, decimals))
}

fn value(digits: &str) -> f64 {
    digits.parse().unwrap_or(0.0)
}

impl Spelling {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let numbers: Vec<(&str, &str)> = cells.filter_map(halves).collect();
        let any = |holds: &dyn Fn(&str, &str) -> bool| numbers.iter().any(|(whole, decimals)| holds(whole, decimals));
        if any(&|whole, decimals| decimals.len() > 2 || value(whole) >= 20_000.0) {
            Self::Fraction
        } else if any(&|whole, decimals| whole.len() > 2 && value(decimals) == 0.0) {
            Self::Digits
        } else if !any(&|whole, _| whole != "0") && any(&|_, decimals| value(decimals) > 0.0) {
            Self::Fraction
        } else if any(&|_, decimals| !decimals.is_empty()) {
            Self::Dotted { drops_zeros: any(&|_, decimals| decimals.len() == 2 && !["25", "75"].contains(&decimals)) }
        } else if any(&|whole, _| value(whole) > 24.0) {
            Self::Digits
        } else {
            Self::Unknown
        }
    }

    /// Seconds since midnight, and the date if the cell has one.
    pub fn read(self, cell: &str) -> Result<(f64, Option<Readings>), String> {
        let allowed = "allowed: such as 05:45, 5:45 AM, 545 or 05.45, with a date or without";
        let unreadable = || format!("`{cell:.80}` is no time of day; {allowed}");
        let of_day =
            |text: String| text.parse::<TimeOfDay>().ok().map(|time| time.0).filter(|time| *time < 30.0 * 3600.0);
        if let Some((same_day, days)) =
            cell.rsplit_once('+').filter(|(_, days)| matches!(days.trim_end_matches(')'), "1" | "2"))
        {
            let (time, date) = self.read(same_day.trim_end_matches([' ', '(']))?;
            return Ok((time + DAY * value(days.trim_end_matches(')')), date));
        }
        let time = match (halves(cell), self) {
            (None, _) => {
                return written_out(cell).and_then(|(time, date)| Some((of_day(time)?, date))).ok_or_else(unreadable);
            }
            (Some((whole, decimals)), Self::Fraction) => {
                let time = (value(&format!("0.{decimals}")) * DAY / 60.0).round() * 60.0;
                match value(whole) {
                    days @ ..=7.0 => Some(time + days * DAY),
                    20_000.0.. => return Ok((time, Some(readings(whole)))),
                    _ => None,
                }
            }
            (Some((whole, decimals)), Self::Digits) if value(decimals) == 0.0 => {
                of_day(format!("{}:{:02}", (value(whole) / 100.0).floor(), value(whole) % 100.0))
            }
            (Some((whole, decimals)), Self::Dotted { drops_zeros })
                if drops_zeros || decimals.len() == 2 || value(decimals) == 0.0 =>
            {
                of_day(format!("{whole}:{decimals:0<2}"))
            }
            _ => return Err(format!("`{cell:.80}` could be more than one time; {allowed}")),
        };
        time.map(|time| (time, None)).ok_or_else(unreadable)
    }
}

/// The time in a text as `TimeOfDay` reads it, and the date before it.
fn written_out(cell: &str) -> Option<(String, Option<Readings>)> {
    let text = cell.to_lowercase();
    let text = ["uhr", "hrs", "h", "z", "utc", "lt"]
        .iter()
        .fold(text.trim_start_matches('\''), |text, end| text.trim_end_matches(end));
    let (text, half) =
        text.trim().split_at(text.trim().trim_end_matches(['a', 'p', 'm', '.', ' ', '\u{a0}', '\u{202f}']).len());
    let is_between =
        |at: &usize| text[..*at].ends_with(|own: char| own.is_ascii_digit()) || text[*at..].starts_with(' ');
    let (date, time) = text
        .rmatch_indices([' ', 't'])
        .map(|(at, _)| at)
        .find(is_between)
        .map_or(("", text), |at| (&text[..at], &text[at + 1..]));
    // An offset from UTC says only where the time is local.
    let time = if date.is_empty() { time } else { time.split(['+', '-']).next()? };
    let time = match time.contains(':') {
        true => time.split('.').next()?.to_owned(),
        false if (3..=4).contains(&time.len()) && time.bytes().all(|own| own.is_ascii_digit()) => {
            format!("{}:{}", &time[..time.len() - 2], &time[time.len() - 2..])
        }
        false => time.replace(['.', 'h'], ":"),
    };
    Some((time + half, (!date.is_empty()).then(|| readings(date))))
}
