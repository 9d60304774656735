//! Keeps a stream's blocks to the tiles where it has anyone, and those that it can reach in the next step.

use crate::crowd::block::Reach;
use crate::crowd::{Block, People, Walk};
use crate::floor::{Grid, Tile};

/// The tiles that two sweeps lead to, whichever sweep comes first.
pub fn within_a_step(grid: &Grid, tile: usize, Reach { sides, corners, .. }: Reach) -> impl Iterator<Item = usize> {
    let round =
        move |from: usize, side: usize, corner: usize| grid.tile_beside(from, side % 4).filter(|_| corners[corner % 4]);
    let onwards = move |side: usize| {
        let next = grid.tile_beside(tile, side).filter(|_| sides[side])?;
        Some([Some(next), round(next, side + 1, side), round(next, side + 3, side + 3)])
    };
    (0..4).filter_map(onwards).flatten().flatten()
}

pub const EVERYWHERE: Reach = Reach { is_anywhere: true, sides: [true; 4], corners: [true; 4] };

impl People {
    /// Gives every stream a block on each tile that it can reach in this step.
    pub(super) fn make_room_ahead(&mut self, walk: &Walk) {
        for tile in 0..self.tiles.len() {
            if !std::mem::take(&mut self.tiles[tile].has_news) {
                continue;
            }
            // New blocks go on other tiles, so this tile's list holds still.
            for index in 0..self.tiles[tile].blocks.len() {
                let block = &mut self.tiles[tile].blocks[index];
                if std::mem::take(&mut block.has_changed) {
                    block.survey(walk, tile);
                }
                let Block { stream, reach, .. } = *block;
                if walk.is_walking(stream) {
                    within_a_step(walk.floor.grid(), tile, reach).for_each(|next| _ = self.open_block(next, stream));
                }
            }
            if !self.tiles[tile].is_awake && self.tiles[tile].is_occupied() {
                self.tiles[tile].peak = self.density(walk, tile).max();
            }
            // A step would not see that a block which cannot walk has been emptied.
            if self.tiles[tile].blocks.iter().any(|block| !block.reach.is_anywhere) {
                self.tiles[tile].has_news = true;
            }
        }
    }

    /// ρ.
    fn density(&self, walk: &Walk, tile: usize) -> Tile {
        self.on(tile).times(&walk.floor.terrain[tile].per_volume).map(|held| held * walk.rules.per_capacity)
    }

    /// Marks the tiles on which anyone walks, and tells whether there are any. The others' step ends here.
    pub(super) fn wake_walkers(&mut self, walk: &Walk) -> bool {
        let mut is_any_awake = false;
        for tile in 0..self.tiles.len() {
            let keeps_awake = |block: &Block| !walk.rules.lets_tiles_sleep || walk.is_walking(block.stream);
            let is_awake = self.tiles[tile].blocks.iter().any(keeps_awake);
            if is_awake && self.tiles[tile].has_slept {
                self.tiles[tile].density_ahead = Some(Box::new(self.density(walk, tile)));
            }
            let occupants = &mut self.tiles[tile];
            if occupants.is_awake && !is_awake {
                occupants.has_news = true;
                self.schedule.vacate(tile);
            }
            occupants.is_awake = is_awake;
            occupants.has_slept = !is_awake && occupants.is_occupied();
            is_any_awake |= is_awake;
            if let Some(work) = walk.afterwards.filter(|_| occupants.has_slept) {
                work(tile, occupants);
            }
        }
        is_any_awake
    }

    pub(super) fn retire_empty_blocks(&mut self, grid: &Grid) {
        for tile in 0..self.tiles.len() {
            let occupants = &self.tiles[tile];
            if !occupants.has_news || occupants.blocks.iter().all(|block| block.reach.is_anywhere) {
                continue;
            }
            self.retire(tile);
            within_a_step(grid, tile, EVERYWHERE).for_each(|next| self.tiles[next].has_news = true);
        }
    }
}
