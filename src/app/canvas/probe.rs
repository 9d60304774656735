//! The cell under the pointer, and the one that is pinned.

use std::f64::consts::FRAC_PI_4;

use crate::picture::{Sheet, Theme, View, faded};
use crate::scenario::{Bounds, Point, point};
use crate::simulation::{Cell, Probe};

/// In the top right corner: the cell's figures, and its eight fⁱ as a rose.
pub fn draw_probe(sheet: &mut Sheet, probe: &Probe, area: Bounds, theme: &Theme) {
    let at = |x: f64, y: f64| {
        point(area.max.x - 222.0 + x, area.min.y + if area.size().x < 540.0 { 64.0 } else { 10.0 } + y)
    };
    sheet.rect(at(0.0, 0.0), at(212.0, if probe.air.is_some() { 122.0 } else { 80.0 }), theme.panel);
    let lines = [
        format!("{:.2} people/m²", probe.density),
        format!("{:.2} m/s, ε {:.2}", probe.speed, probe.stress),
        format!("exposure {:.4}", probe.exposure),
    ];
    let of_air = probe
        .air
        .map(|[co2, quanta]| [format!("{co2:.0} ppm of CO₂"), format!("{:.2} quanta in 1,000 m³", 1000.0 * quanta)]);
    (0..).zip(lines.into_iter().chain(of_air.into_iter().flatten())).for_each(|(index, line)| {
        sheet.text(at(12.0, 19.0 + 21.0 * f64::from(index)), [0.0, 0.5], line, 14.0, theme.text)
    });
    let (center, most) = (at(170.0, 40.0), probe.headings.iter().fold(1e-9, |most: f32, share| share.max(most)));
    sheet.disc(center, 34.0, faded(theme.faint, 0.18));
    for (heading, share) in (0..).zip(probe.headings) {
        let tip = |turn: f64| {
            center
                + Point::at_angle(-(f64::from(heading) + turn) * FRAC_PI_4)
                    * (33.0 * f64::from(share / most).sqrt().max(0.08))
        };
        sheet.fill([center, tip(-0.4), tip(0.0), tip(0.4)], theme.accent);
    }
}

/// A frame round the cell, which is larger than a small cell so that it shows.
pub fn mark_pin(sheet: &mut Sheet, cell: &Cell, view: &View, theme: &Theme, unit: f64) {
    let area = cell.area.grown((7.0 * unit / view.scale - cell.area.size().x / 2.0).max(0.0));
    let frame = Vec::from_iter(area.corners().into_iter().chain([area.min]).map(|corner| view.pixel(corner)));
    sheet.line(frame.clone(), 5.0 * unit, theme.outside);
    sheet.line(frame, 2.2 * unit, theme.accent);
}
