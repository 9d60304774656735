//! One sweep of Lie splitting over one tile. Every quantity moves by the same shares as the people who carry it.

use fearless_simd::prelude::*;

use super::faces::{self, Gauges, Shares};
use super::lanes::{Lanes, load, only, splat, transpose};
use super::people::PEOPLE;
use super::rim::{Rim, cosine};
use super::{Block, Occupants, Walk};
use crate::floor::{HALO, HEADINGS, Row, SIDE, Tile};
use crate::scenario::Scheme;

const NOTHING: Row = [0.0; SIDE];

/// Space to work in, so that no sweep has to clear its own.
pub struct Room {
    shares: Shares,
    drifting: Shares,
    /// One stream's.
    own: Shares,
}

impl Room {
    pub const EMPTY: Self = Self { shares: Shares::ZERO, drifting: Shares::ZERO, own: Shares::ZERO };
}

/// `gauges` holds the tile's own lines, and `beside` the rims of the tiles below and above it on the axis.
#[inline(always)]
pub fn sweep<S: Simd, const AXIS: usize>(
    simd: S,
    walk: &Walk,
    tile: usize,
    occupants: &mut Occupants,
    gauges: &mut Gauges,
    beside: [Option<&Rim>; 2],
    Room { shares, drifting, own }: &mut Room,
) {
    for (gauge, lines) in gauges.0.iter_mut().enumerate() {
        lines[..HALO].copy_from_slice(beside[0].map_or(&[NOTHING; HALO], |low| &low.gauges[1][gauge]));
        lines[HALO + SIDE..].copy_from_slice(beside[1].map_or(&[NOTHING; HALO], |high| &high.gauges[0][gauge]));
    }
    let (rules, terrain) = (walk.rules, &*walk.floor.terrain[tile]);
    let mut flux = rules.counts_flux.then_some(&mut occupants.flux[AXIS]);
    if let Some(flux) = &mut flux {
        **flux = Tile::ZERO;
    }
    match rules.scheme {
        Scheme::Upwind => faces::upwind(simd, rules, terrain, AXIS, gauges, shares),
        Scheme::LaxFriedrichs => {
            faces::lax_friedrichs(simd, rules, terrain, AXIS, gauges, [shares, drifting]);
            into_rows::<S, AXIS>(simd, drifting);
        }
    }
    into_rows::<S, AXIS>(simd, shares);
    for block in &mut occupants.blocks {
        let Some(movers) = Movers::of(walk, tile, block, beside) else { continue };
        match rules.scheme {
            Scheme::Upwind => movers.upwind::<S, AXIS>(simd, block, shares, own, flux.as_deref_mut()),
            Scheme::LaxFriedrichs => {
                movers.lax_friedrichs::<S, AXIS>(simd, block, [shares, drifting], own, flux.as_deref_mut());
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
    fn upwind<S: Simd, const AXIS: usize>(
        &self,
        simd: S,
        block: &mut Block,
        faces: &Shares,
        own: &mut Shares,
        mut flux: Option<&mut Tile>,
    ) {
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
                shift::<S, AXIS, true>(&mut planes[up], &rising, flux.as_deref_mut().filter(|_| counted));
                let falling = sent(simd, &planes[down], &own.falling, self.halo(1, quantity, down), scale, false);
                shift::<S, AXIS, false>(&mut planes[down], &falling, flux.as_deref_mut().filter(|_| counted));
            }
        }
    }

    #[inline(always)]
    fn lax_friedrichs<S: Simd, const AXIS: usize>(
        &self,
        simd: S,
        block: &mut Block,
        [spreading, drifting]: [&Shares; 2],
        own: &mut Shares,
        mut flux: Option<&mut Tile>,
    ) {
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
                shift::<S, AXIS, true>(plane, &rising, flux.as_deref_mut().filter(|_| counted));
                shift::<S, AXIS, false>(plane, &falling, flux.as_deref_mut().filter(|_| counted));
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
