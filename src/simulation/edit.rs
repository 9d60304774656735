//! Changes to a running plan: whether made by hand or by an event, they all come through here.

use std::borrow::Cow;
use std::sync::Arc;

use super::PlanRun;
use super::alarms::Alarms;
use super::choice::seconds_per_cell;
use super::gates::GateState;
use super::itinerary::{Stage, carried_over};
use super::lounge::Lounge;
use super::plan_run::Account;
use crate::contagion::{Exposure, Stress};
use crate::crowd::{Rules, Stream, time_step};
use crate::floor::Floor;
use crate::scenario::{Change, Event, Group, Plan, validate};

impl PlanRun {
    /// A refused change leaves the run as it was.
    pub fn apply(&mut self, change: &Change) -> Result<(), String> {
        self.make(change)?;
        Arc::make_mut(&mut self.history).push((Event { at: self.time, change: change.clone() }, false));
        self.judge();
        Ok(())
    }

    pub fn pending_events(&self) -> impl Iterator<Item = &Event> {
        self.plan.events.iter().filter(|event| event.at > self.events_done)
    }

    /// Gives a run that has not moved yet its events, and plays those at time 0.
    pub(super) fn begin_events(&mut self, events: &[Event]) {
        self.plan = Arc::new(Plan { events: events.to_vec(), ..(*self.plan).clone() });
        (self.start, self.events_done) = (self.plan.clone(), -1.0);
        self.conclude();
    }

    pub(super) fn play_events(&mut self) {
        let now = self.time + 1e-9;
        let mut due: Vec<Event> = self.pending_events().filter(|event| event.at <= now).cloned().collect();
        due.sort_by(|a, b| a.at.total_cmp(&b.at));
        self.events_done = now;
        for event in due {
            let unplaced = self.unplaced_crowds();
            let made = self.make(&event.change);
            if self.unplaced_crowds() > unplaced {
                let cause = "is off the floor or does not fit in its shape";
                self.warnings.push(format!("the event at {} s has a crowd that {cause}", event.at));
            }
            match made {
                Ok(()) => Arc::make_mut(&mut self.history).push((event, true)),
                Err(cause) => self.warnings.push(format!("the event at {} s was skipped: {cause}", event.at)),
            }
        }
    }

    /// A plan whose events repeat this run exactly, edits included, and then carry on as it would.
    pub fn replay(&self) -> Plan {
        let past = self.history.iter().map(|(event, _)| Event { at: event.at, change: event.change.without_events() });
        let mut future: Vec<Event> = self.pending_events().cloned().collect();
        future.sort_by(|a, b| a.at.total_cmp(&b.at));
        // An edit may have taken away what an event names. This run would skip it, but a file that held it is refused.
        let mut state = Plan { events: Vec::new(), ..(*self.plan).clone() };
        future.retain(|event| {
            let mut next = state.clone();
            let is_sound = validate::problems_of(&event.change, &mut next).is_empty();
            if is_sound {
                state = next;
            }
            is_sound
        });
        let events = past.chain(future).collect();
        let Plan { name, description, mut labels, mut backdrop, mut underlays, .. } = (*self.plan).clone();
        // They are there from the start, when a storey that was added later is not.
        let is_there =
            |storey: &Option<String>| storey.as_ref().is_none_or(|name| self.start.storey_named(name).is_some());
        labels.retain(|label| is_there(&label.storey));
        backdrop.take_if(|backdrop| !is_there(&backdrop.storey));
        underlays.retain(|underlay| is_there(&underlay.storey));
        Plan { name, description, labels, backdrop, underlays, events, ..(*self.start).clone() }
    }

    pub(super) fn make(&mut self, change: &Change) -> Result<(), String> {
        let mut plan = (*self.plan).clone();
        change.apply_to_plan(&mut plan)?;
        // No change reaches these, so they cannot be held against one that takes their storey away.
        let storeys: Vec<String> = plan.storey_names().cloned().collect();
        let is_there = |storey: &Option<String>| storey.as_ref().is_none_or(|name| storeys.contains(name));
        plan.labels.retain(|label| is_there(&label.storey));
        plan.underlays.retain(|underlay| is_there(&underlay.storey));
        plan.backdrop.take_if(|backdrop| !is_there(&backdrop.storey));
        if let Some(problem) = validate::plan_state(&plan).first() {
            return Err(problem.to_string());
        }
        let old = self.plan.clone();
        let moves_walls = (&plan.layout, &plan.exits, plan.cell_size) != (&old.layout, &old.exits, old.cell_size)
            || (&plan.storey, &plan.storeys) != (&old.storey, &old.storeys)
            || !plan.connectors().eq(old.connectors());
        if moves_walls || plan.groups != old.groups || plan.model.max_density != old.model.max_density {
            let mut next = self.clone();
            next.plan = Arc::new(plan);
            next.rehouse(&old, moves_walls)?;
            // A drawing may hold a crowd that has no floor yet, but a crowd that is asked for by itself must appear.
            if matches!(change, Change::AddCrowd { .. }) && next.unplaced_crowds() > self.unplaced_crowds() {
                return Err("the crowd is off the floor, or does not fit in its shape".into());
            }
            *self = next;
        } else {
            self.plan = Arc::new(plan);
            self.arrange(has_same_goals(&old, &self.plan));
        }
        self.renew_quotas(&old);
        self.catch_up(&old, moves_walls);
        Ok(())
    }

