//! The charts that are made of results, and their files.

use super::chart::{Chart, Style};
use super::{Sheet, Theme, svg};
use crate::scenario::{Bounds, Facility, Plan, Point, point};
use crate::simulation::{AIR_COLUMNS, Gauge, Row, Series};

/// People inside over time for each named run, with their mean exposure if there is any, and their mean stress if it moves.
pub fn over_time(runs: &[(String, &Series)]) -> Vec<Chart> {
    let chart = |label: &str, value: fn(&Row) -> f64| {
        runs.iter().fold(
            Chart::over_time(runs.first().and_then(|(_, series)| series.clock), label),
            |chart, (name, series)| {
                chart.with(name, Style::Line, series.rows.iter().map(|row| point(row.time, value(row))))
            },
        )
    };
    let is_exposed = runs.iter().flat_map(|(_, series)| series.rows.iter()).any(|row| row.mean_exposure > 0.0);
    let exposure = is_exposed.then(|| chart("Mean exposure", |row| row.mean_exposure));
    let is_stirred = runs.iter().any(|(_, series)| series.has_changing_stress());
    let stress = is_stirred.then(|| chart("Mean stress", |row| row.mean_stress.unwrap_or(0.0)));
    std::iter::once(chart("People inside", |row| row.inside))
        .chain(of_air(runs))
        .chain(exposure)
        .chain(stress)
        .collect()
}

/// For each of `AIR_COLUMNS`.
pub const AIR_TITLES: [&str; 2] = ["Highest CO₂, ppm", "Mean dose, quanta"];

/// Of the runs that follow the air. Nothing is charted that stays at zero.
fn of_air(runs: &[(String, &Series)]) -> Vec<Chart> {
    let chart = |(name, title): (&str, &str)| {
        let runs = runs.iter().filter_map(|(run, series)| Some((run, series, series.find(Gauge::Air, name)?)));
        let (_, first, _) = runs.clone().find(|(_, series, column)| series.peak(*column) > 0.0)?;
        Some(runs.fold(Chart::over_time(first.clock, title), |chart, (run, series, column)| {
            chart.with(run, Style::Line, series.rows.iter().map(|row| point(row.time, row.reading(column))))
        }))
    };
    AIR_COLUMNS.into_iter().zip(AIR_TITLES).filter_map(chart).collect()
}

/// The highest reading in each of at most so many spans of time, so that no peak is lost.
pub fn peaks(series: &Series, spans: usize, reading: impl Fn(&Row) -> f64) -> Vec<Point> {
    let every = series.rows.len().div_ceil(spans).max(1);
    let mut peaks: Vec<Point> = Vec::new();
    for (index, row) in series.rows.iter().enumerate() {
        match peaks.last_mut().filter(|_| index % every > 0) {
            Some(peak) => peak.y = peak.y.max(reading(row)),
            None => peaks.push(point(row.time, reading(row))),
        }
    }
    peaks
}

/// A facility's wait against its target, its queue and its open lanes, for each named run with its plan.
pub fn of_facility(facility: &Facility, runs: &[(String, &Plan, &Series)]) -> [Chart; 3] {
    let clock = runs.first().and_then(|(_, plan, _)| plan.clock);
    let end = runs.iter().filter_map(|(.., series)| series.rows.last()).fold(1.0, |end, row| row.time.max(end));
    let chart = |what: &str| Chart::over_time(clock, &format!("{what}: {}", facility.name));
    let of = |gauge: Gauge, what: &str, scale: f64| {
        runs.iter().fold(chart(what), |chart, (name, _, series)| {
            let column = series.columns.iter().position(|(own, name)| (*own, name) == (gauge, &facility.name));
            chart.with(
                name,
                Style::Line,
                column.map(|own| peaks(series, 500, |row| scale * row.reading(own))).unwrap_or_default(),
            )
        })
    };
    let target = [0.0, end].map(|time| point(time, facility.target_wait / 60.0));
    let lanes = runs.iter().fold(chart("Open lanes"), |chart, (name, plan, _)| {
        chart.with(name, Style::Line, open_lanes(plan, &facility.name, end))
    });
    [
        of(Gauge::FacilityWait, "Wait (min)", 1.0 / 60.0).with("target", Style::Dashes, target),
        of(Gauge::FacilityQueue, "Queue", 1.0),
        lanes,
    ]
}

/// The corners of a curve of steps, up to some time.
fn open_lanes(plan: &Plan, facility: &str, end: f64) -> Vec<Point> {
    let stops = plan.stops.iter().filter(|stop| plan.facility_of(&stop.name).is_some_and(|own| own.name == facility));
    let hours: Vec<_> = stops.map(|stop| stop.opening(plan.clock)).collect();
    let changes = hours.iter().flatten().flat_map(|own| own.after(0.0)).flat_map(|span| [span.from, span.to]);
    let mut times: Vec<f64> = changes.filter(|time| (0.0..end).contains(time)).chain([0.0, end]).collect();
    times.sort_by(f64::total_cmp);
    let open = |time: f64| hours.iter().filter(|own| own.as_ref().is_none_or(|own| own.is_open(time))).count() as f64;
    times.windows(2).flat_map(|pair| [pair[0], pair[1]].map(|time| point(time, open(pair[0])))).collect()
}

/// The charts side by side, as an SVG file.
pub fn as_svg(charts: &[Chart]) -> String {
    let size = usual_size(charts);
    svg::document(&side_by_side(charts, Bounds::between(Point::default(), size), 1.0), size, None)
}

pub fn usual_size(charts: &[Chart]) -> Point {
    point(if charts.len() > 2 { 400.0 } else { 520.0 } * charts.len() as f64, 340.0)
}

/// On white.
pub fn side_by_side(charts: &[Chart], area: Bounds, unit: f64) -> Sheet {
    let (mut sheet, each) = (Sheet::default(), point(area.size().x / charts.len() as f64, area.size().y));
    sheet.rect(area.min, area.max, Theme::WHITE.floor);
    for (index, chart) in charts.iter().enumerate() {
        let corner = area.min + point(each.x * index as f64, 0.0);
        chart.draw(&mut sheet, Bounds::between(corner, corner + each), &Theme::WHITE, unit);
    }
    sheet
}
