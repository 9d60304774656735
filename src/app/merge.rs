//! Repeats an edit on another version of a scenario: the second of two that are compared, or that of an earlier time.

use crate::app::parameter::Parameter;
use crate::scenario::{Air, Content, Group, Plan, Schedule, Storey};

/// `other`, with what was done to `before` to make `after`. Whatever the edit did not touch stays as different as it was.
pub fn merged(before: &Content, after: &Content, other: &Content) -> Content {
    if other == before {
        return after.clone();
    }
    let mut merged = other.clone();
    // The masks are their groups' own, and are merged with those.
    for parameter in Parameter::ALL.into_iter().filter(|own| *own != Parameter::MASKS) {
        if let Some(value) = parameter.value(after).filter(|value| Some(*value) != parameter.value(before)) {
            parameter.set(&mut merged, value);
        }
    }
    if let (Content::Plan(before), Content::Plan(after), Content::Plan(other)) = (before, after, &mut merged) {
        plan(before, after, other);
    }
    merged
}

macro_rules! each {
    ($how:ident($before:ident, $after:ident): $($field:ident),*) => { $($how(&$before.$field, &$after.$field, $field);)* };
}

fn plan(before: &Plan, after: &Plan, other: &mut Plan) {
    // The numbers that are left out are parameters.
    let Plan {
        version: _,
        duration: _,
        crowded_above: _,
        options: _,
        author,
        clock,
        facilities,
        gates,
        schedule,
        name,
        description,
        cell_size,
        seed,
        model,
        contagion,
        stress_contagion,
        layout,
        exits,
        stops,
        groups,
        lines,
        areas,
        alarms,
        air,
        air_cleaners,
        events,
        labels,
        backdrop,
        underlays,
        tour,
        opening,
        storey,
        storeys,
        stairs,
        escalators,
        lifts,
    } = other;
    each!(value(before, after): name, description, author, clock, cell_size, seed, backdrop, underlays, tour, opening, storey);
    each!(list_of_storeys(before, after): storeys);
    each!(list(before, after): layout, exits, stops, lines, areas, alarms, events, labels, stairs, escalators, lifts);
    each!(list_of_groups(before, after): groups);
    each!(list(before, after): facilities, gates, air_cleaners);
    match (&before.air, &after.air, air.as_mut()) {
        (Some(before), Some(after), Some(other)) => {
            let Air { height, air_changes, filtered, mixing, outdoor_co2, initial_co2, quanta, decay, deposition } =
                other;
            each!(value(before, after): height, air_changes, filtered, mixing, outdoor_co2, initial_co2, quanta, decay, deposition);
        }
        _ => value(&before.air, &after.air, air),
    }
    match (&before.schedule, &after.schedule, schedule.as_deref_mut()) {
        (Some(before), Some(after), Some(Schedule { load_factor, departing, arriving, flights })) => {
            each!(value(before, after): load_factor, departing, arriving);
            each!(list(before, after): flights);
        }
        _ => value(&before.schedule, &after.schedule, schedule),
    }
    value(&before.contagion.walls_block, &after.contagion.walls_block, &mut contagion.walls_block);
    value(&before.stress_contagion.fade, &after.stress_contagion.fade, &mut stress_contagion.fade);
    value(&before.model.constants, &after.model.constants, &mut model.constants);
    value(&before.model.without, &after.model.without, &mut model.without);
    value(&before.model.accelerations, &after.model.accelerations, &mut model.accelerations);
    value(&before.model.individuals, &after.model.individuals, &mut model.individuals);
    value(&before.model.scheme, &after.model.scheme, &mut model.scheme);
    value(&before.model.routing, &after.model.routing, &mut model.routing);
    value(&before.model.speed_law, &after.model.speed_law, &mut model.speed_law);
    value(&before.model.door_flow, &after.model.door_flow, &mut model.door_flow);
    value(&before.model.reference_length, &after.model.reference_length, &mut model.reference_length);
}

fn group(before: &Group, after: &Group, other: &mut Group) {
    let Group {
        name,
        exits,
        standing,
        free_speed,
        speed_spread,
        stress,
        delay,
        delay_from,
        via,
        avoid,
        prefers,
        crowds,
        sources,
        mask,
        masked,
        breathing,
        immune,
        trip: _,
    } = other;
    each!(value(before, after): name, exits, standing, free_speed, speed_spread, stress, delay, delay_from, via, avoid, prefers);
    each!(value(before, after): mask, masked, breathing, immune);
    each!(list(before, after): crowds, sources);
}

fn list_of_groups(before: &[Group], after: &[Group], other: &mut Vec<Group>) {
    let is_in = |groups: &[Group], name: &String| groups.iter().any(|group| group.name == *name);
    let is_as_long = before.len() == after.len();
    other.retain(|own| is_as_long || !is_in(before, &own.name) || is_in(after, &own.name));
    for (index, new) in after.iter().enumerate() {
        let empty = Group { crowds: Vec::new(), sources: Vec::new(), ..new.clone() };
        let renamed = before.get(index).filter(|_| is_as_long);
        let old = before.iter().find(|old| old.name == new.name).or(renamed).unwrap_or(&empty);
        match other.iter_mut().find(|own| own.name == old.name) {
            Some(own) => group(old, new, own),
            None => {
                let mut own = empty.clone();
                group(old, new, &mut own);
                other.extend(Some(own).filter(|own| *own != empty));
            }
        }
    }
}

fn list_of_storeys(before: &[Storey], after: &[Storey], other: &mut Vec<Storey>) {
    let is_in = |storeys: &[Storey], name: &String| storeys.iter().any(|storey| storey.name == *name);
    let mut added = Vec::new();
    for (index, new) in after.iter().enumerate() {
        let renamed = before.get(index).filter(|old| before.len() == after.len() && !is_in(after, &old.name));
        let Some(old) = before.iter().find(|old| old.name == new.name).or(renamed) else {
            added.extend(Some(new.clone()).filter(|new| !is_in(other, &new.name)));
            continue;
        };
        for Storey { name, height, layout } in other.iter_mut().filter(|own| own.name == old.name) {
            each!(value(old, new): name, height);
            each!(list(old, new): layout);
        }
    }
    other.retain(|own| !is_in(before, &own.name) || is_in(after, &own.name));
    other.extend(added);
}

fn value<T: Clone + PartialEq>(before: &T, after: &T, other: &mut T) {
    if before != after {
        other.clone_from(after);
    }
}

/// Alters, removes and adds the same entries, as far as the other list has them.
fn list<T: Clone + PartialEq>(before: &[T], after: &[T], other: &mut Vec<T>) {
    let head = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let tail = before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (removed, added) = (&before[head..before.len() - tail], &after[head..after.len() - tail]);
    let place_of = |entry: &T, other: &[T]| other.iter().rposition(|own| own == entry);
    if removed.len() == added.len() {
        let places: Vec<Option<usize>> = removed.iter().map(|entry| place_of(entry, other)).collect();
        // Entries can change places only if all of them are there.
        let has_all = places.iter().all(Option::is_some);
        for (place, new) in places.into_iter().zip(added).filter(|(_, new)| has_all || !removed.contains(new)) {
            place.into_iter().for_each(|place| other[place] = new.clone());
        }
        return;
    }
    other.retain(|own| !removed.contains(own) || added.contains(own));
    let place = match before.get(before.len() - tail) {
        Some(next) => place_of(next, other).unwrap_or(head.min(other.len())),
        None => other.len(),
    };
    other.splice(place..place, added.iter().filter(|new| !removed.contains(new)).cloned());
}
