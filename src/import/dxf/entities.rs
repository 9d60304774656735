//! What each kind of DXF entity draws.

use std::f64::consts::TAU;

use kurbo::Affine;

use super::curves::{Spline, arc, bulged, round, sweep};
use super::records::{Group, Record};
use super::{hatch, multiline};
use crate::import::sketch::{Figure, Fill};
use crate::scenario::{Point, point};

/// None for a kind that is not read. `parts` are the records that belong to the entity.
pub fn figures(entity: &Record, parts: &[Record]) -> Option<Vec<Figure>> {
    let center = entity.point(10);
    let curve = |axes, start: f64, end: f64| {
        Figure::path(arc(center, axes, start, sweep(start, end)), sweep(start, end) == TAU)
    };
    Some(vec![match &*entity.kind {
        "LINE" => Figure::path(vec![center, entity.point(11)], false),
        "CIRCLE" => curve(round(entity.number(40)), 0.0, TAU),
        // Only angles a whole turn apart make a circle.
        "ARC" if entity.number(50) == entity.number(51) => Figure::default(),
        "ARC" => curve(round(entity.number(40)), entity.number(50).to_radians(), entity.number(51).to_radians()),
        "ELLIPSE" => {
            let (major, [x, y, z]) = (entity.point(11), normal(entity));
            let minor = major.left() * z + point(y, -x) * entity.number(31);
            curve([major, minor * entity.number(40)], entity.number(41), entity.number(42))
        }
        "LWPOLYLINE" => return Some(light_polyline(entity)),
        "POLYLINE" if entity.has_flag(70, 64) => return Some(faces(parts)),
        "POLYLINE" if !entity.has_flag(70, 16) => return Some(heavy_polyline(entity, parts)),
        "SPLINE" => spline(entity),
        "HATCH" | "MPOLYGON" => Figure::area(hatch::boundaries(entity), Fill::EvenOdd),
        "SOLID" | "TRACE" => Figure::area(vec![quadrilateral(entity, [10, 11, 13, 12])], Fill::NonZero),
        "3DFACE" => Figure::area(vec![quadrilateral(entity, [10, 11, 12, 13])], Fill::NonZero),
        "MLINE" => return Some(multiline::bands(entity)),
        _ => return None,
    }])
}

/// From the plane that an entity is drawn in to the world's, seen from above. Mirroring turns that plane over.
pub fn plane(entity: &Record) -> Affine {
    let is_in_world = match &*entity.kind {
        "LINE" | "ELLIPSE" | "SPLINE" | "3DFACE" | "MLINE" => true,
        kind => kind == "POLYLINE" && entity.has_flag(70, 8 | 16 | 64),
    };
    if is_in_world {
        return Affine::IDENTITY;
    }
    // The DXF reference's "arbitrary axis algorithm".
    let [x, y, z] = normal(entity);
    let first = unit(if x.abs().max(y.abs()) < 1.0 / 64.0 { [z, 0.0, -x] } else { [-y, x, 0.0] });
    let height = entity.given(38).unwrap_or(entity.number(30));
    Affine::new([first[0], first[1], y * first[2] - z * first[1], z * first[0] - x * first[2], x * height, y * height])
}

fn unit(v: [f64; 3]) -> [f64; 3] {
    v.map(|part| part / (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt())
}

fn normal(entity: &Record) -> [f64; 3] {
    let given = unit([entity.number(210), entity.number(220), entity.given(230).unwrap_or(1.0)]);
    if given.iter().all(|part| part.is_finite()) { given } else { [0.0, 0.0, 1.0] }
}

fn quadrilateral(entity: &Record, codes: [i32; 4]) -> Vec<Point> {
    codes.into_iter().filter(|code| entity.given(*code).is_some()).map(|code| entity.point(code)).collect()
}

/// A polyline's corner, with the bulge and the width of the way to the next.
struct Vertex {
    at: Point,
    bulge: f64,
    width: f64,
}

impl Vertex {
    /// Both kinds of polyline use the same codes. What tapers, as an arrow does, counts by its narrow end.
    fn new(groups: &[Group], usual_width: f64) -> Self {
        let given = |code: i32| groups.iter().find(|group| group.code == code).map(|group| group.number);
        let [x, y, bulge] = [10, 20, 42].map(|code| given(code).unwrap_or(0.0));
        let [start, end] = [40, 41].map(|code| given(code).unwrap_or(usual_width));
        Self { at: point(x, y), bulge, width: start.min(end) }
    }
}

fn light_polyline(entity: &Record) -> Vec<Figure> {
    let corners = entity.groups.chunk_by(|_, next| next.code != 10).filter(|corner| corner[0].code == 10);
    let width = entity.number(43);
    let vertices =
        corners.map(|corner| Vertex::new(corner, 0.0)).map(|own| Vertex { width: own.width.max(width), ..own });
    polyline(&vertices.collect::<Vec<_>>(), entity.has_flag(70, 1))
}

fn heavy_polyline(entity: &Record, parts: &[Record]) -> Vec<Figure> {
    // Flag 16 marks a spline's frame, which is not drawn.
    let corners = parts.iter().filter(|part| part.kind == "VERTEX" && !part.has_flag(70, 16));
    let width = entity.number(40).min(entity.number(41));
    polyline(&corners.map(|corner| Vertex::new(&corner.groups, width)).collect::<Vec<_>>(), entity.has_flag(70, 1))
}

/// The whole line at its least width, and then each stretch that is wider.
fn polyline(vertices: &[Vertex], is_closed: bool) -> Vec<Figure> {
    let ends = || vertices.iter().zip(vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed)));
    let least = ends().map(|(from, _)| from.width).reduce(f64::min).unwrap_or(0.0);
    let line = |corners: &[(Point, f64)], is_closed, width| Figure {
        width,
        ..Figure::path(bulged(corners, is_closed), is_closed)
    };
    let corners: Vec<(Point, f64)> = vertices.iter().map(|vertex| (vertex.at, vertex.bulge)).collect();
    let wider = ends().filter(|(from, _)| from.width > least);
    let wider = wider.map(|(from, to)| line(&[(from.at, from.bulge), (to.at, 0.0)], false, from.width));
    std::iter::once(line(&corners, is_closed, least)).chain(wider).collect()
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
        end_tangents: [12, 13].map(|code| entity.given(code).map(|_| entity.point(code))),
        is_closed: entity.has_flag(70, 1),
    };
    Figure::path(spline.points(), spline.is_closed)
}
