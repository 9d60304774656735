//! Repeats on one of two compared scenarios the edit that was made to the other.

use super::parameter::Parameter;
use crate::scenario::Content;

/// Whatever the edit did not touch stays as different as it was.
pub fn mirror(before: &Content, after: &Content, other: &Content) -> Content {
    if other == before {
        return after.clone();
    }
    let mut mirrored = other.clone();
    for parameter in Parameter::ALL {
        if let Some(value) = parameter.value(after).filter(|value| Some(*value) != parameter.value(before)) {
            parameter.set(&mut mirrored, value);
        }
    }
    if let (Content::Plan(before), Content::Plan(after), Content::Plan(plan)) = (before, after, &mut mirrored) {
        macro_rules! each {
            ($how:ident: $($($field:ident).+),*) => { $($how(&before.$($field).+, &after.$($field).+, &mut plan.$($field).+);)* };
        }
        each!(value: name, description, cell_size, backdrop, contagion.walls_block);
        each!(value: model.scheme, model.routing, model.speed_law, model.reference_length);
        each!(list: layout, exits, stops, groups, lines, areas, events, labels);
    }
    mirrored
}

fn value<T: Clone + PartialEq>(before: &T, after: &T, other: &mut T) {
    if before != after {
        other.clone_from(after);
    }
}

/// Replaces the same entries, if the other list has them too.
fn list<T: Clone + PartialEq>(before: &[T], after: &[T], other: &mut Vec<T>) {
    let head = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let tail = before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (removed, added) = (&before[head..before.len() - tail], &after[head..after.len() - tail]);
    let place = match removed.len() {
        0 if tail == 0 => Some(other.len()),
        0 => Some(head.min(other.len())),
        count => other.windows(count).rposition(|entries| entries == removed),
    };
    if let Some(place) = place {
        other.splice(place..place + removed.len(), added.iter().cloned());
    }
}
