//! The way to the paper's model and back, in one click each.

use crate::app::egui::{RichText, Ui};
use crate::app::studio::Studio;
use crate::scenario::{Content, Model, Routing, Scheme, SpeedLaw, people};
use crate::simulation::Outcome;

/// The part of the model that the paper's setting replaces.
#[derive(Clone, PartialEq)]
pub struct Setting(Scheme, Routing, SpeedLaw);

const PAPERS: Setting = Setting(Scheme::LaxFriedrichs, Routing::Straight, SpeedLaw::Cubic);

impl Setting {
    fn of(model: &Model) -> Self {
        Self(model.scheme, model.routing, model.speed_law.clone())
    }

    fn apply(self, model: &mut Model) {
        Self(model.scheme, model.routing, model.speed_law) = self;
    }
}

impl Studio {
    pub(super) fn setting(&mut self, ui: &mut Ui) {
        let Content::Plan(plan) = &mut self.draft else { return };
        let model = &mut plan.model;
        let usual = Model::default();
        let mut is_papers = Setting::of(model) == PAPERS;
        let tip = "The paper's speed law and scheme, with people aiming straight at the exit. The default is fitted to real crowds, and finds its way round walls.";
        if ui.checkbox(&mut is_papers, "The paper's setting").on_hover_text(tip).changed() {
            let before = self.open.before_papers_setting.take();
            self.open.before_papers_setting = is_papers.then(|| Setting::of(model));
            let otherwise = Setting(usual.scheme, usual.routing, SpeedLaw::Cubic);
            if is_papers { PAPERS } else { before.unwrap_or(otherwise) }.apply(model);
        }
        if !is_papers && model.speed_law != usual.speed_law {
            let tip = "This plan names a speed law of its own. The default one agrees best with laboratory crowds, and lets stress decide how closely people stand.";
            if ui.button("Use the default speed law").on_hover_text(tip).clicked() {
                model.switch_to(usual.speed_law);
            }
        }
        let ending = self.outlooks[0].now.as_ref().map(|run| &run.summary);
        if let Some(ending) = ending.filter(|ending| ending.outcome == Some(Outcome::Jammed))
            && model.routing == Routing::Straight
            && model.quality > 0.0
        {
            let text = format!(
                "Aiming straight at the exit will strand {}: it finds no way out of a dead end.",
                people(ending.people.inside)
            );
            ui.label(RichText::new(text).size(12.5).color(ui.visuals().warn_fg_color));
        }
    }
}
