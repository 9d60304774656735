//! The paper's flux: half of a cell goes each way, more or less by its velocity.

use fearless_simd::prelude::*;

use super::Rules;
use super::flux::{Face, Flux, Gauge, Seen};
use super::headings::{Headings, cosine, everyone};
use super::lanes::{Lanes, load, only, splat};
use super::speed::Ground;
use super::transport::Movers;
use crate::floor::{HEADINGS, SIDE};

pub struct LaxFriedrichs {
    /// A half, unless nobody can move.
    spreading: f32,
    courant: f32,
}

impl Flux for LaxFriedrichs {
    const LEAVING: [&'static [usize]; 4] = [&[0, 1, 2, 3, 4, 5, 6, 7]; 4];

    #[inline(always)]
    fn new(rules: &Rules) -> Self {
        Self { spreading: if rules.quality > 0.0 { 0.5 } else { 0.0 }, courant: rules.courant }
    }

    #[inline(always)]
    fn moving<S: Simd>(f: &Headings<S>, pace: Lanes<S>, scale: Lanes<S>, _: usize) -> [Lanes<S>; 2] {
        [only(pace.simd_gt(0.0), everyone(f) * scale); 2]
    }

    #[inline(always)]
    fn gauge<S: Simd>(&self, gauge: &mut Gauge, _: &Ground<S>, density: Lanes<S>, speed: Lanes<S>, _: u16) {
        // People who stand do not make way, so only the rest of their cell is open.
        let standing = density - load(density.simd, &gauge.moving[0]);
        (gauge.supply, gauge.eagerness) = (*(splat(density.simd, 1.0) - standing).max(0.0), *speed);
    }

    /// For people who do not move along the axis.
    #[inline(always)]
    fn share<S: Simd>(&self, face: Face, _: &Seen<S>, _: &Gauge, ahead: &Seen<S>) -> Lanes<S> {
        let outlet = load(ahead.supply.simd, &face.terrain.plain_outlets[face.side].0[face.row]);
        outlet * ahead.supply * self.spreading
    }

    #[inline(always)]
    fn carry<S: Simd, const AXIS: usize>(&self, simd: S, movers: &mut Movers) {
        for heading in 0..HEADINGS {
            let rising = shares(simd, self.courant, movers, AXIS, heading);
            let falling = shares(simd, self.courant, movers, AXIS + 2, heading);
            for quantity in 0..movers.planes.len() {
                let before = movers.planes[quantity][heading];
                movers.shift(AXIS, quantity, heading, &rising, Some(&before));
                movers.shift(AXIS + 2, quantity, heading, &falling, Some(&before));
            }
        }
    }
}

#[inline(always)]
fn shares<S: Simd>(simd: S, courant: f32, movers: &Movers, side: usize, heading: usize) -> [Lanes<S>; SIDE + 1] {
    let stride = movers.speed * courant * cosine(side, heading);
    let mut shares = [splat(simd, 0.0); SIDE + 1];
    for (line, share) in shares[..Movers::lines(side)].iter_mut().enumerate() {
        let (half, pace) = (movers.share(simd, side, line), movers.pace(simd, side, line));
        let drift = load(simd, &movers.gauge(side, line).eagerness) * pace * stride;
        *share = only(pace.simd_gt(0.0), half.mul_add(drift, half));
    }
    shares
}
