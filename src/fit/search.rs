//! The whole search, within its number of runs.

use super::comparison::Target;
use super::descent::{descend, runs_per_step, survey};
use super::noise::{Noise, RESOLUTION};
use super::ranges::{self, ranges};
use super::trials::{Maker, Place, Trials};

/// In shares of each key's range.
pub struct Found {
    pub best: Place,
    pub ranges: Vec<[f64; 2]>,
}

pub fn most_trials(keys: usize) -> usize {
    45 * keys + 5
}

/// `None` if every run failed.
pub fn search(keys: usize, targets: &[Target], make: Maker) -> Option<Found> {
    let mut trials = Trials::new(keys, make);
    let for_descent = most_trials(keys) - ranges::most_runs(keys);
    survey(&mut trials);
    loop {
        descend(&mut trials, for_descent);
        let bottom = trials.best()?;
        let ranges = ranges(&mut trials, &bottom, &Noise::of(targets, &bottom.residuals, keys));
        // Trying the ends can lead off a plateau to somewhere better.
        let best = trials.best()?;
        if bottom.squares - best.squares < RESOLUTION.powi(2) || trials.count() + runs_per_step(keys) > for_descent {
            return Some(Found { best: best.at.clone(), ranges });
        }
    }
}
