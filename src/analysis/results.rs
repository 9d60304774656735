//! A summary as tables. Units stand in the headings, so that each figure pastes into a spreadsheet as a number.

use std::collections::BTreeMap;

use super::air::significant;
use super::table::as_text;
use super::{Passage, Summary};
use crate::simulation::Outcome;

/// So many flights are listed with their doses, the highest first.
const MOST_DOSED: usize = 10;

/// Rows of cells. The first row is the heading, and the first column holds the names.
pub type Table = Vec<Vec<String>>;

/// Empty for a figure that the run does not have.
fn figure(value: impl Into<Option<f64>>, digits: usize) -> String {
    value.into().map(|value| format!("{value:.digits$}")).unwrap_or_default()
}

/// Empty where nobody has inhaled anything.
fn dose(quanta: Option<f64>) -> String {
    quanta.filter(|quanta| *quanta > 0.0).map(|quanta| significant(quanta, 3)).unwrap_or_default()
}

/// Without the columns in which no row has a figure.
fn without_blanks(table: Table) -> Table {
    let is_filled = |column: &usize| table[1..].iter().any(|row| !row[*column].is_empty());
    let columns: Vec<usize> = (0..table[0].len()).filter(is_filled).collect();
    table.iter().map(|row| columns.iter().map(|column| row[*column].clone()).collect()).collect()
}

fn minutes(seconds: impl Into<Option<f64>>) -> String {
    figure(seconds.into().map(|seconds| seconds / 60.0), 1)
}

/// The heading of moments, which are times of day if the plan has a clock.
fn in_time(summary: &Summary, name: &str) -> String {
    if summary.clock().is_some() { name.into() } else { format!("{name} (s)") }
}

fn at_time(summary: &Summary, seconds: Option<f64>) -> String {
    summary.clock().zip(seconds).map_or_else(|| figure(seconds, 1), |(clock, seconds)| clock.shown_after(seconds))
}

pub fn facilities(summary: &Summary) -> Option<Table> {
    let all = Some(&summary.floor.as_ref()?.facilities).filter(|all| !all.is_empty())?;
    let columns = [
        "Served",
        "Mean wait (min)",
        "95% within (min)",
        "Target (min)",
        "Within target (%)",
        "Longest wait (min)",
        "Longest queue",
        "Lane-hours",
    ];
    Some(of_each(("Facility", columns), all, |own| {
        let [mean, most, target, longest] =
            [own.mean_wait, own.wait_95, own.target_wait, own.longest_wait].map(minutes);
        let [people, within, queue] =
            [own.people, (100.0 * own.within_target).floor(), own.longest_queue].map(|value| figure(value, 0));
        [people, mean, most, target, within, longest, queue, figure(own.lane_hours, 1)]
    }))
}

fn of_each<T, const N: usize>(
    (kind, columns): (&str, [&str; N]),
    entries: &BTreeMap<String, T>,
    cells: impl Fn(&T) -> [String; N],
) -> Table {
    let heading = std::iter::once(kind).chain(columns).map(String::from).collect();
    let rows = entries.iter().map(|(name, entry)| std::iter::once(name.clone()).chain(cells(entry)).collect());
    std::iter::once(heading).chain(rows).collect()
}

fn whole_run(summary: &Summary) -> Table {
    let outcome = match summary.outcome {
        Some(Outcome::Cleared) => "cleared",
        Some(Outcome::Trapped) => "trapped",
        Some(Outcome::Jammed) => "jammed",
        Some(Outcome::TimeLimit) => "time is up",
        None => "running",
    };
    let people = &summary.people;
    let floor = summary.floor.as_ref();
    let beyond = |least: f64, value: Option<f64>| value.filter(|value| *value > least);
    let of_flights = floor.filter(|_| summary.has_flights());
    let longest_wait = floor.and_then(|floor| floor.facilities.values().map(|own| own.longest_wait).reduce(f64::max));
    let by = |name: &str, time: Option<f64>| (in_time(summary, name), at_time(summary, time));
    let [half, most, all] = [("Half", 0), ("95%", 1), ("99%", 2)].map(|(share, place)| {
        let times = floor.filter(|_| !summary.has_flights()).map(|own| [own.time_50, own.time_95, own.time_99]);
        by(&format!("{share} out by"), times.and_then(|times| times[place]))
    });
    let (end, now) = (if summary.clock().is_some() { "Cleared at" } else { "Egress time" }, Some(summary.time));
    let [end, now] = [by(end, summary.egress_time), by("Time", now.filter(|_| summary.egress_time.is_none()))];
    let rows = [
        ("Run", outcome.to_owned()),
        ("95% wait within (min)", minutes(summary.worst_wait_95())),
        ("Longest wait (min)", minutes(longest_wait)),
        ("Missed a flight", figure(of_flights.map(|floor| floor.missed), 0)),
        ("Of those, held up by queues", figure(of_flights.map(|floor| (floor.missed - floor.came_late).max(0.0)), 0)),
        (
            "Lane-hours",
            figure(floor.and_then(|floor| floor.facilities.values().map(|own| own.lane_hours).reduce(|a, b| a + b)), 1),
        ),
        (&end.0, end.1),
        (&now.0, now.1),
        ("People", figure(people.entered, 0)),
        ("Still inside", figure(beyond(0.5, Some(people.inside)), 0)),
        ("Waiting outside", figure(beyond(0.5, Some(people.waiting)), 0)),
        (&half.0, half.1),
        (&most.0, most.1),
        (&all.0, all.1),
        (
            if floor.is_some() { "Peak density (/m²)" } else { "Peak density (/m)" },
            figure(summary.peak_local_density, 2),
        ),
        ("In a crush (person-s)", figure(beyond(0.5, floor.map(|floor| floor.crowded_person_seconds)), 0)),
        ("Longest crush (s)", figure(beyond(0.5, floor.map(|floor| floor.crowded_time)), 0)),
        ("Peak mean stress", figure(summary.notable_stress(), 2)),
        ("Peak CO₂ (ppm)", figure(summary.peak_co2(), 0)),
        ("Mean dose (quanta)", dose(summary.mean_dose())),
        ("At close range (quanta)", dose(summary.air.map(|air| air.close_dose))),
        (
            "Expected infections",
            summary.mean_dose().and(summary.air).map(|air| air.infections_in_words()).unwrap_or_default(),
        ),
        ("Mean exposure", figure(beyond(0.0, Some(summary.mean_exposure)), 4)),
        ("Near a spreader (person-s)", figure(beyond(0.5, floor.map(|floor| floor.close_person_seconds)), 0)),
    ];
    rows.into_iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| vec![name.into(), value]).collect()
}

