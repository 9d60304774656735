//! "Explore": the results against one or two parameters, filled in as runs finish.

use super::batch::run_all;
use super::variable::Variable;
use crate::analysis::sweep::Axis;
use crate::analysis::{Summary, table};
use crate::app::job::{Crew, Job};
use crate::app::parameter::Parameter;
use crate::app::solver::messages::Results;
use crate::picture::chart::{Chart, Style};
use crate::scenario::{Content, Point, point};

/// Each result's name, and its key in a summary.
pub const MEASURES: [[&str; 2]; 8] = [
    ["Egress time (s)", "egress_time"],
    ["Peak density (per m²)", "peak_local_density"],
    ["Mean exposure", "mean_exposure"],
    ["Peak mean stress", "peak_mean_stress"],
    ["95% wait within (min)", "wait_95_minutes"],
    ["Missed a flight", "missed"],
    ["Mean dose (quanta)", "air.mean_dose"],
    ["Peak CO₂ (ppm)", "air.peak_co2"],
];
pub type Measures = [f64; MEASURES.len()];

/// NaN where a run has none. A day ends with its last flight, whatever the queues were.
pub fn measures_of(summary: &Summary) -> Measures {
    let all = [
        summary.egress_time.filter(|_| !summary.has_flights()),
        Some(summary.peak_local_density),
        Some(summary.mean_exposure),
        summary.notable_stress(),
        summary.worst_wait_95().map(|wait| wait / 60.0),
        summary.has_flights().then(|| summary.missed()),
        summary.mean_dose(),
        summary.peak_co2(),
    ];
    all.map(|own| own.unwrap_or(f64::NAN))
}

/// The part of a variable's range that is explored.
#[derive(Clone, PartialEq)]
pub struct Span {
    pub variable: Variable,
    pub range: [f64; 2],
    pub count: f64,
}

impl Span {
    /// A day takes so long to run that it gets fewer values.
    pub fn over(variable: Variable, content: &Content, count: f64) -> Self {
        let [_, range] = variable.ranges(content);
        let count = match (&variable, content) {
            (Variable::Lanes(_), _) => (range[1] - range[0] + 1.0).clamp(2.0, count),
            (_, Content::Plan(plan)) if !plan.flights().is_empty() => count.min(5.0),
            _ => count,
        };
        Self { variable, range, count }
    }

    /// The very values that `throng sweep --vary` would take.
    fn values(&self) -> Vec<f64> {
        let Self { range: [from, to], count, .. } = self;
        let axis = format!("key={from}:{to}:{count}").parse::<Axis>();
        let mut values: Vec<f64> =
            axis.iter().flat_map(|axis| &axis.values).filter_map(|own| own.parse().ok()).collect();
        if matches!(self.variable, Variable::Lanes(_)) {
            values.iter_mut().for_each(|value| *value = value.round());
            values.dedup();
        }
        values
    }
}

pub struct Explore {
    /// As set in the window, and as last started.
    pub axes: Vec<Span>,
    pub started: Vec<Span>,
    /// Each run's values and its measures, which are NaN until it has them.
    pub runs: Vec<(Point, Measures)>,
    pub finished: usize,
    pub job: Option<Job<(usize, Option<Results>)>>,
}

pub fn at_values(content: &Content, axes: &[Span], values: Point) -> Content {
    let mut content = content.clone();
    axes.iter().enumerate().for_each(|(index, axis)| axis.variable.set(&mut content, values[index]));
    content
}

impl Explore {
    /// It runs nothing until it is started.
    pub fn of(variable: Variable, content: &Content) -> Self {
        let axes = vec![Span::over(variable, content, 11.0)];
        Self { axes, started: Vec::new(), runs: Vec::new(), finished: 0, job: None }
    }

    pub fn take_news(&mut self) {
        for (index, results) in self.job.iter_mut().flat_map(Job::news) {
            let measures = results.map_or([f64::NAN; MEASURES.len()], |own| measures_of(&own.summary));
            (self.runs[index].1, self.finished) = (measures, self.finished + 1);
        }
        self.job.take_if(|job| job.is_done);
    }

    pub fn start(&mut self, content: &Content) {
        let second = self.axes.get(1).map_or(vec![0.0], Span::values);
        let places: Vec<Point> =
            second.into_iter().flat_map(|y| self.axes[0].values().into_iter().map(move |x| point(x, y))).collect();
        (self.runs, self.finished, self.started) =
            (places.iter().map(|at| (*at, [f64::NAN; MEASURES.len()])).collect(), 0, self.axes.clone());
        self.job = Some(run_all(
            places.into_iter().map(|values| at_values(content, &self.axes, values)).collect(),
            Crew::Idlers,
        ));
    }

    /// Those that are worth a chart, by their places in `MEASURES`. Without spreaders all exposure is zero, and the air
    /// changes nobody's walk.
    pub fn measures(&self) -> Vec<usize> {
        let any = |index: usize, holds: fn(f64) -> bool| self.runs.iter().any(|(_, all)| holds(all[index]));
        let is_of_air =
            |span: &Span| matches!(&span.variable, Variable::Parameter(own) if Parameter::AIR.contains(own));
        let is_about_air = !self.started.is_empty() && self.started.iter().all(is_of_air);
        let is_shown = |index: &usize| match index {
            0..=5 if is_about_air => false,
            0 | 1 => !self.started.is_empty() && !any(5, f64::is_finite),
            2 | 3 => any(*index, |value| value > 0.0),
            _ => any(*index, f64::is_finite),
        };
        (0..MEASURES.len()).filter(is_shown).collect()
    }

    pub fn charts(&self) -> Vec<Chart> {
        let label = |axis: &Span| axis.variable.label();
        let chart = |(index, [name, _]): (usize, [&str; 2])| match &self.started[..] {
            [x, y] => Chart {
                map: Some((name.into(), self.runs.iter().map(|(at, all)| (*at, all[index])).collect())),
                ..Chart::new(&label(x), &label(y))
            },
            axes => Chart { reach: Some(point(axes[0].range[1], 0.0)), ..Chart::new(&label(&axes[0]), name) }.with(
                "",
                Style::LineAndDots,
                self.runs.iter().map(|(at, all)| point(at.x, all[index])),
            ),
        };
        self.measures().into_iter().map(|index| chart((index, MEASURES[index]))).collect()
    }

    pub fn csv(&self) -> Vec<u8> {
        // The first three always have a column.
        let columns: Vec<usize> = (0..MEASURES.len()).filter(|own| *own < 3 || self.measures().contains(own)).collect();
        let keys = columns.iter().map(|index| MEASURES[*index][1].into());
        let header = self.started.iter().map(|axis| axis.variable.key()).chain(keys).collect();
        let number = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
        let rows = self.runs.iter().map(|(at, measures)| {
            let values = (0..self.started.len()).map(|axis| at[axis]);
            values.chain(columns.iter().map(|index| measures[*index])).map(number).collect()
        });
        table::csv(std::iter::once(header).chain(rows))
    }
}
