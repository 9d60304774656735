//! One time step: the x sweep, the y sweep and turning, over the tiles that have anyone on them.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::rim::Rim;
use super::{Occupants, People, Walk, transport, turning};
use crate::floor::TILE_CELLS;

/// The three phases pass over about this many occupied tiles before they move on, so that each finds them in the cache.
const WAVE: usize = 512;
/// A thread is worth waking for this many occupied tiles.
const TASK: usize = 12;

impl People {
    pub fn step(&mut self, walk: &Walk, level: Level) {
        self.publish_stale(walk, level);
        self.make_room_ahead(walk);
        let count = self.tiles.len();
        let (mut swept_x, mut swept_y, mut turned) = (0, 0, 0);
        while turned < count {
            let end = self.end_of_wave(walk, swept_x);
            // Each phase stays one row of tiles behind the one whose rims it reads.
            let behind =
                |end: usize, done: usize| if end == count { end } else { start_of_row(walk, end - 1).max(done) };
            let end_y = behind(end, swept_y);
            let end_turn = if end_y > 0 { behind(end_y, turned) } else { 0 };
            let (tiles, [rims_x, rims_y], densities) =
                (&mut self.tiles, &mut self.rims.sweeps, &mut self.rims.densities);
            for_occupied(tiles, rims_y, swept_x..end, |tile, occupants, rim| {
                dispatch!(level, simd => sweep_x(simd, walk, tile, occupants, rims_x, rim));
            });
            for_occupied(tiles, densities, swept_y..end_y, |tile, occupants, rim| {
                dispatch!(level, simd => {
                    transport::sweep::<_, 1>(simd, walk, tile, occupants, rims_y);
                    *rim = turning::density_rim(simd, walk, tile, &occupants.blocks);
                });
            });
            for_occupied(tiles, rims_x, turned..end_turn, |tile, occupants, rim| {
                dispatch!(level, simd => turning::turn(simd, walk, tile, occupants, densities));
                publish(level, walk, tile, occupants, rim);
            });
            (swept_x, swept_y, turned) = (end, end_y, end_turn);
        }
        for tile in 0..count {
            self.retire_empty_blocks(tile);
        }
    }

    /// The highest ρ after the last step.
    pub fn peak(&self) -> f32 {
        self.tiles.iter().filter(|tile| !tile.blocks.is_empty()).fold(0.0, |peak, tile| tile.peak.max(peak))
    }

    fn publish_stale(&mut self, walk: &Walk, level: Level) {
        let (count, is_stale) = (self.tiles.len(), &self.is_stale);
        let publish_if_stale = |(tile, (occupants, rim)): (usize, (&mut Occupants, &mut Rim))| {
            if is_stale[tile] && !occupants.blocks.is_empty() {
                publish(level, walk, tile, occupants, rim);
            }
        };
        if is_stale.iter().filter(|stale| **stale).count() > count.min(WAVE) / 2 + 8 * TASK {
            self.tiles.par_iter_mut().zip(&mut self.rims.sweeps[0]).enumerate().for_each(publish_if_stale);
        } else {
            self.tiles.iter_mut().zip(&mut self.rims.sweeps[0]).enumerate().for_each(publish_if_stale);
        }
    }

    /// Gives every stream a block on each tile that it can reach in this step.
    fn make_room_ahead(&mut self, walk: &Walk) {
        let grid = walk.floor.grid();
        for tile in 0..self.tiles.len() {
            // New blocks go on other tiles, so this tile's list holds still.
            for index in 0..self.tiles[tile].blocks.len() {
                let block = &self.tiles[tile].blocks[index];
                let (stream, touches) = (block.stream, block.touches);
                let beside = |tile: usize, side: usize| grid.tile_beside(tile, side).filter(|_| touches[side]);
                let after_x = [Some(tile), beside(tile, 0), beside(tile, 2)].into_iter().flatten();
                for reached in after_x.flat_map(|tile| [Some(tile), beside(tile, 1), beside(tile, 3)]).flatten() {
                    if self.block(reached, stream).is_none() {
                        self.block_mut(reached, stream);
                    }
                }
            }
        }
        self.is_stale.fill(false);
    }

    /// The end of the row of tiles in which a wave from `start` is full.
    fn end_of_wave(&self, walk: &Walk, start: usize) -> usize {
        let count = self.tiles.len();
        let Some(last) = (start..count).filter(|&tile| !self.tiles[tile].blocks.is_empty()).nth(WAVE) else {
            return count;
        };
        (last..count).find(|&tile| row_of_tile(walk, tile) != row_of_tile(walk, last)).unwrap_or(count)
    }
}

fn row_of_tile(walk: &Walk, tile: usize) -> i64 {
    walk.floor.grid().place(tile * TILE_CELLS)[1]
}

fn start_of_row(walk: &Walk, tile: usize) -> usize {
    (0..tile).rfind(|&other| row_of_tile(walk, other) != row_of_tile(walk, tile)).map_or(0, |other| other + 1)
}

#[inline(always)]
fn sweep_x<S: Simd>(simd: S, walk: &Walk, tile: usize, occupants: &mut Occupants, rims: &[Rim], next: &mut Rim) {
    transport::sweep::<S, 0>(simd, walk, tile, occupants, rims);
    next.publish::<S, 1>(simd, walk, tile, &occupants.blocks);
}

/// Readies a tile for the next step.
fn publish(level: Level, walk: &Walk, tile: usize, occupants: &mut Occupants, rim: &mut Rim) {
    dispatch!(level, simd => {
        rim.publish::<_, 0>(simd, walk, tile, &occupants.blocks);
        turning::survey(simd, walk, tile, &mut occupants.blocks);
    });
}

/// Runs `work` on each occupied tile of a range, with the rim that it writes. No tile reads what another writes in
/// the same phase, so the result is the same on any number of threads.
fn for_occupied<R: Send>(
    tiles: &mut [Occupants],
    rims: &mut [R],
    range: Range<usize>,
    work: impl Fn(usize, &mut Occupants, &mut R) + Sync,
) {
    let blocks = tiles[range.clone()].iter().map(|tile| tile.blocks.len()).sum();
    split(range.start, &mut tiles[range.clone()], &mut rims[range], blocks, &work);
}

fn split<R: Send>(
    first: usize,
    tiles: &mut [Occupants],
    rims: &mut [R],
    blocks: usize,
    work: &(impl Fn(usize, &mut Occupants, &mut R) + Sync),
) {
    if blocks < 2 * TASK || tiles.len() < 2 || rayon::current_num_threads() == 1 {
        let occupied = tiles.iter_mut().zip(rims).enumerate().filter(|(_, (tile, _))| !tile.blocks.is_empty());
        return occupied.for_each(|(index, (occupants, rim))| work(first + index, occupants, rim));
    }
    let (mut middle, mut below) = (0, 0);
    while 2 * below < blocks && middle + 1 < tiles.len() {
        (middle, below) = (middle + 1, below + tiles[middle].blocks.len());
    }
    let ((low, high), (low_rims, high_rims)) = (tiles.split_at_mut(middle), rims.split_at_mut(middle));
    rayon::join(
        || split(first, low, low_rims, below, work),
        || split(first + middle, high, high_rims, blocks - below, work),
    );
}
