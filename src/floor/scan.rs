//! Reads a region along the lines of a lattice. All lengths here are in cells.

use std::ops::Range;

use super::Lattice;
use crate::scenario::Point;
use crate::scenario::Region;

/// A point this close to an edge is on it, and so outside, whichever side the edge faces.
const TOUCHING: f64 = 2e-5;

/// A stretch of a line that lies inside a region.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

impl Span {
    /// The cells, of `count`, whose centres lie strictly inside.
    pub fn centers(self, count: usize) -> Range<usize> {
        let first_after = |at: f64| ((at + 0.5).floor().max(0.0) as usize).min(count);
        let start = first_after(self.from + TOUCHING);
        start..first_after(self.to - TOUCHING).max(start)
    }
}

/// The spans of each line that runs along `axis`, where line k lies at k + `offset` on the other axis.
/// A line that runs along an edge is outside.
pub fn spans(region: &Region, lattice: &Lattice, axis: usize, offset: f64) -> Vec<Vec<Span>> {
    let [low, high] = [-TOUCHING, TOUCHING].map(|nudge| crossings(region, lattice, axis, offset + nudge));
    low.iter().zip(&high).map(|(low, high)| common(low, high)).collect()
}

fn crossings(region: &Region, lattice: &Lattice, axis: usize, offset: f64) -> Vec<Vec<f64>> {
    let across = 1 - axis;
    let mut lines = vec![Vec::new(); lattice.size[across]];
    for [a, b] in region.edges().map(|edge| edge.map(|end| lattice.in_cells(end))) {
        let first_from = |at: f64| ((at - offset).ceil().max(0.0) as usize).min(lattice.size[across]);
        let crossed = first_from(a[across].min(b[across]))..first_from(a[across].max(b[across]));
        for (line, found) in crossed.clone().zip(&mut lines[crossed]) {
            found.push(a.lerp(b, (line as f64 + offset - a[across]) / (b[across] - a[across]))[axis]);
        }
    }
    lines.iter_mut().for_each(|line| line.sort_by(f64::total_cmp));
    lines
}

fn common(mut a: &[f64], mut b: &[f64]) -> Vec<Span> {
    let mut spans = Vec::new();
    while let ([a_from, a_to, a_rest @ ..], [b_from, b_to, b_rest @ ..]) = (a, b) {
        let span = Span { from: a_from.max(*b_from), to: a_to.min(*b_to) };
        if span.from < span.to {
            spans.push(span);
        }
        if a_to < b_to { a = a_rest } else { b = b_rest }
    }
    spans
}

/// The column and row of each cell whose centre is inside the region.
pub fn centers(region: &Region, lattice: &Lattice) -> impl Iterator<Item = [i64; 2]> + use<> {
    let columns = lattice.size[0];
    spans(region, lattice, 0, 0.5).into_iter().enumerate().flat_map(move |(row, spans)| {
        spans.into_iter().flat_map(move |span| span.centers(columns)).map(move |column| [column as i64, row as i64])
    })
}

/// Calls `visit` with each cell that the region touches and the exact share of it that is covered.
pub fn coverage(region: &Region, lattice: &Lattice, mut visit: impl FnMut([i64; 2], f64)) {
    // Each piece of an edge covers part of its own cell, and its full height in every cell to the right.
    let mut pieces: Vec<([i64; 2], f64, f64)> = Vec::new();
    for [a, b] in region.edges().map(|edge| edge.map(|end| lattice.in_cells(end))).filter(|[a, b]| a.y != b.y) {
        for pair in cuts(a, b).windows(2) {
            let middle = a.lerp(b, (pair[0] + pair[1]) / 2.0);
            let height = (a.y - b.y) * (pair[1] - pair[0]);
            pieces.push((
                [middle.y.floor() as i64, middle.x.floor() as i64],
                height * (1.0 - middle.x.rem_euclid(1.0)),
                height,
            ));
        }
    }
    pieces.sort_by_key(|piece| piece.0);
    for row in pieces.chunk_by(|a, b| a.0[0] == b.0[0]) {
        let (y, mut next, mut carried) = (row[0].0[0], row[0].0[1], 0.0);
        for cell in row.chunk_by(|a, b| a.0 == b.0) {
            let x = cell[0].0[1];
            if carried > 1e-9 {
                (next..x).for_each(|between| visit([between, y], carried));
            }
            let covered = carried + cell.iter().map(|piece| piece.1).sum::<f64>();
            if covered > 1e-9 {
                visit([x, y], covered);
            }
            carried += cell.iter().map(|piece| piece.2).sum::<f64>();
            next = x + 1;
        }
    }
}

/// The shares of the way from `a` to `b` at which it passes from one cell to the next, with both ends.
fn cuts(a: Point, b: Point) -> Vec<f64> {
    let mut cuts = vec![0.0, 1.0];
    for axis in 0..2 {
        let lines = a[axis].min(b[axis]).floor() as i64 + 1..a[axis].max(b[axis]).ceil() as i64;
        cuts.extend(lines.map(|line| (line as f64 - a[axis]) / (b[axis] - a[axis])));
    }
    cuts.sort_by(f64::total_cmp);
    cuts
}
