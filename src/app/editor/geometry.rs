//! Moving, turning and resizing shapes.

use std::f64::consts::PI;

use crate::scenario::{Bounds, Point, Shape, point};

/// To the millimetre, which keeps files tidy.
pub fn tidy(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0 + 0.0
}

pub fn tidy_point(p: Point) -> Point {
    point(tidy(p.x), tidy(p.y))
}

/// The shape under an affine map. A rectangle that is turned becomes a polygon, and a stroke keeps its width.
pub fn transformed(shape: &Shape, map: impl Fn(Point) -> Point) -> Shape {
    let all = |points: &[Point]| points.iter().map(|p| tidy_point(map(*p))).collect::<Vec<_>>();
    match shape {
        Shape::Rect { from, to } => match all(&Bounds::between(*from, *to).corners())[..] {
            [from, next, to, _] if from.x == next.x || from.y == next.y => Shape::Rect { from, to },
            ref corners => Shape::Polygon { points: corners.to_vec(), holes: Vec::new() },
        },
        Shape::Circle { center, radius } => {
            let [across, up] = [point(1.0, 0.0), point(0.0, 1.0)].map(|step| map(*center + step) - map(*center));
            Shape::Circle { center: tidy_point(map(*center)), radius: tidy(radius * across.cross(up).abs().sqrt()) }
        }
        Shape::Polygon { points, holes } => {
            Shape::Polygon { points: all(points), holes: holes.iter().map(|hole| all(hole)).collect() }
        }
        Shape::Stroke { points, width } => Shape::Stroke { points: all(points), width: *width },
    }
}

/// The points that can be dragged or snapped to.
pub fn corners(shape: &Shape) -> Vec<Point> {
    match shape {
        Shape::Rect { from, to } => Bounds::between(*from, *to).corners().to_vec(),
        Shape::Circle { center, radius } => {
            (0..4).map(|side| tidy_point(*center + Point::at_angle(f64::from(side) * PI / 2.0) * *radius)).collect()
        }
        Shape::Polygon { .. } | Shape::Stroke { .. } => shape.points(),
    }
}

pub fn with_corner(shape: &Shape, index: usize, at: Point) -> Shape {
    let mut moved = shape.clone();
    match &mut moved {
        Shape::Rect { from, to } => (*from, *to) = (corners(shape)[(index + 2) % 4], at),
        Shape::Circle { center, radius } => *radius = tidy(center.distance(at)),
        Shape::Polygon { points, holes } => {
            points.iter_mut().chain(holes.iter_mut().flatten()).skip(index).take(1).for_each(|corner| *corner = at)
        }
        Shape::Stroke { points, .. } => points.iter_mut().skip(index).take(1).for_each(|corner| *corner = at),
    }
    moved
}

pub fn has_area(shape: &Shape) -> bool {
    let size = shape.bounds().size();
    size.x.min(size.y) >= 0.005
}

pub fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The shape round an obstacle that has four times its area.
pub fn surrounding(shape: &Shape) -> Shape {
    match shape {
        Shape::Stroke { points, width } => {
            // A stroke's area is its length times its width, and a disc for its two ends.
            let (length, disc) = (length(points), PI / 4.0);
            let area = 4.0 * (length * width + disc * width * width);
            Shape::Stroke {
                points: points.clone(),
                width: tidy(((length * length + 4.0 * disc * area).sqrt() - length) / (2.0 * disc)),
            }
        }
        _ => transformed(shape, |p| shape.bounds().center().lerp(p, 2.0)),
    }
}

/// The point at a whole multiple of 15° from `from`, and a whole number of steps away, that is nearest to `to`.
pub fn at_round_angle(from: Point, to: Point, step: f64) -> Point {
    let way = Point::at_angle(round_angle((to - from).angle()));
    tidy_point(from + way * (((to - from).dot(way) / step).round() * step))
}

pub fn round_angle(angle: f64) -> f64 {
    (angle / (PI / 12.0)).round() * (PI / 12.0)
}
