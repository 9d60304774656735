//! The density one cell at a time, as individuals read it and add their shadows to it.

use super::block::{Block, PEOPLE, Stream};
use super::carried::{Carried, Tally};
use super::equations::headings::DIAGONAL;
use super::people::People;
use super::rows::Rows;
use crate::floor::{HEADINGS, SIDE, TILE_CELLS, Tile};
use crate::scenario::Point;

impl Block {
    pub fn people_in(&self, cell: usize) -> f32 {
        self.planes[PEOPLE].iter().map(|plane| plane.cells()[cell % TILE_CELLS]).sum()
    }
}

/// The mix of the two headings beside a way that moves along it. A zero vector faces all ways alike.
fn headings_along(way: Point) -> [f32; HEADINGS] {
    let (x, y, diagonal) = (way.x as f32, way.y as f32, 2.0 * DIAGONAL);
    let quarters = [[x, y], [y, -x], [-x, -y], [-y, x]].map(|[x, y]| [x - y.abs(), x.min(y) * diagonal]);
    let shares: [f32; HEADINGS] = std::array::from_fn(|heading| quarters[heading / 2][heading % 2].max(0.0));
    let all: f32 = shares.iter().sum();
    shares.map(|share| if all > 0.0 { share / all } else { 1.0 / HEADINGS as f32 })
}

impl People {
    pub fn is_anyone_on_a_tile(&self) -> bool {
        self.tiles.iter().any(|tile| tile.is_occupied())
    }

    /// Those in a cell whose streams are wanted.
    pub fn in_cell(&self, cell: usize, is_wanted: impl Fn(Stream) -> bool) -> f32 {
        let blocks = self.tiles[cell / TILE_CELLS].blocks.iter().filter(|block| is_wanted(block.stream));
        blocks.fold(0.0, |sum, block| sum + block.people_in(cell))
    }

    /// The sum of a scalar, or of the people themselves, over the wanted streams in each cell of a tile.
    pub fn sum_on(&self, tile: usize, scalar: Option<Carried>, is_wanted: impl Fn(Stream) -> bool) -> Tile {
        let Some(place) = scalar.map_or(Some(PEOPLE), |scalar| self.carried.place_of(scalar)) else {
            return Tile::ZERO;
        };
        let mut total = Tile::ZERO;
        let blocks = self.tiles[tile].blocks.iter().filter(|block| is_wanted(block.stream));
        blocks.for_each(|block| total.add(&block.summed(place)));
        total
    }

    /// Adds some people to one cell. They face along `way`.
    pub fn add_to_cell(&mut self, cell: usize, stream: Stream, tally: Tally, way: Point) {
        let (carried, headings) = (self.carried, headings_along(way));
        let block = self.block_mut(cell / TILE_CELLS, stream, Rows::only(cell / SIDE));
        for (planes, amount) in block.planes.iter_mut().zip(tally.in_planes(carried)) {
            for (plane, share) in planes.iter_mut().zip(headings) {
                plane.cells_mut()[cell % TILE_CELLS] += *amount as f32 * share;
            }
        }
    }

    /// Multiplies a stream's people in one cell, with all that they carry.
    pub fn scale_cell(&mut self, cell: usize, stream: Stream, factor: f32) {
        if self.block(cell / TILE_CELLS, stream).is_some() {
            let planes = self.block_mut(cell / TILE_CELLS, stream, Rows::default()).planes.as_flattened_mut();
            planes.iter_mut().for_each(|plane| plane.cells_mut()[cell % TILE_CELLS] *= factor);
        }
    }

    /// The same with a factor for each cell of a tile, on which the stream has a block.
    pub fn scale(&mut self, tile: usize, stream: Stream, factors: &Tile) {
        let block = self.block_mut(tile, stream, Rows::default());
        let rows = block.rows.range();
        for plane in block.planes.as_flattened_mut() {
            let cells = plane.0[rows.clone()].as_flattened_mut().iter_mut();
            cells.zip(factors.0[rows.clone()].as_flattened()).for_each(|(value, factor)| *value *= factor);
        }
    }

    /// Takes some streams off the floor.
    pub fn remove(&mut self, is_gone: impl Fn(Stream) -> bool) {
        for tile in 0..self.tiles.len() {
            if self.tiles[tile].blocks.iter().any(|block| is_gone(block.stream)) {
                self.tiles[tile].blocks.retain(|block| !is_gone(block.stream));
                self.touch(tile);
                self.clear_if_empty(tile);
            }
        }
    }
}
