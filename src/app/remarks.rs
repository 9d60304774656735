//! What is said on top of the plan: the hint, the outcome, problems where they are, and the cell under the pointer.

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use super::commands::Command;
use super::egui::{self, Align2, Rect, RichText, Ui};
use super::job::{Crew, Job};
use super::paint;
use super::parameter::Parameter;
use super::studio::Studio;
use super::widgets::short;
use crate::analysis::report;
use crate::floor::TILE_CELLS;
use crate::picture::raster::text_width;
use crate::picture::{self, Color, FloorScene, Sheet, Theme, View, faded};
use crate::scenario::{Bounds, Content, Point, Problem, people, point};
use crate::simulation::{Outcome, Probe, Simulation};

/// Finds the problems that `throng check` would list, in the background.
#[derive(Default)]
pub struct Checker {
    pub problems: Vec<Problem>,
    checked: Option<Arc<Content>>,
    job: Option<Job<Vec<Problem>>>,
}

impl Checker {
    pub fn check(&mut self, content: &Arc<Content>) {
        if let Some(problems) = self.job.as_mut().and_then(|job| job.news().pop()) {
            self.problems = problems;
        }
        if self.job.as_ref().is_none_or(|job| job.is_done)
            && self.checked.as_ref().is_none_or(|checked| !Arc::ptr_eq(checked, content))
        {
            let content = self.checked.insert(content.clone()).clone();
            self.job = Some(Job::start(Crew::Spare, move |job| job.send(Simulation::draft(&content).1)));
        }
    }
}

pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Words in a box beside a place, kept inside the view.
pub fn callout(sheet: &mut Sheet, view: &View, at: Point, text: &str, (theme, color): (&Theme, Color), unit: f64) {
    let size = point(text_width(text, 13.0 * unit) + 14.0 * unit, 22.0 * unit);
    let within =
        |axis: usize, wanted: f64| wanted.min(view.area.max[axis] - size[axis] - 4.0).max(view.area.min[axis] + 4.0);
    let corner = point(within(0, at.x + 16.0 * unit), within(1, at.y - 34.0 * unit));
    sheet.rect(corner, corner + size, theme.panel);
    sheet.text(corner + size * 0.5, [0.5, 0.5], text, 13.0 * unit, color);
}

impl Studio {
    pub(super) fn mark_problems(&self, sheet: &mut Sheet, pane: usize, scene: &FloorScene) {
        let (view, theme, unit) = (&self.canvas.views[pane], &self.theme, self.unit());
        let summary = &self.report.panes[pane].summary;
        if let Some(stuck) = &scene.stuck {
            let worst = (0..stuck.0.len()).max_by(|&a, &b| stuck.0[a].sum().total_cmp(&stuck.0[b].sum())).unwrap_or(0);
            let cell = (worst * TILE_CELLS..(worst + 1) * TILE_CELLS)
                .max_by(|&a, &b| stuck[a].total_cmp(&stuck[b]))
                .unwrap_or(0);
            let text = match summary.outcome {
                Some(Outcome::Jammed) => "The crowd has locked here".to_owned(),
                _ => format!("{} cannot reach an exit", people(summary.people.cut_off)),
            };
            callout(sheet, view, view.pixel(scene.floor.grid().center(cell)), &text, (theme, theme.danger), unit);
        }
        for (key, mark, problem) in self
            .checker
            .problems
            .iter()
            .flat_map(|problem| problem.marks.iter().map(move |mark| (&problem.key, mark, problem)))
        {
            let (at, color) = (view.pixel(*mark), if problem.is_error { theme.danger } else { theme.warning });
            // Those who are cut off now have just been marked, as they stand.
            let is_told = scene.stuck.is_some() && key.starts_with("groups") && !problem.is_error;
            if pane != self.active() || self.is_presenting || is_told || !view.area.contains(at) {
                continue;
            }
            sheet.disc(at, 9.0, color);
            sheet.text(at, [0.5, 0.5], "!", 14.0, theme.outside);
            let is_pointed_at = self.canvas.pointer.is_some_and(|(_, pointer)| view.pixel(pointer).distance(at) < 14.0);
            if is_pointed_at || (problem.marks.len() == 1 && self.checker.problems.len() <= 3) {
                callout(
                    sheet,
                    view,
                    at,
                    &sentence(problem.message.split(';').next().unwrap_or_default()),
                    (theme, color),
                    unit,
                );
            }
        }
    }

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
        let hint = self.hint().filter(|_| !self.is_presenting).map(|hint| (hint, self.theme.text));
        let notice = self
            .notice
            .as_ref()
            .map(|notice| (notice.text.clone(), if notice.is_error { self.theme.danger } else { self.theme.exit }));
        if let Some((text, color)) = notice.or(hint) {
            // The title has the top left corner, and on a narrow canvas all of the top.
            let (anchor, at, taken) = match whole.width() {
                900.0.. => (Align2::CENTER_TOP, whole.center_top() + egui::vec2(0.0, 10.0), 520.0),
                560.0.. => (Align2::RIGHT_TOP, whole.right_top() + egui::vec2(-10.0, 10.0), 290.0),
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

/// In the top right corner: the cell's figures, and its eight fⁱ as a rose.
fn draw_probe(sheet: &mut Sheet, probe: &Probe, area: Bounds, theme: &Theme) {
    let at = |x: f64, y: f64| {
        point(area.max.x - 222.0 + x, area.min.y + if area.size().x < 900.0 { 64.0 } else { 10.0 } + y)
    };
    sheet.rect(at(0.0, 0.0), at(212.0, 80.0), theme.panel);
    let lines = [
        format!("{:.2} people/m²", probe.density),
        format!("{:.2} m/s", probe.speed),
        format!("exposure {:.4}", probe.exposure),
    ];
    (0..).zip(lines).for_each(|(index, line)| {
        sheet.text(at(12.0, 19.0 + 21.0 * f64::from(index)), [0.0, 0.5], line, 14.0, theme.text)
    });
    let (center, most) = (at(170.0, 40.0), probe.headings.iter().fold(1e-9, |most: f32, share| share.max(most)));
    sheet.disc(center, 34.0, faded(theme.faint, 0.18));
    for (heading, share) in (0..).zip(probe.headings) {
        let tip = |turn: f64| {
            center
                + Point::at_angle(-(f64::from(heading) + turn) * FRAC_PI_4)
                    * (33.0 * f64::from(share / most).sqrt().max(0.08))
        };
        sheet.fill([center, tip(-0.4), tip(0.0), tip(0.4)], theme.accent);
    }
}
