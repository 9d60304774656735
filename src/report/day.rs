//! What a planner asks of a day: the waits, the missed flights, the lanes' hours and the room that people have.

use super::html::{paragraph, table};
use super::study::Study;
use crate::analysis::report;
use crate::analysis::results::{self, Table};
use crate::scenario::{Region, Shift, length_of_time, moment, people};
use crate::simulation::Series;

const MOST_FLIGHTS: usize = 15;

pub fn verdict(Study { summary, .. }: &Study) -> String {
    let Some(floor) = &summary.floor else { return String::new() };
    let worst = floor
        .facilities
        .iter()
        .max_by(|a, b| (a.1.wait_95 - a.1.target_wait).total_cmp(&(b.1.wait_95 - b.1.target_wait)));
    let waits = worst.map(|(name, own)| {
        let [wait, target] = [own.wait_95, own.target_wait].map(length_of_time);
        let how = if own.wait_95 > own.target_wait { "over" } else { "within" };
        format!("At “{name}”, 95% wait up to {wait}, which is {how} the target of {target}.")
    });
    let missed = summary.has_flights().then(|| match floor.missed - floor.came_late {
        ..0.5 => "No queue makes anyone miss a flight.".into(),
        count => format!("Queues make {} miss a flight.", people(count)),
    });
    waits.into_iter().chain(missed).collect::<Vec<String>>().join(" ")
}

/// When the hour begins in which a count rises most, and by how much. It begins on a quarter of an hour.
fn busiest_hour(series: &Series, count: impl Fn(usize) -> f64) -> Option<(f64, f64)> {
    let at = |time: f64| count(series.rows.partition_point(|row| row.time <= time + 0.5).saturating_sub(1));
    let starts = (0..=(series.rows.last()?.time / 900.0) as usize).rev().map(|quarter| 900.0 * quarter as f64);
    starts
        .map(|start| (start, at(start + 3600.0) - if start == 0.0 { 0.0 } else { at(start) }))
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

pub fn in_words(study: &Study) -> String {
    let (plan, measuring, summary) = (study.end.plan(), study.end.measuring(), &study.summary);
    let series = measuring.series();
    let hour = |start: f64| format!("from {} to {}", moment(plan.clock, start), moment(plan.clock, start + 3600.0));
    let entered = busiest_hour(series, |row| series.rows.get(row).map_or(0.0, |row| row.inside + row.left));
    let mut sentences = vec![format!("{} come in all.", people(summary.people.entered))];
    sentences
        .extend(entered.map(|(start, count)| format!("The busiest hour is {}, with {count:.0} of them.", hour(start))));
    for (facility, meter) in plan.facilities.iter().zip(&measuring.meters().facilities) {
        let served = |row: usize| {
            series.rows.get(row).map_or(0.0, |row| meter.stops.iter().map(|[own, _]| row.reading(*own)).sum())
        };
        let busiest = busiest_hour(series, served).filter(|(_, count)| *count >= 0.5);
        sentences.extend(
            busiest.map(|(start, count)| format!("“{}” serves most {}, with {count:.0}.", facility.name, hour(start))),
        );
    }
    sentences.extend(report::missed(summary).map(|who| format!("Missed a flight: {who}.")));
    paragraph(&sentences.join(" ")) + &results::facilities(summary).map(|own| table(&own)).unwrap_or_default()
}

/// Those that queues cost most passengers.
pub fn missed_flights(study: &Study) -> String {
    let plan = study.end.plan();
    let mut flights: Vec<_> =
        plan.flights().iter().filter_map(|own| Some((own, study.summary.flight(&own.name)?))).collect();
    flights.retain(|(_, result)| result.missed - result.came_late >= 0.05);
    flights.sort_by(|a, b| (b.1.missed - b.1.came_late).total_cmp(&(a.1.missed - a.1.came_late)));
    let remark = match flights.len() {
        0 => return paragraph("No flight loses a passenger to a queue."),
        1..=MOST_FLIGHTS => String::new(),
        count => format!("{count} flights lose passengers to a queue. These lose most."),
    };
    let rows = flights.iter().take(MOST_FLIGHTS).map(|(flight, own)| {
        let counts =
            [own.people, own.boarded, own.missed - own.came_late, own.came_late].map(|count| format!("{count:.0}"));
        [flight.name.clone(), moment(plan.clock, flight.delayed(plan.clock)), own.gate.clone()]
            .into_iter()
            .chain(counts)
            .collect()
    });
    let heading = ["Flight", "Departs", "Gate", "People", "Boarded", "Held up by queues", "Came too late"];
    paragraph(&remark) + &table(&std::iter::once(heading.map(String::from).to_vec()).chain(rows).collect::<Table>())
}

pub fn hours(study: &Study) -> String {
    let plan = study.end.plan();
    let stops = plan.stops.iter().filter(|stop| !stop.hours.is_empty() || plan.facility_of(&stop.name).is_some());
    let exits =
        plan.exits.iter().filter(|exit| !exit.hours.is_empty()).map(|own| (&own.name, own.per_minute, &own.hours));
    let rows = stops.map(|own| (&own.name, own.per_minute, &own.hours)).chain(exits).map(|(name, rate, hours)| {
        vec![name.clone(), rate.map(|rate| rate.to_string()).unwrap_or_default(), Shift::in_words(hours, plan.clock)]
    });
    let rows: Table =
        std::iter::once(["Lane", "People a minute", "Open"].map(String::from).to_vec()).chain(rows).collect();
    if rows.len() > 1 { table(&rows) } else { String::new() }
}

/// Fruin's, for people who stand and wait.
fn level_of_service(square_metres: f64) -> String {
    let level = [1.2, 0.9, 0.65, 0.3, 0.2].iter().filter(|least| square_metres < **least).count();
    char::from(b'A' + level as u8).into()
}

pub fn space(study: &Study) -> String {
    let plan = study.end.plan();
    let row = |name: String, people: f64, area: f64| {
        vec![
            name,
            format!("{people:.0}"),
            format!("{area:.0}"),
            format!("{:.1}", area / people),
            level_of_service(area / people),
        ]
    };
    let queues = plan.facilities.iter().filter_map(|facility| {
        let longest = Some(study.summary.facility(&facility.name)?.longest_queue).filter(|queue| *queue >= 0.5)?;
        let density = facility.queue_density.unwrap_or(study.end.queue_density());
        Some(row(format!("The queue for {}", facility.name), longest, longest / density))
    });
    let lounges = plan.stops.iter().filter_map(|stop| {
        let most = *study.traces.most_seated.get(&stop.name).filter(|most| **most >= 0.5)?;
        let floor = &study.end.floor().decks[plan.storey_of(&stop.storey)].outline.walkable;
        Some(row(stop.name.clone(), most, Region::of(&stop.shape).within(floor).area()))
    });
    let heading = ["Place", "Most people", "Floor (m²)", "m² a person", "Level of service"].map(String::from).to_vec();
    let rows: Table = std::iter::once(heading).chain(queues).chain(lounges).collect();
    let remark = "A queue keeps the spacing that the plan gives it, so its floor is what it needs at its longest. \
                  The levels are Fruin's for people who wait.";
    if rows.len() > 1 {
        paragraph(remark) + &table(&rows)
    } else {
        paragraph("Nobody queues at a facility or waits in a lounge.")
    }
}