    fn unplaced_crowds(&self) -> usize {
        let crowds = self
            .plan
            .groups
            .iter()
            .zip(&self.accounts)
            .flat_map(|(group, account)| group.crowds.iter().zip(&account.is_placed));
        crowds.filter(|(crowd, is_placed)| crowd.people > 0.0 && !**is_placed).count()
    }

    /// The part of a change that can fail: finding everyone a place.
    fn rehouse(&mut self, old: &Plan, moves_walls: bool) -> Result<(), String> {
        self.regroup(&with_storeys_named_as(old, &self.plan));
        self.renew_connectors(old)?;
        let most = self.plan.model.max_density;
        if moves_walls {
            let floor = Arc::new(self.next_floor(old)?);
            self.people = self.people.moved(&self.floor, &floor, most).map_err(|no_room| no_room.to_string())?;
            self.ways.move_to(&self.floor, &floor);
            self.census.crowded_time = floor.inherit(&self.floor, &self.census.crowded_time);
            if let Some(exposure) = &mut self.exposure {
                exposure.adapt(Some(&self.floor), &floor, self.plan.contagion);
            }
            self.stress = self.stress.take().map(|_| Stress::new(&floor, self.plan.stress_contagion));
            self.alarms = Alarms::default();
            self.move_storeys(&floor);
            self.forget_landings();
            self.floor = floor;
        }
        self.arrange(!moves_walls && has_same_goals(old, &self.plan));
        self.rouse();
        self.place_crowds(None);
        self.people.relieve(&self.floor, most).map_err(|no_room| no_room.to_string())
    }

    /// The cells stay where they are under a crowd, unless the user asks for others or the floor outgrows them.
    fn next_floor(&self, old: &Plan) -> Result<Floor, String> {
        let keeps_cells = self.plan.cell_size == old.cell_size
            && (self.people.blocks().next().is_some() || self.transit.riders().next().is_some());
        let kept = keeps_cells.then(|| Floor::new(&self.plan, Some(self.floor.lattice)).ok()).flatten();
        kept.map_or_else(|| Floor::new(&self.plan, None), Ok).map_err(|problem| problem.to_string())
    }

    /// Carries people and accounts over to the new list of groups. A group whose crowds were altered, other than by
    /// adding some, begins again.
    fn regroup(&mut self, old: &Plan) {
        let groups = &self.plan.groups;
        if *groups == old.groups {
            return;
        }
        let successor = |(index, group): (usize, &Group)| {
            let is_renamed = |index: &usize| {
                groups.len() == old.groups.len() && old.groups.iter().all(|g| g.name != groups[*index].name)
            };
            let same = groups.iter().position(|new| new.name == group.name).or(Some(index).filter(is_renamed));
            // Before the first step, a new delay holds for those who have been put down.
            let keeps_start = |new: &Group| self.steps > 0 || new.delay == group.delay;
            same.filter(|&same| places_in(&groups[same].crowds, &group.crowds).is_some() && keeps_start(&groups[same]))
        };
        let successors: Vec<Option<usize>> = old.groups.iter().enumerate().map(successor).collect();
        let mut accounts = vec![Account::default(); groups.len()];
        for ((mut account, successor), group) in self.accounts.drain(..).zip(&successors).zip(&old.groups) {
            let Some(successor) = *successor else {
                self.retired += account.left;
                continue;
            };
            let sources = &groups[successor].sources;
            if sources.len() < group.sources.len() {
                let mut is_kept = group.sources.iter().map(|source| sources.contains(source));
                account.entrances.retain(|_| is_kept.next().unwrap_or(false));
            }
            make_room(&mut account.entrances, places_in(sources, &group.sources));
            make_room(&mut account.is_placed, places_in(&groups[successor].crowds, &group.crowds));
            accounts[successor] = account;
        }
        self.accounts = accounts;
        let next_streams = |stream: Stream| {
            let Some(group) = successors[stream.group] else { return Vec::new() };
            let was = &old.groups[stream.group];
            let stage = carried_over(Stage::of(stream), was, &groups[group]);
            let classes = groups[group].speed_classes(&self.plan.model);
            match Stage::of(stream) {
                _ if groups[group].standing => vec![(stage.stream(group, 0), 1.0)],
                Stage::Standing => vec![(stage.stream(group, stream.part), 1.0)],
                _ if classes.len() == was.speed_classes(&old.model).len() => {
                    vec![(stage.stream(group, stream.part), 1.0)]
                }
                _ => (0..).zip(classes).map(|(class, (_, share))| (stage.stream(group, class), share as f32)).collect(),
            }
        };
        self.people.reassign(next_streams);
        self.transit.reassign(next_streams);
        self.pauses.reassign(next_streams);
    }

