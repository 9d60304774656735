//! Values for a few tiles that lie side by side, laid out so that each neighbour of a cell is a fixed distance from it.
//!
//! A line of three tiles' rows follows another. Each tile lies one tile's width after the last, so that it takes the
//! space of the third before it.

use fearless_simd::prelude::*;

use crate::crowd::batch::Batch;
use crate::floor::{Row, SIDE, Side};

const LINE: usize = 3 * SIDE;

/// One row of a tile, with a line for each of its parts. The tile's own cells are the middle third of each.
#[derive(Clone, Copy)]
pub struct Lines<'a, const PARTS: usize>(&'a [f32]);
pub struct LinesMut<'a, const PARTS: usize>(&'a mut [f32]);

impl<'a, const PARTS: usize> Lines<'a, PARTS> {
    pub const LENGTH: usize = PARTS * LINE;

    #[inline(always)]
    pub fn at(values: &'a [f32], start: usize) -> Self {
        Self(&values[start..start + Self::LENGTH])
    }

    /// Of the cells so many columns to the east of a batch's.
    #[inline(always)]
    pub fn shifted<S: Simd>(self, batch: Batch<S>, columns: isize) -> [S::f32s; PARTS] {
        let mut parts = [batch.splat(0.0); PARTS];
        for (index, part) in parts.iter_mut().enumerate() {
            let first = (index * LINE + SIDE + batch.column()).wrapping_add_signed(columns);
            *part = S::f32s::from_slice(batch.simd, &self.0[first..first + Batch::<S>::CELLS]);
        }
        parts
    }

    #[inline(always)]
    pub fn read<S: Simd>(self, batch: Batch<S>) -> [S::f32s; PARTS] {
        self.shifted(batch, 0)
    }

    #[inline(always)]
    pub fn part(self, part: usize) -> &'a [f32] {
        &self.0[part * LINE + SIDE..][..SIDE]
    }
}

impl<'a, const PARTS: usize> LinesMut<'a, PARTS> {
    #[inline(always)]
    pub fn at(values: &'a mut [f32], start: usize) -> Self {
        Self(&mut values[start..start + Lines::<PARTS>::LENGTH])
    }

    #[inline(always)]
    pub fn read<S: Simd>(&self, batch: Batch<S>) -> [S::f32s; PARTS] {
        Lines(self.0).read(batch)
    }

    #[inline(always)]
    pub fn write<S: Simd>(&mut self, batch: Batch<S>, part: usize, value: S::f32s) {
        value.store_slice(&mut self.0[part * LINE + SIDE + batch.column()..][..Batch::<S>::CELLS]);
    }

    #[inline(always)]
    pub fn set(&mut self, part: usize, row: &[f32]) {
        self.0[part * LINE + SIDE..][..SIDE].copy_from_slice(row);
    }

    #[inline(always)]
    pub fn copy(&mut self, from: Lines<PARTS>) {
        for part in 0..PARTS {
            self.set(part, from.part(part));
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        for part in 0..PARTS {
            self.set(part, &Row::default());
        }
    }
}

/// A tile's rows, between the row below it and the row above.
#[derive(Clone, Copy)]
pub struct Pane<'a, const PARTS: usize>(&'a [f32]);
pub struct PaneMut<'a, const PARTS: usize>(&'a mut [f32]);

impl<'a, const PARTS: usize> Pane<'a, PARTS> {
    const LENGTH: usize = (SIDE + 2) * Lines::<PARTS>::LENGTH;

    /// Where a row's lines begin.
    pub const fn start(row: usize) -> usize {
        (row + 1) * Lines::<PARTS>::LENGTH
    }

    /// Tells the compiler its length, which spares a loop all checks of it.
    #[inline(always)]
    pub fn checked(self) -> Self {
        Self(&self.0[..Self::LENGTH])
    }

