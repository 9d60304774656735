//! Arcs, bulges and splines as points. Their steps are angles and shares, as the unit is not known yet.

use std::f64::consts::TAU;

use crate::scenario::{Point, point};

const STEPS_IN_A_CIRCLE: f64 = 96.0;
const STEPS_IN_A_SPAN: usize = 24;
const MAX_DEGREE: usize = 11;

/// From one angle counter-clockwise to the other; all the way round if they are the same.
pub fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    if (1e-9..TAU - 1e-6).contains(&sweep) { sweep } else { TAU }
}

/// Along the ellipse with these half axes, both ends included.
pub fn arc(center: Point, [major, minor]: [Point; 2], start: f64, sweep: f64) -> Vec<Point> {
    let steps = ((sweep.abs() / TAU * STEPS_IN_A_CIRCLE).ceil() as usize).max(4);
    let at = |angle: f64| center + major * angle.cos() + minor * angle.sin();
    (0..=steps).map(|step| at(start + sweep * step as f64 / steps as f64)).collect()
}

pub fn round(radius: f64) -> [Point; 2] {
    [point(radius, 0.0), point(0.0, radius)]
}

/// Each corner comes with the tangent of a quarter of the angle that the way to the next one turns through.
pub fn bulged(corners: &[(Point, f64)], is_closed: bool) -> Vec<Point> {
    let mut path = Vec::new();
    for (index, &(from, bulge)) in corners.iter().enumerate() {
        path.push(from);
        let next = corners.get(index + 1).or(corners.first().filter(|_| is_closed));
        if let Some(&(to, _)) = next.filter(|(to, _)| bulge.abs() > 1e-6 && *to != from) {
            let center = from.lerp(to, 0.5) + (to - from).left() * ((1.0 - bulge * bulge) / (4.0 * bulge));
            let points = arc(center, round(from.distance(center)), (from - center).angle(), 4.0 * bulge.atan());
            path.extend(&points[1..points.len() - 1]);
        }
    }
    path
}

#[derive(Default)]
pub struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub controls: Vec<Point>,
    pub weights: Vec<f64>,
    /// Points that it passes through.
    pub fits: Vec<Point>,
    /// The directions in which it leaves the first of those and arrives at the last.
    pub end_tangents: [Option<Point>; 2],
    pub is_closed: bool,
}

impl Spline {
    pub fn points(&self) -> Vec<Point> {
        let (degree, count) = (self.degree, self.controls.len());
        let is_sound = (1..=MAX_DEGREE).contains(&degree) && count > degree && self.knots.len() == count + degree + 1;
        if !is_sound || !self.knots.is_sorted() {
            let points = if self.fits.is_empty() { &self.controls } else { &self.fits };
            return through(points, self.end_tangents, self.is_closed);
        }
        let steps = if degree == 1 { 1 } else { STEPS_IN_A_SPAN };
        let mut path = Vec::new();
        for span in (degree..count).filter(|span| self.knots[*span] < self.knots[span + 1]) {
            let (from, to) = (self.knots[span], self.knots[span + 1]);
            let shares = (usize::from(!path.is_empty())..=steps).map(|step| step as f64 / steps as f64);
            path.extend(shares.map(|share| self.at(span, from + (to - from) * share)));
        }
        path
    }

    /// De Boor's algorithm, in homogeneous coordinates.
    fn at(&self, span: usize, parameter: f64) -> Point {
        let first = span - self.degree;
        let mut row = [(Point::default(), 0.0); MAX_DEGREE + 1];
        for (slot, index) in row.iter_mut().zip(first..=span) {
            let weight = self.weights.get(index).copied().unwrap_or(1.0);
            *slot = (self.controls[index] * weight, weight);
        }
        for round in 1..=self.degree {
            for slot in (round..=self.degree).rev() {
                let (low, high) = (self.knots[first + slot], self.knots[span + 1 + slot - round]);
                let share = (parameter - low) / (high - low);
                let ((a, weight_a), (b, weight_b)) = (row[slot - 1], row[slot]);
                row[slot] = (a.lerp(b, share), weight_a + (weight_b - weight_a) * share);
            }
        }
        row[self.degree].0 * (1.0 / row[self.degree].1)
    }
}

/// The cubic spline through the points, with the chords' lengths as its parameter, as CAD programs draw it.
fn through(points: &[Point], end_tangents: [Option<Point>; 2], is_closed: bool) -> Vec<Point> {
    let mut points = points.to_vec();
    points.extend(points.first().copied().filter(|_| is_closed));
    points.dedup();
    let Some(last) = points.len().checked_sub(1).filter(|last| *last >= 1) else { return points };
    let chord = |index: usize| points[index + 1] - points[index];
    // The tangents' equations are diagonally dominant, so each sweep at least halves their error.
    let mut tangents = vec![Point::default(); last + 1];
    for index in (0..30).flat_map(|_| 0..=last) {
        let before = index.checked_sub(1).or(is_closed.then_some(last - 1));
        let after = (index < last).then_some(index).or(is_closed.then_some(0));
        let sides = before.map(|edge| (edge, edge)).into_iter().chain(after.map(|edge| (edge, edge + 1)));
        let (sum, weight) = sides.fold((Point::default(), 0.0), |(sum, weight), (edge, neighbour)| {
            let own = 1.0 / chord(edge).length();
            (sum + (chord(edge) * (3.0 * own) - tangents[neighbour]) * own, weight + 2.0 * own)
        });
        let given = [0, last].iter().position(|end| *end == index).and_then(|end| end_tangents[end]);
        tangents[index] = given.filter(|given| given.length() > 0.0).map_or(sum * (1.0 / weight), Point::unit);
    }
    let at = |edge: usize, t: f64| {
        let [leaving, arriving] = [edge, edge + 1].map(|end| tangents[end] * chord(edge).length() - chord(edge));
        points[edge] + chord(edge) * t + (leaving * (1.0 - t) - arriving * t) * (t * (1.0 - t))
    };
    let steps = 0..last * STEPS_IN_A_SPAN;
    let path = steps.map(|step| at(step / STEPS_IN_A_SPAN, (step % STEPS_IN_A_SPAN) as f64 / STEPS_IN_A_SPAN as f64));
    path.chain([points[last]]).collect()
}
