//! A plan's clock, hours, facilities, gates and schedule.

use std::collections::HashSet;

use super::{RATE, Report, TIME, UNIT};
use crate::scenario::limits::{MAX_FLIGHTS, MAX_NAMED, MAX_PEOPLE, MAX_TIME};
use crate::scenario::{DAY, Group, Plan, Schedule, ScheduledFlight, Shift, ShowUp, Time, unknown_name};

impl Report {
    pub(super) fn time(&mut self, key: String, time: Time, plan: &Plan) -> bool {
        if matches!(time, Time::OfDay(_)) && plan.clock.is_none() {
            let cure = "give the plan a `clock`, such as clock: \"03:00\", or write seconds from the start";
            self.fail(key, format!("{time} is a time of day, but the run starts at none; {cure}"));
            return false;
        }
        self.range(key, time.seconds(plan.clock), TIME, " s")
    }

    fn hours(&mut self, owner: &str, hours: &[Shift], per_minute: Option<f64>, plan: &Plan) {
        self.count(&format!("{owner}.hours"), hours.len(), MAX_NAMED);
        let needs_rates = per_minute.is_none() && hours.iter().any(|shift| shift.per_minute.is_some());
        self.each(&format!("{owner}.hours"), hours, |report, key, shift @ &Shift { from, to, .. }| {
            report.optional(format!("{key}.per_minute"), shift.per_minute, RATE, " people a minute");
            if needs_rates && shift.per_minute.is_none() {
                report.fail(key, "other hours have a `per_minute`; give these one too, or give the place its own");
            }
            if !report.time(format!("{key}.from"), from, plan) || !report.time(format!("{key}.to"), to, plan) {
                return;
            }
            if from == to && matches!(from, Time::OfDay(_)) {
                report.fail(
                    key,
                    format!("the hours begin and end at {from}; for a whole day write \"00:00\" to \"24:00\""),
                );
            } else if shift.spans(plan.clock).iter().any(|[from, to]| to < from) {
                report.fail(format!("{key}.to"), format!("{to} is before the start at {from}; allowed: a later time"));
            }
        });
    }

    pub(super) fn day(&mut self, plan: &Plan) {
        if let Some(clock) = plan.clock.filter(|clock| clock.0 >= DAY) {
            self.fail("clock", format!("{clock} is out of range; allowed: 00:00 to 23:59"));
        }
        self.each("exits", &plan.exits, |report, key, exit| report.hours(key, &exit.hours, exit.per_minute, plan));
        self.each("stops", &plan.stops, |report, key, stop| report.hours(key, &stop.hours, stop.per_minute, plan));
        let stops = || plan.stops.iter().map(|stop| &stop.name);
        self.names("facilities", plan.facilities.iter().map(|facility| &facility.name), MAX_NAMED);
        let mut taken = HashSet::new();
        self.each("facilities", &plan.facilities, |report, key, facility| {
            if stops().any(|name| *name == facility.name) {
                report.fail(
                    format!("{key}.name"),
                    format!("`{}` is both a facility and a stop; rename one", facility.name),
                );
            }
            report.range(format!("{key}.stops"), facility.stops.len() as f64, 1.0..=MAX_NAMED as f64, " stops");
            report.each(&format!("{key}.stops"), &facility.stops, |report, key, name| {
                report.must_name(key, "stop", name, stops());
                if !taken.insert(name.clone()) {
                    report.fail(key, format!("`{name}` is named twice; allowed: each stop once, in one facility"));
                }
            });
            report.range(format!("{key}.target_wait"), facility.target_wait, TIME, " s");
            let densities = 0.1..=plan.model.max_density;
            report.optional(format!("{key}.queue_density"), facility.queue_density, densities, " people per m²");
        });
        self.names("gates", plan.gates.iter().map(|gate| &gate.name), MAX_NAMED);
        self.each("gates", &plan.gates, |report, key, gate| {
            report.must_name(&format!("{key}.lounge"), "stop", &gate.lounge, stops());
            report.must_name(&format!("{key}.exit"), "exit", &gate.exit, plan.exits.iter().map(|exit| &exit.name));
        });
        plan.schedule.iter().for_each(|schedule| self.schedule(schedule, plan));
    }

