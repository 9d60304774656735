//! The plan that a run follows, and what a user should know of how it was worked out.

use std::sync::Arc;

use super::gates::Allocation;
use super::passengers;
use super::transfers::transfers;
use crate::scenario::{DAY, Plan, Problem, ScheduledFlight, Shift, Time, moment, people};

/// Nobody reads more.
const MOST_TOLD: usize = 10;
/// Flights before this time of day are expected to belong to the evening before.
const MORNING: f64 = 4.0 * 3600.0;

impl Plan {
    /// The same with a group for each flight, after its own, and with stops in the place of facilities.
    pub fn worked_out(self: &Arc<Self>) -> Arc<Self> {
        let has_hours =
            self.stops.iter().any(|own| !own.hours.is_empty()) || self.exits.iter().any(|own| !own.hours.is_empty());
        if self.schedule.is_none() && self.facilities.is_empty() && !has_hours {
            return self.clone();
        }
        let mut plan = Self { schedule: None, ..(**self).clone() };
        plan.groups.extend(self.schedule.iter().flat_map(|schedule| passengers::groups(self, schedule)));
        for visit in plan.groups.iter_mut().flat_map(|group| &mut group.via) {
            let stops = self.stops_of(visit);
            if !visit.stops().eq(&stops) {
                visit.set_stops(stops);
            }
        }
        let stops = plan.stops.iter_mut().map(|stop| (&mut stop.per_minute, &stop.hours));
        for (per_minute, hours) in stops.chain(plan.exits.iter_mut().map(|exit| (&mut exit.per_minute, &exit.hours))) {
            *per_minute = Shift::usual_rate(*per_minute, hours);
        }
        Arc::new(plan)
    }
}

/// The key of the flight whose group a key of the worked-out plan lies in.
pub fn flight_of_key(written: &Plan, worked_out: &Plan, key: &str) -> Option<String> {
    let group: usize = key.strip_prefix("groups.")?.split('.').next()?.parse().ok()?;
    let trip = worked_out.groups.get(group)?.trip.as_ref()?;
    let flight = written.flights().iter().position(|flight| flight.name == trip.flight)?;
    Some(format!("schedule.flights.{flight}"))
}

/// Of gates that are shared, flights that are moved to the next day, and transfers that cannot be made.
pub fn warnings(plan: &Plan) -> Vec<Problem> {
    let Some(schedule) = &plan.schedule else { return Vec::new() };
    let (flights, Allocation { gates, clashes }) = (&schedule.flights, Allocation::of(plan, schedule));
    let clash = |index: usize| {
        let (flight, other, gate) = (&flights[index], &flights[clashes[index]?], &plan.gates[gates[index]?].name);
        let time = moment(plan.clock, schedule.stay(flight, plan.clock)[0].max(schedule.stay(other, plan.clock)[0]));
        let (name, other) = (&flight.name, &other.name);
        let message = match flight.gate {
            Some(_) => format!("the flights `{other}` and `{name}` clash at the gate `{gate}` from {time}"),
            None => format!("no gate is free for `{name}` at {time}, so it shares the gate `{gate}` with `{other}`"),
        };
        Some(Problem::warning(format!("schedule.flights.{index}"), message))
    };
    let mut all: Vec<Problem> = (0..flights.len()).filter_map(clash).collect();
    let untold = all.split_off(all.len().min(MOST_TOLD)).len();
    let mut warn = |key: &str, message: String| all.push(Problem::warning(key, message));
    if untold > 0 {
        warn("gates", format!("{untold} more flights share a gate with another"));
    }
    let is_moved = |flight: &&ScheduledFlight| matches!(flight.time(), Time::OfDay(time) if (MORNING..DAY).contains(&time.0) && Some(time) < plan.clock);
    if let Some((first, clock)) = flights.iter().find(is_moved).zip(plan.clock) {
        let (count, name, time) = (flights.iter().filter(is_moved).count(), &first.name, first.time());
        warn(
            "clock",
            format!("the run starts at {clock}, so `{name}` at {time} is the next day's ({count} flights in all)"),
        );
    }
    if let (_, stranded @ 1.0..) = transfers(schedule, plan.clock) {
        let message = format!("{} find no seat on a later flight to transfer to, and leave", people(stranded));
        warn("schedule.arriving.transfer", message);
    }
    all
}
