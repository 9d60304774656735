//! Joins the pieces of a network into pieces twice as wide.

use super::diffusion::Diffusion;
use super::network::{Network, Opening, Piece};
use crate::floor::components;

/// After so many steps of diffusion, the places of two pieces are more than so many widths apart only across a narrow
/// opening. They are not joined, or a door would be lost inside a piece.
const PROBING_STEPS: usize = 6;
const NARROWS: f32 = 1.15;

impl Network {
    /// The network with squares twice as wide, and the piece of it that each of these is part of.
    pub fn coarser(&self, diffusion: &Diffusion) -> (Self, Vec<u32>) {
        let mut places: Vec<[f32; 2]> =
            self.pieces.iter().map(|own| [own.center.x as f32, own.center.y as f32]).collect();
        diffusion.spread(&mut places, &mut Vec::new(), PROBING_STEPS);
        let is_wide = |opening: &&Opening| {
            let [from, to] = opening.pieces.map(|piece| places[piece as usize]);
            (to[0] - from[0]).hypot(to[1] - from[1]) < NARROWS
        };
        let wide = || self.openings.iter().filter(is_wide);
        // A sliver cannot pass on all that it should, so it joins its best neighbour, in whatever square.
        let mut hosts: Vec<Option<(f64, usize)>> = vec![None; self.pieces.len()];
        for opening in wide() {
            let [one, other] = opening.pieces.map(|piece| piece as usize);
            let [small, large] =
                if self.pieces[one].area < self.pieces[other].area { [one, other] } else { [other, one] };
            let conductance = self.conductance(opening);
            if diffusion.is_sliver[small] && hosts[small].is_none_or(|(best, _)| conductance > best) {
                hosts[small] = Some((conductance, large));
            }
        }
        let square = |piece: usize| self.pieces[piece].square.map(|index| index >> 1);
        let in_one_square = wide()
            .map(|opening| opening.pieces.map(|piece| piece as usize))
            .filter(|[one, other]| square(*one) == square(*other) && hosts[*one].or(hosts[*other]).is_none());
        let hosted = hosts.iter().enumerate().filter_map(|(piece, host)| Some([piece, (*host)?.1]));
        let (count, parents) = components(self.pieces.len(), in_one_square.chain(hosted));
        let parts =
            (0..parents.len()).map(|piece| (parents[piece], Piece { square: square(piece), ..self.pieces[piece] }));
        let openings =
            self.openings.iter().map(|own| Opening { pieces: own.pieces.map(|piece| parents[piece as usize]), ..*own });
        (Self::of_parts(count, parts, openings, 0.5), parents)
    }
}
