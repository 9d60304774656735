//! The eight headings, and one row of each as vectors.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, load, splat};
use crate::floor::{HEADINGS, Tile};

pub const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;

/// One quantity on a tile, by heading.
pub type Planes = [Tile; HEADINGS];
/// One row of it.
pub type Headings<S> = [Lanes<S>; HEADINGS];

/// cos θ of each heading along x; along y the headings are two further on.
const COSINES: [f32; HEADINGS] = [1.0, DIAGONAL, 0.0, -DIAGONAL, -1.0, -DIAGONAL, 0.0, DIAGONAL];

/// How directly a heading leads to a side. The first two sides are the ends of the axes.
#[inline(always)]
pub fn cosine(side: usize, heading: usize) -> f32 {
    COSINES[(heading + HEADINGS - 2 * side) % HEADINGS]
}

/// The heading straight at a side, and the two beside it.
#[inline(always)]
pub const fn towards(side: usize) -> [usize; 3] {
    [2 * side, 2 * side + 1, (2 * side + HEADINGS - 1) % HEADINGS]
}

/// The sum over the headings, in an order that mirrors and quarter turns keep.
#[inline(always)]
pub fn everyone<S: Simd>(f: &Headings<S>) -> Lanes<S> {
    ((f[0] + f[4]) + (f[2] + f[6])) + ((f[1] + f[5]) + (f[3] + f[7]))
}

#[inline(always)]
pub fn row_of<S: Simd>(simd: S, planes: &Planes, row: usize) -> Headings<S> {
    let mut f = [splat(simd, 0.0); HEADINGS];
    for heading in 0..HEADINGS {
        f[heading] = load(simd, &planes[heading].0[row]);
    }
    f
}
