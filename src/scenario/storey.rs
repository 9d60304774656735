//! A plan's storeys. They are numbered with the plan's own as 0, and the others as they are listed.

use serde::{Deserialize, Serialize};

use super::{Change, Item, Plan};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Storey {
    pub name: String,
    /// In metres above the plan's own storey.
    pub height: f64,
    pub layout: Vec<Item>,
}

pub fn ground() -> String {
    "ground".into()
}

impl Plan {
    pub fn storey_count(&self) -> usize {
        1 + self.storeys.len()
    }

    pub fn storey_names(&self) -> impl Iterator<Item = &String> + Clone {
        std::iter::once(&self.storey).chain(self.storeys.iter().map(|storey| &storey.name))
    }

    pub fn storey_name(&self, storey: usize) -> &String {
        storey.checked_sub(1).map_or(&self.storey, |index| &self.storeys[index].name)
    }

    pub fn height(&self, storey: usize) -> f64 {
        storey.checked_sub(1).map_or(0.0, |index| self.storeys[index].height)
    }

    pub fn layout_of(&self, storey: usize) -> &[Item] {
        storey.checked_sub(1).map_or(&self.layout, |index| &self.storeys[index].layout)
    }

    pub fn storey_named(&self, name: &str) -> Option<usize> {
        self.storey_names().position(|own| own == name)
    }

    /// That of something with this as its `storey`.
    pub fn storey_of(&self, storey: &Option<String>) -> usize {
        storey.as_ref().and_then(|name| self.storey_named(name)).unwrap_or(0)
    }

    /// Whether something with this as its `storey` is on the one with that number.
    pub fn is_on(&self, placing: &Option<String>, storey: usize) -> bool {
        placing.as_ref().map_or(storey == 0, |name| name == self.storey_name(storey))
    }

    /// The next one up, or down.
    pub fn next_storey(&self, storey: usize, is_up: bool) -> Option<usize> {
        let rise = |other: &usize| (self.height(*other) - self.height(storey)) * if is_up { 1.0 } else { -1.0 };
        (0..self.storey_count()).filter(|other| rise(other) > 0.0).min_by(|a, b| rise(a).total_cmp(&rise(b)))
    }

    pub fn lowest_first(&self) -> Vec<usize> {
        let mut storeys: Vec<usize> = (0..self.storey_count()).collect();
        storeys.sort_by(|a, b| self.height(*a).total_cmp(&self.height(*b)));
        storeys
    }

    /// What a storey has become in another version: found by name, or if it was renamed, by height.
    pub fn storey_in(&self, other: &Self, storey: usize) -> Option<usize> {
        let is_it = |new: &usize| {
            other.height(*new) == self.height(storey) && self.storey_named(other.storey_name(*new)).is_none()
        };
        other.storey_named(self.storey_name(storey)).or_else(|| (0..other.storey_count()).find(is_it))
    }

    pub fn storeys_in(&self, other: &Self) -> Vec<Option<usize>> {
        (0..self.storey_count()).map(|storey| self.storey_in(other, storey)).collect()
    }

    /// The `storey` of everything that has a place.
    pub fn placings(&mut self) -> Vec<&mut Option<String>> {
        let mut all: Vec<&mut Option<String>> = Vec::new();
        all.extend(self.exits.iter_mut().map(|exit| &mut exit.storey));
        all.extend(self.stops.iter_mut().map(|stop| &mut stop.storey));
        all.extend(self.lines.iter_mut().map(|line| &mut line.storey));
        all.extend(self.areas.iter_mut().map(|area| &mut area.storey));
        all.extend(self.alarms.iter_mut().map(|alarm| &mut alarm.storey));
        all.extend(self.labels.iter_mut().map(|label| &mut label.storey));
        all.extend(self.backdrop.iter_mut().map(|backdrop| &mut backdrop.storey));
        all.extend(self.underlays.iter_mut().map(|underlay| &mut underlay.storey));
        for group in &mut self.groups {
            all.extend(group.crowds.iter_mut().map(|crowd| &mut crowd.storey));
            all.extend(group.sources.iter_mut().map(|source| &mut source.storey));
        }
        all
    }

    /// The storeys that connectors name.
    pub fn landings(&mut self) -> impl Iterator<Item = &mut String> {
        let stairs = self.stairs.iter_mut().flat_map(|stair| [&mut stair.lower, &mut stair.upper]);
        let escalators = self.escalators.iter_mut().flat_map(|escalator| [&mut escalator.from, &mut escalator.to]);
        stairs.chain(escalators).chain(self.lifts.iter_mut().flat_map(|lift| &mut lift.storeys))
    }

    /// With all that names it.
    pub fn rename_storey(&mut self, old: &str, new: &str) {
        let rename = |name: &mut String| {
            if name == old {
                new.clone_into(name);
            }
        };
        self.placings().into_iter().flatten().for_each(rename);
        self.landings().for_each(rename);
        rename(&mut self.storey);
        self.storeys.iter_mut().for_each(|storey| rename(&mut storey.name));
        self.tour.iter_mut().flat_map(|slide| &mut slide.storey).for_each(rename);
        let slides = self.tour.iter_mut().flat_map(|slide| &mut slide.changes);
        self.events
            .iter_mut()
            .map(|event| &mut event.change)
            .chain(slides)
            .flat_map(Change::storeys_named)
            .for_each(rename);
    }
}
