//! Shares each doorway's true width out among the faces that lie across it.
//!
//! How many links pass between two jambs depends on how the door lies on the grid. The sum of these shares does not.

use std::collections::{HashMap, HashSet};

use super::own_flows::OwnFlows;
use super::walls::{Gap, Jamb};
use super::{Crossing, Field, Floor, Patch, Walls};
use crate::scenario::{Bounds, Constants, Point, Region};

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

/// How wide a region is at the least to someone who looks along a way, which is known only to within `doubt` of its tip.
fn breadth(region: &Region, way: Point, doubt: f64) -> f64 {
    let seen_along = |turn: i8| {
        let across = (way + way.unit().left() * (doubt * f64::from(turn) / 16.0)).unit().left();
        let places = || region.rings.iter().flatten().map(|corner| corner.dot(across));
        places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min)
    };
    (-16..=16).map(seen_along).fold(f64::MAX, f64::min)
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
        let mut gaps: Vec<_> =
            jambs.iter().filter_map(|jamb| Some((jamb.corner, jamb.gap?, jamb.narrowness))).collect();
        gaps.retain(|(.., narrowness)| *narrowness > 0.01);
        let ways_out = self.exits.iter().chain(self.landings.iter().map(|landing| &landing.cells));
        let ways_out: HashSet<usize> = ways_out.flat_map(Patch::cells).map(|(cell, _)| cell).collect();
        gaps.sort_by(|a, b| a.1.width.total_cmp(&b.1.width));
        let spans = gaps.iter().map(|([_, at, _], gap, _)| (key(*at), gap.ends[1] - *at)).collect();
        for &(corner @ [_, at, _], gap, narrowness) in &gaps {
            let across = (gap.ends[1] - at).unit();
            let inwards = into_doorway(corner, gap, &spans, constants.thickest_wall);
            let faces = self.cells.crossings(at + inwards - across * 1e-3, gap.ends[1] + inwards + across * 1e-3);
            // Both jambs find the same doorway, and a round one finds it many times.
            if faces.iter().any(|face| shares[face.axis][face.cell] > 0.0) {
                continue;
            }
            // However wide an exit is, its edge stays a whole doorway.
            if narrowness < 1.0
                && faces.iter().any(|face| ways_out.contains(&face.cell) != ways_out.contains(&face.beyond))
            {
                continue;
            }
            let seen = |face: &Crossing| f64::from(apertures[face.axis][face.cell]) * across.left()[face.axis].abs();
            let margins = 2.0 * constants.passage_margin * self.longness(gap, &ways_out, constants.thickest_wall);
            let width =
                (gap.width - margins).max(gap.width / 2.0) / narrowness * own_flows.factor_at(gap.middle + inwards);
            let scale = width / self.grid().lattice.spacing / faces.iter().map(seen).sum::<f64>();
            for face in &faces {
                shares[face.axis][face.cell] = (seen(face) * scale).max(LEAST_SHARE) as f32;
            }
        }
    }

    /// How far a gap is part of a long passage: from 0 up to the thickest wall, to 1 at twice that. Exits add nothing.
    fn longness(&self, gap: Gap, ways_out: &HashSet<usize>, thickest_wall: f64) -> f64 {
        const STEPS: u8 = 40;
        let across = (gap.ends[1] - gap.ends[0]).unit();
        let (step, reach) = (across.left() * (2.0 * thickest_wall / f64::from(STEPS)), across * (0.6 * gap.width));
        let is_in_passage = |p: &Point| {
            let cell = self.cells.open_at(self.grid().lattice.place_of(*p));
            self.walls.between(*p, *p + reach)
                && self.walls.between(*p, *p - reach)
                && !cell.is_some_and(|cell| ways_out.contains(&cell))
        };
        let steps = |way: f64| {
            (0..STEPS)
                .map(|count| gap.middle + step * (way * (f64::from(count) + 0.5)))
                .take_while(is_in_passage)
                .count()
        };
        (2.0 * (steps(1.0) + steps(-1.0)) as f64 / f64::from(STEPS) - 1.0).clamp(0.0, 1.0)
    }

    /// An exit's edge is a doorway too, even where it has no jambs. Gives each exit's faces that were none before.
    ///
    /// An exit that stands against a wall is as wide as it looks from the floor, however far it juts into it.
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
            let face =
                |&(cell, side, outside): &(usize, usize, usize)| (if side < 2 { cell } else { outside }, side % 2);
            let width = |own @ &(cell, _, outside): &(usize, usize, usize)| {
                let (low, axis) = face(own);
                f64::from(apertures[axis][low]) * self.facing(&edges, [outside, cell], axis)
            };
            let outwards = faces.iter().fold(Point::default(), |sum, own @ &(cell, _, outside)| {
                let (low, axis) = face(own);
                sum + (self.grid().center(outside) - self.grid().center(cell)) * f64::from(apertures[axis][low])
            });
            let spacing = self.grid().lattice.spacing;
            let edge = faces.iter().map(width).sum::<f64>() * spacing;
            let breadth = if outwards.length() > spacing / 2.0 {
                breadth(&self.outline.exits[exit], outwards, spacing)
            } else {
                edge
            };
            let factor = (breadth / edge).min(1.0) * own_flows.factor_of(exit, sum * (1.0 / faces.len().max(1) as f64));
            let unshared = faces.iter().filter(|own| shares[face(own).1][face(own).0] == 0.0);
            unshared.map(|own| (face(own), (width(own) * factor).max(LEAST_SHARE) as f32)).collect()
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
