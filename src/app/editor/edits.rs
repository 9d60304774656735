//! What can be done to a selection, keeping every name that refers to another thing true.

use super::{Editor, Object, Tool, grid_step};
use crate::app::egui::{Key, KeyboardShortcut, Modifiers};
use crate::app::studio::Studio;
use crate::scenario::{Change, Content, Group, Plan, Point, point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    SelectAll,
    Cut,
    Copy,
    Paste,
    Duplicate,
    /// In a row.
    Repeat,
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
            Self::Repeat => ("Repeat in a row", Modifiers::COMMAND, Key::R),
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

impl Editor {
    pub fn can(&self, edit: Edit) -> bool {
        match edit {
            Edit::SelectAll => true,
            Edit::Paste => self.clipboard.is_some(),
            Edit::Raise | Edit::Lower => self.selection.iter().any(|object| matches!(object, Object::Item(_))),
            _ => !self.selection.is_empty(),
        }
    }

    /// `step` is the grid's.
    pub fn apply(&mut self, edit: Edit, plan: &mut Plan, step: f64) {
        let beside = point(4.0 * step, -4.0 * step);
        let selection = std::mem::take(&mut self.selection);
        if matches!(edit, Edit::Cut | Edit::Copy) {
            self.clipboard = Some((plan.clone(), selection.clone()));
        }
        self.selection = match edit {
            Edit::SelectAll => {
                Object::all(plan).into_iter().filter(|object| !matches!(object, Object::Group(_))).collect()
            }
            Edit::Copy => selection,
            Edit::Cut | Edit::Delete => {
                delete(plan, &selection);
                Vec::new()
            }
            Edit::Paste => self
                .clipboard
                .iter()
                .flat_map(|(from, objects)| copy_into(plan, from, objects, beside, false))
                .collect(),
            Edit::Duplicate => copy_into(plan, &plan.clone(), &selection, beside, false),
            Edit::Repeat => {
                let (from, (count, step)) = (plan.clone(), self.row);
                (1..count as usize)
                    .flat_map(|index| copy_into(plan, &from, &selection, step * index as f64, true))
                    .chain(selection.clone())
                    .collect()
            }
            Edit::Raise | Edit::Lower => reorder(plan, selection, edit == Edit::Raise),
            Edit::Mirror | Edit::Nudge(_) => {
                let middle = Object::bounds(plan, &selection).unwrap_or_default().center().x;
                let map = |p: Point| match edit {
                    Edit::Nudge(side) => p + Point::at_angle(side as f64 * std::f64::consts::FRAC_PI_2) * step,
                    _ => point(2.0 * middle - p.x, p.y),
                };
                selection.iter().for_each(|object| object.transform(plan, map));
                selection
            }
        };
    }
}

impl Studio {
    pub(in crate::app) fn edit_selection(&mut self, edit: Edit) {
        self.canvas.hold();
        if let Content::Plan(plan) = &mut self.draft {
            self.editor.apply(edit, plan, self.canvas.views.first().map_or(1.0, grid_step));
            if matches!(edit, Edit::SelectAll | Edit::Paste | Edit::Duplicate) {
                self.take_up(Tool::Select);
            }
        }
    }
}

/// "gate 3" for a wish of "gate 1", if 1 and 2 are taken.
pub fn unused_name<'a>(wish: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let stem = wish.trim_end_matches(|c: char| c.is_ascii_digit());
    let numbered = (if stem == wish { 2 } else { 1 }..)
        .map(|number| format!("{stem}{}{number}", if stem == wish { " " } else { "" }));
    std::iter::once(wish.to_owned())
        .chain(numbered)
        .find(|name| taken.clone().all(|other| other != name))
        .unwrap_or_default()
}

