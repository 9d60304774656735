//! Finds how large a drawing is meant to be, and brings it into metres.

use std::ops::RangeInclusive;

use super::geometry::{inside, mean_width};
use super::notes::Notes;
use super::sketch::{Caption, Figure, Kind, Sketch, Trust, Unit, bounds_of};
use super::{Role, captions, doors};
use crate::scenario::limits::{MAX_COORDINATE, MAX_EXTENT};
use crate::scenario::{Bounds, Point, point};

const UNITS: [(f64, &str); 5] =
    [(1.0, "metres"), (0.001, "millimetres"), (0.01, "centimetres"), (0.0254, "inches"), (0.3048, "feet")];
/// The longer side of a building or a site, in metres, and the area of the box round it, in m².
const SIDE: RangeInclusive<f64> = 2.5..=2000.0;
const AREA: RangeInclusive<f64> = 3.0..=600_000.0;
/// The width of a door, in metres, and the scales at which plans are printed.
const USUAL_LEAF: f64 = 0.85;
const PAPER_SCALES: [f64; 7] = [20.0, 50.0, 100.0, 200.0, 250.0, 500.0, 1000.0];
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
    let on_paper = if let Unit::Paper(paper) = sketch.unit { by_swings(&radii, paper).filter(fits) } else { None };
    let scale = on_paper.filter(|own| !(0.85..1.2).contains(&(own / expected))).or(by_doors).unwrap_or(expected);
    if let Some(written) =
        written_scale(sketch, figures).filter(|written| fits(written) && !(0.8..1.25).contains(&(written / scale)))
    {
        notes.say(format!(
            "By the sizes that are written in it, the drawing is in {}, which makes it {}.",
            name_of(written),
            sized(written)
        ));
        return Ok(written);
    }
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

/// The scale of a page at which its doors are of the usual width, or the usual scale next to that.
fn by_swings(radii: &[f64], paper: Option<f64>) -> Option<f64> {
    let alike = |radius: f64| radii.iter().filter(|own| (0.8..1.25).contains(&(*own / radius))).count();
    // The leaves of double doors are narrower, so the widest that is common counts.
    let common = || radii.iter().copied().take(500).filter(|radius| alike(*radius) >= 3.max(radii.len() / 4));
    let widest = common().reduce(f64::max)?;
    let leaves: Vec<f64> = common().filter(|radius| *radius > 0.8 * widest).collect();
    let scale = USUAL_LEAF * leaves.len() as f64 / leaves.iter().sum::<f64>();
    let mut usual = PAPER_SCALES.into_iter().filter_map(|times| Some(times * paper?));
    Some(usual.find(|usual| (0.87..1.15).contains(&(usual / scale))).unwrap_or(scale))
}

/// What most of the drawing's dimensions and rooms' areas agree on.
fn written_scale(sketch: &Sketch, figures: &[(Role, Figure)]) -> Option<f64> {
    let by_area = |caption: &Caption| {
        let stated = captions::area(&caption.text)?;
        let round_it = figures
            .iter()
            .map(|(_, figure)| figure)
            .filter(|own| own.kind != Kind::Line && own.bounds().contains(caption.at));
        let rooms = round_it.take(50).map(inside).filter(|room| room.contains(caption.at));
        rooms.map(|room| room.area()).reduce(f64::min).map(|drawn| (stated / drawn).sqrt())
    };
    let mut scales: Vec<f64> =
        sketch.captions.iter().filter_map(by_area).take(100).chain(sketch.dimensions.iter().copied()).collect();
    scales.sort_by(f64::total_cmp);
    let median = *scales.get(scales.len() / 2)?;
    let is_near = |scale: f64| (scale / median - 1.0).abs() < 0.1;
    let agreeing = scales.iter().filter(|scale| is_near(**scale)).count();
    // One caption may stand in the outline of a whole storey, so alone it counts only if it gives a usual unit.
    let usual = UNITS.map(|(unit, _)| unit).into_iter().find(|unit| is_near(*unit));
    usual.or(Some(median).filter(|_| agreeing > 2)).filter(|_| 2 * agreeing > scales.len())
}

