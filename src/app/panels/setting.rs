//! The way to the paper's model and back, in one click each.

use egui::{Id, Ui};

use crate::app::kit::text::named;
use crate::scenario::{Model, Routing, Scheme, SpeedLaw};

/// The part of the model that the paper's setting replaces.
#[derive(Clone, PartialEq)]
pub struct Setting(Scheme, Routing, SpeedLaw);

pub const DEFAULT: Setting = Setting(Scheme::Upwind, Routing::Quickest, SpeedLaw::Anticipating);
pub const PAPERS: Setting = Setting(Scheme::LaxFriedrichs, Routing::Straight, SpeedLaw::Cubic);

impl Setting {
    fn of(model: &Model) -> Self {
        Self(model.scheme, model.routing, model.speed_law.clone())
    }

    /// `follows` is as `Model::take_law`'s.
    pub fn apply(self, model: &mut Model, follows: bool) {
        (model.scheme, model.routing) = (self.0, self.1);
        model.take_law(self.2, follows);
    }
}

pub fn setting(ui: &mut Ui, model: &mut Model, follows: bool) {
    let usual = Model::default();
    let mut is_papers = model.is_papers();
    ui.horizontal(|ui| {
        // That of the button, which comes and goes.
        ui.set_min_height(22.0);
        let tip = "The paper's speed law and scheme, with people aiming straight at the exit. The default is fitted to real crowds, and finds its way round walls.";
        if ui.checkbox(&mut is_papers, "The paper's setting").on_hover_text(tip).changed() {
            // Unticking goes back to what there was before.
            let remembered = is_papers.then(|| Setting::of(model));
            let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(Id::NULL), remembered));
            let otherwise = Setting(usual.scheme, usual.routing, SpeedLaw::Cubic);
            if is_papers { PAPERS } else { before.unwrap_or(otherwise) }.apply(model, follows);
        }
        if !is_papers && model.speed_law != usual.speed_law {
            let tip = "This plan names a speed law of its own. The default one agrees best with laboratory crowds, and lets stress decide how closely people stand.";
            let button = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| ui.button("Default law")).inner;
            if named(button, egui::WidgetType::Button, "Use the default speed law").on_hover_text(tip).clicked() {
                model.switch_to(usual.speed_law);
            }
        }
    });
}
