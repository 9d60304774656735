//! A plan's parameters, places and people.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{RADIUS, RATE, Report, TIME, UNIT};
use crate::scenario::limits::*;
use crate::scenario::{
    Constants, Crowd, Delay, Group, Item, Plan, Preference, Shape, SpeedLaw, StressContagion, Visit, unknown_name,
};

const HEADING: RangeInclusive<f64> = -3600.0..=3600.0;
const SPEED: RangeInclusive<f64> = 0.01..=20.0;

impl Report {
    pub(super) fn parameters(&mut self, plan: &Plan) {
        let model = &plan.model;
        self.optional("cell_size", plan.cell_size, 0.01..=10.0, " m");
        self.range("duration", plan.duration, TIME, " s");
        self.range("crowded_above", plan.crowded_above, 0.1..=20.0, " people per m²");
        self.range("model.stress", model.stress, UNIT, "");
        self.range("model.quality", model.quality, UNIT, "");
        self.range("model.free_speed", model.free_speed, SPEED, " m/s");
        self.door_flow("model", model.door_flow);
        self.range("model.max_density", model.max_density, 0.5..=20.0, " people per m²");
        self.range("model.turning_time", model.turning_time, 0.005..=10_000.0, " s");
        self.optional("model.reference_length", model.reference_length, 0.1..=MAX_EXTENT, " m");
        self.range("contagion.strength", plan.contagion.strength, 0.0..=f64::MAX, " per second");
        if plan.contagion.strength > MAX_FLOOR_STRENGTH {
            let strength = plan.contagion.strength;
            let cause = format!("{strength:?} would need {:.1e} steps of exposure a second", 40.0 * strength);
            self.fail("contagion.strength", format!("{cause}; allowed: 0 to {MAX_FLOOR_STRENGTH} per second"));
        }
        self.range("contagion.radius", plan.contagion.radius, RADIUS, " m");
        let StressContagion { strength, radius, fade } = plan.stress_contagion;
        self.range("stress_contagion.strength", strength, 0.0..=MAX_FLOOR_STRENGTH, " per second");
        self.range("stress_contagion.radius", radius, RADIUS, " m");
        self.optional("stress_contagion.fade", fade, 0.01..=f64::MAX, " seconds, or None for never");
        if let SpeedLaw::Table { points } = &model.speed_law {
            self.speed_table(points);
        }
        plan.air.iter().for_each(|air| self.air(air));
        self.constants(&model.constants);
    }

    fn constants(&mut self, constants: &Constants) {
        for constant in constants.changed() {
            let unit = format!(" {}", constant.unit);
            self.range(format!("model.constants.{}", constant.name), constant.value, constant.allowed, unit.trim_end());
        }
        let (full, flowing) = (constants.full_stair, constants.stair_density_up.max(constants.stair_density_down));
        if full <= flowing {
            let allowed = format!("more than the {flowing:.2} people per m² at which a stair's flow is greatest");
            self.fail("model.constants.full_stair", format!("{full} is out of range; allowed: {allowed}"));
        }
    }

    fn speed_table(&mut self, points: &[(f64, f64)]) {
        let key = "model.speed_law.points";
        self.range(key, points.len() as f64, 2.0..=MAX_TABLE_POINTS as f64, " points");
        let mut last = (-1.0, 20.0);
        for (index, &(density, speed)) in points.iter().enumerate().take(MAX_TABLE_POINTS) {
            let key = format!("{key}.{index}");
            let slowest = if index == 0 { 0.01 } else { 0.0 };
            let sound = self.range(&key, density, 0.0..=20.0, " people per m²")
                && self.range(&key, speed, slowest..=last.1, " m/s, since speed may not rise with density");
            if sound && density < last.0 + 0.01 {
                self.fail(key, format!("density {density} follows {}; each must be at least 0.01 higher", last.0));
            }
            last = if sound { (density, speed) } else { last };
        }
    }

    fn door_flow(&mut self, owner: &str, flow: Option<f64>) {
        self.optional(format!("{owner}.door_flow"), flow, DOOR_FLOW, " people per metre per second");
    }

    pub(super) fn item(&mut self, key: &str, item: &Item) {
        if let Item::Door { from, to, depth, door_flow, .. } = item {
            self.door_flow(key, *door_flow);
            if self.points(key, &[*from, *to]) {
                self.range(key, from.distance(*to), 0.01..=MAX_EXTENT, " m wide");
            }
            self.range(format!("{key}.depth"), *depth, 0.01..=MAX_EXTENT, " m");
            return;
        }
        self.shape(key, &item.shape());
        self.ventilation(key, item);
        if let Item::Room { wall, .. } = item {
            self.range(format!("{key}.wall"), *wall, 0.01..=2.0, " m");
        }
        self.range(format!("{key}.quality"), item.quality(), UNIT, "");
        if let Item::OneWay { heading, .. } = item {
            self.range(format!("{key}.heading"), *heading, HEADING, " degrees");
        }
    }

