//! The first half of a sweep: what each cell of a tile demands and supplies, and so what each face lets pass.

use fearless_simd::prelude::*;

use super::batch::Batch;
use super::halo::Halo;
use super::with_flux;
use crate::crowd::equations::flux::{Cell, Face, Flux, GAUGE_PARTS, Gauge, Passage};
use crate::crowd::equations::headings::everyone;
use crate::crowd::schedule::Prefetch;
use crate::crowd::{Occupants, PEOPLE, Rules, Walk};
use crate::floor::{Axis, Row, SIDE, Side, Terrain, Tile};

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct GaugeRow([Row; GAUGE_PARTS]);

pub type Gauges = [GaugeRow; SIDE];
pub static NO_GAUGES: Gauges = [GaugeRow([[0.0; SIDE]; GAUGE_PARTS]); SIDE];

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct PassageRow([Row; 2]);

/// By way: for each row of a tile, and then for the row outside it whose people come in that way.
pub type Passages = [[PassageRow; SIDE + 1]; 2];

impl GaugeRow {
    #[inline(always)]
    fn read<S: Simd>(&self, batch: Batch<S>) -> Gauge<S::f32s> {
        let mut parts = [batch.splat(0.0); GAUGE_PARTS];
        for part in 0..GAUGE_PARTS {
            parts[part] = batch.read(&self.0[part]);
        }
        Gauge::of_parts(parts)
    }

    #[inline(always)]
    fn read_beside<S: Simd>(&self, batch: Batch<S>, side: Side, beyond: &Self) -> Gauge<S::f32s> {
        let mut parts = [batch.splat(0.0); GAUGE_PARTS];
        for part in 0..GAUGE_PARTS {
            parts[part] = batch.read_beside(side, &self.0[part], &beyond.0[part]);
        }
        Gauge::of_parts(parts)
    }

    #[inline(always)]
    fn write<S: Simd>(&mut self, batch: Batch<S>, parts: &[S::f32s]) {
        for (row, part) in self.0.iter_mut().zip(parts) {
            batch.write(row, *part);
        }
    }
}

impl PassageRow {
    #[inline(always)]
    pub fn read<S: Simd>(&self, batch: Batch<S>) -> Passage<S::f32s> {
        Passage { forward: batch.read(&self.0[0]), sideways: batch.read(&self.0[1]) }
    }

    #[inline(always)]
    fn write<S: Simd>(&mut self, batch: Batch<S>, Passage { forward, sideways }: Passage<S::f32s>) {
        batch.write(&mut self.0[0], forward);
        batch.write(&mut self.0[1], sideways);
    }
}

