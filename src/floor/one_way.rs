//! Floor that nobody walks against.

use super::{Floor, Route, SIDE, STEPS, TILE_CELLS};
use crate::scenario::{Point, point};

/// A step whose cosine with the heading is above minus this is sideways: about 2°.
const SIDEWAYS: f64 = 0.035;

/// A bit for each side by which a step would go against a heading in degrees.
pub fn sides_against(heading: f64) -> u8 {
    let way = Point::at_angle(heading.to_radians());
    let is_against = |[x, y]: [i64; 2]| way.dot(point(x as f64, y as f64)) < -SIDEWAYS;
    (0..4).fold(0, |bits, side| bits | u8::from(is_against(STEPS[side])) << side)
}

impl Floor {
    /// Whether a cell is linked on a side, and the step there goes against no one-way floor.
    pub fn may_leave(&self, cell: usize, side: usize) -> bool {
        self.terrain[cell / TILE_CELLS].ways_out[side][cell % TILE_CELLS / SIDE] >> (cell % SIDE) & 1 == 1
    }
}

impl Route {
    /// Bars each step against one-way floor, and each that could not be taken back and leads away from the goal. Without
    /// that, a crowd which brushes past the way in would lose people to it.
    pub(super) fn bar_one_way_floor(&mut self, floor: &Floor) {
        for (tile, steering) in self.tiles.iter_mut().enumerate() {
            let is_barred = |cell: usize, side: usize| {
                floor.cells.linked(cell, side).is_some_and(|next| {
                    let is_final = !floor.may_leave(next, (side + 2) % 4);
                    !floor.may_leave(cell, side) || (is_final && self.remaining[next] > self.remaining[cell])
                })
            };
            let towards = |side: usize| {
                let mut pace = steering.pace;
                let cells = (tile * TILE_CELLS..).zip(pace.cells_mut());
                cells.filter(|(cell, _)| is_barred(*cell, side)).for_each(|(_, pace)| *pace = 0.0);
                pace
            };
            steering.paces = floor.terrain[tile].is_one_way.then(|| Box::new([0, 1, 2, 3].map(towards)));
        }
    }
}
