//! What can be done to a selection.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::naming::{add_gate, group_named, unused_connector_name, unused_name};
use super::object::Object;
use super::openings::{self, with_openings, with_own_openings};
use super::repeat::Row;
use crate::scenario::{Connector, Crowd, Entrance, Escalator, Group, Lift, Plan, Point, Source, Stair, point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    SelectAll,
    Cut,
    Copy,
    Paste,
    Duplicate,
    /// Shows a row of copies, which `ConfirmRow` makes.
    Repeat,
    ConfirmRow,
    Delete,
    Mirror,
    Raise,
    Lower,
    /// One step of the grid: east, north, west or south.
    Nudge(usize),
}

impl Edit {
    pub const LISTED: [Self; 10] = [
        Self::SelectAll,
        Self::Cut,
        Self::Copy,
        Self::Paste,
        Self::Duplicate,
        Self::Repeat,
        Self::Mirror,
        Self::Raise,
        Self::Lower,
        Self::Delete,
    ];
    pub const NUDGES: [Self; 4] = [Self::Nudge(0), Self::Nudge(1), Self::Nudge(2), Self::Nudge(3)];

    pub fn describe(self) -> (&'static str, Option<KeyboardShortcut>) {
        let (name, modifiers, key) = match self {
            Self::SelectAll => ("Select all", Modifiers::COMMAND, Key::A),
            Self::Cut => ("Cut", Modifiers::COMMAND, Key::X),
            Self::Copy => ("Copy", Modifiers::COMMAND, Key::C),
            Self::Paste => ("Paste", Modifiers::COMMAND, Key::V),
            Self::Duplicate => ("Duplicate", Modifiers::COMMAND, Key::D),
            Self::Repeat => ("Repeat in a row…", Modifiers::COMMAND, Key::R),
            Self::ConfirmRow => ("Make the row", Modifiers::NONE, Key::Enter),
            Self::Mirror => ("Mirror left to right", Modifiers::COMMAND, Key::M),
            Self::Delete => ("Delete", Modifiers::NONE, Key::Delete),
            Self::Raise => ("Bring forward", Modifiers::NONE, Key::PageUp),
            Self::Lower => ("Send backward", Modifiers::NONE, Key::PageDown),
            Self::Nudge(side) => (
                "Nudge the selection",
                Modifiers::NONE,
                [Key::ArrowRight, Key::ArrowUp, Key::ArrowLeft, Key::ArrowDown][side],
            ),
        };
        (name, Some(KeyboardShortcut::new(modifiers, key)))
    }
}

#[derive(Default)]
pub struct Selection {
    pub objects: Vec<Object>,
    /// The row that is being set out.
    pub row: Option<Row>,
    pub clipboard: Option<(Plan, Vec<Object>)>,
}

impl Selection {
    pub fn set(&mut self, objects: Vec<Object>) {
        self.objects = objects;
        self.row = None;
    }

    /// Drops what is no longer there.
    pub fn prune(&mut self, plan: Option<&Plan>) {
        self.objects.retain(|object| plan.is_some_and(|plan| object.exists_in(plan)));
        self.row.take_if(|_| self.objects.is_empty());
    }

    pub fn can(&self, edit: Edit) -> bool {
        match edit {
            Edit::SelectAll => true,
            Edit::Paste => self.clipboard.is_some(),
            Edit::ConfirmRow => self.row.is_some(),
            Edit::Raise | Edit::Lower => self.objects.iter().any(|object| matches!(object, Object::Item(_))),
            _ => !self.objects.is_empty(),
        }
    }

