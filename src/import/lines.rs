//! Mends line work: joins lines that meet, and bridges the small gaps between those that nearly do.

use std::collections::{HashMap, HashSet};

use super::sketch::{Figure, Kind};
use crate::scenario::path::distance_to;
use crate::scenario::{Bounds, Point};

/// Nobody gets through a gap of this many metres, so it is a slip of the pen.
pub const SLIP: f64 = 0.35;
/// Lines this close, in metres, touch.
pub const TOUCH: f64 = 0.005;
const MAX_CROSSINGS: u64 = 100_000;

/// Finds the segments near a point.
pub struct Index {
    pub segments: Vec<[Point; 2]>,
    cell: f64,
    cells: HashMap<[i64; 2], Vec<usize>>,
}

impl Index {
    pub fn new(segments: Vec<[Point; 2]>) -> Self {
        let total: f64 = segments.iter().map(|[a, b]| a.distance(*b)).sum();
        let mut index = Self { segments, cell: (total / 1e6).max(0.5), cells: HashMap::new() };
        for (number, &[from, to]) in index.segments.iter().enumerate() {
            let steps = (from.distance(to) / index.cell).ceil().max(1.0);
            for step in 0..=steps as usize {
                let place = index.place(from.lerp(to, step as f64 / steps));
                let list = index.cells.entry(place).or_default();
                if list.last() != Some(&number) {
                    list.push(number);
                }
            }
        }
        index
    }

    fn place(&self, p: Point) -> [i64; 2] {
        [p.x, p.y].map(|value| (value / self.cell).floor() as i64)
    }

    /// Their numbers, nearest first.
    pub fn near(&self, p: Point, reach: f64) -> Vec<usize> {
        let window = Bounds::between(p, p).grown(reach + self.cell / 2.0);
        let (low, high) = (self.place(window.min), self.place(window.max));
        let places = (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| [x, y]));
        // Where thousands of lines crowd into one cell, a sample of them serves as well and keeps this quick.
        let listed = places.filter_map(|place| self.cells.get(&place)).flat_map(|list| list.iter().take(500));
        let mut found: Vec<(f64, usize)> = listed
            .map(|&number| (distance_to(p, self.segments[number]), number))
            .filter(|(d, _)| *d <= reach)
            .collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        found.dedup();
        found.into_iter().map(|(_, number)| number).collect()
    }
}

fn ends(line: &Figure) -> [Point; 2] {
    let path = &line.paths[0];
    [path[0], path[path.len() - 1]]
}

/// Joins open lines end to end wherever two ends are each other's only partner, and closes those that come round.
pub fn joined(figures: Vec<Figure>, reach: f64) -> Vec<Figure> {
    let (mut lines, mut done): (Vec<Figure>, Vec<Figure>) =
        figures.into_iter().partition(|figure| figure.kind == Kind::Line && figure.length() > 0.0);
    let mut seen = HashSet::new();
    lines.retain(|line| {
        let mut key: Vec<[i64; 2]> = line.points().map(|p| [p.x, p.y].map(|v| (v * 1e3).round() as i64)).collect();
        key.sort_unstable();
        seen.insert(key)
    });
    // End 2n is the start of line n, and end 2n + 1 is its finish.
    let index = Index::new(lines.iter().flat_map(ends).map(|end| [end, end]).collect());
    let place = |end: usize| index.segments[end][0];
    let nearest: Vec<Option<usize>> = (0..2 * lines.len())
        .map(|end| {
            let (line, at) = (&lines[end / 2], place(end));
            let can_close = line.paths[0].len() > 2 && line.length() > 3.0 * at.distance(place(end ^ 1));
            let fits = |other: &usize| {
                *other != end && (*other != end ^ 1 || can_close) && lines[other / 2].width == line.width
            };
            let near: Vec<usize> = index.near(at, reach).into_iter().filter(fits).take(2).collect();
            let is_junction = near.get(1).is_some_and(|second| at.distance(place(*second)) <= TOUCH);
            near.first().copied().filter(|_| !is_junction)
        })
        .collect();
    let partner = |end: usize| nearest[end].filter(|other| nearest[*other] == Some(end));
    let mut is_used = vec![false; lines.len()];
    let loose = (0..nearest.len()).filter(|end| partner(*end).is_none());
    for start in loose.chain(0..nearest.len()) {
        let (mut path, mut next) = (Vec::new(), Some(start));
        while let Some(end) = next.filter(|end| !std::mem::replace(&mut is_used[end / 2], true)) {
            let points = &lines[end / 2].paths[0];
            if end % 2 == 0 {
                path.extend(points)
            } else {
                path.extend(points.iter().rev())
            }
            next = partner(end ^ 1);
        }
        if !path.is_empty() {
            path.dedup();
            let kind = if next == Some(start) { Kind::Outline } else { Kind::Line };
            done.push(Figure { kind, paths: vec![path], ..lines[start / 2].clone() });
        }
    }
    done.sort_by_key(|figure| figure.order);
    done
}

