//! The tab in which the scenario is fitted to a table of measurements.

use std::path::Path;

use egui::{RichText, Ui};

use super::plot::{dots, show_charts};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::field::field;
use crate::app::kit::paint::color;
use crate::app::kit::style;
use crate::app::kit::text::{sentence, short};
use crate::app::state::dials::Dial;
use crate::app::state::fitter::{Attempt, Beside, Fitter};
use crate::fit::{Comparison, Matched, Progress, percent};
use crate::picture::chart::{Chart, Curve, Style};
use crate::picture::{Color, Theme};
use crate::scenario::limits::MAX_FIT_KEYS;
use crate::scenario::point;

const SETTINGS_WIDTH: f32 = 340.0;
/// More would be too narrow to read. The table's first columns choose them.
const MOST_CHARTS: usize = 3;

pub fn fit(ui: &mut Ui, fitter: &mut Fitter, queue: &mut Queue) {
    let (down, theme) = (egui::Layout::top_down(egui::Align::Min), style::theme(ui.ctx()));
    let size = ui.available_size();
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(egui::vec2(SETTINGS_WIDTH, size.y), down, |ui| {
            ui.set_width(SETTINGS_WIDTH);
            buttons(ui, fitter, queue);
            egui::ScrollArea::vertical().id_salt("dials").show(ui, |ui| {
                fitter.dials.iter_mut().for_each(|dial| drop(ui.push_id(dial.key.clone(), |ui| dial_row(ui, dial))));
            });
        });
        ui.add_space(12.0);
        ui.allocate_ui_with_layout(egui::vec2(ui.available_width().max(80.0), size.y), down, |ui| {
            let findings_area = egui::ScrollArea::vertical().id_salt("findings").auto_shrink([false, true]);
            findings_area.min_scrolled_height(0.0).max_height(0.45 * size.y).show(ui, |ui| findings(ui, fitter));
            if let Some((matched, comparison)) = plotted(fitter) {
                key(ui, matched, comparison, &theme);
                show_charts(ui, &charts(matched, comparison, &theme), &theme);
            }
        });
    });
}

fn buttons(ui: &mut Ui, fitter: &mut Fitter, queue: &mut Queue) {
    ui.horizontal(|ui| match &fitter.attempt {
        Some(Attempt { result: None, progress, .. }) => {
            let bar = progress.as_ref().map_or(egui::ProgressBar::new(0.0), |Progress { runs, most_runs, .. }| {
                egui::ProgressBar::new(*runs as f32 / *most_runs as f32)
                    .text(format!("{runs} runs of up to {most_runs}"))
            });
            fitter.attempt.take_if(|_| ui.button("Cancel").clicked());
            ui.add(bar);
        }
        attempt => {
            let has_best = matches!(attempt, Some(Attempt { result: Some(Ok(_)), .. }));
            let ticked = fitter.dials.iter().filter(|dial| dial.is_ticked).count();
            let can_start = (1..=MAX_FIT_KEYS).contains(&ticked) && fitter.shown().is_some();
            let why =
                format!("Tick 1 to {MAX_FIT_KEYS} values to vary. The table needs a column that the run has too.");
            if ui.add_enabled(can_start, egui::Button::new("Fit")).on_disabled_hover_text(why).clicked() {
                queue.tell(fitter.start().map(|()| None));
            }
            ui.add_enabled_ui(has_best, |ui| queue.button(ui, "Use the best values", Command::UseFit));
            queue.button(ui, "Remove the table", Command::RemoveMeasurements);
        }
    });
}

fn dial_row(ui: &mut Ui, Dial { name, unit, allowed: [least, most], range: [from, to], is_ticked, .. }: &mut Dial) {
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if *is_ticked {
                field(&format!("{name} to"), to, *least..=*most, unit).show(ui);
                ui.label("to");
                field(&format!("{name} from"), from, *least..=*most, unit).show(ui);
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                let tick = ui.checkbox(is_ticked, name.as_str());
                let label = format!("Vary {name}");
                tick.widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::Checkbox, true, *is_ticked, &label));
            });
        });
    });
}

fn warn(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(sentence(text)).size(13.0).color(ui.visuals().warn_fg_color));
}

