//! How people move, as measured by the rules that move them.

use fearless_simd::prelude::*;

use super::batch::Batch;
use super::equations::flux::Flux;
use super::equations::headings::bound_for;
use super::rows::Rows;
use super::rules::Transport;
use super::tile::{Halo, Land, Passages, Scratch, gauge_tile, passages_x, passages_y, with_flux};
use super::{Block, Occupants, PEOPLE, People, Stream, Walk};
use crate::floor::flood::NO_CELLS;
use crate::floor::{Axis, Side, Tile};

impl People {
    /// For each block on a tile that can walk and is wanted: its people times their velocity over the top speed, along each axis.
    /// Sidesteps are left out.
    pub fn momenta<'a>(
        &'a self,
        walk: &'a Walk,
        tile: usize,
        is_wanted: impl Fn(Stream) -> bool + 'a,
    ) -> impl Iterator<Item = (&'a Block, [Tile; 2])> + 'a {
        let wanted = self.tiles[tile].blocks.iter().filter(|block| is_wanted(block.stream));
        let speeds = self.speeds(walk, tile, Rows::of_all(wanted.map(|block| block.rows)));
        self.tiles[tile].blocks.iter().filter(move |block| is_wanted(block.stream)).filter_map(move |block| {
            let (paces, speed) = walk.paces(block.stream, tile)?;
            let mut momenta = [Tile::ZERO; 2];
            fearless_simd::dispatch!(walk.level, simd => for row in block.rows.range() {
                for batch in Batch::across(simd, row) {
                    let f = batch.headings(&block.planes[PEOPLE]);
                    let stride = speed * walk.rules.quality;
                    for (axis, momentum) in Axis::BOTH.into_iter().zip(&mut momenta) {
                        let [high, low] = axis.sides();
                        let rising = bound_for(&f, high) * batch.load(&speeds[high]) * batch.load(paces[high]);
                        let falling = bound_for(&f, low) * batch.load(&speeds[low]) * batch.load(paces[low]);
                        batch.store(momentum, (rising - falling) * stride);
                    }
                }
            });
            Some((block, momenta))
        })
    }

    /// The share of their free speed at which people walk towards each side, in some rows.
    fn speeds(&self, walk: &Walk, tile: usize, rows: Rows) -> [Tile; 4] {
        // The second-order correction makes up for where in its cell the crowd is, and is nobody's speed.
        let mut rules = walk.rules.clone();
        if let Transport::Upwind(flux) = &mut rules.transport {
            *flux = flux.first_order();
        }
        let walk = &Walk { rules: &rules, ..*walk };
        let beside = |side: Side| {
            let is_linked = walk.floor.terrain[tile].linked_beyond(&rows.cells(), side) != NO_CELLS;
            walk.floor.grid().tile_beside(tile, side as usize).filter(|_| is_linked)
        };
        let halo = |tile: usize| {
            let mut halo = Halo::default();
            halo.publish(walk, (tile, 0), &self.tiles[tile]);
            halo
        };
        let halos = [Side::South, Side::North].map(|side| beside(side).map(halo));
        let halos = [0, 1].map(|way| halos[way].as_ref().filter(|halo| halo.is_linked[way]));
        let mut passages = [Passages::default(); 2];
        let nobody = Occupants::default();
        Scratch::with(|Scratch { gauges, prefetch, .. }| {
            gauges.widen_to(3);
            for (place, next) in [beside(Side::West), Some(tile), beside(Side::East)].into_iter().enumerate() {
                let on = next.map_or((tile, &nobody), |next| (next, &self.tiles[next]));
                gauge_tile(walk, Axis::X, on, rows.bits(), &mut gauges.pane_mut(place));
            }
            passages_x(walk, (tile, rows), gauges.pane(1), &mut passages[0], prefetch);
            gauge_tile(
                walk,
                Axis::Y,
                (tile, &self.tiles[tile]),
                rows.widened([true; 2]).bits(),
                &mut gauges.pane_mut(1),
            );
            passages_y(walk, (tile, rows), &mut gauges.pane_mut(1), halos, &mut passages[1], prefetch);
        });
        with_flux!(walk, simd, flux => speeds_at(simd, flux, walk, (tile, rows), &passages))
    }
}

#[inline(always)]
fn speeds_at<S: Simd, F: Flux>(
    simd: S,
    _: F,
    walk: &Walk,
    (tile, rows): (usize, Rows),
    passages: &[Passages; 2],
) -> [Tile; 4] {
    let mut speeds = [Tile::ZERO; 4];
    for axis in Axis::BOTH {
        for side in axis.sides() {
            for batch in Batch::over(simd, rows.range()) {
                let face = <Land>::of(walk, tile).face(batch, side);
                batch.store(&mut speeds[side], F::speed(passages[axis][side.way()][batch.row].read(batch), &face));
            }
        }
    }
    speeds
}