/// Reads the gauges of a whole tile.
pub fn gauge_tile(walk: &Walk, axis: Axis, tile: usize, occupants: &Occupants, gauges: &mut Gauges) {
    const ALL_ROWS: [usize; SIDE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    match axis {
        Axis::X => {
            with_flux!(walk, simd, flux => gauge_rows(simd, flux, walk, Axis::X, (tile, occupants), &ALL_ROWS, gauges))
        }
        Axis::Y => {
            with_flux!(walk, simd, flux => gauge_rows(simd, flux, walk, Axis::Y, (tile, occupants), &ALL_ROWS, gauges))
        }
    }
}

#[inline(always)]
pub fn gauge_rows<S: Simd, F: Flux, const ROWS: usize>(
    simd: S,
    flux: F,
    walk: &Walk,
    axis: Axis,
    (tile, occupants): (usize, &Occupants),
    rows: &[usize; ROWS],
    gauges: &mut [GaugeRow; ROWS],
) {
    let Rules { ref law, ground, per_capacity, .. } = *walk.rules;
    let terrain = &*walk.floor.terrain[tile];
    let [high, low] = axis.sides();
    if !occupants.is_occupied() {
        gauges.fill(GaugeRow::default());
    }
    // The sums over the streams wait in the gauges. Two short loops overlap their rows better than one long one.
    for (index, block) in occupants.blocks.iter().enumerate() {
        let steering = walk.steering(block.stream, tile);
        let (pace, speed) = steering.map_or((&Tile::ZERO, 0.0), |(steering, speed)| (&steering.pace, speed));
        let planes = &block.planes[PEOPLE];
        for (row, gauge) in rows.iter().zip(gauges.iter_mut()) {
            for batch in Batch::across(simd, *row) {
                let f = batch.headings(planes);
                let stride = batch.load(pace) * speed;
                let people = everyone(&f);
                let mut sums = [F::free_flow(&f, stride, high), F::free_flow(&f, stride, low), people, people * speed];
                if index > 0 {
                    for (sum, so_far) in sums.iter_mut().zip(&gauge.0) {
                        *sum += batch.read(so_far);
                    }
                }
                gauge.write(batch, &sums);
            }
        }
    }
    let density_ahead = occupants.density_ahead.as_deref().unwrap_or(&Tile::ZERO);
    let plain = ground.map(
        #[inline(always)]
        |value| S::f32s::splat(simd, value),
    );
    for (row, gauge) in rows.iter().zip(gauges) {
        for batch in Batch::across(simd, *row) {
            let scale = batch.load(&terrain.per_volume) * per_capacity;
            let [rising, falling, people, briskness, ..] = gauge.read(batch).parts();
            let cell = Cell {
                density: people * scale,
                density_ahead: batch.load(density_ahead),
                free_flow: [rising * scale, falling * scale],
                briskness: briskness * scale,
                ground: if terrain.zones.is_some() {
                    law.on(batch.load(&terrain.quality) * ground.quality)
                } else {
                    plain
                },
                depth: batch.load(&terrain.depths[axis]),
                is_inner: batch.mask(&terrain.links[high]) & batch.mask(&terrain.links[low]),
            };
            gauge.write(batch, &flux.gauge(law, &cell).parts());
        }
    }
}

#[inline(always)]
pub fn face<S: Simd>(batch: Batch<S>, terrain: &Terrain, quality: f32, side: Side) -> Face<S::f32s> {
    let [quality, shared_quality] = match &terrain.zones {
        Some(zones) => [batch.load(&terrain.quality) * quality, batch.load(&zones[side]) * quality],
        None => [batch.splat(quality); 2],
    };
    Face {
        side,
        outlet: batch.load(&terrain.outlets[side]),
        plain_outlet: batch.load(&terrain.plain_outlets[side]),
        quality,
        shared_quality,
        doorway: terrain.doorways.as_ref().map(
            #[inline(always)]
            |doorways| batch.load(&doorways[side]),
        ),
    }
}

/// `gauges` are those of the tile to the west, of this one, and of the one to the east.
pub fn passages_x(walk: &Walk, tile: usize, gauges: [&Gauges; 3], passages: &mut Passages, prefetch: &Prefetch) {
    let [west, own, east] = gauges;
    let terrain = &*walk.floor.terrain[tile];
    let quality = walk.rules.ground.quality;
    with_flux!(walk, simd, flux => for row in 0..SIDE {
        prefetch.row(simd, row);
        for batch in Batch::across(simd, row) {
            let here = own[row].read(batch);
            let low = own[row].read_beside(batch, Side::West, &west[row]);
            let high = own[row].read_beside(batch, Side::East, &east[row]);
            passages[0][row].write(batch, flux.passage(&face(batch, terrain, quality, Side::East), [&low, &here, &high]));
            passages[1][row].write(batch, flux.passage(&face(batch, terrain, quality, Side::West), [&high, &here, &low]));
        }
    });
}

/// `halos` are those of the tiles below and above, from which people come each way.
pub fn passages_y(
    walk: &Walk,
    tile: usize,
    own: &Gauges,
    halos: [Option<&Halo>; 2],
    passages: &mut Passages,
    prefetch: &Prefetch,
) {
    let terrain = &*walk.floor.terrain[tile];
    let quality = walk.rules.ground.quality;
    let [below, above] = [0, 1].map(|way| halos[way].map_or(&NO_GAUGES[0], |halo| halo.gauges(way)[0]));
    with_flux!(walk, simd, flux => {
        for side in Axis::Y.sides() {
            let way = side.way();
            let Some(halo) = halos[way] else { continue };
            let [outer, inner] = halo.gauges(way);
            for batch in Batch::across(simd, Halo::outer_row(way)) {
                let face = face(batch, &walk.floor.terrain[halo.tile], quality, side);
                let first = own[Halo::outer_row(1 - way)].read(batch);
                passages[way][SIDE].write(batch, flux.passage(&face, [&inner.read(batch), &outer.read(batch), &first]));
            }
        }
        for row in 0..SIDE {
            prefetch.row(simd, row);
            for batch in Batch::across(simd, row) {
                let here = own[row].read(batch);
                let low = if row > 0 { &own[row - 1] } else { below }.read(batch);
                let high = own.get(row + 1).unwrap_or(above).read(batch);
                passages[0][row].write(batch, flux.passage(&face(batch, terrain, quality, Side::North), [&low, &here, &high]));
                passages[1][row].write(batch, flux.passage(&face(batch, terrain, quality, Side::South), [&high, &here, &low]));
            }
        }
    });
}
