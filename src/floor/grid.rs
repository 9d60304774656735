//! The square grid, stored in tiles so that only the parts with floor cost anything.

use std::ops::{Index, IndexMut, Range};

use crate::scenario::{Bounds, Point, point};

/// Cells along a tile's side: one row fills the widest vector register.
pub const SIDE: usize = 16;
pub const TILE_CELLS: usize = SIDE * SIDE;
/// Light work is worth another thread for this many tiles.
pub const TILES_PER_TASK: usize = 128;

/// The four neighbours are numbered east, north, west, south: a side's axis is `side % 2`.
pub const STEPS: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

const ABSENT: u32 = u32::MAX;

pub type Row = [f32; SIDE];

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct Tile(pub [Row; SIDE]);

impl Tile {
    pub const ZERO: Self = Self::filled(0.0);

    pub const fn filled(value: f32) -> Self {
        Self([[value; SIDE]; SIDE])
    }

    #[inline(always)]
    pub fn cells(&self) -> &[f32] {
        self.0.as_flattened()
    }

    #[inline(always)]
    pub fn cells_mut(&mut self) -> &mut [f32] {
        self.0.as_flattened_mut()
    }

    /// In f64 and in a fixed order.
    #[inline(always)]
    pub fn sum(&self) -> f64 {
        let mut columns = [0.0; SIDE];
        self.0.iter().for_each(|row| columns.iter_mut().zip(row).for_each(|(sum, value)| *sum += f64::from(*value)));
        columns.iter().sum()
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        self.cells_mut().iter_mut().zip(other.cells()).for_each(|(sum, value)| *sum += value);
    }

    #[inline(always)]
    pub fn times(mut self, other: &Self) -> Self {
        self.cells_mut().iter_mut().zip(other.cells()).for_each(|(value, factor)| *value *= factor);
        self
    }

    #[inline(always)]
    pub fn zip(mut self, other: &Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        self.cells_mut().iter_mut().zip(other.cells()).for_each(|(value, other)| *value = combine(*value, *other));
        self
    }

    #[inline(always)]
    pub fn map(mut self, change: impl Fn(f32) -> f32) -> Self {
        self.cells_mut().iter_mut().for_each(|value| *value = change(*value));
        self
    }

    #[inline(always)]
    /// For each cell, the value in the cell on one side of it. `beyond` is the tile on that side.
    pub fn beside(mut self, side: usize, beyond: &Self) -> Self {
        let (own, theirs) = if side < 2 { (SIDE - 1, 0) } else { (0, SIDE - 1) };
        let stride = if side % 2 == 1 { SIDE } else { 1 };
        if side < 2 {
            self.cells_mut().copy_within(stride.., 0);
        } else {
            self.cells_mut().copy_within(..TILE_CELLS - stride, stride);
        }
        if side % 2 == 1 {
            self.0[own] = beyond.0[theirs];
        } else {
            self.0.iter_mut().zip(&beyond.0).for_each(|(row, beyond)| row[own] = beyond[theirs]);
        }
        self
    }

    pub fn max(&self) -> f32 {
        let higher = |a: f32, b: f32| if b > a { b } else { a };
        let mut columns = [0.0; SIDE];
        self.0
            .iter()
            .for_each(|row| columns.iter_mut().zip(row).for_each(|(most, value)| *most = higher(*most, *value)));
        columns.into_iter().fold(0.0, higher)
    }
}

/// One number for each cell. A cell's index is its tile's times `TILE_CELLS`, plus its place in the tile.
#[derive(Clone, Debug, Default)]
pub struct Field(pub Vec<Tile>);

impl Index<usize> for Field {
    type Output = f32;
    fn index(&self, cell: usize) -> &f32 {
        &self.0[cell / TILE_CELLS].0[cell / SIDE % SIDE][cell % SIDE]
    }
}

impl IndexMut<usize> for Field {
    fn index_mut(&mut self, cell: usize) -> &mut f32 {
        &mut self.0[cell / TILE_CELLS].0[cell / SIDE % SIDE][cell % SIDE]
    }
}

/// Where the cells lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// The lower left corner.
    pub origin: Point,
    pub spacing: f64,
    /// Columns and rows.
    pub size: [usize; 2],
}

impl Lattice {
    /// Centred on the box, so that a mirrored plan gets the mirrored grid.
    pub fn over(bounds: Bounds, spacing: f64) -> Self {
        let size = [0, 1].map(|axis| (bounds.size()[axis] / spacing - 1e-6).ceil().max(1.0) as usize);
        let origin = bounds.center() - point(size[0] as f64, size[1] as f64) * (spacing / 2.0);
        Self { origin, spacing, size }
    }

    /// Grows by whole tiles on the low sides, so that every old tile is also a new one.
    pub fn covering(mut self, bounds: Bounds) -> Self {
        let below = [0, 1].map(|axis| ((-self.in_cells(bounds.min)[axis] - 1e-6) / SIDE as f64).ceil().max(0.0));
        self.origin = self.origin - point(below[0], below[1]) * (SIDE as f64 * self.spacing);
        let needed = self.in_cells(bounds.max);
        self.size = [0, 1].map(|a| (self.size[a] + SIDE * below[a] as usize).max((needed[a] - 1e-6).ceil() as usize));
        self
    }

