//! Everything that a menu, a button or a key can ask for. One list feeds all three, and the sheet of keys.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers};

use super::purpose::{Departure, Purpose, Source};
use crate::app::editor::edits::Edit;
use crate::app::editor::object::Object;
use crate::app::editor::storeys::StoreyEdit;
use crate::app::editor::tool::Card;
use crate::app::editor::tools;
use crate::app::parameter::Parameter;
use crate::app::state::work::Side;
use crate::picture::Layer;
use crate::picture::storeys::Arrangement;
use crate::scenario::{Change, Content, Exhibit, Plan, Point};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// Asks first if work would be lost.
    Leave(Departure),
    LeaveRegardless(Departure),
    SaveAndLeave(Departure),
    UseFile(Purpose, PathBuf),
    /// Begins work on a plan that has been imported.
    Adopt(Box<Plan>),
    /// Restores the work that a crash has left behind, or discards it.
    Recover(bool),
    AbandonErrands,
    Choose(Purpose),
    Gallery,
    Save,
    Export,
    CopyLink,
    /// Asks whether its editor is to be hidden.
    SavePage,
    Undo,
    Redo,
    Edit(Edit),
    Tool(&'static Card),
    /// Takes up a tool as a brush.
    Brush(&'static Card),
    /// Goes to a storey, selects a thing, and brings a place into view.
    Reveal(usize, Option<Object>, Option<Point>),
    Storeys(StoreyEdit),
    GoTo(usize),
    /// To the storey above, or else below.
    Climb(bool),
    Arrange(Arrangement),
    /// Into three dimensions, or back.
    Solid,
    Relief,
    BringForward,
    Mend(Change),
    /// Changes a pane's run and not its scenario.
    Make(usize, Change),
    NextForm,
    Wider(bool),
    Play,
    Step,
    Restart,
    Faster(bool),
    Speed(f64),
    Seek(f64),
    /// Restarts and plays.
    Rerun,
    Layer(Layer),
    Heading(usize),
    Group(String),
    Names,
    /// Shows the card of the cell at a place on a storey.
    PinCell(usize, Point),
    /// Opens it beside the plan, or closes it.
    Exhibit(Exhibit),
    CloseExhibit,
    ComparePaper,
    Talk(TalkEdit),
    ShowTalk,
    Arrows,
    Tracers,
    Underlay,
    Fit,
    Inspector,
    Plot,
    Results,
    Timetable,
    Theme,
    LargerText(bool),
    Compare,
    /// Compares a parameter's two ends.
    Contrast(Parameter),
    KeepB,
    /// Keeps B with the plan, as an option of this name.
    KeepOption(String),
    /// With one of the plan's options.
    CompareWith(usize),
    Side(Side),
    Difference,
    /// Starts the runs at once.
    Explore(Parameter),
    ShowExplore,
    /// Takes another version of the scenario, and runs it.
    Open(Box<Content>),
    /// Reads some pasted rows as a schedule.
    PasteFlights(String),
    /// Takes the scenario with the flights of a schedule.
    TakeFlights(Box<Content>),
    /// Suggests hours for a facility.
    Roster(String),
    /// Starts a search for the selection, or ends the one that is shown.
    BestPlace,
    /// Moves what is being placed to the place of a trial.
    MoveTo(usize),
    /// Gives the scenario the best values of the fit.
    UseFit,
    RemoveMeasurements,
    Pin,
    ClearGhosts,
    Present,
    Tour,
    DeclineTour,
    NextSlide(bool),
    /// The tour, or else the presentation.
    StopPresenting,
    Back,
    Keys,
    Warn(String),
    Say(String),
    /// Tells of an error in a dialog.
    Fail(String),
}

/// Steps go by their places in the tour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TalkEdit {
    Add,
    /// Gives a step the view that is on screen.
    Update(usize),
    Move(usize, usize),
    Remove(usize),
    Play(usize),
    /// In a tour: keeps what has been drawn and set in the step that is shown.
    Keep,
    Opening,
}

