//! Every edit to a running scenario, whether it comes from the window or from a timed event.

use serde::{Deserialize, Serialize};

use super::problem::unknown_name;
use super::{
    Alarm, Area, Constants, Corridor, Crowd, Escalator, Event, Exit, Group, Item, Lift, Line, Plan, Routing, Scheme,
    SpeedLaw, Stair, State, Stop, Storey, Term,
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
    SpeedLaw(SpeedLaw),
    /// Those that it leaves out get their defaults.
    Constants(Box<Constants>),
    Without(Vec<Term>),
    Accelerations(bool),
    Strength(f64),
    Radius(f64),
    WallsBlock(bool),
    StressStrength(f64),
    StressRadius(f64),
    StressFade(Option<f64>),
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
    Groups(Vec<Group>),
    Lines(Vec<Line>),
    Areas(Vec<Area>),
    Alarms(Vec<Alarm>),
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

fn keeping_states(plan: &mut Plan, replace: impl FnOnce(&mut Plan)) {
    let states = plan.states();
    replace(plan);
    states.into_iter().for_each(|(name, state)| _ = plan.set_state(&name, state));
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
            Events: events, Storey: storey, Stairs: stairs, Escalators: escalators, Lifts: lifts, Alarms: alarms,
            StressStrength: stress_contagion.strength, StressRadius: stress_contagion.radius,
            StressFade: stress_contagion.fade, Without: model.without, Accelerations: model.accelerations,
        }
        if old.model.constants != new.model.constants {
            changes.push(Self::Constants(new.model.constants.into()));
        }
        for exit in
            new.exits.iter().filter(|exit| old.exits.iter().any(|was| was.name == exit.name && was.open != exit.open))
        {
            changes.push(if exit.open { Self::OpenExit } else { Self::CloseExit }(exit.name.clone()));
        }
        let states = old.states();
        for (name, state) in
            new.states().into_iter().filter(|new| states.iter().any(|was| was.0 == new.0 && was.1 != new.1))
        {
            changes.push(Self::setting(name, state));
        }
        changes.extend(Self::between_layouts(&old.layout, &new.layout));
        if old.storeys.iter().map(|was| (&was.name, was.height)).eq(new.storeys.iter().map(|is| (&is.name, is.height)))
        {
            changes.extend(old.storeys.iter().zip(&new.storeys).filter_map(|(was, is)| {
                Some(Self::OnStorey {
                    storey: is.name.clone(),
                    change: Box::new(Self::between_layouts(&was.layout, &is.layout)?),
                })
            }));
        } else {
            changes.push(Self::Storeys(new.storeys.clone()));
        }
        if changes.len() > 1 { Some(Self::Together(changes)) } else { changes.pop() }
    }

    fn between_layouts(old: &[Item], new: &[Item]) -> Option<Self> {
        let at = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let (removed, added) = (&old[at..], &new[at..]);
        let tail = removed.iter().rev().zip(added.iter().rev()).take_while(|(a, b)| a == b).count();
        (old != new).then(|| Self::Layout {
            at,
            remove: removed.len() - tail,
            insert: added[..added.len() - tail].to_vec(),
        })
    }

    /// The one that puts a connector in a state.
    pub fn setting(name: String, state: State) -> Self {
        match state {
            State::Running => Self::OpenConnector(name),
            State::Stopped => Self::StopEscalator(name),
            State::Closed => Self::CloseConnector(name),
        }
    }

    /// The storeys on which it adds something.
    pub fn storeys_named(&mut self) -> Vec<&mut String> {
        match self {
            Self::OnStorey { storey, .. } => vec![storey],
            Self::AddCrowd { crowd, .. } => crowd.storey.iter_mut().collect(),
            Self::Alarms(alarms) => alarms.iter_mut().flat_map(|alarm| &mut alarm.storey).collect(),
            Self::Together(changes) => changes.iter_mut().flat_map(Self::storeys_named).collect(),
            _ => Vec::new(),
        }
    }

    fn apply_to_layout(self, layout: &mut Vec<Item>) -> Result<(), String> {
        match self {
            Self::Add(item) => layout.push(item),
            Self::Layout { at, remove, insert } => {
                let (end, count) = (at.saturating_add(remove), layout.len());
                if end > count {
                    return Err(format!("items {at} to {end} lie beyond the layout, which has {count}"));
                }
                layout.splice(at..end, insert);
            }
            _ => {
                return Err(
                    "OnStorey takes only the changes Add and Layout; other things have a `storey` of their own".into(),
                );
            }
        }
        Ok(())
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
            change @ (Self::Add(_) | Self::Layout { .. }) => change.apply_to_layout(&mut plan.layout)?,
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
            Self::Constants(constants) => plan.model.constants = *constants,
            Self::Without(terms) => plan.model.without = terms,
            Self::Accelerations(value) => plan.model.accelerations = value,
            Self::Strength(value) => plan.contagion.strength = value,
            Self::Radius(value) => plan.contagion.radius = value,
            Self::WallsBlock(value) => plan.contagion.walls_block = value,
            Self::StressStrength(value) => plan.stress_contagion.strength = value,
            Self::StressRadius(value) => plan.stress_contagion.radius = value,
            Self::StressFade(value) => plan.stress_contagion.fade = value,
            Self::CellSize(value) => plan.cell_size = value,
            Self::Duration(value) => plan.duration = value,
            Self::CrowdedAbove(value) => plan.crowded_above = value,
            Self::OnStorey { storey, change } => match plan.storey_named(&storey) {
                Some(0) => change.apply_to_layout(&mut plan.layout)?,
                Some(number) => change.apply_to_layout(&mut plan.storeys[number - 1].layout)?,
                None => return Err(unknown_name("storey", &storey, plan.storey_names().map(String::as_str))),
            },
            Self::Storey(name) => plan.storey = name,
            Self::Storeys(storeys) => plan.storeys = storeys,
            Self::Stairs(stairs) => keeping_states(plan, |plan| plan.stairs = stairs),
            Self::Escalators(escalators) => keeping_states(plan, |plan| plan.escalators = escalators),
            Self::Lifts(lifts) => keeping_states(plan, |plan| plan.lifts = lifts),
            Self::StopEscalator(name) if plan.escalators.iter().all(|escalator| escalator.name != name) => {
                return Err(unknown_name("escalator", &name, plan.escalators.iter().map(|own| own.name.as_str())));
            }
            Self::StopEscalator(name) => _ = plan.set_state(&name, State::Stopped),
            Self::CloseConnector(name) | Self::OpenConnector(name) => {
                if !plan.set_state(
                    &name,
                    if matches!(self, Self::OpenConnector(_)) { State::Running } else { State::Closed },
                ) {
                    return Err(unknown_name("connector", &name, plan.connectors().map(|own| own.name().as_str())));
                }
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
            Self::Alarms(alarms) => plan.alarms = alarms,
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
