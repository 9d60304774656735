//! One sweep of Lie splitting over one tile. Every quantity moves by the same shares as the people who carry it.

use fearless_simd::prelude::*;

use super::faces::{self, Gauges, Shares};
use super::lanes::{Lanes, load, only, splat, transpose};
use super::people::PEOPLE;
use super::rim::{self, GAUGES, Rim, cosine};
use super::{Block, Occupants, Walk};
use crate::floor::{HALO, HEADINGS, LINES, Row, SIDE, Tile};
use crate::scenario::Scheme;

const NOTHING: Row = [0.0; SIDE];

#[inline(always)]
pub fn sweep<S: Simd, const AXIS: usize>(simd: S, walk: &Walk, tile: usize, occupants: &mut Occupants, rims: &[Rim]) {
    let beside = [AXIS + 2, AXIS].map(|side| walk.floor.grid().tile_beside(tile, side).map(|tile| &rims[tile]));
    let mut gauges: Gauges = [[NOTHING; LINES]; GAUGES];
    rim::measure::<S, AXIS>(
        simd,
        walk,
        tile,
        &occupants.blocks,
        gauges.each_mut().map(|lines| &mut lines[HALO..]),
        false,
    );
    for (gauge, lines) in gauges.iter_mut().enumerate() {
        if let Some(low) = beside[0] {
            lines[..HALO].copy_from_slice(&low.gauges[1][gauge]);
        }
        if let Some(high) = beside[1] {
            lines[HALO + SIDE..].copy_from_slice(&high.gauges[0][gauge]);
        }
    }
    let (rules, terrain) = (walk.rules, &*walk.floor.terrain[tile]);
    let flux = &mut occupants.flux[AXIS];
    *flux = Tile::ZERO;
    let mut shares = Shares::ZERO;
    match rules.scheme {
        Scheme::Upwind => {
            faces::upwind(simd, rules, terrain, AXIS, &gauges, &mut shares);
            into_rows::<S, AXIS>(simd, &mut shares);
            for block in &mut occupants.blocks {
                if let Some(movers) = Movers::of(walk, tile, block, beside) {
                    movers.upwind::<S, AXIS>(simd, block, &shares, flux);
                }
            }
        }
        Scheme::LaxFriedrichs => {
            let mut drifting = Shares::ZERO;
            faces::lax_friedrichs(simd, rules, terrain, AXIS, &gauges, [&mut shares, &mut drifting]);
            into_rows::<S, AXIS>(simd, &mut shares);
            into_rows::<S, AXIS>(simd, &mut drifting);
            for block in &mut occupants.blocks {
                if let Some(movers) = Movers::of(walk, tile, block, beside) {
                    movers.lax_friedrichs::<S, AXIS>(simd, block, [&shares, &drifting], flux);
                }
            }
        }
    }
}

/// Turns the shares of the tile's own cells from lines across the axis into rows. The halo's stay lines.
#[inline(always)]
fn into_rows<S: Simd, const AXIS: usize>(simd: S, shares: &mut Shares) {
    if AXIS == 0 {
        transpose(simd, &mut shares.rising[1..]);
        transpose(simd, &mut shares.falling[..SIDE]);
    }
}

