//! What a tile shows to those above and below it for the y sweep. Tiles are stepped in place, so this is a copy.

use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::flux::{Flux, Gauge};
use super::transport::measure;
use super::{Block, Stream, Walk};
use crate::floor::{HEADINGS, Row, SIDE};

/// The rows that a neighbour's sweep reads: at the top and at the bottom, each from the outside in.
const OUTER_ROWS: [usize; 4] = [SIDE - 1, SIDE - 2, 0, 1];

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Edge(pub [Row; HEADINGS]);

/// Each part is by way: first for those who rise out of the tile, then for those who fall.
#[derive(Clone, Debug, Default)]
pub struct Rim {
    pub is_occupied: bool,
    gauges: [Gauge; OUTER_ROWS.len()],
    streams: SmallVec<[Stream; 1]>,
    /// The outermost row, for each stream and quantity.
    edges: [Vec<Edge>; 2],
}

impl Rim {
    /// The outermost row and the one behind it.
    #[inline(always)]
    pub fn gauges(&self, way: usize) -> [&Gauge; 2] {
        [&self.gauges[2 * way], &self.gauges[2 * way + 1]]
    }

    /// A stream's outermost row, by quantity. Only the headings that can leave that way hold.
    #[inline(always)]
    pub fn edges(&self, stream: Stream, way: usize, quantities: usize) -> Option<&[Edge]> {
        let index = self.streams.iter().position(|known| *known == stream)?;
        Some(&self.edges[way][index * quantities..][..quantities])
    }

    #[inline(always)]
    pub fn publish<S: Simd, F: Flux>(&mut self, simd: S, walk: &Walk, tile: usize, blocks: &[Block]) {
        self.is_occupied = true;
        measure::<S, F, 1, _>(simd, walk, tile, blocks, &OUTER_ROWS, &mut self.gauges);
        self.streams.clear();
        self.streams.extend(blocks.iter().map(|block| block.stream));
        let count = blocks.iter().map(|block| block.planes.len()).sum();
        for edges in &mut self.edges {
            if edges.len() < count {
                edges.resize(count, Edge::default());
            }
        }
        let mut index = 0;
        for block in blocks {
            for planes in &block.planes {
                for way in 0..2 {
                    let edge = &mut self.edges[way][index];
                    for &heading in F::LEAVING[1 + 2 * way] {
                        edge.0[heading] = planes[heading].0[OUTER_ROWS[2 * way]];
                    }
                }
                index += 1;
            }
        }
    }
}
