//! What is said on top of the plan: its title, how the run stands, the hint and notices.

use super::commands::Command;
use super::egui::{self, Align2, Rect, RichText, Ui};
use super::paint;
use super::parameter::Parameter;
use super::probe::draw_probe;
use super::studio::Studio;
use super::widgets::short;
use crate::analysis::report;
use crate::picture::{self, Sheet};
use crate::scenario::{people, point};
use crate::simulation::Outcome;

impl Studio {
    pub(super) fn remarks(&mut self, ui: &mut Ui, rects: &[Rect]) {
        let (whole, unit) = (ui.max_rect(), self.unit());
        let mut sheet = Sheet::default();
        let clock = self.is_presenting.then(|| picture::clock(self.report.time));
        for (pane, (rect, report)) in rects.iter().zip(&self.report.panes).enumerate() {
            let at = paint::pixel(rect.min) + point(14.0, 10.0) * unit;
            let title = match self.report.panes.len() {
                1 => clock.clone().unwrap_or_else(|| self.name().to_owned()),
                _ if rects.len() == 1 => "B less A".to_owned(),
                _ => format!("{}   {}", self.side_name(pane), clock.clone().unwrap_or_default()),
            };
            let size = if self.is_presenting { 36.0 } else { 17.0 };
            sheet.text(at, [0.0, 0.0], title, size, self.theme.text);
            let summary = &report.summary;
            let (standing, color) = match summary.outcome {
                None => (format!("{} inside", people(summary.people.inside)), self.theme.faint),
                Some(Outcome::Cleared) => (report::headline(summary), self.theme.exit),
                Some(_) => (report::headline(summary), self.theme.warning),
            };
            if summary.people.entered > 0.0 {
                sheet.text(at + point(0.0, size * 1.3), [0.0, 0.0], standing, 14.0 * unit, color);
            }
        }
        let probed = self.canvas.pointer.filter(|_| !self.editor.is_busy() && !self.is_presenting);
        if let Some(probe) =
            probed.and_then(|(pane, _)| self.report.panes.get(pane)?.probe).filter(|probe| probe.density > 0.005)
        {
            draw_probe(&mut sheet, &probe, paint::area(whole), &self.theme);
        }
        self.canvas.textures.paint(&ui.painter_at(whole), sheet);
        self.messages(ui, whole);
        if self.is_presenting {
            self.presentation(ui, whole);
        }
    }

    /// "A" or "B", and the parameters in which the two differ.
    pub(super) fn side_name(&self, pane: usize) -> String {
        let versions = &self.document.versions;
        let differs = |parameter: &Parameter| {
            versions.iter().any(|version| parameter.value(version) != parameter.value(&versions[0]))
        };
        let value = |parameter: Parameter| {
            let symbol = if parameter.symbol.is_empty() { parameter.name } else { parameter.symbol };
            Some(format!("{symbol} = {}", short(parameter.value(versions.get(pane)?)?)))
        };
        let values: Vec<String> = Parameter::ALL.into_iter().filter(differs).filter_map(value).collect();
        format!("{}{}{}", ["A", "B"][pane], if values.is_empty() { "" } else { ":  " }, values.join(", "))
    }

    fn messages(&mut self, ui: &mut Ui, whole: Rect) {
        // Two small panes leave a hint no place where it would not hide one of them.
        let has_room = self.canvas.views.len() < 2 || whole.width() >= 900.0;
        let hint = self.hint().filter(|_| has_room && !self.is_presenting).map(|hint| (hint, self.theme.text));
        let notice = self
            .notice
            .as_ref()
            .map(|notice| (notice.text.clone(), if notice.is_error { self.theme.danger } else { self.theme.exit }));
        if let Some((text, color)) = notice.or(hint) {
            // The title has the top left corner, and on a narrow canvas all of the top.
            let (anchor, at, taken) = match whole.width() {
                900.0.. => (Align2::CENTER_TOP, whole.center_top() + egui::vec2(0.0, 10.0), 520.0),
                540.0.. => (Align2::RIGHT_TOP, whole.right_top() + egui::vec2(-10.0, 10.0), 290.0),
                _ => (Align2::CENTER_BOTTOM, whole.center_bottom() - egui::vec2(0.0, 78.0), 50.0),
            };
            let galley =
                ui.painter().layout(text, egui::FontId::proportional(14.0), paint::color(color), whole.width() - taken);
            let place = anchor.anchor_size(at, galley.size() + egui::vec2(24.0, 12.0));
            ui.painter().rect_filled(place, 6.0, paint::color(self.theme.panel));
            ui.put(place, egui::Label::new(galley));
        }
        if !self.settings.was_offered_the_tour
            && !self.canvas.views.is_empty()
            && !self.is_presenting
            && !self.document.can_undo()
            && whole.width() > 900.0
        {
            let frame = egui::Frame::new()
                .fill(paint::color(self.theme.panel))
                .corner_radius(6)
                .inner_margin(egui::vec2(12.0, 6.0));
            let card = egui::Area::new(egui::Id::new("offer")).pivot(Align2::CENTER_BOTTOM);
            card.fixed_pos(whole.center_bottom() - egui::vec2(70.0, 12.0)).show(ui.ctx(), |ui| {
                frame.show(ui, |ui| {
                    ui.horizontal(|ui| {
                        ui.label(RichText::new("The model in five minutes:"));
                        self.button(ui, "Take the tour", Command::Tour);
                        self.settings.was_offered_the_tour |= ui.button("Not now").clicked();
                    });
                });
            });
        }
    }
}
