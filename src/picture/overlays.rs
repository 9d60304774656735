//! Arrows, names, callouts and outlines, which lie over any layer.

use super::layer::FULL_FLOW;
use super::raster::text_width;
use super::{Color, FloorScene, Sheet, Theme, View, faded};
use crate::scenario::{Bounds, Plan, Point, Region, Shape, point};

/// Evenly spaced in the picture, `unit` pixels to a unit of text size.
pub fn arrows(sheet: &mut Sheet, scene: &FloorScene, theme: &Theme, view: &View, unit: f64) {
    let (spacing, visible) = (20.0 * unit, view.visible());
    let step = spacing / view.scale;
    let range = |axis: usize| (visible.min[axis] / step).floor() as i64..=(visible.max[axis] / step).ceil() as i64;
    for at in range(1).flat_map(|y| range(0).map(move |x| point(x as f64, y as f64) * step)) {
        let Some(flow) = scene.cell_at(at).map(|cell| scene.flow_in(cell)).filter(|flow| flow.length() > 0.02) else {
            continue;
        };
        let length = spacing * (0.35 + 0.55 * (flow.length() / f64::from(FULL_FLOW)).sqrt().min(1.0));
        let way = point(flow.x, -flow.y).unit();
        arrow(sheet, view.pixel(at) - way * (length / 2.0), way * length, unit, faded(theme.text, 0.85));
    }
}

fn arrow(sheet: &mut Sheet, from: Point, along: Point, unit: f64, color: Color) {
    let (tip, back) = (from + along, along.unit() * (-4.5 * unit));
    sheet.line([from, tip + back], 1.2 * unit, color);
    sheet.fill([tip, tip + back + back.left() * 0.55, tip + back - back.left() * 0.55], color);
}

/// Labels, counting lines, and the names of exits, stops and measuring areas, as far as they do not collide.
pub fn names(sheet: &mut Sheet, plan: &Plan, floor: &crate::floor::Floor, theme: &Theme, view: &View, unit: f64) {
    let mut taken: Vec<Bounds> = Vec::new();
    for label in plan.labels.iter().filter(|label| (5.0..2000.0).contains(&(label.size * view.scale))) {
        let half = point(text_width(&label.text, label.size), label.size) * 0.5;
        taken.push(Bounds::between(view.pixel(label.at - half), view.pixel(label.at + half)));
        let is_on_wall = floor.outline.built.contains(label.at) && !floor.outline.open.contains(label.at);
        sheet.text(
            view.pixel(label.at),
            [0.5, 0.5],
            &label.text,
            label.size * view.scale,
            if is_on_wall { theme.outside } else { theme.faint },
        );
    }
    let on_screen = |bounds: Bounds| Bounds::between(view.pixel(bounds.min), view.pixel(bounds.max));
    taken.extend(plan.exits.iter().map(|exit| on_screen(exit.shape.bounds())));
    let mut tag = |sheet: &mut Sheet, name: &str, places: &[(Point, [f64; 2])], color: Color| {
        let size = point(text_width(name, 12.0 * unit) + 6.0 * unit, 15.0 * unit);
        let area = |(at, anchor): &(Point, [f64; 2])| {
            let corner = *at - point(size.x * anchor[0], size.y * anchor[1]);
            Bounds::between(corner, corner + size)
        };
        let is_free = |area: &Bounds| {
            view.area.contains(area.min)
                && view.area.contains(area.max)
                && !taken.iter().any(|other| other.overlaps(*area))
        };
        let is_built = |pixel: Point| floor.outline.built.contains(view.place(pixel));
        let is_off_floor = |area: &Bounds| !area.corners().into_iter().chain([area.center()]).any(is_built);
        // On a plan seen from afar, names on the floor would hide the crowd.
        let has_room = view.scale > 4.0 * unit;
        let free = || places.iter().map(area).filter(is_free);
        if let Some(area) = free().find(is_off_floor).or_else(|| free().next().filter(|_| has_room)) {
            if !is_off_floor(&area) {
                sheet.rect(area.min, area.max, theme.outside);
            }
            sheet.text(area.center(), [0.5, 0.5], name, 12.0 * unit, color);
            taken.push(area);
        }
    };
    let round = |shape: &Shape| {
        let area = on_screen(shape.bounds()).grown(3.0 * unit);
        let (Point { x, y }, min, max) = (area.center(), area.min, area.max);
        [
            (point(x, min.y), [0.5, 1.0]),
            (point(x, max.y), [0.5, 0.0]),
            (point(max.x, y), [0.0, 0.5]),
            (point(min.x, y), [1.0, 0.5]),
        ]
    };
    for exit in &plan.exits {
        let (name, color) =
            if exit.open { (exit.name.clone(), theme.exit) } else { (format!("{} (closed)", exit.name), theme.danger) };
        tag(sheet, &name, &round(&exit.shape), color);
    }
    plan.stops.iter().for_each(|stop| tag(sheet, &stop.name, &round(&stop.shape), theme.stop));
    plan.areas.iter().for_each(|area| tag(sheet, &area.name, &round(&area.shape), theme.meter));
    for line in &plan.lines {
        let [from, to] = [line.from, line.to].map(|end| view.pixel(end));
        sheet.line([from, to], 1.5 * unit, theme.meter);
        arrow(sheet, from.lerp(to, 0.5), (to - from).unit().left() * (11.0 * unit), unit, theme.meter);
        tag(sheet, &line.name, &round(&Shape::Stroke { points: vec![line.from, line.to], width: 0.0 }), theme.meter);
    }
}

/// Words in a box beside a place, kept inside the view, and cut short if they must be.
pub fn callout(sheet: &mut Sheet, view: &View, at: Point, text: &str, (theme, color): (&Theme, Color), unit: f64) {
    let mut text = text.to_owned();
    while let Some(space) =
        text.rfind(' ').filter(|_| text_width(&text, 13.0 * unit) > view.area.size().x - 22.0 * unit)
    {
        text.replace_range(space.., "…");
    }
    let size = point(text_width(&text, 13.0 * unit) + 14.0 * unit, 22.0 * unit);
    let within =
        |axis: usize, wanted: f64| wanted.min(view.area.max[axis] - size[axis] - 4.0).max(view.area.min[axis] + 4.0);
    let corner = point(within(0, at.x + 16.0 * unit), within(1, at.y - 34.0 * unit));
    sheet.rect(corner, corner + size, theme.panel);
    sheet.text(corner + size * 0.5, [0.5, 0.5], text, 13.0 * unit, color);
}

pub fn outline(sheet: &mut Sheet, view: &View, shape: &Shape, color: Color, dashed: bool) {
    for ring in Region::of(shape).rings {
        let pixels: Vec<Point> = ring.iter().chain(ring.first()).map(|p| view.pixel(*p)).collect();
        if dashed { sheet.dashes(pixels, 1.2, color) } else { sheet.line(pixels, 1.6, color) }
    }
}
