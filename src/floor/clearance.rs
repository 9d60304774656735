//! Routes swing wide of a jutting corner where there is room to, and keep out of cracks.
//!
//! Shortest paths all touch the corner, which then holds a crowd up like a door. Where a metre costs 1/r at a distance
//! r from it, all arcs round it would cost the same; somewhat less than that keeps people in their lanes.

use super::walls::{Jamb, jutting};
use super::{Cells, Field};
use crate::scenario::Constants;

/// The metres of detour that people prefer to a gap which is narrower than their body is deep.
const CRACK_DETOUR: f64 = 20.0;

/// A crack stays open, since it may be the only way.
pub fn charge_for_cracks(cost: &mut Field, cells: &Cells, jambs: &[Jamb], constants: &Constants) {
    let price = (CRACK_DETOUR / (2.0 * cells.grid.lattice.spacing)) as f32;
    let cracks = jambs.iter().filter_map(|jamb| jamb.gap).filter(|gap| gap.width < 2.0 * constants.shoulder - 1e-6);
    for [from, to] in cracks.map(|gap| gap.ends) {
        for cell in cells.crossings(from, to).into_iter().flat_map(|face| [face.cell, face.beyond]) {
            cost[cell] = cost[cell].max(price);
        }
    }
}

pub fn charge_for_corners(cost: &mut Field, cells: &Cells, jambs: &[Jamb], constants: &Constants) {
    let Constants { berth_steepness, kept_free, widest_berth, .. } = *constants;
    let lattice = &cells.grid.lattice;
    // Logarithms of the price. The many slight corners of a round end add up, but never to more than one sharp one.
    let (mut sum, mut most) = (cells.grid.field(0.0), cells.grid.field(0.0));
    for &Jamb { corner, gap, narrowness } in jambs {
        let room = match gap {
            // People use the whole width of a doorway.
            Some(gap) if gap.has_two_jambs => widest_berth * (1.0 - narrowness),
            Some(gap) => gap.width - kept_free,
            None => widest_berth,
        };
        let (berth, [column, row], bend) = (room.min(widest_berth), lattice.place_of(corner[1]), jutting(corner));
        let reach = (berth / lattice.spacing).ceil() as i64;
        let places = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| [column + x, row + y]));
        for (at, cell) in places.filter_map(|at| Some((at, cells.open_at(at)?))) {
            let distance = lattice.center(at).distance(corner[1]).max(lattice.spacing / 2.0);
            if distance < berth {
                let nearness = ((berth / distance) as f32).ln();
                (sum[cell], most[cell]) = (sum[cell] + bend as f32 * nearness, most[cell].max(nearness));
            }
        }
    }
    for cell in (0..cells.grid.cell_count()).filter(|&cell| most[cell] > 0.0) {
        cost[cell] *= (berth_steepness as f32 * sum[cell].min(most[cell])).exp();
    }
}