    /// `step` is the grid's.
    pub fn apply(&mut self, edit: Edit, plan: &mut Plan, step: f64) {
        let beside = point(4.0 * step, -4.0 * step);
        let objects = std::mem::take(&mut self.objects);
        let row = self.row.take();
        if matches!(edit, Edit::Cut | Edit::Copy) {
            self.clipboard = Some((plan.clone(), objects.clone()));
        }
        self.objects = match edit {
            Edit::SelectAll => {
                Object::all(plan).into_iter().filter(|object| !matches!(object, Object::Group(_))).collect()
            }
            Edit::Copy => objects,
            Edit::Cut | Edit::Delete => {
                delete(plan, &with_own_openings(plan, &objects));
                Vec::new()
            }
            Edit::Paste => self
                .clipboard
                .iter()
                .flat_map(|(from, objects)| copy_into(plan, from, objects, beside, false))
                .collect(),
            Edit::Duplicate => copy_into(plan, &plan.clone(), &objects, beside, false),
            Edit::Repeat => {
                self.row = Object::bounds(plan, &objects).map(|bounds| Row::beside(bounds, step));
                objects
            }
            Edit::ConfirmRow => {
                let from = plan.clone();
                let copies =
                    row.iter().flat_map(Row::offsets).flat_map(|by| copy_into(plan, &from, &objects, by, true));
                copies.chain(objects.clone()).collect()
            }
            Edit::Raise | Edit::Lower => reorder(plan, objects, edit == Edit::Raise),
            Edit::Mirror | Edit::Nudge(_) => {
                let middle = Object::bounds(plan, &objects).unwrap_or_default().center().x;
                openings::transform(plan, &objects, |p| match edit {
                    Edit::Nudge(side) => p + Point::at_angle(side as f64 * std::f64::consts::FRAC_PI_2) * step,
                    _ => point(2.0 * middle - p.x, p.y),
                });
                objects
            }
        };
    }
}

/// Returns the copies. With `as_lanes`, whoever calls at a stop with a rate may call at its copy instead.
fn copy_into(plan: &mut Plan, from: &Plan, objects: &[Object], offset: Point, as_lanes: bool) -> Vec<Object> {
    macro_rules! add {
        ($list:ident[$index:expr] $(, $name:ident)?) => {{
            plan.$list.push(from.$list[$index].clone());
            let last = plan.$list.len() - 1;
            $(plan.$list[last].storey = None;
            plan.$list[last].$name = unused_name(&plan.$list[last].$name, plan.$list[..last].iter().map(|other| &other.$name));)?
            last
        }};
    }
    let mut objects = with_openings(from, objects);
    objects.sort_unstable();
    let (mut copies, mut named) = (Vec::new(), Vec::new());
    for object in objects {
        let copy = match object {
            Object::Item(index) => Object::Item(add!(layout[index])),
            Object::Label(index) => {
                let copy = add!(labels[index]);
                plan.labels[copy].storey = None;
                Object::Label(copy)
            }
            Object::Stair(_) | Object::Escalator(_) | Object::Lift(_) => {
                match object.connector(from).and_then(|own| copy_connector(plan, from, own)) {
                    Some(copy) => copy,
                    None => continue,
                }
            }
            Object::Exit(index) => Object::Exit(add!(exits[index], name)),
            Object::Stop(index) => {
                let copy = add!(stops[index], name);
                let mut facilities = plan.facilities.iter_mut();
                if let Some(facility) = facilities.find(|own| own.stops.contains(&from.stops[index].name)) {
                    facility.stops.push(plan.stops[copy].name.clone());
                } else if as_lanes && from.stops[index].per_minute.is_some() {
                    let visits = plan.groups.iter_mut().flat_map(|group| &mut group.via);
                    for visit in visits.filter(|visit| visit.stops().any(|name| *name == from.stops[index].name)) {
                        visit.set_stops(visit.stops().chain([&plan.stops[copy].name]).cloned().collect());
                    }
                }
                Object::Stop(copy)
            }
            Object::Entrance(index) => {
                let entrances = &mut plan.schedule.get_or_insert_default().departing.entrances;
                entrances.push(Entrance { storey: None, ..from.entrances()[index].clone() });
                Object::Entrance(entrances.len() - 1)
            }
            Object::Line(index) => Object::Line(add!(lines[index], name)),
            Object::Area(index) => Object::Area(add!(areas[index], name)),
            Object::Alarm(index) => Object::Alarm(add!(alarms[index], name)),
            Object::AirCleaner(index) => Object::AirCleaner(add!(air_cleaners[index], name)),
            Object::Group(index) => {
                let name = unused_name(&from.groups[index].name, plan.groups.iter().map(|other| &other.name));
                plan.groups.push(Group { name, ..from.groups[index].clone() });
                Object::Group(plan.groups.len() - 1)
            }
            Object::Crowd(group, index) | Object::Source(group, index) => {
                let original = &from.groups[group];
                let home = group_named(plan, &original.name, || Group {
                    crowds: Vec::new(),
                    sources: Vec::new(),
                    ..original.clone()
                });
                let Group { crowds, sources, .. } = &mut plan.groups[home];
                if matches!(object, Object::Crowd(..)) {
                    crowds.push(Crowd { storey: None, ..original.crowds[index].clone() });
                    Object::Crowd(home, crowds.len() - 1)
                } else {
                    sources.push(Source { storey: None, ..original.sources[index].clone() });
                    Object::Source(home, sources.len() - 1)
                }
            }
        };
        copy.transform(plan, |p| p + offset);
        copies.push(copy);
        named.extend(object.name(from).map(|name| (name, copy)));
    }
    for gate in &from.gates {
        let stop = named.iter().find_map(|own| {
            if let (true, Object::Stop(copy)) = (*own.0 == gate.lounge, own.1) { Some(copy) } else { None }
        });
        let exit = named.iter().find_map(|own| {
            if let (true, Object::Exit(copy)) = (*own.0 == gate.exit, own.1) { Some(copy) } else { None }
        });
        stop.zip(exit).into_iter().for_each(|(stop, exit)| add_gate(plan, &gate.name, [stop, exit]));
    }
    plan.forget_unknown();
    copies
}

