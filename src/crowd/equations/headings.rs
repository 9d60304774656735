//! The eight headings θᵢ, and sums over them.

use super::vector::Vector;
use crate::floor::{HEADINGS, Side};

pub const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;

/// The paper's fⁱ.
pub type Headings<V> = [V; HEADINGS];

/// How directly a heading leads to a side: cos θ for the east.
#[inline(always)]
pub const fn cosine(side: Side, heading: usize) -> f32 {
    const COSINES: [f32; HEADINGS] = [1.0, DIAGONAL, 0.0, -DIAGONAL, -1.0, -DIAGONAL, 0.0, DIAGONAL];
    COSINES[(heading + HEADINGS - 2 * side as usize) % HEADINGS]
}

/// Σ fⁱ, in an order that mirrors and quarter turns keep.
#[inline(always)]
pub fn everyone<V: Vector>(f: &Headings<V>) -> V {
    ((f[0] + f[4]) + (f[2] + f[6])) + ((f[1] + f[5]) + (f[3] + f[7]))
}

/// Σ fⁱ max(cos θᵢ, 0), with θ taken from a side.
#[inline(always)]
pub fn bound_for<V: Vector>(f: &Headings<V>, side: Side) -> V {
    let straight = 2 * side as usize;
    (f[straight + 1] + f[(straight + HEADINGS - 1) % HEADINGS]).mul_add(DIAGONAL, f[straight])
}
