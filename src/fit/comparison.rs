//! Matches a table's columns with a run's, and says how far apart they are.

use super::measurements::{Column, Measurements, plain};
use crate::analysis::table::{Columns, curve};
use crate::scenario::{Error, Point, point, unknown_name};

/// More points than this in a curve cannot be seen.
const MOST_POINTS: usize = 600;

/// One measured column.
#[derive(Clone, Debug)]
pub struct Target {
    /// As in `timeseries.csv`.
    pub name: String,
    /// Times with their values, in order. There is at least one.
    pub measured: Vec<Point>,
    /// What its differences are multiplied by, so that their squares over all columns add up to that of the error.
    pub(super) weight: f64,
}

impl Target {
    fn gauge(&self) -> &str {
        self.name.split(':').next().unwrap_or_default()
    }

    /// Whether it adds up those who pass, so that one who is missed is missing from every later row.
    pub(super) fn is_running_count(&self) -> bool {
        ["inside", "left", "exit", "line", "stop", "stair", "escalator", "lift"].contains(&self.gauge())
    }

    /// Columns of one quantity share a scale, so that a side door with five people weighs no more than five people.
    pub fn quantity(&self) -> &str {
        match self.gauge() {
            gauge if self.is_running_count() || gauge == "storey" => "People",
            gauge if gauge.ends_with("density") => "Density, per m²",
            "queue" => "People queueing",
            "speed" => "Speed, m/s",
            "mean_exposure" => "Mean exposure",
            "co2" => "CO₂, ppm",
            "air" => &self.name,
            "mean_stress" => "Mean stress",
            other => other,
        }
    }

    /// Noise may make a running count fall a little, but it is not near its peak early on and then falls about as far.
    fn is_counted_by_interval(&self) -> bool {
        let peak = self.measured.iter().fold(0.0, |peak, own| own.y.max(peak));
        let fallen: f64 = self.measured.windows(2).map(|pair| (pair[0].y - pair[1].y).max(0.0)).sum();
        let early = self.measured[..self.measured.len() / 4].iter().fold(0.0, |peak, own| own.y.max(peak));
        let only_rises = self.is_running_count() && !["inside", "line"].contains(&self.gauge());
        only_rises && peak >= 3.0 && fallen > 0.8 * peak && early > 0.7 * peak
    }
}

/// The part of a table that a scenario's runs can be set beside.
#[derive(Clone, Debug)]
pub struct Matched {
    pub targets: Vec<Target>,
    /// What was left out, and why.
    pub warnings: Vec<String>,
}

/// One run beside the table.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// The root mean square of the differences, each as a share of the largest measured value of its quantity.
    pub error: f64,
    /// By target, that of its differences in its own unit.
    pub errors: Vec<f64>,
    /// By target, the run's curve.
    pub curves: Vec<Vec<Point>>,
    /// Simulated less measured, weighted, for one target after another.
    pub(super) residuals: Vec<f64>,
}

impl Column {
    /// The run's column that it stands for. Letter case and spaces matter only where they tell two apart.
    fn among<'a>(&self, names: &[&'a str]) -> Result<&'a str, String> {
        let alike: Vec<&str> = names.iter().copied().filter(|name| plain(name) == plain(&self.heading)).collect();
        match (alike.iter().find(|name| **name == self.heading), &alike[..]) {
            (Some(name), _) | (_, [name]) => Ok(name),
            _ if self.heading.is_empty() => Err(format!("column {} has no heading", self.place)),
            _ => Err(unknown_name("column", &self.heading, names.iter().copied())),
        }
    }
}

