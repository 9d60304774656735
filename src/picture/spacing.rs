//! Keeps figures out of each other.

use crate::scenario::Point;

/// In metres: the distance that is aimed at, and the overlap that is put up with.
const BODY: f64 = 0.42;
const SLACK: f64 = 0.06;
const MOST_ROUNDS: usize = 30;

/// All pairs of places that are closer than `reach`, each with the lower index first.
fn close_pairs(places: &[Point], reach: f64) -> Vec<[usize; 2]> {
    let square = |at: Point| [at.x, at.y].map(|own| (own / reach).floor() as i64);
    let mut sorted: Vec<([i64; 2], usize)> = places.iter().map(|at| square(*at)).zip(0..).collect();
    sorted.sort_unstable();
    let mut pairs = Vec::new();
    for (index, &([x, y], own)) in sorted.iter().enumerate() {
        let next_column = sorted.partition_point(|(other, _)| *other < [x + 1, y - 1]);
        // A few are enough to push a heap apart, and all pairs of a heap would be too many.
        let from = |start: usize, column: i64| {
            sorted[start..].iter().take_while(move |(other, _)| *other <= [column, y + 1]).take(24)
        };
        let near = from(index + 1, x).chain(from(next_column, x + 1)).map(|(_, other)| *other);
        let close = near.filter(|other| places[own].distance(places[*other]) < reach);
        pairs.extend(close.map(|other| [own.min(other), own.max(other)]));
    }
    pairs
}

/// Moves the first `movable` places, by steps that `is_clear` allows.
pub fn spread(places: &mut [Point], movable: usize, is_clear: impl Fn(Point, Point) -> bool) {
    let mut pairs = Vec::new();
    for round in 0..MOST_ROUNDS {
        if round % 10 == 0 {
            pairs = close_pairs(places, 1.6 * BODY);
        }
        let mut worst: f64 = 0.0;
        for &[own, other] in pairs.iter().filter(|[own, _]| *own < movable) {
            let apart = places[own] - places[other];
            if apart.dot(apart) < (BODY - SLACK / 2.0).powi(2) {
                let way = if apart.length() > 1e-6 { apart.unit() } else { Point::at_angle(own as f64) };
                let overlap = BODY - apart.length();
                for (index, sign) in [(own, 0.6), (other, -0.6)].into_iter().filter(|(index, _)| *index < movable) {
                    let to = places[index] + way * (sign * overlap);
                    places[index] = if is_clear(places[index], to) { to } else { places[index] };
                }
                worst = worst.max(overlap);
            }
        }
        if worst < SLACK && round % 10 == 0 {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::point;

    #[test]
    fn a_crowd_of_any_usual_density_ends_a_body_apart_and_within_its_walls() {
        for density in [0.5, 2.0, 4.0, 5.4] {
            let scattered =
                |index: usize| [7919.0, 104_729.0].map(|seed| (index as f64 * seed).sin().mul_add(4e4, 5e4).fract());
            let mut places: Vec<Point> =
                (0..(100.0 * density) as usize).map(scattered).map(|[x, y]| point(x, y) * 10.0).collect();
            let is_inside = |at: Point| at.x.min(at.y) >= 0.0 && at.x.max(at.y) <= 10.0;
            let (fixed, movable) = (places[places.len() - 1], places.len() - 1);
            assert!(!close_pairs(&places, 0.3).is_empty());
            spread(&mut places, movable, |_, to| is_inside(to));
            let gaps = (0..places.len()).flat_map(|own| (0..own).map(move |other| (own, other)));
            let least = gaps.map(|(own, other)| places[own].distance(places[other])).fold(f64::MAX, f64::min);
            assert!(least > 0.3, "{least} m at {density} per m²");
            assert!(places[movable] == fixed && places.into_iter().all(is_inside));
        }
    }
}