    /// The lists whose entries have names.
    pub(super) fn lists(&mut self, plan: &Plan) {
        self.names("exits", plan.exits.iter().map(|exit| &exit.name), MAX_NAMED);
        self.each("exits", &plan.exits, |report, key, exit| {
            report.shape(key, &exit.shape);
            report.door_flow(key, exit.door_flow);
            report.optional(format!("{key}.per_minute"), exit.per_minute, RATE, " people a minute");
            report.optional(format!("{key}.closes_after"), exit.closes_after, 1.0..=MAX_PEOPLE, " people");
        });
        self.names("stops", plan.stops.iter().map(|stop| &stop.name), MAX_NAMED);
        self.each("stops", &plan.stops, |report, key, stop| {
            report.shape(key, &stop.shape);
            report.optional(format!("{key}.per_minute"), stop.per_minute, RATE, " people a minute");
            report.optional(format!("{key}.holds"), stop.holds, 1.0..=MAX_PEOPLE, " people");
        });
        self.names("areas", plan.areas.iter().map(|area| &area.name), MAX_NAMED);
        self.each("areas", &plan.areas, |report, key, area| report.shape(key, &area.shape));
        self.names("alarms", plan.alarms.iter().map(|alarm| &alarm.name), MAX_NAMED);
        self.each("alarms", &plan.alarms, |report, key, alarm| {
            report.shape(key, &alarm.shape);
            report.range(format!("{key}.level"), alarm.level, UNIT, "");
            report.range(format!("{key}.start"), alarm.start, TIME, " s");
            report.optional(format!("{key}.duration"), alarm.duration, TIME, " s");
        });
        self.names("lines", plan.lines.iter().map(|line| &line.name), MAX_NAMED);
        self.each("lines", &plan.lines, |report, key, line| {
            if report.points(key, &[line.from, line.to]) {
                report.range(key, line.from.distance(line.to), 0.001..=MAX_EXTENT, " m long");
            }
        });
        self.names("groups", plan.groups.iter().map(|group| &group.name), MAX_GROUPS);
        self.each("groups", &plan.groups, |report, key, group| {
            report.way(key, group, plan);
            report.arrivals(key, group);
        });
        self.air_cleaners(plan);
        self.connectors(plan);
        self.placings(plan);
        self.day(plan);
    }

    pub(super) fn annotations(&mut self, plan: &Plan) {
        self.each("labels", &plan.labels, |report, key, label| {
            report.points(&format!("{key}.at"), &[label.at]);
            report.range(format!("{key}.size"), label.size, 0.01..=1000.0, " m");
        });
        self.each("underlays", &plan.underlays, |report, key, underlay| {
            _ = underlay.lines.iter().all(|line| line.is_empty() || report.points(&format!("{key}.lines"), line));
        });
        if let Some(backdrop) = &plan.backdrop {
            self.points("backdrop.at", &[backdrop.at]);
            self.range("backdrop.metres_per_pixel", backdrop.metres_per_pixel, 1e-5..=100.0, "");
        }
    }