/// Returns the copies. With `as_lanes`, whoever calls at a stop may call at its copy instead.
fn copy_into(plan: &mut Plan, from: &Plan, objects: &[Object], offset: Point, as_lanes: bool) -> Vec<Object> {
    macro_rules! add {
        ($list:ident[$index:expr] $(, $name:ident)?) => {{
            plan.$list.push(from.$list[$index].clone());
            let last = plan.$list.len() - 1;
            $(plan.$list[last].$name = unused_name(&plan.$list[last].$name, plan.$list[..last].iter().map(|other| &other.$name));)?
            last
        }};
    }
    let mut objects = objects.to_vec();
    objects.sort_unstable();
    let mut copies = Vec::new();
    for object in objects {
        let copy = match object {
            Object::Item(index) => Object::Item(add!(layout[index])),
            Object::Label(index) => Object::Label(add!(labels[index])),
            Object::Exit(index) => Object::Exit(add!(exits[index], name)),
            Object::Stop(index) => {
                let copy = add!(stops[index], name);
                if as_lanes {
                    let visits = plan.groups.iter_mut().flat_map(|group| &mut group.via);
                    for visit in visits.filter(|visit| visit.stops().any(|name| *name == from.stops[index].name)) {
                        visit.set_stops(visit.stops().chain([&plan.stops[copy].name]).cloned().collect());
                    }
                }
                Object::Stop(copy)
            }
            Object::Line(index) => Object::Line(add!(lines[index], name)),
            Object::Area(index) => Object::Area(add!(areas[index], name)),
            Object::Group(index) => Object::Group(add!(groups[index], name)),
            Object::Crowd(group, index) | Object::Source(group, index) => {
                let original = &from.groups[group];
                let home = group_named(plan, &original.name, || Group {
                    crowds: Vec::new(),
                    sources: Vec::new(),
                    ..original.clone()
                });
                let Group { crowds, sources, .. } = &mut plan.groups[home];
                if matches!(object, Object::Crowd(..)) {
                    crowds.push(original.crowds[index].clone());
                    Object::Crowd(home, crowds.len() - 1)
                } else {
                    sources.push(original.sources[index].clone());
                    Object::Source(home, sources.len() - 1)
                }
            }
        };
        copy.transform(plan, |p| p + offset);
        copies.push(copy);
    }
    drop_dead_references(plan);
    copies
}

/// The group's index; it is made if there is none.
pub fn group_named(plan: &mut Plan, name: &str, make: impl FnOnce() -> Group) -> usize {
    plan.groups.iter().position(|group| group.name == name).unwrap_or_else(|| {
        plan.groups.push(Group { name: name.into(), ..make() });
        plan.groups.len() - 1
    })
}

/// A group goes with the last of its crowds and sources.
fn delete(plan: &mut Plan, objects: &[Object]) {
    let mut objects = objects.to_vec();
    objects.sort_unstable();
    objects.dedup();
    for object in objects.iter().rev() {
        match *object {
            Object::Item(index) => _ = plan.layout.remove(index),
            Object::Exit(index) => _ = plan.exits.remove(index),
            Object::Stop(index) => _ = plan.stops.remove(index),
            Object::Line(index) => _ = plan.lines.remove(index),
            Object::Area(index) => _ = plan.areas.remove(index),
            Object::Label(index) => _ = plan.labels.remove(index),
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
    drop_dead_references(plan);
}

fn drop_dead_references(plan: &mut Plan) {
    let Plan { exits, stops, groups, events, .. } = plan;
    let is_exit = |name: &String| exits.iter().any(|exit| exit.name == *name);
    for group in groups.iter_mut() {
        group.exits.retain(is_exit);
        group.keep_stops(|name| stops.iter().any(|stop| stop.name == *name));
    }
    events.retain(|event| match &event.change {
        Change::OpenExit(name) | Change::CloseExit(name) => is_exit(name),
        Change::AddCrowd { group, .. } => groups.iter().any(|known| known.name == *group),
        _ => true,
    });
}

pub fn rename(plan: &mut Plan, object: Object, new: &str) {
    let Some(old) = object.name(plan).cloned() else { return };
    let Plan { exits, stops, groups, lines, areas, labels, events, tour, .. } = plan;
    let changes =
        events.iter_mut().map(|event| &mut event.change).chain(tour.iter_mut().flat_map(|slide| &mut slide.changes));
    let mut mentions: Vec<&mut String> = (changes.filter_map(|change| match (change, object) {
        (Change::OpenExit(name) | Change::CloseExit(name), Object::Exit(_))
        | (Change::AddCrowd { group: name, .. }, Object::Group(_)) => Some(name),
        _ => None,
    }))
    .collect();
    match object {
        Object::Exit(index) => {
            mentions.extend(groups.iter_mut().flat_map(|group| &mut group.exits).chain([&mut exits[index].name]))
        }
        Object::Stop(index) => mentions.extend(
            groups
                .iter_mut()
                .flat_map(|group| &mut group.via)
                .flat_map(|visit| visit.any.iter_mut().chain([&mut visit.stop]))
                .chain([&mut stops[index].name]),
        ),
        Object::Group(index) => mentions.push(&mut groups[index].name),
        Object::Line(index) => mentions.push(&mut lines[index].name),
        Object::Area(index) => mentions.push(&mut areas[index].name),
        Object::Label(index) => mentions.push(&mut labels[index].text),
        Object::Item(_) | Object::Crowd(..) | Object::Source(..) => {}
    }
    mentions.into_iter().filter(|name| **name == old).for_each(|name| *name = new.trim().to_owned());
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