    pub(super) fn must_name<'a>(
        &mut self,
        key: &str,
        kind: &str,
        name: &String,
        known: impl Iterator<Item = &'a String> + Clone,
    ) {
        if known.clone().all(|own| own != name) {
            self.fail(key, unknown_name(kind, name, known.map(String::as_str)));
        }
    }

    fn schedule(&mut self, schedule: &Schedule, plan: &Plan) {
        let Schedule { load_factor, departing, arriving, flights } = schedule;
        self.range("schedule.load_factor", *load_factor, 0.0..=5.0, ", as a share of the seats");
        self.way("schedule.departing", &departing.habits(), plan);
        self.way("schedule.arriving", &Group { exits: arriving.exits.clone(), ..arriving.habits() }, plan);
        self.count("schedule.departing.entrances", departing.entrances.len(), 100);
        self.each("schedule.departing.entrances", &departing.entrances, |report, key, entrance| {
            report.shape(key, &entrance.shape);
            report.range(format!("{key}.share"), entrance.share, 0.0..=MAX_PEOPLE, "");
        });
        self.placed("schedule.departing.entrances", departing.entrances.iter().map(|own| &own.storey), plan);
        self.show_up("schedule.departing.show_up", &departing.show_up);
        if self.range("schedule.departing.boarding", departing.boarding, 0.0..=DAY, " s") {
            let unit = " s, as the gate cannot close before boarding begins";
            self.range("schedule.departing.closes", departing.closes, 0.0..=departing.boarding, unit);
        }
        self.range("schedule.arriving.per_minute", arriving.per_minute, RATE, " people a minute");
        self.range("schedule.arriving.transfer", arriving.transfer, UNIT, "");
        let names = self.names("schedule.flights", flights.iter().map(|flight| &flight.name), MAX_FLIGHTS);
        let flight_in = |name: &String| name.strip_suffix(" (transfers)").map(String::from);
        let is_taken =
            |name: &&String| names.contains(*name) || flight_in(name).is_some_and(|own| names.contains(&own));
        if let Some(name) = plan.groups.iter().map(|group| &group.name).find(is_taken) {
            self.fail("schedule.flights", format!("`{name}` is both a flight and a group; rename one"));
        }
        self.each("schedule.flights", flights, |report, key, flight| report.scheduled(key, flight, schedule, plan));
        if !flights.is_empty() && plan.gates.is_empty() {
            self.fail("gates", "the flights have no gate; give the plan `gates`, each with a lounge and an exit");
        }
        if flights.iter().any(|own| own.departs.is_some()) && departing.entrances.iter().all(|own| own.share == 0.0) {
            self.fail("schedule.departing.entrances", "departing passengers have no way in; give them an entrance");
        }
        if flights.iter().any(|own| own.arrives.is_some())
            && arriving.exits.is_empty()
            && plan.street_exits().count() == 0
        {
            self.fail("schedule.arriving.exits", "arriving passengers have no way out; draw an exit that is no gate's");
        }
    }

    fn scheduled(&mut self, key: &str, flight: &ScheduledFlight, schedule: &Schedule, plan: &Plan) {
        let name = &flight.name;
        match (flight.departs, flight.arrives) {
            (Some(time), None) => _ = self.time(format!("{key}.departs"), time, plan),
            (None, Some(time)) => _ = self.time(format!("{key}.arrives"), time, plan),
            (None, None) => self.fail(key, format!("`{name}` has no time; give it `departs` or `arrives`")),
            _ => self.fail(key, format!("`{name}` has both `departs` and `arrives`; write it as two flights")),
        }
        if flight.people.or(flight.seats).is_none() {
            self.fail(key, format!("`{name}` has no passengers; give it `people` or `seats`"));
        }
        self.optional(format!("{key}.seats"), flight.seats, 0.0..=MAX_PEOPLE, "");
        self.optional(format!("{key}.people"), flight.people, 0.0..=MAX_PEOPLE, "");
        let people = schedule.people(flight).max(0.0);
        self.range(format!("{key}.spreaders"), flight.spreaders, 0.0..=people, ", as they count among the people");
        self.range(format!("{key}.delay"), flight.delay, -DAY..=MAX_TIME, " s");
        if let Some(gate) = &flight.gate {
            self.must_name(&format!("{key}.gate"), "gate", gate, plan.gates.iter().map(|gate| &gate.name));
        }
        flight.show_up.iter().for_each(|show_up| self.show_up(&format!("{key}.show_up"), show_up));
    }

    fn show_up(&mut self, key: &str, show_up: &ShowUp) {
        let ShowUp::Table { points } = show_up else { return };
        let (key, before) = (format!("{key}.points"), self.0.len());
        self.range(&key, points.len() as f64, 1.0..=MAX_NAMED as f64, " points");
        self.each(&key, points, |report, key, (seconds, share)| {
            report.range(key, *seconds, 0.0..=DAY, " s before the departure");
            report.range(key, *share, UNIT, ", as the share who have come by then");
        });
        let sorted = show_up.points();
        if self.0.len() > before {
            return;
        }
        if let Some([(_, more), (seconds, fewer)]) = sorted.windows(2).find(|pair| pair[1].1 < pair[0].1) {
            let cause = format!("the share falls from {more} to {fewer} at {seconds} s before the departure");
            self.fail(key, format!("{cause}; allowed: the share who have come by then, which only rises"));
        } else if let Some((_, last @ ..0.999)) = sorted.last() {
            self.fail(key, format!("only a share of {last} ever come; allowed: a table that ends at 1"));
        }
    }
}
