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
    /// By row. A band keeps only those of its first two and its last two, and of the three that it reached last.
    pub halos: Vec<Vec<Halo>>,
    /// For each row.
    pauses: Vec<Pause>,
}

impl Clone for Store {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Store {
    /// `rows` are the numbers of the tiles in every row of the grid.
    pub fn halos_of(&self, span: &Span, row: usize, rows: &[Range<usize>]) -> Part<&[Halo]> {
        Part { first: rows[row].start, items: &self.halos[span.slot(row)] }
    }
}

/// The rows of a band.
pub struct Span(pub Range<usize>);

impl Span {
    const SLOTS: usize = 7;

    /// Where a row's halos are kept.
    fn slot(&self, row: usize) -> usize {
        match (row - self.0.start, self.0.end - 1 - row) {
            (from_start @ ..2, _) => from_start,
            (_, from_end @ ..2) => 2 + from_end,
            (from_start, _) => 4 + from_start % 3,
        }
    }

    /// The rows that go through a stage without another band's results. The grid has so many `rows`.
    fn unaided(&self, stage: Stage, rows: usize) -> Range<usize> {
        let Range { start, end } = self.0;
        let margin = |is_outermost: bool| if is_outermost { 0 } else { stage as usize };
        start + margin(start == 0)..end.saturating_sub(margin(end == rows))
    }

    /// The others.
    pub fn left_over(&self, stage: Stage, rows: usize) -> impl Iterator<Item = usize> {
        let unaided = self.unaided(stage, rows);
        self.0.clone().filter(move |row| !unaided.contains(row))
    }
}

/// The stages of a step. Each is as many rows behind the first as its number says.
#[derive(Clone, Copy)]
pub enum Stage {
    UpToY,
    FromY,
    Turn,
}

pub struct Band<'a> {
    pub span: &'a Span,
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
        let band = &self.span.0;
        self.store.halos.resize_with(Span::SLOTS, Vec::new);
        self.store.pauses.resize_with(if strips.len() > 1 { band.len() } else { 0 }, Pause::default);
        for columns in strips {
            for row in band.start..band.end + Stage::Turn as usize {
                if row + 1 < band.end {
                    let upcoming = worker.first_read(rows[row + 1].clone(), columns);
                    let tiles = &self.tiles[upcoming.start - rows[band.start].start..][..upcoming.len()];
                    worker.scratch.prefetch.list(worker.job.walk, upcoming.start, tiles);
                }
                let front = Front { rows, columns, row };
                self.run(Stage::UpToY, &front, worker);
                self.run(Stage::FromY, &front, worker);
                self.run(Stage::Turn, &front, worker);
            }
        }
    }

    fn run(&mut self, stage: Stage, front: &Front, worker: &mut Worker) {
        let Self { span, store: Store { halos, pauses }, .. } = self;
        let band = &span.0;
        let Front { rows, columns, .. } = *front;
        let row = front.row.checked_sub(stage as usize);
        let Some(row) = row.filter(|row| span.unaided(stage, rows.len()).contains(row)) else { return };
        let first = rows[band.start].start;
        let within = rows[row].start - first..rows[row].end - first;
        let stretch = Stretch {
            first: rows[row].start,
            row: &mut self.tiles[within.clone()],
            columns: columns.clone(),
            pause: pauses.get_mut(row - band.start),
        };
        match stage {
            Stage::UpToY => {
                let halos = &mut halos[span.slot(row)];
                halos.resize_with(halos.len().max(stretch.row.len()), Halo::default);
                worker.sweep_up_to_y(stretch, halos);
            }
            Stage::FromY => {
                let beside = [row.saturating_sub(1), row, (row + 1).min(band.end - 1)];
                let halos = beside.map(|row| Part { first: rows[row].start, items: &halos[span.slot(row)][..] });
                worker.sweep_from_y(stretch, &halos, &mut self.borders[within]);
            }
            Stage::Turn => worker.turn(stretch, &Part { first, items: self.borders }),
        }
    }
}
