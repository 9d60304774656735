//! One time step: two sweeps and turning, over the tiles that have anyone on them.
//!
//! The threads take bands of rows of tiles. The rows where two bands meet are finished afterwards. No row reads what
//! another writes in the same stage, so the result is the same on any number of threads.

use std::ops::Range;

use fearless_simd::Level;
use rayon::prelude::*;

use super::band::{Band, Store, WHOLE_ROW, rims_of, unaided};
use super::flux::Flux;
use super::lax_friedrichs::LaxFriedrichs;
use super::stretch::{Part, Stretch};
use super::upwind::Upwind;
use super::worker::Worker;
use super::{Occupants, People, Walk};
use crate::floor::SIDE;
use crate::scenario::Scheme;

/// Four rows of a strip of this many blocks fit in a cache of 1 MiB.
pub const STRIP_WIDTH: usize = 16;

impl People {
    pub fn step(&mut self, walk: &Walk, first_axis: usize, level: Level) {
        self.make_room_ahead(walk, level);
        match walk.rules.scheme {
            Scheme::Upwind => self.advance::<Upwind>(walk, first_axis, level),
            Scheme::LaxFriedrichs => self.advance::<LaxFriedrichs>(walk, first_axis, level),
        }
        self.retire_empty_blocks(walk.floor.grid());
    }

    /// The highest ρ after the last step.
    pub fn peak(&self) -> f32 {
        self.tiles.iter().fold(0.0, |peak, tile| if tile.peak > peak { tile.peak } else { peak })
    }

    fn advance<F: Flux>(&mut self, walk: &Walk, first_axis: usize, level: Level) {
        let (rows, worker) = (walk.floor.grid().tile_rows(), || Worker::new(walk, first_axis, level));
        let in_row = |row: &Range<usize>| self.tiles[row.clone()].iter().map(|tile| tile.blocks.len()).sum();
        let blocks: Vec<usize> = rows.iter().map(in_row).collect();
        let in_mean_row = blocks.iter().sum::<usize>() / rows.len().max(1);
        let columns = walk.floor.grid().lattice.size[0].div_ceil(SIDE);
        let (spans, strips) = (self.balance.share_out(&blocks), strips(columns, in_mean_row / self.strip_width));
        self.stores.resize_with(self.stores.len().max(spans.len()), Store::default);
        let (mut tiles, mut borders) = (&mut self.tiles[..], &mut self.borders[..]);
        let band = |(span, store): (&Range<usize>, _)| {
            let length = rows[span.end - 1].end - rows[span.start].start;
            Band { rows: span.clone(), tiles: front(&mut tiles, length), borders: front(&mut borders, length), store }
        };
        let mut bands: Vec<Band> = spans.iter().zip(&mut self.stores).map(band).collect();
        if let [band] = &mut bands[..] {
            return band.advance::<F>(rows, &strips, &mut worker());
        }
        self.balance.run(bands, |mut band| band.advance::<F>(rows, &strips, &mut worker()));
        let rims = |row: usize| {
            let band = spans.iter().position(|span| span.contains(&row));
            band.map(|band| rims_of(&self.stores[band], &spans[band], row, rows)).unwrap_or_default()
        };
        let mut borders = &mut self.borders[..];
        let mut borders: Vec<_> = rows.iter().map(|row| front(&mut borders, row.len())).collect();
        let with_borders = |(row, stretch): (usize, _)| (row, stretch, std::mem::take(&mut borders[row]));
        let unswept: Vec<_> = left_over(1, &spans, rows, &mut self.tiles).into_iter().map(with_borders).collect();
        unswept.into_par_iter().for_each_init(worker, |worker, (row, stretch, borders)| {
            worker.carry_on::<F>(stretch, &[rims(row.wrapping_sub(1)), rims(row + 1)], borders);
        });
        let (borders, unturned) =
            (Part { first: 0, items: &self.borders[..] }, left_over(2, &spans, rows, &mut self.tiles));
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
    stage: usize,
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
