//! As many cells of a row as one of the processor's vectors holds.

use fearless_simd::prelude::*;

use super::equations::headings::Headings;
use crate::floor::{Bits, HEADINGS, Row, SIDE, Side, Tile};

/// One quantity on a tile, by heading.
pub type Planes = [Tile; HEADINGS];

#[derive(Clone, Copy)]
pub struct Batch<S> {
    pub simd: S,
    pub row: usize,
    /// Counted from the west.
    pub place: usize,
}

impl<S: Simd> Batch<S> {
    pub const CELLS: usize = <S::f32s as SimdBase<S>>::LEN;
    pub const PER_ROW: usize = SIDE / Self::CELLS;

    #[inline(always)]
    pub fn across(simd: S, row: usize) -> impl Iterator<Item = Self> {
        (0..Self::PER_ROW).map(move |place| Self { simd, row: row % SIDE, place })
    }

    /// All of some rows', row by row.
    #[inline(always)]
    pub fn over(simd: S, rows: std::ops::Range<usize>) -> impl Iterator<Item = Self> {
        (rows.start * Self::PER_ROW..rows.end * Self::PER_ROW).map(move |index| Self {
            simd,
            row: index / Self::PER_ROW % SIDE,
            place: index % Self::PER_ROW,
        })
    }

    /// Those in the same columns as this one.
    #[inline(always)]
    pub fn in_rows(self, rows: std::ops::Range<usize>) -> impl Iterator<Item = Self> {
        rows.map(move |row| Self { row: row % SIDE, ..self })
    }

    #[inline(always)]
    pub fn column(self) -> usize {
        self.place * Self::CELLS
    }

    /// Its own bit among those of a tile's batches.
    #[inline(always)]
    pub fn bit(self) -> u64 {
        1 << (self.row * Self::PER_ROW + self.place)
    }

    #[inline(always)]
    pub fn splat(self, value: f32) -> S::f32s {
        S::f32s::splat(self.simd, value)
    }

    /// The batch's columns of any row.
    #[inline(always)]
    pub fn read(self, row: &Row) -> S::f32s {
        S::f32s::from_slice(self.simd, &row[self.column()..][..Self::CELLS])
    }

    #[inline(always)]
    pub fn write(self, row: &mut Row, value: S::f32s) {
        value.store_slice(&mut row[self.column()..][..Self::CELLS]);
    }

    #[inline(always)]
    pub fn load(self, tile: &Tile) -> S::f32s {
        self.read(&tile.0[self.row])
    }

    #[inline(always)]
    pub fn store(self, tile: &mut Tile, value: S::f32s) {
        self.write(&mut tile.0[self.row], value);
    }

    #[inline(always)]
    pub fn mask(self, bits: &Bits) -> S::mask32s {
        S::mask32s::from_bitmask(self.simd, u64::from(bits[self.row] >> self.column()))
    }

    #[inline(always)]
    pub fn headings(self, planes: &Planes) -> Headings<S::f32s> {
        let mut f = [self.splat(0.0); HEADINGS];
        for heading in 0..HEADINGS {
            f[heading] = self.load(&planes[heading]);
        }
        f
    }

    /// The tile and the place of the next batch to the east or the west.
    #[inline(always)]
    pub fn beside<T>(self, side: Side, own: T, beyond: T) -> (T, usize) {
        let next = if side == Side::East { self.place + 1 } else { self.place.wrapping_sub(1) };
        (if next < Self::PER_ROW { own } else { beyond }, next % Self::PER_ROW)
    }
}
