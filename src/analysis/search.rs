//! Looks for the place with the least of some result: on an even lattice first, and then ever closer round the best.

use crate::scenario::{Bounds, Point, point};

/// The share of the trials that the first lattice takes.
const COARSE_SHARE: f64 = 0.5;
const ROUNDS: usize = 4;

/// A box of places. One with no height is a line.
pub struct Search<'a> {
    pub range: Bounds,
    pub is_allowed: &'a (dyn Fn(Point) -> bool + Sync),
    pub most_trials: usize,
    /// No step is shorter.
    pub finest: f64,
}

impl Search<'_> {
    /// The allowed middles of a lattice with cells about so wide, and their real width and height.
    fn lattice(&self, wanted: f64) -> (Vec<Point>, Point) {
        let size = self.range.size();
        let [columns, rows] = [size.x, size.y].map(|side| (side / wanted).round().max(1.0));
        let step = point(size.x / columns, size.y / rows);
        let middle = |index: usize| {
            let row = (index as f64 / columns).floor();
            self.range.min + point((index as f64 - row * columns + 0.5) * step.x, (row + 0.5) * step.y)
        };
        ((0..(columns * rows) as usize).map(middle).filter(|at| (self.is_allowed)(*at)).collect(), step)
    }

    /// The finest lattice that the share of the trials pays for.
    fn coarse(&self) -> (Vec<Point>, Point) {
        let longest = self.range.size().x.max(self.range.size().y).max(self.finest);
        let widths = (1..=150).map(|parts| longest / f64::from(parts)).take_while(|width| *width >= self.finest);
        let lattices = widths.map(|width| self.lattice(width));
        lattices
            .take_while(|(places, _)| places.len() as f64 <= COARSE_SHARE * self.most_trials as f64)
            .last()
            .unwrap_or_default()
    }

    /// `try_all` gives the result at each of some places, which lie so far apart. NaN is no result.
    pub fn run(&self, mut try_all: impl FnMut(&[Point], f64) -> Vec<f64>) {
        let (mut places, mut step) = self.coarse();
        let mut tried: Vec<(Point, f64)> = Vec::new();
        for rounds_left in (0..=ROUNDS).rev() {
            tried.extend(places.iter().copied().zip(try_all(&places, step.x.max(step.y))));
            step = step * 0.5;
            if rounds_left == 0 || step.x.max(step.y) < self.finest {
                return;
            }
            let mut ranking: Vec<(Point, f64)> =
                tried.iter().copied().filter(|(_, result)| result.is_finite()).collect();
            ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
            let ways = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)];
            let round = ranking
                .iter()
                .flat_map(|(at, _)| ways.map(|(x, y)| *at + point(f64::from(x) * step.x, f64::from(y) * step.y)));
            let left = self.most_trials - tried.len();
            let most = (left / rounds_left).max(if step.y > 0.0 { ways.len() } else { 2 }).min(left);
            places.clear();
            for at in round {
                let is_new = tried.iter().map(|(known, _)| known).chain(&places).all(|known| known.distance(at) > 1e-6);
                if places.len() < most && is_new && self.range.grown(1e-9).contains(at) && (self.is_allowed)(at) {
                    places.push(at);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_deeper_of_two_hollows_anywhere_within_its_trials() {
        for (size, tolerance) in [(point(30.0, 20.0), 0.6), (point(80.0, 0.0), 0.3)] {
            for seed in (1..40).map(f64::from) {
                let best = point((seed * 0.618).fract() * size.x, (seed * 0.414).fract() * size.y);
                let result = |at: Point| at.distance(best).min(6.0 + at.distance(size - best));
                let is_allowed = |at: Point| at.distance(best) < 8.0 || at.x > 5.0;
                let mut tried: Vec<Point> = Vec::new();
                let search = Search {
                    range: Bounds::between(Point::default(), size),
                    is_allowed: &is_allowed,
                    most_trials: 56,
                    finest: 0.1,
                };
                search.run(|places, _| {
                    tried.extend(places);
                    places.iter().map(|at| result(*at)).collect()
                });
                assert!(tried.len() <= 56 && tried.iter().all(|at| is_allowed(*at)));
                assert!(tried.iter().any(|at| at.distance(best) < tolerance), "{best:?} among {tried:?}");
            }
        }
    }
}
