//! What the solver needs to know about one tile of the floor, laid out as it reads it.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::{Cells, Field, Grid, SIDE, TILE_CELLS, Tile};

/// For each row of a tile, a bit for each cell.
pub type Bits = [u16; SIDE];

/// By axis, of every cell's face on its high side, in cell widths.
pub struct Faces {
    pub apertures: [Field; 2],
    /// The face's share of a doorway's width; zero outside doorways.
    pub doorways: [Field; 2],
    /// By cell, a bit for each side by which one-way floor bars a step. Empty if the plan has none.
    pub barred: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Terrain {
    /// Whether no wall, doorway or zone is on it or beside it.
    pub is_open: bool,
    /// From the first that has any floor to the last.
    pub rows: std::ops::Range<usize>,
    /// One over the volume; zero in closed cells.
    pub per_volume: Tile,
    pub quality: Tile,
    /// For each side, the face there over the cell's volume: as the upwind scheme takes it, and as Lax-Friedrichs does.
    pub outlets: [Tile; 4],
    pub plain_outlets: [Tile; 4],
    /// For each axis, the cell's volume over the width of its two faces there.
    pub depths: [Tile; 2],
    /// For each side, the lower of the qualities at the face there, unless all are one.
    pub zones: Option<Box<[Tile; 4]>>,
    /// For each side, the face's share of a doorway over the cell's volume. Zero outside doorways.
    pub doorways: Option<Box<[Tile; 4]>>,
    /// The cells that have a face in a doorway.
    pub thresholds: Bits,
    /// A bit for each row that has any.
    pub threshold_rows: u16,
    /// For each side, the cells that are linked to it.
    pub links: [Bits; 4],
    /// Those of them that may be left that way, and whether any link of the tile is for one way only.
    pub ways_out: [Bits; 4],
    pub is_one_way: bool,
    /// Those to the east and the west again, with columns in place of rows.
    column_links: [Bits; 2],
}

impl Terrain {
    /// One for each tile. Tiles that are alike, in the open or along a straight wall, share theirs, which saves memory
    /// and keeps it in the cache.
    pub fn of_all(cells: &Cells, faces: &Faces, quality: &Field) -> Vec<Arc<Self>> {
        const TASK: usize = 512;
        let count = cells.grid.tile_count();
        let of_task = |first: usize| {
            let mut latest: HashMap<[Bits; 4], Arc<Self>> = HashMap::new();
            let mut shared = move |terrain: Self| match latest.get(&terrain.links) {
                Some(known) if **known == terrain => known.clone(),
                _ => latest.entry(terrain.links).insert_entry(Arc::new(terrain)).get().clone(),
            };
            (first..count.min(first + TASK)).map(move |tile| shared(Self::of(tile, cells, faces, quality)))
        };
        (0..count).into_par_iter().step_by(TASK).flat_map_iter(of_task).collect()
    }

    fn of(tile: usize, cells: &Cells, faces: &Faces, quality: &Field) -> Self {
        let (grid, volume) = (&cells.grid, cells.volume.0[tile]);
        let per_volume = volume.map(|volume| if volume > 0.0 { 1.0 / volume } else { 0.0 });
        let face =
            |field: &Field, side: usize| if side < 2 { field.0[tile] } else { beside(grid, field, tile, side, 0.0) };
        let outlet = |side: usize| face(&faces.apertures[side % 2], side).times(&per_volume);
        // Lax-Friedrichs sends half each way whatever the opening, so no face may be wider than either of its cells.
        let plain_outlet = |side: usize| {
            let widest = volume.zip(&beside(grid, &cells.volume, tile, side, 0.0), f32::min);
            face(&faces.apertures[side % 2], side).zip(&widest, f32::min).times(&per_volume)
        };
        let around = [0, 1, 2, 3].map(|side| beside(grid, quality, tile, side, 1.0));
        let is_zoned = around.iter().chain([&quality.0[tile]]).any(|qualities| *qualities != Tile::filled(1.0));
        let shares = [0, 1, 2, 3].map(|side| face(&faces.doorways[side % 2], side));
        let thresholds = bits(|row, column| shares.iter().any(|shares| shares.0[row][column] > 0.0));
        let links = links_of(tile, cells);
        let may_step = |side: usize, is_inwards: bool| match &faces.barred[..] {
            [] => links[side],
            barred => bits(|row, column| {
                let cell = tile * TILE_CELLS + row * SIDE + column;
                let bits =
                    |next: usize| if is_inwards { barred[next] >> ((side + 2) % 4) } else { barred[cell] >> side };
                cells.linked(cell, side).is_some_and(|next| bits(next) & 1 == 0)
            }),
        };
        let ways_out = [0, 1, 2, 3].map(|side| may_step(side, false));
        let outlets = [0, 1, 2, 3].map(outlet);
        let plain_outlets = [0, 1, 2, 3].map(plain_outlet);
        let has_floor = |row: &usize| volume.0[*row] != [0.0; SIDE];
        let mut ones = outlets.iter().chain(&plain_outlets).chain([&per_volume, &quality.0[tile]]);
        Self {
            is_open: !is_zoned && thresholds == Bits::default() && ones.all(|tile| *tile == Tile::filled(1.0)),
            rows: (0..SIDE).find(has_floor).unwrap_or(0)..(0..SIDE).rfind(has_floor).map_or(0, |row| row + 1),
            per_volume,
            quality: quality.0[tile],
            outlets,
            depths: depths(&outlets),
            plain_outlets,
            zones: is_zoned.then(|| Box::new(around.map(|beyond| beyond.zip(&quality.0[tile], f32::min)))),
            doorways: (thresholds != Bits::default()).then(|| Box::new(shares.map(|share| share.times(&per_volume)))),
            thresholds,
            threshold_rows: rows_with_any(&thresholds),
            links,
            ways_out,
            is_one_way: ways_out != links || (0..4).any(|side| may_step(side, true) != links[side]),
            column_links: column_links(&links),
        }
    }

