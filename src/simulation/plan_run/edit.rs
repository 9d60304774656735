//! Changes to a running plan: whether made by hand or by an event, they all come through here.

use std::sync::Arc;

use super::PlanRun;
use crate::scenario::{Change, Event, Group, Plan, validate};
use crate::simulation::individuals::Person;
use crate::simulation::setting::{Interval, Setting};
use crate::simulation::site::Site;
use crate::simulation::succession::Succession;

/// Whether someone stands in an exit that a plan with the same floor closes.
fn is_closed_on(site: &Site, plan: &Plan, person: &Person) -> bool {
    site.switched_in(plan).any(|exit| site.floor.exits[exit].contains(person.position.cell))
}

impl PlanRun {
    /// A refused change leaves the run as it was.
    pub fn apply(&mut self, change: &Change) -> Result<(), String> {
        self.make(change)?;
        self.timeline.note(Event::after(self.time, change.clone()));
        self.judge();
        Ok(())
    }

    /// Takes over from another version of the plan what only pictures show.
    pub fn adopt_annotations(&mut self, plan: &Plan) {
        let Plan { name, description, author, labels, backdrop, underlays, .. } = plan.clone();
        self.rewrite(Plan { name, description, author, labels, backdrop, underlays, ..(*self.written).clone() });
    }

    /// Takes a version of the plan that no part of the run need follow.
    fn rewrite(&mut self, plan: Plan) {
        self.written = Arc::new(plan);
        self.site.plan = self.written.worked_out();
    }

    /// Gives a run that has not moved yet its events, and plays those at time 0.
    pub fn begin_events(&mut self, events: &[Event]) {
        self.rewrite(Plan { events: events.to_vec(), ..(*self.written).clone() });
        self.timeline.restart(self.written.clone());
        self.play_events();
        self.judge();
    }

    pub(super) fn play_events(&mut self) {
        for event in self.timeline.take_due(&self.site.plan, self.time) {
            let (at, unplaced) = (event.at.seconds(self.written.clock), self.unplaced_crowds());
            let made = self.make(&event.change);
            if self.unplaced_crowds() > unplaced {
                let cause = "is off the floor or does not fit in its shape";
                self.timeline.warn(format!("the event at {} has a crowd that {cause}", event.at));
            }
            match made {
                Ok(()) => self.timeline.note(Event::after(at, event.change)),
                Err(cause) => self.timeline.warn(format!("the event at {} was skipped: {cause}", event.at)),
            }
        }
    }

    /// Closes the exits that are full, and opens them again if an edit has given them more places. This follows from the
    /// plan, so it is no part of the history.
    pub(super) fn switch_full_exits(&mut self) {
        for exit in self.service.exits_to_switch(&self.site.plan) {
            let mut plan = (*self.written).clone();
            plan.exits[exit].open ^= true;
            if let Err(cause) = self.adopt(plan, false) {
                let name = &self.site.plan.exits[exit].name;
                self.timeline.warn(format!("the exit `{name}` is full at {:.1} s, but stays: {cause}", self.time));
            }
        }
    }

    fn make(&mut self, change: &Change) -> Result<(), String> {
        let old = self.written.clone();
        let mut plan = (*old).clone();
        change.apply_to_plan(&mut plan)?;
        // No change reaches these, so they cannot be held against one that takes their storey away.
        let storeys: Vec<String> = plan.storey_names().cloned().collect();
        let is_there = |storey: &Option<String>| storey.as_ref().is_none_or(|name| storeys.contains(name));
        plan.labels.retain(|label| is_there(&label.storey));
        plan.underlays.retain(|underlay| is_there(&underlay.storey));
        plan.backdrop.take_if(|backdrop| !is_there(&backdrop.storey));
        let unknown_alarm = || validate::KnownAlarms::of(&plan).check(&plan.groups, &old.groups);
        if let Some(problem) = validate::plan_state(&plan).into_iter().next().or_else(unknown_alarm) {
            return Err(problem.to_string());
        }
        // A drawing may hold a crowd that has no floor yet, but a crowd that is asked for by itself must appear.
        self.adopt(plan, matches!(change, Change::AddCrowd { .. }))?;
        self.service.renew_quotas(&old, &self.site.plan);
        Ok(())
    }

