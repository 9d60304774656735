//! "Explore": the results against one or two parameters, filled in as runs finish.

use rayon::prelude::*;

use super::commands::Command;
use super::dialogs::Purpose;
use super::egui::{self, Context, Sense, Ui};
use super::field::field;
use super::job::{Crew, Job};
use super::paint;
use super::parameter::Parameter;
use super::studio::Studio;
use super::widgets::{choice, short};
use crate::analysis::table;
use crate::picture::chart::{Chart, Style};
use crate::picture::{Sheet, faded};
use crate::scenario::{Bounds, Content, Point, point};
use crate::simulation::Simulation;

/// Each result's name, and its key in a summary.
const MEASURES: [[&str; 2]; 3] =
    [["Egress time (s)", "egress_time"], ["Peak density (per m²)", "peak_density"], ["Mean exposure", "mean_exposure"]];

#[derive(Clone, Copy, PartialEq)]
struct Axis {
    parameter: Parameter,
    range: [f64; 2],
    count: f64,
}

impl Axis {
    fn over(parameter: Parameter, content: &Content, count: f64) -> Self {
        let now = parameter.value(content).unwrap_or(0.0);
        let range = match parameter.range {
            // At α = 0 nobody would ever leave.
            [_, most] if parameter == Parameter::QUALITY => [0.3, most],
            [least, most] if parameter.is_logarithmic => [least, (4.0 * now).clamp(least + 0.1, most)],
            whole => whole,
        };
        Self { parameter, range, count }
    }

    fn values(&self) -> Vec<f64> {
        let last = self.count.round().max(2.0) - 1.0;
        (0..=last as usize)
            .map(|index| ((self.range[0] + (self.range[1] - self.range[0]) * index as f64 / last) * 1e9).round() / 1e9)
            .collect()
    }
}

pub struct Explore {
    /// As set in the window, and as last started.
    axes: Vec<Axis>,
    started: Vec<Axis>,
    /// Each run's values and its measures, which are NaN until it has them.
    runs: Vec<(Point, [f64; 3])>,
    finished: usize,
    job: Option<Job<(usize, [f64; 3])>>,
}

fn at_values(content: &Content, axes: &[Axis], values: Point) -> Content {
    let mut content = content.clone();
    axes.iter().enumerate().for_each(|(index, axis)| axis.parameter.set(&mut content, values[index]));
    content
}

impl Explore {
    fn start(&mut self, content: &Content) {
        let second = self.axes.get(1).map_or(vec![0.0], Axis::values);
        let places: Vec<Point> =
            second.into_iter().flat_map(|y| self.axes[0].values().into_iter().map(move |x| point(x, y))).collect();
        (self.runs, self.finished, self.started) =
            (places.iter().map(|at| (*at, [f64::NAN; 3])).collect(), 0, self.axes.clone());
        let (content, axes) = (content.clone(), self.axes.clone());
        self.job = Some(Job::start(Crew::Idlers, move |job| {
            // Each run has a thread to itself, or it would wait on the runs that its own tasks had taken up.
            let alone = || rayon::ThreadPoolBuilder::new().num_threads(1).build().ok();
            places.into_iter().enumerate().par_bridge().filter(|_| job.is_wanted()).for_each(|(index, values)| {
                let run = || {
                    let mut simulation = Simulation::draft(&at_values(&content, &axes, values)).0?;
                    while simulation.outcome().is_none() && job.is_wanted() {
                        simulation.step();
                    }
                    let summary = simulation.summary();
                    Some([summary.egress_time.unwrap_or(f64::NAN), summary.peak_density, summary.mean_exposure])
                };
                let measures = std::thread::scope(|scope| scope.spawn(|| alone()?.install(run)).join().ok().flatten());
                job.send((index, measures.unwrap_or([f64::NAN; 3])));
            });
        }));
    }

    pub fn charts(&self) -> Vec<Chart> {
        let label = |axis: &Axis| axis.parameter.label();
        let chart = |(index, [name, _]): (usize, [&str; 2])| match &self.started[..] {
            [x, y] => Chart {
                map: Some((name.into(), self.runs.iter().map(|(at, all)| (*at, all[index])).collect())),
                ..Chart::new(&label(x), y.parameter.symbol)
            },
            axes => Chart { reach: Some(point(axes[0].range[1], 0.0)), ..Chart::new(&label(&axes[0]), name) }.with(
                "",
                Style::LineAndDots,
                self.runs.iter().map(|(at, all)| point(at.x, all[index])),
            ),
        };
        MEASURES.into_iter().enumerate().map(chart).collect()
    }

    pub fn csv(&self) -> Vec<u8> {
        let header = self
            .started
            .iter()
            .map(|axis| axis.parameter.key)
            .chain(MEASURES.map(|[_, key]| key))
            .map(String::from)
            .collect();
        let number = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
        let rows = self
            .runs
            .iter()
            .map(|(at, measures)| (0..self.started.len()).map(|axis| at[axis]).chain(*measures).map(number).collect());
        table::csv(std::iter::once(header).chain(rows))
    }

