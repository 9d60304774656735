//! The tab that sets a laboratory case's measurements beside its run.

use egui::Ui;

use super::plot::show_charts;
use crate::analysis::table;
use crate::app::kit::style;
use crate::app::solver::messages::Results;
use crate::fit::{Experiment, Reading};
use crate::picture::chart::{Chart, Curve, Style};
use crate::scenario::Point;

/// Each figure's name and unit, and the title of its plot.
const FIGURES: [[&str; 3]; 2] = [
    ["Flow", "people/s", "People through; dashed at the measured flow"],
    ["Density", "per m²", "Density, per m²; dashed as measured"],
];

pub fn laboratory(ui: &mut Ui, experiment: &Experiment, results: Option<Results>) {
    let Some(ended) = results.filter(|results| results.summary.outcome.is_some()) else {
        return drop(ui.weak("The figures come with the end of the run…"));
    };
    let Some(readings) = experiment.beside(&table::columns(&ended.series)) else {
        return drop(ui.weak(
            "This run cannot be set beside the experiment: too few people pass its lines, or its area is gone.",
        ));
    };
    let theme = style::theme(ui.ctx());
    ui.columns(2, |columns| {
        for ((ui, reading), [name, unit, title]) in columns.iter_mut().zip(readings).zip(FIGURES) {
            let Reading { measured, simulated, curve, as_measured } = reading;
            let off = 100.0 * (simulated / measured - 1.0);
            ui.strong(format!("{name}: measured {measured:.2}, simulated {simulated:.2} {unit} ({off:+.0}%)"));
            let curves = vec![
                Curve { name: "simulated".into(), points: curve, color: None, style: Style::Line },
                Curve { name: "measured".into(), points: as_measured.into(), color: None, style: Style::Dashes },
            ];
            let chart =
                Chart { curves, is_compact: true, reach: Some(Point::default()), ..Chart::new("Time (s)", title) };
            show_charts(ui, &[chart], &theme);
        }
    });
}
