//! The edges of the floor, sorted into squares so that the ones near a place are quick to find.

use std::collections::HashMap;

use crate::scenario::Region;
use crate::scenario::corners;
use crate::scenario::{Bounds, Point};

/// The side of a square, in metres.
const SQUARE: f64 = 2.0;
/// A narrower gap, in metres, is a flaw in the drawing and not a way through.
const NARROWEST_DOOR: f64 = 0.35;
/// From so many times the widest doorway on, a gap is open floor.
const OPEN_FLOOR: f64 = 1.5;

#[derive(Clone, Debug, Default)]
pub struct Walls {
    squares: HashMap<[i64; 2], Vec<[Point; 2]>>,
}

/// The narrowest place between a wall's corner and another wall.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// The corner, and the point that it faces.
    pub ends: [Point; 2],
    pub middle: Point,
    pub width: f64,
    /// Whether a corner stands at the far side too, as in a doorway.
    pub has_two_jambs: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Jamb {
    /// With the corners before and after it.
    pub corner: [Point; 3],
    pub gap: Option<Gap>,
    /// How far its gap is a doorway: from 1 up to the widest doorway, down to 0 where it is open floor.
    pub narrowness: f64,
}

fn squares_in(bounds: Bounds) -> impl Iterator<Item = [i64; 2]> {
    let [low, high] = [bounds.min, bounds.max].map(|p| [p.x, p.y].map(|value| (value / SQUARE).floor() as i64));
    (low[1]..=high[1]).flat_map(move |y| (low[0]..=high[0]).map(move |x| [x, y]))
}

impl Walls {
    pub fn of(floor: &Region) -> Self {
        let mut squares: HashMap<[i64; 2], Vec<[Point; 2]>> = HashMap::new();
        for [from, to] in floor.edges() {
            let pieces = (from.distance(to) / SQUARE).ceil();
            for piece in 0..pieces as usize {
                let [a, b] = [piece, piece + 1].map(|end| from.lerp(to, end as f64 / pieces));
                for square in squares_in(Bounds::between(a, b).grown(1e-6)) {
                    let edges = squares.entry(square).or_default();
                    if edges.last() != Some(&[from, to]) {
                        edges.push([from, to]);
                    }
                }
            }
        }
        Self { squares }
    }

    /// The edges that may enter the box; some come more than once.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = [Point; 2]> {
        squares_in(bounds).filter_map(|square| self.squares.get(&square)).flatten().copied()
    }

    /// Whether an edge enters the box.
    pub fn enter(&self, bounds: Bounds) -> bool {
        let enters = |edge: [Point; 2]| {
            bounds.contains(edge[0]) || corners(&bounds.corners()).any(|[_, from, to]| segments_cross([from, to], edge))
        };
        let size = bounds.size() * (1.0 / SQUARE);
        if size.x * size.y > self.squares.len() as f64 {
            self.squares.values().flatten().copied().any(enters)
        } else {
            self.near(bounds).any(enters)
        }
    }

    /// Whether a wall stands between two points that are close together.
    pub fn between(&self, a: Point, b: Point) -> bool {
        self.near(Bounds::between(a, b)).any(|edge| segments_cross([a, b], edge))
    }

    /// The first edge on the way between two points that are close together.
    pub fn first_between(&self, a: Point, b: Point) -> Option<[Point; 2]> {
        let reached = |[c, d]: &[Point; 2]| (*c - a).cross(*d - *c) / (b - a).cross(*d - *c);
        let crossed = self.near(Bounds::between(a, b)).filter(|edge| segments_cross([a, b], *edge));
        crossed.min_by(|one, other| reached(one).total_cmp(&reached(other)))
    }

    /// From a corner to the nearest wall that it faces. One further off than `widest` may be missed.
    pub fn gap_at(&self, [before, at, after]: [Point; 3], widest: f64) -> Option<Gap> {
        let (back, on) = ((before - at).unit(), (after - at).unit());
        // Only towards these points is the corner itself the nearest part of its wall.
        let is_faced = |p: &Point| p.distance(at) > 0.01 && [back, on].iter().all(|e| (*p - at).unit().dot(*e) < 0.01);
        let edges = || self.near(Bounds::between(at, at).grown(widest));
        let opposite = edges().map(|[a, b]| at.nearest_on_segment(a, b));
        let nearest = opposite.filter(is_faced).min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))?;
        let has_two_jambs = edges().any(|[a, _]| a.distance(nearest) < 0.1 * at.distance(nearest));
        Some(Gap { ends: [at, nearest], middle: at.lerp(nearest, 0.5), width: at.distance(nearest), has_two_jambs })
    }

    /// Each corner that juts into the floor, with the gap that it bounds unless that is open floor.
    pub fn jambs(&self, floor: &Region, widest_doorway: f64) -> Vec<Jamb> {
        let jamb = |corner: [Point; 3]| {
            let within = |widest: f64| self.gap_at(corner, widest).filter(|gap| gap.width <= widest);
            // A narrow search is much quicker, and usually enough.
            let gap = within(widest_doorway.min(2.0)).or_else(|| within(OPEN_FLOOR * widest_doorway));
            let opening = |gap: Gap| ((gap.width / widest_doorway - 1.0) / (OPEN_FLOOR - 1.0)).max(0.0);
            Jamb { corner, gap, narrowness: gap.map_or(0.0, |gap| 1.0 - opening(gap).powi(2)) }
        };
        floor.rings.iter().flat_map(|ring| corners(ring)).filter(|corner| jutting(*corner) > 1e-3).map(jamb).collect()
    }

    /// Every door or passage of the floor that is narrower than `widest`.
    pub fn gaps(&self, floor: &Region, widest: f64) -> Vec<Gap> {
        let jutting = floor.rings.iter().flat_map(|ring| corners(ring)).filter(|corner| jutting(*corner) > 0.0);
        jutting
            .filter_map(|corner| self.gap_at(corner, widest))
            .filter(|gap| (NARROWEST_DOOR..widest - 1e-4).contains(&gap.width))
            .collect()
    }
}

/// The quarter turns by which a wall juts into the floor at the middle one of three corners; negative in a nook.
pub fn jutting([before, at, after]: [Point; 3]) -> f64 {
    -(at - before).cross(after - at).atan2((at - before).dot(after - at)) / std::f64::consts::FRAC_PI_2
}

pub fn segments_cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let straddles = |from: Point, to: Point, p: Point, q: Point| {
        ((to - from).cross(p - from) > 0.0) != ((to - from).cross(q - from) > 0.0)
    };
    straddles(a, b, c, d) && straddles(c, d, a, b)
}
