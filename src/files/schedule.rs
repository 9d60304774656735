//! Tables of flights on the disk.

use std::path::Path;

use super::reading::bytes_of;
use crate::flights::FlightTable;
use crate::scenario::limits::MAX_FILE_BYTES;
use crate::scenario::{Content, Error, Scenario};

/// Nobody reads more.
const MOST_TOLD: usize = 50;

impl FlightTable {
    /// Whether a file is a workbook, or a text with the headings of flights.
    pub fn is_in(path: &Path) -> bool {
        bytes_of(path, MAX_FILE_BYTES).is_ok_and(|bytes| bytes.starts_with(b"PK\x03\x04") || Self::is_meant(&bytes))
    }

    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::read(&path.display().to_string(), &bytes_of(path, MAX_FILE_BYTES)?).map_err(Error::new)
    }
}

impl Scenario {
    /// Replaces the plan's flights with those of a CSV or XLSX file, and gives warnings of what was left out or assumed.
    /// It fails with every row that cannot be read.
    pub fn take_schedule(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let (mut table, file) = (FlightTable::open(path.as_ref())?, path.as_ref().display().to_string());
        let Content::Plan(plan) = &mut self.content else {
            return Err(Error::new(format!("{file}: a corridor has no flights; allowed: a Plan")));
        };
        if !table.broken.is_empty() {
            let more = table.broken.split_off(table.broken.len().min(MOST_TOLD)).len();
            table.broken.extend((more > 0).then(|| format!("{file}: {more} more rows cannot be read")));
            return Err(Error { messages: table.broken, is_shortage: false });
        }
        self.schedule_file = Some(file);
        Ok(table.put_into(plan))
    }
}
