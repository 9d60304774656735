//! What a run took for granted, in words.

use serde::Serialize;

use super::html::{items, text};
use super::study::Study;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{
    Change, Delay, Group, Item, Model, Plan, Routing, Schedule, Scheme, ShowUp, Visit, length_of_time, moment, people,
};
use crate::simulation::door_flow;

/// A saved live run can have thousands.
const MOST_EVENTS: usize = 20;

fn quoted<'a>(names: impl IntoIterator<Item = &'a String>, between: &str) -> String {
    names.into_iter().map(|name| format!("“{name}”")).collect::<Vec<_>>().join(between)
}

fn visit(visit: &Visit) -> String {
    let parts = [
        Some(quoted(visit.stops(), " or ")),
        (visit.wait > 0.0).then(|| format!("for {} s", visit.wait)),
        (visit.until > 0.0).then(|| format!("until {} s", visit.until)),
        (visit.share < 1.0).then(|| format!("({:.0}% of them)", 100.0 * visit.share)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn delay(delay: Delay) -> String {
    match delay {
        Delay::Fixed { seconds } => format!("set off after {seconds} s"),
        Delay::Uniform { from, to } => format!("set off after {from} to {to} s"),
        Delay::Weibull { scale, shape } => {
            format!("set off after a Weibull delay with the scale {scale} s and the shape {shape}")
        }
        Delay::LogNormal { median, sigma } => {
            format!("set off after a log-normal delay with the median {median} s and σ = {sigma}")
        }
    }
}

/// What a group does on its way, as the ends of sentences.
fn walking(group: &Group, plan: &Plan) -> Vec<String> {
    let spread = if group.speed_spread > 0.0 { format!(" ± {}", group.speed_spread) } else { String::new() };
    let walking = [
        Some(match (group.delay, &group.delay_from) {
            (None, None) => "set off at once".into(),
            (None, Some(alarm)) => format!("set off when the alarm “{alarm}” first sounds"),
            (Some(own), None) => delay(own),
            (Some(own), Some(alarm)) => format!("{}, counted from when the alarm “{alarm}” first sounds", delay(own)),
        }),
        Some(format!("walk at {}{spread} m/s", group.free_speed.unwrap_or(plan.model.walking_speed()))),
        (!group.via.is_empty())
            .then(|| format!("call at {}", group.via.iter().map(visit).collect::<Vec<_>>().join(", then "))),
        (!group.avoid.is_empty()).then(|| format!("avoid {}", quoted(&group.avoid, " and "))),
        (!group.prefers.is_empty()).then(|| {
            let each = group.prefers.iter().map(|own| format!("“{}” by {} s", own.name, own.by));
            format!("prefer {}", each.collect::<Vec<_>>().join(" and "))
        }),
    ];
    walking.into_iter().flatten().collect()
}

fn schedule(schedule: &Schedule, plan: &Plan) -> Vec<String> {
    let Schedule { load_factor, departing, arriving, flights } = schedule;
    let count = |is_arrival: bool| flights.iter().filter(|flight| flight.arrives.is_some() == is_arrival).count();
    let curve = match &departing.show_up {
        ShowUp::Table { .. } => "the plan's own curve".into(),
        named => format!("the curve “{named:?}” of the TSA's planning guidelines"),
    };
    let [boarding, closes] = [departing.boarding, departing.closes].map(length_of_time);
    let lines = [
        Some(format!("There are {} departures and {} arrivals. Where a flight states only its seats, {:.0}% are taken.", count(false), count(true), 100.0 * load_factor)),
        (count(false) > 0).then(|| {
            let habits = walking(&departing.habits(), plan).join("; ");
            format!("Departing passengers come by {curve}. They {habits}; and board from {boarding} until {closes} before they depart.")
        }),
        (count(true) > 0).then(|| {
            let (habits, transfer) = (walking(&arriving.habits(), plan).join("; "), 100.0 * arriving.transfer);
            format!("Arriving passengers get off at {} a minute, and {transfer:.0}% transfer. The others {habits}.", arriving.per_minute)
        }),
    ];
    lines.into_iter().flatten().collect()
}

fn group(group: &Group, plan: &Plan) -> String {
    let present: f64 = group.crowds.iter().map(|crowd| crowd.people).sum();
    let coming: f64 = group.sources.iter().map(|source| source.released_by(f64::MAX)).sum();
    let [first, last] = group
        .sources
        .iter()
        .fold([f64::MAX, 0.0], |[first, last], own| [own.starts().fold(first, f64::min), own.end().max(last)]);
    let exits = if group.exits.is_empty() { "any open exit".into() } else { quoted(&group.exits, " or ") };
    let habits = if group.standing {
        "stand still".into()
    } else {
        format!("{}; leave by {exits}", walking(group, plan).join("; "))
    };
    let counts = [
        (present > 0.0 || coming == 0.0).then(|| format!("{} at the start", people(present.abs()))),
        (coming > 0.0).then(|| format!("{} coming in from {first} to {last} s", people(coming))),
    ];
    let counts = counts.into_iter().flatten().collect::<Vec<_>>().join(" and ");
    format!("“{}”: {counts}, at a stress of {}. They {habits}.", group.name, plan.stress_of(group))
}

fn on_one_line(value: &impl Serialize) -> String {
    let lines = write::text(value, Defaults::Omitted);
    let joined = lines.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    joined.replace("( ", "(").replace("[ ", "[").replace(", )", ")").replace(", ]", "]")
}

/// `CloseExit("west")` becomes `close exit "west"`.
fn change(change: &Change) -> String {
    let written = on_one_line(change);
    let (kind, details) = written.split_once('(').unwrap_or((&written, ""));
    let words =
        kind.chars().flat_map(|letter| [letter.is_uppercase().then_some(' '), Some(letter.to_ascii_lowercase())]);
    format!("{} {}", words.flatten().collect::<String>().trim(), details.strip_suffix(')').unwrap_or(details))
}

fn limits(plan: &Plan) -> impl Iterator<Item = String> {
    let exits = plan.exits.iter().flat_map(|exit| {
        let rate = exit.per_minute.map(|rate| format!("takes {rate} people a minute"));
        let quota = exit.closes_after.map(|most| format!("closes after {most} people"));
        let flow = exit.door_flow.map(|flow| format!("passes {flow} people per metre per second"));
        [rate, flow, quota, (!exit.open).then(|| "is closed".into())]
            .into_iter()
            .flatten()
            .map(|limit| format!("The exit “{}” {limit}.", exit.name))
    });
    let stops = plan
        .stops
        .iter()
        .filter(|stop| plan.facility_of(&stop.name).is_none())
        .filter_map(|stop| Some(format!("The stop “{}” serves {} people a minute.", stop.name, stop.per_minute?)));
    let escalators = plan
        .escalators
        .iter()
        .map(|own| format!("The escalator “{}” carries {} people a minute.", own.name, own.per_minute));
    let lifts = plan.lifts.iter().map(|own| {
        format!(
            "The lift “{}” holds {} people, goes at {} m/s and stops for {} s.",
            own.name, own.people, own.speed, own.stop_time
        )
    });
    let items = (0..plan.storey_count()).flat_map(|storey| plan.layout_of(storey).iter().map(move |own| (storey, own)));
    let doors = items.filter_map(|(storey, item)| {
        let Item::Door { from, to, door_flow: Some(flow), .. } = item else { return None };
        let (at, on) = (from.lerp(*to, 0.5), plan.storey_name(storey));
        let on = if plan.storeys.is_empty() { String::new() } else { format!(" on “{on}”") };
        Some(format!("The door at ({:.1}, {:.1}){on} passes {flow} people per metre per second.", at.x, at.y))
    });
    exits.chain(doors).chain(stops).chain(escalators).chain(lifts)
}

pub fn of(study: &Study) -> String {
    let plan = study.drawn();
    let model = &plan.model;
    let mut lines: Vec<String> = plan.groups.iter().map(|own| group(own, plan)).collect();
    lines.extend(plan.schedule.iter().flat_map(|own| schedule(own, plan)).chain(limits(plan)));
    lines.extend(plan.alarms.iter().map(|alarm| {
        let span = alarm.duration.map_or(String::new(), |seconds| format!(" for {seconds} s"));
        let avoided = if alarm.avoid { ", and is avoided" } else { "" };
        format!("The alarm “{}” raises stress to {} from {} s{span}{avoided}.", alarm.name, alarm.level, alarm.start)
    }));
    lines.extend(plan.events.iter().take(MOST_EVENTS).map(|event| {
        let change = change(&event.change);
        let rest = if change.chars().count() > 100 { "…" } else { "." };
        format!("At {}: {change:.100}{rest}", moment(plan.clock, event.at.seconds(plan.clock)))
    }));
    lines.extend(
        (plan.events.len() > MOST_EVENTS)
            .then(|| format!("There are {} more events.", plan.events.len() - MOST_EVENTS)),
    );
    if plan.has_uneven_stress() {
        let own = plan.stress_contagion;
        let fading = own.fade.map_or("never fades".into(), |fade| format!("fades in {fade} s"));
        lines.push(format!(
            "Stress spreads at {} per second over a radius of {} m, and {fading}.",
            own.strength, own.radius
        ));
    }
    lines.extend(super::air::assumptions(plan));
    if plan.has_spreaders() {
        lines.push(format!(
            "Exposure spreads at {} per second over a radius of {} m.",
            plan.contagion.strength, plan.contagion.radius
        ));
    }
    lines.push(match model.routing {
        Routing::Quickest => "Everyone knows the building, and takes the quickest way given the crowd.".into(),
        Routing::Shortest => "Everyone knows the building, and takes the shortest way.".into(),
        Routing::Straight => "Everyone aims straight at their exit.".into(),
    });
    if model.scheme == Scheme::Upwind {
        let is_usual = model.door_flow.is_none() && door_flow(model) == door_flow(&Model::default());
        lines.push(format!(
            "A full door passes {:.2} people per metre per second at the usual speed and stress{}.",
            door_flow(model),
            if is_usual { ", as volunteers do in a laboratory" } else { "" }
        ));
    }
    if model.has_individuals() {
        lines.push(format!(
            "Thin crowds and those who come by a source are followed as individuals, dealt with seed {}.",
            plan.seed
        ));
    }
    let law = on_one_line(&model.speed_law);
    lines.push(format!(
        "The speed law is {law} and the scheme {:?}, with a floor quality of {} and at most {} people per m². Cells are {} m wide.",
        model.scheme, model.quality, model.max_density, study.summary.cell_size
    ));
    let constants: Vec<String> =
        model.constants.changed().iter().map(|constant| format!("{} = {}", constant.name, constant.value)).collect();
    if !constants.is_empty() {
        lines.push(format!("These constants differ from the ones that were validated: {}.", constants.join(", ")));
    }
    if !model.without.is_empty() {
        let terms: Vec<&str> = model.without.iter().map(|term| term.name()).collect();
        lines.push(format!("These terms of the validated model are switched off: {}.", terms.join(", ")));
    }
    lines.extend((!model.accelerations).then(|| "The solver's accelerations are switched off.".into()));
    items("ul", lines.iter().map(|line| text(line)))
}