    /// Derives from the plan and the floor everything that holds no people.
    pub(super) fn arrange(&mut self, keep_routes: bool) {
        let (plan, floor) = (self.plan.clone(), self.floor.clone());
        let spacing = floor.grid().lattice.spacing;
        self.rules = Rules::new(&plan, spacing, time_step(&plan, spacing));
        if !keep_routes {
            self.gates.exits.resize(plan.exits.len(), Default::default());
            self.gates.exits.iter_mut().zip(&floor.exits).for_each(|(gate, cells)| gate.cells = cells.clone());
            self.gates.stops.resize(plan.stops.len(), Default::default());
            for (gate, stop) in self.gates.stops.iter_mut().zip(&plan.stops) {
                gate.cells = floor.target(&floor.decks[plan.storey_of(&stop.storey)].open_part(&stop.shape));
            }
            self.gates.landings = floor.landings.iter().map(|landing| GateState::on(landing.cells.clone())).collect();
            self.lounges = self.gates.stops.iter().map(|gate| Lounge::new(&floor, &gate.cells)).collect();
        }
        let per_cell = seconds_per_cell(&self.plan, &self.floor);
        self.transit.arrange(&plan, &floor, per_cell);
        self.ways.arrange(&plan, keep_routes);
        self.meters.arrange(&plan, &floor, Arc::make_mut(&mut self.series));
        for (index, group) in plan.groups.iter().enumerate() {
            self.accounts[index].entrances.resize(group.sources.len(), Default::default());
            for (number, source) in group.sources.iter().enumerate() {
                self.accounts[index].entrances[number].patch =
                    floor.spread(&self.walkable_part(&source.shape, &source.storey));
            }
        }
        match &mut self.exposure {
            Some(exposure) => exposure.adapt(None, &floor, plan.contagion),
            None if plan.has_spreaders() => {
                self.people.carry(true, self.stress.is_some());
                self.exposure = Some(Exposure::new(&floor, plan.contagion));
            }
            None => {}
        }
        self.stress.iter_mut().for_each(|stress| stress.adapt(&floor, plan.stress_contagion));
        self.switch_alarms([self.time; 2]);
        self.people.touch_all();
    }

    /// Lets routes, q* and the counts follow a change at once.
    fn catch_up(&mut self, old: &Plan, moves_walls: bool) {
        self.spread_stress(0.0);
        // A change to contagion alone must not alter how anyone walks.
        let plan = &self.plan;
        let is_rerouted = self.ways.is_any_missing(&self.people, &self.transit);
        if moves_walls
            || is_rerouted
            || (&plan.model, &plan.groups, &plan.stops, &plan.alarms)
                != (&old.model, &old.groups, &old.stops, &old.alarms)
        {
            self.find_routes(false);
            self.census.renew_patience();
        }
        if let Some(exposure) = &mut self.exposure {
            exposure.look_around(&self.people);
        }
        self.take_census();
    }
}

/// So that a crowd on a storey that was renamed is still the same crowd.
fn with_storeys_named_as<'a>(old: &'a Plan, new: &Plan) -> Cow<'a, Plan> {
    let mut renamed = Cow::Borrowed(old);
    for (name, storey) in old.storey_names().zip(old.storeys_in(new)) {
        if let Some(now) = storey.map(|storey| new.storey_name(storey)).filter(|now| *now != name) {
            renamed.to_mut().rename_storey(name, now);
        }
    }
    renamed
}

/// Where each old entry stands in the new list, if the new one only adds to them.
fn places_in<T: PartialEq>(new: &[T], old: &[T]) -> Option<Vec<usize>> {
    let mut entries = new.iter().enumerate();
    old.iter().map(|wanted| Some(entries.find(|(_, entry)| *entry == wanted)?.0)).collect()
}

/// Moves what is kept for each entry of a list to that entry's new place.
fn make_room<T: Default>(kept: &mut Vec<T>, places: Option<Vec<usize>>) {
    let Some(places) = places else { return };
    for (entry, place) in std::mem::take(kept).into_iter().zip(places) {
        kept.resize_with(place, T::default);
        kept.push(entry);
    }
}

/// On one floor, whether the routes of one plan hold for another.
fn has_same_goals(old: &Plan, new: &Plan) -> bool {
    let steering = |plan: &Plan| (plan.model.routing, plan.model.reference_length);
    old.stops == new.stops && steering(old) == steering(new)
}
