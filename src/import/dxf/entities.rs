//! What each kind of DXF entity draws.

use std::f64::consts::TAU;

use kurbo::Affine;

use super::curves::{Spline, arc, bulged, round, sweep};
use super::hatch;
use super::records::Record;
use crate::import::sketch::{Figure, Fill};
use crate::scenario::{Point, corners};

/// None for a kind that is not read. `parts` are the records that belong to the entity.
pub fn figures(entity: &Record, parts: &[Record]) -> Option<Vec<Figure>> {
    let center = entity.point(10);
    let curve = |axes, start: f64, end: f64| {
        Figure::path(arc(center, axes, start, sweep(start, end)), sweep(start, end) == TAU)
    };
    Some(vec![match &*entity.kind {
        "LINE" => Figure::path(vec![center, entity.point(11)], false),
        "CIRCLE" => curve(round(entity.number(40)), 0.0, TAU),
        "ARC" => curve(round(entity.number(40)), entity.number(50).to_radians(), entity.number(51).to_radians()),
        "ELLIPSE" => {
            let (major, side) = (entity.point(11), entity.given(230).unwrap_or(1.0).signum());
            curve([major, major.left() * (side * entity.number(40))], entity.number(41), entity.number(42))
        }
        "LWPOLYLINE" => light_polyline(entity),
        "POLYLINE" if entity.has_flag(70, 64) => return Some(faces(parts)),
        "POLYLINE" if !entity.has_flag(70, 16) => polyline(entity, parts),
        "SPLINE" => spline(entity),
        "HATCH" | "MPOLYGON" => Figure::area(hatch::boundaries(entity), Fill::EvenOdd),
        "SOLID" | "TRACE" => Figure::area(vec![quadrilateral(entity, [10, 11, 13, 12])], Fill::NonZero),
        "3DFACE" => Figure::area(vec![quadrilateral(entity, [10, 11, 12, 13])], Fill::NonZero),
        "MLINE" => return Some(multiline(entity)),
        _ => return None,
    }])
}

/// From the plane that an entity is drawn in to the world's, seen from above. Mirroring turns that plane over.
pub fn plane(entity: &Record) -> Affine {
    let is_in_world = match &*entity.kind {
        "LINE" | "ELLIPSE" | "SPLINE" | "3DFACE" | "MLINE" => true,
        kind => kind == "POLYLINE" && entity.has_flag(70, 8 | 16 | 64),
    };
    let unit = |v: [f64; 3]| v.map(|part| part / (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt());
    let normal = unit([entity.number(210), entity.number(220), entity.given(230).unwrap_or(1.0)]);
    if is_in_world || normal.iter().any(|part| !part.is_finite()) {
        return Affine::IDENTITY;
    }
    // The DXF reference's "arbitrary axis algorithm".
    let [x, y, z] = normal;
    let first = unit(if x.abs().max(y.abs()) < 1.0 / 64.0 { [z, 0.0, -x] } else { [-y, x, 0.0] });
    let height = entity.given(38).unwrap_or(entity.number(30));
    Affine::new([first[0], first[1], y * first[2] - z * first[1], z * first[0] - x * first[2], x * height, y * height])
}

fn quadrilateral(entity: &Record, codes: [i32; 4]) -> Vec<Point> {
    codes.into_iter().filter(|code| entity.given(*code).is_some()).map(|code| entity.point(code)).collect()
}

fn light_polyline(entity: &Record) -> Figure {
    let mut corners: Vec<(Point, f64)> = Vec::new();
    for group in &entity.groups {
        match (group.code, corners.last_mut()) {
            (10, _) => corners.push((Point { x: group.number, y: 0.0 }, 0.0)),
            (20, Some((corner, _))) => corner.y = group.number,
            (42, Some((_, bulge))) => *bulge = group.number,
            _ => {}
        }
    }
    let is_closed = entity.has_flag(70, 1);
    let width = entity.number(43).max(entity.number(40).min(entity.number(41)));
    Figure { width, ..Figure::path(bulged(&corners, is_closed), is_closed) }
}

fn polyline(entity: &Record, parts: &[Record]) -> Figure {
    // Flag 16 marks a spline's frame, which is not drawn.
    let vertices = parts.iter().filter(|part| part.kind == "VERTEX" && !part.has_flag(70, 16));
    let corners: Vec<(Point, f64)> = vertices.map(|vertex| (vertex.point(10), vertex.number(42))).collect();
    let is_closed = entity.has_flag(70, 1);
    let narrowest = |record: &Record| record.number(40).min(record.number(41));
    let width = narrowest(entity).max(parts.first().map_or(0.0, narrowest));
    Figure { width, ..Figure::path(bulged(&corners, is_closed), is_closed) }
}

/// A mesh, seen from above.
fn faces(parts: &[Record]) -> Vec<Figure> {
    let (vertices, faces): (Vec<&Record>, Vec<&Record>) = parts.iter().partition(|part| part.has_flag(70, 64));
    let corner = |number: f64| Some(vertices.get((number.abs() as usize).checked_sub(1)?)?.point(10));
    let face = |face: &&Record| (71..=74).filter_map(|code| corner(face.number(code))).collect();
    faces
        .iter()
        .filter(|part| part.kind == "VERTEX")
        .map(|part| Figure::area(vec![face(part)], Fill::NonZero))
        .collect()
}

fn spline(entity: &Record) -> Figure {
    let spline = Spline {
        degree: entity.number(71) as usize,
        knots: entity.numbers(40).collect(),
        controls: entity.points(10),
        weights: entity.numbers(41).collect(),
        fits: entity.points(11),
        is_closed: entity.has_flag(70, 1),
    };
    Figure::path(spline.points(), spline.is_closed)
}

/// The band between the outermost of its parallel lines. At each corner, every line has its distance along the mitre.
fn multiline(entity: &Record) -> Vec<Figure> {
    let offsets = |corner: &[super::records::Group]| {
        let firsts = corner.windows(2).filter(|pair| pair[0].code == 74 && pair[1].code == 41);
        firsts.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], pair| {
            [low.min(pair[1].number), high.max(pair[1].number)]
        })
    };
    let offsets = entity.groups.chunk_by(|_, next| next.code != 11).filter(|corner| corner[0].code == 11).map(offsets);
    let across = |((at, mitre), offsets): ((Point, Point), [f64; 2])| offsets.map(|offset| at + mitre * offset);
    let (low, high): (Vec<Point>, Vec<Point>) =
        entity.points(11).into_iter().zip(entity.points(13)).zip(offsets).map(across).map(|[a, b]| (a, b)).unzip();
    let stretches = corners(&low).zip(corners(&high)).skip(usize::from(!entity.has_flag(71, 2)));
    stretches.map(|([a, b, _], [d, c, _])| Figure::area(vec![vec![a, b, c, d]], Fill::NonZero)).collect()
}
