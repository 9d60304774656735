//! What a tile shows its neighbours. Tiles are stepped in place, so each phase leaves a copy of the tile's edges for
//! the next phase to read.

use fearless_simd::prelude::*;

use super::faces::Gauges;
use super::lanes::{Lanes, edge, load, only, splat, transpose};
use super::people::PEOPLE;
use super::{Block, Stream, Walk};
use crate::floor::{HALO, HEADINGS, Row, SIDE, Tile};
use crate::scenario::Scheme;

pub const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;

/// cos θ of each heading along x; along y the headings are two further on.
const COSINES: [f32; HEADINGS] = [1.0, DIAGONAL, 0.0, -DIAGONAL, -1.0, -DIAGONAL, 0.0, DIAGONAL];

#[inline(always)]
pub fn cosine(axis: usize, heading: usize) -> f32 {
    COSINES[(heading + HEADINGS - 2 * axis) % HEADINGS]
}

/// The gauges of a line of cells, in people: everyone, and those who move up and down the axis, weighted by how
/// fast. For Lax-Friedrichs the last two are instead all who can move, and nothing.
pub const GAUGES: usize = 3;
pub const EVERYONE: usize = 0;
pub const RISING: usize = 1;
pub const FALLING: usize = 2;
pub const MOBILE: usize = 1;

/// A tile's edges across one axis; `end` 0 is the low one.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct Rim {
    /// By end, gauge and line, from low to high.
    pub gauges: [[[Row; HALO]; GAUGES]; 2],
    streams: Vec<Stream>,
    /// For each stream and end: the pace, then the planes, of the outermost line.
    lines: Vec<Row>,
}

impl Rim {
    /// The pace and the planes of a stream at one end.
    #[inline(always)]
    pub fn of(&self, stream: Stream, end: usize) -> Option<(&Row, &[Row])> {
        let index = self.streams.iter().position(|known| *known == stream)?;
        let length = self.lines.len() / (2 * self.streams.len());
        self.lines[(2 * index + end) * length..][..length].split_first()
    }

    pub fn clear(&mut self) {
        self.gauges = Default::default();
        self.streams.clear();
    }

    /// Copies out what the neighbours along `AXIS` need for their sweep.
    #[inline(always)]
    pub fn publish<const AXIS: usize>(&mut self, walk: &Walk, tile: usize, blocks: &[Block], gauges: &Gauges) {
        for (gauge, lines) in gauges.0.iter().enumerate() {
            self.gauges[0][gauge].copy_from_slice(&lines[HALO..2 * HALO]);
            self.gauges[1][gauge].copy_from_slice(&lines[SIDE..SIDE + HALO]);
        }
        self.streams.clear();
        let mut filled = 0;
        for block in blocks {
            let Some((steering, _)) = walk.steering(block.stream, tile) else { continue };
            self.streams.push(block.stream);
            let length = 1 + block.planes.len() * HEADINGS;
            self.lines.resize(self.lines.len().max(filled + 2 * length), [0.0; SIDE]);
            let (low, high) = self.lines[filled..].split_at_mut(length);
            copy_edge(walk.rules.scheme, &steering.pace, block, AXIS + 2, low);
            copy_edge(walk.rules.scheme, &steering.pace, block, AXIS, high);
            filled += 2 * length;
        }
        self.lines.truncate(filled);
    }
}

/// The pace, and the planes that can leave by that side.
#[inline(always)]
fn copy_edge(scheme: Scheme, pace: &Tile, block: &Block, side: usize, lines: &mut [Row]) {
    lines[0] = edge(pace, side);
    for (planes, lines) in block.planes.iter().zip(lines[1..].as_chunks_mut::<HEADINGS>().0) {
        if scheme == Scheme::LaxFriedrichs {
            *lines = planes.each_ref().map(|plane| edge(plane, side));
            continue;
        }
        for slant in [HEADINGS - 1, 0, 1] {
            let heading = (2 * side + slant) % HEADINGS;
            lines[heading] = edge(&planes[heading], side);
        }
    }
}

/// The people in one row of a block, added in an order that mirrors and quarter turns keep.
#[inline(always)]
pub fn everyone<S: Simd>(f: &[Lanes<S>; HEADINGS]) -> Lanes<S> {
    ((f[0] + f[4]) + (f[2] + f[6])) + ((f[1] + f[5]) + (f[3] + f[7]))
}

#[inline(always)]
pub fn row_of<S: Simd>(simd: S, planes: &[Tile; HEADINGS], row: usize) -> [Lanes<S>; HEADINGS] {
    let mut f = [splat(simd, 0.0); HEADINGS];
    for heading in 0..HEADINGS {
        f[heading] = load(simd, &planes[heading].0[row]);
    }
    f
}

pub const ALL_LINES: [usize; SIDE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// Those that lie in a neighbour's halo.
pub const OUTER_LINES: [usize; 2 * HALO] = [0, 1, SIDE - 2, SIDE - 1];

/// Reads the gauges in some of the tile's own rows; across x, it must be all of them.
#[inline(always)]
pub fn measure<S: Simd, const AXIS: usize>(
    simd: S,
    walk: &Walk,
    tile: usize,
    blocks: &[Block],
    gauges: &mut Gauges,
    rows: &[usize],
) {
    for (index, block) in blocks.iter().enumerate() {
        let (steering, planes) = (walk.steering(block.stream, tile), &block.planes[PEOPLE]);
        for row in rows.iter().map(|row| row % SIDE) {
            let f = row_of(simd, planes, row);
            let mut added = [everyone(&f), splat(simd, 0.0), splat(simd, 0.0)];
            if let Some((steering, speed)) = steering {
                let pace = load(simd, &steering.pace.0[row]) * speed;
                if walk.rules.scheme == Scheme::LaxFriedrichs {
                    added[MOBILE] = only(pace.simd_gt(0.0), added[EVERYONE]);
                } else {
                    for (gauge, straight) in [(RISING, 2 * AXIS), (FALLING, 2 * AXIS + 4)] {
                        let slanted = f[(straight + 1) % HEADINGS] + f[(straight + HEADINGS - 1) % HEADINGS];
                        added[gauge] = slanted.mul_add(DIAGONAL, f[straight]) * pace;
                    }
                }
            }
            for (lines, added) in gauges.0.iter_mut().zip(added) {
                lines[HALO + row] = *if index == 0 { added } else { load(simd, &lines[HALO + row]) + added };
            }
        }
    }
    if AXIS == 0 {
        for lines in &mut gauges.0 {
            transpose(simd, &mut lines[HALO..]);
        }
    }
}
