//! Where each storey of a building lies in a picture, and what says which it is.

use super::lettering::text_width;
use super::{Sheet, Site, Theme, View};
use crate::scenario::{Bounds, people, point};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arrangement {
    One,
    #[default]
    SideBySide,
    /// In three dimensions.
    Stacked,
}

/// In units of text size: the line over a storey for its name.
const NAME_LINE: f64 = 22.0;

/// A view for each of so many storeys, from the highest down. `margins` are those of `View::fitting`.
pub fn views(area: Bounds, count: usize, bounds: Bounds, margins: [f64; 2], unit: f64) -> Vec<View> {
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
    let columns = (1..=count).rev().max_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or(1);
    let size = cell(columns);
    let edge = |column: usize, row: usize| {
        point((corner.x + column as f64 * size.x).round(), (corner.y + row as f64 * size.y).round())
    };
    let view = |index: usize| {
        let (column, row) = (index % columns, index / columns);
        let area = Bounds::between(edge(column, row), edge(column + 1, row + 1));
        View::fitting(area, bounds, [NAME_LINE * unit, 6.0 * unit])
    };
    (0..count).map(view).collect()
}

/// Its name and its head count, over its top left corner, or seen from the side to its left. Returns the room that they take.
pub fn storey_name(sheet: &mut Sheet, site: Site, is_active: bool, theme: &Theme, unit: f64) -> Option<Bounds> {
    let Site { scene, storey, view } = Some(site).filter(|site| site.scene.floor.decks.len() > 1)?;
    let drawn = view.pixels(scene.bounds());
    let size = (14.0 * unit).min(view.area.size().y * 0.25);
    let name = &site.deck().name;
    let count = if scene.inside[storey] >= 0.5 { people(scene.inside[storey].round()) } else { String::new() };
    let [name_width, count_width] = [name, &count].map(|text| text_width(text, size));
    let wanted = match view.slant {
        Some(_) => {
            let corners = site.outline().built.rings.iter().flatten().map(|corner| view.pixel(*corner));
            corners.min_by(|a, b| a.x.total_cmp(&b.x))? - point(name_width + 6.5 * size, 0.6 * size)
        }
        None => drawn.min - point(0.0, 1.5 * size),
    };
    let at = point(wanted.x.max(view.area.min.x + 10.0 * unit), wanted.y.max(view.area.min.y));
    sheet.rect(at, at + point(name_width + count_width + 0.7 * size, 1.2 * size), theme.outside);
    sheet.text(at, [0.0, 0.0], name, size, if is_active { theme.accent } else { theme.text });
    sheet.text(at + point(name_width + 0.7 * size, 0.0), [0.0, 0.0], count, size, theme.faint);
    // The count comes and goes, and other names should not jump about as it does.
    Some(Bounds::between(at, at + point(name_width + 6.0 * size, 1.2 * size)))
}