    pub(super) fn names<'a>(
        &mut self,
        list: &str,
        names: impl ExactSizeIterator<Item = &'a String>,
        most: usize,
    ) -> HashSet<&'a String> {
        self.count(list, names.len(), most);
        let mut seen = HashSet::new();
        for (index, name) in names.enumerate() {
            if name.trim().is_empty() {
                self.fail(format!("{list}.{index}.name"), "the name is empty");
            } else if !seen.insert(name) {
                self.fail(format!("{list}.{index}.name"), format!("`{name}` is used twice; names must differ"));
            }
        }
        seen
    }

    pub(super) fn way(&mut self, key: &str, group: &Group, plan: &Plan) {
        self.optional(format!("{key}.free_speed"), group.free_speed, SPEED, " m/s");
        self.optional(format!("{key}.stress"), group.stress, UNIT, "");
        self.breath(key, group);
        let speed = group.free_speed.unwrap_or(plan.model.walking_speed());
        if SPEED.contains(&speed) {
            let unit = " m/s, which is half the free speed";
            self.range(format!("{key}.speed_spread"), group.speed_spread, 0.0..=speed / 2.0, unit);
        }
        group.delay.into_iter().for_each(|delay| self.delay(&format!("{key}.delay"), delay));
        self.count(&format!("{key}.exits"), group.exits.len(), MAX_NAMED);
        self.each(&format!("{key}.exits"), &group.exits, |report, key, name| {
            report.must_name(key, "exit", name, plan.exits.iter().map(|exit| &exit.name));
        });
        self.each(&format!("{key}.avoid"), &group.avoid, |report, key, name| {
            report.must_name(key, "stair, escalator or lift", name, plan.connectors().map(|own| own.name()));
        });
        self.preferences(&format!("{key}.prefers"), group, plan);
        self.count(&format!("{key}.via"), group.via.len(), MAX_NAMED);
        self.each(&format!("{key}.via"), &group.via, |report, key, visit| report.visit(key, visit, plan));
    }

    fn preferences(&mut self, list: &str, group: &Group, plan: &Plan) {
        if group.prefers.len() > MAX_NAMED {
            return self.count(list, group.prefers.len(), MAX_NAMED);
        }
        let mut seen = HashSet::new();
        self.each(list, &group.prefers, |report, key, Preference { name, by }| {
            let known = plan.exits.iter().map(|exit| &exit.name).chain(plan.connectors().map(|own| own.name()));
            let cause = if known.clone().all(|own| own != name) {
                Some(unknown_name("exit, stair, escalator or lift", name, known.map(String::as_str)))
            } else if plan.is_exit_and_connector(name) {
                Some(format!("`{name}` is both an exit and a stair, escalator or lift; rename one of them"))
            } else {
                (!seen.insert(name.clone())).then(|| format!("`{name}` is named twice; allowed: each once"))
            };
            cause.into_iter().for_each(|cause| report.fail(format!("{key}.name"), cause));
            report.range(format!("{key}.by"), *by, 0.0..=MAX_PREFERENCE, " s");
        });
    }

    fn visit(&mut self, key: &str, visit: &Visit, plan: &Plan) {
        let known = plan.stops.iter().map(|stop| &stop.name).chain(plan.facilities.iter().map(|own| &own.name));
        let must_exist =
            |report: &mut Self, key: &str, name: &String| report.must_name(key, "stop", name, known.clone());
        match (visit.stop.is_empty(), visit.any.is_empty()) {
            (true, true) => self.fail(key, "the visit names no stop; give it a `stop`, or a list of them as `any`"),
            (false, false) => self.fail(key, "the visit has both `stop` and `any`; allowed: one of them"),
            (false, true) => must_exist(self, &format!("{key}.stop"), &visit.stop),
            (true, false) => {
                self.names_once(&format!("{key}.any"), &visit.any);
                self.each(&format!("{key}.any"), &visit.any, must_exist);
            }
        }
        self.range(format!("{key}.wait"), visit.wait, TIME, " s");
        self.range(format!("{key}.until"), visit.until, TIME, " s");
        self.range(format!("{key}.share"), visit.share, UNIT, "");
    }

    fn names_once(&mut self, list: &str, names: &[String]) {
        let mut seen = HashSet::new();
        if let Some(index) = names.iter().position(|name| !seen.insert(name)) {
            self.fail(format!("{list}.{index}"), format!("`{}` is named twice; allowed: each stop once", names[index]));
        }
    }

    fn delay(&mut self, key: &str, delay: Delay) {
        let mut check =
            |part: &str, value: f64, allowed, unit| self.range(format!("{key}.{part}"), value, allowed, unit);
        match delay {
            Delay::Fixed { seconds } => _ = check("seconds", seconds, TIME, " s"),
            Delay::Uniform { from, to } => {
                _ = check("from", from, TIME, " s")
                    && check("to", to, from..=MAX_TIME, " s, as it may not be before `from`")
            }
            Delay::Weibull { scale, shape } => {
                check("scale", scale, 0.01..=MAX_TIME, " s");
                check("shape", shape, 0.1..=100.0, "");
            }
            Delay::LogNormal { median, sigma } => {
                check("median", median, 0.01..=MAX_TIME, " s");
                check("sigma", sigma, 0.01..=5.0, "");
            }
        }
    }

    fn arrivals(&mut self, key: &str, group: &Group) {
        self.each(&format!("{key}.crowds"), &group.crowds, Self::crowd);
        self.each(&format!("{key}.sources"), &group.sources, |report, key, source| {
            report.people(key, &source.shape, [source.people, source.spreaders], source.heading);
            report.range(format!("{key}.start"), source.start, TIME, " s");
            report.range(format!("{key}.duration"), source.duration, TIME, " s");
            report.count(&format!("{key}.again"), source.again.len(), MAX_EVENTS);
            report.each(&format!("{key}.again"), &source.again, |report, key, start| {
                report.range(key, *start, TIME, " s");
            });
        });
    }

    pub(super) fn crowd(&mut self, key: &str, crowd: &Crowd) {
        self.people(key, &crowd.shape, [crowd.people, crowd.spreaders], crowd.heading);
    }

    fn people(&mut self, key: &str, shape: &Shape, [people, spreaders]: [f64; 2], heading: Option<f64>) {
        self.shape(key, shape);
        self.optional(format!("{key}.heading"), heading, HEADING, " degrees");
        if self.range(format!("{key}.people"), people, 0.0..=MAX_PEOPLE, "") {
            self.range(format!("{key}.spreaders"), spreaders, 0.0..=people, ", as they count among the people");
        }
    }
}
