//! Shares the rows of tiles out among the threads. This changes how long a step takes, and never its result.

use std::ops::Range;

/// A large floor has several bands of at least so many rows for each thread, so that one that is held up takes fewer.
const BANDS_PER_THREAD: usize = 4;
const ROWS_PER_BAND: usize = 32;
/// No band gets more than this many times its equal share, or less than one over it.
const MOST_UNEQUAL: f64 = 2.0;

/// Cores differ in speed and blocks in cost, so a band that was slow gets fewer rows in the next step.
#[derive(Clone, Debug, Default)]
pub struct Balance {
    /// Of each band, about one.
    weights: Vec<f64>,
}

impl Balance {
    /// The rows of each band, given what each row costs.
    pub fn share_out(&mut self, costs: &[usize], threads: usize) -> Vec<Range<usize>> {
        let all: usize = costs.iter().sum();
        let each = costs.iter().filter(|cost| **cost > 0).count() / (threads * ROWS_PER_BAND);
        let count = if threads == 1 { 1 } else { threads * each.clamp(1, BANDS_PER_THREAD) };
        self.weights.resize(count, 1.0);
        let per_weight = all as f64 / self.weights.iter().sum::<f64>();
        let (mut bands, mut start, mut so_far, mut due) = (Vec::new(), 0, 0, self.weights[0] * per_weight);
        for row in 0..costs.len() {
            so_far += costs[row];
            let is_full = |next: &usize| bands.len() + 1 < count && (so_far + next / 2) as f64 >= due;
            if costs.get(row + 1).is_none_or(is_full) {
                bands.push(std::mem::replace(&mut start, row + 1)..row + 1);
                due += self.weights.get(bands.len()).map_or(0.0, |weight| weight * per_weight);
            }
        }
        bands
    }

    /// Takes the seconds that each band has just taken.
    pub fn learn(&mut self, seconds: &[f64]) {
        let mean = seconds.iter().sum::<f64>() / seconds.len() as f64;
        let per_weight = self.weights.len() as f64 / self.weights.iter().sum::<f64>();
        for (weight, seconds) in self.weights.iter_mut().zip(seconds) {
            // One slow step may only be an interruption, so it counts for little.
            let correction = ((mean + 1e-9) / (seconds + 1e-9)).clamp(0.7, 1.4).powf(0.3);
            *weight = (*weight * per_weight * correction).clamp(1.0 / MOST_UNEQUAL, MOST_UNEQUAL);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_that_is_half_as_fast_comes_to_get_half_as_many_rows() {
        let (mut balance, costs) = (Balance::default(), [10; 60]);
        assert_eq!(balance.share_out(&costs, 2), [0..30, 30..60]);
        for _ in 0..30 {
            let bands = balance.share_out(&costs, 2);
            balance.learn(&[2.0 * bands[0].len() as f64, bands[1].len() as f64]);
        }
        assert_eq!(balance.share_out(&costs, 2), [0..20, 20..60]);
    }
}
