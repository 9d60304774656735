//! The plots under the plan, with earlier runs as ghosts.

use std::sync::Arc;

use crate::analysis::table;
use crate::app::commands::Command;
use crate::app::egui::{self, RichText, Ui};
use crate::app::paint::{self, color};
use crate::app::studio::Studio;
use crate::app::widgets::short;
use crate::picture::chart::{Chart, Curve, Style};
use crate::picture::{Sheet, clock, faded};
use crate::scenario::{Content, Point, point};
use crate::simulation::{Gauge, Row, Series};

/// More points than this in a curve cannot be seen.
const MOST_POINTS: usize = 600;

pub struct Ghost {
    pub name: String,
    pub series: Arc<Series>,
    pub is_pinned: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    People,
    Counts,
    Queues,
    Areas,
}

impl Tab {
    const ALL: [(Self, &str, &[Gauge]); 4] = [
        (Self::People, "People", &[]),
        (Self::Counts, "Exits and lines", &[Gauge::Exit, Gauge::Line]),
        (Self::Queues, "Stops", &[Gauge::Queue]),
        (Self::Areas, "Areas", &[Gauge::Density]),
    ];
}

fn points(series: &Series, from: f64, value: impl Fn(&Row) -> f64) -> Vec<Point> {
    let rows = &series.rows[series.rows.partition_point(|row| row.time < from).saturating_sub(1)..];
    rows.iter()
        .step_by(rows.len().div_ceil(MOST_POINTS).max(1))
        .chain(rows.last())
        .map(|row| point(row.time, value(row)))
        .collect()
}

impl Studio {
    /// Each plot of the open tab: its title and its curves.
    fn plots(&self) -> Vec<(&'static str, Vec<Curve>)> {
        let inside = || ("People inside", self.runs(|row| row.inside));
        let exposure = || ("Mean exposure", self.runs(|row| row.mean_exposure));
        match (self.open.tab, &self.draft) {
            (_, Content::Corridor(_)) => vec![exposure(), inside()],
            (Tab::People, Content::Plan(plan)) if plan.has_spreaders() => vec![inside(), exposure()],
            (Tab::People, _) => vec![inside()],
            (Tab::Counts, _) => vec![("People through", self.meters(&[Gauge::Exit, Gauge::Line]))],
            (Tab::Queues, _) => {
                vec![("People queueing", self.meters(&[Gauge::Queue])), ("People served", self.meters(&[Gauge::Stop]))]
            }
            (Tab::Areas, _) => {
                vec![("Density, per m²", self.meters(&[Gauge::Density])), ("Speed, m/s", self.meters(&[Gauge::Speed]))]
            }
        }
    }

    fn runs(&self, value: fn(&Row) -> f64) -> Vec<Curve> {
        let (mut curves, inks) = (Vec::new(), &self.theme.series);
        for (index, ghost) in self.ghosts.iter().enumerate() {
            let color = if ghost.is_pinned { inks[2 + index % 4] } else { faded(self.theme.faint, 0.7) };
            curves.push(Curve {
                name: ghost.name.clone(),
                points: points(&ghost.series, 0.0, value),
                color: Some(color),
                style: Style::Line,
            });
        }
        for (index, (pane, outlook)) in self.report.panes.iter().zip(&self.outlooks).enumerate() {
            let name = if self.report.panes.len() > 1 { self.side_name(index) } else { "this run".into() };
            let ahead = outlook
                .now
                .iter()
                .filter(|_| pane.summary.outcome.is_none())
                .map(|expected| points(&expected.series, pane.summary.time, value));
            curves.extend(ahead.map(|points| Curve {
                name: String::new(),
                points,
                color: Some(faded(inks[index], 0.7)),
                style: Style::Dashes,
            }));
            curves.push(Curve {
                name,
                points: points(&pane.series, 0.0, value),
                color: Some(inks[index]),
                style: Style::Line,
            });
        }
        curves
    }

    fn meters(&self, gauges: &[Gauge]) -> Vec<Curve> {
        let Some(series) = self.report.panes.get(self.active()).map(|pane| &pane.series) else { return Vec::new() };
        let is_idle_exit = |column: usize, gauge: &Gauge| {
            *gauge == Gauge::Exit && series.rows.last().is_none_or(|row| row.reading(column) < 0.01)
        };
        let columns = series
            .columns
            .iter()
            .enumerate()
            .filter(|(column, (gauge, _))| gauges.contains(gauge) && !is_idle_exit(*column, gauge));
        let curve = |(index, (column, (_, name))): (usize, (usize, &(Gauge, String)))| Curve {
            name: name.clone(),
            points: points(series, 0.0, |row| row.reading(column)),
            color: Some(self.theme.series[index % self.theme.series.len()]),
            style: if index < self.theme.series.len() { Style::Line } else { Style::Dashes },
        };
        columns.enumerate().map(curve).collect()
    }

