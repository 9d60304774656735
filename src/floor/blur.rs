//! A blur that does not look through walls.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::simd::{Mask, RowVector, load, only, splat, transpose};
use super::{Field, Floor, TILES_PER_TASK, Terrain, Tile, vectors};

type Strip<'a> = Vec<(&'a Terrain, &'a mut Tile)>;

impl Floor {
    /// Replaces each value by a mean of those round it, with weights of standard deviation `radius` metres. It leaves out the
    /// storeys of the tiles that are not wanted.
    pub fn blur(&self, field: &mut Field, radius: f64, is_wanted: impl Fn(usize) -> bool) {
        // Two passes of a two-sided exponential, each with half of the variance, are close to a Gaussian.
        let variance = (radius / self.grid().lattice.spacing).powi(2) / 2.0;
        let decay = ((variance + 1.0 - (2.0 * variance + 1.0).sqrt()) / variance) as f32;
        for axis in [1, 0] {
            // One column or row of tiles at a time stays in the cache.
            let mut tiles: Vec<Option<&mut Tile>> = field.0.iter_mut().map(Some).collect();
            let firsts =
                (0..tiles.len()).filter(|&tile| self.grid().tile_beside(tile, axis + 2).is_none() && is_wanted(tile));
            let strip = |first: usize| -> Strip {
                let numbers = std::iter::successors(Some(first), |&tile| self.grid().tile_beside(tile, axis));
                numbers.filter_map(|tile| Some((&*self.terrain[tile], tiles[tile].take()?))).collect()
            };
            let strips: Vec<Strip> = firsts.map(strip).collect();
            let least = (TILES_PER_TASK / 8 * strips.len()).div_ceil(self.terrain.len().max(1));
            strips.into_par_iter().with_min_len(least).for_each_init(Vec::new, |sums, mut strip| {
                sums.resize(sums.len().max(strip.len()), [Tile::ZERO; 2]);
                dispatch!(vectors::level(), simd => {
                    for _ in 0..2 {
                        smooth(simd, &mut strip, axis, decay, sums);
                    }
                    for (_, tile) in &mut strip {
                        transpose(simd, &mut tile.0);
                    }
                });
            });
        }
    }
}

/// The rows of the strip's tiles must be lines across the axis.
#[inline(always)]
fn smooth<S: Simd>(simd: S, strip: &mut Strip, axis: usize, decay: f32, sums: &mut [[Tile; 2]]) {
    let mut running = [splat(simd, 0.0); 2];
    for ((terrain, tile), [values, weights]) in strip.iter().zip(sums.iter_mut()) {
        for (line, links) in terrain.links_across(axis + 2).iter().enumerate() {
            running = carry(running, *links, decay, load(simd, &tile.0[line]));
            (values.0[line], weights.0[line]) = (*running[0], *running[1]);
        }
    }
    for ((terrain, tile), [values, weights]) in strip.iter_mut().zip(sums.iter()).rev() {
        for (line, links) in terrain.links_across(axis).iter().enumerate().rev() {
            let own = load(simd, &tile.0[line]);
            running = carry(running, *links, decay, own);
            let sum = (load(simd, &values.0[line]) + running[0] - own).max(0.0);
            tile.0[line] = *(sum / (load(simd, &weights.0[line]) + running[1] - 1.0));
        }
    }
}

/// Takes the weighted sum of values, and the sum of weights, through a face and into the next cell.
#[inline(always)]
fn carry<S: Simd>(
    [values, weights]: [RowVector<S>; 2],
    links: u16,
    decay: f32,
    own: RowVector<S>,
) -> [RowVector<S>; 2] {
    let kept = only(Mask::from_bitmask(own.simd, links.into()), splat(own.simd, decay));
    // The trace that is added keeps the sum clear of denormal numbers.
    [values.mul_add(kept, own + 1e-20), weights.mul_add(kept, 1.0)]
}
