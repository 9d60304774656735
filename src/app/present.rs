//! Presenting: the full screen with only the chosen sliders, and tours.

use std::sync::Arc;

use super::document::Document;
use super::egui::{self, Align2, Key, Rect, RichText, Ui};
use super::paint;
use super::parameter::Parameter;
use super::playback::Playback;
use super::solver::Order;
use super::studio::{Side, Studio};
use crate::picture::Layer;
use crate::scenario::{Bounds, Content, Plan, builtin};

/// Explains the paper.
const BUILT_IN_TOUR: &str = "gallery/tour.ron";

pub struct Tour {
    plan: Plan,
    slide: usize,
    /// The user's own work, which comes back when the tour ends.
    pub set_aside: Document,
    was_showing: (Layer, bool),
}

impl Studio {
    /// The scenario's own tour, or else the built-in one.
    pub(super) fn start_tour(&mut self) {
        self.end_tour();
        let own =
            Some(self.draft.clone()).filter(|content| matches!(content, Content::Plan(plan) if !plan.tour.is_empty()));
        let Some(Content::Plan(plan)) = own.or_else(|| Some(builtin::open(BUILT_IN_TOUR).ok()?.content)) else {
            return;
        };
        let content = Content::Plan(plan.clone());
        self.playback = Playback::suiting(&content);
        let set_aside = std::mem::replace(&mut self.document, Document::new(content, None));
        self.document.path.clone_from(&set_aside.path);
        self.tour = Some(Tour { plan, slide: 0, set_aside, was_showing: (self.canvas.layer, self.canvas.tracers) });
        (self.side, self.is_presenting, self.canvas.tracers, self.settings.was_offered_the_tour) =
            (Side::A, true, true, true);
        self.editor.selection.clear();
        self.show_slide(0, true);
    }

    pub(super) fn end_tour(&mut self) {
        if let Some(tour) = self.tour.take() {
            self.playback = Playback::suiting(&tour.set_aside.versions[0]);
            (self.document, self.is_presenting) = (tour.set_aside, false);
            (self.canvas.layer, self.canvas.tracers) = tour.was_showing;
            self.canvas.fit(None);
            self.reread();
            self.send_restart();
        }
    }

    /// Whether the key was the tour's. Clickers send Page Up and Page Down.
    pub(super) fn turn_slide(&mut self, key: Key) -> bool {
        let Some(Tour { plan, slide, .. }) = &self.tour else { return false };
        match key {
            Key::ArrowRight | Key::ArrowDown | Key::PageDown if slide + 1 == plan.tour.len() => self.end_tour(),
            Key::ArrowRight | Key::ArrowDown | Key::PageDown => self.show_slide(slide + 1, false),
            Key::ArrowLeft | Key::ArrowUp | Key::PageUp => self.show_slide(slide.saturating_sub(1), true),
            _ => return false,
        }
        true
    }

    fn show_slide(&mut self, index: usize, must_restart: bool) {
        let Some(tour) = &mut self.tour else { return };
        let (slides, mut plan) = (&tour.plan.tour[..=index], tour.plan.clone());
        // The changes were tried when the scenario was read.
        slides.iter().flat_map(|slide| &slide.changes).for_each(|change| _ = change.apply_to_plan(&mut plan));
        let from = slides[index]
            .from
            .or_else(|| must_restart.then(|| slides.iter().rev().find_map(|slide| slide.from).unwrap_or(0.0)));
        self.playback.speed = slides.iter().rev().find_map(|slide| slide.speed).unwrap_or(self.playback.speed);
        self.canvas.layer = slides[index].layer;
        self.canvas.fit(slides[index].view.map(|(from, to)| Bounds::between(from, to)));
        (tour.slide, self.playback.is_playing) = (index, true);
        self.edit(vec![Arc::new(Content::Plan(plan))]);
        self.document.end_step();
        match from {
            Some(time) => {
                self.send_restart();
                self.solver.order(Order::Seek(time));
            }
            None => self.send_document(true),
        }
    }

    pub(super) fn presentation(&mut self, ui: &Ui, whole: Rect) {
        let frame = egui::Frame::new().fill(paint::color(self.theme.panel)).corner_radius(8).inner_margin(14);
        let card =
            |name: &str, pivot: Align2, at: egui::Pos2| egui::Area::new(egui::Id::new(name)).pivot(pivot).fixed_pos(at);
        let is_chosen = |parameter: &Parameter| {
            self.settings.presented.iter().any(|key| key == parameter.key) && parameter.value(&self.draft).is_some()
        };
        let chosen: Vec<Parameter> = Parameter::ALL.into_iter().filter(is_chosen).collect();
        if !chosen.is_empty() {
            card("sliders", Align2::RIGHT_TOP, whole.right_top() + egui::vec2(-16.0, 16.0)).show(ui.ctx(), |ui| {
                frame.show(ui, |ui| {
                    ui.set_width(290.0);
                    ui.style_mut().text_styles.values_mut().for_each(|font| font.size *= 1.3);
                    chosen.into_iter().for_each(|parameter| self.slider(ui, parameter));
                });
            });
        }
        if let Some(Tour { plan, slide, .. }) = &self.tour {
            card("caption", Align2::CENTER_BOTTOM, whole.center_bottom() - egui::vec2(0.0, 118.0))
                .interactable(false)
                .show(ui.ctx(), |ui| {
                    frame.show(ui, |ui| {
                        ui.set_width((whole.width() - 80.0).min(1080.0));
                        ui.label(
                            RichText::new(&plan.tour[*slide].caption).size((whole.width() / 50.0).clamp(15.0, 23.0)),
                        );
                        ui.weak(format!("{} of {}      ← → to move, Esc to leave", slide + 1, plan.tour.len()));
                    });
                });
        }
    }
}
