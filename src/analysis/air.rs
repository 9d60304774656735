//! What the air has held, and what people have inhaled of it.

use serde::Serialize;

use crate::crowd::{Carried, Tally};
use crate::simulation::PlanRun;

/// The air's results so far. Doses are in quanta, and of those who are not spreaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AirSummary {
    /// In ppm, anywhere and at any time.
    pub peak_co2: f64,
    /// From the room's air.
    pub mean_dose: f64,
    /// The mean dose from a spreader's own breath, if everyone close to them stood face to face with them.
    pub close_dose: f64,
    /// From the room's air alone. People differ so much in what they give off that only the range should be quoted.
    pub expected_infections: f64,
    /// The same with a tenth of `quanta`, and with ten times it.
    pub expected_infections_range: [f64; 2],
    /// All quanta that have got past the spreaders' masks. They are the sum of the next two.
    pub quanta_given_off: f64,
    /// Those that are in the air now.
    pub quanta_airborne: f64,
    /// Those that ventilation, filters, cleaners, settling and decay have taken.
    pub quanta_removed: f64,
}

/// `everyone` has all who are inside or have left.
pub fn of(run: &PlanRun, everyone: Tally) -> Option<AirSummary> {
    let breathing = run.breathing()?;
    Some(AirSummary {
        peak_co2: breathing.peak_co2,
        mean_dose: everyone.mean_dose(),
        close_dose: everyone.for_each_other(breathing.close_quanta),
        expected_infections: everyone[Carried::Infected],
        expected_infections_range: [everyone[Carried::InfectedIfWeak], everyone[Carried::InfectedIfStrong]],
        quanta_given_off: breathing.atmosphere.given_off,
        quanta_airborne: breathing.atmosphere.airborne(),
        quanta_removed: breathing.atmosphere.removed,
    })
}

/// Some people's mean dose and the infections that are expected among them, if the air is followed.
pub fn of_some(run: &PlanRun, tally: Tally) -> [Option<f64>; 2] {
    [tally.mean_dose(), tally[Carried::Infected]].map(|value| run.breathing().map(|_| value))
}

/// To so many significant digits, and never with an exponent.
pub fn significant(value: f64, digits: i32) -> String {
    let decimals = if value == 0.0 { 0 } else { (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 9) };
    format!("{value:.*}", decimals as usize)
}

/// "38% less", "12% more" or "3.1 times the". `None` if there is nothing to compare with, or no change.
pub fn relative(value: f64, to: f64) -> Option<String> {
    let more = 100.0 * (value / to - 1.0);
    let text = match more {
        100.0.. => format!("{:.1} times the", value / to),
        _ => format!("{:.0}% {}", more.abs(), if more > 0.0 { "more" } else { "less" }),
    };
    Some(text).filter(|_| more.is_finite() && more.abs() >= 0.5)
}

impl AirSummary {
    /// "0.02 to 1.9".
    pub(crate) fn infections_in_words(&self) -> String {
        self.expected_infections_range.map(|count| significant(count, 2)).join(" to ")
    }
}
