//! The second part of a sweep: what each face of a tile lets pass, given the gauges on both sides of it.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::gauges::{GaugeLines, GaugePane};
use super::halo::Halo;
use super::land::{Land, with_scheme};
use super::prefetch::{Fetch, Prefetch};
use super::window::PaneMut;
use crate::crowd::Walk;
use crate::crowd::batch::Batch;
use crate::crowd::equations::flux::{Flux, GAUGE_PARTS, Gauge, Passage};
use crate::crowd::rows::Rows;
use crate::floor::{Row, SIDE, Side};

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct PassageRow([Row; 2]);

/// By way: for each row of a tile, and then for the row outside it whose people come in that way.
pub type Passages = [[PassageRow; SIDE + 1]; 2];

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

/// The pane must have the columns on both sides of the tile.
pub fn passages_x(
    walk: &Walk,
    (tile, rows): (usize, Rows),
    gauges: GaugePane,
    [eastwards, westwards]: &mut Passages,
    prefetch: &mut Prefetch,
) {
    let fetches = [prefetch.take(), prefetch.take()];
    with_scheme!(walk, tile, simd, flux, land => {
        pass(simd, flux, (land, rows, Side::East), gauges, eastwards, fetches[0]);
        pass(simd, flux, (land, rows, Side::West), gauges, westwards, fetches[1]);
    });
}

/// `halos` are those of the tiles below and above, from which people come each way.
pub fn passages_y(
    walk: &Walk,
    (tile, rows): (usize, Rows),
    gauges: &mut PaneMut<GAUGE_PARTS>,
    halos: [Option<&Halo>; 2],
    [northwards, southwards]: &mut Passages,
    prefetch: &mut Prefetch,
) {
    for (side, halo) in [Side::North, Side::South].into_iter().zip(halos) {
        let first_row = Halo::outer_row(side.opposite().way());
        if !rows.has(first_row) {
            continue;
        }
        dispatch!(walk.level, _simd => match halo {
            Some(halo) => gauges.margin(side.opposite()).copy(halo.gauges(side.way())[0]),
            None => gauges.margin(side.opposite()).clear(),
        });
        let Some(halo) = halo else { continue };
        let first = gauges.shared().row(first_row);
        with_scheme!(walk, halo.tile, simd, flux, land => match side {
            Side::North => pass_in(simd, flux, (land, Side::North), (halo, first), &mut northwards[SIDE]),
            _ => pass_in(simd, flux, (land, Side::South), (halo, first), &mut southwards[SIDE]),
        });
    }
    let gauges = gauges.shared();
    let fetches = [prefetch.take(), prefetch.take()];
    with_scheme!(walk, tile, simd, flux, land => {
        pass(simd, flux, (land, rows, Side::North), gauges, northwards, fetches[0]);
        pass(simd, flux, (land, rows, Side::South), gauges, southwards, fetches[1]);
    });
}

/// One side at a time leaves the registers room for the constants.
#[inline(always)]
fn pass<S: Simd, F: Flux, const IS_OPEN: bool, const IS_EVEN: bool>(
    simd: S,
    flux: F,
    (land, rows, side): (Land<IS_OPEN, IS_EVEN>, Rows, Side),
    gauges: GaugePane,
    passages: &mut [PassageRow; SIDE + 1],
    fetch: Fetch,
) {
    let gauges = gauges.checked();
    for row in rows.within(&land.rows()) {
        fetch.along(simd, row);
        for batch in Batch::across(simd, row) {
            let behind = Gauge::of_parts(gauges.beside(batch, side.opposite()));
            let here = Gauge::of_parts(gauges.read(batch));
            let beyond = Gauge::of_parts(gauges.beside(batch, side));
            passages[batch.row].write(batch, flux.passage(&land.face(batch, side), [&behind, &here, &beyond]));
        }
    }
}

/// For those who leave a neighbour by one side, into the `first` row of a tile.
#[inline(always)]
fn pass_in<S: Simd, F: Flux, const IS_OPEN: bool, const IS_EVEN: bool>(
    simd: S,
    flux: F,
    (land, side): (Land<IS_OPEN, IS_EVEN>, Side),
    (halo, first): (&Halo, GaugeLines),
    passages: &mut PassageRow,
) {
    let [outer, inner] = halo.gauges(side.way());
    for batch in Batch::across(simd, Halo::outer_row(side.way())) {
        let behind = Gauge::of_parts(inner.read(batch));
        let here = Gauge::of_parts(outer.read(batch));
        let beyond = Gauge::of_parts(first.read(batch));
        passages.write(batch, flux.passage(&land.face(batch, side), [&behind, &here, &beyond]));
    }
}
