//! Bevy: the window, the clock that grants simulated time, and idling.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::time::Duration;

use bevy::app::{PanicHandlerPlugin, TerminalCtrlCHandlerPlugin};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::window::{Monitor, MonitorSelection, PrimaryWindow, RequestRedraw, WindowCloseRequested, WindowMode};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WINIT_WINDOWS, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass};

use super::{display, failure, input, quit, trace};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::Departure;
use crate::app::job;
use crate::app::studio::{Request, Studio};

/// Returns when the window has been closed.
pub fn open_window(studio: Studio) -> Result<(), String> {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        failure::note(panic.payload_as_str().unwrap_or_default());
        if job::WAKE.get().is_some() {
            usual_hook(panic);
        }
    }));
    let ending = catch_unwind(AssertUnwindSafe(|| app(studio).run()));
    // An export may have been under way.
    drop(crate::files::discard_drafts());
    match ending {
        Ok(AppExit::Success) => Ok(()),
        _ => Err(display::advice(&failure::take_cause())),
    }
}

fn app(studio: Studio) -> App {
    let [width, height] = studio
        .settings
        .window_size
        .filter(|size| size.iter().all(|side| (480.0..=16_000.0).contains(side)))
        .unwrap_or([1280.0, 800.0]);
    let window = Window {
        title: "Throng".into(),
        name: Some("throng".into()),
        resolution: (width as u32, height as u32).into(),
        resize_constraints: WindowResizeConstraints { min_width: 640.0, min_height: 480.0, ..default() },
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(LogPlugin { level: Level::ERROR, ..default() })
        .disable::<PanicHandlerPlugin>()
        .disable::<TerminalCtrlCHandlerPlugin>()
        // Drawing a frame while the next is prepared would show each brush stroke a frame late.
        .disable::<PipelinedRenderingPlugin>();
    let mut app = App::new();
    app.add_plugins((plugins, EguiPlugin::default(), failure::plugin, input::plugin, trace::plugin))
        .insert_non_send(studio)
        .insert_resource(ClearColor(Color::BLACK))
        .insert_resource(Time::<Fixed>::from_hz(120.0))
        .add_systems(Startup, set_up)
        .add_systems(FixedUpdate, grant_time)
        .add_systems(Update, (hear_the_desktop, fit_the_screen, remember_the_size))
        .add_systems(EguiPrimaryContextPass, (draw, dress_window, idle).chain());
    // The systems are few and short, so handing them to other threads would cost more than it saves.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    app
}

fn set_up(mut commands: Commands, proxy: Res<EventLoopProxyWrapper>) {
    // egui smooths its own edges.
    commands.spawn((Camera2d, Msaa::Off));
    let proxy = Mutex::new((**proxy).clone());
    let _ = job::WAKE
        .set(Box::new(move || proxy.lock().iter().for_each(|proxy| _ = proxy.send_event(WinitUserEvent::WakeUp))));
}

fn grant_time(time: Res<Time<Fixed>>, mut studio: NonSendMut<Studio>) {
    studio.desk.run.grant(time.delta_secs_f64());
}

fn hear_the_desktop(
    mut closes: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
    mut studio: NonSendMut<Studio>,
) {
    if closes.read().count() > 0 {
        studio.queue.push(Command::Leave(Departure::Quit));
    }
    let dropped = drops.read().filter_map(|drop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    });
    studio.take_drop(dropped.collect());
}

/// A window that is larger than every screen is made to fill one, as soon as those are known.
fn fit_the_screen(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    screens: Query<&Monitor>,
    mut is_done: Local<bool>,
) {
    let sizes = screens.iter().map(|own| own.physical_size().as_vec2() / own.scale_factor as f32);
    let Some(screen) = sizes.max_by(|a, b| a.y.total_cmp(&b.y)).filter(|own| own.min_element() > 0.0) else { return };
    let fitted = window.size().min(screen);
    if !std::mem::replace(&mut *is_done, true) && fitted != window.size() {
        window.resolution.set(fitted.x, fitted.y);
        window.position = WindowPosition::At(IVec2::ZERO);
        window.set_maximized(true);
    }
}

/// Once it has stood for a frame, so that a drag of its edge is not saved at every pixel.
fn remember_the_size(
    window: Single<&Window, With<PrimaryWindow>>,
    mut studio: NonSendMut<Studio>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut last: Local<Vec2>,
) {
    if std::mem::replace(&mut *last, window.size()) != window.size() {
        redraw.write(RequestRedraw);
    } else if window.mode == WindowMode::Windowed {
        studio.settings.window_size = Some(window.size().into());
    }
}

fn draw(
    mut contexts: EguiContexts,
    mut studio: NonSendMut<Studio>,
    mut exit: MessageWriter<AppExit>,
    mut is_ready: Local<bool>,
) {
    let Ok(context) = contexts.ctx_mut() else { return };
    if !std::mem::replace(&mut *is_ready, true) {
        quit::leave_the_key_to_us();
        set_icon();
    }
    studio.frame(context);
    for request in studio.requests.drain(..) {
        if let Request::CopyLink(link) = request {
            context.copy_text(link);
        }
    }
    if studio.is_quitting {
        exit.write(AppExit::Success);
    }
}

fn set_icon() {
    let Ok(picture) =
        image::load_from_memory(include_bytes!("../../../../assets/throng.png")).map(|picture| picture.into_rgba8())
    else {
        return;
    };
    let icon = winit::window::Icon::from_rgba(picture.to_vec(), picture.width(), picture.height()).ok();
    WINIT_WINDOWS
        .with_borrow(|windows| windows.windows.values().for_each(|window| window.set_window_icon(icon.clone())));
}

fn dress_window(mut window: Single<&mut Window, With<PrimaryWindow>>, studio: NonSend<Studio>) {
    let mode = if studio.layout.is_presenting {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    let title = studio.title();
    if window.mode != mode || window.title != title {
        (window.mode, window.title) = (mode, title);
    }
}

/// Input and background jobs wake the window, so it need not draw while nothing moves.
fn idle(mut settings: ResMut<WinitSettings>, studio: NonSend<Studio>, frames: Res<bevy::diagnostic::FrameCount>) {
    // The first frames show nothing, while the graphics driver compiles its shaders.
    let mode = match studio.patience() {
        patience if patience == Duration::ZERO || frames.0 < 30 => UpdateMode::Continuous,
        patience => UpdateMode::reactive_low_power(patience),
    };
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
}
