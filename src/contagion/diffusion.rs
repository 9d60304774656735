//! Explicit steps of diffusion through the openings of a network. Nothing is lost, and nothing becomes negative.

use fearless_simd::dispatch;
use rayon::prelude::*;

use super::network::Network;
use crate::floor::vectors;

/// The share that crosses each side of a whole piece in a step. With a sixth, it spreads alike in every direction.
pub const RATE: f64 = 1.0 / 6.0;
const MOST_SENT: f64 = 0.95;

/// A piece's next density is a mean of its own and its neighbours'.
#[derive(Clone, Copy, Debug)]
struct Stencil {
    own: f32,
    neighbours: [u32; 4],
    weights: [f32; 4],
}

impl Stencil {
    /// To a row of pieces from `first` on.
    #[inline(always)]
    fn apply(&self, before: &[[f32; 2]], first: usize, after: &mut [[f32; 2]]) {
        let Self { own, neighbours: [a, b, c, d], weights: [of_a, of_b, of_c, of_d] } = *self;
        let mean =
            |here: f32, a: f32, b: f32, c: f32, d: f32| here * own + (a * of_a + b * of_b) + (c * of_c + d * of_d);
        if let [after] = after {
            let [a, b, c, d] = [before[a as usize], before[b as usize], before[c as usize], before[d as usize]];
            *after = [mean(before[first][0], a[0], b[0], c[0], d[0]), mean(before[first][1], a[1], b[1], c[1], d[1])];
            return;
        }
        let after = after.as_flattened_mut();
        let from = |piece: usize| &before.as_flattened()[2 * piece..][..after.len()];
        let [here, a, b, c, d] = [from(first), from(a as usize), from(b as usize), from(c as usize), from(d as usize)];
        for (index, after) in after.iter_mut().enumerate() {
            *after = mean(here[index], a[index], b[index], c[index], d[index]);
        }
    }
}

#[derive(Debug)]
pub struct Diffusion {
    stencils: Vec<Stencil>,
    /// The pieces in rows that have the same stencil, moved along by one each time: the first, its stencil and their number.
    rows: Vec<(usize, Stencil, usize)>,
    /// The few neighbours beyond a piece's fourth, in order: the piece, the neighbour and its weight.
    further: Vec<(u32, u32, f32)>,
    /// By piece, whether it would send more in a step than it holds.
    pub is_sliver: Vec<bool>,
}

impl Diffusion {
    pub fn new(network: &Network) -> Self {
        let flows: Vec<f64> = network.openings.iter().map(|opening| RATE * network.conductance(opening)).collect();
        let area = |piece: u32| network.pieces[piece as usize].area;
        let mut sent = vec![0.0; network.pieces.len()];
        for (opening, flow) in network.openings.iter().zip(&flows) {
            opening.pieces.into_iter().for_each(|piece| sent[piece as usize] += flow / area(piece));
        }
        let still = |piece: usize| Stencil { own: 1.0, neighbours: [piece as u32; 4], weights: [0.0; 4] };
        let mut stencils: Vec<Stencil> = (0..sent.len()).map(still).collect();
        let mut further = Vec::new();
        for (opening, flow) in network.openings.iter().zip(flows) {
            let [one, other] = opening.pieces;
            let flow = flow * (MOST_SENT / sent[one as usize].max(sent[other as usize])).min(1.0);
            for (piece, neighbour) in [(one, other), (other, one)] {
                let stencil = &mut stencils[piece as usize];
                let weight = (flow / area(piece)) as f32;
                stencil.own -= weight;
                match stencil.neighbours.iter().position(|known| *known == piece) {
                    Some(free) => {
                        stencil.neighbours[free] = neighbour;
                        stencil.weights[free] = weight;
                    }
                    None => further.push((piece, neighbour, weight)),
                }
            }
        }
        further.sort_by_key(|(piece, ..)| *piece);
        let goes_on = |before: &Stencil, next: &Stencil| {
            (before.own, before.weights, before.neighbours.map(|piece| piece + 1))
                == (next.own, next.weights, next.neighbours)
        };
        let mut end = 0;
        let row = |alike: &[Stencil]| {
            end += alike.len();
            (end - alike.len(), alike[0], alike.len())
        };
        let rows = stencils.chunk_by(goes_on).map(row).collect();
        Self { stencils, rows, further, is_sliver: sent.into_iter().map(|sent| sent > 1.0).collect() }
    }

