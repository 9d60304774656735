//! When a stop or an exit serves, and how fast.

use serde::{Deserialize, Serialize};

use super::limits::{MAX_PER_MINUTE, MAX_TIME};
use super::time::{Clock, DAY, Time};

/// One entry of `hours`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shift {
    pub from: Time,
    pub to: Time,
    /// Takes the place of the stop's or the exit's own.
    #[serde(default)]
    pub per_minute: Option<f64>,
}

impl Shift {
    /// An empty list of hours means always, so this stands for never.
    pub const NEVER: Self = Self { from: Time::Seconds(0.0), to: Time::Seconds(0.0), per_minute: None };

    /// A place's own rate, or else the highest of its shifts.
    pub fn usual_rate(per_minute: Option<f64>, shifts: &[Self]) -> Option<f64> {
        per_minute.or_else(|| shifts.iter().filter_map(|shift| shift.per_minute).reduce(f64::max))
    }

    /// A whole list of hours, for a reader.
    pub fn in_words(shifts: &[Self], clock: Clock) -> String {
        let each = shifts.iter().filter(|shift| shift.from != shift.to).map(|Self { from, to, per_minute }| {
            let [from, to] = [from, to]
                .map(|own| if let Time::Seconds(seconds) = own { Time::after(clock, *seconds) } else { *own });
            format!("{from}–{to}{}", per_minute.map(|rate| format!(" at {rate} a minute")).unwrap_or_default())
        });
        match each.collect::<Vec<_>>().join(", ") {
            _ if shifts.is_empty() => "always".into(),
            none if none.is_empty() => "never".into(),
            some => some,
        }
    }

    /// In seconds from the start. Two times of one day hold on every day, and may span midnight.
    pub fn spans(self, clock: Clock) -> Vec<[f64; 2]> {
        match (self.from, self.to) {
            (Time::OfDay(from), Time::OfDay(to)) if from.0.max(to.0) <= DAY => {
                let first = from.0 - clock.map_or(0.0, |start| start.0);
                let length = to.0 - from.0 + if to < from { DAY } else { 0.0 };
                let starts = (-1..=(MAX_TIME / DAY) as i32 + 1).map(|day| first + DAY * f64::from(day));
                starts.map(|start| [start, start + length]).filter(|[_, end]| *end > 0.0).collect()
            }
            (from, to) => vec![[from.seconds(clock), to.seconds(clock)]],
        }
    }
}

/// Seconds from the start, and people a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OpenSpan {
    pub from: f64,
    pub to: f64,
    pub rate: f64,
}

/// A list of shifts as spans that are in order and do not overlap.
#[derive(Clone, Debug, PartialEq)]
pub struct Hours(Vec<OpenSpan>);

impl Hours {
    /// The people a second that stand for no limit.
    pub const UNLIMITED: f64 = MAX_PER_MINUTE / 60.0;

    /// Where two shifts overlap, the later in the list holds. `None` if there are no shifts, and so no closing.
    pub fn of(shifts: &[Shift], per_minute: Option<f64>, clock: Clock) -> Option<Self> {
        let of_shift = |shift: &Shift| {
            let rate = shift.per_minute.or(per_minute).unwrap_or(MAX_PER_MINUTE) / 60.0;
            shift.spans(clock).into_iter().map(move |[from, to]| OpenSpan { from, to, rate })
        };
        let all: Vec<OpenSpan> = shifts.iter().flat_map(of_shift).collect();
        let mut times: Vec<f64> = all.iter().flat_map(|span| [span.from, span.to]).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let between = |pair: &[f64]| {
            let last = all.iter().rfind(|span| span.from <= pair[0] && pair[1] <= span.to)?;
            Some(OpenSpan { from: pair[0], to: pair[1], rate: last.rate })
        };
        (!shifts.is_empty()).then(|| Self(times.windows(2).filter_map(between).collect()))
    }

    /// Those that have not ended at some time.
    pub fn after(&self, time: f64) -> &[OpenSpan] {
        &self.0[self.0.partition_point(|span| span.to <= time)..]
    }

    pub fn is_open(&self, time: f64) -> bool {
        self.after(time).first().is_some_and(|span| span.from <= time)
    }

    /// When it has served so many people from some time on, and can take the next. Infinite if it never can.
    pub fn turn(&self, time: f64, mut people: f64) -> f64 {
        for span in self.after(time) {
            let start = span.from.max(time);
            if people < span.rate * (span.to - start) {
                return start + people / span.rate;
            }
            people -= span.rate * (span.to - start);
        }
        f64::INFINITY
    }

    /// The seconds for which it is open between the start and some time.
    pub fn open_until(&self, end: f64) -> f64 {
        self.0.iter().map(|span| (span.to.min(end) - span.from.max(0.0)).max(0.0)).sum()
    }
}