impl Measurements {
    /// `run` is any run of the scenario, and `duration` the time at which all of them end.
    pub(crate) fn matched(&self, run: &Columns, duration: f64) -> Result<Matched, Error> {
        let file = &self.file;
        let names: Vec<&str> = run.iter().skip(1).map(|(name, _)| name.as_str()).collect();
        let (mut targets, mut faults, mut late) = (Vec::<Target>::new(), Vec::new(), 0);
        for column in &self.columns {
            let Ok(name) = column.among(&names).map_err(|cause| faults.push(cause)) else { continue };
            if targets.iter().any(|target| target.name == name) {
                return Err(Error::new(format!("{file}: two columns stand for `{name}`; allowed: one")));
            }
            let mut measured = column.values.clone().map_err(Error::new)?;
            let in_time = measured.partition_point(|own| own.x <= duration);
            late += measured.drain(in_time..).count();
            match measured.last() {
                Some(_) => targets.push(Target { name: name.into(), measured, weight: 0.0 }),
                None => faults.push(format!("`{name}` has no value within the scenario's duration of {duration} s")),
            }
        }
        if targets.is_empty() {
            faults.push("no column can be compared with the run".into());
            let messages = faults.iter().map(|cause| format!("{file}: {cause}")).collect();
            return Err(Error { messages, is_shortage: false });
        }
        let mut warnings: Vec<String> = faults.iter().map(|cause| format!("left out: {cause}")).collect();
        if late > 0 {
            warnings.push(format!(
                "left out: {late} of the values, which lie after the scenario's duration of {duration} s"
            ));
        }
        let by_interval = targets.iter().filter(|target| target.is_counted_by_interval());
        warnings.extend(by_interval.map(|target| {
            format!("`{}` falls again and again. It should be the count so far, not that of each interval", target.name)
        }));
        weigh(&mut targets);
        Ok(Matched { targets, warnings })
    }
}

/// Each column counts alike, however many values it has.
fn weigh(targets: &mut [Target]) {
    let weight = |target: &Target| {
        let alike = targets.iter().filter(|other| other.quantity() == target.quantity());
        let largest = alike.flat_map(|other| &other.measured).fold(0.0, |largest, own| own.y.abs().max(largest));
        let scale = if largest > 1e-12 { largest } else { 1.0 };
        1.0 / (scale * ((targets.len() * target.measured.len()) as f64).sqrt())
    };
    let weights: Vec<f64> = targets.iter().map(weight).collect();
    targets.iter_mut().zip(weights).for_each(|(target, weight)| target.weight = weight);
}

/// Between rows it is interpolated. After the last it stays, as a count does once everyone has left.
fn value_at(curve: &[Point], time: f64) -> f64 {
    let next = curve.partition_point(|own| own.x < time);
    match (curve[..next].last(), curve.get(next)) {
        (Some(a), Some(b)) => a.y + (b.y - a.y) * (time - a.x) / (b.x - a.x),
        (a, b) => a.or(b).map_or(0.0, |own| own.y),
    }
}

impl Matched {
    /// The time of the last measurement.
    pub fn end(&self) -> f64 {
        self.targets.iter().filter_map(|target| target.measured.last()).fold(0.0, |end, last| last.x.max(end))
    }

    pub fn compare(&self, run: &Columns) -> Comparison {
        let (mut residuals, mut errors, mut curves) = (Vec::new(), Vec::new(), Vec::new());
        for Target { name, measured, weight } in &self.targets {
            let curve = curve(run, name).unwrap_or_default();
            let differences = measured.iter().map(|own| value_at(&curve, own.x) - own.y);
            errors.push((differences.clone().map(|own| own * own).sum::<f64>() / measured.len() as f64).sqrt());
            residuals.extend(differences.map(|own| own * weight));
            let shown = curve.iter().step_by(curve.len().div_ceil(MOST_POINTS).max(1)).chain(curve.last()).copied();
            let held = curve.last().map(|last| point(last.x.max(self.end()), last.y));
            curves.push(shown.chain(held).collect());
        }
        Comparison { error: residuals.iter().map(|own| own * own).sum::<f64>().sqrt(), errors, curves, residuals }
    }

    /// A line counts those who cross it backwards as negative, which a table of measurements seldom does.
    pub fn reversed_lines(&self, comparison: &Comparison) -> Vec<String> {
        let last = |curve: &[Point]| curve.last().map_or(0.0, |last| last.y);
        let pairs = self.targets.iter().zip(&comparison.curves);
        let reversed = pairs.filter(|(own, curve)| own.gauge() == "line" && last(&own.measured) * last(curve) < -1.0);
        reversed
            .map(|(own, _)| format!("`{}` counts the other way in the plan. Swap the line's ends", own.name))
            .collect()
    }
}
