//! Dates, of which only the days between them matter.

use jiff::civil::{Date, date};

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// Days as a spreadsheet counts them, if the day stands before the month, and if it stands after.
pub type Readings = [Option<i32>; 2];

pub fn readings(text: &str) -> Readings {
    if let Some(days) = text.replace(',', ".").parse::<f64>().ok().filter(|days| (20_000.0..100_000.0).contains(days)) {
        return [Some(days as i32); 2];
    }
    let text = text.to_lowercase();
    let month = MONTHS.iter().position(|name| text.contains(name)).map(|month| month as i32 + 1);
    let numbers: Vec<i32> =
        text.split(|own: char| !own.is_ascii_digit()).filter_map(|part| part.parse().ok()).collect();
    let day = |year: i32, month: i32, day: i32| {
        let year = if year < 100 { year + 2000 } else { year };
        let own = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some((own - date(1899, 12, 30)).get_days())
    };
    match (month, &numbers[..]) {
        (None, &[all @ 19_000_101..=29_991_231]) => [day(all / 10_000, all / 100 % 100, all % 100); 2],
        (None, &[year @ 100..10_000, month, own, ..])
        | (Some(month), &[year @ 100..10_000, own, ..] | &[own, year, ..]) => [day(year, month, own); 2],
        (None, &[first, second, year, ..]) => [day(year, second, first), day(year, first, second)],
        (Some(month), &[own]) => [day(2000, month, own); 2],
        _ => [None; 2],
    }
}

/// Which of the two readings a whole table has: the one that leaves fewest unread, and then spans the fewest days.
pub fn order_of(all: &[Readings]) -> usize {
    let badness = |order: &usize| {
        let days = || all.iter().filter_map(|own| own[*order]);
        (all.len() - days().count(), days().max().zip(days().min()).map(|(last, first)| last - first))
    };
    (0..2).min_by_key(badness).unwrap_or(0)
}
