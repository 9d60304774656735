//! How wide each face between two linked cells is. Floor that has no link of its own is handed to the faces beside
//! it, so that doors keep their true width. All lengths here are in cells.

use std::collections::HashMap;

use super::cells::place;
use super::scan::{self, Span};
use super::walls::jutting;
use super::{Cells, Field, Lattice, Region, STEPS, Walls};
use crate::scenario::{corners, point};

/// How far a face may reach past its link.
const FURTHEST_REACH: f64 = 1.5;
/// Routes use every link, so every link must pass someone.
const NARROWEST: f64 = 0.05;
/// People at a jamb are still turning, so the face there passes about two thirds of what the door's middle does. The
/// width by which it differs from a whole face stands for the middle, and so counts this much more.
const JAMB_GAIN: f64 = 0.4;
/// A cell is too coarse to hold the whole of that turn, and so passes more than finer ones would: this much of a face,
/// and this much more where the jamb stands at 45°. Both vanish with the cell size.
const JAMB_LOSS: f64 = 0.12;
const SLANTED_JAMB_LOSS: f64 = 0.27;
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
    /// By face and line: the quarter turns that the wall makes within a cell of it, as at a jamb, and the same weighted
    /// by its slant, from 0 when square to the grid to 1 at 45°.
    bends: HashMap<[i64; 2], [f64; 2]>,
}

/// Of every cell's face on its high side along one axis.
pub struct Apertures {
    pub width: Field,
    /// The width with the upwind scheme's corrections at jambs.
    pub effective: Field,
}

pub fn across(axis: usize, cells: &Cells, floor: &Region, walls: &Walls) -> Apertures {
    let lattice = &cells.grid.lattice;
    let faces = Faces {
        cells,
        walls,
        axis,
        spans: [1.0 - 1e-4, 1.0 + 1e-4].map(|offset| scan::spans(floor, lattice, 1 - axis, offset)),
        corners: corners_between_lines(floor, lattice, axis),
        bends: bends_near_faces(floor, lattice, axis),
    };
    let mut apertures = Apertures { width: cells.grid.field(0.0), effective: cells.grid.field(0.0) };
    for cell in cells.open().filter(|&cell| cells.is_linked(cell, axis)) {
        let is_inland = cells.is_inland(cell) && cells.is_inland(cells.grid.beside(cell, axis));
        let is_plain =
            is_inland && [1 - axis, 3 - axis].iter().all(|&side| cells.is_inland(cells.grid.beside(cell, side)));
        let both_ways = || [0, 1].map(|way| faces.reach(cell, way));
        let [up, down] = if is_plain { [[0.5; 2]; 2] } else { both_ways() };
        apertures.width[cell] = (up[0] + down[0]).max(NARROWEST) as f32;
        apertures.effective[cell] = (up[1] + down[1]).max(NARROWEST) as f32;
    }
    apertures
}

impl Faces<'_> {
    /// How far a face reaches from its link, up the other axis (`way` 0) or down it: truly, and in effect.
    fn reach(&self, cell: usize, way: usize) -> [f64; 2] {
        let (axis, grid) = (self.axis, &self.cells.grid);
        let (face, line) = (grid.place(cell)[axis], grid.place(cell)[1 - axis]);
        let next_line = if way == 0 { line + 1 } else { line - 1 };
        let clear = self.clear(face, line, way);
        let ends = [cell, grid.beside(cell, axis)].into_iter();
        let along_wall = ends.filter_map(|end| self.reach_along_wall(end, 1 - axis + 2 * way, face as f64 + 1.0));
        let to_wall = if clear < 1.0 {
            clear.max(0.0)
        } else if let Some(reach) = along_wall.reduce(f64::min) {
            reach.min(FURTHEST_REACH).min(clear)
        } else if grid.cell(place(axis, face, next_line)).is_some_and(|next| self.cells.is_linked(next, axis)) {
            return [0.5; 2];
        } else {
            // A thin wall can end between two centres without crossing the face. Its corners then bound the opening.
            clear.min(self.corners.get(&[face, line.min(next_line)]).map_or(FURTHEST_REACH, |reach| reach[way]))
        };
        let [bend, slant] = self.bends.get(&[face, line]).copied().unwrap_or_default();
        let loss = JAMB_LOSS + SLANTED_JAMB_LOSS * (slant / bend.max(1e-9)).min(1.0);
        [to_wall, to_wall + bend.clamp(0.0, 1.0) * (JAMB_GAIN * (to_wall - 0.5) - loss)]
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

fn bends_near_faces(floor: &Region, lattice: &Lattice, axis: usize) -> HashMap<[i64; 2], [f64; 2]> {
    let between = |low: f64, high: f64| (low + 1e-4).ceil() as i64..=(high - 1e-4).floor() as i64;
    let mut bends: HashMap<[i64; 2], [f64; 2]> = HashMap::new();
    for corner in floor.rings.iter().flat_map(|ring| corners(ring)) {
        let at = lattice.in_cells(corner[1]);
        let slant = |end: usize| (2.0 * (corner[end] - corner[1]).angle()).sin().powi(2);
        let (bend, slant) = (jutting(corner), slant(0).min(slant(2)));
        for face in between(at[axis] - 2.0, at[axis]) {
            for line in between(at[1 - axis] - 2.0, at[1 - axis] + 1.0) {
                let near = bends.entry([face, line]).or_default();
                *near = [near[0] + bend, near[1] + (bend * slant).max(0.0)];
            }
        }
    }
    bends
}
