//! CSV files.

use crate::runner::Simulation;
use crate::scenario::{Point, point};
use crate::simulation::{Journey, Row, Series};

const COMMON: [&str; 5] = ["time", "inside", "left", "peak_density", "mean_exposure"];

fn common(row: &Row) -> [f64; 5] {
    [row.time, row.inside, row.left, row.peak_density, row.mean_exposure]
}

/// To nine places, which hides the rounding that steps of time add up.
fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

fn number(value: f64) -> String {
    rounded(value).to_string()
}

/// Keeps a spreadsheet from taking a user's text for a formula.
pub fn as_text(text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

pub fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.into_iter().for_each(|row| drop(writer.write_record(row.iter().map(|field| as_text(field)))));
    writer.into_inner().unwrap_or_default()
}

/// Those of `timeseries.csv`, each with its name. The first is `time`.
pub type Columns = Vec<(String, Vec<f64>)>;

pub fn columns(series: &Series) -> Columns {
    let of = |value: &dyn Fn(&Row) -> f64| series.rows.iter().map(|row| rounded(value(row))).collect();
    let mut columns: Vec<(String, Vec<f64>)> =
        (0..).zip(COMMON).map(|(index, name)| (name.into(), of(&|row| common(row)[index]))).collect();
    let mut gauges: Vec<_> = series.columns.iter().enumerate().collect();
    gauges.sort_by_key(|(_, (gauge, _))| *gauge);
    for (column, (gauge, name)) in gauges {
        columns.push((format!("{}:{name}", gauge.prefix()), of(&|row| row.reading(column))));
    }
    // It comes last, so that the other columns stay where scripts count on finding them.
    if series.rows.iter().any(|row| row.mean_stress.is_some()) {
        columns.push(("mean_stress".into(), of(&|row| row.mean_stress.unwrap_or(0.0))));
    }
    columns
}

/// A column against time.
pub fn curve(columns: &Columns, name: &str) -> Option<Vec<Point>> {
    let ((_, times), (_, values)) = (columns.first()?, columns.iter().find(|(own, _)| own == name)?);
    Some(times.iter().zip(values).map(|(time, value)| point(*time, *value)).collect())
}

impl Simulation {
    /// The journey so far of each individual, as `people.csv` lists them.
    pub fn journeys(&self) -> Vec<Journey> {
        self.plan_run().map(|run| run.journeys()).unwrap_or_default()
    }

    /// The columns of `timeseries.csv` so far, each with its name. The first is `time`.
    pub fn time_series(&self) -> Vec<(String, Vec<f64>)> {
        columns(self.series())
    }
}

/// The text of `timeseries.csv`.
pub fn timeseries(series: &Series) -> Vec<u8> {
    let (header, columns): (Vec<String>, Vec<Vec<f64>>) = columns(series).into_iter().unzip();
    let rows = (0..series.rows.len()).map(|row| columns.iter().map(|column| column[row].to_string()).collect());
    csv(std::iter::once(header).chain(rows))
}

/// The text of `people.csv`.
pub fn people(journeys: Vec<Journey>) -> Vec<u8> {
    let header = ["person", "group", "entered", "left", "exit", "queued", "exposure", "flight", "dose"]
        .map(String::from)
        .to_vec();
    let seconds = |time: f64| number((time * 1e3).round() / 1e3);
    let row = |Journey { person, group, entered, left, exit, queued, exposure, flight, dose }: Journey| {
        let left = left.map(seconds).unwrap_or_default();
        vec![
            person.to_string(),
            group,
            seconds(entered),
            left,
            exit.unwrap_or_default(),
            seconds(queued),
            number(exposure),
            flight.unwrap_or_default(),
            (dose as f32).to_string(),
        ]
    };
    csv(std::iter::once(header).chain(journeys.into_iter().map(row)))
}

/// Several named runs in one table, a row for each run and time.
pub fn of_runs(runs: &[(String, &Series)]) -> Vec<u8> {
    let has_stress = runs.iter().any(|(_, series)| series.has_changing_stress());
    let rows = runs.iter().flat_map(|(name, series)| {
        series.rows.iter().map(move |row| {
            let stress = has_stress.then(|| row.mean_stress.map(number).unwrap_or_default());
            std::iter::once(name.clone()).chain(common(row).map(number)).chain(stress).collect()
        })
    });
    csv(std::iter::once(
        std::iter::once("run").chain(COMMON).chain(has_stress.then_some("mean_stress")).map(String::from).collect(),
    )
    .chain(rows))
}
