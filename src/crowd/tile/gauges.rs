//! The first half of a sweep: what each cell of a tile demands and supplies, and so what each face lets pass.

use fearless_simd::prelude::*;

use super::batch::{Batch, Planes};
use super::halo::Halo;
use super::land::{Land, with_land};
use super::rows::Rows;
use super::with_flux;
use crate::crowd::equations::flux::{Cell, Flux, GAUGE_PARTS, Gauge, Passage};
use crate::crowd::equations::headings::everyone;
use crate::crowd::equations::vector::Vector;
use crate::crowd::schedule::Prefetch;
use crate::crowd::{Law, Occupants, PEOPLE, Rules, Walk};
use crate::floor::{Axis, Bits, Row, SIDE, Side, Tile};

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
        for (part, row) in parts.iter_mut().zip(&self.0) {
            *part = batch.read(row);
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

/// Reads the gauges of some rows of a tile.
pub fn gauge_tile(walk: &Walk, axis: Axis, (tile, occupants): (usize, &Occupants), rows: Rows, gauges: &mut Gauges) {
    const ALL_ROWS: [usize; SIDE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    let rows = rows.within(&walk.floor.terrain[tile].rows);
    gauge_rows(walk, axis, (tile, occupants), &ALL_ROWS[rows.clone()], &mut gauges[rows]);
}

/// The sums over the streams wait in the gauges. Two short loops overlap their rows better than one long one.
pub fn gauge_rows(
    walk: &Walk,
    axis: Axis,
    (tile, occupants): (usize, &Occupants),
    rows: &[usize],
    gauges: &mut [GaugeRow],
) {
    if !occupants.is_occupied() {
        gauges.fill(GaugeRow::default());
    }
    let terrain = &*walk.floor.terrain[tile];
    for (index, block) in occupants.blocks.iter().enumerate() {
        let steering = walk.steering(block.stream, tile);
        let (paces, speed) = match steering {
            Some((steering, speed)) => (steering.paces(), speed),
            None => ([&Tile::ZERO; 4], 0.0),
        };
        let stream = Summand { planes: &block.planes[PEOPLE], rows: block.rows, paces, speed, is_first: index == 0 };
        with_flux!(walk, simd, flux => match axis {
            Axis::X => stream.add(simd, flux, Axis::X, rows, gauges),
            Axis::Y => stream.add(simd, flux, Axis::Y, rows, gauges),
        });
        if let Some(doorways) = &terrain.doorways {
            let faces = axis.sides()[0].across().map(|side| (side, &doorways[side], &terrain.outlets[side]));
            with_flux!(walk, simd, flux => stream.add_through_doorways(simd, flux, (faces, &terrain.thresholds), rows, gauges));
        }
    }
    let ahead = occupants.density_ahead();
    with_land!(walk, tile, land => with_flux!(walk, simd, flux => {
        match &walk.rules.law {
            // With a copy of the default law at hand, the compiler takes the choice of law out of the loop.
            Law::Anticipating(law) => complete(simd, flux, (walk.rules, &Law::Anticipating(*law)), (land, axis), ahead, rows, gauges),
            law => complete(simd, flux, (walk.rules, law), (land, axis), ahead, rows, gauges),
        }
    }));
}

/// One stream on a tile.
#[derive(Clone, Copy)]
struct Summand<'a> {
    planes: &'a Planes,
    rows: Rows,
    paces: [&'a Tile; 4],
    speed: f32,
    is_first: bool,
}

impl Summand<'_> {
    #[inline(always)]
    fn add<S: Simd, F: Flux>(self, simd: S, _: F, axis: Axis, rows: &[usize], gauges: &mut [GaugeRow]) {
        let [high, low] = axis.sides();
        for (row, gauge) in rows.iter().zip(gauges).filter(|(row, _)| self.is_first || self.rows.has(**row)) {
            for batch in Batch::across(simd, *row) {
                let f = batch.headings(self.planes);
                let rising = F::free_flow(&f, batch.load(self.paces[high]) * self.speed, high);
                let falling = F::free_flow(&f, batch.load(self.paces[low]) * self.speed, low);
                let people = everyone(&f);
                let mut sums = [rising, falling, people, people * self.speed];
                if !self.is_first {
                    for (sum, so_far) in sums.iter_mut().zip(&gauge.0) {
                        *sum += batch.read(so_far);
                    }
                }
                gauge.write(batch, &sums);
            }
        }
    }

    /// `faces` are the two sides on the other axis, each with its shares of doorways and its outlets.
    #[inline(always)]
    fn add_through_doorways<S: Simd, F: Flux>(
        self,
        simd: S,
        _: F,
        (faces, thresholds): ([(Side, &Tile, &Tile); 2], &Bits),
        rows: &[usize],
        gauges: &mut [GaugeRow],
    ) {
        for (row, GaugeRow([.., sums])) in rows.iter().zip(gauges).filter(|(row, _)| thresholds[**row] != 0) {
            for batch in Batch::across(simd, *row) {
                let f = batch.headings(self.planes);
                let mut flows = [batch.splat(0.0); 2];
                for (flow, (side, shares, outlets)) in flows.iter_mut().zip(faces) {
                    let stride = batch.load(self.paces[side]) * self.speed * batch.load(outlets);
                    *flow = F::free_flow(&f, stride, side).only(batch.load(shares).simd_gt(0.0));
                }
                let so_far = if self.is_first { batch.splat(0.0) } else { batch.read(sums) };
                batch.write(sums, so_far + (flows[0] + flows[1]));
            }
        }
    }
}

#[inline(always)]
fn complete<S: Simd, F: Flux, const IS_OPEN: bool, const IS_EVEN: bool>(
    simd: S,
    flux: F,
    (rules, law): (&Rules, &Law),
    (land, axis): (Land<IS_OPEN, IS_EVEN>, Axis),
    density_ahead: &Tile,
    rows: &[usize],
    gauges: &mut [GaugeRow],
) {
    let Rules { quality, ground, per_capacity, .. } = *rules;
    let [high, low] = axis.sides();
    let plain = ground.map(
        #[inline(always)]
        |value| S::f32s::splat(simd, value),
    );
    for (row, gauge) in rows.iter().zip(gauges) {
        for batch in Batch::across(simd, *row) {
            let scale = land.per_volume(batch) * per_capacity;
            let [rising, falling, people, briskness, .., through_doorways] = gauge.read(batch).parts();
            let cell = Cell {
                density: people * scale,
                density_ahead: batch.load(density_ahead),
                free_flow: [rising * scale, falling * scale],
                briskness: briskness * scale,
                through_doorways: through_doorways * scale,
                ground: if land.has_zones() { law.on(land.zone_quality(batch), quality) } else { plain },
                stress: land.stress(batch),
                depth: land.depth(batch, axis),
                is_inner: land.is_linked(batch, high) & land.is_linked(batch, low),
            };
            // Only doorways read the last two parts.
            let [parts @ .., free_speed, through_doorways] = flux.gauge(law, &cell).parts();
            gauge.write(batch, &parts);
            if land.has_doorways(batch.row) {
                batch.write(&mut gauge.0[GAUGE_PARTS - 2], free_speed);
                batch.write(&mut gauge.0[GAUGE_PARTS - 1], through_doorways);
            }
        }
    }
}

/// `gauges` are those of the tile to the west, of this one, and of the one to the east.
pub fn passages_x(
    walk: &Walk,
    (tile, rows): (usize, Rows),
    gauges: [&Gauges; 3],
    passages: &mut Passages,
    prefetch: &Prefetch,
) {
    with_land!(walk, tile, land => with_flux!(walk, simd, flux => {
        pass_x(simd, flux, (land, rows), gauges, passages, prefetch)
    }));
}

#[inline(always)]
fn pass_x<S: Simd, F: Flux, const IS_OPEN: bool, const IS_EVEN: bool>(
    simd: S,
    flux: F,
    (land, rows): (Land<IS_OPEN, IS_EVEN>, Rows),
    [west, own, east]: [&Gauges; 3],
    [eastwards, westwards]: &mut Passages,
    prefetch: &Prefetch,
) {
    for bottom in Batch::across(simd, 0) {
        let (west, west_place) = bottom.beside(Side::West, own, west);
        let (east, east_place) = bottom.beside(Side::East, own, east);
        for batch in bottom.in_rows(rows.within(&land.rows())) {
            prefetch.along(batch);
            let row = batch.row;
            let here = own[row].read(batch);
            let low = slide::<S>(Side::West, here, west[row].read(Batch { place: west_place, ..batch }));
            let high = slide::<S>(Side::East, here, east[row].read(Batch { place: east_place, ..batch }));
            eastwards[row].write(batch, flux.passage(&land.face(batch, Side::East), [&low, &here, &high]));
            westwards[row].write(batch, flux.passage(&land.face(batch, Side::West), [&high, &here, &low]));
        }
    }
}

#[inline(always)]
fn slide<S: Simd>(side: Side, own: Gauge<S::f32s>, next: Gauge<S::f32s>) -> Gauge<S::f32s> {
    let mut parts = own.parts();
    for (part, next) in parts.iter_mut().zip(next.parts()) {
        *part = Batch::<S>::slide(side, *part, next);
    }
    Gauge::of_parts(parts)
}

/// `halos` are those of the tiles below and above, from which people come each way.
pub fn passages_y(
    walk: &Walk,
    (tile, rows): (usize, Rows),
    own: &Gauges,
    halos: [Option<&Halo>; 2],
    passages: &mut Passages,
    prefetch: &Prefetch,
) {
    with_flux!(walk, simd, flux => {
        pass_in(simd, flux, walk, Side::North, (halos[0].filter(|_| rows.has(0)), own), &mut passages[0][SIDE]);
        pass_in(simd, flux, walk, Side::South, (halos[1].filter(|_| rows.has(SIDE - 1)), own), &mut passages[1][SIDE]);
    });
    let outside = [Halo::outermost(halos[0], 0), Halo::outermost(halos[1], 1)];
    with_land!(walk, tile, land => with_flux!(walk, simd, flux => {
        pass_y(simd, flux, (land, rows), (own, outside), passages, prefetch)
    }));
}

/// For those who leave a neighbour by one side, into the tile that has the gauges `own`.
#[inline(always)]
fn pass_in<S: Simd, F: Flux>(
    simd: S,
    flux: F,
    walk: &Walk,
    side: Side,
    (halo, own): (Option<&Halo>, &Gauges),
    passages: &mut PassageRow,
) {
    let Some(halo) = halo else { return };
    let [outer, inner] = halo.gauges(side.way());
    let first = &own[Halo::outer_row(side.opposite().way())];
    for batch in Batch::across(simd, Halo::outer_row(side.way())) {
        let face = <Land>::of(walk, halo.tile).face(batch, side);
        passages.write(batch, flux.passage(&face, [&inner.read(batch), &outer.read(batch), &first.read(batch)]));
    }
}

#[inline(always)]
fn pass_y<S: Simd, F: Flux, const IS_OPEN: bool, const IS_EVEN: bool>(
    simd: S,
    flux: F,
    (land, rows): (Land<IS_OPEN, IS_EVEN>, Rows),
    (own, [below, above]): (&Gauges, [&GaugeRow; 2]),
    [northwards, southwards]: &mut Passages,
    prefetch: &Prefetch,
) {
    for row in rows.within(&land.rows()) {
        for batch in Batch::across(simd, row) {
            prefetch.along(batch);
            let row = batch.row;
            let here = own[row].read(batch);
            let low = if row > 0 { &own[row - 1] } else { below }.read(batch);
            let high = own.get(row + 1).unwrap_or(above).read(batch);
            northwards[row].write(batch, flux.passage(&land.face(batch, Side::North), [&low, &here, &high]));
            southwards[row].write(batch, flux.passage(&land.face(batch, Side::South), [&high, &here, &low]));
        }
    }
}