/// A flight leads as far up or down from this storey as it did from its own. `None` if there is no such storey.
fn copy_connector(plan: &mut Plan, from: &Plan, connector: Connector) -> Option<Object> {
    let [old, new] = [from, plan].map(Plan::lowest_first);
    let rank = |order: &[usize], storey: usize| order.iter().position(|own| *own == storey);
    let moved = |name: &String| {
        let place = (rank(&old, from.storey_named(name)?)? + rank(&new, 0)?).checked_sub(rank(&old, 0)?)?;
        Some(plan.storey_name(*new.get(place)?).clone())
    };
    let name = unused_connector_name(connector.name(), plan);
    Some(match connector {
        Connector::Stair(own) => {
            plan.stairs.push(Stair { name, lower: moved(&own.lower)?, upper: moved(&own.upper)?, ..own.clone() });
            Object::Stair(plan.stairs.len() - 1)
        }
        Connector::Escalator(own) => {
            plan.escalators.push(Escalator { name, from: moved(&own.from)?, to: moved(&own.to)?, ..own.clone() });
            Object::Escalator(plan.escalators.len() - 1)
        }
        Connector::Lift(own) => {
            plan.lifts.push(Lift { name, ..own.clone() });
            Object::Lift(plan.lifts.len() - 1)
        }
    })
}

/// A group goes with the last of its crowds and sources.
fn delete(plan: &mut Plan, objects: &[Object]) {
    let (before, mut objects) = (plan.clone(), objects.to_vec());
    objects.sort_unstable();
    objects.dedup();
    for object in objects.iter().rev() {
        match *object {
            Object::Item(index) => _ = plan.layout.remove(index),
            Object::Exit(index) => _ = plan.exits.remove(index),
            Object::Stop(index) => _ = plan.stops.remove(index),
            Object::Entrance(index) => {
                plan.schedule.iter_mut().for_each(|own| _ = own.departing.entrances.remove(index))
            }
            Object::Line(index) => _ = plan.lines.remove(index),
            Object::Area(index) => _ = plan.areas.remove(index),
            Object::Alarm(index) => _ = plan.alarms.remove(index),
            Object::AirCleaner(index) => _ = plan.air_cleaners.remove(index),
            Object::Label(index) => _ = plan.labels.remove(index),
            Object::Stair(index) => _ = plan.stairs.remove(index),
            Object::Escalator(index) => _ = plan.escalators.remove(index),
            Object::Lift(index) => _ = plan.lifts.remove(index),
            Object::Crowd(group, index) => _ = plan.groups[group].crowds.remove(index),
            Object::Source(group, index) => _ = plan.groups[group].sources.remove(index),
            Object::Group(_) => {}
        }
    }
    let mut indices = 0..;
    plan.groups.retain(|group| {
        let (index, is_empty) = (indices.next(), group.crowds.is_empty() && group.sources.is_empty());
        !objects.iter().any(|object| object.group() == index && (is_empty || matches!(object, Object::Group(_))))
    });
    plan.forget_deleted(&before);
}

/// Moves the selected items one place in the order of painting, and returns the selection.
fn reorder(plan: &mut Plan, mut selection: Vec<Object>, is_later: bool) -> Vec<Object> {
    selection.sort_unstable();
    if is_later {
        selection.reverse();
    }
    for place in 0..selection.len() {
        let Object::Item(index) = selection[place] else { continue };
        let next = if is_later { index + 1 } else { index.wrapping_sub(1) };
        if next < plan.layout.len() && !selection.contains(&Object::Item(next)) {
            plan.layout.swap(index, next);
            selection[place] = Object::Item(next);
        }
    }
    selection
}