fn findings(ui: &mut Ui, fitter: &Fitter) {
    ui.spacing_mut().item_spacing.y = 2.0;
    let file = Path::new(&fitter.measurements.file).file_name().unwrap_or_default().to_string_lossy();
    let error = match &fitter.beside {
        Some(Ok(Beside { is_whole: true, comparison, .. })) => {
            format!("this run's error is {}.", percent(comparison.error))
        }
        Some(Err(error)) => {
            return error
                .messages
                .iter()
                .for_each(|message| drop(ui.colored_label(ui.visuals().warn_fg_color, message)));
        }
        _ => "the error comes with the end of the run…".into(),
    };
    let Some(attempt) = &fitter.attempt else {
        ui.label(format!("{file}: {error} Tick the values to vary, and press Fit."));
        let warnings =
            |own: &Beside| [own.matched.warnings.clone(), own.matched.reversed_lines(&own.comparison)].concat();
        return fitter.shown().into_iter().flat_map(warnings).for_each(|warning| warn(ui, &warning));
    };
    let value =
        |dial: &Dial, value: f64| format!("{} = {} {}", dial.name, short(value), dial.unit).trim_end().to_owned();
    match (&attempt.result, attempt.progress.as_ref().and_then(|progress| progress.best.as_ref())) {
        (Some(Err(error)), _) => error.messages.iter().for_each(|message| warn(ui, message)),
        (Some(Ok(fit)), _) => {
            ui.label(format!(
                "{file}: {error} The best of {} runs, in the plot, has {}.",
                fit.runs,
                percent(fit.error)
            ));
            for dial in &attempt.dials {
                let Some((best, range)) = fit.best.get(&dial.key).zip(fit.ranges.get(&dial.key)) else { continue };
                let [low, high] = range.map(short);
                if fit.undetermined.contains(&dial.key) {
                    ui.weak(format!("{}, which means little", value(dial, *best)));
                } else {
                    ui.strong(format!("{}, and {low} to {high} fit about as well", value(dial, *best)));
                }
            }
            fit.warnings.iter().for_each(|warning| warn(ui, warning));
        }
        (None, Some((values, best))) => {
            ui.label(format!("{file}: {error} The best so far, in the plot, has {}.", percent(best.error)));
            attempt.dials.iter().zip(values).for_each(|(dial, own)| drop(ui.weak(value(dial, *own))));
        }
        (None, None) => drop(ui.label(format!("{file}: {error}"))),
    }
    if fitter.is_out_of_date() {
        warn(ui, "The scenario has been edited since this fit began.");
    }
}

/// The best run of the fit, or else the run that is being watched.
fn plotted(fitter: &Fitter) -> Option<(&Matched, &Comparison)> {
    let progress = fitter.attempt.as_ref().and_then(|attempt| attempt.progress.as_ref());
    let best = progress.and_then(|progress| Some((&progress.matched, &progress.best.as_ref()?.1)));
    best.or_else(|| fitter.shown().map(|beside| (&beside.matched, &beside.comparison)))
}

fn ink(column: usize, theme: &Theme) -> Color {
    theme.series[column % theme.series.len()]
}

fn key(ui: &mut Ui, matched: &Matched, comparison: &Comparison, theme: &Theme) {
    ui.horizontal(|ui| {
        for (column, (target, error)) in matched.targets.iter().zip(&comparison.errors).enumerate() {
            let text = RichText::new(format!("• {}  ±{}", target.name, short(*error))).size(12.5);
            if ui.available_width() > 60.0 {
                let label = ui.add(egui::Label::new(text.color(color(ink(column, theme)))).truncate());
                label.on_hover_text(
                    "Dots are measured, and the line is simulated. The figure is their usual difference.",
                );
            }
        }
    });
}

/// One for each quantity.
fn charts(matched: &Matched, comparison: &Comparison, theme: &Theme) -> Vec<Chart> {
    let (mut charts, end) = (Vec::<Chart>::new(), matched.end());
    for (column, (target, curve)) in matched.targets.iter().zip(&comparison.curves).enumerate() {
        let shown = curve.partition_point(|own| own.x < end) + 1;
        let (points, color) = (curve.iter().take(shown).copied().collect(), ink(column, theme));
        let curves =
            [dots(target, color), Curve { name: target.name.clone(), points, color: Some(color), style: Style::Line }];
        match charts.iter_mut().find(|chart| chart.labels[1] == target.quantity()) {
            Some(chart) => chart.curves.extend(curves),
            None => charts.push(Chart {
                curves: curves.into(),
                is_compact: true,
                reach: Some(point(end, 0.0)),
                ..Chart::new("Time (s)", target.quantity())
            }),
        }
    }
    charts.truncate(MOST_CHARTS);
    charts
}
