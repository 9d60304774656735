//! Times as a plan states them: seconds from the start, or a time of day.

use std::fmt;
use std::str::FromStr;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub const DAY: f64 = 86_400.0;

/// Seconds since a midnight. `25:30` is half past one on the next day.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct TimeOfDay(pub f64);

impl FromStr for TimeOfDay {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let letters = text.to_lowercase().replace(char::is_whitespace, "");
        let digits = letters.trim_end_matches(['a', 'p', 'm', '.']);
        let number = |part: &str| part.parse::<u16>().ok().filter(|_| part.bytes().all(|own| own.is_ascii_digit()));
        let sixtieths = |part: &str| number(part).filter(|own| *own < 60 && part.len() == 2).map(f64::from);
        let read = || {
            let half = letters[digits.len()..].replace('.', "");
            let (hour, minute, second) = match digits.split(':').collect::<Vec<_>>()[..] {
                [hour] if !half.is_empty() => (number(hour)?, 0.0, 0.0),
                [hour, minute] => (number(hour)?, sixtieths(minute)?, 0.0),
                [hour, minute, second] => (number(hour)?, sixtieths(minute)?, sixtieths(second)?),
                _ => return None,
            };
            let hour = match (half.as_str(), hour) {
                ("", _) => hour,
                ("am" | "a", 1..=12) => hour % 12,
                ("pm" | "p", 1..=12) => hour % 12 + 12,
                _ => return None,
            };
            Some(Self(3600.0 * f64::from(hour) + 60.0 * minute + second))
        };
        read().ok_or_else(|| format!("`{text:.80}` is no time of day; allowed: such as \"05:45\" or \"17:45:30\""))
    }
}

impl TryFrom<String> for TimeOfDay {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.0.round() as u64;
        write!(f, "{:02}:{:02}", seconds / 3600, seconds / 60 % 60)?;
        if seconds.is_multiple_of(60) { Ok(()) } else { write!(f, ":{:02}", seconds % 60) }
    }
}

impl From<TimeOfDay> for String {
    fn from(time: TimeOfDay) -> Self {
        time.to_string()
    }
}

impl TimeOfDay {
    /// What a clock on the wall shows so many seconds later, to the minute.
    pub fn shown_after(self, seconds: f64) -> String {
        Self(60.0 * ((self.0 + seconds + 1e-6) / 60.0).floor().rem_euclid(1440.0)).to_string()
    }
}

/// The time of day at which a run starts, if it has one.
pub type Clock = Option<TimeOfDay>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Time {
    Seconds(f64),
    OfDay(TimeOfDay),
}

impl Time {
    /// So many seconds from the start, as a time of day if there is a clock.
    pub fn after(clock: Clock, seconds: f64) -> Self {
        let of_day = |start: TimeOfDay| start.0 + seconds.round().max(0.0);
        let short = |time: f64| if seconds.round() < DAY { time % DAY } else { time };
        clock.map_or(Self::Seconds(seconds), |start| Self::OfDay(TimeOfDay(short(of_day(start)))))
    }

    /// From the start. A time of day before the clock's is the next day's.
    pub fn seconds(self, clock: Clock) -> f64 {
        match self {
            Self::Seconds(seconds) => seconds,
            Self::OfDay(time) => match time.0 - clock.map_or(0.0, |start| start.0) {
                later @ 0.0.. => later,
                earlier => earlier + DAY,
            },
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Seconds(seconds) => write!(f, "{seconds} s"),
            Self::OfDay(time) => time.fmt(f),
        }
    }
}

impl Serialize for Time {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Seconds(seconds) => seconds.serialize(writer),
            Self::OfDay(time) => time.serialize(writer),
        }
    }
}

struct NumberOrText;

impl Visitor<'_> for NumberOrText {
    type Value = Time;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number of seconds, or a time of day such as \"05:45\"")
    }

    fn visit_f64<E>(self, seconds: f64) -> Result<Time, E> {
        Ok(Time::Seconds(seconds))
    }

    fn visit_u64<E>(self, seconds: u64) -> Result<Time, E> {
        Ok(Time::Seconds(seconds as f64))
    }

    fn visit_i64<E>(self, seconds: i64) -> Result<Time, E> {
        Ok(Time::Seconds(seconds as f64))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Time, E> {
        text.parse().map(Time::OfDay).map_err(|cause| E::custom(format!("{cause}, or seconds without quotes")))
    }
}

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_any(NumberOrText)
    }
}

/// A moment of a run for a reader: "09:15" with a clock, and otherwise "125 s".
pub fn moment(clock: Clock, seconds: f64) -> String {
    clock.map_or_else(|| format!("{seconds:.0} s"), |start| start.shown_after(seconds))
}

/// A wait for a reader: "40 s" or "12.5 min".
pub fn length_of_time(seconds: f64) -> String {
    match (seconds / 6.0).round() / 10.0 {
        ..1.0 => format!("{seconds:.0} s"),
        minutes => format!("{minutes} min"),
    }
}