/// A segment from each loose end of a wall to whatever it just fails to reach: `others`, or another wall.
pub fn bridges(walls: &[Figure], others: impl Iterator<Item = [Point; 2]>) -> Vec<[Point; 2]> {
    let (mut segments, mut tips) = (Vec::new(), Vec::new());
    for wall in walls {
        let first = segments.len();
        segments.extend(wall.segments());
        if wall.kind == Kind::Line && segments.len() > first {
            // A tip's own line lies near it too, and is not what it aims at.
            let own = |numbers: &mut dyn Iterator<Item = usize>| {
                let mut walked = 0.0;
                let is_close = |number: &usize| {
                    let [a, b]: [Point; 2] = segments[*number];
                    let before = walked;
                    walked += a.distance(b);
                    before < 2.0 * SLIP
                };
                numbers.take_while(is_close).count()
            };
            let (all, [start, finish]) = (first..segments.len(), ends(wall));
            tips.push((start, first..first + own(&mut all.clone())));
            tips.push((finish, all.end - own(&mut all.clone().rev())..all.end));
        }
    }
    segments.extend(others);
    let index = Index::new(segments);
    let (mut bridges, mut loose) = (Vec::new(), Vec::new());
    for (tip, own) in tips {
        let nearest = index.near(tip, SLIP).into_iter().find(|number| !own.contains(number));
        let target = nearest.map(|number| tip.nearest_on_segment(index.segments[number][0], index.segments[number][1]));
        if let Some(target) = target.filter(|target| target.distance(tip) > TOUCH) {
            bridges.push([tip, target]);
            loose.push([tip, tip]);
        }
    }
    // The nearest thing to one face of a double wall is its other face, which would leave the corner open.
    let loose = Index::new(loose);
    for (number, &[tip, _]) in loose.segments.iter().enumerate() {
        let others = loose.near(tip, SLIP).into_iter().take(4).filter(|other| *other > number);
        bridges.extend(others.map(|other| [tip, loose.segments[other][0]]));
    }
    let mut seen = HashSet::new();
    bridges.retain(|[a, b]| seen.insert([a.x + b.x, a.y + b.y].map(f64::to_bits)));
    bridges
}

/// How often the lines cross, judged by a sample of pairs, if it is more than can be untangled in a few seconds.
pub fn too_many_crossings<'a>(figures: impl Iterator<Item = &'a Figure>) -> Option<u64> {
    const SAMPLES: u64 = 2_000_000;
    let segments: Vec<[Point; 2]> = figures.flat_map(Figure::segments).collect();
    let count = segments.len() as u64;
    let pairs = count * count / 2;
    let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
    let cross = |sample: &u64| {
        let [one, other] = [0x9e37_79b9_7f4a_7c15, 0xd1b5_4a32_d192_ed03_u64]
            .map(|stride| segments[(((sample.wrapping_mul(stride) >> 32) * count) >> 32) as usize]);
        parts(one, other) && parts(other, one)
    };
    let hits = if pairs > MAX_CROSSINGS { (1..=SAMPLES).filter(cross).count() as u64 } else { 0 };
    Some((pairs as f64 * hits as f64 / SAMPLES as f64) as u64)
        .filter(|crossings| hits > 20 && *crossings > MAX_CROSSINGS)
}
