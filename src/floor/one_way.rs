//! Floor that nobody walks against.
//!
//! It is cut into bands that lie square to its heading, and no step may lead into an earlier band. A band is just wide
//! enough for its cells to be linked, so people can walk across the heading at any angle to the grid.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_1_SQRT_2;

use super::{Floor, Route, SIDE, TILE_CELLS};
use crate::scenario::Point;

/// Whether walking in a direction goes against a heading in degrees, by more than so many degrees.
pub fn is_against(direction: Point, heading: f64, tolerance: f64) -> bool {
    Point::at_angle(heading.to_radians()).dot(direction.unit()) < -tolerance.to_radians().sin()
}

impl Floor {
    /// By cell, a bit for each side by which a step would go against one-way floor. Empty if there is none.
    pub(super) fn barred_steps(&self, tolerance: f64) -> Vec<u8> {
        let mut headings: BTreeMap<usize, (f64, bool)> = BTreeMap::new();
        for (region, heading) in &self.outline.one_ways {
            let is_strip = self.cells_across(region) < 2.0;
            headings.extend(self.target(region).cells().map(|(cell, _)| (cell, (*heading, is_strip))));
        }
        let mut barred = vec![0; if headings.is_empty() { 0 } else { self.grid().cell_count() }];
        for (cell, (heading, is_strip)) in headings {
            // A narrow strip could lie within one band, so there each step is judged by its own direction.
            let is_barred = |from: usize, to: usize| match is_strip {
                true => is_against(self.grid().center(to) - self.grid().center(from), heading, tolerance),
                false => self.band_of(to, heading) < self.band_of(from, heading),
            };
            for (side, next) in (0..4).filter_map(|side| Some((side, self.cells.linked(cell, side)?))) {
                barred[cell] |= u8::from(is_barred(cell, next)) << side;
                barred[next] |= u8::from(is_barred(next, cell)) << ((side + 2) % 4);
            }
        }
        barred
    }

    /// The last band before a wall reaches up to it, since the sliver of one more would trap those who stand in it.
    fn band_of(&self, cell: usize, heading: f64) -> f64 {
        let (way, lattice) = (Point::at_angle(heading.to_radians()), &self.grid().lattice);
        let (center, width) = (self.grid().center(cell), (way.x.abs() + way.y.abs()) * lattice.spacing);
        let wall = self.walls.first_between(center, center + way * width);
        let wall = wall.filter(|[from, to]| (*to - *from).unit().dot(way).abs() < FRAC_1_SQRT_2);
        let room = wall.map_or(width, |[from, to]| (from - center).cross(to - from) / way.cross(to - from));
        // The quarter keeps the centres of the cells off the edges of the bands.
        (((center - lattice.origin).dot(way) + room) / width + 0.25).floor()
    }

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
