//! What a tile shows to those above and below it for the y sweep. Tiles are stepped in place, so this is a copy.

use smallvec::SmallVec;

use super::gauges::{GaugeLines, Target, gauge_rows};
use super::with_flux;
use crate::crowd::equations::flux::Flux;
use crate::crowd::equations::headings::cosine;
use crate::crowd::rows::Rows;
use crate::crowd::{Occupants, Stream, Walk};
use crate::floor::{Axis, HEADINGS, Row, SIDE};

/// The rows that a neighbour's sweep reads: at the top and at the bottom, each from the outside in.
const OUTER_ROWS: [usize; 4] = [SIDE - 1, SIDE - 2, 0, 1];

/// Where the lines of those rows begin. Two rows share theirs, as two tiles do in a window.
static STARTS: [u16; SIDE] = {
    let mut starts = [0; SIDE];
    starts[OUTER_ROWS[1]] = SIDE as u16;
    starts[OUTER_ROWS[2]] = GaugeLines::LENGTH as u16;
    starts[OUTER_ROWS[3]] = (GaugeLines::LENGTH + SIDE) as u16;
    starts
};

#[derive(Clone, Debug)]
#[repr(align(64))]
struct OuterGauges([f32; 2 * GaugeLines::LENGTH + SIDE]);

impl Default for OuterGauges {
    fn default() -> Self {
        Self([0.0; _])
    }
}

/// One quantity along one side of a tile, by heading.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Edge(pub [Row; HEADINGS]);

/// Each part is by way: first for those who rise out of the tile, then for those who fall.
#[derive(Clone, Debug, Default)]
pub struct Halo {
    /// Where and when it was taken.
    pub tile: usize,
    pub step: u64,
    /// Whether the tile has a link that way. Nothing else holds unless it does.
    pub is_linked: [bool; 2],
    gauges: OuterGauges,
    streams: SmallVec<[(Stream, Rows); 1]>,
    /// The outermost row, for each stream and quantity.
    edges: [Vec<Edge>; 2],
}

impl Halo {
    /// The row from which people leave a tile one way.
    #[inline(always)]
    pub const fn outer_row(way: usize) -> usize {
        OUTER_ROWS[2 * way]
    }

    /// A bit for each row that has been gauged.
    #[inline(always)]
    pub fn gauged_rows(&self) -> u16 {
        ((0b11 << (SIDE - 2)) * u16::from(self.is_linked[0])) | (0b11 * u16::from(self.is_linked[1]))
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> GaugeLines<'_> {
        GaugeLines::at(&self.gauges.0, STARTS[row].into())
    }

    /// The outermost row and the one behind it.
    #[inline(always)]
    pub fn gauges(&self, way: usize) -> [GaugeLines<'_>; 2] {
        [self.row(OUTER_ROWS[2 * way]), self.row(OUTER_ROWS[2 * way + 1])]
    }

    /// A stream's outermost row, by quantity, unless nobody is in it. Only the headings that can leave that way hold.
    /// `None` if the stream has no block here.
    #[inline(always)]
    pub fn edges(&self, stream: Stream, way: usize, quantities: usize) -> Option<Option<&[Edge]>> {
        let index = self.streams.iter().position(|(known, _)| *known == stream)?;
        Some(
            self.streams[index]
                .1
                .has(Self::outer_row(way))
                .then(|| &self.edges[way][index * quantities..][..quantities]),
        )
    }

    pub fn publish(&mut self, walk: &Walk, (tile, step): (usize, u64), occupants: &Occupants) {
        self.tile = tile;
        self.step = step;
        self.streams.clear();
        self.streams.extend(occupants.blocks.iter().map(|block| (block.stream, block.rows)));
        let count = occupants.blocks.iter().map(|block| block.planes.len()).sum();
        for edges in self.edges.iter_mut().filter(|edges| edges.len() < count) {
            edges.resize(count, Edge::default());
        }
        let terrain = &walk.floor.terrain[tile];
        self.is_linked = Axis::Y.sides().map(|side| terrain.links[side][Self::outer_row(side.way())] != 0);
        let rows = self.gauged_rows();
        gauge_rows(walk, Axis::Y, (tile, occupants), rows, Target { values: &mut self.gauges.0, starts: &STARTS });
        with_flux!(walk, _simd, flux => self.copy_edges(flux, occupants));
    }

    #[inline(always)]
    fn copy_edges<F: Flux>(&mut self, _: F, occupants: &Occupants) {
        let mut index = 0;
        for block in &occupants.blocks {
            for planes in &block.planes {
                for side in Axis::Y.sides().into_iter().filter(|side| block.rows.has(Self::outer_row(side.way()))) {
                    let edge = &mut self.edges[side.way()][index];
                    for (heading, plane) in planes.iter().enumerate() {
                        if F::is_leaving(cosine(side, heading)) {
                            edge.0[heading] = plane.0[Self::outer_row(side.way())];
                        }
                    }
                }
                index += 1;
            }
        }
    }
}
