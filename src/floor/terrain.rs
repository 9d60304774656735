//! What the solver needs to know about one tile of the floor, laid out as it reads it.

use std::collections::HashMap;
use std::sync::Arc;

use super::apertures::Apertures;
use super::cells::place;
use super::{Cells, Field, Row, SIDE, TILE_CELLS, Tile};

/// Lines of cells that a sweep reads on each side of its tile.
pub const HALO: usize = 2;
pub const LINES: usize = SIDE + 2 * HALO;

/// A tile and its halo as lines of cells across one axis, from low to high.
#[derive(Clone, Debug, PartialEq)]
#[repr(align(64))]
pub struct Lines {
    /// Of the face between a line and the next: as the upwind scheme takes it, and as it is.
    pub aperture: [Row; LINES],
    pub width: [Row; LINES],
    /// One over the volume; zero in closed cells.
    pub per_volume: [Row; LINES],
    pub quality: [Row; LINES],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Terrain {
    pub across: [Lines; 2],
    /// For each side and row, a bit for each cell that is linked to that side.
    pub links: [[u16; SIDE]; 4],
    /// Whether any quality differs from one.
    pub is_zoned: bool,
}

impl Terrain {
    /// One for each tile. Tiles that are alike, in the open or along a straight wall, share theirs, which saves memory
    /// and keeps it in the cache.
    pub fn of_all(cells: &Cells, apertures: &[Apertures; 2], quality: &Field) -> Vec<Arc<Self>> {
        let mut latest: HashMap<[[u16; SIDE]; 4], Arc<Self>> = HashMap::new();
        let mut shared = |terrain: Self| match latest.get(&terrain.links) {
            Some(known) if **known == terrain => known.clone(),
            _ => latest.entry(terrain.links).insert_entry(Arc::new(terrain)).get().clone(),
        };
        (0..cells.grid.tile_count()).map(|tile| shared(Self::of(tile, cells, apertures, quality))).collect()
    }

    fn of(tile: usize, cells: &Cells, apertures: &[Apertures; 2], quality: &Field) -> Self {
        let lines = |axis: usize| {
            let read = |field: &Field, outside: f32| -> [Row; LINES] {
                let absent = Tile::filled(outside);
                let beside = |side: usize| cells.grid.tile_beside(tile, side).map_or(&absent, |tile| &field.0[tile]);
                let three = [beside(axis + 2), &field.0[tile], beside(axis)];
                std::array::from_fn(|line| {
                    let along = line + SIDE - HALO;
                    std::array::from_fn(|lane| {
                        let [column, row] = place(axis, (along % SIDE) as i64, lane as i64);
                        three[along / SIDE].0[row as usize][column as usize]
                    })
                })
            };
            let per_volume = read(&cells.volume, 0.0).map(|row| row.map(|v| if v > 0.0 { 1.0 / v } else { 0.0 }));
            Lines {
                aperture: read(&apertures[axis].effective, 0.0),
                width: read(&apertures[axis].width, 0.0),
                per_volume,
                quality: read(quality, 1.0),
            }
        };
        let across = [lines(0), lines(1)];
        let bits = |side: usize, row: usize| {
            let is_linked = |column: &usize| cells.is_linked(tile * TILE_CELLS + row * SIDE + column, side);
            (0..SIDE).filter(is_linked).map(|column| 1 << column).sum()
        };
        let is_zoned = across.iter().any(|lines| lines.quality.as_flattened().iter().any(|quality| *quality != 1.0));
        Self { across, links: std::array::from_fn(|side| std::array::from_fn(|row| bits(side, row))), is_zoned }
    }

    /// The tile's own rows, without the halo.
    pub fn per_volume(&self) -> &[Row] {
        &self.across[1].per_volume[HALO..HALO + SIDE]
    }

    pub fn quality(&self) -> &[Row] {
        &self.across[1].quality[HALO..HALO + SIDE]
    }
}
