//! Keeps a stream's blocks to the tiles where it has anyone, and those that it can reach in the next step.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};

use super::headings::{everyone, row_of};
use super::{Block, PEOPLE, People, Walk};
use crate::floor::{Grid, SIDE};

/// Where in its tile a block has anyone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub is_anywhere: bool,
    sides: [bool; 4],
}

/// What has happened on a tile since its blocks and their neighbours were last seen to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum News {
    #[default]
    Nothing,
    /// A block may need neighbours that it does not have.
    Reached,
    /// People were put in or taken out, so their reach is unknown.
    Changed,
}

/// Gathers a block's reach row by row, from bits that are zero where there is nobody.
pub struct Footprint<S: Simd> {
    columns: u32x16<S>,
    bottom: bool,
    top: bool,
}

impl<S: Simd> Footprint<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { columns: u32x16::splat(simd, 0), bottom: false, top: false }
    }

    #[inline(always)]
    pub fn add(&mut self, row: usize, people: u32x16<S>) {
        self.columns |= people;
        if row == 0 {
            self.bottom = people.simd_ne(0).any_true();
        } else if row == SIDE - 1 {
            self.top = people.simd_ne(0).any_true();
        }
    }

    #[inline(always)]
    pub fn reach(&self) -> Reach {
        let columns = self.columns.simd_ne(0).to_bitmask();
        Reach {
            is_anywhere: columns != 0,
            sides: [columns >> (SIDE - 1) == 1, self.top, columns & 1 == 1, self.bottom],
        }
    }
}

#[inline(always)]
fn survey<S: Simd>(simd: S, block: &mut Block) {
    let mut footprint = Footprint::new(simd);
    for row in 0..SIDE {
        footprint.add(row, everyone(&row_of(simd, &block.planes[PEOPLE], row)).abs().to_bits());
    }
    block.reach = footprint.reach();
}

/// The tiles that two sweeps lead to by some of a tile's sides, whichever sweep comes first.
fn within_a_step(grid: &Grid, tile: usize, sides: [bool; 4]) -> impl Iterator<Item = usize> {
    let beside = move |tile: usize, side: usize| grid.tile_beside(tile, side % 4).filter(|_| sides[side % 4]);
    let onwards =
        move |side: usize| beside(tile, side).map(|next| [Some(next), beside(next, side + 1), beside(next, side + 3)]);
    (0..4).filter_map(onwards).flatten().flatten()
}

impl People {
    /// Gives every stream a block on each tile that it can reach in this step.
    pub(super) fn make_room_ahead(&mut self, walk: &Walk, level: Level) {
        for tile in 0..self.tiles.len() {
            let news = std::mem::take(&mut self.tiles[tile].news);
            if news == News::Nothing {
                continue;
            }
            // New blocks go on other tiles, so this tile's list holds still.
            for index in 0..self.tiles[tile].blocks.len() {
                let block = &mut self.tiles[tile].blocks[index];
                if news == News::Changed {
                    dispatch!(level, simd => survey(simd, block));
                }
                let (stream, sides) = (block.stream, block.reach.sides);
                if walk.is_walking(stream) {
                    within_a_step(walk.floor.grid(), tile, sides).for_each(|next| _ = self.open_block(next, stream));
                }
            }
        }
    }

    pub(super) fn retire_empty_blocks(&mut self, grid: &Grid) {
        for tile in 0..self.tiles.len() {
            let occupants = &self.tiles[tile];
            if occupants.news == News::Nothing || occupants.blocks.iter().all(|block| block.reach.is_anywhere) {
                continue;
            }
            self.retire(tile);
            within_a_step(grid, tile, [true; 4]).for_each(|next| self.tiles[next].note(News::Reached));
        }
    }
}
