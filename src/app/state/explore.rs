//! "Explore": the results against one or two parameters, filled in as runs finish.

use rayon::prelude::*;

use crate::analysis::sweep::Axis;
use crate::analysis::{Summary, table};
use crate::app::job::{Crew, Job, STACK};
use crate::app::parameter::Parameter;
use crate::picture::chart::{Chart, Style};
use crate::runner::Simulation;
use crate::scenario::{Content, Point, point};

/// Each result's name, and its key in a summary.
pub const MEASURES: [[&str; 2]; 4] = [
    ["Egress time (s)", "egress_time"],
    ["Peak density (per m²)", "peak_local_density"],
    ["Mean exposure", "mean_exposure"],
    ["Peak mean stress", "peak_mean_stress"],
];
pub type Measures = [f64; MEASURES.len()];

/// The part of a parameter's range that is explored.
#[derive(Clone, Copy, PartialEq)]
pub struct Span {
    pub parameter: Parameter,
    pub range: [f64; 2],
    pub count: f64,
}

impl Span {
    pub fn over(parameter: Parameter, content: &Content, count: f64) -> Self {
        let now = parameter.value(content).unwrap_or(0.0);
        let range = match parameter.range {
            // At α = 0 nobody would ever leave.
            [_, most] if parameter == Parameter::QUALITY => [0.3, most],
            [least, most] if parameter.is_logarithmic => [least, (4.0 * now).clamp(least + 0.1, most)],
            whole => whole,
        };
        Self { parameter, range, count }
    }

    /// The very values that `throng sweep --vary` would take.
    fn values(&self) -> Vec<f64> {
        let Self { parameter: Parameter { key, .. }, range: [from, to], count } = self;
        let axis = format!("{key}={from}:{to}:{count}").parse::<Axis>();
        axis.iter().flat_map(|axis| &axis.values).filter_map(|value| value.parse().ok()).collect()
    }
}

pub struct Explore {
    /// As set in the window, and as last started.
    pub axes: Vec<Span>,
    pub started: Vec<Span>,
    /// Each run's values and its measures, which are NaN until it has them.
    pub runs: Vec<(Point, Measures)>,
    pub finished: usize,
    pub job: Option<Job<(usize, Measures)>>,
}

pub fn at_values(content: &Content, axes: &[Span], values: Point) -> Content {
    let mut content = content.clone();
    axes.iter().enumerate().for_each(|(index, axis)| axis.parameter.set(&mut content, values[index]));
    content
}

/// On a thread of its own, or it would wait on the runs that its own tasks had taken up. `None` if it cannot run as written.
pub fn run_alone(content: &Content, is_wanted: &(dyn Fn() -> bool + Sync)) -> Option<Summary> {
    let run = || {
        let (simulation, problems) = Simulation::draft(content);
        let mut simulation = simulation.filter(|_| problems.iter().all(|problem| !problem.is_error))?;
        while simulation.outcome().is_none() && is_wanted() {
            simulation.step();
        }
        Some(simulation.summary())
    };
    let alone = || rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK).build().ok()?.install(run);
    std::thread::scope(|scope| scope.spawn(alone).join().ok().flatten())
}

impl Explore {
    pub fn of(parameter: Parameter, content: &Content) -> Self {
        let axes = vec![Span::over(parameter, content, 11.0)];
        let mut explore = Self { axes, started: Vec::new(), runs: Vec::new(), finished: 0, job: None };
        explore.start(content);
        explore
    }

    pub fn take_news(&mut self) {
        for (index, measures) in self.job.iter_mut().flat_map(Job::news) {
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
        let (content, axes) = (content.clone(), self.axes.clone());
        self.job = Some(Job::start(Crew::Idlers, move |job| {
            places.into_iter().enumerate().par_bridge().filter(|_| job.is_wanted()).for_each(|(index, values)| {
                let measures = run_alone(&at_values(&content, &axes, values), &|| job.is_wanted()).map(|summary| {
                    let [egress, stress] =
                        [summary.egress_time, summary.notable_stress()].map(|own| own.unwrap_or(f64::NAN));
                    [egress, summary.peak_local_density, summary.mean_exposure, stress]
                });
                job.send((index, measures.unwrap_or([f64::NAN; MEASURES.len()])));
            });
        }));
    }

    /// Those that are worth a chart, by their places in `MEASURES`. Without spreaders all exposure is zero.
    pub fn measures(&self) -> Vec<usize> {
        (0..MEASURES.len()).filter(|index| *index < 2 || self.runs.iter().any(|(_, all)| all[*index] > 0.0)).collect()
    }

    pub fn charts(&self) -> Vec<Chart> {
        let label = |axis: &Span| axis.parameter.label();
        let chart = |(index, [name, _]): (usize, [&str; 2])| match &self.started[..] {
            [x, y] => Chart {
                map: Some((name.into(), self.runs.iter().map(|(at, all)| (*at, all[index])).collect())),
                ..Chart::new(
                    &label(x),
                    if y.parameter.symbol.is_empty() { y.parameter.name } else { y.parameter.symbol },
                )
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
        // The last measure has a column only where stress changes.
        let count = MEASURES.len() - usize::from(!self.measures().contains(&(MEASURES.len() - 1)));
        let header = self
            .started
            .iter()
            .map(|axis| axis.parameter.key)
            .chain(MEASURES[..count].iter().map(|[_, key]| *key))
            .map(String::from)
            .collect();
        let number = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
        let rows = self.runs.iter().map(|(at, measures)| {
            (0..self.started.len()).map(|axis| at[axis]).chain(measures[..count].iter().copied()).map(number).collect()
        });
        table::csv(std::iter::once(header).chain(rows))
    }
}
