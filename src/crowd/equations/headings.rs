//! The eight headings θᵢ, and sums over them.

use fearless_simd::prelude::*;

use super::vector::Vector;
use crate::floor::{Axis, HEADINGS, Side};

pub const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;

/// The paper's fⁱ.
pub type Headings<V> = [V; HEADINGS];

/// How directly a heading leads to a side: cos θ for the east.
#[inline(always)]
pub const fn cosine(side: Side, heading: usize) -> f32 {
    const COSINES: [f32; HEADINGS] = [1.0, DIAGONAL, 0.0, -DIAGONAL, -1.0, -DIAGONAL, 0.0, DIAGONAL];
    COSINES[(heading + HEADINGS - 2 * side as usize) % HEADINGS]
}

/// Σ fⁱ, in an order that mirrors keep, and that shares its first sums with `bound_for` on an axis.
#[inline(always)]
pub fn everyone<V: Vector>(f: &Headings<V>, axis: Axis) -> V {
    let [high, low] = axis.sides();
    ((f[0] + f[4]) + (f[2] + f[6])) + (slanting(f, high) + slanting(f, low))
}

#[inline(always)]
fn slanting<V: Vector>(f: &Headings<V>, side: Side) -> V {
    f[2 * side as usize + 1] + f[(2 * side as usize + HEADINGS - 1) % HEADINGS]
}

/// The mix of the two headings beside a vector that moves along it. A zero vector faces all ways alike.
#[inline(always)]
pub fn facing<V: Vector>(x: V, y: V) -> Headings<V> {
    let diagonal = 2.0 * DIAGONAL;
    let mut shares = [
        x - y.abs(),
        x.min(y) * diagonal,
        y - x.abs(),
        (-x).min(y) * diagonal,
        -x - y.abs(),
        (-x).min(-y) * diagonal,
        -y - x.abs(),
        x.min(-y) * diagonal,
    ];
    for share in &mut shares {
        *share = share.max(0.0);
    }
    let all = everyone(&shares, Axis::X);
    for share in &mut shares {
        *share = all.simd_gt(0.0).select(*share / all, all.constant(1.0 / HEADINGS as f32));
    }
    shares
}

/// Σ fⁱ max(cos θᵢ, 0), with θ taken from a side.
#[inline(always)]
pub fn bound_for<V: Vector>(f: &Headings<V>, side: Side) -> V {
    slanting(f, side).mul_add(DIAGONAL, f[2 * side as usize])
}
