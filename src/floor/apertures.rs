//! How wide each face between two linked cells is. Floor that has no link of its own is handed to the faces beside
//! it, so that doors keep their true width. All lengths here are in cells.

use std::collections::HashMap;

use super::cells::place;
use super::scan::{self, Span};
use super::{Cells, Field, Lattice, STEPS, Walls};
use crate::scenario::Region;
use crate::scenario::point;

/// How far a face may reach past its link.
const FURTHEST_REACH: f64 = 1.5;
/// Routes use every link, so every link must pass someone.
const NARROWEST: f64 = 0.05;
/// A wall that ends at 45° leaves a pocket behind its tip, which people must be able to leave by a face this wide.
const POCKET_REACH: f64 = 0.8;

/// The faces across one axis. A face is named by the cell below it: its place along the axis, and its line.
struct Faces<'a> {
    cells: &'a Cells,
    walls: &'a Walls,
    axis: usize,
    /// The floor just before and just after each line of faces.
    spans: [Vec<Vec<Span>>; 2],
    /// By face and line: how far the nearest corner between that line and the next is from each of the two.
    corners: HashMap<[i64; 2], [f64; 2]>,
}

/// The aperture of every cell's face on its high side along one axis.
pub fn across(axis: usize, cells: &Cells, floor: &Region, walls: &Walls) -> Field {
    let lattice = &cells.grid.lattice;
    let faces = Faces {
        cells,
        walls,
        axis,
        spans: [1.0 - 1e-4, 1.0 + 1e-4].map(|offset| scan::spans(floor, lattice, 1 - axis, offset)),
        corners: corners_between_lines(floor, lattice, axis),
    };
    let mut apertures = cells.grid.field(0.0);
    for cell in cells.open().filter(|&cell| cells.is_linked(cell, axis)) {
        let is_inland = cells.is_inland(cell) && cells.is_inland(cells.grid.beside(cell, axis));
        let is_plain =
            is_inland && [1 - axis, 3 - axis].iter().all(|&side| cells.is_inland(cells.grid.beside(cell, side)));
        let width = if is_plain { 1.0 } else { faces.reach(cell, 0) + faces.reach(cell, 1) };
        apertures[cell] = width.max(NARROWEST) as f32;
    }
    apertures
}

impl Faces<'_> {
    /// How far a face reaches from its link, up the other axis (`way` 0) or down it.
    fn reach(&self, cell: usize, way: usize) -> f64 {
        let (axis, grid) = (self.axis, &self.cells.grid);
        let (face, line) = (grid.place(cell)[axis], grid.place(cell)[1 - axis]);
        let next_line = if way == 0 { line + 1 } else { line - 1 };
        let clear = self.clear(face, line, way);
        let ends = [cell, grid.beside(cell, axis)].into_iter();
        let along_wall = ends.filter_map(|end| self.reach_along_wall(end, 1 - axis + 2 * way, face as f64 + 1.0));
        if clear < 1.0 {
            clear.max(0.0)
        } else if let Some(reach) = along_wall.reduce(f64::min) {
            reach.min(FURTHEST_REACH).min(clear)
        } else if grid.cell(place(axis, face, next_line)).is_some_and(|next| self.cells.is_linked(next, axis)) {
            0.5
        } else {
            // A thin wall can end between two centres without crossing the face. Its corners then bound the opening.
            clear.min(self.corners.get(&[face, line.min(next_line)]).map_or(FURTHEST_REACH, |reach| reach[way]))
        }
    }

    /// How far the floor goes on along a line of faces.
    fn clear(&self, face: i64, line: i64, way: usize) -> f64 {
        let middle = line as f64 + 0.5;
        let on_side = |side: &Vec<Vec<Span>>| {
            let spans = &side[face as usize];
            let span = spans.get(spans.partition_point(|span| span.to < middle));
            span.map_or(0.0, |span| if way == 0 { span.to - middle } else { middle - span.from })
        };
        on_side(&self.spans[0]).min(on_side(&self.spans[1]))
    }

    /// How far the face at `face` must reach to pass all who walk along the wall on one side of a cell, if there is
    /// one. A wall that ends before the face is carried on to it.
    fn reach_along_wall(&self, cell: usize, side: usize, face: f64) -> Option<f64> {
        if self.cells.is_linked(cell, side) {
            return None;
        }
        let (axis, aside, lattice) = (self.axis, 1 - self.axis, &self.cells.grid.lattice);
        let (center, ray) = (self.cells.grid.center(cell), point(STEPS[side][0] as f64, STEPS[side][1] as f64));
        let wall = self.walls.first_between(center, center + ray * (1.001 * lattice.spacing))?;
        let [a, b] = wall.map(|end| lattice.in_cells(end));
        let (slope, last) = ((b - a)[aside] / (b - a)[axis], face.clamp(a[axis].min(b[axis]), a[axis].max(b[axis])));
        let level = a[aside] + slope * (last - a[axis]) + slope.clamp(-1.0, 1.0) * (face - last);
        Some(((level - lattice.in_cells(center)[aside]) * ray[aside]).max(POCKET_REACH * slope.abs().min(1.0)))
    }
}

fn corners_between_lines(floor: &Region, lattice: &Lattice, axis: usize) -> HashMap<[i64; 2], [f64; 2]> {
    let mut found: HashMap<[i64; 2], [f64; 2]> = HashMap::new();
    for corner in floor.rings.iter().flatten().map(|corner| lattice.in_cells(*corner)) {
        for (along, aside) in [(-1e-4, -1e-4), (-1e-4, 1e-4), (1e-4, -1e-4), (1e-4, 1e-4)] {
            let below = (corner[1 - axis] - 0.5 + aside).floor();
            let above_line = corner[1 - axis] - 0.5 - below;
            let key = [(corner[axis] - 0.5 + along).floor() as i64, below as i64];
            let reach = found.entry(key).or_insert([FURTHEST_REACH; 2]);
            *reach = [reach[0].min(above_line), reach[1].min(1.0 - above_line)];
        }
    }
    found
}
