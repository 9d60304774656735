//! The charts that are made of results, and their files.

use super::chart::{Chart, Style};
use super::{Sheet, Theme, svg};
use crate::scenario::{Bounds, Point, point};
use crate::simulation::{Row, Series};

/// People inside over time for each named run, with their mean exposure if there is any, and their mean stress if it moves.
pub fn over_time(runs: &[(String, &Series)]) -> Vec<Chart> {
    let chart = |label: &str, value: fn(&Row) -> f64| {
        runs.iter().fold(Chart::new("Time (s)", label), |chart, (name, series)| {
            chart.with(name, Style::Line, series.rows.iter().map(|row| point(row.time, value(row))))
        })
    };
    let is_exposed = runs.iter().flat_map(|(_, series)| series.rows.iter()).any(|row| row.mean_exposure > 0.0);
    let exposure = is_exposed.then(|| chart("Mean exposure", |row| row.mean_exposure));
    let is_stirred = runs.iter().any(|(_, series)| series.has_changing_stress());
    let stress = is_stirred.then(|| chart("Mean stress", |row| row.mean_stress.unwrap_or(0.0)));
    std::iter::once(chart("People inside", |row| row.inside)).chain(exposure).chain(stress).collect()
}

/// The charts side by side, as an SVG file.
pub fn as_svg(charts: &[Chart]) -> String {
    let (each, theme) = (point(if charts.len() > 2 { 400.0 } else { 520.0 }, 340.0), &Theme::LIGHT);
    let (mut sheet, size) = (Sheet::default(), point(each.x * charts.len() as f64, each.y));
    sheet.rect(Point::default(), size, theme.floor);
    for (index, chart) in charts.iter().enumerate() {
        let corner = point(each.x * index as f64, 0.0);
        chart.draw(&mut sheet, Bounds::between(corner, corner + each), theme, 1.0);
    }
    svg::document(&sheet, size)
}
