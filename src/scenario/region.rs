//! Areas of the plane as clean polygons, and the set operations on them.

use std::f64::consts::{PI, TAU};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::path::simplified;
use super::{Bounds, Point, Shape, point};

/// Corners are rounded to a micrometre, the same way wherever the plan lies.
const PER_METRE: f64 = 1e6;
/// How far a circle's polygon may fall inside it, in metres.
const ROUNDNESS: f64 = 0.002;
/// Regions that are united in one operation.
const BATCH: usize = 32;

pub type Ring = Vec<Point>;

/// Rings that do not cross, each with the inside on its left.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    pub rings: Vec<Ring>,
}

pub fn is_outer(ring: &[Point]) -> bool {
    corners(ring).map(|[_, at, after]| (at - ring[0]).cross(after - ring[0])).sum::<f64>() > 0.0
}

impl Region {
    pub fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Rect { from, to } => Self { rings: vec![Bounds::between(*from, *to).corners().to_vec()] },
            Shape::Circle { center, radius } => Self { rings: vec![circle(*center, *radius)] },
            Shape::Polygon { points, holes } => {
                let filled = |ring: &Ring| Self::filling(std::slice::from_ref(ring), FillRule::NonZero);
                filled(points).minus(&Self::union_of(holes.iter().map(filled)))
            }
            Shape::Stroke { points, width } => {
                // A brush leaves far more points than its line needs, and each costs two round ends.
                let points = simplified(points, (ROUNDNESS / 4.0).min(width / 100.0));
                let capsules = points.windows(2).map(|pair| capsule(pair[0], pair[1], width / 2.0));
                let dot = points.first().filter(|_| points.len() == 1).map(|only| circle(*only, width / 2.0));
                Self::union_of(capsules.chain(dot).map(|ring| Self { rings: vec![ring] }))
            }
        }
    }

    /// A batch at a time, so that edges inside a heap of shapes are gone before they can all cross each other.
    pub fn union_of(regions: impl IntoIterator<Item = Self>) -> Self {
        let (mut regions, mut batches) = (regions.into_iter().peekable(), Vec::new());
        while regions.peek().is_some() {
            let rings: Vec<Ring> = regions.by_ref().take(BATCH).flat_map(|region| region.rings).collect();
            batches.push(Self::filling(&rings, FillRule::NonZero));
        }
        if batches.len() > 1 { Self::union_of(batches) } else { batches.pop().unwrap_or_default() }
    }

    pub fn plus(&self, other: &Self) -> Self {
        overlay(&self.rings, &other.rings, OverlayRule::Union, FillRule::NonZero)
    }

    pub fn minus(&self, other: &Self) -> Self {
        overlay(&self.rings, &other.rings, OverlayRule::Difference, FillRule::NonZero)
    }

    pub fn within(&self, other: &Self) -> Self {
        overlay(&self.rings, &other.rings, OverlayRule::Intersect, FillRule::NonZero)
    }

    fn filling(rings: &[Ring], rule: FillRule) -> Self {
        overlay(rings, &[], OverlayRule::Subject, rule)
    }

    /// Moves every edge outwards by a margin that is small beside the edges, or inwards by a negative one.
    pub fn grown(&self, margin: f64) -> Self {
        let grow = |ring: &Ring| -> Ring {
            let mitre = |[before, at, after]: [Point; 3]| {
                let (a, b) = ((before - at).unit().left(), (at - after).unit().left());
                at + (a + b) * (margin / (1.0 + a.dot(b)).max(0.1))
            };
            corners(ring).map(mitre).collect()
        };
        Self::filling(&self.rings.iter().map(grow).collect::<Vec<_>>(), FillRule::Positive)
    }

    pub fn shifted(mut self, by: Point) -> Self {
        self.rings.iter_mut().flatten().for_each(|corner| *corner = *corner + by);
        self
    }

    /// The connected parts, each with its outer ring first. The set operations list holes after their ring.
    pub fn pieces(&self) -> Vec<Self> {
        self.rings.chunk_by(|_, next| !is_outer(next)).map(|rings| Self { rings: rings.to_vec() }).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.rings.is_empty()
    }

    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.rings.iter().flat_map(|ring| corners(ring).map(|[_, at, after]| [at, after]))
    }

    pub fn area(&self) -> f64 {
        let origin = self.rings.iter().flatten().next().copied().unwrap_or_default();
        self.edges().fold(0.0, |sum, [a, b]| sum + (a - origin).cross(b - origin)) / 2.0
    }

    pub fn perimeter(&self) -> f64 {
        self.edges().map(|[a, b]| a.distance(b)).sum()
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.rings.iter().flatten().copied())
    }

    pub fn contains(&self, p: Point) -> bool {
        let passes_right =
            |[a, b]: &[Point; 2]| (a.y > p.y) != (b.y > p.y) && a.lerp(*b, (p.y - a.y) / (b.y - a.y)).x > p.x;
        self.edges().filter(passes_right).count() % 2 == 1
    }
}

/// Each corner of a ring, between the one before and the one after it.
pub fn corners(ring: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    let count = ring.len();
    (0..count).map(move |index| [ring[(index + count - 1) % count], ring[index], ring[(index + 1) % count]])
}

fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule, fill: FillRule) -> Region {
    let mut overlay = Overlay::<i64>::new(subject.iter().chain(clip).map(Vec::len).sum());
    let whole = |p: &Point| IntPoint::new((p.x * PER_METRE).round() as i64, (p.y * PER_METRE).round() as i64);
    for (rings, role) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
        rings.iter().for_each(|ring| overlay.add_path_iter(ring.iter().map(whole), role));
    }
    let metres = |p: IntPoint<i64>| point(p.x as f64 / PER_METRE, p.y as f64 / PER_METRE);
    let rings = overlay.overlay(rule, fill).into_iter().flatten();
    Region { rings: rings.map(|ring| ring.into_iter().map(metres).collect()).collect() }
}

/// A multiple of eight, so that a circle has the symmetries of the grid.
fn sides_for(radius: f64) -> usize {
    let wanted = PI / (1.0 - (ROUNDNESS / radius).min(1.0)).acos();
    (wanted.ceil() as usize).clamp(16, 256).next_multiple_of(8)
}

fn circle(center: Point, radius: f64) -> Ring {
    let sides = sides_for(radius);
    (0..sides).map(|side| center + Point::at_angle(TAU * side as f64 / sides as f64) * radius).collect()
}

fn capsule(from: Point, to: Point, radius: f64) -> Ring {
    let (half, heading) = (sides_for(radius) / 2, (to - from).angle());
    let cap = move |center: Point, start: f64| {
        (0..=half).map(move |side| center + Point::at_angle(start + PI * side as f64 / half as f64) * radius)
    };
    cap(to, heading - PI / 2.0).chain(cap(from, heading + PI / 2.0)).collect()
}

#[cfg(test)]
mod tests;
