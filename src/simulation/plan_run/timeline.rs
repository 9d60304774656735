//! The changes that a run has been through, and the events that are still to come.

use std::sync::Arc;

use crate::scenario::{Event, Plan, validate};

#[derive(Clone, Debug)]
pub struct Timeline {
    /// The plan as it began.
    start: Arc<Plan>,
    /// Every change made so far.
    history: Arc<Vec<Event>>,
    /// Events up to this time have had their turn.
    events_done: f64,
    warnings: Vec<String>,
}

impl Timeline {
    pub fn new(start: Arc<Plan>) -> Self {
        Self { start, history: Arc::default(), events_done: -1.0, warnings: Vec::new() }
    }

    /// Begins again from a plan that has its events, and keeps the warnings.
    pub fn restart(&mut self, start: Arc<Plan>) {
        *self = Self { warnings: std::mem::take(&mut self.warnings), ..Self::new(start) };
    }

    pub fn start(&self) -> &Plan {
        &self.start
    }

    pub fn note(&mut self, event: Event) {
        Arc::make_mut(&mut self.history).push(event);
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub fn pending<'a>(&self, plan: &'a Plan) -> impl Iterator<Item = &'a Event> {
        plan.events.iter().filter(|event| event.at.seconds(plan.clock) > self.events_done)
    }

    /// The events whose time has come, in order. Each is given once.
    pub fn take_due(&mut self, plan: &Plan, time: f64) -> Vec<Event> {
        let now = time + 1e-9;
        let mut due: Vec<Event> =
            self.pending(plan).filter(|event| event.at.seconds(plan.clock) <= now).cloned().collect();
        due.sort_by(|a, b| a.at.seconds(plan.clock).total_cmp(&b.at.seconds(plan.clock)));
        self.events_done = now;
        due
    }

    /// A plan whose events repeat this run exactly, edits included, and then carry on as it would.
    pub fn replay(&self, plan: &Plan) -> Plan {
        let past = self.history.iter().map(|event| Event { at: event.at, change: event.change.without_events() });
        let mut future: Vec<Event> = self.pending(plan).cloned().collect();
        future.sort_by(|a, b| a.at.seconds(plan.clock).total_cmp(&b.at.seconds(plan.clock)));
        // An edit may have taken away what an event names. This run would skip it, but a file that held it is refused.
        let mut state = Plan { events: Vec::new(), ..plan.clone() };
        future.retain(|event| {
            let mut next = state.clone();
            let is_sound = validate::problems_of(&event.change, &mut next).is_empty();
            if is_sound {
                state = next;
            }
            is_sound
        });
        let events = past.chain(future).collect();
        let Plan { name, description, author, mut labels, mut backdrop, mut underlays, .. } = plan.clone();
        // They are there from the start, when a storey that was added later is not.
        let is_there =
            |storey: &Option<String>| storey.as_ref().is_none_or(|name| self.start.storey_named(name).is_some());
        labels.retain(|label| is_there(&label.storey));
        backdrop.take_if(|backdrop| !is_there(&backdrop.storey));
        underlays.retain(|underlay| is_there(&underlay.storey));
        Plan { name, description, author, labels, backdrop, underlays, events, ..(*self.start).clone() }
    }
}
