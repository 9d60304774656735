//! What a tile shows to those above and below it for the y sweep. Tiles are stepped in place, so this is a copy.

use smallvec::SmallVec;

use super::gauges::{GaugeRow, NO_GAUGES, gauge_rows};
use super::rows::Rows;
use super::with_flux;
use crate::crowd::equations::flux::Flux;
use crate::crowd::equations::headings::cosine;
use crate::crowd::{Occupants, Stream, Walk};
use crate::floor::{Axis, HEADINGS, Row, SIDE};

/// The rows that a neighbour's sweep reads: at the top and at the bottom, each from the outside in.
const OUTER_ROWS: [usize; 4] = [SIDE - 1, SIDE - 2, 0, 1];

/// One quantity along one side of a tile, by heading.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Edge(pub [Row; HEADINGS]);

/// Each part is by way: first for those who rise out of the tile, then for those who fall.
#[derive(Clone, Debug, Default)]
pub struct Halo {
    /// Whether the tile is awake and has a link that way. Nothing else holds unless it does.
    pub is_linked: [bool; 2],
    pub tile: usize,
    gauges: [GaugeRow; OUTER_ROWS.len()],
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

    /// The outermost row and the one behind it.
    #[inline(always)]
    pub fn gauges(&self, way: usize) -> [&GaugeRow; 2] {
        [&self.gauges[2 * way], &self.gauges[2 * way + 1]]
    }

    #[inline(always)]
    pub fn outermost(halo: Option<&Self>, way: usize) -> &GaugeRow {
        if let Some(halo) = halo { halo.gauges(way)[0] } else { &NO_GAUGES[0] }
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

    pub fn publish(&mut self, walk: &Walk, tile: usize, occupants: &Occupants) {
        self.tile = tile;
        self.streams.clear();
        self.streams.extend(occupants.blocks.iter().map(|block| (block.stream, block.rows)));
        let count = occupants.blocks.iter().map(|block| block.planes.len()).sum();
        for edges in self.edges.iter_mut().filter(|edges| edges.len() < count) {
            edges.resize(count, Edge::default());
        }
        let terrain = &walk.floor.terrain[tile];
        self.is_linked = Axis::Y.sides().map(|side| terrain.links[side][Self::outer_row(side.way())] != 0);
        let read = if self.is_linked[0] { 0 } else { 2 }..if self.is_linked[1] { 4 } else { 2 };
        gauge_rows(walk, Axis::Y, (tile, occupants), &OUTER_ROWS[read.clone()], &mut self.gauges[read]);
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
