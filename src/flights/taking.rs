//! Puts a table's flights into a plan.

use std::collections::BTreeSet;

use super::FlightTable;
use crate::scenario::{DAY, Plan, ScheduledFlight, Time, TimeOfDay};

const HOUR: f64 = 3600.0;

impl FlightTable {
    /// The time of the day's first flight. Without dates, that is the one after the longest lull.
    fn first_time(&self) -> f64 {
        let times: Vec<f64> = self.entries.iter().map(|entry| entry.time).collect();
        let lulls = times.windows(2).map(|pair| (pair[1] - pair[0], pair[1])).filter(|_| !self.is_dated);
        let night = times.first().zip(times.last()).map(|(first, last)| (first + DAY - last, *first));
        lulls.chain(night).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, time)| time)
    }

    /// They replace the plan's flights. It gets a clock if it has none, and time enough. Gives all that a user should know.
    pub fn put_into(&self, plan: &mut Plan) -> Vec<String> {
        let mut notes = self.notes.clone();
        let (first, lead) = (self.first_time(), plan.schedule.get_or_insert_default().departing.show_up.points());
        let (last, lead) =
            (self.entries.iter().map(|own| (own.time - first).rem_euclid(DAY)).fold(0.0, f64::max), lead.first());
        // A day's last flights must not come round to before its start.
        let lead = lead.map_or(0.0, |(seconds, _)| *seconds).min(if self.is_dated {
            DAY
        } else {
            (DAY - last - HOUR).max(0.0)
        });
        let clock = *plan.clock.get_or_insert_with(|| {
            let clock = TimeOfDay((((first - lead) / HOUR).floor() * HOUR).rem_euclid(DAY));
            notes.push(format!("the plan had no clock, so its run now starts at {clock}"));
            clock
        });
        let mut unknown = BTreeSet::new();
        let same = |one: &str, other: &str| {
            let plain = |name: &str| name.to_lowercase().replace("gate", "").replace([' ', '-'], "");
            plain(one) == plain(other)
        };
        let mut flights: Vec<ScheduledFlight> = Vec::new();
        for entry in &self.entries {
            let seconds = match self.is_dated {
                true => (first - clock.0).rem_euclid(DAY) + entry.time - first,
                false => Time::OfDay(TimeOfDay(entry.time)).seconds(Some(clock)),
            };
            let time = Some(Time::after(Some(clock), seconds));
            let (arrives, departs) = if entry.is_arrival { (time, None) } else { (None, time) };
            let gate = entry.flight.gate.as_ref().and_then(|name| {
                let names = || plan.gates.iter().map(|gate| &gate.name);
                let found = names().find(|own| *own == name).or_else(|| names().find(|own| same(own, name)));
                unknown.extend(found.is_none().then(|| format!("`{name:.40}`")));
                found.cloned()
            });
            flights.push(ScheduledFlight { arrives, departs, gate, ..entry.flight.clone() });
        }
        if !unknown.is_empty() {
            let names = Vec::from_iter(unknown).join(", ");
            notes.push(format!("the plan has no gate {names:.300}, so those flights are given free ones"));
        }
        flights.sort_by(|a, b| a.time().seconds(plan.clock).total_cmp(&b.time().seconds(plan.clock)));
        plan.schedule.get_or_insert_default().flights = flights;
        plan.lengthen_for_flights();
        notes
    }
}
