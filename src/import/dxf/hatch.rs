//! The boundaries of a hatch. Its codes repeat with other meanings, so they are read in order.

use super::curves::{Spline, arc, bulged, round, sweep};
use super::records::{Group, Record};
use crate::scenario::{Point, point};

/// The flags of a boundary.
const EXTERNAL: i64 = 1;
const POLYLINE: i64 = 2;
const TEXT_BOX: i64 = 8;
const OUTERMOST: i64 = 16;

struct Cursor<'a>(&'a [Group<'a>]);

impl Cursor<'_> {
    /// The next number, if it has that code.
    fn take(&mut self, code: i32) -> Option<f64> {
        self.0.first().filter(|next| next.code == code)?;
        self.0.split_off_first().map(|next| next.number)
    }

    fn point(&mut self, code: i32) -> Option<Point> {
        Some(point(self.take(code)?, self.take(code + 10)?))
    }

    /// Passes over flags and counts, which the data itself makes plain.
    fn skip(&mut self, codes: &[i32]) {
        while codes.iter().any(|code| self.take(*code).is_some()) {}
    }
}

pub fn boundaries(hatch: &Record) -> Vec<Vec<Point>> {
    let paths = hatch.groups.chunk_by(|_, next| next.code != 92).filter(|path| path[0].code == 92);
    // Two styles fill over the islands: all of them, or all but the outermost.
    let wanted = match hatch.number(75) as i64 {
        1 => EXTERNAL | OUTERMOST,
        2 => EXTERNAL,
        _ => 0,
    };
    let has = |path: &[Group], flags: i64| path[0].number as i64 & flags != 0;
    let is_picky = paths.clone().any(|path| has(path, EXTERNAL)) && wanted != 0;
    let paths = paths.filter(|path| !has(path, TEXT_BOX) && (!is_picky || has(path, wanted)));
    paths.map(|path| if has(path, POLYLINE) { polyline(&path[1..]) } else { edges(&path[1..]) }).collect()
}

fn polyline(groups: &[Group]) -> Vec<Point> {
    let mut cursor = Cursor(groups);
    cursor.skip(&[72, 73, 93]);
    let corners = std::iter::from_fn(|| Some((cursor.point(10)?, cursor.take(42).unwrap_or(0.0))));
    bulged(&corners.collect::<Vec<_>>(), true)
}

fn edges(groups: &[Group]) -> Vec<Point> {
    let mut path: Vec<Point> = Vec::new();
    let edges = groups.chunk_by(|_, next| next.code != 72).filter(|edge| edge[0].code == 72);
    for (number, mut points) in edges.filter_map(edge).filter(|points| !points.is_empty()).enumerate() {
        // Edges are meant to follow one another, but some programs leave them pointing either way.
        let gap = |from: Point, to: &[Point]| from.distance(to[0]).min(from.distance(to[to.len() - 1]));
        if number == 1 && gap(path[0], &points) < 0.5 * gap(path[path.len() - 1], &points) {
            path.reverse();
        }
        if path.last().is_some_and(|end| end.distance(points[points.len() - 1]) < 0.5 * end.distance(points[0])) {
            points.reverse();
        }
        path.extend(points);
    }
    path
}

fn edge(groups: &[Group]) -> Option<Vec<Point>> {
    let mut cursor = Cursor(groups);
    match cursor.take(72)? as i64 {
        1 => Some(vec![cursor.point(10)?, cursor.point(11)?]),
        kind @ (2 | 3) => {
            let (center, major) = (cursor.point(10)?, cursor.point(11));
            let size = cursor.take(40)?;
            let [first, second] = major.map_or(round(size), |major| [major, major.left() * size]);
            // An ellipse's ends are given as true angles here, and not as parameters.
            let parameter = |angle: f64| if kind == 3 { (angle.sin() / size).atan2(angle.cos()) } else { angle };
            let [start, end] = [cursor.take(50)?, cursor.take(51)?].map(|angle| parameter(angle.to_radians()));
            let side = if cursor.take(73) == Some(0.0) { -1.0 } else { 1.0 };
            Some(arc(center, [first, second * side], start, sweep(start, end)))
        }
        4 => {
            let mut spline = Spline { degree: cursor.take(94)? as usize, ..Spline::default() };
            cursor.skip(&[73, 74, 95, 96]);
            spline.knots.extend(std::iter::from_fn(|| cursor.take(40)));
            while let Some(control) = cursor.point(10) {
                spline.controls.push(control);
                spline.weights.extend(std::iter::from_fn(|| cursor.take(42)));
            }
            cursor.skip(&[97]);
            spline.fits.extend(std::iter::from_fn(|| cursor.point(11)));
            spline.end_tangents = [cursor.point(12), cursor.point(13)];
            Some(spline.points())
        }
        _ => None,
    }
}
