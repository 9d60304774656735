//! Events, played in order on a copy so that each change is judged by the plan that it will meet.

use super::Report;
use super::awaited::KnownAlarms;
use crate::scenario::limits::MAX_EVENTS;
use crate::scenario::{Change, Plan, Problem};

impl Report {
    pub(super) fn events(&mut self, plan: &Plan) {
        self.times("events", plan);
        let mut order: Vec<usize> = (0..plan.events.len()).collect();
        let seconds = |index: &usize| plan.events[*index].at.seconds(plan.clock);
        order.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
        let mut state = Plan { events: Vec::new(), ..plan.clone() };
        let mut alarms = KnownAlarms::of(plan);
        for index in order {
            if !self.play(&format!("events.{index}.change"), &plan.events[index].change, &mut state, &mut alarms) {
                return;
            }
        }
        if !plan.events.is_empty() {
            self.intricacy(&state);
        }
    }

    fn times(&mut self, key: &str, plan: &Plan) {
        self.each(key, &plan.events, |report, key, event| _ = report.time(format!("{key}.at"), event.at, plan));
    }

    /// Makes a change, and tells whether it was sound.
    pub(super) fn play(&mut self, key: &str, change: &Change, state: &mut Plan, alarms: &mut KnownAlarms) -> bool {
        let mut caused = problems_of(change, state);
        caused.extend(alarms.check(&state.groups, &[]));
        caused.iter().for_each(|problem| self.fail(key, problem.to_string()));
        caused.is_empty()
    }

    /// Looks only at what the change can have spoilt, so that many events on a large plan are checked quickly.
    fn after(&mut self, change: &Change, state: &Plan) {
        match change {
            Change::Together(changes) => changes.iter().for_each(|change| self.after(change, state)),
            Change::Add(item) => self.item("Add", item),
            Change::Layout { insert, .. } => self.each("insert", insert, Self::item),
            Change::OnStorey { change, .. } => self.after(change, state),
            Change::AddCrowd { crowd, .. } => {
                self.crowd("crowd", crowd);
                crowd.storey.iter().for_each(|name| _ = self.storey("crowd.storey".into(), name, state));
            }
            Change::OpenExit(_) | Change::CloseExit(_) => {}
            Change::OpenConnector(_) | Change::CloseConnector(_) | Change::StopEscalator(_) => {}
            Change::Storey(_) | Change::Storeys(_) | Change::Stairs(_) | Change::Escalators(_) | Change::Lifts(_) => {
                self.storeys(state);
                self.lists(state);
            }
            Change::Exits(_)
            | Change::Stops(_)
            | Change::Facilities(_)
            | Change::Gates(_)
            | Change::Schedule(_)
            | Change::Clock(_)
            | Change::Groups(_)
            | Change::Lines(_)
            | Change::Areas(_)
            | Change::AirCleaners(_)
            | Change::Masks { .. }
            | Change::Alarms(_) => {
                self.lists(state);
            }
            Change::Events(events) => {
                self.count("events", events.len(), MAX_EVENTS);
                self.times("events", state);
            }
            _ => self.parameters(state),
        }
    }
}

/// Makes a change to a sound plan, and gives what is wrong with the result.
pub fn problems_of(change: &Change, state: &mut Plan) -> Vec<Problem> {
    let mut caused = Report::default();
    match change.apply_to_plan(state) {
        Ok(()) => caused.after(change, state),
        Err(cause) => caused.fail("", cause),
    }
    caused.0.dedup();
    caused.0
}
