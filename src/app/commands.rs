//! Everything that a menu, a button or a key can ask for. One list feeds all three, and the sheet of keys.

use super::dialogs::Purpose;
use super::editor::{Edit, Tool};
use super::egui::{self, Context, Event, Key, KeyboardShortcut, Modifiers};
use super::files::Source;
use super::parameter::Parameter;
use super::studio::Studio;
use crate::picture::Layer;

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Load(Source),
    /// Loads or quits, whether or not there is unsaved work.
    Regardless(Box<Command>),
    Choose(Purpose),
    Gallery,
    Save,
    Export,
    Quit,
    Undo,
    Redo,
    Edit(Edit),
    Tool(Tool),
    NextForm,
    Wider(bool),
    Play,
    Step,
    Restart,
    Faster(bool),
    Layer(Layer),
    Arrows,
    Tracers,
    Fit,
    Inspector,
    Plot,
    Timetable,
    Theme,
    LargerText(bool),
    Compare,
    /// Compares a parameter's two ends.
    Contrast(Parameter),
    KeepB,
    Explore(Parameter),
    Pin,
    Present,
    Tour,
    Back,
    Keys,
}

pub const LAYERS: [Layer; 7] = [
    Layer::Density,
    Layer::Direction,
    Layer::Service,
    Layer::Crowded,
    Layer::Exposure,
    Layer::Ambient,
    Layer::PickedUp,
];

/// The commands in each menu, in groups.
pub fn menus() -> [(&'static str, Vec<Vec<Command>>); 5] {
    use Command::*;
    let edits = |edits: &[super::editor::Edit]| edits.iter().copied().map(Edit).collect();
    let file = vec![
        vec![Load(Source::Blank), Gallery, Choose(Purpose::Open), Choose(Purpose::Import), Choose(Purpose::Backdrop)],
        vec![Save, Choose(Purpose::SaveAs(None)), Choose(Purpose::Replay)],
        vec![Export, Choose(Purpose::Plot), Choose(Purpose::Wkt)],
        vec![Quit],
    ];
    let view = vec![
        LAYERS.map(Layer).to_vec(),
        vec![Arrows, Tracers, Fit],
        vec![Inspector, Plot, Theme, LargerText(true), LargerText(false)],
        vec![Present],
    ];
    let run = vec![
        vec![Play, Step, Restart, Faster(true), Faster(false)],
        vec![Timetable],
        vec![Contrast(Parameter::STRESS), Compare, KeepB, Pin, Explore(Parameter::STRESS)],
    ];
    [
        ("File", file),
        ("Edit", vec![vec![Undo, Redo], edits(&super::editor::Edit::LISTED)]),
        ("View", view),
        ("Run", run),
        ("Help", vec![vec![Tour, Keys]]),
    ]
}

pub fn all() -> impl Iterator<Item = Command> {
    let unlisted = [Command::NextForm, Command::Wider(true), Command::Wider(false), Command::Back];
    menus()
        .into_iter()
        .flat_map(|(_, groups)| groups)
        .flatten()
        .chain(Tool::ALL.map(Command::Tool))
        .chain(unlisted)
        .chain(Edit::NUDGES.map(Command::Edit))
}

impl Command {
    /// Its name, and its key if it has one.
    pub fn describe(&self) -> (&'static str, Option<KeyboardShortcut>) {
        let key = |key: Key| Some(KeyboardShortcut::new(Modifiers::NONE, key));
        let control = |key: Key| Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
        let shifted = |key: Key| Some(KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key));
        match self {
            Self::Load(Source::Blank) => ("New", control(Key::N)),
            Self::Load(_) | Self::Regardless(_) => ("Open", None),
            Self::Gallery => ("Gallery…", control(Key::G)),
            Self::Choose(Purpose::Open) => ("Open…", control(Key::O)),
            Self::Choose(Purpose::Import) => ("Import a floor plan…", control(Key::I)),
            Self::Choose(Purpose::Backdrop) => ("Trace over a picture…", None),
            Self::Choose(Purpose::SaveAs(_)) => ("Save as…", shifted(Key::S)),
            Self::Choose(Purpose::Replay) => ("Save this run as a scenario…", None),
            Self::Choose(Purpose::Plot) => ("Export the plot…", None),
            Self::Choose(Purpose::Wkt) => ("Export the floor as WKT…", None),
            Self::Choose(Purpose::Picture(_) | Purpose::Exploration) => ("Export…", None),
            Self::Save => ("Save", control(Key::S)),
            Self::Export => ("Export a picture or film…", control(Key::E)),
            Self::Quit => ("Quit", control(Key::Q)),
            Self::Undo => ("Undo", control(Key::Z)),
            Self::Redo => ("Redo", shifted(Key::Z)),
            Self::Edit(edit) => edit.describe(),
            Self::Tool(tool) => (tool.name(), key(tool.key())),
            Self::NextForm => ("Next shape for the tool", key(Key::C)),
            Self::Wider(true) => ("Wider brush", key(Key::CloseBracket)),
            Self::Wider(false) => ("Narrower brush", key(Key::OpenBracket)),
            Self::Play => ("Play or pause", key(Key::Space)),
            Self::Step => ("One step", key(Key::N)),
            Self::Restart => ("Restart", key(Key::R)),
            Self::Faster(true) => ("Faster", key(Key::Period)),
            Self::Faster(false) => ("Slower", key(Key::Comma)),
            Self::Layer(layer) => {
                let digits = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7];
                (
                    layer.title(),
                    LAYERS.iter().zip(digits).find(|(listed, _)| *listed == layer).and_then(|(_, digit)| key(digit)),
                )
            }
            Self::Arrows => ("Arrows", key(Key::Num8)),
            Self::Tracers => ("Dots", key(Key::Num9)),
            Self::Fit => ("Show the whole plan", key(Key::Num0)),
            Self::Inspector => ("Inspector and list", key(Key::I)),
            Self::Plot => ("Plot", key(Key::H)),
            Self::Timetable => ("Timetable…", control(Key::T)),
            Self::Theme => ("Light theme", control(Key::L)),
            Self::LargerText(true) => ("Larger text", control(Key::Plus)),
            Self::LargerText(false) => ("Smaller text", control(Key::Minus)),
            Self::Compare => ("Compare side by side", control(Key::K)),
            Self::Contrast(_) => ("Compare calm with stressed", None),
            Self::KeepB => ("Keep B and stop comparing", None),
            Self::Explore(_) => ("Explore a parameter…", None),
            Self::Pin => ("Pin this run to the plot", key(Key::K)),
            Self::Present => ("Present in full screen", key(Key::F5)),
            Self::Tour => ("Take the tour", key(Key::F1)),
            Self::Back => ("Cancel, deselect or leave", key(Key::Escape)),
            Self::Keys => ("Keys", key(Key::Questionmark)),
        }
    }

    /// Its key as it is printed on the keyboard, such as "Ctrl+Z" or "[".
    pub fn keys(&self) -> Option<String> {
        let shortcut = self.describe().1?;
        let (text, key) =
            (shortcut.format(&egui::ModifierNames::NAMES, cfg!(target_os = "macos")), shortcut.logical_key);
        Some(match key {
            Key::PageUp => "Page Up".into(),
            Key::PageDown => "Page Down".into(),
            _ => text.replace(key.name(), key.symbol_or_name()),
        })
    }

    fn for_key(key: Key, held: Modifiers) -> Option<Self> {
        // Other keyboards need Shift for these, and these are what other programs use.
        let (key, shift) = match key {
            Key::Y if held.command => (Key::Z, true),
            Key::Equals => (Key::Plus, false),
            Key::Backspace => (Key::Delete, false),
            Key::F11 => (Key::F5, false),
            _ => (key, held.shift && held.command && key != Key::Plus),
        };
        let is_it = |shortcut: KeyboardShortcut| {
            shortcut.logical_key == key
                && (shortcut.modifiers.command, shortcut.modifiers.shift) == (held.command, shift)
        };
        all().find(|command| command.describe().1.is_some_and(is_it))
    }
}