/// Those whose keys are pressed with Shift. Some others have the digits.
const SHIFTED_LAYERS: [(Layer, Key); 5] = [
    (Layer::Stress, Key::T),
    (Layer::Co2, Key::O),
    (Layer::Quanta, Key::I),
    (Layer::Dose, Key::U),
    (Layer::CleanAir, Key::Y),
];

pub const LAYERS: [Layer; 17] = [
    Layer::Density,
    Layer::Direction,
    Layer::Service,
    Layer::Crowded,
    Layer::Exposure,
    Layer::Ambient,
    Layer::PickedUp,
    Layer::Stress,
    Layer::Speed,
    Layer::Route,
    Layer::Cost,
    Layer::Heading,
    Layer::Group,
    Layer::Co2,
    Layer::Quanta,
    Layer::Dose,
    Layer::CleanAir,
];

/// The commands in each menu, in groups.
pub fn menus() -> [(&'static str, Vec<Vec<Command>>); 8] {
    let edits = Edit::LISTED.map(Command::Edit).to_vec();
    use Command::{
        Arrows, Choose, Compare, Contrast, Export, Faster, Fit, Gallery, Inspector, KeepB, Keys, LargerText, Leave,
        Pin, Play, Plot, Present, Redo, Restart, Results, Save, Step, Theme, Timetable, Tour, Tracers, Undo,
    };
    let file = vec![
        vec![
            Leave(Departure::Load(Source::Blank)),
            Gallery,
            Choose(Purpose::Open),
            Choose(Purpose::Import),
            Choose(Purpose::Backdrop),
            Choose(Purpose::Schedule),
        ],
        vec![Save, Choose(Purpose::SaveAs(None)), Choose(Purpose::Replay)],
        vec![Choose(Purpose::Report), Export, Choose(Purpose::Plot), Choose(Purpose::Wkt)],
        vec![Command::CopyLink, Command::SavePage],
        vec![Leave(Departure::Quit)],
    ];
    let view = vec![
        vec![Arrows, Tracers, Command::Names, Command::Underlay, Fit],
        vec![Command::Solid, Command::Relief, Command::BringForward],
        vec![Command::Exhibit(Exhibit::Equation)],
        vec![Inspector, Plot, Theme, LargerText(true), LargerText(false)],
    ];
    let run = vec![
        vec![Play, Step, Restart, Faster(true), Faster(false)],
        vec![Results, Timetable],
        vec![Contrast(Parameter::STRESS), Command::ComparePaper, Command::Exhibit(Exhibit::Effects)],
        vec![Compare, KeepB, Pin, Command::ShowExplore, Command::BestPlace],
        vec![Choose(Purpose::Measurements)],
    ];
    let storeys = vec![
        [true, false].map(|is_on_top| Command::Storeys(StoreyEdit::Add { is_on_top })).to_vec(),
        [
            StoreyEdit::Repeat(1),
            StoreyEdit::Move { is_up: true },
            StoreyEdit::Move { is_up: false },
            StoreyEdit::Delete,
        ]
        .map(Command::Storeys)
        .to_vec(),
        vec![Command::Climb(true), Command::Climb(false)],
        [Arrangement::One, Arrangement::SideBySide, Arrangement::Stacked].map(Command::Arrange).to_vec(),
    ];
    [
        ("File", file),
        ("Edit", vec![vec![Undo, Redo], edits]),
        ("View", view),
        ("Layer", vec![LAYERS.map(Command::Layer).to_vec()]),
        ("Storey", storeys),
        ("Run", run),
        (
            "Talk",
            vec![
                vec![Command::Talk(TalkEdit::Add), Command::ShowTalk, Command::Talk(TalkEdit::Opening)],
                vec![Present],
            ],
        ),
        ("Help", vec![vec![Tour, Keys]]),
    ]
}

pub fn all() -> impl Iterator<Item = Command> {
    let unlisted = [
        Command::NextForm,
        Command::Wider(true),
        Command::Wider(false),
        Command::Edit(Edit::ConfirmRow),
        Command::Back,
    ];
    menus()
        .into_iter()
        .flat_map(|(_, groups)| groups)
        .flatten()
        .chain(tools::all().map(Command::Tool))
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
            Self::Leave(Departure::Load(Source::Blank)) => ("New", control(Key::N)),
            Self::Gallery => ("Gallery…", control(Key::G)),
            Self::Choose(Purpose::Open) => ("Open…", control(Key::O)),
            Self::Choose(Purpose::Import) => ("Import a floor plan…", control(Key::I)),
            Self::Choose(Purpose::Backdrop) => ("Trace over a picture…", None),
            Self::Choose(Purpose::SaveAs(_)) => ("Save as…", shifted(Key::S)),
            Self::Choose(Purpose::Replay) => ("Save this run as a scenario…", None),
            Self::Choose(Purpose::Report) => ("Write a report…", control(Key::P)),
            Self::BestPlace => ("Find the best place for the selection", control(Key::F)),
            Self::Choose(Purpose::Measurements) => ("Fit to measurements…", None),
            Self::Choose(Purpose::Plot) => ("Export the plot…", None),
            Self::Choose(Purpose::Wkt) => ("Export the floor as WKT…", None),
            Self::Choose(Purpose::Picture(_) | Purpose::Exploration) => ("Export…", None),
            Self::CopyLink => ("Copy link", shifted(Key::L)),
            Self::SavePage | Self::Choose(Purpose::Page { .. }) => ("Save as a page…", None),
            Self::Save => ("Save", control(Key::S)),
            Self::Export => ("Export a picture or film…", control(Key::E)),
            Self::Leave(Departure::Quit) => ("Quit", control(Key::Q)),
            Self::Undo => ("Undo", control(Key::Z)),
            Self::Redo => ("Redo", shifted(Key::Z)),
            Self::Edit(edit) => edit.describe(),
            Self::Tool(card) | Self::Brush(card) if tools::SHIFTED.contains(card) => {
                (card.name, Some(KeyboardShortcut::new(Modifiers::SHIFT, card.key)))
            }
            Self::Tool(card) | Self::Brush(card) => (card.name, key(card.key)),
            Self::Storeys(StoreyEdit::Add { is_on_top: true }) => ("Add a storey on top", None),
            Self::Storeys(StoreyEdit::Add { is_on_top: false }) => ("Add a storey below", None),
            Self::Storeys(StoreyEdit::Repeat(1)) => ("Copy this storey", None),
            Self::Storeys(StoreyEdit::Repeat(_)) => {
                ("Put copies of this storey above it, with its people and the flights that come up to it", None)
            }
            Self::Storeys(StoreyEdit::Move { is_up: true }) => ("Move this storey up", None),
            Self::Storeys(StoreyEdit::Move { is_up: false }) => ("Move this storey down", None),
            Self::Storeys(StoreyEdit::Delete) => ("Delete this storey", None),
            Self::Climb(true) => ("Go to the storey above", control(Key::ArrowUp)),
            Self::Climb(false) => ("Go to the storey below", control(Key::ArrowDown)),
            Self::Arrange(Arrangement::One) => ("Show one storey", control(Key::Num1)),
            Self::Arrange(Arrangement::SideBySide) => ("Show storeys side by side", control(Key::Num2)),
            Self::Arrange(Arrangement::Stacked) => ("Show storeys stacked", control(Key::Num3)),
            Self::Solid => ("In three dimensions", Some(KeyboardShortcut::new(Modifiers::SHIFT, Key::Z))),
            Self::Relief => ("Raise the layer into a surface", None),
            Self::BringForward => ("Bring this storey forward", None),
            Self::NextForm => ("Next shape for the tool", key(Key::C)),
            Self::Wider(true) => ("Wider brush", key(Key::CloseBracket)),
            Self::Wider(false) => ("Narrower brush", key(Key::OpenBracket)),
            Self::Play => ("Play or pause", key(Key::Space)),
            Self::Step => ("One step", key(Key::N)),
            Self::Restart => ("Restart", key(Key::R)),
            Self::Faster(true) => ("Faster", key(Key::Period)),
            Self::Faster(false) => ("Slower", key(Key::Comma)),
            Self::Layer(layer) if let Some((_, key)) = SHIFTED_LAYERS.iter().find(|(own, _)| own == layer) => {
                (layer.title(), Some(KeyboardShortcut::new(Modifiers::SHIFT, *key)))
            }
            Self::Layer(layer) => {
                let digits = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7];
                (
                    layer.title(),
                    LAYERS.iter().zip(digits).find(|(listed, _)| *listed == layer).and_then(|(_, digit)| key(digit)),
                )
            }
            Self::Names => ("Names and outlines", Some(KeyboardShortcut::new(Modifiers::SHIFT, Key::N))),
            Self::Exhibit(Exhibit::Equation) => ("The equation", control(Key::J)),
            Self::Exhibit(Exhibit::Effects) => ("What each effect of stress adds", None),
            Self::ComparePaper => ("Compare the paper with the default", None),
            Self::Talk(TalkEdit::Add) => ("Add this as a step", key(Key::F2)),
            Self::Talk(TalkEdit::Opening) => ("Open the file on this view", None),
            Self::Talk(TalkEdit::Keep) => ("Keep this view, and what you have drawn and set, in this step", None),
            Self::ShowTalk => ("The steps of the talk…", None),
            Self::Arrows => ("Arrows", key(Key::Num8)),
            Self::Tracers => ("Dots", key(Key::Num9)),
            Self::Underlay => ("The imported drawing", control(Key::U)),
            Self::Fit => ("Show the whole plan", key(Key::Num0)),
            Self::Inspector => ("Inspector and list", key(Key::I)),
            Self::Plot => ("Plots and tables", key(Key::H)),
            Self::Results => ("Results", control(Key::B)),
            Self::Timetable => ("Timetable", control(Key::T)),
            Self::Theme => ("Light theme", control(Key::L)),
            Self::LargerText(true) => ("Larger text", control(Key::Plus)),
            Self::LargerText(false) => ("Smaller text", control(Key::Minus)),
            Self::Compare => ("Compare side by side", control(Key::K)),
            Self::Contrast(_) => ("Compare calm with stressed", None),
            Self::KeepB => ("Keep B and stop comparing", None),
            Self::ShowExplore => ("Explore a parameter…", None),
            Self::Choose(Purpose::Schedule) => ("Take a schedule of flights…", None),
            Self::KeepOption(_) => ("Keep B with the plan, under this name", None),
            Self::CompareWith(_) => ("Compare the plan with this option", None),
            Self::Roster(_) => ("Find hours that meet the target with few lanes open", None),
            Self::Pin => ("Pin this run to the plot", key(Key::K)),
            Self::Present => ("Present in full screen", key(Key::F5)),
            Self::Tour => ("Take the tour", key(Key::F1)),
            Self::Back => ("Cancel, deselect or leave", key(Key::Escape)),
            Self::Keys => ("Keys", key(Key::Questionmark)),
            Self::Difference => ("Show B less A in one picture", None),
            Self::Side(_) => ("The run that the sliders and tools change", None),
            Self::ClearGhosts => ("Remove the earlier runs", None),
            Self::NextSlide(true) => ("Next step", key(Key::ArrowRight)),
            Self::NextSlide(false) => ("Previous step", key(Key::ArrowLeft)),
            Self::StopPresenting => ("Leave", key(Key::Escape)),
            // No menu lists these, and their buttons speak for themselves.
            _ => ("", None),
        }
    }

    /// What it does, if that needs threads or another program, which a browser does not have.
    pub fn needs_the_desktop(&self) -> Option<&'static str> {
        match self {
            Self::Choose(purpose) | Self::UseFile(purpose, _) => match purpose {
                Purpose::Report => Some("writes reports"),
                Purpose::Measurements => Some("fits a scenario to measurements"),
                Purpose::Picture(picture) if picture.format.is_film() => Some("makes films"),
                _ => None,
            },
            Self::Roster(_) => Some("suggests hours"),
            Self::BestPlace => Some("finds the best place for a thing"),
            _ => None,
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
}
