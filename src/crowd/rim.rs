//! What a tile shows its neighbours. Tiles are stepped in place, so each phase leaves a copy of the tile's edges for
//! the next phase to read.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, load, only, splat, transpose};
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

    /// Copies out what the neighbours along `AXIS` need for their sweep.
    #[inline(always)]
    pub fn publish<S: Simd, const AXIS: usize>(&mut self, simd: S, walk: &Walk, tile: usize, blocks: &[Block]) {
        let mut gauges = [[[0.0; SIDE]; SIDE]; GAUGES];
        let [everyone, rising, falling] = &mut gauges;
        measure::<S, AXIS>(simd, walk, tile, blocks, [everyone, rising, falling], AXIS == 1);
        for (gauge, lines) in gauges.iter().enumerate() {
            self.gauges[0][gauge].copy_from_slice(&lines[..HALO]);
            self.gauges[1][gauge].copy_from_slice(&lines[SIDE - HALO..]);
        }
        self.streams.clear();
        let mut filled = 0;
        for block in blocks {
            let Some((steering, _)) = walk.steering(block.stream, tile) else { continue };
            self.streams.push(block.stream);
            let planes = block.planes.as_flattened();
            for (line, outwards) in [(0, -1.0), (SIDE - 1, 1.0)] {
                self.lines.resize(self.lines.len().max(filled + 1 + planes.len()), [0.0; SIDE]);
                self.lines[filled] = line_of::<AXIS>(&steering.pace, line);
                for (index, plane) in planes.iter().enumerate() {
                    if walk.rules.scheme == Scheme::LaxFriedrichs || cosine(AXIS, index % HEADINGS) * outwards > 0.0 {
                        self.lines[filled + 1 + index] = line_of::<AXIS>(plane, line);
                    }
                }
                filled += 1 + planes.len();
            }
        }
        self.lines.truncate(filled);
    }
}

#[inline(always)]
pub fn line_of<const AXIS: usize>(tile: &Tile, line: usize) -> Row {
    if AXIS == 1 { tile.0[line] } else { std::array::from_fn(|row| tile.0[row][line]) }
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

/// Adds the tile's gauges to sixteen zeroed lines each, as lines across the axis.
#[inline(always)]
pub fn measure<S: Simd, const AXIS: usize>(
    simd: S,
    walk: &Walk,
    tile: usize,
    blocks: &[Block],
    mut gauges: [&mut [Row]; GAUGES],
    ends_only: bool,
) {
    for block in blocks {
        let steering = walk.steering(block.stream, tile);
        for row in (0..SIDE).filter(|row| !ends_only || !(HALO..SIDE - HALO).contains(row)) {
            let f = row_of(simd, &block.planes[PEOPLE], row);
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
            for gauge in 0..GAUGES {
                gauges[gauge][row] = *(load(simd, &gauges[gauge][row]) + added[gauge]);
            }
        }
    }
    if AXIS == 0 {
        for gauge in &mut gauges {
            transpose(simd, gauge);
        }
    }
}

/// Every tile's rims: one for each sweep, and ρ along its four sides for turning.
#[derive(Clone, Debug)]
pub struct Rims {
    pub sweeps: [Vec<Rim>; 2],
    pub densities: Vec<[Row; 4]>,
}

impl Rims {
    pub fn new(tiles: usize) -> Self {
        Self { sweeps: [0, 1].map(|_| vec![Rim::default(); tiles]), densities: vec![[[0.0; SIDE]; 4]; tiles] }
    }

    pub fn clear(&mut self, tile: usize) {
        for rim in self.sweeps.iter_mut().map(|rims| &mut rims[tile]) {
            rim.gauges = Default::default();
            rim.streams.clear();
        }
        self.densities[tile] = [[0.0; SIDE]; 4];
    }
}