/// The whole run, and then each kind of place that the plan has.
pub fn tables(summary: &Summary) -> Vec<Table> {
    let mut tables = vec![whole_run(summary)];
    let Some(floor) = &summary.floor else { return tables };
    tables.extend(facilities(summary));
    // A day's rates are typed, and its waits told, in minutes.
    let is_day = summary.has_flights() || !floor.facilities.is_empty();
    let (per, rate) = if is_day { (60.0, "Flow (/min)") } else { (1.0, "Flow (/s)") };
    let flow = |passage: &Passage| figure(per * passage.flow, if is_day { 1 } else { 2 });
    let waits =
        ["Mean wait", "95% within", "Longest wait"].map(|own| format!("{own} ({})", if is_day { "min" } else { "s" }));
    let of_stops = ["Served", rate, &waits[0], &waits[1], &waits[2], "Longest queue"];
    tables.extend([
        of_each(("Stop", of_stops), &floor.stops, |stop| {
            let [mean, most, longest] = [stop.mean_wait, stop.wait_95, stop.longest_wait]
                .map(|wait| if is_day { minutes(wait) } else { figure(wait, 0) });
            [figure(stop.people, 0), flow(stop), mean, most, longest, figure(stop.longest_queue, 0)]
        }),
        of_each(("Exit", ["People", rate]), &floor.exits, |exit| [figure(exit.people, 0), flow(exit)]),
        of_each(("Line", ["Forward", "Back", rate]), &floor.lines, |line: &Passage| {
            [figure(line.forward, 0), figure(line.backward, 0), flow(line)]
        }),
        without_blanks(of_each(
            ("Area", ["Peak density (/m²)", "Mean speed (m/s)", "Peak CO₂ (ppm)"]),
            &floor.areas,
            |area| [figure(area.peak_density, 2), figure(area.mean_speed, 2), figure(area.peak_co2, 0)],
        )),
    ]);
    let carried = |passage: &Passage| [figure(passage.people, 0), flow(passage)];
    let connectors = [("Stair", &floor.stairs), ("Escalator", &floor.escalators), ("Lift", &floor.lifts)];
    tables.extend(connectors.map(|(kind, all)| of_each((kind, ["People", rate]), all, carried)));
    if floor.storeys.len() > 1 {
        tables.push(of_each(
            ("Storey", [&in_time(summary, "Empty by"), "Peak density (/m²)"]),
            &floor.storeys,
            |storey| [at_time(summary, storey.egress_time), figure(storey.peak_local_density, 2)],
        ));
    }
    if floor.groups.len() > 1 {
        let columns = [&in_time(summary, "Out by"), "Mean exposure", "Mean dose (quanta)"];
        let mut groups = of_each(("Group", columns), &floor.groups, |group| {
            [at_time(summary, group.egress_time), figure(group.mean_exposure, 4), dose(group.mean_dose)]
        });
        let count = if summary.mean_dose().is_some() { 4 } else { 2 + usize::from(summary.mean_exposure > 0.0) };
        groups.iter_mut().for_each(|row| row.truncate(count));
        tables.push(groups);
    }
    if summary.mean_dose().is_some() {
        let mut flights = of_each(("Flight", ["Mean dose (quanta)"]), &floor.flights, |own| [dose(own.mean_dose)]);
        let dose_of = |row: &Vec<String>| floor.flights[&row[0]].mean_dose.unwrap_or(0.0);
        flights[1..].sort_by(|a, b| dose_of(b).total_cmp(&dose_of(a)));
        flights.truncate(1 + MOST_DOSED);
        tables.push(flights);
    }
    tables.retain(|table| table.len() > 1);
    tables
}

/// With tabs between the cells and an empty line between the tables, as spreadsheets take them from the clipboard.
pub fn for_pasting(tables: &[Table]) -> String {
    let cell = |text: &String| as_text(text.replace(char::is_control, " ").replace('"', "”").trim_start());
    let row = |cells: &Vec<String>| cells.iter().map(cell).collect::<Vec<_>>().join("\t") + "\n";
    tables.iter().map(|table| table.iter().map(row).collect::<String>()).collect::<Vec<_>>().join("\n")
}