    /// Of two densities at once. `spare` is space to work in.
    pub fn spread(&self, values: &mut Vec<[f32; 2]>, spare: &mut Vec<[f32; 2]>, steps: usize) {
        for _ in 0..steps {
            spare.resize(values.len(), [0.0; 2]);
            let before = &values[..];
            dispatch!(vectors::level(), _simd => for (first, stencil, count) in &self.rows {
                stencil.apply(before, *first, &mut spare[*first..][..*count]);
            });
            for &(piece, neighbour, weight) in &self.further {
                (0..2).for_each(|k| spare[piece as usize][k] += weight * before[neighbour as usize][k]);
            }
            std::mem::swap(values, spare);
        }
    }

    /// The weights in a piece's mean, which are also the shares of what it holds that go to each piece.
    fn shares(&self, piece: u32) -> impl Iterator<Item = (u32, f32)> {
        let Stencil { own, neighbours, weights } = self.stencils[piece as usize];
        let further = self.further[self.further.partition_point(|(own, ..)| *own < piece)..].iter();
        let further = further.take_while(move |(own, ..)| *own == piece).map(|(_, next, weight)| (*next, *weight));
        neighbours.into_iter().zip(weights).chain(further).chain([(piece, own)]).filter(|(_, share)| *share > 0.0)
    }

    /// For each piece, the area over which what it holds has spread after twice so many steps: one over its peak density.
    pub fn areas_reached(&self, network: &Network, steps: usize) -> Vec<f32> {
        let count = self.stencils.len();
        let of_piece = |(amounts, held, reached): &mut (Vec<f32>, Vec<(u32, f32)>, Vec<u32>), piece: u32| {
            held.clear();
            held.push((piece, 1.0));
            for _ in 0..steps {
                for (from, amount) in held.drain(..) {
                    for (to, share) in self.shares(from) {
                        reached.extend((amounts[to as usize] == 0.0).then_some(to));
                        amounts[to as usize] += amount * share;
                    }
                }
                held.extend(reached.drain(..).map(|to| (to, std::mem::take(&mut amounts[to as usize]))));
            }
            let density = |(at, amount): &(u32, f32)| amount * amount / network.pieces[*at as usize].area as f32;
            1.0 / held.iter().map(density).sum::<f32>()
        };
        // Most pieces are far from any wall, and all of those are alike.
        let is_plain = |stencil: &Stencil| stencil.weights.iter().all(|weight| (weight - RATE as f32).abs() < 1e-6);
        let is_whole = network.pieces.iter().map(|piece| (piece.area - 1.0).abs() < 1e-6);
        let mut is_inland: Vec<bool> =
            self.stencils.iter().zip(is_whole).map(|(own, is)| is && is_plain(own)).collect();
        for _ in 0..steps {
            let all_round = |stencil: &Stencil| stencil.neighbours.iter().all(|next| is_inland[*next as usize]);
            is_inland = self.stencils.iter().zip(&is_inland).map(|(stencil, is)| *is && all_round(stencil)).collect();
        }
        let space = || (vec![0.0; count], Vec::new(), Vec::new());
        let inland = is_inland.iter().position(|is| *is).map(|piece| of_piece(&mut space(), piece as u32));
        let pieces = (0..count).into_par_iter().with_min_len((count / 8).max(2048));
        let area = |space: &mut _, piece: usize| {
            inland.filter(|_| is_inland[piece]).unwrap_or_else(|| of_piece(space, piece as u32))
        };
        pieces.map_init(space, area).collect()
    }
}
