//! Pieces of floor and the openings between them, and how they are joined into pieces twice as wide.

use super::diffusion::Diffusion;
use crate::scenario::Point;

/// After so many steps of diffusion, the places of two pieces are more than so many widths apart only across a narrow
/// opening. They are not joined, or a door would be lost inside a piece.
const PROBING_STEPS: usize = 6;
const NARROWS: f32 = 1.15;

/// Lengths are in widths of a whole piece.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    pub area: f64,
    pub center: Point,
    /// The column and row of the square that it belongs to.
    pub square: [i64; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub pieces: [u32; 2],
    /// As long as the opening is wide, and pointing from the first piece to the second.
    pub normal: Point,
}

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub pieces: Vec<Piece>,
    pub openings: Vec<Opening>,
}

impl Network {
    /// Of so many pieces, from their parts and the openings between those. `scale` turns the parts' lengths into theirs.
    pub fn of_parts(
        count: usize,
        parts: impl Iterator<Item = (u32, Piece)>,
        openings: impl Iterator<Item = Opening>,
        scale: f64,
    ) -> Self {
        let mut pieces = vec![Piece::default(); count];
        let mut largest = vec![0.0; count];
        for (index, part) in parts {
            let piece = &mut pieces[index as usize];
            let area = part.area * scale * scale;
            piece.area += area;
            piece.center = piece.center + part.center * (area * scale);
            if area > largest[index as usize] {
                largest[index as usize] = area;
                piece.square = part.square;
            }
        }
        for piece in &mut pieces {
            piece.area = piece.area.max(1e-12);
            piece.center = piece.center * (1.0 / piece.area);
        }
        let ordered = |Opening { pieces: [from, to], normal }| Opening {
            pieces: [from.min(to), from.max(to)],
            normal: normal * if from < to { scale } else { -scale },
        };
        let mut openings: Vec<Opening> = openings.filter(|own| own.pieces[0] != own.pieces[1]).map(ordered).collect();
        openings.sort_by_key(|opening| opening.pieces);
        openings.dedup_by(|next, kept| {
            let is_same = next.pieces == kept.pieces;
            if is_same {
                kept.normal = kept.normal + next.normal;
            }
            is_same
        });
        Self { pieces, openings }
    }

    /// The opening's width, as seen along the line between the centres, over that line's length.
    pub fn conductance(&self, opening: &Opening) -> f64 {
        let [from, to] = opening.pieces.map(|piece| self.pieces[piece as usize].center);
        let line = to - from;
        // A piece that wraps round another has its centre in the same place.
        (opening.normal.dot(line).abs() / line.dot(line).max(1e-9)).max(0.05 * opening.normal.length())
    }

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

/// Numbers the sets of things that the pairs join, in the order of their first members.
fn components(count: usize, pairs: impl Iterator<Item = [usize; 2]>) -> (usize, Vec<u32>) {
    let mut earlier: Vec<usize> = (0..count).collect();
    for pair in pairs {
        let [one, other] = pair.map(|mut member| {
            while earlier[member] != member {
                earlier[member] = earlier[earlier[member]];
                member = earlier[member];
            }
            member
        });
        earlier[one.max(other)] = one.min(other);
    }
    let mut numbers = vec![0; count];
    let mut sets = 0;
    for member in 0..count {
        numbers[member] = if earlier[member] == member { sets } else { numbers[earlier[member]] };
        sets += u32::from(earlier[member] == member);
    }
    (sets as usize, numbers)
}
