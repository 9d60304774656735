//! With `THRONG_TRACE=FILE`, each frame describes itself there as JSON, for tests and benchmarks that drive the window.

use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiOutput, EguiPostUpdateSet};
use serde_json::{Value, json};

use super::Studio;
use super::egui::accesskit::Node;
use crate::picture::Scene;

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("THRONG_TRACE").map(PathBuf::from) {
        let write = move |mut egui: Single<(&mut EguiContext, &EguiOutput)>,
                          studio: NonSend<Studio>,
                          frames: Res<FrameCount>| {
            egui.0.get_mut().enable_accesskit();
            let draft = path.with_extension("partial");
            let _ = std::fs::write(&draft, describe(&studio, egui.1, frames.0).to_string())
                .and_then(|()| std::fs::rename(&draft, &path));
        };
        app.add_systems(PostUpdate, write.after(EguiPostUpdateSet::ProcessOutput));
    }
}

/// Places are in the window's own pixels.
fn describe(studio: &Studio, output: &EguiOutput, frame: u32) -> Value {
    let zoom = f64::from(output.pixels_per_point);
    let widget = |(_, node): &(_, Node)| {
        let (area, label) = (node.bounds()?, node.label().or(node.value())?);
        Some(
            json!({ "label": label, "role": format!("{:?}", node.role()), "area": ([area.x0, area.y0, area.x1, area.y1].map(|edge| edge * zoom)) }),
        )
    };
    let widgets: Vec<Value> =
        output.platform_output.accesskit_update.iter().flat_map(|tree| &tree.nodes).filter_map(widget).collect();
    let views = studio.canvas.views.iter().map(|view| {
        let origin = view.pixel(Default::default()) * zoom;
        json!({ "origin": [origin.x, origin.y], "scale": view.scale * zoom })
    });
    let panes = studio.report.panes.iter().map(|pane| match &pane.scene {
        Scene::Floor(scene) => json!({ "summary": pane.summary, "model": scene.plan.model, "contagion": scene.plan.contagion, "layout": scene.plan.layout.len() }),
        Scene::Corridor(profile) => json!({ "summary": pane.summary, "contagion": profile.corridor.contagion }),
    });
    json!({
        "frame": frame,
        "title": studio.title(),
        "widgets": widgets,
        "views": views.collect::<Vec<_>>(),
        "panes": panes.collect::<Vec<_>>(),
        "expected": studio.outlooks.iter().map(|outlook| outlook.now.as_ref().map(|run| &run.summary)).collect::<Vec<_>>(),
        "edit_seconds": studio.report.edit_seconds,
    })
}
