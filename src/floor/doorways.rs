//! Shares each doorway's true width out among the faces that lie across it.
//!
//! How many links pass between two jambs depends on how the door lies on the grid. The sum of these shares does not.

use std::collections::HashMap;

use super::own_flows::OwnFlows;
use super::walls::{Gap, Jamb};
use super::{Crossing, Field, Floor, Walls};
use crate::scenario::{Bounds, Constants, Point};

/// Routes use every link, so every link must pass someone: in cell widths.
const LEAST_SHARE: f64 = 0.02;

fn key(corner: Point) -> [u64; 2] {
    [corner.x, corner.y].map(f64::to_bits)
}

/// From a jamb's corner to the line across its doorway. Lines at both faces of a wall would each give the cells between
/// them other shares, and so pass fewer than one; that one lies halfway.
fn into_doorway(
    [before, at, after]: [Point; 3],
    gap: Gap,
    spans: &HashMap<[u64; 2], Point>,
    thickest_wall: f64,
) -> Point {
    let has_same_gap =
        |corner: &Point| spans.get(&key(*corner)).is_some_and(|span| span.distance(gap.ends[1] - at) < 1e-3);
    let is_other_face = |corner: &Point| corner.distance(at) <= thickest_wall + 1e-6 && has_same_gap(corner);
    // Each line lies a hair aside, so that centres which are on it count alike in a mirrored plan.
    match [before, after].into_iter().find(is_other_face) {
        Some(other) => (other - at) * 0.4999,
        None => ((before - at).unit() + (after - at).unit()) * 1e-4,
    }
}

impl Floor {
    /// `shares` has, by axis, the share of each cell's face on its high side, in cell widths. It is zero outside doorways.
    pub(super) fn share_out_gaps(
        &self,
        jambs: &[Jamb],
        apertures: &[Field; 2],
        (constants, own_flows): (&Constants, &OwnFlows),
        shares: &mut [Field; 2],
    ) {
        let mut gaps: Vec<_> = jambs.iter().filter_map(|jamb| Some((jamb.corner, jamb.gap?))).collect();
        gaps.sort_by(|a, b| a.1.width.total_cmp(&b.1.width));
        let spans = gaps.iter().map(|([_, at, _], gap)| (key(*at), gap.ends[1] - *at)).collect();
        for &(corner @ [_, at, _], gap) in &gaps {
            let across = (gap.ends[1] - at).unit();
            let inwards = into_doorway(corner, gap, &spans, constants.thickest_wall);
            let faces = self.cells.crossings(at + inwards - across * 1e-3, gap.ends[1] + inwards + across * 1e-3);
            // Both jambs find the same doorway, and a round one finds it many times.
            if faces.iter().any(|face| shares[face.axis][face.cell] > 0.0) {
                continue;
            }
            let seen = |face: &Crossing| f64::from(apertures[face.axis][face.cell]) * across.left()[face.axis].abs();
            let width = gap.width * own_flows.factor_at(gap.middle + inwards);
            let scale = width / self.grid().lattice.spacing / faces.iter().map(seen).sum::<f64>();
            for face in &faces {
                shares[face.axis][face.cell] = (seen(face) * scale).max(LEAST_SHARE) as f32;
            }
        }
    }

    /// An exit's edge is a doorway too, even where it has no jambs. Gives each exit's faces that were none before.
    pub(super) fn share_out_thresholds(
        &self,
        apertures: &[Field; 2],
        own_flows: &OwnFlows,
        shares: &mut [Field; 2],
    ) -> Vec<Vec<(usize, usize)>> {
        let of_exit = |exit: usize| {
            let patch = &self.exits[exit];
            let leading_out = move |(cell, side): (usize, usize)| {
                Some((cell, side, self.cells.linked(cell, side).filter(|&next| !patch.contains(next))?))
            };
            let faces: Vec<(usize, usize, usize)> = patch
                .cells()
                .flat_map(|(cell, _)| (0..4).map(move |side| (cell, side)))
                .filter_map(leading_out)
                .collect();
            let edges = Walls::of(&self.outline.exits[exit]);
            let sum = faces.iter().fold(Point::default(), |sum, (cell, ..)| sum + self.grid().center(*cell));
            let factor = own_flows.factor_of(exit, sum * (1.0 / faces.len().max(1) as f64));
            let with_share = |(cell, side, outside): (usize, usize, usize)| {
                let (low, axis) = (if side < 2 { cell } else { outside }, side % 2);
                let share = || f64::from(apertures[axis][low]) * self.facing(&edges, [outside, cell], axis) * factor;
                (shares[axis][low] == 0.0).then(|| ((low, axis), share().max(LEAST_SHARE) as f32))
            };
            faces.into_iter().filter_map(with_share).collect()
        };
        let thresholds: Vec<Vec<((usize, usize), f32)>> = (0..self.exits.len()).map(of_exit).collect();
        thresholds.iter().flatten().rev().for_each(|&((low, axis), share)| shares[axis][low] = share);
        thresholds.into_iter().map(|faces| faces.into_iter().map(|(face, _)| face).collect()).collect()
    }

    /// How squarely the link between two cells, along an axis, crosses the nearest of some edges.
    fn facing(&self, edges: &Walls, link: [usize; 2], axis: usize) -> f64 {
        let [from, to] = link.map(|end| self.grid().center(end));
        let nearest = || {
            let distance = |[a, b]: &[Point; 2]| from.nearest_on_segment(*a, *b).distance(from);
            let near = edges.near(Bounds::between(from, to).grown(self.grid().lattice.spacing));
            near.min_by(|one, other| distance(one).total_cmp(&distance(other)))
        };
        edges.first_between(from, to).or_else(nearest).map_or(1.0, |[a, b]| (b - a).unit().left()[axis].abs())
    }
}
