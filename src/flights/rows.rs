//! The rows under one row of headings, each as a flight or as the reason why it is none.

use super::cells::Row;
use super::columns::{Columns, Role};
use super::dates::{Readings, readings};
use super::times::Spelling;
use crate::scenario::limits::MAX_PEOPLE;
use crate::scenario::{DAY, ScheduledFlight, TimeOfDay};

/// A flight whose time is not yet set against a plan's clock.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its row, for messages.
    pub place: String,
    pub flight: ScheduledFlight,
    pub is_arrival: bool,
    /// Seconds since the midnight of its date, if it has one.
    pub time: f64,
    pub date: Option<Readings>,
}

pub enum Reading {
    Flights(Vec<Entry>),
    /// Why it is rightly no flight.
    LeftOut(String),
}

fn is_blank(cell: &str) -> bool {
    ["", "-", "–", "—", "NA", "N/A", "#N/A", "NaN", "null"].iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// Whether a cell says "arrival", and not "departure".
fn direction(cell: &str) -> Option<bool> {
    let cell = cell.to_lowercase();
    let is = |letter: &str, stems: [&str; 2]| cell == letter || stems.iter().any(|stem| cell.starts_with(stem));
    (is("a", ["arr", "inb"]) || cell == "in").then_some(true).or(is("d", ["dep", "out"]).then_some(false))
}

/// No count of people or minutes has three decimals, so those are thousands.
fn number(cell: &str) -> Option<f64> {
    let text = cell.replace(char::is_whitespace, "").replace('−', "-");
    let has_thousands =
        text.split_once([',', '.']).is_some_and(|(whole, rest)| rest.len() == 3 && whole.len() <= 2 && whole != "0");
    let text = if has_thousands { text.replace([',', '.'], "") } else { text.replace(',', ".") };
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

pub struct Section<'a> {
    pub columns: Columns<'a>,
    /// Of the departures, the arrivals, and the times of either.
    spellings: [Spelling; 3],
    /// Whether a time with no direction is an arrival's.
    is_of_arrivals: bool,
    /// Whether a row with both times is an aircraft that arrives here and departs again, and not one that flies elsewhere.
    has_turnarounds: bool,
    pub notes: Vec<String>,
}

impl<'a> Section<'a> {
    /// `title` is all that stands above the headings.
    pub fn new(headings: &'a [String], rows: &[Row], title: &str) -> Result<Self, String> {
        let title = title.to_lowercase();
        let (columns, is_of_arrivals) = (Columns::of(headings)?, title.contains("arriv") && !title.contains("depart"));
        let mut section = Self {
            columns,
            spellings: [Spelling::Unknown; 3],
            is_of_arrivals,
            has_turnarounds: false,
            notes: Vec::new(),
        };
        if section.columns.place(Role::Seats).or(section.columns.place(Role::People)).is_none() {
            return Err("no column says how many fly; allowed: one headed `seats`, `pax` or `people`".into());
        }
        // A column headed "type" mostly holds the aircraft's.
        if !rows.iter().any(|row| section.cell(row, Role::Direction).and_then(direction).is_some()) {
            section.columns.leave_out(Role::Direction);
        }
        if [Role::Year, Role::Month, Role::Day].iter().any(|role| section.columns.place(*role).is_none()) {
            [Role::Year, Role::Month, Role::Day].into_iter().for_each(|role| section.columns.leave_out(role));
        }
        let spelling = |role| Spelling::of(rows.iter().filter_map(|row| section.cell(row, role)));
        section.spellings = [Role::Departs, Role::Arrives, Role::Time].map(spelling);
        let time = |row: &Row, which: usize, role| {
            section.spellings[which].read(section.cell(row, role)?).ok().map(|(time, _)| time)
        };
        let stays = rows
            .iter()
            .filter_map(|row| Some((time(row, 0, Role::Departs)? - time(row, 1, Role::Arrives)?).rem_euclid(DAY)));
        let (short, long): (Vec<f64>, Vec<f64>) = stays.partition(|stay| *stay < DAY / 2.0);
        section.has_turnarounds = short.len() > long.len();
        if !(short.is_empty() && long.is_empty()) && section.columns.place(Role::Direction).is_none() {
            let arrives = section.columns.heading(Role::Arrives);
            section.notes.push(match section.has_turnarounds {
                true => "a row with both times is taken as an arrival and a later departure".into(),
                false => {
                    format!("in a row with both times, `{arrives}` is taken to be at the destination, and is not used")
                }
            });
        }
        Ok(section)
    }

    fn cell<'b>(&self, row: &'b Row, role: Role) -> Option<&'b str> {
        row.cells.get(self.columns.place(role)?).map(String::as_str).filter(|cell| !is_blank(cell))
    }

    fn count(&self, row: &Row, role: Role) -> Result<Option<f64>, String> {
        let read = |cell: &str| {
            let count = number(cell).filter(|count| (0.0..=MAX_PEOPLE).contains(count));
            count.ok_or_else(|| {
                format!("{}: `{cell:.80}` is no count; allowed: a number from 0", self.columns.heading(role))
            })
        };
        self.cell(row, role).map(read).transpose()
    }

    fn delay(&self, row: &Row, is_arrival: bool) -> Result<f64, String> {
        let role = if is_arrival && self.columns.place(Role::ArrivalDelay).is_some() {
            Role::ArrivalDelay
        } else {
            Role::Delay
        };
        let Some(cell) = self.cell(row, role) else { return Ok(0.0) };
        let minutes = number(cell.trim_end_matches(['m', 'i', 'n', 's']).trim_start_matches('+'))
            .filter(|_| !cell.ends_with('s') || cell.ends_with("mins"));
        // A workbook holds a cell that shows 0:11 as a part of a day.
        let days = minutes.filter(|_| cell.starts_with("0.") && cell.len() == 10).map(|days| (days * DAY).round());
        let seconds = days
            .or(minutes.map(|own| own * self.columns.delay_unit(role)))
            .or(cell.parse::<TimeOfDay>().ok().map(|own| own.0));
        seconds.filter(|seconds| seconds.abs() <= DAY).ok_or_else(|| {
            format!(
                "{}: `{cell:.80}` is no delay; allowed: minutes up to a day's, such as 11, or 0:11",
                self.columns.heading(role)
            )
        })
    }

    fn date(&self, row: &Row) -> Option<Readings> {
        let parts = || {
            Some(format!(
                "{}-{}-{}",
                self.cell(row, Role::Year)?,
                self.cell(row, Role::Month)?,
                self.cell(row, Role::Day)?
            ))
        };
        self.cell(row, Role::Date).map(String::from).or_else(parts).map(|date| readings(&date))
    }

    /// The columns that hold a row's times, each with whether it is an arrival's.
    fn movements(&self, row: &Row) -> Result<Vec<(Role, bool)>, String> {
        let stated = self.cell(row, Role::Direction).map(|cell| {
            let heading = self.columns.heading(Role::Direction);
            direction(cell)
                .ok_or_else(|| format!("{heading}: `{cell:.80}` says neither arrival nor departure; allowed: A or D"))
        });
        let has = |role| self.cell(row, role).is_some();
        Ok(match (stated.transpose()?, has(Role::Departs), has(Role::Arrives)) {
            (Some(true), _, true) | (None, false, true) => vec![(Role::Arrives, true)],
            (None, true, true) if self.has_turnarounds => vec![(Role::Arrives, true), (Role::Departs, false)],
            (stated, true, _) => vec![(Role::Departs, stated == Some(true))],
            (stated, ..) if has(Role::Time) => vec![(Role::Time, stated.unwrap_or(self.is_of_arrivals))],
            _ => return Err("the row has no time of departure or arrival".into()),
        })
    }

    pub fn read(&self, row: &Row, place: &str) -> Result<Reading, String> {
        let words: Vec<&String> = row.cells.iter().filter(|cell| !cell.is_empty()).collect();
        let first = words.first().map(|word| word.to_lowercase()).unwrap_or_default();
        let is_remark = words.len() == 1 && (first.contains(' ') || !first.contains(|own: char| own.is_ascii_digit()));
        if is_remark || ["total", "sum", "grand total"].iter().any(|word| first.trim_end_matches([':', 's']) == *word) {
            return Ok(Reading::LeftOut(format!("`{:.60}` is no flight", words[0])));
        }
        if row.cells.iter().skip(self.columns.headings.len()).any(|cell| !cell.is_empty()) {
            let (cells, headings) = (row.cells.len(), self.columns.headings.len());
            return Err(format!("the row has {cells} cells; allowed: {headings}, one for each heading"));
        }
        let name = match (self.cell(row, Role::Carrier), self.cell(row, Role::Name)) {
            (Some(carrier), Some(own)) if number(own).is_some() => {
                format!("{carrier}{}{}", if carrier.len() > 3 { " " } else { "" }, own.trim_end_matches(".0"))
            }
            (carrier, own) => own.or(carrier).unwrap_or_default().into(),
        };
        let says_so = |cell: &str| {
            let is_ticked = number(cell) == Some(1.0) || ["true", "yes", "y", "x"].contains(&cell);
            cell.contains("cancel")
                || (is_ticked && self.columns.heading(Role::Status).to_lowercase().contains("cancel"))
        };
        if self.cell(row, Role::Status).is_some_and(|cell| says_so(&cell.to_lowercase())) {
            return Ok(Reading::LeftOut(format!("`{name:.60}` is cancelled")));
        }
        let (seats, spreaders) = (self.count(row, Role::Seats)?, self.count(row, Role::Spreaders)?.unwrap_or(0.0));
        let load = self.cell(row, Role::LoadFactor).map(|cell| {
            let share = number(cell.trim_end_matches('%'))
                .map(|own| if own > 2.0 || cell.ends_with('%') { own / 100.0 } else { own });
            share
                .filter(|share| (0.0..=2.0).contains(share))
                .ok_or_else(|| format!("`{cell:.80}` is no load factor; allowed: such as 0.85 or 85%"))
        });
        let people = self.count(row, Role::People)?.or(load.transpose()?.zip(seats).map(|(load, seats)| load * seats));
        let movements = self.movements(row)?;
        if people.or(seats).is_none() {
            return Err(format!("`{name:.60}` has neither seats nor passengers"));
        }
        let entry = |&(role, is_arrival): &(Role, bool)| {
            let spelling = self.spellings[role as usize - Role::Departs as usize];
            let time = spelling.read(self.cell(row, role).unwrap_or_default());
            let (time, date) = time.map_err(|cause| format!("{}: {cause}", self.columns.heading(role)))?;
            let name = match name.as_str() {
                "" => format!("{} {}", if is_arrival { "arrival" } else { "departure" }, TimeOfDay(time)),
                name if is_arrival && movements.len() > 1 => format!("{name} (arrival)"),
                name => name.into(),
            };
            let (gate, delay) = (self.cell(row, Role::Gate).map(String::from), self.delay(row, is_arrival)?);
            let flight = ScheduledFlight { name, seats, people, spreaders, gate, delay, ..ScheduledFlight::default() };
            Ok(Entry { place: place.into(), flight, is_arrival, time, date: date.or_else(|| self.date(row)) })
        };
        let mut entries = movements.iter().map(entry).collect::<Result<Vec<_>, String>>()?;
        // An aircraft that stays the night has one date for both of its times.
        if let [arrival, departure] = &mut entries[..]
            && arrival.date.is_some()
            && arrival.date == departure.date
            && departure.time < arrival.time
        {
            departure.time += DAY;
        }
        Ok(Reading::Flights(entries))
    }
}
