//! People who are put onto the floor, taken off it, or passed from one stream to another where they stand.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::batch::{Batch, Planes};
use super::equations::headings::{everyone, facing};
use super::rows::{Rows, each_row};
use super::{Block, Load, PEOPLE, People, Stream};
use crate::floor::simd::load;
use crate::floor::{Axis, HEADINGS, Patch, SIDE, Tile, vectors};

/// A bit for each row that is not all zero.
#[inline(always)]
fn rows_with_any<S: Simd>(simd: S, tile: &Tile) -> u16 {
    let mut rows = 0;
    for (row, values) in tile.0.iter().enumerate() {
        rows |= u16::from(load(simd, values).simd_ne(0.0).any_true()) << row;
    }
    rows
}

/// Leaves all but a share of a batch in a plane, and gives exactly what has gone from it.
#[inline(always)]
fn take_share<S: Simd>(batch: Batch<S>, plane: &mut Tile, shares: &Tile) -> S::f32s {
    let before = batch.load(plane);
    let kept = before * (-batch.load(shares) + 1.0);
    batch.store(plane, kept);
    before - kept
}

impl Block {
    /// The sum of a share of each cell's people, and a bit for each row that adds to it.
    fn share_of(&self, shares: &Tile) -> (f64, u16) {
        let (mut columns, mut rows) = ([0.0; SIDE], 0);
        dispatch!(vectors::level(), simd => for row in each_row(rows_with_any(simd, shares) & self.rows.bits()) {
            let mut people = [0.0; SIDE];
            for batch in Batch::across(simd, row) {
                batch.write(&mut people, everyone(&batch.headings(&self.planes[PEOPLE]), Axis::X) * batch.load(shares));
            }
            rows |= u16::from(load(simd, &people).simd_ne(0.0).any_true()) << row;
            columns.iter_mut().zip(people).for_each(|(sum, people)| *sum += f64::from(people));
        });
        (columns.iter().sum(), rows)
    }
}

impl People {
    /// The people of a stream on a patch.
    pub fn count(&self, stream: Stream, patch: &Patch) -> f64 {
        let on_tile = |(tile, weights): &(usize, Tile)| Some(self.block(*tile, stream)?.share_of(weights).0);
        patch.tiles.iter().filter_map(on_tile).sum()
    }

    /// Removes a share of each cell's people of a stream, unless that is nobody.
    pub fn take(&mut self, tile: usize, stream: Stream, shares: &Tile) -> Option<Load> {
        let rows = Some(self.block(tile, stream)?.share_of(shares).1).filter(|rows| *rows != 0)?;
        let carried = self.carried;
        let block = self.block_mut(tile, stream, Rows::default());
        let mut taken = Load::NOBODY;
        dispatch!(vectors::level(), simd => for (planes, taken) in block.planes.iter_mut().zip(taken.in_planes_mut(carried)) {
            for row in each_row(rows) {
                for batch in Batch::across(simd, row) {
                    let mut sum = batch.splat(0.0);
                    for plane in &mut *planes {
                        sum += take_share(batch, plane, shares);
                    }
                    batch.store(taken, sum);
                }
            }
        });
        Some(taken)
    }

    /// Adds a share of some people to a stream. They face along `aim`, or every way alike where that is zero.
    pub fn put(&mut self, tile: usize, stream: Stream, (load, share): (&Load, f32), [x, y]: &[Tile; 2]) {
        let amounts: SmallVec<[&Tile; 4]> = load.in_planes(self.carried).collect();
        let rows = dispatch!(vectors::level(), simd => rows_with_any(simd, &load.people));
        let block = self.block_mut(tile, stream, Rows::spanning(rows));
        dispatch!(vectors::level(), simd => for row in each_row(rows) {
            for batch in Batch::across(simd, row) {
                let headings = facing(batch.load(x), batch.load(y));
                for (planes, amounts) in block.planes.iter_mut().zip(&amounts) {
                    let added = batch.load(amounts) * share;
                    for (plane, part) in planes.iter_mut().zip(headings) {
                        batch.store(plane, added.mul_add(part, batch.load(plane)));
                    }
                }
            }
        });
    }

    /// Gives a share of each cell's people of a stream to others, each with its own share of them. Returns their number.
    pub fn transfer(&mut self, tile: usize, stream: Stream, shares: &Tile, next: &[(Stream, f32)]) -> f64 {
        let Some((people, rows @ 1..)) = self.block(tile, stream).map(|block| block.share_of(shares)) else {
            return 0.0;
        };
        let mut taken = self.spare.pop().unwrap_or_else(|| vec![[Tile::ZERO; HEADINGS]; self.carried.planes()]);
        let planes = &mut self.block_mut(tile, stream, Rows::default()).planes;
        dispatch!(vectors::level(), simd => for (planes, taken) in planes.iter_mut().zip(&mut taken) {
            for row in each_row(rows) {
                for batch in Batch::across(simd, row) {
                    for (plane, taken) in planes.iter_mut().zip(&mut *taken) {
                        batch.store(taken, take_share(batch, plane, shares));
                    }
                }
            }
        });
        next.iter().for_each(|(stream, share)| self.add_planes(tile, *stream, (&taken, rows), *share));
        for planes in &mut taken {
            each_row(rows).for_each(|row| planes.iter_mut().for_each(|plane| plane.0[row] = [0.0; SIDE]));
        }
        self.spare.push(taken);
        people
    }

    fn add_planes(&mut self, tile: usize, stream: Stream, (added, rows): (&[Planes], u16), share: f32) {
        let planes = &mut self.block_mut(tile, stream, Rows::spanning(rows)).planes;
        dispatch!(vectors::level(), simd => for (sums, planes) in planes.iter_mut().zip(added) {
            for row in each_row(rows) {
                for batch in Batch::across(simd, row) {
                    for (sum, plane) in sums.iter_mut().zip(planes) {
                        batch.store(sum, batch.load(plane).mul_add(share, batch.load(sum)));
                    }
                }
            }
        });
    }

    /// Sets a stream's planes at a place, in the rows that have a bit, facing every way alike.
    pub fn replace(&mut self, tile: usize, stream: Stream, place: usize, (total, rows): (&Tile, u16)) {
        let planes = &mut self.block_mut(tile, stream, Rows::spanning(rows)).planes[place];
        dispatch!(vectors::level(), simd => for row in each_row(rows) {
            let share = load(simd, &total.0[row]) * (1.0 / HEADINGS as f32);
            planes.iter_mut().for_each(|plane| plane.0[row] = *share);
        });
    }

    /// Shares each stream's people out among others. Without any they are removed.
    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>) {
        for tile in 0..self.tiles.len() {
            for block in std::mem::take(&mut self.tiles[tile].blocks) {
                for (stream, share) in successors(block.stream) {
                    self.add_planes(tile, stream, (&block.planes, u16::MAX), share);
                }
            }
            self.clear_if_empty(tile);
        }
    }
}
