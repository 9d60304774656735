//! The cells of a workbook or of a delimited text.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

use super::columns::is_heading;
use crate::scenario::limits::MAX_FLIGHTS;
use crate::scenario::read;

/// Cells further right are remarks. A sheet may have far more rows than flights, but not without end.
const MOST_COLUMNS: usize = 200;
const MOST_ROWS: usize = 2 * MAX_FLIGHTS;

pub struct Row {
    /// Counted from 1.
    pub line: u64,
    pub cells: Vec<String>,
}

pub struct Sheet {
    /// Empty for a text.
    pub name: String,
    /// Those that are not empty.
    pub rows: Vec<Row>,
}

fn too_long() -> String {
    format!("the table is too long; allowed: {MAX_FLIGHTS} flights")
}

/// The delimiter is the one that makes headings of the earliest row.
pub fn of_text(text: &str) -> Result<Sheet, String> {
    let text = read::tidied(text);
    let with = |delimiter: u8| -> Vec<Row> {
        let rows = read::rows(&text, delimiter).filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
        let row = |(line, cells): (u64, csv::StringRecord)| Row {
            line,
            cells: cells.iter().take(MOST_COLUMNS).map(String::from).collect(),
        };
        rows.take(MOST_ROWS + 1).map(row).collect()
    };
    let first_heading =
        |rows: &Vec<Row>| rows.iter().find(|row| is_heading(&row.cells)).map_or(u64::MAX, |row| row.line);
    let rows = [b',', b';', b'\t', b'|'].map(with).into_iter().min_by_key(first_heading).unwrap_or_default();
    if rows.len() > MOST_ROWS { Err(too_long()) } else { Ok(Sheet { name: String::new(), rows }) }
}

/// Cell by cell, since one stray cell far out would make a whole sheet too large to hold.
pub fn of_workbook(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let unreadable = |error: calamine::XlsxError| format!("cannot be read as an XLSX workbook: {error}");
    let mut workbook: Xlsx<_> = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let is_shown = |sheet: &&calamine::Sheet| {
        (sheet.typ, sheet.visible) == (calamine::SheetType::WorkSheet, calamine::SheetVisible::Visible)
    };
    let names: Vec<String> =
        workbook.sheets_metadata().iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect();
    let mut sheet_of = |name: String| {
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        while let Some(cell) = reader.next_cell().map_err(unreadable)? {
            let (row, column) = (cell.get_position().0, cell.get_position().1 as usize);
            // A time or a date is the number of days that a spreadsheet keeps for it.
            let text = match Data::from(cell.get_value().clone()) {
                Data::DateTime(days) => format!("{:.8}", days.as_f64()),
                other => other.to_string().trim().to_owned(),
            };
            if column < MOST_COLUMNS && !text.is_empty() {
                let cells = rows.entry(row).or_default();
                cells.resize(cells.len().max(column + 1), String::new());
                cells[column] = text;
            }
            if rows.len() > MOST_ROWS {
                return Err(too_long());
            }
        }
        let rows = rows.into_iter().map(|(row, cells)| Row { line: u64::from(row) + 1, cells }).collect();
        Ok(Sheet { name: name.clone(), rows })
    };
    names.into_iter().map(&mut sheet_of).collect()
}
