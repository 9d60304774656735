//! Finds how large a drawing is meant to be, and brings it into metres.

use std::ops::RangeInclusive;

use super::sketch::{Figure, Notes, Sketch, Unit, bounds_of};
use super::{Role, doors};
use crate::scenario::limits::{MAX_COORDINATE, MAX_EXTENT};
use crate::scenario::{Bounds, Point, point};

const UNITS: [(f64, &str); 5] =
    [(1.0, "metres"), (0.001, "millimetres"), (0.01, "centimetres"), (0.0254, "inches"), (0.3048, "feet")];
/// The longer side of a building or a site, in metres, and the area of the box round it, in m².
const SIDE: RangeInclusive<f64> = 2.5..=2000.0;
const AREA: RangeInclusive<f64> = 3.0..=600_000.0;
/// The longer side that a picture is given until its scale is known, in metres.
const PICTURE_SIDE: f64 = 40.0;

fn name_of(scale: f64) -> String {
    let known = UNITS.iter().find(|(unit, _)| (unit / scale - 1.0).abs() < 1e-6);
    known.map_or_else(|| format!("units of {} m", scale as f32), |(_, name)| (*name).into())
}

fn extent(figures: &[(Role, Figure)]) -> Option<Bounds> {
    let structure = figures.iter().filter(|(role, _)| role.is_structure());
    bounds_of(structure.map(|(_, figure)| figure)).or_else(|| bounds_of(figures.iter().map(|(_, figure)| figure)))
}

/// Metres per unit.
pub fn scale(
    sketch: &Sketch,
    figures: &[(Role, Figure)],
    given: Option<f64>,
    notes: &mut Notes,
) -> Result<f64, String> {
    if let Some(scale) = given {
        let refusal = || format!("the scale {scale} is out of range; allowed: 1e-9 to 1e6 metres per unit");
        return Some(scale).filter(|scale| (1e-9..=1e6).contains(scale)).ok_or_else(refusal);
    }
    let size = extent(figures).or(bounds_of(&sketch.figures)).unwrap_or_default().size();
    let side = size.x.max(size.y);
    let sized = |scale: f64| format!("{} × {} m", rounded(size.x * scale), rounded(size.y * scale));
    let fits = |scale: &f64| SIDE.contains(&(side * scale)) && AREA.contains(&(size.x * size.y * scale * scale));
    let (said, usual) = match sketch.unit {
        Unit::Pixel => {
            let sheet = sketch.sheet.unwrap_or_default().size();
            notes.say(format!("A picture has no scale; its longer side was taken as {PICTURE_SIDE} m. Set the scale."));
            return Ok(PICTURE_SIDE / sheet.x.max(sheet.y));
        }
        Unit::Metres => return Ok(1.0),
        // A site in these formats can well be a few kilometres long.
        Unit::Customary if side <= 4000.0 => return Ok(1.0),
        Unit::Customary => (Some(1.0), by_size(side, 0.0)),
        Unit::Declared(scale) => (Some(scale), by_size(side, if scale < 1.0 { 1000.0 } else { 400.0 })),
        Unit::Paper(Some(paper)) if fits(&paper) => (Some(paper), paper),
        Unit::Paper(Some(paper)) if side > 60.0 && fits(&(100.0 * paper)) => (None, 100.0 * paper),
        Unit::Paper(_) => (None, by_size(side, 250.0)),
        Unit::Unknown => (None, by_size(side, 400.0)),
    };
    let expected = said.into_iter().chain([usual, 1.0, 0.01, 0.001]).find(fits).or(said).unwrap_or(usual);
    // Doors are the one thing whose size is known.
    let radii = doors::swing_radii(figures);
    let doors_at = |scale: f64| radii.iter().filter(|radius| (0.6..=1.25).contains(&(*radius * scale))).count();
    let by_doors = UNITS.map(|(unit, _)| unit).into_iter().filter(fits).rev().max_by_key(|unit| doors_at(*unit));
    let needed = if said == Some(expected) { 3 } else { 1 };
    let by_doors = by_doors.filter(|unit| doors_at(expected) == 0 && doors_at(*unit) >= needed.max(radii.len() / 2));
    let scale = by_doors.unwrap_or(expected);
    let taken =
        format!("it was read in {}, which makes it {}. Set the scale if that is wrong", name_of(scale), sized(scale));
    match said {
        Some(said) if said == scale => {}
        Some(said) => {
            notes.say(format!("In {}, the file's unit, the plan would be {}; {taken}.", name_of(said), sized(said)))
        }
        None => notes.say(format!("The file gives no unit for the building; {taken}.")),
    }
    Ok(scale)
}

