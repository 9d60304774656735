//! Takes rows of tiles through a step one stage at a time. The threads share them by runs: waking tiles that are linked
//! along a row, which the x sweep cannot part.

use std::ops::Range;

use super::band::WHOLE_ROW;
use super::stretch::{Part, Stretch};
use super::worker::{Borders, Job};
use crate::crowd::tile::Halo;
use crate::crowd::{Occupants, Walk};
use crate::floor::{SIDE, Side};
use crate::team;

pub struct Run {
    row: usize,
    tiles: Range<usize>,
    cost: usize,
}

/// What a step on a tile costs, in rows of one stream.
pub fn cost_of(occupants: &Occupants) -> usize {
    let rows = occupants.blocks.iter().map(|block| (block.rows.range().len() + 2) * block.planes.len());
    if occupants.is_awake { SIDE + rows.sum::<usize>() } else { 0 }
}

/// Those of some rows, in order.
pub fn runs_in(rows: impl Iterator<Item = usize>, tiles: &[Occupants], walk: &Walk) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for row in rows {
        for tile in walk.floor.grid().tile_rows()[row].clone().filter(|tile| tiles[*tile].is_awake) {
            let is_linked = walk.floor.terrain[tile].links_across(Side::West as usize)[0] != 0;
            let cost = cost_of(&tiles[tile]);
            match runs.last_mut().filter(|run| is_linked && run.tiles.end == tile) {
                Some(run) => (run.tiles.end, run.cost) = (tile + 1, run.cost + cost),
                None => runs.push(Run { row, tiles: tile..tile + 1, cost }),
            }
        }
    }
    runs
}

/// The runs' own items, from those for each tile from number `first` on.
fn parts<'a, T>(runs: &[Run], Part { mut first, mut items }: Part<&'a mut [T]>) -> impl Iterator<Item = &'a mut [T]> {
    runs.iter().map(move |run| {
        let up_to_end = items.split_off_mut(..run.tiles.end - first).unwrap_or_default();
        &mut up_to_end[run.tiles.start - std::mem::replace(&mut first, run.tiles.end)..]
    })
}

/// Some runs, and how many threads they are worth.
pub struct Runs<'a> {
    pub runs: &'a [Run],
    pub threads: usize,
    pub job: Job<'a>,
}

impl Runs<'_> {
    /// Gives each run its stretch, its row, and one of some other things.
    fn share<T: Send>(
        &self,
        tiles: &mut [Occupants],
        more: impl Iterator<Item = T>,
        work: impl Fn(Stretch, usize, T) + Sync,
    ) {
        let tasks = self.runs.iter().zip(parts(self.runs, Part { first: 0, items: tiles }).zip(more));
        team::share(team::deal(tasks.map(|task| (task.0.cost, task)), self.threads), |(run, (row, more))| {
            work(Stretch { first: run.tiles.start, row, columns: WHOLE_ROW, pause: None }, run.row, more);
        });
    }

    /// `halos` are by row.
    pub fn sweep_up_to_y(&self, tiles: &mut [Occupants], halos: &mut [Vec<Halo>]) {
        let rows = self.job.walk.floor.grid().tile_rows();
        let mut by_row = self.runs.chunk_by(|one, other| one.row == other.row).peekable();
        let halos = halos.iter_mut().enumerate().filter_map(|(row, halos)| {
            let runs = by_row.next_if(|runs| runs[0].row == row)?;
            halos.resize_with(halos.len().max(rows[row].len()), Halo::default);
            Some(parts(runs, Part { first: rows[row].start, items: halos }))
        });
        self.share(tiles, halos.flatten(), |stretch, _, halos| {
            self.job.work(|worker| worker.sweep_up_to_y(stretch, halos))
        });
    }

    /// `halos` gives a row's.
    pub fn sweep_from_y<'a>(
        &self,
        tiles: &mut [Occupants],
        halos: impl Fn(usize) -> Part<&'a [Halo]> + Sync,
        borders: &mut [Borders],
    ) {
        self.share(tiles, parts(self.runs, Part { first: 0, items: borders }), |stretch, row, borders| {
            let halos = [halos(row.wrapping_sub(1)), halos(row), halos(row + 1)];
            self.job.work(|worker| worker.sweep_from_y(stretch, &halos, borders));
        });
    }

    pub fn turn(&self, tiles: &mut [Occupants], borders: &[Borders]) {
        let borders = Part { first: 0, items: borders };
        self.share(tiles, std::iter::repeat(()), |stretch, _, ()| {
            self.job.work(|worker| worker.turn(stretch, &borders))
        });
    }
}
