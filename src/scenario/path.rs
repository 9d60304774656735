//! Lines through a list of points.

use super::Point;

pub fn distance_to(p: Point, [from, to]: [Point; 2]) -> f64 {
    p.distance(p.nearest_on_segment(from, to))
}

/// Drops the corners that lie within `tolerance` of the line between those that are kept (Douglas and Peucker).
pub fn simplified(path: &[Point], tolerance: f64) -> Vec<Point> {
    let mut is_kept = vec![false; path.len()];
    // In stretches, since a zigzag takes quadratic time.
    const STRETCH: usize = 500;
    let last = path.len().saturating_sub(1);
    let mut spans: Vec<(usize, usize)> =
        (0..path.len()).step_by(STRETCH).map(|at| (at, last.min(at + STRETCH))).collect();
    while let Some((from, to)) = spans.pop() {
        (is_kept[from], is_kept[to]) = (true, true);
        let offsets = (from + 1..to).map(|index| (index, distance_to(path[index], [path[from], path[to]])));
        if let Some((index, _)) = offsets.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, offset)| *offset > tolerance) {
            spans.extend([(from, index), (index, to)]);
        }
    }
    path.iter().zip(is_kept).filter_map(|(p, is_kept)| is_kept.then_some(*p)).collect()
}
