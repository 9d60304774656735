//! One time step: two sweeps and turning, over the tiles on which anyone walks.
//!
//! The threads take bands of rows of tiles. The rows where two bands meet are finished afterwards, and on a small
//! floor all rows are, so that the threads have equal shares of each stage. No row reads what
//! another writes in the same stage, so the result is the same on any number of threads.

mod balance;
mod band;
mod frontier;
mod prefetch;
mod standby;
mod stretch;
mod tails;
mod worker;

use std::ops::Range;

pub use frontier::News;
pub use prefetch::Prefetch;

use self::balance::Balance;
use self::band::{Band, Span, Stage, Store, WHOLE_ROW, halos_of};
use self::stretch::Part;
use self::worker::{Borders, Worker};
use super::{Occupants, People, Walk};
use crate::floor::{Axis, SIDE};

/// Four rows of a strip of this many blocks fit in a cache of 1 MiB.
const STRIP_WIDTH: usize = 16;
/// So many blocks stay in a core's own cache from step to step.
const CACHED_BLOCKS: usize = 100;

/// What is kept from step to step. None of it shows in the result.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// What the stages of a step leave for each other: for each band, and for each tile.
    stores: Vec<Store>,
    borders: Vec<Borders>,
    balance: Balance,
    /// In blocks.
    pub strip_width: usize,
    pub cached_blocks: usize,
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
        Self {
            stores: Vec::new(),
            borders,
            balance: Balance::default(),
            strip_width: STRIP_WIDTH,
            cached_blocks: CACHED_BLOCKS,
        }
    }

    /// To be called when the last people have left a tile.
    pub fn vacate(&mut self, tile: usize) {
        self.borders[tile] = Borders::default();
    }

    fn advance(&mut self, tiles: &mut [Occupants], walk: &Walk, first_axis: Axis) {
        let rows = walk.floor.grid().tile_rows();
        let in_row = |row: &Range<usize>| {
            tiles[row.clone()].iter().filter(|tile| tile.is_awake).map(|tile| tile.blocks.len()).sum()
        };
        let blocks: Vec<usize> = rows.iter().map(in_row).collect();
        let all: usize = blocks.iter().sum();
        let worker = || Worker::new(walk, first_axis, all > self.cached_blocks);
        let in_mean_row = all / rows.len().max(1);
        let strips = strips(walk.floor.grid().lattice.size[0].div_ceil(SIDE), in_mean_row / self.strip_width);
        let spans = self.balance.share_out(&blocks);
        let is_pipelined = spans.len() == 1 || all > self.cached_blocks * spans.len();
        let spans: Vec<Span> = spans.into_iter().map(|rows| Span { rows, is_pipelined }).collect();
        self.stores.resize_with(self.stores.len().max(spans.len()), Store::default);
        let tiles_of = |span: &Span| rows[span.rows.end - 1].end - rows[span.rows.start].start;
        let lengths: Vec<usize> = spans.iter().map(tiles_of).collect();
        let parts = cut(tiles, &lengths).zip(cut(&mut self.borders, &lengths));
        let band = |((span, store), (tiles, borders))| Band { span, tiles, borders, store };
        let mut bands: Vec<Band> = spans.iter().zip(&mut self.stores).zip(parts).map(band).collect();
        if let [band] = &mut bands[..] {
            return band.advance(rows, &strips, &mut worker());
        }
        standby::call();
        let mut seconds = vec![0.0; spans.len()];
        standby::share(bands, &mut seconds, |mut band| band.advance(rows, &strips, &mut worker()));

        // Each band finishes its own rows, as its thread has them in its cache.
        let halos = |row: usize| {
            let band = spans.iter().position(|span| span.rows.contains(&row));
            band.map(|band| halos_of(&self.stores[band], &spans[band], row, rows)).unwrap_or_default()
        };
        let bands = spans.iter().zip(cut(tiles, &lengths)).zip(cut(&mut self.borders, &lengths)).collect();
        standby::share(bands, &mut seconds, |((span, tiles), borders): ((&Span, _), &mut [Borders])| {
            let worker = &mut worker();
            for (row, stretch) in span.left_over(Stage::FromY, rows, tiles) {
                let borders = &mut borders[stretch.first - rows[span.rows.start].start..][..stretch.row.len()];
                worker.sweep_from_y(stretch, &[halos(row.wrapping_sub(1)), halos(row + 1)], borders);
            }
        });
        let borders = Part { first: 0, items: &self.borders[..] };
        standby::share(spans.iter().zip(cut(tiles, &lengths)).collect(), &mut seconds, |(span, tiles): (&Span, _)| {
            let worker = &mut worker();
            span.left_over(Stage::Turn, rows, tiles).for_each(|(_, stretch)| worker.turn(stretch, &borders));
        });
        self.balance.learn(&seconds);
    }
}

fn cut<'a, T>(mut items: &'a mut [T], lengths: &[usize]) -> impl Iterator<Item = &'a mut [T]> {
    lengths.iter().map(move |length| items.split_off_mut(..*length).unwrap_or_default())
}

/// Cuts so many columns of tiles into equal strips.
fn strips(columns: usize, count: usize) -> Vec<Range<i64>> {
    let count = count.clamp(1, columns.max(1));
    let cuts = (1..count).map(|strip| (strip * columns / count) as i64);
    let ends: Vec<i64> = [WHOLE_ROW.start].into_iter().chain(cuts).chain([WHOLE_ROW.end]).collect();
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
