//! Moving, turning and resizing shapes.

use std::f64::consts::PI;

use crate::scenario::{Bounds, Point, Region, Shape, point};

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
        Shape::Rect { from, to } => quadrilateral(Bounds::between(*from, *to).corners().map(&map)),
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

/// The lines along which a shape's walls run: a stroke's middle, or else its edge.
pub fn edges(shape: &Shape) -> Vec<[Point; 2]> {
    let round =
        |ring: &Vec<Point>| crate::scenario::corners(ring).map(|[_, at, after]| [at, after]).collect::<Vec<_>>();
    match shape {
        Shape::Stroke { points, .. } => points.windows(2).map(|pair| [pair[0], pair[1]]).collect(),
        Shape::Polygon { points, holes } => std::iter::once(points).chain(holes).flat_map(round).collect(),
        Shape::Rect { .. } | Shape::Circle { .. } => Region::of(shape).edges().collect(),
    }
}

pub fn distance_to([from, to]: [Point; 2], p: Point) -> f64 {
    p.nearest_on_segment(from, to).distance(p)
}

/// The place in the list of the edge that is nearest to a point.
pub fn nearest_edge(edges: &[[Point; 2]], p: Point) -> Option<usize> {
    (0..edges.len()).min_by(|a, b| distance_to(edges[*a], p).total_cmp(&distance_to(edges[*b], p)))
}

/// Takes a point from one box to the like place in another.
pub fn stretch(from: Bounds, to: Bounds) -> impl Fn(Point) -> Point {
    let growth = point(to.size().x / from.size().x, to.size().y / from.size().y);
    move |p| to.min + point((p.x - from.min.x) * growth.x, (p.y - from.min.y) * growth.y)
}

/// By an angle in radians.
pub fn turn(center: Point, angle: f64) -> impl Fn(Point) -> Point {
    let way = Point::at_angle(angle);
    move |p| center + way * (p.x - center.x) + way.left() * (p.y - center.y)
}

/// Takes a point on a shape's edge to the like place on the edge of an altered copy.
pub fn along_edges(old: &Shape, new: &Shape) -> impl Fn(Point) -> Point + use<> {
    let is_boxed = matches!(old, Shape::Rect { .. } | Shape::Circle { .. });
    let stretched = stretch(old.bounds(), new.bounds());
    let [old, new] = [old, new].map(edges);
    move |p| match nearest_edge(&old, p).filter(|_| !is_boxed && old.len() == new.len()) {
        Some(index) => {
            let ([from, to], [new_from, new_to]) = (old[index], new[index]);
            let share = (p - from).dot(to - from) / (to - from).dot(to - from).max(1e-12);
            new_from.lerp(new_to, share) + (new_to - new_from).unit().left() * (to - from).unit().cross(p - from)
        }
        None => stretched(p),
    }
}

/// A rectangle if its four corners lie along the axes.
pub fn quadrilateral(corners: [Point; 4]) -> Shape {
    match corners.map(tidy_point) {
        [from, next, to, _] if from.x == next.x || from.y == next.y => Shape::Rect { from, to },
        corners => Shape::Polygon { points: corners.to_vec(), holes: Vec::new() },
    }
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
