//! The plots under the plan, with earlier runs as ghosts.

use std::sync::Arc;

use egui_plot::{Line, LineStyle, Plot, VLine};

use crate::analysis::table;
use crate::app::commands::Command;
use crate::app::egui::{self, RichText, Ui};
use crate::app::paint::color;
use crate::app::studio::Studio;
use crate::picture::chart::{Chart, Style};
use crate::picture::{Color, faded};
use crate::scenario::{Content, point};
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

struct Trace {
    name: String,
    points: Vec<[f64; 2]>,
    color: Color,
    is_dashed: bool,
}

fn points(series: &Series, from: f64, value: impl Fn(&Row) -> f64) -> Vec<[f64; 2]> {
    let rows = &series.rows[series.rows.partition_point(|row| row.time < from).saturating_sub(1)..];
    rows.iter()
        .step_by(rows.len().div_ceil(MOST_POINTS).max(1))
        .chain(rows.last())
        .map(|row| [row.time, value(row)])
        .collect()
}

impl Studio {
    /// Each plot of the open tab: its title and its curves.
    fn plots(&self) -> Vec<(&'static str, Vec<Trace>)> {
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

    fn runs(&self, value: fn(&Row) -> f64) -> Vec<Trace> {
        let (mut traces, inks) = (Vec::new(), &self.theme.series);
        for (index, ghost) in self.ghosts.iter().enumerate() {
            let color = if ghost.is_pinned { inks[2 + index % 4] } else { faded(self.theme.faint, 0.7) };
            traces.push(Trace {
                name: ghost.name.clone(),
                points: points(&ghost.series, 0.0, value),
                color,
                is_dashed: false,
            });
        }
        for (index, (pane, outlook)) in self.report.panes.iter().zip(&self.outlooks).enumerate() {
            let name = if self.report.panes.len() > 1 { self.side_name(index) } else { "this run".into() };
            let ahead = outlook
                .now
                .iter()
                .filter(|_| pane.summary.outcome.is_none())
                .map(|expected| points(&expected.series, pane.summary.time, value));
            traces.extend(ahead.map(|points| Trace {
                name: String::new(),
                points,
                color: faded(inks[index], 0.6),
                is_dashed: true,
            }));
            traces.push(Trace { name, points: points(&pane.series, 0.0, value), color: inks[index], is_dashed: false });
        }
        traces
    }

    fn meters(&self, gauges: &[Gauge]) -> Vec<Trace> {
        let Some(series) = self.report.panes.get(self.active()).map(|pane| &pane.series) else { return Vec::new() };
        let is_idle_exit = |column: usize, gauge: &Gauge| {
            *gauge == Gauge::Exit && series.rows.last().is_none_or(|row| row.reading(column) < 0.01)
        };
        let columns = series
            .columns
            .iter()
            .enumerate()
            .filter(|(column, (gauge, _))| gauges.contains(gauge) && !is_idle_exit(*column, gauge));
        let trace = |(index, (column, (_, name))): (usize, (usize, &(Gauge, String)))| Trace {
            name: name.clone(),
            points: points(series, 0.0, |row| row.reading(column)),
            color: self.theme.series[index % self.theme.series.len()],
            is_dashed: index >= self.theme.series.len(),
        };
        columns.enumerate().map(trace).collect()
    }

    pub(in crate::app) fn plot(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        let plots = self.plots();
        ui.horizontal(|ui| self.plot_bar(ui, &plots[0].1));
        let (end, now) = (self.horizon(), self.report.time);
        ui.columns(plots.len(), |columns| {
            for (ui, (title, traces)) in columns.iter_mut().zip(plots) {
                let plot = Plot::new(title)
                    .sense(egui::Sense::hover())
                    .allow_zoom(false)
                    .allow_scroll(false)
                    .show_background(false)
                    .grid_spacing(26.0..=300.0);
                let plot = plot
                    .include_x(0.0)
                    .include_x(end.max(1e-3))
                    .include_y(0.0)
                    .include_y(1e-3)
                    .set_margin_fraction(egui::vec2(0.01, 0.12))
                    .y_axis_min_width(30.0);
                let shown = plot
                    .x_axis_formatter(|mark, _| format!("{} s", mark.value as f32))
                    .label_formatter(egui_plot::default_label_formatter)
                    .show(ui, |plot| {
                        plot.vline(VLine::new("", now).color(color(faded(self.theme.faint, 0.4))));
                        for Trace { name, points, color: ink, is_dashed } in traces {
                            plot.line(Line::new(name, points).color(color(ink)).width(2.0).style(if is_dashed {
                                LineStyle::dashed_dense()
                            } else {
                                LineStyle::Solid
                            }));
                        }
                    });
                let place = shown.response.rect.center_top();
                ui.painter().text(
                    place,
                    egui::Align2::CENTER_TOP,
                    title,
                    egui::FontId::proportional(12.5),
                    color(self.theme.text),
                );
            }
        });
    }

    fn plot_bar(&mut self, ui: &mut Ui, traces: &[Trace]) {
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
            for trace in traces.iter().rev().filter(|trace| !trace.name.is_empty()) {
                if ui.available_width() > 70.0 {
                    ui.add(
                        egui::Label::new(
                            RichText::new(format!("━ {}", trace.name)).size(12.5).color(color(trace.color)),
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
        let name = format!("{setting}, {}", summary.egress_time.map_or("not cleared".into(), crate::picture::clock));
        self.ghosts.push(Ghost { name, series: series.clone(), is_pinned: true });
    }

    /// The open tab's plots, for a file.
    pub(in crate::app) fn charts(&self) -> Vec<Chart> {
        let chart = |(title, traces): (&str, Vec<Trace>)| {
            let add = |chart: Chart, trace: Trace| {
                chart.with(&trace.name, Style::Line, trace.points.into_iter().map(|[x, y]| point(x, y)))
            };
            traces.into_iter().filter(|trace| !trace.name.is_empty()).fold(Chart::new("Time (s)", title), add)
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
