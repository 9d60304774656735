//! Names, and keeping every name that refers to another thing true.

use super::object::Object;
use crate::scenario::{Change, Connector, Group, Plan};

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

pub fn unused_connector_name(wish: &str, plan: &Plan) -> String {
    unused_name(wish, plan.connectors().map(Connector::name))
}

/// The group's index; it is made if there is none.
pub fn group_named(plan: &mut Plan, name: &str, make: impl FnOnce() -> Group) -> usize {
    plan.groups.iter().position(|group| group.name == name).unwrap_or_else(|| {
        plan.groups.push(Group { name: name.into(), ..make() });
        plan.groups.len() - 1
    })
}

pub fn drop_dead_references(plan: &mut Plan) {
    let connectors: Vec<String> = plan.connectors().map(|connector| connector.name().clone()).collect();
    let Plan { exits, stops, groups, events, tour, .. } = plan;
    let is_exit = |name: &String| exits.iter().any(|exit| exit.name == *name);
    for group in groups.iter_mut() {
        group.exits.retain(is_exit);
        group.avoid.retain(|name| connectors.contains(name));
        group.keep_stops(|name| stops.iter().any(|stop| stop.name == *name));
    }
    let is_alive = |change: &Change| match change {
        Change::OpenConnector(name) | Change::CloseConnector(name) | Change::StopEscalator(name) => {
            connectors.contains(name)
        }
        Change::OpenExit(name) | Change::CloseExit(name) => is_exit(name),
        Change::AddCrowd { group, .. } => groups.iter().any(|known| known.name == *group),
        _ => true,
    };
    events.retain(|event| is_alive(&event.change));
    tour.iter_mut().for_each(|slide| slide.changes.retain(is_alive));
}

pub fn rename(plan: &mut Plan, object: Object, new: &str) {
    let Some(old) = object.name(plan).cloned() else { return };
    let Plan { exits, stops, groups, lines, areas, alarms, labels, events, tour, stairs, escalators, lifts, .. } = plan;
    let changes =
        events.iter_mut().map(|event| &mut event.change).chain(tour.iter_mut().flat_map(|slide| &mut slide.changes));
    let mut mentions: Vec<&mut String> = (changes.filter_map(|change| match (change, object) {
        (Change::OpenExit(name) | Change::CloseExit(name), Object::Exit(_))
        | (
            Change::OpenConnector(name) | Change::CloseConnector(name) | Change::StopEscalator(name),
            Object::Stair(_) | Object::Escalator(_) | Object::Lift(_),
        )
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
        Object::Stair(_) | Object::Escalator(_) | Object::Lift(_) => {
            let flights =
                stairs.iter_mut().map(|own| &mut own.name).chain(escalators.iter_mut().map(|own| &mut own.name));
            mentions.extend(flights.chain(lifts.iter_mut().map(|own| &mut own.name)));
            mentions.extend(groups.iter_mut().flat_map(|group| &mut group.avoid));
        }
        Object::Group(index) => mentions.push(&mut groups[index].name),
        Object::Line(index) => mentions.push(&mut lines[index].name),
        Object::Area(index) => mentions.push(&mut areas[index].name),
        Object::Alarm(index) => mentions.push(&mut alarms[index].name),
        Object::Label(index) => mentions.push(&mut labels[index].text),
        Object::Item(_) | Object::Crowd(..) | Object::Source(..) => {}
    }
    mentions.into_iter().filter(|name| **name == old).for_each(|name| *name = new.trim().to_owned());
}
