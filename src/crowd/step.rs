//! One time step: two sweeps and turning, over the tiles that have anyone on them.
//!
//! Each thread takes a band of rows of tiles through all three stages, each stage one row behind the last, so that it
//! finds the tiles in the cache. The rows where two bands meet are finished afterwards. No row reads what another
//! writes in the same stage, so the result is the same on any number of threads.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::rim::Rim;
use super::worker::{Part, Worker};
use super::{Occupants, People, Walk, turning};
use crate::floor::Row;

/// A thread is worth waking for this many blocks.
const TASK: usize = 16;

struct Band<'a> {
    rows: Range<usize>,
    tiles: &'a mut [Occupants],
    rims: &'a mut [Rim],
    densities: &'a mut [[Row; 4]],
}

impl People {
    pub fn step(&mut self, walk: &Walk, first_axis: usize, level: Level) {
        self.survey_stale(walk, level);
        self.make_room_ahead(walk, first_axis);
        let (rows, worker) = (walk.floor.grid().tile_rows(), || Worker::new(walk, first_axis, level));
        let mut bands = self.bands(rows);
        if let [band] = &mut bands[..] {
            band.advance(&mut worker());
        } else {
            let spans: Vec<Range<usize>> = bands.iter().map(|band| band.rows.clone()).collect();
            bands.into_par_iter().for_each(|mut band| band.advance(&mut worker()));
            let rims = Part { first: 0, items: &self.rims };
            left_over(1, &spans, rows, &mut self.tiles, &mut self.densities)
                .into_par_iter()
                .for_each_init(worker, |worker, (first, row, densities)| worker.carry_on(first, row, &rims, densities));
            let densities = Part { first: 0, items: &self.densities };
            left_over(2, &spans, rows, &mut self.tiles, &mut self.rims)
                .into_par_iter()
                .for_each_init(worker, |worker, (first, row, _)| worker.turn(first, row, &densities));
        }
        for tile in 0..self.tiles.len() {
            self.retire_empty_blocks(tile);
        }
    }

    /// The highest ρ after the last step.
    pub fn peak(&self) -> f32 {
        self.tiles.iter().fold(0.0, |peak, tile| tile.peak.max(peak))
    }

    fn survey_stale(&mut self, walk: &Walk, level: Level) {
        let tiles = self.tiles.iter_mut().enumerate();
        let stale: Vec<_> =
            tiles.filter(|(tile, occupants)| self.is_stale[*tile] && !occupants.blocks.is_empty()).collect();
        stale.into_par_iter().with_min_len(8 * TASK).for_each(|(tile, occupants)| {
            dispatch!(level, simd => turning::survey(simd, walk, tile, &mut occupants.blocks));
        });
    }

    /// Gives every stream a block on each tile that it can reach in this step.
    fn make_room_ahead(&mut self, walk: &Walk, first_axis: usize) {
        let grid = walk.floor.grid();
        for tile in 0..self.tiles.len() {
            // New blocks go on other tiles, so this tile's list holds still.
            for index in 0..self.tiles[tile].blocks.len() {
                let block = &self.tiles[tile].blocks[index];
                let (stream, touches) = (block.stream, block.touches);
                let beside = |tile: usize, side: usize| grid.tile_beside(tile, side).filter(|_| touches[side]);
                let along = |tile: usize, axis: usize| [Some(tile), beside(tile, axis), beside(tile, axis + 2)];
                for halfway in along(tile, first_axis).into_iter().flatten() {
                    for reached in along(halfway, 1 - first_axis).into_iter().flatten() {
                        if self.block(reached, stream).is_none() {
                            self.block_mut(reached, stream);
                        }
                    }
                }
            }
        }
        self.is_stale.fill(false);
    }

    /// Shares the rows out so that each band has about as many blocks.
    fn bands(&mut self, rows: &[Range<usize>]) -> Vec<Band<'_>> {
        let in_row = |row: &Range<usize>| self.tiles[row.clone()].iter().map(|tile| tile.blocks.len()).sum();
        let blocks: Vec<usize> = rows.iter().map(in_row).collect();
        let all: usize = blocks.iter().sum();
        let count = rayon::current_num_threads().min(all / TASK).max(1);
        let (mut tiles, mut rims, mut densities) = (&mut self.tiles[..], &mut self.rims[..], &mut self.densities[..]);
        let (mut bands, mut start, mut so_far) = (Vec::new(), 0, 0);
        for row in 0..rows.len() {
            so_far += blocks[row];
            let is_full =
                |next: &usize| bands.len() + 1 < count && (so_far + next / 2) * count >= (bands.len() + 1) * all;
            if blocks.get(row + 1).is_none_or(is_full) {
                let length = rows[row].end - rows[start].start;
                let (tiles, rims, densities) =
                    (front(&mut tiles, length), front(&mut rims, length), front(&mut densities, length));
                bands.push(Band { rows: start..row + 1, tiles, rims, densities });
                start = row + 1;
            }
        }
        bands
    }
}

fn front<'a, T>(items: &mut &'a mut [T], length: usize) -> &'a mut [T] {
    items.split_off_mut(..length).unwrap_or_default()
}

/// The rows that a band can take through a stage, 0 to 2, without another band's results.
fn unaided(stage: usize, band: &Range<usize>, rows: usize) -> Range<usize> {
    let margin = |is_outermost: bool| if is_outermost { 0 } else { stage };
    band.start + margin(band.start == 0)..band.end.saturating_sub(margin(band.end == rows))
}

/// The rows that the bands left short of a stage: the first tile's number, the tiles, and their items.
fn left_over<'a, T>(
    stage: usize,
    bands: &[Range<usize>],
    rows: &[Range<usize>],
    mut tiles: &'a mut [Occupants],
    mut items: &'a mut [T],
) -> Vec<(usize, &'a mut [Occupants], &'a mut [T])> {
    let all = rows.iter().map(|row| (row.start, front(&mut tiles, row.len()), front(&mut items, row.len())));
    let is_done = bands.iter().flat_map(|band| band.clone().map(|row| unaided(stage, band, rows.len()).contains(&row)));
    all.zip(is_done).filter(|(_, is_done)| !is_done).map(|(row, _)| row).collect()
}

impl Band<'_> {
    fn advance(&mut self, worker: &mut Worker) {
        let rows = worker.walk.floor.grid().tile_rows();
        let first = rows[self.rows.start].start;
        for front in self.rows.start..self.rows.end + 2 {
            for stage in 0..3 {
                let is_unaided = |row: &usize| unaided(stage, &self.rows, rows.len()).contains(row);
                let Some(row) = front.checked_sub(stage).filter(is_unaided).map(|row| &rows[row]) else { continue };
                let within = row.start - first..row.end - first;
                let tiles = &mut self.tiles[within.clone()];
                match stage {
                    0 => worker.begin(row.start, tiles, &mut self.rims[within]),
                    1 => worker.carry_on(
                        row.start,
                        tiles,
                        &Part { first, items: self.rims },
                        &mut self.densities[within],
                    ),
                    _ => worker.turn(row.start, tiles, &Part { first, items: self.densities }),
                }
            }
        }
    }
}
