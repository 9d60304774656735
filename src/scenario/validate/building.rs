//! Storeys, what joins them, and what is said to be on them.

use std::collections::HashSet;

use super::Report;
use crate::scenario::limits::{MAX_FLIGHT_LENGTH, MAX_LIFT_LANDINGS, MAX_NAMED, MAX_STOREYS};
use crate::scenario::{Connector, Flight, Plan, unknown_name};

/// In metres. Storeys that are closer are at one height.
const LEAST_RISE: f64 = 0.01;

impl Report {
    pub(super) fn storeys(&mut self, plan: &Plan) {
        if plan.storey_count() > MAX_STOREYS {
            return self.fail(
                "storeys",
                format!("{} storeys are too many; allowed: up to {MAX_STOREYS}", plan.storey_count()),
            );
        }
        if plan.storey.trim().is_empty() {
            self.fail("storey", "the name is empty");
        }
        for (index, storey) in plan.storeys.iter().enumerate() {
            let key = format!("storeys.{index}");
            if storey.name.trim().is_empty() {
                self.fail(format!("{key}.name"), "the name is empty");
            } else if plan.storey_named(&storey.name) != Some(index + 1) {
                self.fail(format!("{key}.name"), format!("`{}` is used twice; names must differ", storey.name));
            }
            self.range(format!("{key}.height"), storey.height, -10_000.0..=10_000.0, " m");
            if let Some(other) = (0..=index).find(|other| (plan.height(*other) - storey.height).abs() < LEAST_RISE) {
                let both = format!("the storeys `{}` and `{}`", plan.storey_name(other), storey.name);
                self.fail(
                    format!("{key}.height"),
                    format!("{both} are both at a height of {} m; heights must differ", storey.height),
                );
            }
            self.each(&format!("{key}.layout"), &storey.layout, Self::item);
        }
    }

    pub(super) fn storey(&mut self, key: String, name: &str, plan: &Plan) -> Option<usize> {
        let found = plan.storey_named(name);
        if found.is_none() {
            self.fail(key, unknown_name("storey", name, plan.storey_names().map(String::as_str)));
        }
        found
    }

    pub(super) fn placed<'a>(&mut self, list: &str, storeys: impl Iterator<Item = &'a Option<String>>, plan: &Plan) {
        for (index, name) in storeys.enumerate().filter_map(|(index, name)| Some((index, name.as_ref()?))) {
            self.storey(format!("{list}.{index}.storey"), name, plan);
        }
    }

    pub(super) fn placings(&mut self, plan: &Plan) {
        self.placed("exits", plan.exits.iter().map(|exit| &exit.storey), plan);
        self.placed("stops", plan.stops.iter().map(|stop| &stop.storey), plan);
        self.placed("lines", plan.lines.iter().map(|line| &line.storey), plan);
        self.placed("areas", plan.areas.iter().map(|area| &area.storey), plan);
        self.placed("alarms", plan.alarms.iter().map(|alarm| &alarm.storey), plan);
        self.placed("air_cleaners", plan.air_cleaners.iter().map(|cleaner| &cleaner.storey), plan);
        self.placed("labels", plan.labels.iter().map(|label| &label.storey), plan);
        self.placed("underlays", plan.underlays.iter().map(|underlay| &underlay.storey), plan);
        for name in plan.backdrop.iter().flat_map(|backdrop| &backdrop.storey) {
            self.storey("backdrop.storey".into(), name, plan);
        }
        self.each("groups", &plan.groups, |report, key, group| {
            report.placed(&format!("{key}.crowds"), group.crowds.iter().map(|crowd| &crowd.storey), plan);
            report.placed(&format!("{key}.sources"), group.sources.iter().map(|source| &source.storey), plan);
        });
    }

    pub(super) fn connectors(&mut self, plan: &Plan) {
        self.count("stairs", plan.stairs.len(), MAX_NAMED);
        self.count("escalators", plan.escalators.len(), MAX_NAMED);
        let landings: usize = plan.lifts.iter().map(|lift| lift.storeys.len().max(1)).sum();
        if landings > MAX_LIFT_LANDINGS {
            return self
                .fail("lifts", format!("the lifts have {landings} landings; allowed: {MAX_LIFT_LANDINGS} in all"));
        }
        let mut names = HashSet::new();
        for (index, connector) in plan.connectors().enumerate().take(2 * MAX_NAMED + MAX_LIFT_LANDINGS) {
            let key = plan.key_of_connector(index);
            let name = connector.name();
            if name.trim().is_empty() {
                self.fail(format!("{key}.name"), "the name is empty");
            } else if !names.insert(name) {
                self.fail(
                    format!("{key}.name"),
                    format!("`{name}` is used twice; stairs, escalators and lifts must all differ in name"),
                );
            }
            connector.flight().into_iter().for_each(|flight| self.flight(&key, flight));
            self.connector(&key, connector, plan);
        }
    }

    fn flight(&mut self, key: &str, flight: Flight) {
        let points = format!("{key}.points");
        if self.range(&points, flight.points.len() as f64, 2.0..=200.0, " points")
            && self.points(&points, flight.points)
        {
            self.range(points, flight.length(), 0.2..=MAX_FLIGHT_LENGTH, " m long");
        }
        self.range(format!("{key}.width"), flight.width, 0.3..=100.0, " m");
    }

    fn connector(&mut self, key: &str, connector: Connector, plan: &Plan) {
        let at = |part: &str| format!("{key}.{part}");
        match connector {
            Connector::Stair(stair) => {
                self.range(at("speed_up"), stair.speed_up, 0.01..=5.0, " m/s");
                self.range(at("speed_down"), stair.speed_down, 0.01..=5.0, " m/s");
                let ends =
                    self.storey(at("lower"), &stair.lower, plan).zip(self.storey(at("upper"), &stair.upper, plan));
                if let Some([lower, upper]) = ends.map(|ends| <[usize; 2]>::from(ends).map(|end| plan.height(end)))
                    && lower >= upper
                {
                    let ends = format!("`{}` at {lower} m up to `{}` at {upper} m", stair.lower, stair.upper);
                    self.fail(
                        at("upper"),
                        format!("the stair `{}` cannot lead from {ends}; `upper` must be the higher", stair.name),
                    );
                }
            }
            Connector::Escalator(escalator) => {
                self.range(at("speed"), escalator.speed, 0.01..=5.0, " m/s");
                self.range(at("per_minute"), escalator.per_minute, 0.01..=10_000.0, " people a minute");
                self.storey(at("from"), &escalator.from, plan);
                if self.storey(at("to"), &escalator.to, plan).is_some() && escalator.from == escalator.to {
                    let cause = format!("the escalator `{}` begins and ends on `{}`", escalator.name, escalator.to);
                    self.fail(at("to"), format!("{cause}; it must join two storeys"));
                }
            }
            Connector::Lift(lift) => {
                self.shape(key, &lift.shape);
                self.range(at("people"), lift.people, 1.0..=1000.0, "");
                self.range(at("speed"), lift.speed, 0.01..=25.0, " m/s");
                self.range(at("stop_time"), lift.stop_time, 1.0..=3600.0, " s");
                self.range(at("storeys"), lift.storeys.len() as f64, 2.0..=MAX_STOREYS as f64, " storeys");
                for (index, name) in lift.storeys.iter().enumerate() {
                    if self.storey(at(&format!("storeys.{index}")), name, plan).is_some()
                        && lift.storeys[..index].contains(name)
                    {
                        self.fail(
                            at(&format!("storeys.{index}")),
                            format!("`{name}` is named twice; allowed: each storey once"),
                        );
                    }
                }
            }
        }
    }
}
