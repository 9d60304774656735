//! Mends two things in the input that `bevy_egui` hands to egui.

use bevy::input::keyboard::{KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::helpers::bevy_to_egui_physical_key;
use bevy_egui::{EguiInput, EguiPreUpdateSet};

use super::egui::{Event, Modifiers};

pub fn plugin(app: &mut App) {
    let mend = (drop_repeated_modifiers, give_keys_their_own_modifiers);
    app.add_systems(PreUpdate, mend.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass));
}

/// The modifiers are sent in every frame, and any event keeps egui asking for another.
fn drop_repeated_modifiers(mut input: Single<&mut EguiInput>, mut known: Local<Modifiers>) {
    input
        .events
        .retain(|event| !matches!(event, Event::ModifiersChanged(now) if *now == std::mem::replace(&mut *known, *now)));
}

/// Keys come with the modifiers held at the end of the frame, so a quick Ctrl+Z in a slow frame would be a plain Z.
fn give_keys_their_own_modifiers(
    mut input: Single<&mut EguiInput>,
    mut keys: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    mut held: Local<Modifiers>,
) {
    let mut from = 0;
    for key in keys.read() {
        let is_down = key.state.is_pressed();
        match key.key_code {
            KeyCode::ControlLeft | KeyCode::ControlRight => held.ctrl = is_down,
            KeyCode::ShiftLeft | KeyCode::ShiftRight => held.shift = is_down,
            KeyCode::AltLeft => held.alt = is_down,
            KeyCode::SuperLeft | KeyCode::SuperRight => held.mac_cmd = is_down && cfg!(target_os = "macos"),
            _ => {}
        }
        held.command = if cfg!(target_os = "macos") { held.mac_cmd } else { held.ctrl };
        let Some(wanted) = bevy_to_egui_physical_key(&key.key_code) else { continue };
        let is_it = |event: &Event| matches!(event, Event::Key { physical_key, pressed, .. } if *physical_key == Some(wanted) && *pressed == is_down);
        let Some(index) = input.events[from..].iter().position(is_it).map(|index| from + index) else { continue };
        if let Event::Key { modifiers, .. } = &mut input.events[index] {
            let was_taken_for_text = held.command && !held.alt && !modifiers.command;
            *modifiers = *held;
            if let (true, Some(Event::Text(text))) =
                (was_taken_for_text && index > from, input.events.get_mut(index.wrapping_sub(1)))
            {
                text.clear();
            }
        }
        from = index + 1;
    }
    if focus_lost.read().count() > 0 {
        *held = Modifiers::NONE;
    }
}
