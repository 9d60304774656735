//! Takes a band of rows of tiles through a step, in an order that fetches each tile from memory once.
//!
//! Each stage runs one row behind the last. A wide band is taken in strips, so that those few rows fit in a core's own
//! cache.

use std::ops::Range;

use super::Occupants;
use super::flux::Flux;
use super::rim::Rim;
use super::stretch::{Part, Pause, Stretch};
use super::worker::{Borders, Worker};

/// Columns of tiles that reach past both ends of any row.
pub const WHOLE_ROW: Range<i64> = -(1 << 40)..1 << 40;

/// What a band keeps between steps to save allocating it. A copy starts empty.
#[derive(Debug, Default)]
pub struct Store {
    /// The rims of its first two rows and its last two, which other bands need, and of the three that it reached last.
    rims: [Vec<Rim>; 7],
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
pub fn rims_of<'a>(store: &'a Store, band: &Range<usize>, row: usize, rows: &[Range<usize>]) -> Part<&'a [Rim]> {
    Part { first: rows[row].start, items: &store.rims[slot(band, row)] }
}

/// The rows that a band can take through a stage, 0 to 2, without another band's results.
pub fn unaided(stage: usize, band: &Range<usize>, rows: usize) -> Range<usize> {
    let margin = |is_outermost: bool| if is_outermost { 0 } else { stage };
    band.start + margin(band.start == 0)..band.end.saturating_sub(margin(band.end == rows))
}

pub struct Band<'a> {
    pub rows: Range<usize>,
    pub tiles: &'a mut [Occupants],
    pub borders: &'a mut [Borders],
    pub store: &'a mut Store,
}

impl Band<'_> {
    pub fn advance<F: Flux>(&mut self, rows: &[Range<usize>], strips: &[Range<i64>], worker: &mut Worker) {
        self.store.pauses.resize_with(if strips.len() > 1 { self.rows.len() } else { 0 }, Pause::default);
        for columns in strips {
            for front in self.rows.start..self.rows.end + 2 {
                for stage in 0..3 {
                    self.run_stage::<F>(rows, columns, [front, stage], worker);
                }
            }
        }
    }

    fn run_stage<F: Flux>(
        &mut self,
        rows: &[Range<usize>],
        columns: &Range<i64>,
        [front, stage]: [usize; 2],
        worker: &mut Worker,
    ) {
        let (band, Store { rims, pauses }) = (&self.rows, &mut *self.store);
        let Some(row) = front.checked_sub(stage).filter(|row| unaided(stage, band, rows.len()).contains(row)) else {
            return;
        };
        let (first, end) = (rows[band.start].start, rows[band.end - 1].end);
        let upcoming =
            if front + 1 < band.end { worker.first_read(rows[front + 1].clone(), columns) } else { end..end };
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
            0 => worker.begin::<F>(stretch, &mut rims[slot(band, row)]),
            1 => {
                let of = |row: usize| Part { first: rows[row].start, items: &rims[slot(band, row)][..] };
                worker.carry_on::<F>(
                    stretch,
                    &[of(row.saturating_sub(1)), of((row + 1).min(band.end - 1))],
                    &mut self.borders[within],
                );
            }
            _ => worker.turn(stretch, &Part { first, items: self.borders }),
        }
    }
}
