//! The look-ahead, the table that compares two runs, and the results so far.

use crate::analysis::{Summary, report};
use crate::app::egui::{self, RichText, Ui};
use crate::app::paint::color;
use crate::app::studio::Studio;
use crate::app::widgets::sentence;
use crate::picture::{clock, faded};
use crate::simulation::Outcome;

type Measure = fn(&Summary) -> Option<f64>;

impl Studio {
    pub(super) fn outlook(&mut self, ui: &mut Ui) {
        let frame = egui::Frame::new().fill(color(faded(self.theme.faint, 0.1))).corner_radius(5).inner_margin(7);
        let card = frame.show(ui, |ui| {
            ui.set_min_size(egui::vec2(ui.available_width(), 20.0));
            if self.report.panes.len() > 1 { self.comparison(ui) } else { _ = ui.horizontal(|ui| self.expectation(ui)) }
        });
        card.response.on_hover_text("A spare copy of the run races to the end after every change.");
    }

    fn expectation(&self, ui: &mut Ui) {
        let Some(now) = self.outlooks[0].now.as_ref().map(|run| &run.summary) else {
            return drop(ui.weak("Looking ahead…"));
        };
        let (text, ink) = match (now.outcome, now.egress_time) {
            (_, Some(time)) => (format!("Clears in {}", clock(time)), self.theme.text),
            (Some(Outcome::Trapped), _) => ("Ends with people trapped".into(), self.theme.warning),
            (Some(Outcome::Jammed), _) => ("Ends in a jam".into(), self.theme.warning),
            (Some(_), _) if now.mean_exposure > 0.0 => {
                (format!("Ends with exposure {:.4}", now.mean_exposure), self.theme.text)
            }
            (Some(_), _) => ("Runs to the time limit".into(), self.theme.faint),
            (None, _) => ("Nobody here yet".into(), self.theme.faint),
        };
        ui.label(RichText::new(text).size(15.5).color(color(ink)));
        let Some(before) = self.outlooks[0].before.as_ref().map(|run| &run.summary) else { return };
        let longer = now.egress_time.zip(before.egress_time).map_or(0.0, |(now, before)| now - before);
        let exposure = 100.0 * (now.mean_exposure / before.mean_exposure - 1.0);
        let (change, text) = match longer.abs() >= 0.05 {
            true => (longer, format!("{longer:+.1} s")),
            false if exposure.is_finite() && exposure.abs() >= 0.5 => (exposure, format!("exposure {exposure:+.0}%")),
            false => return,
        };
        let ink = color(if change > 0.0 { self.theme.warning } else { self.theme.exit });
        ui.add(egui::Label::new(RichText::new(text).color(ink)).truncate()).on_hover_text("What the last edit changed");
    }

    /// How the two runs end, from the look-ahead.
    fn comparison(&self, ui: &mut Ui) {
        let measures: [(&str, usize, Measure); 3] = [
            ("Egress, s", 1, |summary| summary.egress_time),
            ("Peak, /m²", 2, |summary| Some(summary.peak_density)),
            ("Exposure", 4, |summary| Some(summary.mean_exposure)),
        ];
        ui.style_mut().override_font_id =
            Some(egui::FontId::proportional(if ui.available_width() < 240.0 { 11.0 } else { 13.0 }));
        egui::Grid::new("comparison").min_col_width(30.0).min_row_height(15.0).spacing([9.0, 3.0]).show(ui, |ui| {
            ["At the end", "A", "B", "B less A"].into_iter().for_each(|title| _ = ui.weak(title));
            ui.end_row();
            for (name, digits, measure) in measures {
                let [a, b] =
                    self.outlooks.each_ref().map(|outlook| outlook.now.as_ref().map(|run| measure(&run.summary)));
                ui.label(name);
                for value in [a, b] {
                    ui.label(value.map_or("…".into(), |value| {
                        value.map_or("never".into(), |value| format!("{value:.digits$}"))
                    }));
                }
                ui.strong(
                    a.flatten().zip(b.flatten()).map(|(a, b)| format!("{:+.digits$}", b - a)).unwrap_or_default(),
                );
                ui.end_row();
            }
        });
    }

    pub(super) fn results(&self, ui: &mut Ui) {
        let Some(pane) = self.report.panes.get(self.active()) else { return };
        ui.label(report::headline(&pane.summary));
        for (label, value) in report::lines(&pane.summary) {
            ui.horizontal_wrapped(|ui| {
                ui.weak(label);
                ui.label(value);
            });
        }
        pane.summary
            .warnings
            .iter()
            .for_each(|warning| _ = ui.colored_label(ui.visuals().warn_fg_color, sentence(warning)));
    }
}
