//! The rows of a tile in which a block may have anyone. A step leaves the others out.

use std::ops::Range;

use crate::floor::{Bits, SIDE};

/// The rows that have a bit.
#[inline(always)]
pub fn each_row(mut bits: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let row = std::num::NonZero::new(bits)?.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(row % SIDE)
        },
    )
}

/// A bit for each row, with none missing between the first and the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rows(u16);

impl Rows {
    pub const ALL: Self = Self(u16::MAX);

    #[inline(always)]
    pub fn of(rows: &Range<usize>) -> Self {
        Self(((1_u32 << rows.end) - (1 << rows.start)) as u16)
    }

    #[inline(always)]
    pub fn bits(self) -> u16 {
        self.0
    }

    #[inline(always)]
    pub fn only(row: usize) -> Self {
        Self(1 << (row % SIDE))
    }

    pub fn cells(self) -> Bits {
        std::array::from_fn(|row| if self.has(row) { u16::MAX } else { 0 })
    }

    /// From the first row that has a bit to the last.
    #[inline(always)]
    pub fn spanning(bits: u16) -> Self {
        if bits == 0 { Self(0) } else { Self((u16::MAX << bits.trailing_zeros()) & (u16::MAX >> bits.leading_zeros())) }
    }

    #[inline(always)]
    pub fn with(self, other: Self) -> Self {
        Self::spanning(self.0 | other.0)
    }

    /// One more below and above, where that is asked for and the tile has one.
    #[inline(always)]
    pub fn widened(self, [down, up]: [bool; 2]) -> Self {
        Self(self.0 | self.0 >> u8::from(down) | self.0 << u8::from(up))
    }

    #[inline(always)]
    pub fn has(self, row: usize) -> bool {
        self.0 >> (row % SIDE) & 1 == 1
    }

    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        let end = SIDE - self.0.leading_zeros() as usize;
        (self.0.trailing_zeros() as usize).min(end)..end
    }

    #[inline(always)]
    pub fn within(self, rows: &Range<usize>) -> Range<usize> {
        let end = self.range().end.min(rows.end);
        self.range().start.max(rows.start).min(end)..end
    }

    #[inline(always)]
    pub fn of_all(each: impl Iterator<Item = Self>) -> Self {
        Self::spanning(each.fold(0, |bits, rows| bits | rows.0))
    }
}
