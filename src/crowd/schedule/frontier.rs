//! Keeps a stream's blocks to the tiles where it has anyone, and those that it can reach in the next step.

use crate::crowd::tile::Reach;
use crate::crowd::{PEOPLE, People, Walk};
use crate::floor::Grid;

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

/// The tiles that two sweeps lead to by some of a tile's sides, whichever sweep comes first.
fn within_a_step(grid: &Grid, tile: usize, sides: [bool; 4]) -> impl Iterator<Item = usize> {
    let beside = move |tile: usize, side: usize| grid.tile_beside(tile, side % 4).filter(|_| sides[side % 4]);
    let onwards =
        move |side: usize| beside(tile, side).map(|next| [Some(next), beside(next, side + 1), beside(next, side + 3)]);
    (0..4).filter_map(onwards).flatten().flatten()
}

impl People {
    /// Gives every stream a block on each tile that it can reach in this step.
    pub(super) fn make_room_ahead(&mut self, walk: &Walk) {
        for tile in 0..self.tiles.len() {
            let news = std::mem::take(&mut self.tiles[tile].news);
            if news == News::Nothing {
                continue;
            }
            // New blocks go on other tiles, so this tile's list holds still.
            for index in 0..self.tiles[tile].blocks.len() {
                let block = &mut self.tiles[tile].blocks[index];
                if news == News::Changed {
                    block.reach = Reach::of(&block.planes[PEOPLE], walk.level);
                }
                let stream = block.stream;
                let sides = block.reach.sides;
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
