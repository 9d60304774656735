//! The side panel's section for both kinds of contagion: the paper's exposure, and the air.

use egui::{RichText, Ui};

use super::air;
use super::slider::slider;
use crate::app::commands::queue::Queue;
use crate::app::parameter::Parameter;
use crate::scenario::{Air, Content, Plan};

fn remark(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(RichText::new(text).size(12.0).weak()).wrap());
}

/// Returns the slider that the pointer is on.
pub fn contagion(ui: &mut Ui, draft: &mut Content, queue: &mut Queue) -> Option<Parameter> {
    let mut pointed_at = None;
    let mut sliders = |ui: &mut Ui, draft: &mut Content, parameters: [Parameter; 2]| {
        for parameter in parameters {
            pointed_at = pointed_at.or(slider(ui, parameter, draft, Some(queue)).then_some(parameter));
        }
    };
    let Content::Plan(plan) = draft else {
        sliders(ui, draft, Parameter::EXPOSURE);
        return pointed_at;
    };
    let is_open = plan.has_spreaders() || plan.air.is_some() || !plan.is_about_waits();
    egui::CollapsingHeader::new("Contagion").default_open(is_open).show_unindented(ui, |ui| {
        if let Content::Plan(plan) = draft {
            let mut is_followed = plan.air.is_some();
            if ui.checkbox(&mut is_followed, "Follow the air").changed() {
                // Ticking it again brings the values back.
                let id = egui::Id::new("air that was switched off");
                let before =
                    ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default::<Option<Air>>(id), plan.air));
                plan.air = is_followed.then(|| before.unwrap_or_default());
            }
            remark(ui, "CO₂ and doses, to compare ventilation, masks and layouts.");
            if let Some(air) = &mut plan.air {
                air::disease(ui, air);
                air::masks(ui, plan);
            }
        }
        sliders(ui, draft, Parameter::AIR);
        if let Content::Plan(Plan { air: Some(air), .. }) = draft {
            air::details(ui, air);
            remark(ui, "There are no draughts, and spreaders differ a hundredfold. Nothing here is medical advice.");
        }
        ui.separator();
        remark(ui, "The paper's exposure, to see how a level spreads by nearness.");
        sliders(ui, draft, Parameter::EXPOSURE);
    });
    pointed_at
}
