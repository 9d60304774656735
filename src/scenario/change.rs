//! Every edit to a running scenario, whether it comes from the window or from a timed event.

use serde::{Deserialize, Serialize};

use super::usual::{one, whole};
use super::{
    Air, AirCleaner, Alarm, Area, Clock, Constants, Crowd, Escalator, Exit, Facility, Gate, Group, Item, Lift, Line,
    Mask, Routing, Schedule, Scheme, SpeedLaw, Stair, State, Stop, Storey, Term, Time,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Change {
    Add(Item),
    AddCrowd {
        group: String,
        crowd: Crowd,
    },
    CloseExit(String),
    OpenExit(String),
    /// Of a stair, an escalator or a lift. Opening an escalator also starts it.
    CloseConnector(String),
    OpenConnector(String),
    StopEscalator(String),
    Stress(f64),
    Quality(f64),
    FreeSpeed(f64),
    MaxDensity(f64),
    TurningTime(f64),
    Scheme(Scheme),
    Routing(Routing),
    ReferenceLength(Option<f64>),
    DoorFlow(Option<f64>),
    SpeedLaw(SpeedLaw),
    /// Those that it leaves out get their defaults.
    Constants(Box<Constants>),
    Without(Vec<Term>),
    Accelerations(bool),
    Individuals(bool),
    /// For those who are put down from then on.
    Seed(#[serde(deserialize_with = "whole")] usize),
    Strength(f64),
    Radius(f64),
    WallsBlock(bool),
    StressStrength(f64),
    StressRadius(f64),
    StressFade(Option<f64>),
    /// Replaces the plan's. `None` ends the following of the air.
    Air(Option<Air>),
    AirChanges(f64),
    /// For every group, and for the schedule's passengers.
    Masks {
        mask: Mask,
        #[serde(default = "one")]
        masked: f64,
    },
    CellSize(Option<f64>),
    Duration(f64),
    Clock(Clock),
    CrowdedAbove(f64),
    /// Replaces `remove` items of the layout, from index `at`.
    Layout {
        #[serde(deserialize_with = "whole")]
        at: usize,
        #[serde(deserialize_with = "whole")]
        remove: usize,
        insert: Vec<Item>,
    },
    /// Makes an `Add` or a `Layout` on another storey than the plan's own.
    OnStorey {
        storey: String,
        change: Box<Change>,
    },
    /// Names the plan's own storey.
    Storey(String),
    Storeys(Vec<Storey>),
    /// Each replaces its list. A connector that keeps its name stays open, stopped or closed as it is.
    Stairs(Vec<Stair>),
    Escalators(Vec<Escalator>),
    Lifts(Vec<Lift>),
    /// Replaces the list. An exit that keeps its name stays open or closed as it is.
    Exits(Vec<Exit>),
    Stops(Vec<Stop>),
    Facilities(Vec<Facility>),
    Gates(Vec<Gate>),
    Groups(Vec<Group>),
    Schedule(Option<Box<Schedule>>),
    Lines(Vec<Line>),
    Areas(Vec<Area>),
    Alarms(Vec<Alarm>),
    AirCleaners(Vec<AirCleaner>),
    Events(Vec<Event>),
    /// Made as one, or not at all.
    Together(Vec<Change>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub at: Time,
    pub change: Change,
}

impl Event {
    /// So many seconds from the start.
    pub fn after(seconds: f64, change: Change) -> Self {
        Self { at: Time::Seconds(seconds), change }
    }
}

impl Change {
    /// The one that puts a connector in a state.
    pub fn setting(name: String, state: State) -> Self {
        match state {
            State::Running => Self::OpenConnector(name),
            State::Stopped => Self::StopEscalator(name),
            State::Closed => Self::CloseConnector(name),
        }
    }

    /// The same change, leaving the list of events alone.
    pub fn without_events(&self) -> Self {
        match self {
            Self::Events(_) => Self::Together(Vec::new()),
            Self::Together(changes) => Self::Together(changes.iter().map(Self::without_events).collect()),
            other => other.clone(),
        }
    }

    /// The speed laws that it switches to.
    pub fn speed_laws(&self) -> Vec<&SpeedLaw> {
        match self {
            Self::SpeedLaw(law) => vec![law],
            Self::Together(changes) => changes.iter().flat_map(Self::speed_laws).collect(),
            Self::Events(events) => events.iter().flat_map(|event| event.change.speed_laws()).collect(),
            _ => Vec::new(),
        }
    }
}
