//! What was measured in the built-in laboratory cases, and the same read from a run, as `scripts/score.py` reads it.

use serde::Deserialize;

use crate::analysis::table::{Columns, curve};
use crate::scenario::{Point, builtin, point};

/// A row of `laboratory/measured.csv`.
#[derive(Clone, Debug, Deserialize)]
pub struct Experiment {
    run: String,
    kind: String,
    people: f64,
    flow: f64,
    density: f64,
}

/// One figure of an experiment beside a run's.
pub struct Reading {
    pub measured: f64,
    pub simulated: f64,
    /// The run's curve that it is read from.
    pub curve: Vec<Point>,
    /// What the measured figure would make of that curve, over the same stretch.
    pub as_measured: [Point; 2],
}

impl Experiment {
    /// That of a built-in scenario, if it has one.
    pub fn of(path: &str) -> Option<Self> {
        let run = path.strip_prefix("laboratory/")?.strip_suffix(".ron")?;
        let table = csv::Reader::from_reader(builtin::text("laboratory/measured.csv").ok()?.as_bytes());
        table.into_deserialize::<Self>().flatten().find(|own| own.run == run)
    }

    /// The flow in people per second, and the density per m². `None` if the run never passes enough people.
    pub fn beside(&self, run: &Columns) -> Option<[Reading; 2]> {
        let count = |line: &str| {
            let count = curve(run, line).or_else(|| curve(run, "left"))?;
            Some(count.into_iter().map(|own| point(own.x, own.y.abs())).collect::<Vec<_>>())
        };
        let when = |count: &[Point], share: f64| {
            let people = share * self.people;
            let [a, b] = *count.array_windows().find(|[a, b]| a.y < people && people <= b.y)?;
            Some(point(a.x + (b.x - a.x) * (people - a.y) / (b.y - a.y), people))
        };
        let (passed, middle, density) = (count("line:flow")?, count("line:mid")?, curve(run, "density:measured")?);
        let (first, last) = (when(&passed, 0.1)?, when(&passed, 0.9)?);
        let flow = Reading {
            measured: self.flow,
            simulated: (last.y - first.y) / (last.x - first.x),
            curve: passed,
            as_measured: [first, point(first.x + (last.y - first.y) / self.flow, last.y)],
        };
        let margin = if self.kind == "gate" { 0.1 } else { 0.25 };
        let [start, end] = [when(&middle, margin)?.x, when(&middle, 1.0 - margin)?.x];
        let steady: Vec<f64> = density.iter().filter(|own| (start..=end).contains(&own.x)).map(|own| own.y).collect();
        let density = Reading {
            measured: self.density,
            simulated: steady.iter().sum::<f64>() / steady.len().max(1) as f64,
            curve: density,
            as_measured: [start, end].map(|time| point(time, self.density)),
        };
        Some([flow, density])
    }
}
