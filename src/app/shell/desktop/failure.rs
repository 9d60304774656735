//! Why the window failed. Bevy tells of a missing display, library or driver by a panic, and of a render error not at all.

use std::sync::Mutex;

use bevy::prelude::*;
use bevy::render::error_handler::{RenderError, RenderErrorHandler, RenderErrorPolicy};

static FIRST_CAUSE: Mutex<Option<String>> = Mutex::new(None);

pub fn note(cause: &str) {
    if let Ok(mut first) = FIRST_CAUSE.lock() {
        first.get_or_insert_with(|| cause.to_owned());
    }
}

pub fn take_cause() -> String {
    FIRST_CAUSE.lock().ok().and_then(|mut first| first.take()).unwrap_or_else(|| "no cause was given".into())
}

pub fn plugin(app: &mut App) {
    app.insert_resource(RenderErrorHandler(quit_with_the_cause));
}

fn quit_with_the_cause(error: &RenderError, main_world: &mut World, _: &mut World) -> RenderErrorPolicy {
    note(&format!("the graphics driver reported an error ({:?}): {}", error.ty, error.description.trim()));
    main_world.write_message(AppExit::error());
    RenderErrorPolicy::StopRendering
}

#[cfg(test)]
mod tests {
    use bevy::render::error_handler::ErrorType;

    use super::*;
    use crate::app::shell::desktop::display::advice;

    #[test]
    fn a_render_error_ends_the_window_with_its_cause() {
        let mut app = App::new();
        app.add_plugins(plugin);
        let error =
            RenderError { ty: ErrorType::OutOfMemory, description: "no room for a texture".into(), source: None };
        app.world().resource::<RenderErrorHandler>().0(&error, app.world_mut(), &mut World::new());
        assert_eq!(app.should_exit(), Some(AppExit::error()));
        assert!(advice(&take_cause()).contains("(OutOfMemory): no room for a texture"));
    }
}