/// One stream on a tile and on the line of cells at either end of it.
struct Movers<'a> {
    pace: &'a Tile,
    speed: f32,
    halo_pace: [&'a Row; 2],
    halo_planes: [&'a [Row]; 2],
}

impl<'a> Movers<'a> {
    #[inline(always)]
    fn of(walk: &'a Walk, tile: usize, block: &Block, beside: [Option<&'a Rim>; 2]) -> Option<Self> {
        let (steering, speed) = walk.steering(block.stream, tile)?;
        let [low, high] =
            [0, 1].map(|end| beside[end].and_then(|rim| rim.of(block.stream, 1 - end)).unwrap_or((&NOTHING, &[])));
        Some(Self { pace: &steering.pace, speed, halo_pace: [low.0, high.0], halo_planes: [low.1, high.1] })
    }

    /// The pace of the cells that `Shares` lists at an index, rising and falling.
    #[inline(always)]
    fn paces<S: Simd>(&self, simd: S, index: usize) -> [Lanes<S>; 2] {
        let rising = if index == 0 { self.halo_pace[0] } else { &self.pace.0[index - 1] };
        let falling = if index == SIDE { self.halo_pace[1] } else { &self.pace.0[index] };
        [load(simd, rising) * self.speed, load(simd, falling) * self.speed]
    }

    #[inline(always)]
    fn halo(&self, end: usize, quantity: usize, heading: usize) -> &Row {
        self.halo_planes[end].get(quantity * HEADINGS + heading).unwrap_or(&NOTHING)
    }

    #[inline(always)]
    fn upwind<S: Simd, const AXIS: usize>(&self, simd: S, block: &mut Block, faces: &Shares, flux: &mut Tile) {
        let mut own = Shares::ZERO;
        for index in 0..=SIDE {
            let [rising, falling] = self.paces(simd, index);
            own.rising[index] = *(load(simd, &faces.rising[index]) * rising);
            own.falling[index] = *(load(simd, &faces.falling[index]) * falling);
        }
        for (quantity, planes) in block.planes.iter_mut().enumerate() {
            for slant in [HEADINGS - 1, 0, 1] {
                let (up, down) = ((2 * AXIS + slant) % HEADINGS, (2 * AXIS + 4 + slant) % HEADINGS);
                let (scale, counted) = (cosine(AXIS, up), quantity == PEOPLE);
                let rising = sent(simd, &planes[up], &own.rising, self.halo(0, quantity, up), scale, true);
                shift::<S, AXIS, true>(&mut planes[up], &rising, counted.then_some(&mut *flux));
                let falling = sent(simd, &planes[down], &own.falling, self.halo(1, quantity, down), scale, false);
                shift::<S, AXIS, false>(&mut planes[down], &falling, counted.then_some(&mut *flux));
            }
        }
    }

    #[inline(always)]
    fn lax_friedrichs<S: Simd, const AXIS: usize>(
        &self,
        simd: S,
        block: &mut Block,
        [spreading, drifting]: [&Shares; 2],
        flux: &mut Tile,
    ) {
        let mut own = Shares::ZERO;
        for heading in 0..HEADINGS {
            let along = cosine(AXIS, heading);
            for index in 0..=SIDE {
                let [rising, falling] = self.paces(simd, index);
                let up = load(simd, &spreading.rising[index]) + load(simd, &drifting.rising[index]) * rising * along;
                let down =
                    load(simd, &spreading.falling[index]) - load(simd, &drifting.falling[index]) * falling * along;
                own.rising[index] = *only(rising.simd_gt(0.0), up);
                own.falling[index] = *only(falling.simd_gt(0.0), down);
            }
            for (quantity, planes) in block.planes.iter_mut().enumerate() {
                let (plane, counted) = (&mut planes[heading], quantity == PEOPLE);
                let rising = sent(simd, plane, &own.rising, self.halo(0, quantity, heading), 1.0, true);
                let falling = sent(simd, plane, &own.falling, self.halo(1, quantity, heading), 1.0, false);
                shift::<S, AXIS, true>(plane, &rising, counted.then_some(&mut *flux));
                shift::<S, AXIS, false>(plane, &falling, counted.then_some(&mut *flux));
            }
        }
    }
}

/// What each row of a plane sends one way, and what the halo behind it sends in.
struct Sent<S: Simd> {
    rows: [Lanes<S>; SIDE],
    from_halo: Lanes<S>,
}

/// Both tiles at a face work out the same product, so what one loses the other gains exactly.
#[inline(always)]
fn sent<S: Simd>(simd: S, plane: &Tile, shares: &[Row; SIDE + 1], halo: &Row, scale: f32, rises: bool) -> Sent<S> {
    let mut rows = [splat(simd, 0.0); SIDE];
    for row in 0..SIDE {
        rows[row] = load(simd, &shares[row + usize::from(rises)]) * scale * load(simd, &plane.0[row]);
    }
    Sent { rows, from_halo: load(simd, &shares[if rises { 0 } else { SIDE }]) * scale * load(simd, halo) }
}

#[inline(always)]
fn shift<S: Simd, const AXIS: usize, const RISES: bool>(plane: &mut Tile, sent: &Sent<S>, mut flux: Option<&mut Tile>) {
    let simd = sent.from_halo.simd;
    for row in 0..SIDE {
        let leaving = sent.rows[row];
        let arriving = match (AXIS, RISES) {
            (0, true) => splat(simd, sent.from_halo[row]).slide::<{ SIDE - 1 }>(leaving),
            (0, false) => leaving.slide::<1>(sent.from_halo[row]),
            (_, true) if row > 0 => sent.rows[row - 1],
            (_, false) if row < SIDE - 1 => sent.rows[row + 1],
            _ => sent.from_halo,
        };
        plane.0[row] = *(load(simd, &plane.0[row]) + (arriving - leaving));
        if let Some(flux) = &mut flux {
            let so_far = load(simd, &flux.0[row]);
            flux.0[row] = *if RISES { so_far + leaving } else { so_far - arriving };
        }
    }
}
