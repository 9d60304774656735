//! The combinations of values that a sweep runs.

use std::str::FromStr;

use serde::Serialize;

use crate::scenario::limits::MAX_SWEEP_RUNS;
use crate::scenario::{Error, Scenario, entries};

/// How an axis's values were given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spacing {
    Even,
    Logarithmic,
    Listed,
}

/// One varied key, with its values as RON text.
#[derive(Clone, Debug, Serialize)]
pub struct Axis {
    pub key: String,
    pub values: Vec<String>,
    #[serde(skip)]
    pub spacing: Spacing,
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let usage = || "write KEY=FROM:TO:COUNT, KEY=FROM:TO:COUNT:log or KEY=[A, B, C]".to_owned();
        let (key, values) = text.split_once('=').map(|(key, values)| (key.trim(), values.trim())).ok_or_else(usage)?;
        let is_in_number = |three: &[u8]| three[1] == b',' && three[0].is_ascii_digit() && three[2].is_ascii_digit();
        let is_plain = values.starts_with('[') && !values.contains(['(', '"']);
        if is_plain && values.contains(", ") && values.as_bytes().windows(3).any(is_in_number) {
            return Err("a number in a list takes a decimal point, not a comma".into());
        }
        let (values, spacing) = match (entries(values), &values.split(':').map(str::trim).collect::<Vec<_>>()[..]) {
            (Some(listed), _) if !listed.is_empty() => (listed.into_iter().map(From::from).collect(), Spacing::Listed),
            (_, &[from, to, count]) => (spaced([from, to], count, Spacing::Even)?, Spacing::Even),
            (_, &[from, to, count, log]) if log.eq_ignore_ascii_case("log") => {
                (spaced([from, to], count, Spacing::Logarithmic)?, Spacing::Logarithmic)
            }
            _ => return Err(usage()),
        };
        Ok(Self { key: key.into(), values, spacing })
    }
}

fn spaced(ends: [&str; 2], count: &str, spacing: Spacing) -> Result<Vec<String>, String> {
    let number = |text: &str| {
        let number = text.replace(',', ".").parse().ok().filter(|number: &f64| number.abs() < 1e300);
        number.ok_or_else(|| format!("`{text}` is not a number"))
    };
    let (from, to) = (number(ends[0])?, number(ends[1])?);
    let count = (count.parse().ok().filter(|count| (1..=MAX_SWEEP_RUNS).contains(count)))
        .ok_or_else(|| format!("the count is `{count}`; allowed: a whole number from 1 to {MAX_SWEEP_RUNS}"))?;
    if spacing == Spacing::Logarithmic && from.min(to) <= 0.0 {
        return Err("a logarithmic range must lie above 0".into());
    }
    let value = |index: usize| {
        let share = index as f64 / (count - 1).max(1) as f64;
        let exact = match spacing {
            Spacing::Logarithmic => from.powf(1.0 - share) * to.powf(share),
            _ => Some(from * (1.0 - share) + to * share).filter(|at| at.abs() > 1e-13 * from.abs()).unwrap_or(0.0),
        };
        // To twelve digits, so that three tenths are the 0.3 that someone would type.
        format!("{exact:.11e}").parse().unwrap_or(exact).to_string()
    };
    Ok((0..count).map(value).collect())
}

/// Runs are numbered from 0, with the last axis changing fastest.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub scenario: Scenario,
    pub axes: Vec<Axis>,
}

impl Sweep {
    /// Fails on what would be wrong with every run, such as an unknown key.
    pub fn new(scenario: Scenario, axes: Vec<Axis>) -> Result<Self, Error> {
        let runs: f64 = axes.iter().map(|axis| axis.values.len() as f64).product();
        if runs > MAX_SWEEP_RUNS as f64 {
            return Err(Error::new(format!("--vary: {runs} runs are too many; allowed: {MAX_SWEEP_RUNS}")));
        }
        if let Some(axis) = axes.iter().find(|axis| axes.iter().filter(|other| other.key == axis.key).count() > 1) {
            return Err(Error::new(format!("--vary: `{}` is varied twice", axis.key)));
        }
        let sweep = Self { scenario, axes };
        sweep.scenario_of(0)?;
        Ok(sweep)
    }

    pub fn runs(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// For each axis, the index of a run's value.
    pub fn place(&self, run: usize) -> Vec<usize> {
        let mut block = self.runs();
        let along = |axis: &Axis| {
            block /= axis.values.len();
            run / block % axis.values.len()
        };
        self.axes.iter().map(along).collect()
    }

    /// A run's keys and values.
    pub fn settings(&self, run: usize) -> impl Iterator<Item = (&str, &str)> {
        self.axes.iter().zip(self.place(run)).map(|(axis, index)| (&*axis.key, &*axis.values[index]))
    }

    pub fn scenario_of(&self, run: usize) -> Result<Scenario, Error> {
        let mut scenario = self.scenario.clone();
        self.settings(run).try_for_each(|(key, value)| scenario.set(key, value))?;
        Ok(scenario)
    }
}
