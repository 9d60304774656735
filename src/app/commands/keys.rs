//! From keys to commands.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use super::command::{Command, all};
use super::queue::Queue;
use crate::flights::FlightTable;

/// Who else may want a key.
#[derive(Clone, Copy)]
pub struct Listeners {
    /// A widget that has the focus gets every plain key, so that none meant for a form acts on the plan.
    pub is_in_a_form: bool,
    pub is_touring: bool,
    /// Whether pasted rows of flights are meant, and not what was last copied from the plan.
    pub takes_flights: bool,
}

fn for_key(key: Key, held: Modifiers) -> Option<Command> {
    // Other keyboards need Shift for these, and these are what other programs use.
    let (key, shift) = match key {
        Key::Y if held.command => (Key::Z, true),
        Key::Equals => (Key::Plus, false),
        Key::Backspace => (Key::Delete, false),
        Key::F11 => (Key::F5, false),
        _ => (key, held.shift && key != Key::Plus),
    };
    let is_it = |shortcut: KeyboardShortcut, shift: bool| {
        shortcut.logical_key == key && (shortcut.modifiers.command, shortcut.modifiers.shift) == (held.command, shift)
    };
    let find = |shift: bool| all().find(|command| command.describe().1.is_some_and(|own| is_it(own, shift)));
    // Some keyboards need Shift for a digit or a sign.
    find(shift)
        .or_else(|| find(false).filter(|_| !held.command || key.name().starts_with(|c: char| c.is_ascii_digit())))
}

/// Clickers send Page Up and Page Down.
fn for_tour(key: Key) -> Option<Command> {
    match key {
        Key::ArrowRight | Key::ArrowDown | Key::PageDown => Some(Command::NextSlide(true)),
        Key::ArrowLeft | Key::ArrowUp | Key::PageUp => Some(Command::NextSlide(false)),
        _ => None,
    }
}

/// A key that is a command is taken out, so that no widget acts on it too.
pub fn hear_keys(context: &Context, listeners: Listeners, queue: &mut Queue) {
    let command_for = |key: Key, held: Modifiers| {
        let is_plain = !held.command && !matches!(key, Key::F1 | Key::F2 | Key::F5 | Key::F11);
        let is_clicker = matches!(key, Key::PageUp | Key::PageDown);
        let turn =
            for_tour(key).filter(|_| !held.command && listeners.is_touring && (is_clicker || !listeners.is_in_a_form));
        turn.or_else(|| for_key(key, held).filter(|_| !(is_plain && listeners.is_in_a_form)))
    };
    context.input_mut(|input| {
        let is_schedule = |text: &String| FlightTable::is_meant(text.as_bytes());
        let pasted =
            input.events.iter().find_map(|event| if let Event::Paste(text) = event { Some(text) } else { None });
        if let Some(text) = pasted.filter(|text| listeners.takes_flights && is_schedule(text)) {
            return queue.push(Command::PasteFlights(text.clone()));
        }
        input.events.retain(|event| {
            let Event::Key { key, pressed: true, modifiers, .. } = *event else { return true };
            command_for(key, modifiers).map(|command| queue.push(command)).is_none()
        });
    });
}
