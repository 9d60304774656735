//! The individual whom the user has clicked: a ring round them, and a card that tells of their journey.

use crate::picture::{Sheet, Site, Theme};
use crate::scenario::{Point, point};
use crate::simulation::Figure;

/// In pixels: how near a click must come to someone.
const GRIP: f64 = 7.0;

/// The number of the one who is nearest to a pixel.
pub fn person_at(site: Site, pixel: Point) -> Option<usize> {
    let here = site.scene.figures.iter().filter(|figure| site.holds(figure.at));
    let gaps = here.map(|figure| (site.on_sheet().pixel(figure.at).distance(pixel), figure.number));
    gaps.filter(|(gap, _)| *gap <= GRIP.max(0.25 * site.view.scale))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, number)| number)
}

/// `at` is where they are shown on the sheet.
pub fn draw(sheet: &mut Sheet, site: Site, (figure, at): (&Figure, Point), theme: &Theme, unit: f64) {
    let (center, area) = (site.on_sheet().pixel(at), site.view.area);
    let radius = (0.35 * site.view.scale).clamp(8.0 * unit, 24.0 * unit);
    let ring = (0..=24).map(|step| center + Point::at_angle(f64::from(step) * std::f64::consts::TAU / 24.0) * radius);
    sheet.line(Vec::from_iter(ring), 2.0 * unit, theme.accent);
    let lines = figure.story(&site.scene.worked_out);
    let letters = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let size = point(7.2 * letters as f64 + 20.0, 20.0 * lines.len() as f64 + 12.0) * unit;
    // The card lies above and to the right, unless the pane ends there.
    let x = if center.x + radius + size.x < area.max.x { center.x + radius } else { center.x - radius - size.x };
    let y = if center.y - radius - size.y > area.min.y { center.y - radius - size.y } else { center.y + radius };
    let corner = point(x.max(area.min.x), y);
    sheet.rect(corner, corner + size, theme.panel);
    for (index, line) in (0..).zip(lines) {
        sheet.text(
            corner + point(10.0, 16.0 + 20.0 * f64::from(index)) * unit,
            [0.0, 0.5],
            line,
            14.0 * unit,
            theme.text,
        );
    }
}