    /// A point measured in cells from the origin.
    pub fn in_cells(&self, p: Point) -> Point {
        (p - self.origin) * (1.0 / self.spacing)
    }

    pub fn place_of(&self, p: Point) -> [i64; 2] {
        let p = self.in_cells(p);
        [p.x.floor() as i64, p.y.floor() as i64]
    }

    pub fn center(&self, [column, row]: [i64; 2]) -> Point {
        self.origin + point(column as f64 + 0.5, row as f64 + 0.5) * self.spacing
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::between(self.origin, self.origin + point(self.size[0] as f64, self.size[1] as f64) * self.spacing)
    }
}

/// A lattice, and which of its tiles exist. Tiles are numbered row by row from the lower left.
#[derive(Clone, Debug)]
pub struct Grid {
    pub lattice: Lattice,
    tiles_across: usize,
    numbers: Vec<u32>,
    corners: Vec<[i64; 2]>,
    around: Vec<[u32; 4]>,
    tile_rows: Vec<Range<usize>>,
}

impl Grid {
    /// Keeps the tiles that the runs of cells touch. A run is a row and a range of columns.
    pub fn new(lattice: Lattice, runs: impl Iterator<Item = (usize, Range<usize>)>) -> Self {
        let [tiles_across, tiles_up] = lattice.size.map(|cells| cells.div_ceil(SIDE));
        let mut numbers = vec![ABSENT; tiles_across * tiles_up];
        for (row, columns) in runs.filter(|(_, columns)| !columns.is_empty()) {
            numbers[row / SIDE * tiles_across..][columns.start / SIDE..columns.end.div_ceil(SIDE)].fill(0);
        }
        let mut corners = Vec::new();
        for (index, number) in numbers.iter_mut().enumerate().filter(|(_, number)| **number != ABSENT) {
            *number = corners.len() as u32;
            corners.push([index % tiles_across, index / tiles_across].map(|tiles| (tiles * SIDE) as i64));
        }
        let mut end = 0;
        let numbered = |row: &[[i64; 2]]| {
            end += row.len();
            end - row.len()..end
        };
        let tile_rows = corners.chunk_by(|a, b| a[1] == b[1]).map(numbered).collect();
        let mut grid = Self { lattice, tiles_across, numbers, corners, around: Vec::new(), tile_rows };
        let beside = |corner: &[i64; 2], step: [i64; 2]| {
            let cell = grid.cell([0, 1].map(|axis| corner[axis] + step[axis] * SIDE as i64));
            cell.map_or(ABSENT, |cell| (cell / TILE_CELLS) as u32)
        };
        grid.around = grid.corners.iter().map(|corner| STEPS.map(|step| beside(corner, step))).collect();
        grid
    }

    pub fn tile_count(&self) -> usize {
        self.corners.len()
    }

    /// The numbers of the tiles in each row that has any.
    pub fn tile_rows(&self) -> &[Range<usize>] {
        &self.tile_rows
    }

    /// Those of one row's tiles that lie in some columns of tiles.
    pub fn tiles_in(&self, row: Range<usize>, columns: Range<i64>) -> Range<usize> {
        let from =
            |column: i64| row.start + self.corners[row.clone()].partition_point(|at| at[0] < column * SIDE as i64);
        from(columns.start)..from(columns.end)
    }

    pub fn cell_count(&self) -> usize {
        self.tile_count() * TILE_CELLS
    }

    pub fn field(&self, value: f32) -> Field {
        Field(vec![Tile::filled(value); self.tile_count()])
    }

    /// The cell at a column and row, if its tile exists.
    pub fn cell(&self, [column, row]: [i64; 2]) -> Option<usize> {
        let (column, row) = (usize::try_from(column).ok()?, usize::try_from(row).ok()?);
        if column / SIDE >= self.tiles_across {
            return None;
        }
        let tile = *self.numbers.get((row / SIDE).checked_mul(self.tiles_across)? + column / SIDE)?;
        (tile != ABSENT).then(|| tile as usize * TILE_CELLS + row % SIDE * SIDE + column % SIDE)
    }

    pub fn place(&self, cell: usize) -> [i64; 2] {
        let [column, row] = self.corners[cell / TILE_CELLS];
        [column + (cell % SIDE) as i64, row + (cell / SIDE % SIDE) as i64]
    }

    pub fn center(&self, cell: usize) -> Point {
        self.lattice.center(self.place(cell))
    }

    pub fn tile_beside(&self, tile: usize, side: usize) -> Option<usize> {
        let beside = self.around[tile][side];
        (beside != ABSENT).then_some(beside as usize)
    }

    /// The cell on one side of another. Its tile must exist, as it does across any link.
    #[inline]
    pub fn beside(&self, cell: usize, side: usize) -> usize {
        let stride = if side.is_multiple_of(2) { 1 } else { SIDE };
        let (along, across_tile) = (cell / stride % SIDE, (SIDE - 1) * stride);
        let next_tile = || self.around[cell / TILE_CELLS][side] as usize * TILE_CELLS + cell % TILE_CELLS;
        match side < 2 {
            true if along == SIDE - 1 => next_tile() - across_tile,
            true => cell + stride,
            false if along == 0 => next_tile() + across_tile,
            false => cell - stride,
        }
    }
}
