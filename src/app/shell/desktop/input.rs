//! Mends the input that `bevy_egui` hands to egui.
//!
//! It gives a frame's pointer events first and its keys after them, all with the modifiers held at the frame's end. In a
//! slow frame a quick Ctrl+Z would be a plain Z, and a key pressed after a drag would fall within it. So input whose
//! order matters is held back for the next frame.

use std::collections::VecDeque;

use bevy::a11y::ActionRequest;
use bevy::ecs::message::MessageCursor;
use bevy::input::InputSystems;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::window::{PrimaryWindow, RequestRedraw, WindowEvent};
use bevy_egui::egui::{Event, Modifiers, MouseWheelUnit};
use bevy_egui::{EguiInput, EguiPreUpdateSet};

pub fn plugin(app: &mut App) {
    let mending = (drop_repeated_modifiers, scroll_in_points, hear_screen_readers, tell_the_largest_texture);
    let before_egui = mending.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, (deal_out.before(InputSystems), before_egui));
}

/// The modifiers are sent in every frame, and any event keeps egui asking for another.
fn drop_repeated_modifiers(mut input: Single<&mut EguiInput>, mut known: Local<Modifiers>) {
    input
        .events
        .retain(|event| !matches!(event, Event::ModifiersChanged(now) if *now == std::mem::replace(&mut *known, *now)));
}

/// Bevy gives a touchpad's scrolling in the screen's own pixels, which would make it faster on a dense screen.
fn scroll_in_points(mut input: Single<&mut EguiInput>, window: Single<&Window, With<PrimaryWindow>>) {
    input.events.iter_mut().for_each(|event| in_points(event, window.scale_factor()));
}

fn in_points(event: &mut Event, pixels_per_point: f32) {
    if let Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } = event {
        *delta /= pixels_per_point;
    }
}

/// `bevy_egui` tells a screen reader of our widgets, but not us of what it does to them.
fn hear_screen_readers(mut input: Single<&mut EguiInput>, mut requests: MessageReader<ActionRequest>) {
    input.events.extend(requests.read().map(|request| Event::AccessKitActionRequest(request.0.clone())));
}

/// egui would otherwise take it to be 2048 pixels.
fn tell_the_largest_texture(mut input: Single<&mut EguiInput>, device: Option<Res<RenderDevice>>) {
    input.max_texture_side = device.map(|device| device.limits().max_texture_dimension_2d as usize);
}

fn deal_out(
    mut events: ResMut<Messages<WindowEvent>>,
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut seen: Local<MessageCursor<WindowEvent>>,
    mut waiting: Local<VecDeque<WindowEvent>>,
) {
    waiting.extend(seen.read(&events).cloned());
    events.clear();
    keys.clear();
    let count = share_of_a_frame(waiting.iter().map(Act::of));
    for event in waiting.drain(..count) {
        if let WindowEvent::KeyboardInput(key) = &event {
            keys.write(key.clone());
        }
        events.write(event);
    }
    seen.clear(&events);
    if !waiting.is_empty() {
        redraw.write(RequestRedraw);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Act {
    /// A slider misses a press that is let go within the frame, and egui finds what was pressed by the frame's last move.
    Button,
    Modifier,
    Key,
    /// A key that moves the focus, or ends a shape or a dialog.
    Ending,
    Other,
}

impl Act {
    fn of(event: &WindowEvent) -> Self {
        match event {
            WindowEvent::MouseButtonInput(_) => Self::Button,
            WindowEvent::KeyboardInput(key) => match key.logical_key {
                Key::Shift | Key::Control | Key::Alt | Key::Super | Key::Meta => Self::Modifier,
                _ if !key.state.is_pressed() => Self::Other,
                // A held key could come faster than the frames do.
                Key::Enter | Key::Tab | Key::Escape if !key.repeat => Self::Ending,
                _ => Self::Key,
            },
            _ => Self::Other,
        }
    }
}

/// How many of the waiting events can share a frame and keep their meaning.
fn share_of_a_frame(acts: impl Iterator<Item = Act>) -> usize {
    let mut last = Act::Other;
    let fits = |act: &Act| {
        let fits = matches!((last, act), (Act::Other | Act::Modifier, _) | (Act::Key, Act::Key | Act::Other));
        last = if *act == Act::Other { last } else { *act };
        fits
    };
    acts.take_while(fits).count()
}

#[cfg(test)]
mod tests {
    use super::Act::*;
    use super::*;

    #[test]
    fn a_swipe_goes_as_far_on_a_dense_screen() {
        use bevy_egui::egui::{TouchPhase, vec2};
        let wheel = |unit, y| Event::MouseWheel {
            unit,
            delta: vec2(0.0, y),
            phase: TouchPhase::Move,
            modifiers: Modifiers::NONE,
        };
        let mut events = [wheel(MouseWheelUnit::Point, 60.0), wheel(MouseWheelUnit::Line, 1.0)];
        events.iter_mut().for_each(|event| in_points(event, 2.0));
        assert_eq!(events, [wheel(MouseWheelUnit::Point, 30.0), wheel(MouseWheelUnit::Line, 1.0)]);
    }

    #[test]
    fn a_frame_ends_where_the_order_of_its_input_would_be_lost() {
        let share = |acts: &[Act]| share_of_a_frame(acts.iter().copied());
        assert_eq!(share(&[Other, Other, Button, Other]), 3);
        assert_eq!(share(&[Key, Other, Key, Other, Button]), 4);
        assert_eq!(share(&[Modifier, Key, Other, Modifier]), 3);
        assert_eq!(share(&[Key, Key, Ending]), 2);
        assert_eq!(share(&[Ending, Key]), 1);
    }
}
