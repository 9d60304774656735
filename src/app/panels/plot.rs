//! The plots under the plan, with earlier runs as ghosts and measurements as dots.

use egui::{RichText, Ui};

use crate::analysis::table;
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::paint::{self, color};
use crate::app::kit::text::short;
use crate::app::state::fitter::Beside;
use crate::app::state::layout::Tab;
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::fit::{Target, percent};
use crate::picture::chart::{Chart, Curve, Style};
use crate::picture::plots::AIR_TITLES;
use crate::picture::{Color, Sheet, Theme, faded, time_shown};
use crate::scenario::{Content, Point, point};
use crate::simulation::{AIR_COLUMNS, Gauge, Row, Series};

/// More points than this in a curve cannot be seen.
const MOST_POINTS: usize = 600;
const MOST_DOTS: usize = 120;

pub struct Plots<'a> {
    pub run: &'a Run,
    pub work: &'a Work,
    pub tab: Tab,
    pub theme: Theme,
    pub measured: Option<&'a Beside>,
}

fn points(series: &Series, from: f64, value: impl Fn(&Row) -> f64) -> Vec<Point> {
    let rows = &series.rows;
    let shown = rows.partition_point(|row| row.time < from).saturating_sub(1)..rows.len();
    (shown.clone().step_by(shown.len().div_ceil(MOST_POINTS).max(1)))
        .filter_map(|index| rows.get(index))
        .chain(rows.last())
        .map(|row| point(row.time, value(row)))
        .collect()
}

/// A measured column.
pub fn dots(target: &Target, color: Color) -> Curve {
    let points = target.measured.iter().step_by(target.measured.len().div_ceil(MOST_DOTS).max(1)).copied().collect();
    Curve { name: format!("{}, measured", target.name), points, color: Some(color), style: Style::Dots }
}

/// Side by side.
pub fn show_charts(ui: &mut Ui, charts: &[Chart], theme: &Theme) {
    ui.columns(charts.len().max(1), |columns| {
        columns.iter_mut().zip(charts).for_each(|(ui, chart)| draw_plot(ui, chart, theme, 1.0))
    });
}

pub fn draw_plot(ui: &mut Ui, chart: &Chart, theme: &Theme, unit: f64) {
    let (response, painter) = ui.allocate_painter(ui.available_size(), egui::Sense::hover());
    let mut sheet = Sheet::default();
    let axes = chart.draw(&mut sheet, paint::area(response.rect), theme, unit);
    if let Some(pointer) = response.hover_pos().map(paint::pixel).filter(|pointer| axes.frame.contains(*pointer)) {
        sheet.line([axes.frame.min.y, axes.frame.max.y].map(|y| point(pointer.x, y)), 1.0, theme.faint);
        let time = axes.range.max.x * (pointer.x - axes.frame.min.x) / axes.frame.size().x;
        let reading = |curve: &Curve| {
            let name = if curve.name.is_empty() { "expected" } else { &curve.name };
            Some(format!(
                "\n{name}: {}",
                short(curve.points.windows(2).find(|pair| (pair[0].x..=pair[1].x).contains(&time))?[1].y)
            ))
        };
        response.on_hover_text_at_pointer(
            time_shown(chart.clock, time) + &chart.curves.iter().filter_map(reading).collect::<String>(),
        );
    }
    paint::draw(&painter, sheet);
}

