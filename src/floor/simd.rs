//! One row of a tile as a vector. Everything here is inlined into code compiled for the processor at hand.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use super::{Row, SIDE, Side, Tile};

pub type RowVector<S> = f32x16<S>;
pub type Mask<S> = mask32x16<S>;

#[inline(always)]
pub fn load<S: Simd>(simd: S, row: &Row) -> RowVector<S> {
    RowVector::load_array_ref(simd, row)
}

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> RowVector<S> {
    RowVector::splat(simd, value)
}

/// The value where the mask holds, and zero elsewhere.
#[inline(always)]
pub fn only<S: Simd>(mask: Mask<S>, value: RowVector<S>) -> RowVector<S> {
    mask.select(value, splat(value.simd, 0.0))
}

/// The cells one further east or west, given those in one of the processor's vectors and in the next on that side.
#[inline(always)]
pub fn slide<S: Simd>(side: Side, own: S::f32s, next: S::f32s) -> S::f32s {
    match (side, <S::f32s as SimdBase<S>>::LEN) {
        (Side::East, _) => own.slide::<1>(next),
        (_, 16) => next.slide::<15>(own),
        (_, 8) => next.slide::<7>(own),
        _ => next.slide::<3>(own),
    }
}

/// The outermost cells on one side of a tile.
#[inline(always)]
pub fn edge(tile: &Tile, side: usize) -> Row {
    let line = if side < 2 { SIDE - 1 } else { 0 };
    if side % 2 == 1 { tile.0[line] } else { std::array::from_fn(|row| tile.0[row][line]) }
}

/// The values beside a row on each side, given those just outside the tile.
#[inline(always)]
pub fn around<S: Simd>(simd: S, tile: &Tile, beyond: [&Row; 4], row: usize) -> [RowVector<S>; 4] {
    let here = load(simd, &tile.0[row]);
    [
        here.slide::<1>(beyond[0][row]),
        load(simd, if row + 1 < SIDE { &tile.0[row + 1] } else { beyond[1] }),
        splat(simd, beyond[2][row]).slide::<{ SIDE - 1 }>(here),
        load(simd, if row > 0 { &tile.0[row - 1] } else { beyond[3] }),
    ]
}

/// Swaps the rows and columns of sixteen rows.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, rows: &mut [Row]) {
    let rows = &mut rows[..SIDE];
    let mut vectors = [splat(simd, 0.0); SIDE];
    for index in 0..SIDE {
        vectors[index] = load(simd, &rows[index]);
    }
    for _ in 0..4 {
        let before = vectors;
        for index in 0..SIDE / 2 {
            (vectors[2 * index], vectors[2 * index + 1]) = before[index].interleave(before[index + SIDE / 2]);
        }
    }
    for index in 0..SIDE {
        rows[index] = *vectors[index];
    }
}
