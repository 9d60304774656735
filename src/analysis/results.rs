//! A summary as tables. Units stand in the headings, so that each figure pastes into a spreadsheet as a number.

use std::collections::BTreeMap;

use super::table::as_text;
use super::{Passage, Summary};
use crate::simulation::Outcome;

/// Rows of cells. The first row is the heading, and the first column holds the names.
pub type Table = Vec<Vec<String>>;

/// Empty for a figure that the run does not have.
fn figure(value: impl Into<Option<f64>>, digits: usize) -> String {
    value.into().map(|value| format!("{value:.digits$}")).unwrap_or_default()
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
    let rows = [
        ("Run", outcome.to_owned()),
        ("Egress time (s)", figure(summary.egress_time, 1)),
        ("Time (s)", figure(Some(summary.time).filter(|_| summary.egress_time.is_none()), 1)),
        ("People", figure(people.entered, 0)),
        ("Still inside", figure(beyond(0.5, Some(people.inside)), 0)),
        ("Waiting outside", figure(beyond(0.5, Some(people.waiting)), 0)),
        ("Half out by (s)", figure(floor.and_then(|floor| floor.time_50), 1)),
        ("95% out by (s)", figure(floor.and_then(|floor| floor.time_95), 1)),
        ("99% out by (s)", figure(floor.and_then(|floor| floor.time_99), 1)),
        (
            if floor.is_some() { "Peak density (/m²)" } else { "Peak density (/m)" },
            figure(summary.peak_local_density, 2),
        ),
        ("In a crush (person-s)", figure(beyond(0.5, floor.map(|floor| floor.crowded_person_seconds)), 0)),
        ("Longest crush (s)", figure(beyond(0.5, floor.map(|floor| floor.crowded_time)), 0)),
        ("Peak mean stress", figure(summary.notable_stress(), 2)),
        ("Mean exposure", figure(beyond(0.0, Some(summary.mean_exposure)), 4)),
        ("Near a spreader (person-s)", figure(beyond(0.5, floor.map(|floor| floor.close_person_seconds)), 0)),
    ];
    rows.into_iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| vec![name.into(), value]).collect()
}

/// The whole run, and then each kind of place that the plan has.
pub fn tables(summary: &Summary) -> Vec<Table> {
    let mut tables = vec![whole_run(summary)];
    let Some(floor) = &summary.floor else { return tables };
    let of_stops = ["Served", "Flow (/s)", "Mean wait (s)", "95% within (s)", "Longest wait (s)", "Longest queue"];
    tables.extend([
        of_each(("Stop", of_stops), &floor.stops, |stop| {
            let [people, mean, most, longest, queue] =
                [Some(stop.people), stop.mean_wait, stop.wait_95, stop.longest_wait, stop.longest_queue]
                    .map(|value| figure(value, 0));
            [people, figure(stop.flow, 2), mean, most, longest, queue]
        }),
        of_each(("Exit", ["People", "Flow (/s)"]), &floor.exits, |exit| [figure(exit.people, 0), figure(exit.flow, 2)]),
        of_each(("Line", ["Forward", "Back", "Flow (/s)"]), &floor.lines, |line: &Passage| {
            [figure(line.forward, 0), figure(line.backward, 0), figure(line.flow, 2)]
        }),
        of_each(("Area", ["Peak density (/m²)", "Mean speed (m/s)"]), &floor.areas, |area| {
            [figure(area.peak_density, 2), figure(area.mean_speed, 2)]
        }),
    ]);
    let carried = |passage: &Passage| [figure(passage.people, 0), figure(passage.flow, 2)];
    let connectors = [("Stair", &floor.stairs), ("Escalator", &floor.escalators), ("Lift", &floor.lifts)];
    tables.extend(connectors.map(|(kind, all)| of_each((kind, ["People", "Flow (/s)"]), all, carried)));
    if floor.storeys.len() > 1 {
        tables.push(of_each(("Storey", ["Empty by (s)", "Peak density (/m²)"]), &floor.storeys, |storey| {
            [figure(storey.egress_time, 1), figure(storey.peak_local_density, 2)]
        }));
    }
    if floor.groups.len() > 1 {
        let mut groups = of_each(("Group", ["Out by (s)", "Mean exposure"]), &floor.groups, |group| {
            [figure(group.egress_time, 1), figure(group.mean_exposure, 4)]
        });
        if summary.mean_exposure == 0.0 {
            groups.iter_mut().for_each(|row| row.truncate(2));
        }
        tables.push(groups);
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
