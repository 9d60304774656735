//! People who are put onto the floor, taken off it, or passed from one stream to another where they stand.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::equations::headings::everyone;
use super::people::QUANTITIES;
use super::tile::{Batch, Planes};
use super::{Block, Load, PEOPLE, People, Stream};
use crate::floor::lanes::load;
use crate::floor::{HEADINGS, Patch, SIDE, TILE_CELLS, Tile, vectors};

/// The rows that have a bit.
#[inline(always)]
fn rows_of(bits: u16) -> impl Iterator<Item = usize> {
    (0..SIDE).filter(move |row| bits >> row & 1 == 1)
}

/// Moves a share of each cell of some rows from one plane to another.
#[inline(always)]
fn take_rows<S: Simd>(simd: S, rows: u16, shares: &Tile, from: &mut Tile, to: &mut Tile) {
    for row in rows_of(rows) {
        let before = load(simd, &from.0[row]);
        let kept = before * (-load(simd, &shares.0[row]) + 1.0);
        from.0[row] = *kept;
        to.0[row] = *(load(simd, &to.0[row]) + (before - kept));
    }
}

impl Block {
    /// The sum of a share of each cell's people, and a bit for each row that adds to it.
    fn share_of(&self, shares: &Tile) -> (f64, u16) {
        let (mut columns, mut rows) = ([0.0; SIDE], 0);
        dispatch!(vectors::level(), simd => for row in self.rows.range() {
            if load(simd, &shares.0[row]).simd_ne(0.0).any_true() {
                let mut people = [0.0; SIDE];
                for batch in Batch::across(simd, row) {
                    batch.write(&mut people, everyone(&batch.headings(&self.planes[PEOPLE])) * batch.load(shares));
                }
                rows |= u16::from(load(simd, &people).simd_ne(0.0).any_true()) << row;
                columns.iter_mut().zip(people).for_each(|(sum, people)| *sum += f64::from(people));
            }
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
        let cargo = self.cargo();
        let block = self.block_mut(tile, stream);
        let mut taken = [Tile::ZERO; QUANTITIES];
        dispatch!(vectors::level(), simd => for (planes, quantity) in block.planes.iter_mut().zip(cargo) {
            let taken = &mut taken[*quantity];
            for plane in planes {
                take_rows(simd, rows, shares, plane, taken);
            }
        });
        Some(taken)
    }

    /// Adds people to a stream. `facing` gives the shares of the headings in a cell.
    pub fn put(&mut self, tile: usize, stream: Stream, load: &Load, facing: impl Fn(usize) -> [f32; HEADINGS]) {
        let cargo = self.cargo();
        let block = self.block_mut(tile, stream);
        for index in (0..TILE_CELLS).filter(|&index| load[PEOPLE].cells()[index] > 0.0) {
            for (heading, share) in facing(tile * TILE_CELLS + index).into_iter().enumerate().filter(|(_, s)| *s > 0.0)
            {
                for (planes, quantity) in block.planes.iter_mut().zip(cargo) {
                    planes[heading].cells_mut()[index] += load[*quantity].cells()[index] * share;
                }
            }
        }
    }

    /// Gives a share of each cell's people of a stream to others, each with its own share of them. Returns their number.
    pub fn transfer(&mut self, tile: usize, stream: Stream, shares: &Tile, next: &[(Stream, f32)]) -> f64 {
        let Some((_, rows @ 1..)) = self.block(tile, stream).map(|block| block.share_of(shares)) else { return 0.0 };
        let mut taken = self.spare.pop().unwrap_or_else(|| vec![[Tile::ZERO; HEADINGS]; self.quantities]);
        let planes = self.block_mut(tile, stream).planes.as_flattened_mut();
        dispatch!(vectors::level(), simd => for (plane, taken) in planes.iter_mut().zip(taken.as_flattened_mut()) {
            take_rows(simd, rows, shares, plane, taken);
        });
        next.iter().for_each(|(stream, share)| self.add_planes(tile, *stream, (&taken, rows), *share));
        let mut people = 0.0;
        for row in rows_of(rows) {
            let mut cells = [0.0; SIDE];
            taken[PEOPLE]
                .iter()
                .for_each(|plane| cells.iter_mut().zip(plane.0[row]).for_each(|(sum, own)| *sum += own));
            people += cells.into_iter().map(f64::from).sum::<f64>();
            taken.as_flattened_mut().iter_mut().for_each(|plane| plane.0[row] = [0.0; SIDE]);
        }
        self.spare.push(taken);
        people
    }

    fn add_planes(&mut self, tile: usize, stream: Stream, (added, rows): (&[Planes], u16), share: f32) {
        let planes = self.block_mut(tile, stream).planes.as_flattened_mut();
        dispatch!(vectors::level(), simd => for (sum, plane) in planes.iter_mut().zip(added.as_flattened()) {
            for row in rows_of(rows) {
                sum.0[row] = *(load(simd, &sum.0[row]) + load(simd, &plane.0[row]) * share);
            }
        });
    }

    /// Sets all of a quantity that a stream has on a tile, facing every way alike.
    pub fn replace(&mut self, tile: usize, stream: Stream, quantity: usize, total: &Tile) {
        let cargo = self.cargo();
        let planes = self.block_mut(tile, stream).planes.iter_mut().zip(cargo);
        let share = total.map(|value| value / HEADINGS as f32);
        planes.filter(|(_, own)| **own == quantity).for_each(|(planes, _)| planes.fill(share));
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
