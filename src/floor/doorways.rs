//! Shares each doorway's true width out among the faces that lie across it.
//!
//! How many links pass between two jambs depends on how the door lies on the grid. The sum of these shares does not.

use std::collections::HashMap;

use super::walls::{Gap, Jamb};
use super::{Crossing, Field, Floor, Patch, Region, Walls};
use crate::scenario::{Bounds, Point};

/// Routes use every link, so every link must pass someone: in cell widths.
const LEAST_SHARE: f64 = 0.02;

/// In metres. A longer passage has a doorway at each end.
const THICKEST_WALL: f64 = 1.0;

fn key(corner: Point) -> [u64; 2] {
    [corner.x, corner.y].map(f64::to_bits)
}

/// From a jamb's corner to the line across its doorway. Lines at both faces of a wall would each give the cells between
/// them other shares, and so pass fewer than one; that one lies halfway.
fn into_doorway([before, at, after]: [Point; 3], gap: Gap, spans: &HashMap<[u64; 2], Point>) -> Point {
    let has_same_gap =
        |corner: &Point| spans.get(&key(*corner)).is_some_and(|span| span.distance(gap.ends[1] - at) < 1e-3);
    let is_other_face = |corner: &Point| corner.distance(at) <= THICKEST_WALL + 1e-6 && has_same_gap(corner);
    // Each line lies a hair aside, so that centres which are on it count alike in a mirrored plan.
    match [before, after].into_iter().find(is_other_face) {
        Some(other) => (other - at) * 0.4999,
        None => ((before - at).unit() + (after - at).unit()) * 1e-4,
    }
}

impl Floor {
    /// By axis, the share of each cell's face on its high side, in cell widths. Zero outside doorways.
    pub(super) fn doorways(&self, jambs: &[Jamb], apertures: &[Field; 2]) -> [Field; 2] {
        let mut shares = [0, 1].map(|_| self.grid().field(0.0));
        let mut gaps: Vec<_> = jambs.iter().filter_map(|jamb| Some((jamb.corner, jamb.gap?))).collect();
        gaps.sort_by(|a, b| a.1.width.total_cmp(&b.1.width));
        let spans = gaps.iter().map(|([_, at, _], gap)| (key(*at), gap.ends[1] - *at)).collect();
        for &(corner @ [_, at, _], gap) in &gaps {
            let across = (gap.ends[1] - at).unit();
            let inwards = into_doorway(corner, gap, &spans);
            let faces = self.cells.crossings(at + inwards - across * 1e-3, gap.ends[1] + inwards + across * 1e-3);
            // Both jambs find the same doorway, and a round one finds it many times.
            if faces.iter().any(|face| shares[face.axis][face.cell] > 0.0) {
                continue;
            }
            let seen = |face: &Crossing| f64::from(apertures[face.axis][face.cell]) * across.left()[face.axis].abs();
            let scale = gap.width / self.grid().lattice.spacing / faces.iter().map(seen).sum::<f64>();
            for face in &faces {
                shares[face.axis][face.cell] = (seen(face) * scale).max(LEAST_SHARE) as f32;
            }
        }
        for (region, patch) in self.outline.exits.iter().zip(&self.exits) {
            self.share_out_threshold(region, patch, apertures, &mut shares);
        }
        shares
    }

    /// An exit's edge is a doorway too, even where it has no jambs.
    fn share_out_threshold(&self, region: &Region, patch: &Patch, apertures: &[Field; 2], shares: &mut [Field; 2]) {
        let edges = Walls::of(region);
        for (cell, _) in patch.cells() {
            for side in 0..4 {
                let Some(outside) = self.cells.linked(cell, side).filter(|&next| !patch.contains(next)) else {
                    continue;
                };
                let axis = side % 2;
                let low = if side < 2 { cell } else { outside };
                if shares[axis][low] > 0.0 {
                    continue;
                }
                let [from, to] = [outside, cell].map(|end| self.grid().center(end));
                let nearest = || {
                    let distance = |[a, b]: &[Point; 2]| from.nearest_on_segment(*a, *b).distance(from);
                    let near = edges.near(Bounds::between(from, to).grown(self.grid().lattice.spacing));
                    near.min_by(|one, other| distance(one).total_cmp(&distance(other)))
                };
                let edge = edges.first_between(from, to).or_else(nearest);
                let facing = edge.map_or(1.0, |[a, b]| (b - a).unit().left()[axis].abs());
                shares[axis][low] = (f64::from(apertures[axis][low]) * facing).max(LEAST_SHARE) as f32;
            }
        }
    }
}
