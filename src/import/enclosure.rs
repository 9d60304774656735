//! Finds the ground that walls enclose, across the doorways in them.

use super::geometry::{largest_first, offset, pieces, without_holes};
use crate::scenario::Region;

/// Half the widths of the openings that are spanned in turn, in metres.
const SPANS: [f64; 6] = [0.2, 0.7, 1.65, 3.2, 6.5, 13.0];
/// Openings up to this one are doors in any building.
const DOORS: usize = 2;
/// The ground ends this far inside the outer face of the walls, in metres, so that no sliver of it shows beyond them.
const INSET: f64 = 0.004;

/// The walls are swollen until their openings shut, filled, and shrunk again.
pub fn ground(walls: &Region) -> Region {
    let (mut swollen, mut by) = (without_holes(walls), 0.0);
    let mut grounds = Vec::new();
    for (step, span) in SPANS.into_iter().enumerate() {
        swollen = without_holes(&offset(&swollen, span - by));
        by = span;
        if step >= DOORS {
            grounds.push(offset(&swollen, -span - INSET));
        }
    }
    // A wider span would also roof over yards, so it must gain much. One that shuts the main entrance gains nearly all.
    let largest = |ground: &Region| largest_first(pieces(ground)).first().map_or(0.0, Region::area);
    let most = grounds.iter().map(largest).fold(0.0, f64::max);
    let is_enough = |ground: &Region| ground.area() >= 0.55 * most;
    grounds.into_iter().find(is_enough).unwrap_or_default()
}

/// Thin strips along the edge of the ground, where no wall stands on it.
pub fn openings(ground: &Region, walls: &Region) -> Region {
    ground.minus(&offset(ground, -INSET)).minus(walls)
}

pub fn length_of(openings: &Region) -> f64 {
    openings.area() / INSET
}
