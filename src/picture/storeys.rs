//! Where each storey of a building lies in a picture, and what says which it is.

use super::lettering::text_width;
use super::view::extent;
use super::{Sheet, Site, Theme, View, faded};
use crate::scenario::{Bounds, Point, people, point};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arrangement {
    One,
    #[default]
    SideBySide,
    /// One above the other at a slant, and far enough apart that none hides another.
    Stacked,
}

/// In units of text size: the line over a storey for its name, or in a stack the column beside it.
const NAME_LINE: f64 = 22.0;
const NAME_COLUMN: f64 = 120.0;

/// A view for each of so many storeys, from the highest down. `margins` are those of `View::fitting`.
pub fn views(
    area: Bounds,
    (count, is_stacked): (usize, bool),
    bounds: Bounds,
    margins: [f64; 2],
    unit: f64,
) -> Vec<View> {
    if count == 1 {
        return vec![View::fitting(area, bounds, margins)];
    }
    let corner = area.min + point(0.0, margins[0].min(area.size().y / 4.0));
    let cell = |columns: usize| {
        point((area.max.x - corner.x) / columns as f64, (area.max.y - corner.y) / count.div_ceil(columns) as f64)
    };
    let scale = |columns: &usize| {
        (cell(*columns).x / bounds.size().x).min((cell(*columns).y - NAME_LINE * unit) / bounds.size().y)
    };
    let columns =
        if is_stacked { 1 } else { (1..=count).rev().max_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or(1) };
    let size = cell(columns);
    let edge = |column: usize, row: usize| {
        point((corner.x + column as f64 * size.x).round(), (corner.y + row as f64 * size.y).round())
    };
    let view = |index: usize| {
        let (column, row) = (index % columns, index / columns);
        let area = Bounds::between(edge(column, row), edge(column + 1, row + 1));
        if !is_stacked {
            return View::fitting(area, bounds, [NAME_LINE * unit, 6.0 * unit]);
        }
        // Many storeys are seen from lower down, so that each can stay wide.
        let room = Bounds { min: area.min + point((NAME_COLUMN * unit).min(size.x / 4.0), 0.0), ..area };
        let widest = room.size().x / extent(bounds.size(), Some(1.0)).x;
        let slant = (size.y / (widest * bounds.size().y)).clamp(0.24, 0.55);
        let fitted = View::fitting_at(Some(slant), room, bounds, [0.07 * size.y; 2]);
        View { area, center: fitted.place(area.center()), ..fitted }
    };
    (0..count).map(view).collect()
}

/// Its name and its head count, over its top left corner, or in a stack to its left. Returns the room that they take.
pub fn storey_name(sheet: &mut Sheet, site: Site, is_active: bool, theme: &Theme, unit: f64) -> Option<Bounds> {
    let Site { scene, storey, view } = Some(site).filter(|site| site.scene.floor.decks.len() > 1)?;
    let drawn = view.pixels(scene.bounds());
    let size = (14.0 * unit).min(view.area.size().y * if view.slant.is_some() { 0.8 } else { 0.25 });
    let name = &site.deck().name;
    let count = if scene.inside[storey] >= 0.5 { people(scene.inside[storey].round()) } else { String::new() };
    let [name_width, count_width] = [name, &count].map(|text| text_width(text, size));
    let wanted = match view.slant {
        Some(_) => point(drawn.min.x - NAME_COLUMN * unit, drawn.center().y - size / 2.0),
        None => drawn.min - point(0.0, 1.5 * size),
    };
    let at = point(wanted.x.max(view.area.min.x + 10.0 * unit), wanted.y.max(view.area.min.y));
    sheet.rect(at, at + point(name_width + count_width + 0.7 * size, 1.2 * size), theme.outside);
    sheet.text(at, [0.0, 0.0], name, size, if is_active { theme.accent } else { theme.text });
    sheet.text(at + point(name_width + 0.7 * size, 0.0), [0.0, 0.0], count, size, theme.faint);
    // The count comes and goes, and other names should not jump about as it does.
    Some(Bounds::between(at, at + point(name_width + 6.0 * size, 1.2 * size)))
}

/// In a stack, a line from each connector's landing to its next.
pub fn risers(sheet: &mut Sheet, sites: &[Site], theme: &Theme, unit: f64) {
    let Some(plan) = sites.first().filter(|site| site.view.slant.is_some()).map(|site| &site.scene.plan) else {
        return;
    };
    for connector in plan.connectors() {
        let storeys = connector.storeys();
        let landing = |site: &Site| {
            let end = storeys.iter().position(|name| **name == site.deck().name)?;
            Some(site.view.pixel(connector.landing(end).bounds()?.center())).filter(|at| site.view.area.contains(*at))
        };
        let color = super::connectors::color_of(connector, theme);
        sheet.dashes(sites.iter().filter_map(landing).collect::<Vec<Point>>(), 1.1 * unit, faded(color, 0.6));
    }
}
