//! With `THRONG_TRACE=FILE`, each frame describes itself there as JSON, for tests and benchmarks that drive the window.

use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::egui::accesskit::Node;
use bevy_egui::{EguiOutput, EguiPostUpdateSet};
use serde_json::{Value, json};

use crate::app::state::stage::Pane;
use crate::app::studio::{Desk, Studio};
use crate::picture::Scene;

#[derive(Resource)]
struct Trace {
    path: PathBuf,
    /// A driver presses the Pause key after its input, and waits for the count to show that all of it has been drawn.
    pauses: [usize; 3],
}

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("THRONG_TRACE").map(PathBuf::from) {
        app.insert_resource(Trace { path, pauses: [0; 3] });
        app.add_systems(PostUpdate, (count_pauses, write).chain().after(EguiPostUpdateSet::ProcessOutput));
    }
}

fn count_pauses(
    mut trace: ResMut<Trace>,
    mut keys: MessageReader<KeyboardInput>,
    mut redraw: MessageWriter<RequestRedraw>,
    studio: NonSend<Studio>,
) {
    let [last, before, shown] = trace.pauses;
    let now = last + keys.read().filter(|key| key.key_code == KeyCode::Pause && key.state.is_pressed()).count();
    trace.pauses = [now, last, if studio.canvas.is_settled() { before } else { shown }];
    if now != trace.pauses[2] {
        redraw.write(RequestRedraw);
    }
}

fn write(trace: Res<Trace>, output: Single<&EguiOutput>, studio: NonSend<Studio>, frames: Res<FrameCount>) {
    let (mut frame, draft) = (describe(&studio, &output), trace.path.with_extension("partial"));
    (frame["frame"], frame["pauses"]) = (frames.0.into(), trace.pauses[2].into());
    let _ = std::fs::write(&draft, frame.to_string()).and_then(|()| std::fs::rename(&draft, &trace.path));
}

/// The widgets are those that a screen reader is told of. Places are in the window's own pixels.
fn describe(studio: &Studio, output: &EguiOutput) -> Value {
    let Desk { run, stage, .. } = &studio.desk;
    let zoom = f64::from(output.pixels_per_point);
    let widget = |(_, node): &(_, Node)| {
        let (area, label) = (node.bounds()?, node.label().or(node.value())?);
        Some(
            json!({ "label": label, "role": format!("{:?}", node.role()), "area": ([area.x0, area.y0, area.x1, area.y1].map(|edge| edge * zoom)) }),
        )
    };
    let widgets: Vec<Value> =
        output.platform_output.accesskit_update.iter().flat_map(|tree| &tree.nodes).filter_map(widget).collect();
    let views = stage.panes.iter().map(|Pane { view, .. }| {
        let origin = view.pixel(Default::default()) * zoom;
        json!({ "origin": [origin.x, origin.y], "scale": view.scale * zoom })
    });
    let panes = run.report.panes.iter().map(|pane| match &pane.scene {
        Scene::Floor(scene) => json!({ "summary": pane.summary, "model": scene.plan.model, "contagion": scene.plan.contagion, "layout": scene.plan.layout.len() }),
        Scene::Corridor(profile) => json!({ "summary": pane.summary, "contagion": profile.corridor.contagion }),
    });
    json!({
        "title": studio.title(),
        "widgets": widgets,
        "views": views.collect::<Vec<_>>(),
        "panes": panes.collect::<Vec<_>>(),
        "expected": run.outlooks.iter().map(|outlook| outlook.now.as_ref().map(|run| &run.summary)).collect::<Vec<_>>(),
        "edit_seconds": run.report.edit_seconds,
    })
}
