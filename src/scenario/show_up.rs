//! When a flight's passengers come.

use serde::{Deserialize, Serialize};

// Per cent of the passengers in each ten minutes before departure, from the TSA's Planning Guidelines and Design Standards,
// version 7. The last figure is of all who come earlier.
const EARLY: [f64; 25] = [
    0.80, 0.26, 0.42, 1.10, 3.08, 6.71, 10.34, 12.87, 13.54, 12.79, 11.21, 8.70, 6.13, 4.11, 2.66, 1.69, 1.10, 0.72,
    0.46, 0.32, 0.22, 0.15, 0.11, 0.08, 0.41,
];
const DOMESTIC: [f64; 25] = [
    0.06, 0.30, 0.48, 0.98, 2.10, 4.03, 6.19, 8.16, 9.59, 10.25, 10.08, 9.25, 7.95, 6.44, 5.09, 3.94, 3.06, 2.36, 1.83,
    1.43, 1.14, 0.92, 0.74, 0.62, 3.01,
];
const INTERNATIONAL: [f64; 25] = [
    0.22, 0.11, 0.15, 0.28, 0.61, 1.32, 3.08, 5.13, 7.37, 8.93, 10.28, 10.69, 9.75, 8.40, 7.12, 5.74, 4.75, 3.81, 2.92,
    2.17, 1.62, 1.19, 0.90, 0.71, 2.77,
];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum ShowUp {
    Early,
    #[default]
    Domestic,
    International,
    /// Seconds before the scheduled departure, with the share who have come by then.
    Table {
        points: Vec<(f64, f64)>,
    },
}

impl ShowUp {
    /// As a table, the earliest first.
    pub fn points(&self) -> Vec<(f64, f64)> {
        let bins = match self {
            Self::Early => EARLY,
            Self::Domestic => DOMESTIC,
            Self::International => INTERNATIONAL,
            Self::Table { points } => {
                let mut points = points.clone();
                points.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.total_cmp(&b.1)));
                return points;
            }
        };
        let by = |bin: usize| bins[bin..].iter().fold(0.0, |sum, share| sum + share);
        (0..=bins.len()).rev().map(|bin| (600.0 * bin as f64, by(bin) / by(0))).collect()
    }
}