impl Studio {
    pub(super) fn hear_keys(&mut self, context: &Context) {
        // Escape has already taken the focus from a text box, and `Context::any_popup_open` knows only this frame's.
        if self.dialog.is_some() || self.was_typing || egui::Popup::is_any_open(context) {
            return;
        }
        // A key that is a command is taken out, so that a focused button or slider does not act on it too.
        let mut events = context.input_mut(|input| std::mem::take(&mut input.events));
        events.retain(|event| {
            let Event::Key { key, pressed: true, modifiers, .. } = *event else { return true };
            if self.editor.is_busy() || self.turn_slide(key) {
                return self.editor.is_busy();
            }
            let is_for_a_widget = |command: &Command| {
                matches!(command, Command::Edit(Edit::Nudge(_))) && context.memory(|memory| memory.focused().is_some())
            };
            Command::for_key(key, modifiers)
                .filter(|command| !is_for_a_widget(command))
                .map(|command| self.queue(command))
                .is_none()
        });
        context.input_mut(|input| input.events = events);
    }

    /// A button for a command, with its key in the tooltip.
    pub(super) fn button(&mut self, ui: &mut egui::Ui, text: &str, command: Command) -> egui::Response {
        let (name, (is_enabled, is_on)) = (command.describe().0, self.state_of(&command));
        let tip = command.keys().map_or_else(|| name.to_owned(), |keys| format!("{name}  ({keys})"));
        let response =
            ui.add_enabled(is_enabled, egui::Button::new(text).selected(is_on == Some(true))).on_hover_text(tip);
        if response.clicked() {
            self.queue(command);
        }
        response
    }
}
