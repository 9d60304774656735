//! Cuts the floor into cells.
//!
//! A cell is open if its centre is on the floor, and two cells are linked if no wall comes between their centres.
//! Any path along links is therefore a real path, however thin the walls. The floor that is left over along walls is
//! handed to the open cells beside it, as area and as width of their faces, so that doors keep their true width.

use super::scan::{self, Span};
use super::{Field, Grid, Lattice, STEPS};
use crate::scenario::Region;

/// The bits of `flags` below these are the links to the four sides.
const LINKS: u8 = 0b1111;
/// No wall passes through the cell.
const WHOLE: u8 = 1 << 4;

/// A smaller cell would hold up those who pass through it, since it can send on only what it holds.
const SMALLEST_VOLUME: f32 = 0.25;

#[derive(Clone, Debug)]
pub struct Cells {
    pub grid: Grid,
    flags: Vec<u8>,
    /// The floor that a cell stands for, in whole cells. Zero where it is closed.
    pub volume: Field,
}

impl Cells {
    /// The cells and their links, with no volumes.
    pub fn linked_over(floor: &Region, lattice: Lattice) -> Self {
        let lines = [0, 1].map(|axis| scan::spans(floor, &lattice, axis, 0.5));
        let rows = lines[0].iter().enumerate();
        let grid = Grid::new(
            lattice,
            rows.flat_map(|(row, spans)| spans.iter().map(move |s| (row, s.centers(lattice.size[0])))),
        );
        let mut cells = Self { flags: vec![0; grid.cell_count()], volume: grid.field(0.0), grid };
        cells.link(&lines);
        cells
    }

    /// The same with their volumes.
    pub fn cut(floor: &Region, lattice: Lattice) -> Self {
        let mut cells = Self::linked_over(floor, lattice);
        cells.share_out_area(floor);
        cells
    }

    /// Takes a cell's links on the other sides away. With the last it closes.
    pub(super) fn keep_links(&mut self, cell: usize, is_kept: impl Fn(usize) -> bool) {
        (0..4).filter(|side| !is_kept(*side)).for_each(|side| self.flags[cell] &= !(1 << side));
        if !self.is_open(cell) {
            (self.flags[cell], self.volume[cell]) = (0, 0.0);
        }
    }

    pub fn is_open(&self, cell: usize) -> bool {
        self.flags[cell] & LINKS != 0
    }

    pub fn is_whole(&self, cell: usize) -> bool {
        self.flags[cell] & WHOLE != 0
    }

    /// Whole, and linked on all sides.
    pub fn is_inland(&self, cell: usize) -> bool {
        self.flags[cell] == WHOLE | LINKS
    }

    #[inline]
    pub fn is_linked(&self, cell: usize, side: usize) -> bool {
        self.flags[cell] & (1 << side) != 0
    }

    #[inline]
    pub fn linked(&self, cell: usize, side: usize) -> Option<usize> {
        self.is_linked(cell, side).then(|| self.grid.beside(cell, side))
    }

    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> {
        (0..4).filter_map(move |side| self.linked(cell, side))
    }

    pub fn open_at(&self, place: [i64; 2]) -> Option<usize> {
        self.grid.cell(place).filter(|&cell| self.is_open(cell))
    }

    pub fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.flags.len()).filter(|&cell| self.is_open(cell))
    }

    fn link(&mut self, lines: &[Vec<Vec<Span>>; 2]) {
        let grid = &self.grid;
        let runs = |axis: usize| {
            lines[axis].iter().enumerate().flat_map(move |(line, spans)| {
                let run = move |span: &Span| span.centers(grid.lattice.size[axis]);
                spans
                    .iter()
                    .map(move |span| run(span).map(move |along| grid.cell(place(axis, along as i64, line as i64))))
            })
        };
        // A centre that lies on an edge is inside along one axis at most.
        let mut times_inside = vec![0_u8; self.flags.len()];
        runs(0).chain(runs(1)).flatten().flatten().for_each(|cell| times_inside[cell] += 1);
        for axis in 0..2 {
            for run in runs(axis) {
                let mut last = None;
                for cell in run.map(|cell| cell.filter(|&cell| times_inside[cell] == 2)) {
                    if let (Some(low), Some(high)) = (last, cell) {
                        self.flags[low] |= 1 << axis;
                        self.flags[high] |= 1 << (axis + 2);
                    }
                    last = cell;
                }
            }
        }
    }

    fn share_out_area(&mut self, floor: &Region) {
        let lattice = self.grid.lattice;
        scan::coverage(floor, &lattice, |at, covered| {
            if let Some(cell) = self.open_at(at) {
                self.volume[cell] += covered as f32;
                self.flags[cell] |= if covered > 1.0 - 1e-7 { WHOLE } else { 0 };
                return;
            }
            let open_among = |steps: [[i64; 2]; 4]| -> Vec<usize> {
                steps.iter().filter_map(|step| self.open_at([at[0] + step[0], at[1] + step[1]])).collect()
            };
            let beside = Some(open_among(STEPS)).filter(|cells| !cells.is_empty());
            let heirs = beside.unwrap_or_else(|| open_among([[1, 1], [-1, 1], [-1, -1], [1, -1]]));
            heirs.iter().for_each(|&heir| self.volume[heir] += covered as f32 / heirs.len() as f32);
        });
        for (cell, _) in self.flags.iter().enumerate().filter(|(_, flags)| *flags & LINKS != 0) {
            self.volume[cell] = self.volume[cell].max(SMALLEST_VOLUME);
        }
    }
}

/// The column and row of the cell at `along` on a line that runs along `axis`.
pub fn place(axis: usize, along: i64, line: i64) -> [i64; 2] {
    if axis == 0 { [along, line] } else { [line, along] }
}
