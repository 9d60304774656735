//! What doors pass: those of the whole plan, and one of its own.

use egui::Ui;

use crate::app::kit::field::field;
use crate::app::kit::widgets::{choice, optional_row, row};
use crate::scenario::limits::DOOR_FLOW;
use crate::scenario::{DESIGN_DOOR_FLOW, DRILL_DOOR_FLOW, Model, Scheme};
use crate::simulation::door_flow;

const UNIT: &str = "/m/s";

/// To the two places that are shown.
fn usual_flow(model: &Model) -> f64 {
    model.door_flow.unwrap_or_else(|| (100.0 * door_flow(model)).round() / 100.0)
}

pub fn doors(ui: &mut Ui, model: &mut Model) {
    let has_doorways = model.scheme == Scheme::Upwind;
    let has_usual_law = model.speed_law == Model::default().speed_law;
    let presets = [
        (None, if has_usual_law { "Laboratory" } else { "Speed law's" }),
        (Some(DESIGN_DOOR_FLOW), "Design code"),
        (Some(DRILL_DOOR_FLOW), "Drill"),
    ];
    let own = Some((model.door_flow, "My own")).filter(|(own, _)| presets.iter().all(|(preset, _)| preset != own));
    let options = presets.into_iter().chain(own).map(|(flow, name)| (flow, name.to_owned()));
    let widgets = |ui: &mut Ui| {
        let mut flow = usual_flow(model);
        if field("Door flow", &mut flow, DOOR_FLOW, UNIT).speed(0.01).show(ui) {
            model.door_flow = Some(flow);
        }
        choice(ui, "Doors", &mut model.door_flow, options);
    };
    let tip = "The people whom a full door passes in a second, for each metre of its width. Volunteers in a laboratory pass about twice as many as people in a drill.";
    ui.add_enabled_ui(has_doorways, |ui| row(ui, "Doors", widgets))
        .response
        .on_hover_text(tip)
        .on_disabled_hover_text("The paper's scheme knows no doorways.");
}

/// For an exit or a door.
pub fn own_flow(ui: &mut Ui, flow: &mut Option<f64>, model: &Model) {
    let usual = usual_flow(model).clamp(*DOOR_FLOW.start(), *DOOR_FLOW.end());
    optional_row(ui, "Own door flow", flow, usual, DOOR_FLOW, UNIT);
}
