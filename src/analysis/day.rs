//! The results of a day: each flight's passengers, and each facility's waits.

use std::collections::BTreeMap;

use serde::Serialize;

use super::air;
use crate::crowd::Tally;
use crate::scenario::{Passengers, length_of_time, people};
use crate::simulation::PlanRun;

/// One flight's passengers so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FlightSummary {
    /// The one that it states, or was given.
    pub gate: String,
    /// Those who have come for it, or have got off it.
    pub people: f64,
    /// For an arrival, those who have reached an exit or go on to another flight.
    pub boarded: f64,
    /// Those who were not through the gate when it closed.
    pub missed: f64,
    /// Those of them who would have missed it with no queue at all.
    pub came_late: f64,
    /// With `air`: the mean quanta that those who are not spreaders have inhaled from the room's air.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_dose: Option<f64>,
    /// With `air`: the infections that this is expected to cause among them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_infections: Option<f64>,
}

/// The waits at a facility's stops together, in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FacilitySummary {
    /// Those whom it has served.
    pub people: f64,
    /// Their mean wait.
    pub mean_wait: f64,
    /// The wait within which 95% of them were served.
    pub wait_95: f64,
    /// The most that any of them had queued.
    pub longest_wait: f64,
    /// The most people who have queued at once.
    pub longest_queue: f64,
    /// The share who were served within the target.
    pub within_target: f64,
    /// As the plan states it.
    pub target_wait: f64,
    /// The hours for which its stops have been open, summed over them.
    pub lane_hours: f64,
}

/// `inside` is by group. The dose of those who transfer counts for the flight that they go on to.
pub fn flights(run: &PlanRun, inside: &[Tally]) -> BTreeMap<String, FlightSummary> {
    let plan = run.worked_out();
    let mut all: BTreeMap<String, FlightSummary> = BTreeMap::new();
    let mut tallies: BTreeMap<&String, Tally> = BTreeMap::new();
    for (index, (group, account)) in plan.groups.iter().zip(&run.measuring().ledger().accounts).enumerate() {
        let Some(trip) = &group.trip else { continue };
        let flight = all.entry(trip.flight.clone()).or_default();
        flight.gate.clone_from(&trip.gate);
        flight.people += account.entered;
        flight.boarded += (account.left.people - account.missed).max(0.0);
        let tally = tallies.entry(&trip.flight).or_default();
        *tally += inside[index] + account.left;
        [flight.mean_dose, flight.expected_infections] = air::of_some(run, *tally);
        flight.missed += account.missed;
        flight.came_late += account.came_late;
        for (source, people) in run.admitted(index).filter(|_| trip.passengers == Passengers::Transferring) {
            let arrival = source.arrival.as_ref().map(|arrival| all.entry(arrival.flight.clone()).or_default());
            arrival.into_iter().for_each(|own| (own.people, own.boarded) = (own.people + people, own.boarded + people));
        }
    }
    all
}

pub fn facilities(run: &PlanRun) -> BTreeMap<String, FacilitySummary> {
    let (plan, meters, series) = (run.plan(), run.measuring().meters(), run.measuring().series());
    let summaries = plan.facilities.iter().zip(&meters.facilities).map(|(facility, meter)| {
        let waits = meters.waits_of(meter);
        let stops = plan.stops.iter().filter(|stop| facility.stops.contains(&stop.name));
        let open = stops.map(|stop| stop.opening(plan.clock).map_or(run.time(), |hours| hours.open_until(run.time())));
        let summary = FacilitySummary {
            people: meter.stops.iter().fold(0.0, |sum, [served, _]| sum + meters.counters[*served].total),
            mean_wait: waits.mean(),
            wait_95: waits.of_share(0.95),
            longest_wait: waits.longest(),
            longest_queue: series.peak(meter.queue),
            within_target: waits.share_within(facility.target_wait),
            target_wait: facility.target_wait,
            lane_hours: open.sum::<f64>() / 3600.0,
        };
        (facility.name.clone(), summary)
    });
    summaries.collect()
}

/// Of targets that are not met, of queues that make people miss a flight, and of those that are left at the end.
pub fn warnings(
    run: &PlanRun,
    facilities: &BTreeMap<String, FacilitySummary>,
    [missed, came_late]: [f64; 2],
) -> Vec<String> {
    let mut warnings = Vec::new();
    for (name, own) in facilities.iter().filter(|(_, own)| own.wait_95 > own.target_wait) {
        let [wait, target] = [own.wait_95, own.target_wait].map(length_of_time);
        warnings.push(format!("at `{name}`, 95% are served within {wait}, and its target is {target}"));
    }
    if missed - came_late >= 0.5 {
        warnings.push(format!("queues made {} miss a flight", people(missed - came_late)));
    }
    let meters = run.measuring().meters();
    for (facility, meter) in run.plan().facilities.iter().zip(&meters.facilities).filter(|_| run.outcome().is_some()) {
        if let queue @ 0.5.. = meters.counters[meter.queue].total {
            let (queue, name) = (people(queue), &facility.name);
            warnings.push(format!("the run ends with {queue} in the queue for `{name}`, whose waits are not counted"));
        }
    }
    warnings
}
