//! The default flux: the lesser of demand and supply, with a limited second-order correction.

use fearless_simd::prelude::*;

use super::Rules;
use super::flux::{Face, Flux, Gauge, Seen};
use super::headings::{DIAGONAL, Headings, towards};
use super::lanes::{Lanes, Mask, load, only, splat};
use super::speed::Ground;
use super::transport::Movers;
use crate::floor::SIDE;

/// No cell sends more than this share, which leaves room for the largest pace.
const MOST_SENT: f32 = 0.92;

pub struct Upwind {
    quality: f32,
    squeeze: f32,
    courant: f32,
}

impl Flux for Upwind {
    const LEAVING: [&'static [usize]; 4] = [&towards(0), &towards(1), &towards(2), &towards(3)];

    #[inline(always)]
    fn new(rules: &Rules) -> Self {
        Self { quality: rules.quality, squeeze: rules.squeeze, courant: rules.courant }
    }

    #[inline(always)]
    fn moving<S: Simd>(f: &Headings<S>, pace: Lanes<S>, scale: Lanes<S>, axis: usize) -> [Lanes<S>; 2] {
        [bound_for(f, axis) * (pace * scale), bound_for(f, axis + 2) * (pace * scale)]
    }

    #[inline(always)]
    fn gauge<S: Simd>(&self, gauge: &mut Gauge, ground: &Ground<S>, density: Lanes<S>, speed: Lanes<S>, inner: u16) {
        let simd = density.simd;
        let per_density = splat(simd, 1.0) / density.max(1e-12);
        let is_free = density.simd_le(ground.peak_density);
        // The correction fades out towards capacity, where the room ahead sets the flow and nothing is smeared.
        let fade = (-density).mul_add(ground.per_peak_density, 1.0).min(0.5);
        let is_corrected = is_free & Mask::from_bitmask(simd, inner.into());
        gauge.supply = *is_free.select(ground.peak_flow, speed * density);
        gauge.per_density = *per_density;
        gauge.eagerness = *is_free.select(speed, ground.peak_flow * per_density);
        gauge.haste = *only(is_corrected, speed.mul_add(-2.0 * self.courant, 2.0) * (speed * fade));
    }

    /// For people who head straight at the face at the top speed, over the Courant number.
    #[inline(always)]
    fn share<S: Simd>(&self, face: Face, behind: &Seen<S>, here: &Gauge, ahead: &Seen<S>) -> Lanes<S> {
        let (simd, Face { terrain, row, side }) = (ahead.supply.simd, face);
        let (way, eagerness) = (side / 2, load(simd, &here.eagerness));
        let moving = load(simd, &here.moving[way]);
        let rise = half_slope(moving - behind.moving[way], ahead.moving[way] - moving) / moving.max(1e-16);
        let admitted = ahead.supply * load(simd, &here.per_density);
        let walking = rise.mul_add(load(simd, &here.haste), eagerness).min(admitted);
        let (mut quality, mut squeeze) = (splat(simd, self.quality), splat(simd, self.quality * self.squeeze));
        if let Some(zones) = &terrain.zones {
            quality *= load(simd, &terrain.quality.0[row]);
            squeeze *= load(simd, &zones[side].0[row]);
        }
        // As many slip past one way as the other, so this needs no room.
        let slipping = (squeeze * ahead.moving[1 - way]).min(quality - eagerness.min(admitted));
        ((walking + slipping) * load(simd, &terrain.outlets[side].0[row])).min(MOST_SENT / self.courant)
    }

    #[inline(always)]
    fn carry<S: Simd, const AXIS: usize>(&self, simd: S, movers: &mut Movers) {
        carry_to::<S>(simd, self.courant, movers, AXIS);
        carry_to::<S>(simd, self.courant, movers, AXIS + 2);
    }
}

#[inline(always)]
fn bound_for<S: Simd>(f: &Headings<S>, side: usize) -> Lanes<S> {
    let [straight, left, right] = towards(side);
    (f[left] + f[right]).mul_add(DIAGONAL, f[straight])
}

/// Half of van Leer's monotonised central slope.
#[inline(always)]
fn half_slope<S: Simd>(a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
    ((a + b) * 0.25).min(a.min(b).max(0.0)).max(a.max(b).min(0.0))
}

#[inline(always)]
fn carry_to<S: Simd>(simd: S, courant: f32, movers: &mut Movers, side: usize) {
    let ([straight, left, right], stride) = (towards(side), movers.speed * courant);
    let mut shares = [splat(simd, 0.0); SIDE + 1];
    for (line, share) in shares[..Movers::lines(side)].iter_mut().enumerate() {
        *share = movers.share(simd, side, line) * (movers.pace(simd, side, line) * stride);
    }
    for quantity in 0..movers.planes.len() {
        movers.shift(side, quantity, straight, &shares, None);
    }
    for share in &mut shares[..Movers::lines(side)] {
        *share *= DIAGONAL;
    }
    for quantity in 0..movers.planes.len() {
        movers.shift(side, quantity, left, &shares, None);
        movers.shift(side, quantity, right, &shares, None);
    }
}
