//! Finds the place with the least error: a survey of the whole box, and then Gauss and Newton's steps from its best.

use super::trials::{Place, Trials, distance, moved};

const SURVEYED_PER_KEY: usize = 6;
/// How far to each side the slopes are taken, at first and at least.
const FIRST_REACH: f64 = 0.12;
const LEAST_REACH: f64 = 0.005;

/// Roberts' additive sequence, which fills a box of any dimension evenly, from its middle.
pub fn survey(trials: &mut Trials) {
    let keys = trials.keys as i32;
    let ratio = (0..40).fold(2.0_f64, |ratio, _| (1.0 + ratio).powf(1.0 / f64::from(keys + 1)));
    let place = |index: usize| (1..=keys).map(|key| (0.5 + index as f64 / ratio.powi(key)).fract()).collect();
    trials.try_all(&(0..=SURVEYED_PER_KEY * trials.keys).map(place).collect::<Vec<Place>>());
}

pub fn runs_per_step(keys: usize) -> usize {
    2 * keys + 2
}

/// It stops before there are more than `most` trials in all.
pub fn descend(trials: &mut Trials, most: usize) {
    let mut reach = FIRST_REACH;
    while reach >= LEAST_REACH && trials.count() + runs_per_step(trials.keys) <= most {
        let Some(from) = trials.best() else { return };
        let limits = |key: usize| [-from.at[key].min(4.0 * reach), (1.0 - from.at[key]).min(4.0 * reach)];
        let step = trials.linearised(&from, reach).best_step(&from.residuals, limits);
        trials.try_all(&[1.0, 0.4].map(|share| moved(&from.at, &step, share)));
        let Some(to) = trials.best() else { return };
        if distance(&to.at, &from.at) < 0.99 * reach || to.squares > 0.99 * from.squares {
            reach *= 0.4;
        }
    }
}
