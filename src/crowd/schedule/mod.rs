//! One time step: two sweeps and turning, over the tiles on which anyone walks.
//!
//! The threads take bands of rows of tiles. The rows where two bands meet are finished afterwards. No row reads what
//! another writes in the same stage, so the result is the same on any number of threads.

mod balance;
mod band;
mod frontier;
mod prefetch;
mod stretch;
mod tails;
mod worker;

use std::ops::Range;

pub use frontier::News;
pub use prefetch::Prefetch;
use rayon::prelude::*;

use self::balance::Balance;
use self::band::{Band, Stage, Store, WHOLE_ROW, halos_of, unaided};
use self::stretch::{Part, Stretch};
use self::worker::{Borders, Worker};
use super::{Occupants, People, Walk};
use crate::floor::{Axis, SIDE};

/// Four rows of a strip of this many blocks fit in a cache of 1 MiB.
const STRIP_WIDTH: usize = 16;

/// What is kept from step to step. None of it shows in the result.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// What the stages of a step leave for each other: for each band, and for each tile.
    stores: Vec<Store>,
    borders: Vec<Borders>,
    balance: Balance,
    /// In blocks.
    pub strip_width: usize,
}

impl People {
    pub fn step(&mut self, walk: &Walk, first_axis: Axis) {
        self.make_room_ahead(walk);
        if self.wake_walkers(walk) {
            self.schedule.advance(&mut self.tiles, walk, first_axis);
        }
        self.retire_empty_blocks(walk.floor.grid());
    }
}

impl Schedule {
    pub fn new(tiles: usize) -> Self {
        let borders = vec![Borders::default(); tiles];
        Self { stores: Vec::new(), borders, balance: Balance::default(), strip_width: STRIP_WIDTH }
    }

    /// To be called when the last people have left a tile.
    pub fn vacate(&mut self, tile: usize) {
        self.borders[tile] = Borders::default();
    }

    fn advance(&mut self, tiles: &mut [Occupants], walk: &Walk, first_axis: Axis) {
        let rows = walk.floor.grid().tile_rows();
        let worker = || Worker::new(walk, first_axis);
        let in_row = |row: &Range<usize>| {
            tiles[row.clone()].iter().filter(|tile| tile.is_awake).map(|tile| tile.blocks.len()).sum()
        };
        let blocks: Vec<usize> = rows.iter().map(in_row).collect();
        let in_mean_row = blocks.iter().sum::<usize>() / rows.len().max(1);
        let strips = strips(walk.floor.grid().lattice.size[0].div_ceil(SIDE), in_mean_row / self.strip_width);
        let spans = self.balance.share_out(&blocks);
        self.stores.resize_with(self.stores.len().max(spans.len()), Store::default);
        let mut unshared = &mut tiles[..];
        let mut borders = &mut self.borders[..];
        let band = |(span, store): (&Range<usize>, _)| {
            let length = rows[span.end - 1].end - rows[span.start].start;
            Band {
                rows: span.clone(),
                tiles: front(&mut unshared, length),
                borders: front(&mut borders, length),
                store,
            }
        };
        let mut bands: Vec<Band> = spans.iter().zip(&mut self.stores).map(band).collect();
        if let [band] = &mut bands[..] {
            return band.advance(rows, &strips, &mut worker());
        }
        self.balance.run(bands, |mut band| band.advance(rows, &strips, &mut worker()));

        let halos = |row: usize| {
            let band = spans.iter().position(|span| span.contains(&row));
            band.map(|band| halos_of(&self.stores[band], &spans[band], row, rows)).unwrap_or_default()
        };
        let mut borders = &mut self.borders[..];
        let mut borders: Vec<_> = rows.iter().map(|row| front(&mut borders, row.len())).collect();
        let with_borders = |(row, stretch): (usize, _)| (row, stretch, std::mem::take(&mut borders[row]));
        let unswept: Vec<_> = left_over(Stage::FromY, &spans, rows, tiles).into_iter().map(with_borders).collect();
        unswept.into_par_iter().for_each_init(worker, |worker, (row, stretch, borders)| {
            worker.sweep_from_y(stretch, &[halos(row.wrapping_sub(1)), halos(row + 1)], borders);
        });
        let borders = Part { first: 0, items: &self.borders[..] };
        let unturned = left_over(Stage::Turn, &spans, rows, tiles);
        unturned.into_par_iter().for_each_init(worker, |worker, (_, stretch)| worker.turn(stretch, &borders));
    }
}

fn front<'a, T>(items: &mut &'a mut [T], length: usize) -> &'a mut [T] {
    items.split_off_mut(..length).unwrap_or_default()
}

/// Cuts so many columns of tiles into equal strips.
fn strips(columns: usize, count: usize) -> Vec<Range<i64>> {
    let count = count.clamp(1, columns.max(1));
    let cuts = (1..count).map(|strip| (strip * columns / count) as i64);
    let ends: Vec<i64> = [WHOLE_ROW.start].into_iter().chain(cuts).chain([WHOLE_ROW.end]).collect();
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The rows that the bands left short of a stage, with their numbers.
fn left_over<'a>(
    stage: Stage,
    bands: &[Range<usize>],
    rows: &[Range<usize>],
    mut tiles: &'a mut [Occupants],
) -> Vec<(usize, Stretch<'a>)> {
    let whole = |row: &Range<usize>| Stretch {
        first: row.start,
        row: front(&mut tiles, row.len()),
        columns: WHOLE_ROW,
        upcoming: Part::default(),
        pause: None,
    };
    let is_done = |row: usize| bands.iter().any(|band| unaided(stage, band, rows.len()).contains(&row));
    rows.iter().map(whole).enumerate().filter(|(row, _)| !is_done(*row)).collect()
}