/// Says first of all if the result would not suit people, and at what scale it would. `figures` are in metres.
pub fn doubt(figures: &[(Role, Figure)], scale: f64, notes: &mut Notes) {
    let median = |mut sizes: Vec<(f64, f64)>, fewest: usize| {
        sizes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut beyond = sizes.iter().map(|(_, weight)| weight).sum::<f64>() / 2.0;
        let is_middle = |(_, weight): &&(f64, f64)| {
            beyond -= weight;
            beyond <= 0.0
        };
        sizes.iter().find(is_middle).map(|(size, _)| *size).filter(|_| sizes.len() >= fewest)
    };
    // Red paint may be anything, of any size.
    let counts = |role: Role, own: &Figure| role != Role::Exit || own.trust != Trust::Guessed;
    let with = |wanted: Role| {
        figures.iter().filter(move |(role, own)| *role == wanted && counts(*role, own)).map(|(_, figure)| figure)
    };
    // A curve's pieces are short at any scale, and so are a pillar's sides.
    let straight = with(Role::Wall).filter(|wall| wall.kind == Kind::Line && wall.points().count() <= 4);
    let runs = straight.flat_map(Figure::segments).map(|[a, b]| (a.distance(b), a.distance(b)));
    let sizes = |role: Role, size: fn(&Figure) -> f64| {
        with(role).take(500).map(|own| (size(own), 1.0)).filter(|(size, _)| *size > 0.0).collect()
    };
    let across = |own: &Figure| mean_width(&inside(own));
    let span = |own: &Figure| own.bounds().size().length();
    let largest_floor = with(Role::Floor).filter(|own| own.kind != Kind::Line).map(across).reduce(f64::max);
    let size = bounds_of(with(Role::Wall)).unwrap_or_default().size();
    let narrower_side = Some(size.x.min(size.y)).filter(|side| *side > 0.0 && with(Role::Wall).count() >= 12);
    let measures = [
        (
            "its doors swing through",
            median(doors::swing_radii(figures).into_iter().map(|radius| (radius, 1.0)).collect(), 2),
            0.5..=1.7,
        ),
        ("most of its walls run for only", median(runs.collect(), 8), 0.4..=f64::INFINITY),
        (
            "its walls are as thick as",
            median(sizes(Role::Wall, |own| if own.is_area() { mean_width(&inside(own)) } else { 0.0 }), 3),
            0.0..=6.0,
        ),
        ("all its rooms together are no wider than", narrower_side, 2.0..=f64::INFINITY),
        ("its exits measure", median(sizes(Role::Exit, span), 1), 0.4..=60.0),
        ("its widest floor measures about", largest_floor, 0.45..=f64::INFINITY),
    ];
    let misfit = |factor: f64| {
        measures.iter().find_map(|(words, size, usual)| {
            size.filter(|size| !usual.contains(&(size * factor))).map(|size| (words, size))
        })
    };
    let Some((words, size)) = misfit(1.0) else { return };
    let factors = [10.0, 0.1, 100.0, 0.01, 1000.0, 0.001, 25.4, 0.3048, 0.0254];
    let cure = factors.into_iter().find(|factor| misfit(*factor).is_none());
    let cure = cure.map_or("Check the scale".into(), |factor| format!("Try the scale {}", (scale * factor) as f32));
    notes.say_first(format!(
        "At {} m per unit the plan is not of a size for people: {words} {} m. {cure}.",
        scale as f32,
        rounded(size)
    ));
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

/// The place in the drawing that is to be at (0, 0).
pub fn origin(figures: &[(Role, Figure)], scale: f64, notes: &mut Notes) -> Result<Point, String> {
    let Some(bounds) = bounds_of(figures.iter().map(|(_, figure)| figure)) else { return Ok(Point::default()) };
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
    Ok(origin)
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
