//! The sliders for stress that spreads, and the inspector's part for an alarm.

use egui::Ui;

use super::slider::slider;
use crate::app::commands::queue::Queue;
use crate::app::kit::widgets::{avoid_alarm, moment_row, number_row, optional_row};
use crate::app::parameter::Parameter;
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Alarm, Clock, Content, StressContagion};

/// The section opens with the plan's first alarm or second level of stress, since it does nothing until then.
pub fn spreading(ui: &mut Ui, draft: &mut Content, queue: &mut Queue) {
    let Content::Plan(plan) = draft else { return };
    let is_uneven = plan.has_uneven_stress();
    let section = egui::CollapsingHeader::new("Stress that spreads").id_salt(("spreading", is_uneven));
    section.default_open(is_uneven).show_unindented(ui, |ui| {
        if !is_uneven {
            ui.weak("Click with Alarm (Shift+A), or give a group its own stress.");
        }
        Parameter::SPREADING.into_iter().for_each(|parameter| _ = slider(ui, parameter, draft, Some(queue)));
        let Content::Plan(plan) = draft else { return };
        let fade = &mut plan.stress_contagion.fade;
        let mut stays = fade.is_none();
        if ui.checkbox(&mut stays, "Never fades").changed() {
            *fade = StressContagion::default().fade.filter(|_| !stays);
        }
    });
}

pub fn alarm(ui: &mut Ui, alarm: &mut Alarm, clock: Clock) {
    number_row(ui, "Raises stress to", &mut alarm.level, 0.0..=1.0, "");
    moment_row(ui, "From", &mut alarm.start, clock);
    optional_row(ui, "Ends after", &mut alarm.duration, 15.0, 0.0..=MAX_TIME, "s");
    avoid_alarm(ui, &mut alarm.avoid);
}
