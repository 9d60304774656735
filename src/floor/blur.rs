//! A blur that does not look through walls.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::lanes::{Lanes, load, only, splat, transpose};
use super::{Field, Floor, HALO, Row, SIDE, Tile};

impl Floor {
    /// Replaces each value by a mean of those round it, with weights of standard deviation `radius` metres.
    pub fn blur(&self, field: &mut Field, radius: f64) {
        // Two passes of a two-sided exponential, each with half of the variance, are close to a Gaussian.
        let variance = (radius / self.grid().lattice.spacing).powi(2) / 2.0;
        let decay = ((variance + 1.0 - (2.0 * variance + 1.0).sqrt()) / variance) as f32;
        // One column or row of tiles at a time stays in the cache.
        let mut sums = Vec::new();
        for axis in [1, 0] {
            for first in (0..field.0.len()).filter(|&tile| self.grid().tile_beside(tile, axis + 2).is_none()) {
                let strip: Vec<usize> =
                    std::iter::successors(Some(first), |&tile| self.grid().tile_beside(tile, axis)).collect();
                sums.resize(sums.len().max(strip.len()), [Tile::ZERO; 2]);
                dispatch!(Level::new(), simd => for _ in 0..2 {
                    self.smooth(simd, field, &strip, axis, decay, &mut sums);
                });
                dispatch!(Level::new(), simd => for &tile in &strip {
                    transpose(simd, &mut field.0[tile].0);
                });
            }
        }
    }

    /// The rows of the strip's tiles must be lines across the axis.
    #[inline(always)]
    fn smooth<S: Simd>(
        &self,
        simd: S,
        field: &mut Field,
        strip: &[usize],
        axis: usize,
        decay: f32,
        sums: &mut [[Tile; 2]],
    ) {
        let mut running = [splat(simd, 0.0); 2];
        for (&tile, [values, weights]) in strip.iter().zip(sums.iter_mut()) {
            let aperture = &self.terrain[tile].across[axis].aperture;
            for line in 0..SIDE {
                running = carry(running, &aperture[HALO + line - 1], decay, load(simd, &field.0[tile].0[line]));
                (values.0[line], weights.0[line]) = (*running[0], *running[1]);
            }
        }
        for (&tile, [values, weights]) in strip.iter().zip(sums.iter()).rev() {
            let aperture = &self.terrain[tile].across[axis].aperture;
            for line in (0..SIDE).rev() {
                let own = load(simd, &field.0[tile].0[line]);
                running = carry(running, &aperture[HALO + line], decay, own);
                let sum = (load(simd, &values.0[line]) + running[0] - own).max(0.0);
                field.0[tile].0[line] = *(sum / (load(simd, &weights.0[line]) + running[1] - 1.0));
            }
        }
    }
}

/// Takes the weighted sum of values, and the sum of weights, through a face and into the next cell.
#[inline(always)]
fn carry<S: Simd>([values, weights]: [Lanes<S>; 2], aperture: &Row, decay: f32, own: Lanes<S>) -> [Lanes<S>; 2] {
    let kept = only(load(own.simd, aperture).simd_gt(0.0), splat(own.simd, decay));
    let values = values * kept + own;
    [only(values.simd_gt(1e-12), values), weights * kept + 1.0]
}
