//! Pieces of floor and the openings between them.

use crate::scenario::Point;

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
}
