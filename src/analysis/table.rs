//! CSV files.

use crate::simulation::{Row, Series};

const COMMON: [&str; 5] = ["time", "inside", "left", "peak_density", "mean_exposure"];

fn common(row: &Row) -> [f64; 5] {
    [row.time, row.inside, row.left, row.peak_density, row.mean_exposure]
}

/// To nine places, which hides the rounding that steps of time add up.
fn number(value: f64) -> String {
    ((value * 1e9).round() / 1e9 + 0.0).to_string()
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

/// The text of `timeseries.csv`.
pub fn timeseries(series: &Series) -> Vec<u8> {
    let mut order: Vec<usize> = (0..series.columns.len()).collect();
    order.sort_by_key(|&column| series.columns[column].0);
    let named =
        order.iter().map(|&column| &series.columns[column]).map(|(gauge, name)| format!("{}:{name}", gauge.prefix()));
    // It comes last, so that the other columns stay where scripts count on finding them.
    let stress = series.rows.iter().any(|row| row.mean_stress.is_some()).then(|| "mean_stress".into());
    let header = COMMON.map(String::from).into_iter().chain(named).chain(stress).collect();
    let rows = series.rows.iter().map(|row| {
        let readings = order.iter().map(|&column| row.reading(column));
        common(row).into_iter().chain(readings).chain(row.mean_stress).map(number).collect()
    });
    csv(std::iter::once(header).chain(rows))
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
