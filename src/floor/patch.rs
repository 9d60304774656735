//! A part of the floor, as its cells.

use super::{SIDE, TILE_CELLS, Tile};

/// A weight between 0 and 1 for each cell of a few tiles.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    pub tiles: Vec<(usize, Tile)>,
}

impl Patch {
    pub fn of(cells: impl IntoIterator<Item = (usize, f32)>) -> Self {
        let (mut tiles, mut indices) = (Vec::new(), Vec::new());
        for (cell, weight) in cells {
            let tile = cell / TILE_CELLS;
            indices.resize(indices.len().max(tile + 1), None);
            let index = *indices[tile].get_or_insert_with(|| {
                tiles.push((tile, Tile::ZERO));
                tiles.len() - 1
            });
            tiles[index].1.cells_mut()[cell % TILE_CELLS] = weight;
        }
        tiles.sort_by_cached_key(|(tile, _)| *tile);
        Self { tiles }
    }

    pub fn is_empty(&self) -> bool {
        self.tiles.is_empty()
    }

    pub fn contains(&self, cell: usize) -> bool {
        let found = self.tiles.binary_search_by_key(&(cell / TILE_CELLS), |(tile, _)| *tile);
        found.is_ok_and(|index| self.tiles[index].1.cells()[cell % TILE_CELLS] > 0.0)
    }

    pub fn cells(&self) -> impl Iterator<Item = (usize, f32)> {
        self.tiles.iter().flat_map(|(tile, weights)| {
            let is_covered = |row: &usize| weights.0[*row].iter().fold(false, |any, weight| any | (*weight > 0.0));
            let of_row = move |row: usize| (tile * TILE_CELLS + row * SIDE..).zip(weights.0[row]);
            (0..SIDE).filter(is_covered).flat_map(of_row).filter(|(_, weight)| *weight > 0.0)
        })
    }
}
