//! A plan's storeys and connectors by number. Its own storey is 0, and the others follow as they are listed.

use super::{Connector, Item, Plan, State};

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

    /// The storeys that connectors name.
    pub fn landings(&mut self) -> impl Iterator<Item = &mut String> {
        let stairs = self.stairs.iter_mut().flat_map(|stair| [&mut stair.lower, &mut stair.upper]);
        let escalators = self.escalators.iter_mut().flat_map(|escalator| [&mut escalator.from, &mut escalator.to]);
        stairs.chain(escalators).chain(self.lifts.iter_mut().flat_map(|lift| &mut lift.storeys))
    }

    /// Stairs, then escalators, then lifts. A connector is known by its place among these.
    pub fn connectors(&self) -> impl Iterator<Item = Connector<'_>> + Clone {
        let flights = self.stairs.iter().map(Connector::Stair).chain(self.escalators.iter().map(Connector::Escalator));
        flights.chain(self.lifts.iter().map(Connector::Lift))
    }

    /// Of a connector's landings.
    pub fn heights_of(&self, connector: Connector) -> Vec<f64> {
        connector.storeys().into_iter().map(|name| self.height(self.storey_named(name).unwrap_or(0))).collect()
    }

    /// Whether a preference could mean two things by this name.
    pub fn is_exit_and_connector(&self, name: &str) -> bool {
        self.exits.iter().any(|exit| exit.name == name) && self.connectors().any(|own| own.name() == name)
    }

    /// Its dotted key, such as "lifts.0".
    pub fn key_of_connector(&self, index: usize) -> String {
        let flights = self.stairs.len() + self.escalators.len();
        match index {
            _ if index < self.stairs.len() => format!("stairs.{index}"),
            _ if index < flights => format!("escalators.{}", index - self.stairs.len()),
            _ => format!("lifts.{}", index - flights),
        }
    }

    /// A stair or a lift is open unless it is `Closed`. Returns whether there is one of that name.
    pub fn set_state(&mut self, name: &str, state: State) -> bool {
        let stairs = self.stairs.iter_mut().filter(|stair| stair.name == name).map(|stair| &mut stair.open);
        let lifts = self.lifts.iter_mut().filter(|lift| lift.name == name).map(|lift| &mut lift.open);
        stairs.chain(lifts).for_each(|open| *open = state != State::Closed);
        self.escalators.iter_mut().filter(|own| own.name == name).for_each(|escalator| escalator.state = state);
        self.connectors().any(|connector| connector.name() == name)
    }

    pub fn states(&self) -> Vec<(String, State)> {
        self.connectors().map(|connector| (connector.name().clone(), connector.state())).collect()
    }
}
