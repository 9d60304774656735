//! Which of a plan's groups, exits and stops an edit has kept, and which streams their people carry on in.

use std::borrow::Cow;

use super::itinerary::{Stage, carried_over};
use crate::crowd::Stream;
use crate::scenario::{Group, Plan};

/// The `lot` of those who wait at a stop that has been deleted.
const NO_STOP: usize = usize::MAX;

/// For each old entry, its place in the new list: by its name, or if it was renamed, by its place.
pub fn successors<T>(old: &[T], new: &[T], name: impl Fn(&T) -> &String) -> Vec<Option<usize>> {
    let successor = |(index, was): (usize, &T)| {
        if new.get(index).is_some_and(|is| name(is) == name(was)) {
            return Some(index);
        }
        let is_renamed = || old.len() == new.len() && old.iter().all(|other| name(other) != name(&new[index]));
        new.iter().position(|is| name(is) == name(was)).or_else(|| is_renamed().then_some(index))
    };
    old.iter().enumerate().map(successor).collect()
}

/// Moves what is kept for each entry of a list to its successor's place, in a list of so many.
pub fn carry_over<T: Default>(kept: &mut Vec<T>, successors: &[Option<usize>], count: usize) {
    let old = std::mem::replace(kept, (0..count).map(|_| T::default()).collect());
    for (entry, place) in old.into_iter().zip(successors) {
        if let Some(place) = place {
            kept[*place] = entry;
        }
    }
}

/// Where each old entry stands in the new list, if the new one only adds to them.
pub fn places_in<T: PartialEq>(new: &[T], old: &[T]) -> Option<Vec<Option<usize>>> {
    let mut entries = new.iter().enumerate();
    old.iter().map(|wanted| Some(Some(entries.find(|(_, entry)| *entry == wanted)?.0))).collect()
}

pub struct Succession<'a> {
    /// With its storeys named as they now are, so that a crowd on one that was renamed is still the same crowd.
    pub old: Cow<'a, Plan>,
    pub new: &'a Plan,
    /// A group whose crowds were altered, other than by adding some, has no successor and begins again.
    pub groups: Vec<Option<usize>>,
    stops: Vec<Option<usize>>,
}

impl<'a> Succession<'a> {
    /// Until the run `has_begun`, a new delay or seed holds for those who have been put down too.
    pub fn new(before: &'a Plan, new: &'a Plan, has_begun: bool) -> Self {
        let mut old = Cow::Borrowed(before);
        for (name, storey) in before.storey_names().zip(before.storeys_in(new)) {
            if let Some(now) = storey.map(|storey| new.storey_name(storey)).filter(|now| *now != name) {
                old.to_mut().rename(crate::scenario::Kind::Storey, name, now);
            }
        }
        let dealing = |plan: &Plan| (plan.seed, plan.model.has_individuals());
        let is_dealt_anew = !has_begun && dealing(before) != dealing(new);
        let mut groups = successors(&old.groups, &new.groups, |group| &group.name);
        for (successor, was) in groups.iter_mut().zip(&old.groups) {
            let has_same_delay = |is: &Group| {
                (is.delay, &is.delay_from) == (was.delay, &was.delay_from)
                    && (is.delay_from.is_none() || old.alarms == new.alarms)
            };
            let carries_on =
                |is: &Group| places_in(&is.crowds, &was.crowds).is_some() && (has_begun || has_same_delay(is));
            successor.take_if(|index| is_dealt_anew || !carries_on(&new.groups[*index]));
        }
        Self { groups, stops: successors(&old.stops, &new.stops, |stop| &stop.name), old, new }
    }

    /// Whether everyone stays in the stream that they are in.
    pub fn is_plain(&self) -> bool {
        Group::walk_alike(&self.old.groups, &self.new.groups)
            && self.groups.iter().all(Option::is_some)
            && (0..).zip(&self.stops).all(|(index, successor)| *successor == Some(index))
    }

    /// The streams that a stream's people carry on in, each with its share of them.
    pub fn streams(&self, stream: Stream) -> Vec<(Stream, f32)> {
        let Some(group) = self.groups[stream.group].filter(|_| !stream.is_shadow()) else { return Vec::new() };
        let (was, is) = (&self.old.groups[stream.group], &self.new.groups[group]);
        let stage = carried_over(Stage::of(stream), was, is);
        let lot = match stage {
            Stage::Standing if !is.standing => stream.lot,
            Stage::Waiting { .. } => self.stops.get(stream.lot).copied().flatten().unwrap_or(NO_STOP),
            _ => 0,
        };
        let of_class = |class: usize| Stream { lot, ..stage.stream(group, class) };
        let classes = is.speed_classes(&self.new.model);
        match stage {
            Stage::Standing => vec![(of_class(0), 1.0)],
            _ if classes.len() == was.speed_classes(&self.old.model).len() => vec![(of_class(stream.class), 1.0)],
            _ => (0..).zip(classes).map(|(class, (_, share))| (of_class(class), share as f32)).collect(),
        }
    }
}
