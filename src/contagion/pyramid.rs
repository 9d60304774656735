//! κ ∗ two fields, by diffusion along the floor. Each Gaussian of κ has a network twice as coarse as the one before.
//!
//! A wall throws back what diffuses against it, which κ does not. So each Gaussian is scaled by the area that it has
//! found to spread over. That gives it its true height in the open, along a wall, in a corridor and in a small room.

use std::f64::consts::TAU;

use super::diffusion::{Diffusion, RATE};
use super::network::Network;

/// On each network, on the way to the coarsest and again on the way back.
const STEPS: usize = 2;
/// With one more each way, one network alone spreads about as far as it does together with all the finer ones.
const STEPS_ALONE: usize = STEPS + 1;
/// A wide Gaussian matters only between people whose squared distance is so many times the mean one in their room, and
/// this power tells how late it counts as flat. Both were chosen against agents, in rooms from 5 to 20 m wide.
const FAR_APART: f32 = 2.5;
const ONSET: i32 = 8;

#[derive(Debug)]
struct Tier {
    diffusion: Diffusion,
    /// By piece: its area and what turns its density into the height of a Gaussian, in squares between nodes.
    areas: Vec<f32>,
    scales: Vec<f32>,
    /// The piece of the next tier that each is part of. Empty in the last.
    parents: Vec<u32>,
}

#[derive(Debug)]
pub struct Pyramid {
    tiers: Vec<Tier>,
    /// Of each tier's Gaussian, in squares between nodes.
    pub variances: Vec<f64>,
}

/// Space for a convolution, kept between them. A copy starts empty.
#[derive(Debug, Default)]
pub struct Work {
    tiers: Vec<Vec<[f32; 2]>>,
    spare: Vec<[f32; 2]>,
}

impl Clone for Work {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Pyramid {
    /// `extent` is the floor's diagonal, and `variance` what sharing cells among nodes has blurred already.
    pub fn new(mut network: Network, extent: f64, mut variance: f64) -> Self {
        let mut pyramid = Self { tiers: Vec::new(), variances: Vec::new() };
        let mut square: f64 = 1.0;
        loop {
            let diffusion = Diffusion::new(&network);
            let variance_of = |steps: usize| 4.0 * steps as f64 * RATE * square;
            variance += variance_of(STEPS);
            let per_area = (square * variance / variance_of(STEPS_ALONE)) as f32;
            let scales =
                diffusion.areas_reached(&network, STEPS_ALONE).into_iter().map(|area| area * per_area).collect();
            let areas = network.pieces.iter().map(|piece| (piece.area * square) as f32).collect();
            let is_last = square > 4.0 * extent * extent;
            let (coarser, parents) = if is_last { Default::default() } else { network.coarser(&diffusion) };
            pyramid.tiers.push(Tier { diffusion, areas, scales, parents });
            pyramid.variances.push(variance);
            if is_last {
                pyramid.lower_flat_gaussians();
                return pyramid;
            }
            // Joining two pieces and parting them again blurs too.
            variance += square / 2.0;
            square *= 4.0;
            network = coarser;
        }
    }

    /// Diffusion fills a room evenly long before a Gaussian is level across it. One that covers A₀ in the open has a mean
    /// height of about 1 / (1 + A / A₀) over a room of the area A, and less between people who are far apart.
    fn lower_flat_gaussians(&mut self) {
        for (index, variance) in self.variances.iter().enumerate() {
            let (own, wider) = self.tiers[index..].split_at_mut(1);
            let Tier { scales, parents, .. } = &mut own[0];
            for (piece, area) in scales.iter_mut().enumerate() {
                // Along a corridor the next Gaussian finds twice the floor, and in a room that is filled no more.
                let next = wider.first().map_or(*area, |wider| wider.scales[parents[piece] as usize]);
                let flatness = (2.0 * *area / next - 1.0).clamp(0.0, 1.0).powi(ONSET);
                *area /= 1.0 + FAR_APART * flatness * *area / (TAU * variance) as f32;
            }
        }
    }

    /// Replaces two amounts at each node by their sums under Gaussians of these heights, and `rest` times themselves.
    pub fn convolve(&self, amounts: &mut [[f32; 2]], (heights, rest): (&[f32], f32), work: &mut Work) {
        let Work { tiers: fields, spare } = work;
        fields.resize(self.tiers.len(), Vec::new());
        amounts.clone_into(&mut fields[0]);
        for (index, tier) in self.tiers.iter().enumerate() {
            let (own, coarser) = fields[index..].split_at_mut(1);
            let own = &mut own[0];
            own.iter_mut().zip(&tier.areas).for_each(|(amount, area)| *amount = [amount[0] / area, amount[1] / area]);
            tier.diffusion.spread(own, spare, STEPS);
            let Some(sums) = coarser.first_mut() else { break };
            sums.clear();
            sums.resize(self.tiers[index + 1].areas.len(), [0.0; 2]);
            let sums = &mut sums[..];
            for (([one, other], area), parent) in own.iter().zip(&tier.areas).zip(&tier.parents) {
                let sum = &mut sums[*parent as usize];
                *sum = [sum[0] + one * area, sum[1] + other * area];
            }
        }
        for (index, tier) in self.tiers.iter().enumerate().rev() {
            let (own, coarser) = fields[index..].split_at_mut(1);
            let own = &mut own[0];
            let height = heights[index];
            own.iter_mut()
                .zip(&tier.scales)
                .for_each(|(sum, scale)| *sum = [sum[0] * (scale * height), sum[1] * (scale * height)]);
            let wider = coarser.first().map_or(&[][..], Vec::as_slice);
            for (sum, parent) in own.iter_mut().zip(&tier.parents) {
                let wider = wider[*parent as usize];
                *sum = [sum[0] + wider[0], sum[1] + wider[1]];
            }
            tier.diffusion.spread(own, spare, STEPS);
        }
        for (amount, sum) in amounts.iter_mut().zip(&fields[0]) {
            *amount = [0, 1].map(|k| amount[k] * rest + sum[k]);
        }
    }
}
