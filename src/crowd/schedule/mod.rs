//! One time step: two sweeps and turning, over the tiles on which anyone walks.
//!
//! On a large floor the threads take bands of rows of tiles through all stages at once, and the rows where two bands meet
//! are finished afterwards. On a small one they share each stage in turn. No row reads what another writes in the same
//! stage, so the result is the same on any number of threads.

mod balance;
mod band;
mod runs;
mod stretch;
mod worker;

use std::collections::VecDeque;
use std::ops::Range;

use self::balance::Balance;
use self::band::{Band, Span, Stage, Store, WHOLE_ROW};
use self::runs::{Runs, cost_of, runs_in};
use self::stretch::Part;
use self::worker::{Borders, Job};
use super::{Occupants, Walk};
use crate::floor::{Axis, SIDE};
use crate::team;

/// Four rows of a strip of this many blocks fit in a cache of 1 MiB.
const STRIP_WIDTH: usize = 16;
/// So many blocks stay in a core's own cache from step to step.
const CACHED_BLOCKS: usize = 100;
/// A thread is worth calling for so many blocks.
const TASK: usize = 4;

/// What is kept from step to step. None of it shows in the result.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// What the stages of a step leave for each other: for each band, for a floor without bands, and for each tile.
    stores: Vec<Store>,
    whole: Store,
    borders: Vec<Borders>,
    balance: Balance,
    steps: u64,
    /// In blocks.
    pub strip_width: usize,
    pub cached_blocks: usize,
}

impl Schedule {
    pub fn new(tiles: usize) -> Self {
        Self {
            stores: Vec::new(),
            whole: Store::default(),
            borders: vec![Borders::default(); tiles],
            balance: Balance::default(),
            steps: 0,
            strip_width: STRIP_WIDTH,
            cached_blocks: CACHED_BLOCKS,
        }
    }

    /// To be called when the last people have left a tile.
    pub fn vacate(&mut self, tile: usize) {
        self.borders[tile] = Borders::default();
    }

    pub fn advance(&mut self, tiles: &mut [Occupants], walk: &Walk, first_axis: Axis) {
        self.steps += 1;
        let job = Job { walk, first_axis, step: self.steps };
        let blocks: usize = tiles.iter().filter(|tile| tile.is_awake).map(|tile| tile.blocks.len()).sum();
        let threads = rayon::current_num_threads().min(blocks / TASK).max(1);
        if blocks > self.cached_blocks * threads {
            self.advance_in_bands(tiles, job, blocks, threads);
        } else {
            self.advance_in_stages(tiles, job, threads);
        }
    }

    fn advance_in_stages(&mut self, tiles: &mut [Occupants], job: Job, threads: usize) {
        let rows = job.walk.floor.grid().tile_rows();
        let runs = Runs { runs: &runs_in(0..rows.len(), tiles, job.walk), threads, job };
        let halos = &mut self.whole.halos;
        halos.resize_with(rows.len(), Vec::new);
        runs.sweep_up_to_y(tiles, halos);
        let of_row = |row: usize| rows.get(row).map(|tiles| Part { first: tiles.start, items: &halos[row][..] });
        runs.sweep_from_y(tiles, |row| of_row(row).unwrap_or_default(), &mut self.borders);
        runs.turn(tiles, &self.borders);
    }

    fn advance_in_bands(&mut self, tiles: &mut [Occupants], job: Job, blocks: usize, threads: usize) {
        let grid = job.walk.floor.grid();
        let rows = grid.tile_rows();
        let strips = strips(grid.lattice.size[0].div_ceil(SIDE), blocks / rows.len().max(1) / self.strip_width);
        let costs: Vec<usize> = rows.iter().map(|row| tiles[row.clone()].iter().map(cost_of).sum()).collect();
        let spans: Vec<Span> = self.balance.share_out(&costs, threads).into_iter().map(Span).collect();
        self.stores.resize_with(self.stores.len().max(spans.len()), Store::default);
        let lengths: Vec<usize> =
            spans.iter().map(|Span(band)| rows[band.end - 1].end - rows[band.start].start).collect();
        let parts = cut(tiles, &lengths).zip(cut(&mut self.borders, &lengths));
        let band = |((span, store), (tiles, borders))| Band { span, tiles, borders, store };
        let mut seconds = vec![0.0; spans.len()];
        let mut lists: Vec<VecDeque<_>> = (0..threads.min(spans.len())).map(|_| VecDeque::new()).collect();
        let per_list = spans.len().div_ceil(lists.len());
        for (number, task) in spans.iter().zip(&mut self.stores).zip(parts).map(band).zip(&mut seconds).enumerate() {
            lists[number / per_list].push_back(task);
        }
        team::share(lists, |(mut band, seconds)| {
            *seconds = team::timed(threads, || job.work(|worker| band.advance(rows, &strips, worker)));
        });
        self.balance.learn(&seconds);

        let left_over = |stage: Stage, tiles: &[Occupants]| {
            runs_in(spans.iter().flat_map(|span| span.left_over(stage, rows.len())), tiles, job.walk)
        };
        let halos = |row: usize| {
            let band = spans.iter().position(|Span(band)| band.contains(&row));
            band.map(|band| self.stores[band].halos_of(&spans[band], row, rows)).unwrap_or_default()
        };
        Runs { runs: &left_over(Stage::FromY, tiles), threads, job }.sweep_from_y(tiles, halos, &mut self.borders);
        Runs { runs: &left_over(Stage::Turn, tiles), threads, job }.turn(tiles, &self.borders);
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