fn by_size(side: f64, most_metres: f64) -> f64 {
    match side {
        _ if side <= most_metres => 1.0,
        ..4000.0 => 0.01,
        _ => 0.001,
    }
}

/// To three digits.
fn rounded(length: f64) -> f64 {
    format!("{length:.2e}").parse().unwrap_or(length)
}

pub fn to_metres(figures: &mut [(Role, Figure)], scale: f64, notes: &mut Notes) -> Result<(), String> {
    let Some(bounds) = bounds_of(figures.iter().map(|(_, figure)| figure)) else { return Ok(()) };
    let Point { x, y } = bounds.size() * scale;
    if x.max(y) > 0.9 * MAX_EXTENT {
        let (x, y, most) = (rounded(x), rounded(y), 0.9 * MAX_EXTENT);
        return Err(format!("at {scale} m per unit the plan is {x} × {y} m; allowed: up to {most} m. Set the scale"));
    }
    let mut origin = Point::default();
    if bounds.center().length() * scale > MAX_COORDINATE / 2.0 {
        origin = bounds.min;
        notes.say(format!("The plan lies too far out; its corner ({}, {}) was moved to (0, 0).", origin.x, origin.y));
    }
    for (_, figure) in figures {
        figure.move_points(|p| (p - origin) * scale);
        figure.width *= scale;
    }
    Ok(())
}

/// Drops the few shapes that lie far from all the rest, such as a mark left at a map's origin.
pub fn drop_strays(figures: &mut Vec<(Role, Figure)>, notes: &mut Notes) {
    let boxes: Vec<Bounds> = figures.iter().map(|(_, figure)| figure.bounds()).collect();
    let lengths: Vec<f64> = figures.iter().map(|(_, figure)| figure.length()).collect();
    let total: f64 = lengths.iter().sum();
    let mut order: Vec<usize> = (0..figures.len()).collect();
    let [x, y] = [0, 1].map(|axis| {
        order.sort_by(|&a, &b| boxes[a].center()[axis].total_cmp(&boxes[b].center()[axis]));
        let mut passed = 0.0;
        let median = order.iter().find(|&&index| {
            passed += lengths[index];
            passed >= total / 2.0
        });
        median.map_or(0.0, |&index| boxes[index].center()[axis])
    });
    let away = |b: Bounds| point(x.clamp(b.min.x, b.max.x), y.clamp(b.min.y, b.max.y)).distance(point(x, y));
    order.sort_by(|&a, &b| away(boxes[a]).total_cmp(&away(boxes[b])));
    let (mut near, mut drawn) = (Bounds::between(point(x, y), point(x, y)), 0.0);
    for index in order {
        let reach = 10.0 * near.size().length();
        if drawn > 0.6 * total && away(boxes[index]) > reach {
            let mut boxes = boxes.iter();
            return figures.retain(|_| {
                let is_near = boxes.next().is_some_and(|own| away(*own) <= reach);
                if !is_near {
                    notes.count("Skipped for lying far from everything else", "shape");
                }
                is_near
            });
        }
        (near, drawn) = (near.union(boxes[index]), drawn + lengths[index]);
    }
}
