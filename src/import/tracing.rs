//! The outlines of a picture's marks.

use image::RgbaImage;

use super::colours::over_white;
use crate::scenario::path::simplified;
use crate::scenario::{Point, corners, point};

/// A photograph or a dithered scan has more outlines than this, and would take minutes to trace.
const MAX_OUTLINES: usize = 50_000;

/// Whether a colour belongs to it.
pub type Ink<'a> = &'a dyn Fn([u8; 3]) -> bool;

/// Pixels that are set or not, row 0 lowest, with an unset border.
pub struct Mask {
    stride: usize,
    is_set: Vec<bool>,
}

impl Mask {
    pub fn of(image: &RgbaImage, is_ink: Ink) -> Self {
        let stride = image.width() as usize + 2;
        let mut is_set = vec![false; stride * (image.height() as usize + 2)];
        for (row, pixels) in is_set.chunks_mut(stride).skip(1).zip(image.rows().rev()) {
            row[1..].iter_mut().zip(pixels).for_each(|(is_set, pixel)| *is_set = is_ink(over_white(pixel.0)));
        }
        // Pixels that touch at a corner get one between them, so that a thin slanted line keeps a thickness.
        for at in 0..is_set.len() - stride - 1 {
            let [a, b, c, d] = [at, at + 1, at + stride, at + stride + 1].map(|at| is_set[at]);
            if a == d && b == c && a != b {
                (is_set[at], is_set[at + 1]) = (true, true);
            }
        }
        Self { stride, is_set }
    }

    /// The corners of every boundary, with the set pixels on its left. A corner has the number of the pixel
    /// above it to the right.
    pub fn outlines(&self) -> Result<Vec<Vec<Point>>, String> {
        let stride = self.stride as isize;
        // East, north, west and south: the step, and the pixel on its left.
        let (steps, left) = ([1, stride, -1, -stride], [0, -1, -1 - stride, -stride]);
        let is_left_set = |at: usize, heading: usize| self.is_set[at.wrapping_add_signed(left[heading % 4])];
        let mut is_traced = vec![false; self.is_set.len()];
        let mut outlines = Vec::new();
        for start in self.stride..self.is_set.len() {
            if is_traced[start] || !self.is_set[start] || self.is_set[start - self.stride] {
                continue;
            }
            let (mut at, mut heading, mut outline) = (start, 0, Vec::new());
            while !(heading == 0 && std::mem::replace(&mut is_traced[at], true)) {
                at = at.wrapping_add_signed(steps[heading]);
                let turn = match (is_left_set(at, heading), is_left_set(at, heading + 3)) {
                    (_, true) => 3,
                    (true, false) => continue,
                    (false, false) => 1,
                };
                heading = (heading + turn) % 4;
                outline.push(point((at % self.stride - 1) as f64, (at / self.stride - 1) as f64));
            }
            outlines.push(outline);
            if outlines.len() > MAX_OUTLINES {
                let cause = format!("the picture has more than {MAX_OUTLINES} separate marks, as a photograph does");
                return Err(format!("{cause}; walls must be solid and dark on a plain ground"));
            }
        }
        Ok(outlines)
    }
}

/// Stairs become slanted lines through the middles of their steps, and true corners stay where they are.
pub fn smoothed(outline: &[Point]) -> Vec<Point> {
    let count = outline.len();
    let turns: Vec<bool> = corners(outline).map(|[before, at, after]| (at - before).cross(after - at) > 0.0).collect();
    let is_step = |edge: usize| {
        let (from, to) = (edge % count, (edge + 1) % count);
        turns[from] != turns[to] && outline[from].distance(outline[to]) < 1.5
    };
    let mut path = Vec::new();
    for (index, [_, at, after]) in corners(outline).enumerate() {
        if is_step(index) {
            path.push(at.lerp(after, 0.5));
        } else if !is_step(index + count - 1) {
            path.push(at);
        }
    }
    // From a corner that is sure to be kept.
    let lowest = (0..path.len()).min_by(|&a, &b| (path[a].x + path[a].y).total_cmp(&(path[b].x + path[b].y)));
    path.rotate_left(lowest.unwrap_or(0));
    path.extend(path.first().copied());
    simplified(&path, 0.4)
}