    /// The same where `cells` have lost links, and some faces are no longer doorways.
    pub(super) fn cut_back(&self, tile: usize, cells: &Cells, is_doorway: impl Fn(usize, usize) -> bool) -> Self {
        let links = links_of(tile, cells);
        let linked = |faces: &[Tile; 4]| std::array::from_fn(|side| faces[side].on(&links[side]));
        let outlets = linked(&self.outlets);
        let mut shares = self.doorways.as_deref().map_or([Tile::ZERO; 4], linked);
        for (side, shares) in shares.iter_mut().enumerate() {
            let faces = (tile * TILE_CELLS..).zip(shares.cells_mut()).filter(|(_, share)| **share > 0.0);
            faces.filter(|(cell, _)| !is_doorway(*cell, side)).for_each(|(_, share)| *share = 0.0);
        }
        let thresholds = bits(|row, column| shares.iter().any(|shares| shares.0[row][column] > 0.0));
        Self {
            is_open: self.is_open && links == self.links,
            per_volume: self.per_volume.on(&cells.volume.0[tile].above(0.0)),
            outlets,
            plain_outlets: linked(&self.plain_outlets),
            depths: depths(&outlets),
            doorways: (thresholds != Bits::default()).then(|| Box::new(shares)),
            thresholds,
            threshold_rows: rows_with_any(&thresholds),
            links,
            ways_out: std::array::from_fn(|side| {
                std::array::from_fn(|row| self.ways_out[side][row] & links[side][row])
            }),
            column_links: column_links(&links),
            ..self.clone()
        }
    }

    /// The links to a side, for each line of cells that runs across that direction.
    #[inline(always)]
    pub fn links_across(&self, side: usize) -> &Bits {
        if side % 2 == 1 { &self.links[side] } else { &self.column_links[side / 2] }
    }
}

fn links_of(tile: usize, cells: &Cells) -> [Bits; 4] {
    [0, 1, 2, 3].map(|side| bits(|row, column| cells.is_linked(tile * TILE_CELLS + row * SIDE + column, side)))
}

fn column_links(links: &[Bits; 4]) -> [Bits; 2] {
    [links[0], links[2]].map(|rows| bits(|column, row| rows[row] >> column & 1 == 1))
}

fn depths(outlets: &[Tile; 4]) -> [Tile; 2] {
    [0, 1].map(|axis| outlets[axis].zip(&outlets[axis + 2], |high, low| 1.0 / (high + low).max(1.0)))
}

fn rows_with_any(cells: &Bits) -> u16 {
    (0..SIDE).fold(0, |bits, row| bits | u16::from(cells[row] != 0) << row)
}

fn bits(holds: impl Fn(usize, usize) -> bool) -> Bits {
    std::array::from_fn(|line| (0..SIDE).fold(0, |bits, place| bits | u16::from(holds(line, place)) << place))
}

/// For each cell of a tile, the value in the cell on one side of it.
fn beside(grid: &Grid, field: &Field, tile: usize, side: usize, outside: f32) -> Tile {
    field.0[tile].beside(side, grid.tile_beside(tile, side).map_or(&Tile::filled(outside), |next| &field.0[next]))
}
