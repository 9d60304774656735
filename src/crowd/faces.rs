//! What share of a cell's people each face passes in one sweep.

use fearless_simd::prelude::*;

use super::Rules;
use super::lanes::{Lanes, load, only, splat};
use super::rim::{EVERYONE, FALLING, GAUGES, MOBILE, RISING};
use crate::floor::{HALO, LINES, Row, SIDE, Terrain};

/// No cell sends more than this share, which leaves room for the largest pace.
const MOST_SENT: f32 = 0.92;

/// Each gauge over a tile and its halo, as lines across the axis.
#[repr(align(64))]
pub struct Gauges(pub [[Row; LINES]; GAUGES]);

impl Gauges {
    pub const ZERO: Self = Self([[[0.0; SIDE]; LINES]; GAUGES]);
}

/// For each of a tile's faces across an axis, from low to high: the share of the cell below that rises through it,
/// and of the cell above that falls through it.
#[repr(align(64))]
pub struct Shares {
    pub rising: [Row; SIDE + 1],
    pub falling: [Row; SIDE + 1],
}

impl Shares {
    pub const ZERO: Self = Self { rising: [[0.0; SIDE]; SIDE + 1], falling: [[0.0; SIDE]; SIDE + 1] };
}

/// One line of cells, as the upwind flux sees it.
#[derive(Clone, Copy)]
struct Line<S: Simd> {
    quality: Lanes<S>,
    per_volume: Lanes<S>,
    per_density: Lanes<S>,
    /// The demand over ρ.
    eagerness: Lanes<S>,
    supply: Lanes<S>,
    /// The second-order gain in speed, up and down the axis.
    gain: [Lanes<S>; 2],
    /// The density that moves up and down the axis.
    moving: [Lanes<S>; 2],
}

/// The shares of people who head straight along the axis at the top speed.
#[inline(always)]
pub fn upwind<S: Simd>(simd: S, rules: &Rules, terrain: &Terrain, axis: usize, gauges: &Gauges, shares: &mut Shares) {
    let mut below = line(simd, rules, terrain, axis, gauges, HALO - 1);
    for face in 0..=SIDE {
        let above = line(simd, rules, terrain, axis, gauges, HALO + face);
        let opening = load(simd, &terrain.across[axis].aperture[HALO + face - 1]) * rules.courant;
        let squeeze = below.quality.min(above.quality) * rules.squeeze;
        shares.rising[face] = *share(&below, &above, 0, opening, squeeze);
        shares.falling[face] = *share(&above, &below, 1, opening, squeeze);
        below = above;
    }
}

#[inline(always)]
fn share<S: Simd>(from: &Line<S>, to: &Line<S>, way: usize, opening: Lanes<S>, squeeze: Lanes<S>) -> Lanes<S> {
    let admitted = to.supply * from.per_density;
    let walking = from.eagerness.min(admitted);
    // As many slip past one way as the other, so this needs no room.
    let slipping = (squeeze * to.moving[1 - way]).min((from.quality - walking).max(0.0));
    let speed = (from.eagerness * from.gain[way]).min(admitted) + slipping;
    (speed * opening * from.per_volume).min(MOST_SENT)
}

#[inline(always)]
fn line<S: Simd>(simd: S, rules: &Rules, terrain: &Terrain, axis: usize, gauges: &Gauges, index: usize) -> Line<S> {
    let (lines, one) = (&terrain.across[axis], splat(simd, 1.0));
    let quality = splat(simd, rules.quality);
    let ground = if terrain.is_zoned {
        rules.law.on(quality * load(simd, &lines.quality[index]))
    } else {
        rules.law.on(quality)
    };
    let per_volume = load(simd, &lines.per_volume[index]);
    let density = load(simd, &gauges.0[EVERYONE][index]) * per_volume * rules.per_capacity;
    let per_density = one / density.max(1e-12);
    let speed = rules.law.speed(density, &ground);
    let is_free = density.simd_le(ground.peak_density);
    let (mut gain, mut moving) = ([one; 2], [one; 2]);
    let is_between_cells = load(simd, &lines.aperture[index - 1]).min(load(simd, &lines.aperture[index])).simd_gt(0.0);
    // The correction fades out towards capacity, where the room ahead sets the flow and nothing is smeared.
    let fade = (one - density / ground.peak_density).max(0.0).min(0.5);
    let reach = only(is_between_cells, speed.mul_add(-rules.courant, 1.0) * fade);
    for (way, gauge, sign) in [(0, RISING, 1.0), (1, FALLING, -1.0)] {
        let here = load(simd, &gauges.0[gauge][index]) * per_volume;
        moving[way] = here * rules.per_capacity;
        let low = load(simd, &gauges.0[gauge][index - 1]) * load(simd, &lines.per_volume[index - 1]);
        let high = load(simd, &gauges.0[gauge][index + 1]) * load(simd, &lines.per_volume[index + 1]);
        gain[way] = (limited_slope(here - low, high - here) / here.max(1e-15)).mul_add(reach * sign, 1.0);
    }
    Line {
        quality: ground.quality,
        per_volume,
        per_density,
        eagerness: is_free.select(speed, ground.peak_flow * per_density),
        supply: is_free.select(ground.peak_flow, speed * density),
        gain,
        moving,
    }
}

/// Van Leer's monotonised central slope.
#[inline(always)]
fn limited_slope<S: Simd>(a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
    let (mean, low, high) = ((a + b) * 0.5, a.min(b) * 2.0, a.max(b) * 2.0);
    mean.min(low.max(0.0)).max(high.min(0.0))
}

/// The paper's flux: half of a cell goes each way (`spreading`), more or less by its velocity (`drifting`).
#[inline(always)]
pub fn lax_friedrichs<S: Simd>(
    simd: S,
    rules: &Rules,
    terrain: &Terrain,
    axis: usize,
    gauges: &Gauges,
    [spreading, drifting]: [&mut Shares; 2],
) {
    let (lines, one) = (&terrain.across[axis], splat(simd, 1.0));
    for face in 0..=SIDE {
        let (below, above) = (HALO + face - 1, HALO + face);
        // Half goes each way whatever the opening, so no face may be wider than either of its cells.
        let widest = one / load(simd, &lines.per_volume[below]).max(load(simd, &lines.per_volume[above])).max(1e-3);
        let opening = load(simd, &lines.width[below]).min(widest) * f32::from(rules.quality > 0.0);
        for (from, to) in [(below, above), (above, below)] {
            let per_volume = load(simd, &lines.per_volume[from]);
            let density = load(simd, &gauges.0[EVERYONE][from]) * per_volume * rules.per_capacity;
            let speed = rules.law.speed(density, &rules.law.on(load(simd, &lines.quality[from]) * rules.quality));
            // People who stand do not make way, so only the rest of their cell is open.
            let standing = load(simd, &gauges.0[EVERYONE][to]) - load(simd, &gauges.0[MOBILE][to]);
            let free = (one - standing * load(simd, &lines.per_volume[to]) * rules.per_capacity).max(0.0);
            let half = opening * per_volume * free * 0.5;
            let drift = half * speed * rules.courant;
            if from == below {
                (spreading.rising[face], drifting.rising[face]) = (*half, *drift);
            } else {
                (spreading.falling[face], drifting.falling[face]) = (*half, *drift);
            }
        }
    }
}