impl Plots<'_> {
    /// Each plot of the open tab: its title and its curves.
    fn plots(&self) -> Vec<(&'static str, Vec<Curve>)> {
        let inside = || ("People inside", self.runs("inside", |row| row.inside));
        let exposure = || ("Mean exposure", self.runs("mean_exposure", |row| row.mean_exposure));
        match (self.tab, &self.work.draft) {
            (_, Content::Corridor(_)) => vec![exposure(), inside()],
            (Tab::Counts, _) => vec![(
                "People through",
                self.meters(&[Gauge::Exit, Gauge::Line, Gauge::Stair, Gauge::Escalator, Gauge::Lift]),
            )],
            (Tab::Queues, _) => {
                vec![("People queueing", self.meters(&[Gauge::Queue])), ("People served", self.meters(&[Gauge::Stop]))]
            }
            (Tab::Areas, _) => {
                vec![("Density, per m²", self.meters(&[Gauge::Density])), ("Speed, m/s", self.meters(&[Gauge::Speed]))]
            }
            (Tab::Air, Content::Plan(plan)) => {
                let of = |(name, title): (&str, &'static str)| {
                    let reading =
                        |series: &Series, row: &Row| series.find(Gauge::Air, name).map_or(0.0, |own| row.reading(own));
                    (title, self.runs_by(&format!("air:{name}"), reading))
                };
                let whole = AIR_COLUMNS.into_iter().zip(AIR_TITLES).take(1 + usize::from(plan.has_spreaders())).map(of);
                whole
                    .chain((!plan.areas.is_empty()).then(|| ("CO₂ in each area, ppm", self.meters(&[Gauge::Co2]))))
                    .collect()
            }
            (Tab::Storeys, _) => vec![("People on each storey", self.meters(&[Gauge::Storey]))],
            (_, Content::Plan(plan)) => {
                let stress = || ("Mean stress", self.runs("mean_stress", |row| row.mean_stress.unwrap_or(0.0)));
                let stress =
                    self.run.report.panes.iter().any(|pane| pane.summary.notable_stress().is_some()).then(stress);
                std::iter::once(inside()).chain(plan.has_spreaders().then(exposure)).chain(stress).collect()
            }
        }
    }

    /// By the name of its column in `timeseries.csv`.
    fn target(&self, column: &str) -> Option<&Target> {
        self.measured?.matched.targets.iter().find(|target| target.name == column)
    }

    fn runs(&self, column: &str, value: fn(&Row) -> f64) -> Vec<Curve> {
        self.runs_by(column, |_, row| value(row))
    }

    fn runs_by(&self, column: &str, value: impl Fn(&Series, &Row) -> f64) -> Vec<Curve> {
        let points = |series: &Series, from: f64| points(series, from, |row| value(series, row));
        let mut curves: Vec<Curve> = self.target(column).map(|own| dots(own, self.theme.text)).into_iter().collect();
        let inks = &self.theme.series;
        for (index, ghost) in self.run.ghosts.iter().enumerate() {
            let color = if ghost.is_pinned { inks[2 + index % 4] } else { faded(self.theme.faint, 0.7) };
            curves.push(Curve {
                name: ghost.name.clone(),
                points: points(&ghost.series, 0.0),
                color: Some(color),
                style: Style::Line,
            });
        }
        for (index, (pane, outlook)) in self.run.report.panes.iter().zip(&self.run.outlooks).enumerate() {
            let name = if self.run.report.panes.len() > 1 { self.work.side_name(index) } else { "this run".into() };
            let ahead = outlook
                .now
                .iter()
                .filter(|_| pane.summary.outcome.is_none())
                .map(|expected| points(&expected.series, pane.summary.time));
            curves.extend(ahead.map(|points| Curve {
                name: String::new(),
                points,
                color: Some(faded(inks[index], 0.7)),
                style: Style::Dashes,
            }));
            curves.push(Curve {
                name,
                points: points(&pane.series, 0.0),
                color: Some(inks[index]),
                style: Style::Line,
            });
        }
        curves
    }

    fn meters(&self, gauges: &[Gauge]) -> Vec<Curve> {
        let Some(series) = self.run.report.panes.get(self.work.active()).map(|pane| &pane.series) else {
            return Vec::new();
        };
        let is_idle = |column: usize, gauge: &Gauge| {
            matches!(gauge, Gauge::Exit | Gauge::Stair | Gauge::Escalator | Gauge::Lift)
                && series.rows.last().is_none_or(|row| row.reading(column) < 0.01)
        };
        let target = |(gauge, name): &(Gauge, String)| self.target(&format!("{}:{name}", gauge.prefix()));
        let columns =
            series.columns.iter().enumerate().filter(|(column, own)| {
                gauges.contains(&own.0) && (!is_idle(*column, &own.0) || target(own).is_some())
            });
        let curves = |(index, (column, own)): (usize, (usize, &(Gauge, String)))| {
            let color = self.theme.series[index % self.theme.series.len()];
            let curve = Curve {
                name: own.1.clone(),
                points: points(series, 0.0, |row| row.reading(column)),
                color: Some(color),
                style: if index < self.theme.series.len() { Style::Line } else { Style::Dashes },
            };
            target(own).map(|target| dots(target, faded(color, 0.6))).into_iter().chain([curve])
        };
        columns.enumerate().flat_map(curves).collect()
    }

    pub fn show(&self, ui: &mut Ui) {
        show_charts(ui, &self.shown(), &self.theme);
    }

    /// One above the other, with their keys.
    pub fn show_large(&self, ui: &mut Ui, unit: f64) {
        let charts = self.shown();
        let size = egui::vec2(
            ui.available_width(),
            (ui.available_height() / charts.len() as f32 - 6.0).min(ui.available_width()),
        );
        for chart in charts {
            ui.allocate_ui(size, |ui| draw_plot(ui, &Chart { is_compact: false, ..chart }, &self.theme, unit));
        }
    }

    fn shown(&self) -> Vec<Chart> {
        let plots = self.plots();
        let ends = self
            .run
            .ghosts
            .iter()
            .filter(|_| matches!(self.tab, Tab::People | Tab::Air))
            .filter_map(|ghost| ghost.series.rows.last());
        let end = ends.fold(self.run.horizon(), |end, row| row.time.max(end));
        let reach = point(if end > 0.0 { end } else { 10.0 }, 0.0);
        let chart = |(title, curves)| Chart {
            curves,
            is_compact: true,
            reach: Some(reach),
            ..Chart::over_time(self.run.clock(), title)
        };
        plots.into_iter().map(chart).collect()
    }

    /// From the right: the buttons for ghosts, and what each curve is.
    pub fn key(&self, ui: &mut Ui, queue: &mut Queue) {
        if !self.run.ghosts.is_empty() {
            queue.button(ui, "Clear", Command::ClearGhosts);
        }
        queue.button(ui, "Pin", Command::Pin);
        let plots = self.plots();
        let has_dots = plots.iter().flat_map(|(_, curves)| curves).any(|curve| curve.style == Style::Dots);
        if let Some(measured) = self.measured.filter(|measured| has_dots && measured.is_whole) {
            let text = format!("• measured, error {}", percent(measured.comparison.error));
            ui.add(egui::Label::new(RichText::new(text).size(12.5)).truncate());
        }
        for curve in plots[0].1.iter().rev().filter(|curve| !curve.name.is_empty() && curve.style != Style::Dots) {
            let text = RichText::new(format!("━ {}", curve.name))
                .size(12.5)
                .color(color(curve.color.unwrap_or(self.theme.text)));
            if ui.available_width() > 60.0 {
                ui.add(egui::Label::new(text).truncate());
            }
        }
    }

    /// The open tab's plots, for a file.
    pub fn charts(&self) -> Vec<Chart> {
        let chart = |(title, curves): (&str, Vec<Curve>)| {
            let add = |chart: Chart, curve: Curve| chart.with(&curve.name, curve.style, curve.points);
            curves
                .into_iter()
                .filter(|curve| !curve.name.is_empty())
                .fold(Chart::over_time(self.run.clock(), title), add)
        };
        self.plots().into_iter().map(chart).collect()
    }

    /// One run gives all its columns, and several give those that they share.
    pub fn csv(&self) -> Vec<u8> {
        let live =
            self.run.report.panes.iter().enumerate().map(|(index, pane)| (self.work.side_name(index), &*pane.series));
        let runs: Vec<(String, &Series)> =
            live.chain(self.run.ghosts.iter().map(|ghost| (ghost.name.clone(), &*ghost.series))).collect();
        match runs.get(self.work.active()) {
            Some((_, series))
                if runs.len() == 1
                    || matches!(self.tab, Tab::Counts | Tab::Queues | Tab::Areas | Tab::Air | Tab::Storeys) =>
            {
                table::timeseries(series)
            }
            _ => table::of_runs(&runs),
        }
    }
}
