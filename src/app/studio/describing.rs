//! A frame as JSON, for tests and benchmarks that drive the window or the page.

use egui::accesskit::Node;
use serde_json::{Value, json};

use super::{Desk, Studio};
use crate::app::state::stage::Pane;
use crate::picture::Scene;

impl Studio {
    /// The widgets are those that a screen reader is told of. Places are in the window's own pixels.
    pub(in crate::app) fn describe(&self, output: &egui::PlatformOutput, pixels_per_point: f32) -> Value {
        let Desk { run, stage, .. } = &self.desk;
        let zoom = f64::from(pixels_per_point);
        let widget = |(_, node): &(_, Node)| {
            let (area, label) = (node.bounds()?, node.label().or(node.value())?);
            Some(
                json!({ "label": label, "role": format!("{:?}", node.role()), "area": ([area.x0, area.y0, area.x1, area.y1].map(|edge| edge * zoom)) }),
            )
        };
        let widgets: Vec<Value> =
            output.accesskit_update.iter().flat_map(|tree| &tree.nodes).filter_map(widget).collect();
        let views = stage.panes.iter().map(|Pane { view, .. }| {
            let origin = view.pixel(Default::default()) * zoom;
            json!({ "origin": [origin.x, origin.y], "scale": view.scale * zoom })
        });
        let panes = run.report.panes.iter().map(|pane| match &pane.scene {
        Scene::Floor(scene) => json!({ "summary": pane.summary, "model": scene.plan.model, "contagion": scene.plan.contagion, "layout": scene.plan.layout.len() }),
        Scene::Corridor(profile) => json!({ "summary": pane.summary, "contagion": profile.corridor.contagion }),
    });
        json!({
            "title": self.title(),
            "widgets": widgets,
            "views": views.collect::<Vec<_>>(),
            "panes": panes.collect::<Vec<_>>(),
            "expected": run.outlooks.iter().map(|outlook| outlook.now.as_ref().map(|run| &run.summary)).collect::<Vec<_>>(),
            "orbit": stage.lenses.first().map(|lens| lens.orbit),
        "edit_seconds": run.report.edit_seconds,
        })
    }
}
