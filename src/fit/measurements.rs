//! A table of measurements, read as spreadsheets save it.

use std::path::Path;

use csv::StringRecord;

use super::numbers::{DecimalMark, is_blank};
use crate::files::text_of;
use crate::scenario::limits::MAX_MEASURED_CELLS;
use crate::scenario::{Error, Point, point, read};

pub const TABLE_EXTENSIONS: [&str; 3] = ["csv", "tsv", "txt"];
const WORKBOOK_EXTENSIONS: [&str; 4] = ["xlsx", "xls", "ods", "numbers"];

fn has_extension(path: &Path, among: &[&str]) -> bool {
    path.extension().is_some_and(|own| among.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Goes by the extension. It is true also of workbooks, for which reading only says how to save them.
pub fn is_table(path: &Path) -> bool {
    has_extension(path, &TABLE_EXTENSIONS) || has_extension(path, &WORKBOOK_EXTENSIONS)
}

/// A table with `time`, in seconds, and any columns of `timeseries.csv`.
#[derive(Clone, Debug)]
pub struct Measurements {
    pub(crate) file: String,
    pub(super) columns: Vec<Column>,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub heading: String,
    /// Counted from 1.
    pub place: usize,
    /// Times with their values, in order. A cell that cannot be read is a fault only if the column is used.
    pub values: Result<Vec<Point>, String>,
}

/// Without what differs from one typist to the next.
pub(super) fn plain(heading: &str) -> String {
    heading.to_lowercase().replace(char::is_whitespace, "")
}

fn is_time(heading: &str) -> bool {
    ["time", "time(s)", "time[s]"].contains(&plain(heading).as_str())
}

impl Measurements {
    /// Reads a CSV file with commas, semicolons or tabs, in UTF-8, UTF-16 or Windows-1252.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, file) = (path.as_ref(), path.as_ref().display().to_string());
        if has_extension(path, &WORKBOOK_EXTENSIONS) {
            return Err(Error::new(format!("{file}: a workbook cannot be read; save its sheet as CSV")));
        }
        Self::parse_named(&file, &text_of(path)?)
    }

    /// Reads the text of such a file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_named("measurements", text)
    }

    fn parse_named(file: &str, text: &str) -> Result<Self, Error> {
        let text = read::tidied(text);
        // The headings are the first row with `time`, so titles may stand above them.
        let headed = |delimiter: u8| {
            let mut rows = read::rows(&text, delimiter);
            rows.find(|(_, row)| row.len() > 1 && row.iter().any(is_time)).map(|first| (first, rows, delimiter))
        };
        let found = [b',', b';', b'\t'].into_iter().filter_map(headed).min_by_key(|((line, _), ..)| *line);
        let Some(((line, headings), below, delimiter)) = found else {
            let first = text.lines().find(|line| !line.trim().is_empty());
            let found = first.map_or("the file is empty".into(), |line| format!("the table begins with `{line:.80}`"));
            let allowed = "the heading `time`, for seconds, and then any of timeseries.csv, such as `time,exit:door`";
            return Err(Error::new(format!("{file}:1: {found}; allowed: {allowed}")));
        };
        let times: Vec<usize> = (0..headings.len()).filter(|place| is_time(&headings[*place])).collect();
        let [time] = times[..] else {
            return Err(Error::new(format!("{file}:{line}: {} columns are headed `time`; allowed: 1", times.len())));
        };
        let most = MAX_MEASURED_CELLS / headings.len();
        let below: Vec<_> = below.filter(|(_, row)| !row.iter().all(is_blank)).take(most + 1).collect();
        if below.len() > most {
            let cure = "Keep fewer rows or columns";
            return Err(Error::new(format!(
                "{file}: the table is too large; allowed: {MAX_MEASURED_CELLS} cells. {cure}"
            )));
        }
        if let Some((line, row)) = below.iter().find(|(_, row)| !row.iter().skip(headings.len()).all(is_blank)) {
            let cause = format!("the row has {} cells; allowed: {}, one for each heading", row.len(), headings.len());
            return Err(Error::new(format!("{file}:{line}: {cause}. Between commas, a number takes a decimal point")));
        }
        let mark = DecimalMark::among(below.iter().flat_map(|(_, row)| row.iter().collect::<Vec<_>>()), delimiter);
        let column = |place: usize| {
            let heading = &headings[place];
            let value = |(line, row): &(u64, StringRecord)| {
                let cell = row.get(place).filter(|cell| !is_blank(cell))?;
                let value = mark.number(cell).map_err(|cause| format!("{heading:.80}: {cause}"));
                let pair = mark.seconds(row.get(time).unwrap_or_default()).and_then(|time| Ok(point(time, value?)));
                Some(pair.map_err(|cause| format!("{file}:{line}: {cause}")))
            };
            let mut values: Result<Vec<Point>, String> = below.iter().filter_map(value).collect();
            values.iter_mut().for_each(|values| values.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))));
            Column { heading: heading.into(), place: place + 1, values }
        };
        let is_there = |column: &Column| !column.heading.is_empty() || column.values != Ok(Vec::new());
        let columns = (0..headings.len()).filter(|place| *place != time).map(column).filter(is_there).collect();
        Ok(Self { file: file.into(), columns })
    }
}