    pub(in crate::app) fn plot(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        let plots = self.plots();
        ui.horizontal(|ui| self.plot_bar(ui, &plots[0].1));
        let reach = point(if self.horizon() > 0.0 { self.horizon() } else { 10.0 }, 0.0);
        ui.columns(plots.len(), |columns| {
            for (ui, (title, curves)) in columns.iter_mut().zip(plots) {
                self.draw_plot(
                    ui,
                    &Chart { curves, is_compact: true, reach: Some(reach), ..Chart::new("Time (s)", title) },
                );
            }
        });
    }

    fn draw_plot(&mut self, ui: &mut Ui, chart: &Chart) {
        let (response, painter) = ui.allocate_painter(ui.available_size(), egui::Sense::hover());
        let mut sheet = Sheet::default();
        let axes = chart.draw(&mut sheet, paint::area(response.rect), &self.theme, 1.0);
        if let Some(pointer) = response.hover_pos().map(paint::pixel).filter(|pointer| axes.frame.contains(*pointer)) {
            sheet.line([axes.frame.min.y, axes.frame.max.y].map(|y| point(pointer.x, y)), 1.0, self.theme.faint);
            let time = axes.range.max.x * (pointer.x - axes.frame.min.x) / axes.frame.size().x;
            let reading = |curve: &Curve| {
                let name = if curve.name.is_empty() { "expected" } else { &curve.name };
                Some(format!(
                    "\n{name}: {}",
                    short(curve.points.windows(2).find(|pair| (pair[0].x..=pair[1].x).contains(&time))?[1].y)
                ))
            };
            response
                .on_hover_text_at_pointer(clock(time) + &chart.curves.iter().filter_map(reading).collect::<String>());
        }
        self.canvas.textures.paint(&painter, sheet);
    }

    fn plot_bar(&mut self, ui: &mut Ui, curves: &[Curve]) {
        let columns = self.report.panes.first().map(|pane| pane.series.clone()).unwrap_or_default();
        let has =
            |gauges: &[Gauge]| gauges.is_empty() || columns.columns.iter().any(|(gauge, _)| gauges.contains(gauge));
        for (tab, name, gauges) in Tab::ALL {
            if has(gauges) {
                let tab_button = ui.selectable_value(&mut self.open.tab, tab, RichText::new(name).size(12.5));
                crate::app::widgets::named(tab_button, egui::WidgetType::Button, &format!("Plot: {name}"));
            } else if self.open.tab == tab {
                self.open.tab = Tab::People;
            }
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if !self.ghosts.is_empty() && ui.button("Clear").on_hover_text("Remove the earlier runs").clicked() {
                self.ghosts.clear();
            }
            self.button(ui, "Pin", Command::Pin);
            for curve in curves.iter().rev().filter(|curve| !curve.name.is_empty()) {
                if ui.available_width() > 70.0 {
                    ui.add(
                        egui::Label::new(
                            RichText::new(format!("━ {}", curve.name))
                                .size(12.5)
                                .color(color(curve.color.unwrap_or(self.theme.text))),
                        )
                        .truncate(),
                    );
                }
            }
        });
    }

    /// Keeps the whole run in the plot, as it ended or is expected to.
    pub(in crate::app) fn pin(&mut self) {
        let active = self.active();
        let Some(pane) = self.report.panes.get(active) else { return };
        let (summary, series) =
            self.outlooks[active].now.as_ref().map_or((&pane.summary, &pane.series), |run| (&run.summary, &run.series));
        let setting = if let Content::Plan(plan) = &self.draft {
            format!("ε {}", plan.model.stress as f32)
        } else {
            self.draft.name().to_owned()
        };
        let name = format!("{setting}, {}", summary.egress_time.map_or("not cleared".into(), clock));
        self.ghosts.push(Ghost { name, series: series.clone(), is_pinned: true });
    }

    /// The open tab's plots, for a file.
    pub(in crate::app) fn charts(&self) -> Vec<Chart> {
        let chart = |(title, curves): (&str, Vec<Curve>)| {
            let add = |chart: Chart, curve: Curve| chart.with(&curve.name, curve.style, curve.points);
            curves.into_iter().filter(|curve| !curve.name.is_empty()).fold(Chart::new("Time (s)", title), add)
        };
        self.plots().into_iter().map(chart).collect()
    }

    /// One run gives all its columns, and several give those that they share.
    pub(in crate::app) fn plot_as_csv(&self) -> Vec<u8> {
        let live = self.report.panes.iter().enumerate().map(|(index, pane)| (self.side_name(index), &*pane.series));
        let runs: Vec<(String, &Series)> =
            live.chain(self.ghosts.iter().map(|ghost| (ghost.name.clone(), &*ghost.series))).collect();
        match runs.get(self.active()) {
            Some((_, series)) if runs.len() == 1 || self.open.tab != Tab::People => table::timeseries(series),
            _ => table::of_runs(&runs),
        }
    }
}
