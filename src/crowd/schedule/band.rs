//! Takes a band of rows of tiles through a step, in an order that fetches each tile from memory once.
//!
//! Each stage runs one row behind the last. A wide band is taken in strips, so that those few rows fit in a core's own
//! cache.

use std::ops::Range;

use super::stretch::{Part, Pause, Stretch};
use super::worker::{Borders, Worker};
use crate::crowd::Occupants;
use crate::crowd::tile::Halo;

/// Columns of tiles that reach past both ends of any row.
pub const WHOLE_ROW: Range<i64> = -(1 << 40)..1 << 40;

/// What a band keeps between steps to save allocating it. A copy starts empty.
#[derive(Debug, Default)]
pub struct Store {
    /// The halos of its first two rows and its last two, which other bands need, and of the three that it reached last.
    halos: [Vec<Halo>; 7],
    /// For each row.
    pauses: Vec<Pause>,
}

impl Clone for Store {
    fn clone(&self) -> Self {
        Self::default()
    }
}

fn slot(band: &Range<usize>, row: usize) -> usize {
    match (row - band.start, band.end - 1 - row) {
        (from_start @ ..2, _) => from_start,
        (_, from_end @ ..2) => 2 + from_end,
        (from_start, _) => 4 + from_start % 3,
    }
}

/// `rows` are the numbers of the tiles in every row of the grid.
pub fn halos_of<'a>(store: &'a Store, band: &Range<usize>, row: usize, rows: &[Range<usize>]) -> Part<&'a [Halo]> {
    Part { first: rows[row].start, items: &store.halos[slot(band, row)] }
}

/// The stages of a step. Each is as many rows behind the first as its number says.
#[derive(Clone, Copy)]
pub enum Stage {
    UpToY,
    FromY,
    Turn,
}

/// The rows that a band can take through a stage without another band's results.
pub fn unaided(stage: Stage, band: &Range<usize>, rows: usize) -> Range<usize> {
    let margin = |is_outermost: bool| if is_outermost { 0 } else { stage as usize };
    band.start + margin(band.start == 0)..band.end.saturating_sub(margin(band.end == rows))
}

pub struct Band<'a> {
    pub rows: Range<usize>,
    pub tiles: &'a mut [Occupants],
    pub borders: &'a mut [Borders],
    pub store: &'a mut Store,
}

/// Where the first stage has got to. `rows` are the numbers of the tiles in every row of the grid.
struct Front<'a> {
    rows: &'a [Range<usize>],
    columns: &'a Range<i64>,
    row: usize,
}

impl Band<'_> {
    /// The step.
    pub fn advance(&mut self, rows: &[Range<usize>], strips: &[Range<i64>], worker: &mut Worker) {
        self.store.pauses.resize_with(if strips.len() > 1 { self.rows.len() } else { 0 }, Pause::default);
        for columns in strips {
            for row in self.rows.start..self.rows.end + Stage::Turn as usize {
                let front = Front { rows, columns, row };
                self.run(Stage::UpToY, &front, worker);
                self.run(Stage::FromY, &front, worker);
                self.run(Stage::Turn, &front, worker);
            }
        }
    }

    fn run(&mut self, stage: Stage, front: &Front, worker: &mut Worker) {
        let Self { rows: band, store: Store { halos, pauses }, .. } = self;
        let Front { rows, columns, .. } = *front;
        let row = front.row.checked_sub(stage as usize);
        let Some(row) = row.filter(|row| unaided(stage, band, rows.len()).contains(row)) else { return };
        let first = rows[band.start].start;
        let end = rows[band.end - 1].end;
        let next = front.row + 1;
        let upcoming = if next < band.end { worker.first_read(rows[next].clone(), columns) } else { end..end };
        let (reached, rest) = self.tiles.split_at_mut(upcoming.start - first);
        let within = rows[row].start - first..rows[row].end - first;
        let stretch = Stretch {
            first: rows[row].start,
            row: &mut reached[within.clone()],
            columns: columns.clone(),
            upcoming: Part { first: upcoming.start, items: &rest[..upcoming.len()] },
            pause: pauses.get_mut(row - band.start),
        };
        match stage {
            Stage::UpToY => worker.sweep_up_to_y(stretch, &mut halos[slot(band, row)]),
            Stage::FromY => {
                let beside = [row.saturating_sub(1), (row + 1).min(band.end - 1)];
                let halos = beside.map(|row| Part { first: rows[row].start, items: &halos[slot(band, row)][..] });
                worker.sweep_from_y(stretch, &halos, &mut self.borders[within]);
            }
            Stage::Turn => worker.turn(stretch, &Part { first, items: self.borders }),
        }
    }
}