    #[inline(always)]
    pub fn row(self, row: usize) -> Lines<'a, PARTS> {
        Lines::at(self.0, Self::start(row))
    }

    #[inline(always)]
    pub fn read<S: Simd>(self, batch: Batch<S>) -> [S::f32s; PARTS] {
        self.row(batch.row).read(batch)
    }

    /// Of the cells on one side of a batch's.
    #[inline(always)]
    pub fn beside<S: Simd>(self, batch: Batch<S>, side: Side) -> [S::f32s; PARTS] {
        match side {
            Side::East => self.row(batch.row).shifted(batch, 1),
            Side::West => self.row(batch.row).shifted(batch, -1),
            Side::North => self.row(batch.row + 1).read(batch),
            Side::South => Lines::at(self.0, batch.row * Lines::<PARTS>::LENGTH).read(batch),
        }
    }
}

impl<const PARTS: usize> PaneMut<'_, PARTS> {
    #[inline(always)]
    pub fn checked(&mut self) -> PaneMut<'_, PARTS> {
        PaneMut(&mut self.0[..Pane::<PARTS>::LENGTH])
    }

    #[inline(always)]
    pub fn values(&mut self) -> &mut [f32] {
        self.0
    }

    #[inline(always)]
    pub fn shared(&self) -> Pane<'_, PARTS> {
        Pane(self.0)
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> LinesMut<'_, PARTS> {
        LinesMut::at(self.0, Pane::<PARTS>::start(row))
    }

    /// The row outside the tile, to the north or the south.
    #[inline(always)]
    pub fn margin(&mut self, side: Side) -> LinesMut<'_, PARTS> {
        LinesMut::at(self.0, if side == Side::North { Pane::<PARTS>::start(SIDE) } else { 0 })
    }

    /// Zeroes the column outside the tile, to the east or the west, where there is no tile to fill it.
    pub fn clear_beside(&mut self, side: Side) {
        let column = if side == Side::East { 2 * SIDE } else { SIDE - 1 };
        let lines = &mut self.0[Pane::<PARTS>::start(0)..Pane::<PARTS>::start(SIDE)];
        lines.as_chunks_mut::<LINE>().0.iter_mut().for_each(|line| line[column] = 0.0);
    }
}

#[derive(Debug, Default)]
pub struct Window<const PARTS: usize> {
    values: Vec<f32>,
    /// Of the first value that begins a cache line.
    origin: usize,
}

/// A tile's rows, kept outside a window.
pub type Kept<const PARTS: usize> = [[Row; PARTS]; SIDE];

impl<const PARTS: usize> Window<PARTS> {
    /// Makes room for so many places. What it held is lost if it grows.
    pub fn widen_to(&mut self, places: usize) {
        let length = (places + 1) * SIDE + Pane::<PARTS>::LENGTH;
        if self.values.len() < length {
            self.values = vec![0.0; length];
            self.origin = self.values.as_ptr().align_offset(size_of::<Row>()) % SIDE;
        }
    }

    #[inline(always)]
    pub fn pane(&self, place: usize) -> Pane<'_, PARTS> {
        Pane(&self.values[self.origin + place * SIDE..])
    }

    #[inline(always)]
    pub fn pane_mut(&mut self, place: usize) -> PaneMut<'_, PARTS> {
        PaneMut(&mut self.values[self.origin + place * SIDE..])
    }

    pub fn keep(&self, place: usize, kept: &mut Kept<PARTS>) {
        let pane = self.pane(place).checked();
        for (row, parts) in kept.iter_mut().enumerate() {
            parts.iter_mut().enumerate().for_each(|(part, own)| own.copy_from_slice(pane.row(row).part(part)));
        }
    }

    pub fn restore(&mut self, place: usize, kept: &Kept<PARTS>) {
        let mut pane = self.pane_mut(place);
        for (row, parts) in kept.iter().enumerate() {
            parts.iter().enumerate().for_each(|(part, own)| pane.checked().row(row).set(part, own));
        }
    }
}