    /// Brings the run in line with a sound version of its plan, or leaves it as it was.
    fn adopt(&mut self, plan: Plan, must_place_crowds: bool) -> Result<(), String> {
        let written = Arc::new(plan);
        let (before, plan) = (self.site.clone(), written.worked_out());
        let succession = Succession::new(&before.plan, &plan, self.steps > 0);
        let moves_people = !succession.is_plain()
            || before.needs_new_floor(&plan)
            || !before.plan.connectors().eq(plan.connectors())
            || before.plan.model.max_density != plan.model.max_density
            || (before.plan.exits != plan.exits
                && self.individuals.iter().any(|person| is_closed_on(&before, &plan, person)))
            || (self.unplaced_crowds() > 0 && before.plan.exits != plan.exits);
        if moves_people {
            let mut next = self.clone();
            next.rehouse(&succession, plan.clone())?;
            if must_place_crowds && next.unplaced_crowds() > self.unplaced_crowds() {
                return Err("the crowd is off the floor, or does not fit in its shape".into());
            }
            *self = next;
        } else {
            self.move_to_site_of(plan.clone())?;
        }
        self.written = written;
        self.catch_up(&before);
        Ok(())
    }

    /// Finds everyone a stream and a place. If that fails, the run is left half changed.
    fn rehouse(&mut self, succession: &Succession, plan: Arc<Plan>) -> Result<(), String> {
        if !succession.is_plain() {
            self.people.reassign(|stream| succession.streams(stream));
            self.individuals.regroup(succession, self.time);
            self.connectors.reassign(|stream| succession.streams(stream));
            self.demand.regroup(succession);
            self.service.regroup(succession);
            self.measuring.regroup(succession);
        }
        self.connectors.renew(Setting::at(&self.site, self.hazards.stress(), self.time), &mut self.people, &plan)?;
        self.move_to_site_of(plan)?;
        self.place_crowds(false);
        self.people.relieve(&self.site.floor, self.site.plan.model.max_density).map_err(|no_room| no_room.to_string())
    }

    /// If that fails for the density, nothing has changed.
    fn move_to_site_of(&mut self, plan: Arc<Plan>) -> Result<(), String> {
        let accounts = plan.groups.iter().zip(&self.measuring.ledger().accounts);
        let has_people = accounts.map(|(group, account)| group.has_people() || account.entered > 0.0).collect();
        // The cells stay where they are under a crowd, unless the user asks for others.
        let is_anyone_inside = self.people.is_anyone_on_a_tile()
            || !self.individuals.is_empty()
            || self.connectors.riders().next().is_some();
        let keeps_cells = is_anyone_inside && plan.cell_size == self.site.plan.cell_size;
        let site = self.site.revised(plan, has_people, keeps_cells).map_err(|problem| problem.to_string())?;
        let is_closed_on_anyone = |exit: usize| {
            let cells = &self.site.floor.exits[exit];
            cells.tiles.iter().any(|(tile, _)| self.people.tiles[*tile].is_occupied())
        };
        if site.has_new_floor() || self.site.switched_in(&site.plan).any(is_closed_on_anyone) {
            let moved = self.people.moved(&self.site.floor, &site.floor, site.plan.model.max_density);
            self.people = moved.map_err(|no_room| no_room.to_string())?;
        }
        let before = std::mem::replace(&mut self.site, site);
        self.arrange(Some(&before))
    }

    /// Lets routes, q* and the counts follow a change at once.
    fn catch_up(&mut self, before: &Site) {
        self.spread_stress(0.0);
        self.show_individuals_to_router();
        let (old, new) = (&before.plan, &self.site.plan);
        // A change to contagion, to the air or to the meters alone must not alter how anyone walks.
        let are_walks_new = self.site.has_new_floor()
            || (&new.model, &new.stops, &new.alarms) != (&old.model, &old.stops, &old.alarms)
            || !Group::walk_alike(&old.groups, &new.groups)
            || (new.clock, &new.facilities) != (old.clock, &old.facilities)
            || !new.connectors().eq(old.connectors());
        if are_walks_new || new.exits != old.exits || self.router.is_any_missing(&self.people, &self.riders()) {
            self.find_routes(!are_walks_new);
            self.with_individuals(Interval::at(self.time), |individuals, world, _| individuals.catch_up(world));
            self.measuring.renew_patience();
        }
        self.hazards.look_around(&self.people, &mut self.individuals);
        self.hold_back_queues();
        self.take_census();
    }

    fn unplaced_crowds(&self) -> usize {
        self.demand.unplaced_crowds(&self.site.plan)
    }
}