    fn settings(&mut self, ui: &mut Ui, content: &Content) {
        let offered = || {
            Parameter::ALL.into_iter().filter(|parameter| {
                parameter.value(content).is_some() && !parameter.symbol.is_empty()
                    || *parameter == Parameter::TURNING_TIME && matches!(content, Content::Plan(_))
            })
        };
        for index in 0..2 {
            ui.horizontal(|ui| {
                let (mut chosen, other) = (
                    self.axes.get(index).map(|axis| axis.parameter),
                    self.axes.get(1 - index).map(|axis| axis.parameter),
                );
                let options = offered()
                    .filter(|parameter| Some(*parameter) != other)
                    .map(|parameter| (Some(parameter), parameter.label()));
                ui.spacing_mut().combo_width = 190.0;
                if choice(
                    ui,
                    ["Parameter", "Second parameter"][index],
                    &mut chosen,
                    (index == 1).then(|| (None, "No second parameter".into())).into_iter().chain(options),
                ) {
                    self.axes.splice(
                        index..(index + 1).min(self.axes.len()),
                        chosen.map(|parameter| Axis::over(parameter, content, if index == 0 { 11.0 } else { 5.0 })),
                    );
                }
                if let Some(Axis {
                    parameter: Parameter { name, range: [least, most], unit, .. },
                    range: [from, to],
                    count,
                }) = self.axes.get_mut(index)
                {
                    for (word, value) in [("from", from), ("to", to)] {
                        ui.label(word);
                        field(&format!("{name} {word}"), value, *least..=*most, unit).show(ui);
                    }
                    field(&format!("{name} values"), count, 2.0..=101.0, "values").whole().show(ui);
                }
            });
        }
    }
}

impl Studio {
    pub(super) fn start_exploring(&mut self, wanted: Parameter) {
        let parameter = if wanted.value(&self.draft).is_some() { wanted } else { Parameter::STRENGTH };
        let mut explore = Explore {
            axes: vec![Axis::over(parameter, &self.draft, 11.0)],
            started: Vec::new(),
            runs: Vec::new(),
            finished: 0,
            job: None,
        };
        explore.start(&self.draft);
        self.explore = Some(explore);
    }

    pub(super) fn explore_window(&mut self, context: &Context) {
        let Some(mut explore) = self.explore.take() else { return };
        for (index, measures) in explore.job.iter_mut().flat_map(Job::news) {
            (explore.runs[index].1, explore.finished) = (measures, explore.finished + 1);
        }
        explore.job.take_if(|job| job.is_done);
        let (mut is_open, screen) = (true, context.content_rect());
        let width = (screen.width() - 60.0).min(900.0);
        egui::Window::new("Explore")
            .open(&mut is_open)
            .resizable(false)
            .collapsible(false)
            .default_pos(screen.right_top() + egui::vec2(-width - 40.0, 60.0))
            .show(context, |ui| {
                ui.set_width(width);
                explore.settings(ui, &self.draft);
                self.draw_exploration(ui, &explore);
                ui.horizontal(|ui| {
                    if explore.job.is_some() && explore.axes == explore.started {
                        explore.job.take_if(|_| ui.button("Cancel").clicked());
                        let (finished, all) = (explore.finished, explore.runs.len());
                        ui.add(
                            egui::ProgressBar::new(finished as f32 / all as f32)
                                .text(format!("{finished} of {all} runs")),
                        );
                        return;
                    }
                    if ui.button("Run").clicked() {
                        explore.start(&self.draft);
                    }
                    self.button(ui, "Export…", Command::Choose(Purpose::Exploration));
                    ui.weak(format!(
                        "{} runs. Click a point to open that run. One that did not clear has no egress time.",
                        explore.finished
                    ));
                });
            });
        self.explore = is_open.then_some(explore);
    }

    fn draw_exploration(&mut self, ui: &mut Ui, explore: &Explore) {
        let (response, painter) = ui.allocate_painter(egui::vec2(ui.available_width(), 250.0), Sense::click());
        let response = super::widgets::named(response, egui::WidgetType::Other, "Results");
        let (whole, mut sheet, pointer) =
            (paint::area(response.rect), Sheet::default(), response.hover_pos().map(paint::pixel));
        for (index, chart) in explore.charts().iter().enumerate() {
            let edge = |index: usize| whole.min.x + whole.size().x * index as f64 / 3.0;
            let area = Bounds::between(point(edge(index), whole.min.y), point(edge(index + 1), whole.max.y));
            let axes = chart.draw(&mut sheet, area, &self.theme, 1.0);
            let Some(pointer) = pointer.filter(|pointer| area.contains(*pointer)) else { continue };
            let place = |(at, measures): &(Point, [f64; 3])| {
                axes.pixel(if chart.map.is_some() { *at } else { point(at.x, measures[index]) })
            };
            let distance = |run: &&(Point, [f64; 3])| {
                if chart.map.is_some() { place(run).distance(pointer) } else { (place(run).x - pointer.x).abs() }
            };
            let Some(run) = explore
                .runs
                .iter()
                .filter(|run| run.1[index].is_finite())
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            else {
                continue;
            };
            sheet.disc(place(run), 7.0, faded(self.theme.text, 0.7));
            let values: Vec<String> = explore
                .started
                .iter()
                .enumerate()
                .map(|(n, axis)| format!("{} = {}", axis.parameter.label(), short(run.0[n])))
                .collect();
            response.clone().on_hover_text_at_pointer(format!(
                "{}\n{}: {}",
                values.join("\n"),
                MEASURES[index][0],
                short(run.1[index])
            ));
            if response.clicked() {
                (self.draft, self.playback.is_playing) = (at_values(&self.draft, &explore.started, run.0), true);
                self.queue(Command::Restart);
            }
        }
        self.canvas.textures.paint(&painter, sheet);
    }
}
