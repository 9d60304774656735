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
    /// In a pipeline, only those of its first two rows and its last two, and of the three that it reached last.
    halos: Vec<Vec<Halo>>,
    /// For each row.
    pauses: Vec<Pause>,
}

impl Clone for Store {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The rows of a band.
pub struct Span {
    pub rows: Range<usize>,
    /// Whether its inner rows go through all stages at once.
    pub is_pipelined: bool,
}

impl Span {
    /// Where a row's halos are kept.
    fn slot(&self, row: usize) -> usize {
        match (row - self.rows.start, self.rows.end - 1 - row) {
            (from_start, _) if from_start < 2 || !self.is_pipelined => from_start,
            (_, from_end @ ..2) => 2 + from_end,
            (from_start, _) => 4 + from_start % 3,
        }
    }

    /// Whether a row goes through a stage without another band's results. The grid has so many `rows`.
    fn is_unaided(&self, stage: Stage, row: usize, rows: usize) -> bool {
        let Range { start, end } = self.rows;
        let margin = |is_outermost: bool| if is_outermost { 0 } else { stage as usize };
        (self.is_pipelined || matches!(stage, Stage::UpToY))
            && (start + margin(start == 0)..end.saturating_sub(margin(end == rows))).contains(&row)
    }

    /// The rows that the band left short of a stage, with their numbers.
    pub fn left_over<'a>(
        &self,
        stage: Stage,
        rows: &[Range<usize>],
        mut tiles: &'a mut [Occupants],
    ) -> impl Iterator<Item = (usize, Stretch<'a>)> {
        self.rows.clone().filter_map(move |number| {
            let row = tiles.split_off_mut(..rows[number].len())?;
            let first = rows[number].start;
            let stretch = Stretch { first, row, columns: WHOLE_ROW, upcoming: Part::default(), pause: None };
            (!self.is_unaided(stage, number, rows.len())).then_some((number, stretch))
        })
    }
}

/// `rows` are the numbers of the tiles in every row of the grid.
pub fn halos_of<'a>(store: &'a Store, span: &Span, row: usize, rows: &[Range<usize>]) -> Part<&'a [Halo]> {
    Part { first: rows[row].start, items: &store.halos[span.slot(row)] }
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
        let Span { rows: ref band, is_pipelined } = *self.span;
        let slots = if is_pipelined { 7 } else { band.len() };
        self.store.halos.resize_with(self.store.halos.len().max(slots), Vec::new);
        self.store.pauses.resize_with(if strips.len() > 1 { band.len() } else { 0 }, Pause::default);
        for columns in strips {
            for row in band.start..band.end + Stage::Turn as usize {
                let front = Front { rows, columns, row };
                self.run(Stage::UpToY, &front, worker);
                self.run(Stage::FromY, &front, worker);
                self.run(Stage::Turn, &front, worker);
            }
        }
    }

    fn run(&mut self, stage: Stage, front: &Front, worker: &mut Worker) {
        let Self { span, store: Store { halos, pauses }, .. } = self;
        let band = &span.rows;
        let Front { rows, columns, .. } = *front;
        let row = front.row.checked_sub(stage as usize);
        let Some(row) = row.filter(|row| span.is_unaided(stage, *row, rows.len())) else { return };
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
            Stage::UpToY => worker.sweep_up_to_y(stretch, &mut halos[span.slot(row)]),
            Stage::FromY => {
                let beside = [row.saturating_sub(1), (row + 1).min(band.end - 1)];
                let halos = beside.map(|row| Part { first: rows[row].start, items: &halos[span.slot(row)][..] });
                worker.sweep_from_y(stretch, &halos, &mut self.borders[within]);
            }
            Stage::Turn => worker.turn(stretch, &Part { first, items: self.borders }),
        }
    }
}
