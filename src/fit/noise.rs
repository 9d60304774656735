//! How the residuals of the best run err. Each column's are part scatter, which is new in every row, and part drift,
//! which is handed on: a person who is missed at a door is missing from all later rows, and so is a fault of the model.

use super::comparison::Target;
use super::linear::dot;
use crate::scenario::{Point, point};

/// A fit takes up much of a drift, and so hides it. The most drift within this deviance of the likeliest is assumed.
const HIDDEN_DRIFT: f64 = 2.0;

/// A run is not trusted to less than this share of its pace, nor to less than this error, however exact the table is.
/// Turning a door against the grid already changes its flow by up to 2%.
const PACE: f64 = 0.03;
pub const RESOLUTION: f64 = 0.005;

pub struct Noise {
    haste: Vec<f64>,
    columns: Vec<Column>,
    /// For each pair of columns, from 0 if they err apart to 1 if they err as one, as `inside` and `left` do.
    overlaps: Vec<Vec<f64>>,
    /// Student's t for 95%, squared, and raised for what the fit has taken out of the residuals.
    margin: f64,
}

struct Column {
    /// The variance of each row's scatter, and of the drift that each row adds.
    scatter: f64,
    drifts: Vec<f64>,
    /// Each time, with the part of its residual that the rows before did not foretell.
    surprises: Vec<(f64, f64)>,
}

/// From each row to the next, in the best run. Measured steps would not do, as they hold the noise itself.
fn steps(target: &Target, residuals: &[f64]) -> Vec<Point> {
    let simulated = target.measured.iter().zip(residuals).map(|(own, off)| point(own.x, own.y * target.weight + off));
    let start = simulated.clone().next().map(|first| point(0.0, if target.name == "inside" { first.y } else { 0.0 }));
    start.into_iter().chain(simulated.clone()).zip(simulated).map(|(before, own)| own - before).collect()
}

/// Each row's share of the drift. It grows with time, but for a count mostly with those who are counted.
fn shares(target: &Target, steps: &[Point]) -> Vec<f64> {
    let [time, people] = [0, 1].map(|axis| steps.iter().map(|step| step[axis].abs()).sum::<f64>().max(1e-12));
    let by_time = if target.is_running_count() { 0.3 } else { 1.0 };
    steps.iter().map(|step| by_time * step.x / time + (1.0 - by_time) * step.y.abs() / people).collect()
}

/// How a count's residuals would change if the run's pace were off by `PACE`.
fn haste(target: &Target, residuals: &[f64]) -> Vec<f64> {
    let share = if target.is_running_count() { PACE } else { 0.0 };
    let change = |(row, step): (&Point, Point)| share * row.x * step.y / step.x.max(1e-9);
    target.measured.iter().zip(steps(target, residuals)).map(change).collect()
}

impl Column {
    /// Kalman's filter, for a whole drift so many times the scatter. It gives the deviance too.
    fn filtered(target: &Target, shares: &[f64], residuals: &[f64], ratio: f64) -> (f64, Self) {
        let (mut level, mut doubt, mut logarithms, mut surprises) = (0.0, 0.0, 0.0, Vec::new());
        for ((residual, share), row) in residuals.iter().zip(shares).zip(&target.measured) {
            doubt += ratio * share;
            let (surprise, spread) = (residual - level, doubt + 1.0);
            (level, doubt, logarithms) = (level + surprise * doubt / spread, doubt / spread, logarithms + spread.ln());
            surprises.push((row.x, surprise / spread.sqrt()));
        }
        let count = residuals.len() as f64;
        let scatter = surprises.iter().map(|(_, own)| own * own).sum::<f64>() / count;
        let drifts = shares.iter().map(|share| scatter * ratio * share).collect();
        (count * scatter.max(1e-300).ln() + logarithms, Self { scatter, drifts, surprises })
    }

    fn of(target: &Target, residuals: &[f64]) -> Self {
        let shares = shares(target, &steps(target, residuals));
        let at = |ratio: f64| Self::filtered(target, &shares, residuals, ratio);
        let ratios = (-12..=28).map(|quarter| 10_f64.powf(f64::from(quarter) / 4.0));
        let deviances: Vec<(f64, f64)> = ratios.map(|ratio| (ratio, at(ratio).0)).collect();
        let least = deviances.iter().fold(f64::INFINITY, |least, (_, own)| own.min(least));
        at(deviances.iter().rfind(|(_, own)| *own <= least + HIDDEN_DRIFT).map_or(0.0, |(ratio, _)| *ratio)).1
    }

    /// Of the sum of its errors, each times a weight.
    fn variance(&self, weights: &[f64]) -> f64 {
        let (mut later, mut drift) = (0.0, 0.0);
        for (weight, added) in weights.iter().zip(&self.drifts).rev() {
            later += weight;
            drift += added * later * later;
        }
        self.scatter * dot(weights, weights) + drift
    }

    /// The square of the correlation, at the times that both have.
    fn overlap(&self, other: &Self) -> f64 {
        let shared = self.surprises.iter().filter_map(|(time, own)| {
            let found = other.surprises.binary_search_by(|(known, _)| known.total_cmp(time)).ok()?;
            Some((*own, other.surprises[found].1))
        });
        let (a, b): (Vec<f64>, Vec<f64>) = shared.unzip();
        dot(&a, &b).powi(2) / (dot(&a, &a) * dot(&b, &b)).max(1e-300)
    }
}

/// One part after another, with those lengths.
fn parts(all: &[f64], lengths: impl Iterator<Item = usize>) -> impl Iterator<Item = &[f64]> {
    lengths.scan(all, |rest, length| rest.split_off(..length))
}

impl Noise {
    pub fn of(targets: &[Target], residuals: &[f64], keys: usize) -> Self {
        let own = || targets.iter().zip(parts(residuals, targets.iter().map(|target| target.measured.len())));
        let haste = own().flat_map(|(target, own)| haste(target, own)).collect();
        let columns: Vec<Column> = own().map(|(target, own)| Column::of(target, own)).collect();
        let overlap = |a: usize, b: usize| if a == b { 1.0 } else { columns[a].overlap(&columns[b]) };
        let overlaps = (0..columns.len()).map(|a| (0..columns.len()).map(|b| overlap(a, b)).collect()).collect();
        let free = residuals.len().saturating_sub(keys).max(1) as f64;
        let student = 1.96 + 2.4 / free + 3.0 / free.powi(2) + 5.3 / free.powi(4);
        Self { haste, columns, overlaps, margin: student.powi(2) * residuals.len() as f64 / free }
    }

    /// By how much the grid and, 19 times in 20, the noise can raise the sum of squares along a change of the residuals.
    pub fn allowance(&self, change: &[f64]) -> f64 {
        let own = parts(change, self.columns.iter().map(|column| column.drifts.len()));
        let spreads: Vec<f64> = self.columns.iter().zip(own).map(|(column, own)| column.variance(own).sqrt()).collect();
        let variance: f64 = self.overlaps.iter().zip(&spreads).map(|(row, spread)| spread * dot(row, &spreads)).sum();
        RESOLUTION.powi(2)
            + (self.margin * variance + dot(&self.haste, change).powi(2)) / dot(change, change).max(1e-300)
    }
}
