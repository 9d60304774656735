//! A summary in words.

use std::fmt::Write;

use super::air::significant;
use super::{Passage, Summary};
use crate::scenario::{length_of_time, moment, people};
use crate::simulation::Outcome;

/// One sentence on how the run stands.
pub fn headline(summary: &Summary) -> String {
    let (count, time) = (&summary.people, summary.time);
    if summary.clock().is_some() {
        let (time, inside) = (moment(summary.clock(), summary.egress_time.unwrap_or(time)), people(count.inside));
        return match summary.outcome {
            Some(Outcome::Cleared) => format!("Cleared at {time}"),
            Some(Outcome::Trapped) => format!("Trapped at {time}, with {} cut off", people(count.cut_off)),
            Some(Outcome::Jammed) => format!("Jammed at {time}, with {inside} inside"),
            Some(Outcome::TimeLimit) => format!("Time is up at {time}, with {inside} inside"),
            None => format!("{inside} inside at {time}"),
        };
    }
    match summary.outcome {
        Some(Outcome::Cleared) => format!("Cleared in {:.1} s", summary.egress_time.unwrap_or(time)),
        Some(Outcome::Trapped) => format!("Trapped at {time:.1} s, with {} cut off", people(count.cut_off)),
        Some(Outcome::Jammed) => format!("Jammed at {time:.1} s, with {} inside", people(count.inside)),
        Some(Outcome::TimeLimit) => format!("Time is up at {time} s, with {} inside", people(count.inside)),
        None => format!("{} inside at {time:.1} s", people(count.inside)),
    }
}

/// Who has missed a flight and why, if there are flights.
pub fn missed(summary: &Summary) -> Option<String> {
    let floor = summary.floor.as_ref().filter(|_| summary.has_flights())?;
    let queued = (floor.missed - floor.came_late).max(0.0);
    Some(match floor.missed {
        ..0.05 => "nobody".into(),
        all => format!("{}, of whom {:.0} came too late and queues held up {queued:.0}", people(all), floor.came_late),
    })
}

/// "Exit north", but "Exit 1" for an exit named "exit 1".
fn titled(kind: &str, name: &str) -> String {
    let own = name.strip_prefix(&kind.to_lowercase()).filter(|rest| rest.is_empty() || rest.starts_with(' '));
    own.map_or_else(|| format!("{kind} {name}"), |rest| format!("{kind}{rest}"))
}

/// The results as pairs of a label and a value.
pub fn lines(summary: &Summary) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    let mut add = |label: &str, value: String| lines.push((label.to_owned(), value));
    let count = &summary.people;
    let mut headcount = format!("{:.1} entered, {:.1} left, {:.1} inside", count.entered, count.left, count.inside);
    if count.waiting >= 0.05 {
        let _ = write!(headcount, ", {:.1} waiting outside", count.waiting);
    }
    add("People", headcount);
    let unit = if summary.floor.is_some() { "m²" } else { "metre" };
    add("Peak density", format!("{:.2} people per {unit}", summary.peak_local_density));
    if let Some(stress) = summary.notable_stress() {
        add("Mean stress", format!("up to {stress:.2}"));
    }
    if summary.mean_exposure > 0.0 {
        add("Mean exposure", format!("{:.4}", summary.mean_exposure));
    }
    if let Some(air) = summary.air {
        add("CO₂", format!("up to {:.0} ppm", air.peak_co2));
        if air.mean_dose + air.close_dose > 0.0 {
            let [room, close] = [air.mean_dose, air.close_dose].map(|dose| significant(dose, 3));
            add("Mean dose", format!("{room} quanta from the room's air, and up to {close} at close range"));
            add(
                "Infections",
                format!("{} expected, from a tenth of the emission to ten times it", air.infections_in_words()),
            );
        }
    }
    let Some(floor) = &summary.floor else { return lines };
    missed(summary).into_iter().for_each(|text| add("Missed a flight", text));
    for (name, own) in &floor.facilities {
        let [mean, most, longest, target] =
            [own.mean_wait, own.wait_95, own.longest_wait, own.target_wait].map(length_of_time);
        let waits = format!("a mean wait of {mean}, 95% within {most} and all within {longest}");
        let within = format!("{:.0}% within the target of {target}", (100.0 * own.within_target).floor());
        add(&titled("Facility", name), format!("{:.0} people; {waits}; {within}", own.people));
    }
    if floor.close_person_seconds > 0.0 {
        add("Near a spreader", format!("{:.0} person-seconds within 2 m", floor.close_person_seconds));
    }
    if floor.crowded_person_seconds > 0.0 {
        add(
            "In a crush",
            format!(
                "{:.0} person-seconds, {:.0} s at the worst spot",
                floor.crowded_person_seconds, floor.crowded_time
            ),
        );
    }
    let by = |time: f64| floor.clock.map_or(format!("{time:.1} s"), |clock| clock.shown_after(time));
    let shares = [(50, floor.time_50), (95, floor.time_95), (99, floor.time_99)];
    let shares: Vec<String> =
        shares.iter().filter_map(|(share, time)| Some(format!("{share}% by {}", by((*time)?)))).collect();
    if !shares.is_empty() {
        add("Out", shares.join(", "));
    }
    let connectors = [("Stair", &floor.stairs), ("Escalator", &floor.escalators), ("Lift", &floor.lifts)];
    for (kind, passages) in
        [("Exit", &floor.exits), ("Line", &floor.lines), ("Stop", &floor.stops)].into_iter().chain(connectors)
    {
        for (name, passage) in passages {
            let mut text = format!("{:.1} people, {:.2} a second", passage.people, passage.flow);
            if let Some((forward, backward)) = passage.forward.zip(passage.backward).filter(|(a, b)| a.min(*b) >= 0.5) {
                let _ = write!(text, "; {forward:.1} forward and {backward:.1} back");
            }
            if let Passage { mean_wait: Some(mean), wait_95: Some(most), longest_wait: Some(longest), .. } = passage
                && let Some(queue) = passage.longest_queue.filter(|queue| *queue >= 0.5)
            {
                let _ =
                    write!(text, "; a mean wait of {mean:.0} s, 95% within {most:.0} s and all within {longest:.0} s");
                let _ = write!(text, "; up to {queue:.0} in the queue");
            }
            add(&titled(kind, name), text);
        }
    }
    for (name, storey) in floor.storeys.iter().filter(|_| floor.storeys.len() > 1) {
        let out = storey.egress_time.map(|time| format!("empty by {}, ", by(time))).unwrap_or_default();
        add(&titled("Storey", name), format!("{out}up to {:.2} people per m²", storey.peak_local_density));
    }
    for (name, area) in &floor.areas {
        let co2 = area.peak_co2.map(|ppm| format!(", up to {ppm:.0} ppm of CO₂")).unwrap_or_default();
        add(
            &titled("Area", name),
            format!("up to {:.2} people per m², {:.2} m/s{co2}", area.peak_density, area.mean_speed),
        );
    }
    for (name, group) in floor.groups.iter().filter(|_| floor.groups.len() > 1) {
        let out = group.egress_time.map(|time| format!("out by {}", by(time)));
        let exposure = (group.mean_exposure > 0.0).then(|| format!("exposure {:.4}", group.mean_exposure));
        let dose = group.mean_dose.filter(|dose| *dose > 0.0).map(|dose| format!("dose {}", significant(dose, 3)));
        let parts: Vec<String> = [out, exposure, dose].into_iter().flatten().collect();
        if !parts.is_empty() {
            add(&titled("Group", name), parts.join(", "));
        }
    }
    lines
}
