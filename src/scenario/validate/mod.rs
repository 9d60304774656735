//! Checks a scenario's values. What only the grid can show is checked in `floor` and `simulation`.

mod air;
mod awaited;
mod building;
mod changes;
mod corridor;
mod day;
mod guesses;
mod overruns;
mod plan;
mod shapes;
mod tour;

use std::ops::RangeInclusive;

pub use awaited::KnownAlarms;
pub use changes::problems_of;
pub use corridor::corridor;
pub use guesses::guesses;
pub use overruns::overruns;

use super::limits::{MAX_EVENTS, MAX_PER_MINUTE, MAX_TIME};
use super::{Plan, Problem};

const UNIT: RangeInclusive<f64> = 0.0..=1.0;
const TIME: RangeInclusive<f64> = 0.0..=MAX_TIME;
const RATE: RangeInclusive<f64> = 0.01..=MAX_PER_MINUTE;
const RADIUS: RangeInclusive<f64> = 0.01..=1000.0;

/// Nobody reads more, and one slip can be repeated a million times.
const MOST_PROBLEMS: usize = 100;

fn option((index, own): (usize, &Plan)) -> Vec<Problem> {
    let placed = |problem: Problem| Problem { key: format!("options.{index}.{}", problem.key), ..problem };
    plan(own).into_iter().map(placed).collect()
}

/// Every value of a plan, and what its events would make of them.
pub fn plan(plan: &Plan) -> Vec<Problem> {
    let mut report = Report(plan_state(plan));
    report.count("events", plan.events.len(), MAX_EVENTS);
    report.0.extend(KnownAlarms::of(plan).check(&plan.groups, &[]));
    for (key, habits) in plan
        .schedule
        .iter()
        .flat_map(|own| [("departing", own.departing.habits()), ("arriving", own.arriving.habits())])
    {
        let unknown = KnownAlarms::of(plan).check(&[habits], &[]);
        report.0.extend(unknown.map(|problem| Problem { key: format!("schedule.{key}.delay_from"), ..problem }));
    }
    report.0.extend(plan.options.iter().enumerate().flat_map(option));
    if report.0.is_empty() {
        report.events(plan);
        report.tour(plan);
    }
    report.0
}

/// Every value of a plan but its events.
pub fn plan_state(plan: &Plan) -> Vec<Problem> {
    let mut report = Report::default();
    report.parameters(plan);
    report.each("layout", &plan.layout, Report::item);
    report.storeys(plan);
    report.lists(plan);
    report.annotations(plan);
    if report.0.is_empty() {
        report.intricacy(plan);
    }
    report.0
}

#[derive(Default)]
struct Report(Vec<Problem>);

impl Report {
    fn fail(&mut self, key: impl Into<String>, message: impl Into<String>) {
        if self.0.len() < MOST_PROBLEMS {
            self.0.push(Problem::error(key, message));
        }
    }

    /// Checks a list's entries, each under its own key.
    fn each<T>(&mut self, list: &str, entries: &[T], mut check: impl FnMut(&mut Self, &str, &T)) {
        for (index, entry) in entries.iter().enumerate() {
            if self.0.len() >= MOST_PROBLEMS {
                return;
            }
            check(self, &format!("{list}.{index}"), entry);
        }
    }

    fn range(&mut self, key: impl Into<String>, value: f64, allowed: RangeInclusive<f64>, unit: &str) -> bool {
        let (min, max) = (*allowed.start(), *allowed.end());
        let shown = if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
        match allowed.contains(&value) {
            true => return true,
            false if max == f64::MAX => {
                self.fail(key, format!("{shown} is out of range; allowed: {min} or more{unit}"))
            }
            false => self.fail(key, format!("{shown} is out of range; allowed: {min} to {max}{unit}")),
        }
        false
    }

    fn optional(&mut self, key: impl Into<String>, value: Option<f64>, allowed: RangeInclusive<f64>, unit: &str) {
        if let Some(value) = value {
            self.range(key, value, allowed, unit);
        }
    }

    fn count(&mut self, key: &str, count: usize, most: usize) {
        if count > most {
            self.fail(key, format!("{count} entries are too many; allowed: up to {most}"));
        }
    }
}
