//! The kernel κ, and its convolution in two dimensions as a sum of Gaussians.

use std::f64::consts::PI;

use fearless_simd::prelude::*;

use super::nearby::Blurred;
use crate::floor::Row;
use crate::floor::lanes::{Lanes, load, splat};

/// The paper's equation (17).
#[inline(always)]
pub fn kernel(distance: f64, radius: f64) -> f64 {
    radius / ((distance * distance + radius * radius) * PI)
}

/// Even lanes carry one field and odd lanes another, through this many Gaussians each.
const GAUSSIANS: usize = 8;

/// Deriche's fit of exp(−x²/2) by two damped waves: the cosine's weight, the sine's, the frequency and the damping.
const WAVES: [[f64; 4]; 2] = [[1.680, 3.735, 0.6318, 1.783], [-0.6803, -0.2598, 1.997, 1.723]];

/// Keeps the filters clear of denormal numbers along an empty run.
const HUM: f32 = 1e-24;

/// Recursive filters that blur a line with every Gaussian at once, at a cost that does not depend on their widths.
#[derive(Clone, Debug)]
pub struct Gaussians {
    /// For each wave: the real and imaginary parts of its factor from one node to the next, then its two weights.
    waves: [[Row; 4]; 2],
    /// What each Gaussian contributes to κ.
    pub weights: Row,
}

impl Gaussians {
    /// `radius` is R and `extent` the floor's diagonal, both in nodes.
    pub fn new(radius: f64, extent: f64) -> Self {
        // 1/(1 + r²) = ∫ exp(−t(1 + r²)) dt, summed at even steps of log t. Widths that double fit within 1.5%; they
        // are spread further only if the widest would otherwise fall short of the floor.
        let narrowest = 0.4 * radius;
        let ratio = (extent / 3.0 / narrowest).powf(1.0 / (GAUSSIANS - 1) as f64).clamp(2.0, 3.0);
        let width = |lane: usize| narrowest * ratio.powi((lane / 2) as i32);
        let lanes = |value: &dyn Fn(f64) -> f64| -> Row { std::array::from_fn(|lane| value(width(lane)) as f32) };
        let wave = |[cosine, sine, frequency, damping]: [f64; 4]| {
            let decay = move |width: f64| if damping / width > 20.0 { 0.0 } else { (-damping / width).exp() };
            let real = lanes(&|width| decay(width) * (frequency / width).cos());
            [real, lanes(&|width| decay(width) * (frequency / width).sin()), lanes(&|_| cosine), lanes(&|_| sine)]
        };
        let weight = |width: f64| {
            let t = radius * radius / (2.0 * width * width);
            t * (-t).exp() * 2.0 * ratio.ln()
        };
        Self { waves: WAVES.map(wave), weights: lanes(&weight) }
    }

    #[inline(always)]
    pub fn filter<S: Simd>(&self, simd: S) -> Filter<S> {
        let mut waves = [[splat(simd, 0.0); 4]; 2];
        for (lanes, row) in waves.as_flattened_mut().iter_mut().zip(self.waves.as_flattened()) {
            *lanes = load(simd, row);
        }
        Filter(waves)
    }
}

/// The waves, in registers.
pub struct Filter<S: Simd>([[Lanes<S>; 4]; 2]);

impl<S: Simd> Filter<S> {
    /// Blurs a run of nodes that has nothing beyond its ends. It is filtered from both ends at once, since each filter
    /// waits for its own last result. `line` is space to work in.
    #[inline(always)]
    pub fn blur(
        &self,
        run: &[u32],
        line: &mut [Blurred],
        read: impl Fn(usize) -> Lanes<S>,
        mut write: impl FnMut(usize, Lanes<S>),
    ) {
        let (simd, own, line) = (self.0[0][0].simd, (WAVES[0][0] + WAVES[1][0]) as f32, &mut line[..run.len()]);
        let (mut onwards, mut backwards) = ([[splat(simd, 0.0); 2]; 2], [[splat(simd, 0.0); 2]; 2]);
        for low in 0..run.len() {
            let high = run.len() - 1 - low;
            let (at_low, at_high) = (read(run[low] as usize), read(run[high] as usize));
            let (from_low, from_high) = (self.advance(&mut onwards, at_low), self.advance(&mut backwards, at_high));
            if low < high {
                (line[low].0, line[high].0) = (*from_low, *from_high);
            } else if low == high {
                write(run[low] as usize, at_low.mul_add(-own, from_low + from_high));
            } else {
                write(run[low] as usize, at_low.mul_add(-own, from_low + load(simd, &line[low].0)));
                write(run[high] as usize, at_high.mul_add(-own, from_high + load(simd, &line[high].0)));
            }
        }
    }

    #[inline(always)]
    fn advance(&self, state: &mut [[Lanes<S>; 2]; 2], value: Lanes<S>) -> Lanes<S> {
        let (value, mut sum) = (value + HUM, splat(value.simd, 0.0));
        for ([re, im], &[real, imaginary, cosine, sine]) in state.iter_mut().zip(&self.0) {
            (*re, *im) = (re.mul_add(real, im.mul_add(-imaginary, value)), re.mul_add(imaginary, *im * real));
            sum = re.mul_add(cosine, im.mul_add(sine, sum));
        }
        sum
    }
}
