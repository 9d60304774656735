//! The three stages of a step, on a row of tiles. Each stage leaves on the tiles' rims what the next one needs from the
//! rows above and below.

use fearless_simd::{Level, dispatch};

use super::faces::Gauges;
use super::rim::{self, Rim};
use super::transport::{self, Room};
use super::{Occupants, Walk, turning};
use crate::floor::{Row, SIDE, Tile};

/// Something for each tile from number `first` on.
pub struct Part<'a, T> {
    pub first: usize,
    pub items: &'a [T],
}

impl<'a, T> Part<'a, T> {
    fn beside(&self, walk: &Walk, tile: usize, side: usize) -> Option<&'a T> {
        walk.floor.grid().tile_beside(tile, side).map(|next| &self.items[next - self.first])
    }
}

/// One thread's working space. `first` is always the number of a row's first tile.
pub struct Worker<'a> {
    pub walk: &'a Walk<'a>,
    first_axis: usize,
    level: Level,
    /// For the x sweep: three tiles in a row, by their place modulo three.
    gauges: [Gauges; 3],
    rims: [Rim; 3],
    room: Room,
    bearings: Vec<Tile>,
}

/// The occupied tiles of a row, with their places in it.
fn occupied(row: &mut [Occupants]) -> impl Iterator<Item = (usize, &mut Occupants)> {
    row.iter_mut().enumerate().filter(|(_, occupants)| !occupants.blocks.is_empty())
}

impl<'a> Worker<'a> {
    pub fn new(walk: &'a Walk<'a>, first_axis: usize, level: Level) -> Self {
        let (gauges, room) = ([Gauges::ZERO; 3], Room::EMPTY);
        Self { walk, first_axis, level, gauges, rims: Default::default(), room, bearings: Vec::new() }
    }

    /// All that comes before the y sweep.
    pub fn begin(&mut self, first: usize, row: &mut [Occupants], rims: &mut [Rim]) {
        let (walk, level) = (self.walk, self.level);
        let mut publish = |index: usize, occupants: &Occupants, gauges: &mut Gauges| {
            let (tile, blocks) = (first + index, &occupants.blocks);
            dispatch!(level, simd => {
                rim::measure::<_, 1>(simd, walk, tile, blocks, gauges, &rim::OUTER_LINES);
                rims[index].publish::<1>(walk, tile, blocks, gauges);
            });
        };
        if self.first_axis == 0 {
            self.sweep_x(first, row, &mut publish);
        } else {
            occupied(row).for_each(|(index, occupants)| publish(index, occupants, &mut self.gauges[0]));
        }
    }

    /// The y sweep, and all else that comes before turning.
    pub fn carry_on(&mut self, first: usize, row: &mut [Occupants], rims: &Part<Rim>, densities: &mut [[Row; 4]]) {
        let (walk, level) = (self.walk, self.level);
        let mut publish = |index: usize, occupants: &Occupants, _: &mut Gauges| {
            densities[index] =
                dispatch!(level, simd => turning::density_rim(simd, walk, first + index, &occupants.blocks));
        };
        let Self { gauges: [gauges, ..], room, .. } = self;
        for (index, occupants) in occupied(row) {
            let (tile, beside) = (first + index, [3, 1].map(|side| rims.beside(walk, first + index, side)));
            dispatch!(level, simd => {
                rim::measure::<_, 1>(simd, walk, tile, &occupants.blocks, gauges, &rim::ALL_LINES);
                transport::sweep::<_, 1>(simd, walk, tile, occupants, gauges, beside, room);
            });
            if self.first_axis == 0 {
                publish(index, occupants, gauges);
            }
        }
        if self.first_axis == 1 {
            self.sweep_x(first, row, &mut publish);
        }
    }

    pub fn turn(&mut self, first: usize, row: &mut [Occupants], densities: &Part<[Row; 4]>) {
        let Self { walk, level, bearings, .. } = self;
        for (index, occupants) in occupied(row) {
            let rim = |side: usize| densities.beside(walk, first + index, side);
            let beyond = [0, 1, 2, 3].map(|side| rim(side).map_or(&[0.0; SIDE], |rim| &rim[(side + 2) % 4]));
            dispatch!(*level, simd => turning::turn(simd, walk, first + index, occupants, beyond, bearings));
        }
    }

    /// Calls `then` on each swept tile while it is still in the cache, with gauges to write over.
    fn sweep_x(&mut self, first: usize, row: &mut [Occupants], then: &mut dyn FnMut(usize, &Occupants, &mut Gauges)) {
        let Self { walk, level, gauges, rims, room, .. } = self;
        for ahead in 0..=row.len() {
            // A tile is measured before the one beside it sends anyone in.
            if let Some(next) = row.get(ahead).filter(|next| !next.blocks.is_empty()) {
                let (gauges, rim) = (&mut gauges[ahead % 3], &mut rims[ahead % 3]);
                dispatch!(*level, simd => {
                    rim::measure::<_, 0>(simd, walk, first + ahead, &next.blocks, gauges, &rim::ALL_LINES);
                    rim.publish::<0>(walk, first + ahead, &next.blocks, gauges);
                });
            }
            let Some(index) = ahead.checked_sub(1).filter(|&index| !row[index].blocks.is_empty()) else { continue };
            let beside = [2, 0].map(|side| {
                let next = walk.floor.grid().tile_beside(first + index, side)? - first;
                (!row[next].blocks.is_empty()).then_some(&rims[next % 3])
            });
            let (tile, occupants, gauges) = (first + index, &mut row[index], &mut gauges[index % 3]);
            dispatch!(*level, simd => transport::sweep::<_, 0>(simd, walk, tile, occupants, gauges, beside, room));
            then(index, occupants, gauges);
        }
    }
}
