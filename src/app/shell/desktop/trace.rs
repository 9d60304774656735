//! With `THRONG_TRACE=FILE`, each frame describes itself there as JSON, for tests and benchmarks that drive the window.

use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiOutput, EguiPostUpdateSet};

use crate::app::studio::Studio;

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
    let (mut frame, draft) =
        (studio.describe(&output.platform_output, output.pixels_per_point), trace.path.with_extension("partial"));
    (frame["frame"], frame["pauses"]) = (frames.0.into(), trace.pauses[2].into());
    let _ = std::fs::write(&draft, frame.to_string()).and_then(|()| std::fs::rename(&draft, &trace.path));
}
