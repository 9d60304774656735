//! One fit, from its scenario and its table to its result.

use std::sync::{Mutex, PoisonError};

use super::comparison::{Comparison, Matched};
use super::measurements::Measurements;
use super::result::Fit;
use super::runs::{IsWanted, go_on, series_until, side_by_side};
use super::search::{Found, most_trials, search};
use super::trials::Place;
use super::vary::Vary;
use crate::scenario::limits::MAX_FIT_KEYS;
use crate::scenario::{Error, Scenario};

pub struct Fitting<'a> {
    pub scenario: &'a Scenario,
    pub varied: &'a [Vary],
    pub measurements: &'a Measurements,
}

#[derive(Clone)]
pub struct Progress {
    pub matched: Matched,
    pub runs: usize,
    pub most_runs: usize,
    /// The best run so far, with its value for each key.
    pub best: Option<(Vec<f64>, Comparison)>,
}

impl Scenario {
    /// Finds the values that best match some measurements. Each of `vary` is written as for `--vary`, such as
    /// `model.stress=0:1`. It fails as soon as `is_wanted`, which is asked before every step, returns false.
    pub fn fit(&self, vary: &[&str], to: &Measurements, is_wanted: impl Fn() -> bool + Sync) -> Result<Fit, Error> {
        let read = |text: &&str| text.parse().map_err(|cause| Error::new(format!("--vary {text}: {cause}")));
        let varied: Vec<Vary> = vary.iter().map(read).collect::<Result<_, _>>()?;
        Fitting { scenario: self, varied: &varied, measurements: to }.run(&is_wanted, |_| {})
    }
}

impl Fitting<'_> {
    /// `tell` hears of the progress after every run.
    pub fn run(&self, is_wanted: IsWanted, tell: impl Fn(&Progress) + Sync) -> Result<Fit, Error> {
        self.check()?;
        let (matched, before) = self.as_given(is_wanted)?;
        let most_runs = 1 + most_trials(self.varied.len());
        let progress = Mutex::new(Progress { matched: matched.clone(), runs: 0, most_runs, best: None });
        let count_run = || {
            let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress.runs += 1;
            tell(&progress);
        };
        count_run();
        let mut failures: Vec<Error> = Vec::new();
        let mut make = |places: &[Place]| {
            let compared = side_by_side(places, |place| self.trial(place, &matched, is_wanted), count_run);
            // The best is chosen in the order of the places, so that a tie does not depend on the threads.
            let best = &mut progress.lock().unwrap_or_else(PoisonError::into_inner).best;
            let take = |(place, compared): (&Place, Result<Comparison, Error>)| {
                let comparison = compared.map_err(|error| failures.push(error)).ok()?;
                if best.as_ref().is_none_or(|(_, best)| comparison.error < best.error) {
                    *best = Some((self.values(place), comparison.clone()));
                }
                Some(comparison.residuals)
            };
            places.iter().zip(compared).map(take).collect()
        };
        let found = search(self.varied.len(), &matched.targets, &mut make);
        go_on(is_wanted)?;
        let progress = progress.into_inner().unwrap_or_else(PoisonError::into_inner);
        tell(&progress);
        let Some((found, (_, best))) = found.zip(progress.best) else {
            return Err(failures.into_iter().next().unwrap_or_else(|| Error::new("no run gave a result")));
        };
        let mut fit = Fit { error_before: before.error, runs: progress.runs, ..self.result(&matched, &found, &best) };
        if let Some(first) = failures.first() {
            fit.failed = failures.len();
            let share = format!("{} of {} runs failed and were passed over", fit.failed, fit.runs);
            fit.warnings.push(format!("{share}; {}", first.messages.join("; ")));
        }
        Ok(fit)
    }

    /// Fails on what is wrong with the keys or their ranges, before any run is made.
    fn check(&self) -> Result<(), Error> {
        let count = self.varied.len();
        if !(1..=MAX_FIT_KEYS).contains(&count) {
            return Err(Error::new(format!("{count} keys are varied; allowed: 1 to {MAX_FIT_KEYS}")));
        }
        for (index, vary) in self.varied.iter().enumerate() {
            if self.varied[..index].iter().any(|other| other.key == vary.key) {
                return Err(Error::new(format!("{} is varied twice", vary.name)));
            }
            // The value between the ends shows a key that takes only whole numbers.
            let values = vary.ends().into_iter().chain([vary.exact(std::f64::consts::FRAC_1_PI)]);
            values.into_iter().try_for_each(|value| self.takes(vary, value))?;
        }
        Ok(())
    }

    fn takes(&self, vary: &Vary, value: f64) -> Result<(), Error> {
        let mut scenario = self.scenario.clone();
        scenario.set(&vary.key, &value.to_string())?;
        scenario.refuse(&scenario.content.problems())
    }

    /// It takes a run to know the columns, since an event may add some.
    fn as_given(&self, is_wanted: IsWanted) -> Result<(Matched, Comparison), Error> {
        let values = self.measurements.columns.iter().flat_map(|column| column.values.iter().flatten());
        let run = series_until(self.scenario, values.fold(0.0, |end, own| own.x.max(end)), is_wanted)?;
        let matched = self.measurements.matched(&run, self.scenario.content.duration())?;
        let comparison = matched.compare(&run);
        Ok((matched, comparison))
    }

    fn values(&self, place: &Place) -> Vec<f64> {
        self.varied.iter().zip(place).map(|(vary, share)| vary.value(*share)).collect()
    }

    fn trial(&self, place: &Place, matched: &Matched, is_wanted: IsWanted) -> Result<Comparison, Error> {
        let settings: Vec<_> = self.varied.iter().map(|vary| &vary.key).zip(self.values(place)).collect();
        let run = || {
            go_on(is_wanted)?;
            let mut scenario = self.scenario.clone();
            settings.iter().try_for_each(|(key, value)| scenario.set(key, &value.to_string()))?;
            series_until(&scenario, matched.end(), is_wanted)
        };
        run().map(|run| matched.compare(&run)).map_err(|error| {
            let settings: Vec<String> = settings.iter().map(|(key, value)| format!("{key}={value}")).collect();
            let message = format!("the run with {} failed: {}", settings.join(" "), error.messages.join("; "));
            Error { messages: vec![message], ..error }
        })
    }

    fn result(&self, matched: &Matched, found: &Found, best: &Comparison) -> Fit {
        let names = matched.targets.iter().map(|target| target.name.clone());
        let mut fit = Fit {
            error: best.error,
            columns: names.zip(best.errors.iter().copied()).collect(),
            warnings: [matched.warnings.clone(), matched.reversed_lines(best)].concat(),
            ..Fit::default()
        };
        for ((vary, share), range) in self.varied.iter().zip(&found.best).zip(&found.ranges) {
            fit.add_key(vary, *share, *range, |value| self.takes(vary, value).is_ok());
        }
        fit.add_doubts(best.residuals.len());
        fit
    }
}
