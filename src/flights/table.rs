//! A whole file of flights, with what became of each column and each row.

use std::collections::BTreeMap;

use super::cells::{self, Sheet};
use super::columns::is_heading;
use super::dates::order_of;
use super::rows::{Entry, Reading, Section};
use crate::scenario::limits::{MAX_FLIGHTS, MAX_TIME};
use crate::scenario::{DAY, read};

#[derive(Clone, Debug, Default)]
pub struct FlightTable {
    /// Each heading, with what it was taken for.
    pub columns: Vec<(String, Option<&'static str>)>,
    /// If they have dates, their times count from the midnight before the first.
    pub(super) entries: Vec<Entry>,
    pub(super) is_dated: bool,
    /// The rows that should be flights and cannot be read, each with its place and its cause.
    pub broken: Vec<String>,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

impl FlightTable {
    /// An XLSX workbook, or a delimited text in any of the usual encodings. `file` names it in messages.
    pub fn read(file: &str, bytes: &[u8]) -> Result<Self, String> {
        let sheets = match bytes {
            [b'P', b'K', 3, 4, ..] => cells::of_workbook(bytes),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                Err("an old or a locked workbook cannot be read; save it as XLSX or CSV".into())
            }
            _ => cells::of_text(&read::decode(bytes)).map(|sheet| vec![sheet]),
        };
        let (sheets, mut table) = (sheets.map_err(|cause| format!("{file}: {cause}"))?, Self::default());
        sheets.iter().try_for_each(|sheet| table.add(file, sheet))?;
        if table.columns.is_empty() {
            let first = sheets.iter().flat_map(|sheet| &sheet.rows).next();
            let found =
                first.map_or("it is empty".into(), |row| format!("it begins with `{:.80}`", row.cells.join(",")));
            let allowed = "headings for a time and for the seats or the passengers, such as `flight,departs,seats`";
            return Err(format!("{file}: no row of headings was found, and {found}; allowed: {allowed}"));
        }
        table.count_days();
        table.tell_names_apart();
        match table.entries.len() {
            0 if table.broken.is_empty() => Err(format!("{file}: there is no flight under the headings")),
            count if count > MAX_FLIGHTS => {
                Err(format!("{file}: {count} flights are too many; allowed: {MAX_FLIGHTS}"))
            }
            _ => Ok(table),
        }
    }

    /// Whether a text has the headings of flights, be it sound or not.
    pub fn is_meant(bytes: &[u8]) -> bool {
        cells::of_text(&read::decode(bytes)).map_or(true, |sheet| sheet.rows.iter().any(|row| is_heading(&row.cells)))
    }

    /// The departures and the arrivals.
    pub fn counts(&self) -> [usize; 2] {
        [false, true].map(|is_arrival| self.entries.iter().filter(|entry| entry.is_arrival == is_arrival).count())
    }

    /// A sheet may have several rows of headings, as when its arrivals follow its departures.
    fn add(&mut self, file: &str, Sheet { name, rows }: &Sheet) -> Result<(), String> {
        let place = |line: u64| {
            if name.is_empty() { format!("{file}:{line}") } else { format!("{file}, sheet `{name}`, row {line}") }
        };
        let starts: Vec<usize> = (0..rows.len()).filter(|row| is_heading(&rows[*row].cells)).collect();
        if starts.is_empty() && !rows.is_empty() {
            self.notes.push(format!("{file}: the sheet `{name}` has no headings of flights, and is left out"));
        }
        for (index, &start) in starts.iter().enumerate() {
            let below = &rows[start + 1..*starts.get(index + 1).unwrap_or(&rows.len())];
            let above = rows[if index == 0 { 0 } else { start - 1 }..start].iter().map(|row| row.cells.join(" "));
            let title = above.fold(name.clone(), |title, line| title + " " + &line);
            let here = place(rows[start].line);
            let section =
                Section::new(&rows[start].cells, below, &title).map_err(|cause| format!("{here}: {cause}"))?;
            self.notes.extend(section.notes.iter().map(|note| format!("{here}: {note}")));
            let new: Vec<_> = section.columns.meanings().filter(|column| !self.columns.contains(column)).collect();
            self.columns.extend(new);
            for (row, place) in below.iter().map(|row| (row, place(row.line))) {
                match section.read(row, &place) {
                    Ok(Reading::Flights(entries)) => self.entries.extend(entries),
                    Ok(Reading::LeftOut(why)) => self.notes.push(format!("{place}: {why}, and is left out")),
                    Err(cause) => self.broken.push(format!("{place}: {cause}")),
                }
            }
        }
        Ok(())
    }

    fn count_days(&mut self) {
        let dates: Vec<_> = self.entries.iter().filter_map(|entry| entry.date).collect();
        let order = order_of(&dates);
        let Some(first) = dates.iter().filter_map(|date| date[order]).min().or((!dates.is_empty()).then_some(0)) else {
            return;
        };
        self.is_dated = true;
        self.entries.retain_mut(|entry| {
            let cause = match entry.date.map(|date| date[order].map(|day| f64::from(day - first) * DAY)) {
                Some(Some(seconds)) if seconds < MAX_TIME => {
                    entry.time += seconds;
                    return true;
                }
                Some(Some(seconds)) => {
                    format!("its date is {} days after the first; allowed: a week's flights", seconds / DAY)
                }
                Some(None) => "its date cannot be read; allowed: such as 2011-06-07".into(),
                None => "it has no date, though other rows have".into(),
            };
            self.broken.push(format!("{}: {cause}", entry.place));
            false
        });
    }

    /// Results go by a flight's name. The order of the rows must not matter, so they are sorted first.
    fn tell_names_apart(&mut self) {
        self.entries.sort_by(|a, b| a.time.total_cmp(&b.time).then_with(|| a.flight.name.cmp(&b.flight.name)));
        let mut seen: BTreeMap<String, (usize, Entry)> = BTreeMap::new();
        let mut renamed = Vec::new();
        self.entries.retain_mut(|entry| {
            let Some((count, last)) = seen.get_mut(&entry.flight.name) else {
                seen.insert(entry.flight.name.clone(), (1, entry.clone()));
                return true;
            };
            let is_unnamed = entry.flight.name.starts_with("departure ") || entry.flight.name.starts_with("arrival ");
            if (last.time, last.is_arrival) == (entry.time, entry.is_arrival) && !is_unnamed {
                self.broken.push(format!(
                    "{}: `{}` is listed twice for one time, first at {}",
                    entry.place, entry.flight.name, last.place
                ));
                return false;
            }
            (*count, *last) = (*count + 1, entry.clone());
            entry.flight.name += &format!(" ({count})");
            renamed.push(format!("{}: the name is used again, so this flight is `{}`", entry.place, entry.flight.name));
            true
        });
        let more = renamed.split_off(renamed.len().min(3)).len();
        self.notes.extend(
            renamed.into_iter().chain((more > 0).then(|| format!("{more} more flights are numbered in that way"))),
        );
    }
}
