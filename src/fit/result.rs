//! What a fit has found, and what a reader should know about it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::vary::Vary;

/// The data cannot tell a key whose range takes up more than this share of what was tried.
const WIDEST_RANGE: f64 = 0.5;
/// A best value this near to an end, as a share of what was tried, lies at it.
const EDGE: f64 = 0.005;
/// Beyond this error, something other than the varied values is amiss.
const POOR: f64 = 0.1;

/// The values with which a scenario best matches some [`Measurements`](crate::Measurements), as `throng fit` gives them.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// By key, the value of the best run.
    pub best: BTreeMap<String, f64>,
    /// By key, the lowest and the highest value that fit about as well.
    pub ranges: BTreeMap<String, [f64; 2]>,
    /// The root mean square of the best run's differences, as a share of the largest measured value of their quantity.
    pub error: f64,
    /// The same for the scenario as it was given.
    pub error_before: f64,
    /// By column, the root mean square of the best run's differences in its own unit.
    pub columns: BTreeMap<String, f64>,
    /// The keys whose values the data cannot tell.
    pub undetermined: Vec<String>,
    /// The other keys whose best value is the lowest or the highest that was tried.
    pub at_edge: Vec<String>,
    /// The runs that were made.
    pub runs: usize,
    /// Those among them that failed.
    pub failed: usize,
    /// What was left out of the table, and what casts doubt on the result.
    pub warnings: Vec<String>,
}

/// An error as it is shown.
pub fn percent(error: f64) -> String {
    format!("{:.1}%", 100.0 * error)
}

impl Fit {
    /// `is_allowed` says whether the scenario takes a value of this key.
    pub(super) fn add_key(&mut self, vary: &Vary, best: f64, range: [f64; 2], is_allowed: impl Fn(f64) -> bool) {
        let (Vary { key, name, .. }, [low, high]) = (vary, range.map(|share| vary.value(share)));
        self.best.insert(key.clone(), vary.value(best));
        self.ranges.insert(key.clone(), [low, high]);
        if range[1] - range[0] > WIDEST_RANGE {
            self.undetermined.push(key.clone());
            self.warnings.push(format!("the data cannot tell {name}: values from {low} to {high} fit about as well"));
        } else if best.min(1.0 - best) < EDGE {
            self.at_edge.push(key.clone());
            let (end, beyond) = if best < 0.5 { ("lowest", -0.01) } else { ("highest", 1.01) };
            let rest = if is_allowed(vary.exact(beyond)) { "was tried. Widen its range" } else { "is allowed" };
            self.warnings.push(format!("{name} fits best at the {end} value that {rest}"));
        }
    }

    /// `values` is the number that were measured.
    pub(super) fn add_doubts(&mut self, values: usize) {
        if values <= self.best.len() + 1 {
            self.warnings
                .push("there are too few measurements to tell their noise, so a range may be too narrow".into());
        }
        if self.error > POOR {
            let advice = "Check the number of people, and that the table's time starts with the run";
            self.warnings.push(format!("even the best run is {} off. {advice}", percent(self.error)));
        }
    }
}
