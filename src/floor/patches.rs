//! The cells that a shape or a line lies on.

use super::walls::segments_cross;
use super::{Cells, Floor, Patch, scan};
use crate::scenario::{Bounds, Point, Region, point};

/// A face that a counting line runs along: the one on the high side of `cell` on `axis`.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub cell: usize,
    /// The cell on its other side.
    pub beyond: usize,
    pub axis: usize,
    /// 1 if flow along the axis counts as positive, otherwise -1.
    pub sign: f64,
}

impl Floor {
    /// The share of each cell that a region of the floor covers. A cell with a wall in it goes by its centre, so that
    /// nobody is put on the wall's far side.
    pub fn spread(&self, region: &Region) -> Patch {
        let lattice = &self.grid().lattice;
        let centers = scan::centers(region, lattice).filter_map(|at| self.cells.open_at(at));
        let mut weights: Vec<(usize, f32)> =
            centers.filter(|&cell| !self.cells.is_whole(cell)).map(|c| (c, 1.0)).collect();
        scan::coverage(region, lattice, |at, covered| {
            let whole = self.cells.open_at(at).filter(|&cell| self.cells.is_whole(cell) && covered > 1e-6);
            weights.extend(whole.map(|cell| (cell, covered.min(1.0) as f32)));
        });
        if weights.is_empty() { self.along_edges(region) } else { Patch::of(weights) }
    }

    /// The cells in which people have reached a region: an exit or a stop.
    pub fn target(&self, region: &Region) -> Patch {
        let centers = scan::centers(region, &self.grid().lattice).filter_map(|at| self.cells.open_at(at));
        let patch = Patch::of(centers.map(|cell| (cell, 1.0)));
        if patch.is_empty() || self.is_too_thin(region) { self.along_edges(region) } else { patch }
    }

    /// Whether a region could slip between the centres of the cells.
    pub fn is_too_thin(&self, region: &Region) -> bool {
        self.cells_across(region) < 0.999
    }

    /// Along the short side of the rectangle that has a region's area and perimeter.
    pub(super) fn cells_across(&self, region: &Region) -> f64 {
        let quarter = region.perimeter() / 4.0;
        (quarter - (quarter * quarter - region.area()).max(0.0).sqrt()) / self.grid().lattice.spacing
    }

    fn along_edges(&self, region: &Region) -> Patch {
        let step = self.grid().lattice.spacing / 2.0;
        let points = region.edges().flat_map(|[a, b]| {
            let (count, inwards) = ((a.distance(b) / step).ceil(), (b - a).unit().left() * 1e-4);
            (0..count as usize).map(move |index| a.lerp(b, (index as f64 + 0.5) / count) + inwards)
        });
        Patch::of(points.filter_map(|p| self.cell_seen_from(p)).map(|cell| (cell, 1.0)))
    }

    /// The nearest open cell close by with no wall in between.
    pub fn cell_seen_from(&self, p: Point) -> Option<usize> {
        self.cells_near(p, 1).into_iter().find(|&cell| !self.walls.between(p, self.grid().center(cell)))
    }

    /// The open cells within a number of cells of a point, nearest first.
    pub fn cells_near(&self, p: Point, reach: i64) -> Vec<usize> {
        let [column, row] = self.grid().lattice.place_of(p);
        let places = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| [column + x, row + y]));
        let mut cells: Vec<usize> = places.filter_map(|at| self.cells.open_at(at)).collect();
        cells.sort_by(|&a, &b| self.grid().center(a).distance(p).total_cmp(&self.grid().center(b).distance(p)));
        cells
    }
}

impl Cells {
    /// The faces whose links cross a line.
    pub fn crossings(&self, from: Point, to: Point) -> Vec<Crossing> {
        let (grid, lattice) = (&self.grid, &self.grid.lattice);
        // The nudge keeps a line through a row of centres from counting on both sides of it.
        let nudge = point(1.3e-6, 0.7e-6);
        let line = [from + nudge, to + nudge];
        let rightwards = (from - to).left();
        let near = Bounds::between(from, to).grown(lattice.spacing);
        let [low, high] = [near.min, near.max].map(|corner| lattice.place_of(corner));
        let along = |axis: usize| low[axis].max(0)..=high[axis].min(lattice.size[axis] as i64);
        let mut crossings = Vec::new();
        for cell in along(1).flat_map(|row| along(0).filter_map(move |column| self.open_at([column, row]))) {
            for axis in 0..2 {
                let link = |next: usize| [cell, next].map(|end| grid.center(end));
                if let Some(beyond) = self.linked(cell, axis).filter(|&next| segments_cross(link(next), line)) {
                    crossings.push(Crossing { cell, beyond, axis, sign: rightwards[axis].signum() });
                }
            }
        }
        crossings
    }
}
