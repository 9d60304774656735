//! Every edit to a running scenario, whether it comes from the window or from a timed event.

use serde::{Deserialize, Serialize};

use super::problem::unknown_name;
use super::{Area, Corridor, Crowd, Event, Exit, Group, Item, Line, Plan, Routing, Scheme, SpeedLaw, Stop};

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
    Stress(f64),
    Quality(f64),
    FreeSpeed(f64),
    MaxDensity(f64),
    TurningTime(f64),
    Scheme(Scheme),
    Routing(Routing),
    ReferenceLength(Option<f64>),
    SpeedLaw(SpeedLaw),
    Strength(f64),
    Radius(f64),
    WallsBlock(bool),
    CellSize(Option<f64>),
    Duration(f64),
    CrowdedAbove(f64),
    /// Replaces `remove` items of the layout, from index `at`.
    Layout {
        #[serde(deserialize_with = "whole")]
        at: usize,
        #[serde(deserialize_with = "whole")]
        remove: usize,
        insert: Vec<Item>,
    },
    /// Replaces the list. An exit that keeps its name stays open or closed as it is.
    Exits(Vec<Exit>),
    Stops(Vec<Stop>),
    Groups(Vec<Group>),
    Lines(Vec<Line>),
    Areas(Vec<Area>),
    Events(Vec<Event>),
    /// Made as one, or not at all.
    Together(Vec<Change>),
}

/// Any number may be written with a decimal point.
fn whole<'de, D: serde::Deserializer<'de>>(reader: D) -> Result<usize, D::Error> {
    match f64::deserialize(reader)? {
        number if number >= 0.0 && number.fract() == 0.0 => Ok(number as usize),
        number => Err(serde::de::Error::custom(format!("{number} is out of range; allowed: a whole number from 0"))),
    }
}

impl Change {
    /// The change that takes a run from one version of a plan to another, if they differ in anything that a run sees.
    pub fn between(old: &Plan, new: &Plan) -> Option<Self> {
        let mut changes = Vec::new();
        macro_rules! compare {
            ($($variant:ident: $($field:ident).+,)*) => {
                $(if old.$($field).+ != new.$($field).+ { changes.push(Self::$variant(Clone::clone(&new.$($field).+))); })*
            };
        }
        compare! {
            Stress: model.stress, Quality: model.quality, FreeSpeed: model.free_speed, MaxDensity: model.max_density,
            TurningTime: model.turning_time, Scheme: model.scheme, Routing: model.routing,
            ReferenceLength: model.reference_length, SpeedLaw: model.speed_law, Strength: contagion.strength,
            Radius: contagion.radius, WallsBlock: contagion.walls_block, CellSize: cell_size, Duration: duration,
            CrowdedAbove: crowded_above, Exits: exits, Stops: stops, Groups: groups, Lines: lines, Areas: areas,
            Events: events,
        }
        for exit in
            new.exits.iter().filter(|exit| old.exits.iter().any(|was| was.name == exit.name && was.open != exit.open))
        {
            changes.push(if exit.open { Self::OpenExit } else { Self::CloseExit }(exit.name.clone()));
        }
        if old.layout != new.layout {
            let at = old.layout.iter().zip(&new.layout).take_while(|(a, b)| a == b).count();
            let (removed, added) = (&old.layout[at..], &new.layout[at..]);
            let tail = removed.iter().rev().zip(added.iter().rev()).take_while(|(a, b)| a == b).count();
            changes.push(Self::Layout {
                at,
                remove: removed.len() - tail,
                insert: added[..added.len() - tail].to_vec(),
            });
        }
        if changes.len() > 1 { Some(Self::Together(changes)) } else { changes.pop() }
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

    pub fn apply_to_plan(&self, plan: &mut Plan) -> Result<(), String> {
        match self.clone() {
            Self::Add(item) => plan.layout.push(item),
            Self::AddCrowd { group, crowd } => match plan.groups.iter_mut().find(|known| known.name == group) {
                Some(known) => known.crowds.push(crowd),
                None => return Err(unknown_name("group", &group, plan.groups.iter().map(|g| g.name.as_str()))),
            },
            Self::CloseExit(name) | Self::OpenExit(name) => match plan.exits.iter_mut().find(|e| e.name == name) {
                Some(exit) => exit.open = matches!(self, Self::OpenExit(_)),
                None => return Err(unknown_name("exit", &name, plan.exits.iter().map(|e| e.name.as_str()))),
            },
            Self::Stress(value) => plan.model.stress = value,
            Self::Quality(value) => plan.model.quality = value,
            Self::FreeSpeed(value) => plan.model.free_speed = value,
            Self::MaxDensity(value) => plan.model.max_density = value,
            Self::TurningTime(value) => plan.model.turning_time = value,
            Self::Scheme(value) => plan.model.scheme = value,
            Self::Routing(value) => plan.model.routing = value,
            Self::ReferenceLength(value) => plan.model.reference_length = value,
            Self::SpeedLaw(value) => plan.model.speed_law = value,
            Self::Strength(value) => plan.contagion.strength = value,
            Self::Radius(value) => plan.contagion.radius = value,
            Self::WallsBlock(value) => plan.contagion.walls_block = value,
            Self::CellSize(value) => plan.cell_size = value,
            Self::Duration(value) => plan.duration = value,
            Self::CrowdedAbove(value) => plan.crowded_above = value,
            Self::Layout { at, remove, insert } => {
                let (end, count) = (at.saturating_add(remove), plan.layout.len());
                if end > count {
                    return Err(format!("items {at} to {end} lie beyond the layout, which has {count}"));
                }
                plan.layout.splice(at..end, insert);
            }
            Self::Exits(mut exits) => {
                for exit in &mut exits {
                    exit.open = plan.exits.iter().find(|old| old.name == exit.name).map_or(exit.open, |old| old.open);
                }
                plan.exits = exits;
            }
            Self::Stops(stops) => plan.stops = stops,
            Self::Groups(groups) => plan.groups = groups,
            Self::Lines(lines) => plan.lines = lines,
            Self::Areas(areas) => plan.areas = areas,
            Self::Events(events) => plan.events = events,
            Self::Together(changes) => changes.iter().try_for_each(|change| change.apply_to_plan(plan))?,
        }
        Ok(())
    }

    pub fn apply_to_corridor(&self, corridor: &mut Corridor) -> Result<(), String> {
        match self {
            Self::Strength(value) => corridor.contagion.strength = *value,
            Self::Radius(value) => corridor.contagion.radius = *value,
            Self::FreeSpeed(value) => corridor.speed = *value,
            Self::Together(changes) => changes.iter().try_for_each(|change| change.apply_to_corridor(corridor))?,
            _ => return Err("a corridor takes only the changes Strength, Radius and FreeSpeed".into()),
        }
        Ok(())
    }
}
