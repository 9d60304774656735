//! Arrows and outlines, which lie over any layer.

use super::ramp::FULL_FLOW;
use super::{Color, Sheet, Site, Theme, View, faded};
use crate::scenario::{Point, Region, Shape, point};

/// Evenly spaced in the picture, `unit` pixels to a unit of text size.
pub fn arrows(sheet: &mut Sheet, site: Site, theme: &Theme, unit: f64) {
    let Site { scene, view, .. } = site;
    let (spacing, visible) = (20.0 * unit, view.visible());
    let step = point(1.0, 1.0) * (view.slant.map_or(1.0, |_| 1.4) * spacing / view.scale);
    let range =
        |axis: usize| (visible.min[axis] / step[axis]).floor() as i64..=(visible.max[axis] / step[axis]).ceil() as i64;
    for at in range(1).flat_map(|y| range(0).map(move |x| point(x as f64 * step.x, y as f64 * step.y))) {
        let way = |cell: usize| scene.ways().map(|[x, y]| point(x[cell].into(), y[cell].into()));
        let Some(flow) = site.cell_at(at).and_then(way).filter(|flow| flow.length() > 0.02) else {
            continue;
        };
        let length = spacing * (0.35 + 0.55 * (flow.length() / f64::from(FULL_FLOW)).sqrt().min(1.0));
        let way = (view.pixel(at + flow) - view.pixel(at)).unit();
        arrow(sheet, view.pixel(at) - way * (length / 2.0), way * length, unit, faded(theme.text, 0.85));
    }
}

pub fn arrow(sheet: &mut Sheet, from: Point, along: Point, unit: f64, color: Color) {
    let (tip, back) = (from + along, along.unit() * (-4.5 * unit));
    sheet.line([from, tip + back], 1.2 * unit, color);
    sheet.fill([tip, tip + back + back.left() * 0.55, tip + back - back.left() * 0.55], color);
}

pub fn outline(sheet: &mut Sheet, view: &View, shape: &Shape, color: Color, dashed: bool) {
    for ring in Region::of(shape).rings {
        let pixels: Vec<Point> = ring.iter().chain(ring.first()).map(|p| view.pixel(*p)).collect();
        if dashed { sheet.dashes(pixels, 1.2, color) } else { sheet.line(pixels, 1.6, color) }
    }
}
