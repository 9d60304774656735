//! One sweep of Lie splitting over one tile. Every quantity moves by the same shares as the people who carry it.
//!
//! Along y, a tile works out for itself who comes in from its neighbours' rims. Along x, one thread has the whole row of
//! tiles, and hands over whoever spills out of each. Either way, what one cell loses the next one gains exactly.

use fearless_simd::prelude::*;

use super::fetch::Ahead;
use super::flux::{Face, Flux, Gauge};
use super::headings::{Planes, everyone, row_of};
use super::lanes::{Lanes, load, splat};
use super::rim::{Edge, Rim};
use super::{Block, Occupants, PEOPLE, Walk};
use crate::floor::{Row, SIDE, Tile};

pub type Gauges = [Gauge; SIDE];
/// By way, for each row of a tile and then for the row outside it whose people come in that way.
pub type Shares = [[Row; SIDE + 1]; 2];
/// By way, for each block and quantity: who left a tile along x.
pub type Spill = [Vec<Edge>; 2];

pub static NO_GAUGES: Gauges = [Gauge::EMPTY; SIDE];
pub const ALL_ROWS: [usize; SIDE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const NOTHING: Row = [0.0; SIDE];

/// Reads the gauges in some rows of a tile.
#[inline(always)]
pub fn measure<S: Simd, F: Flux, const AXIS: usize, const ROWS: usize>(
    simd: S,
    walk: &Walk,
    tile: usize,
    blocks: &[Block],
    rows: &[usize; ROWS],
    gauges: &mut [Gauge; ROWS],
) {
    let (rules, terrain) = (walk.rules, &*walk.floor.terrain[tile]);
    let (flux, plain, per_capacity) = (F::new(rules), rules.ground.spread(simd), rules.per_capacity);
    // The sums wait in the gauges. Two short loops overlap their rows better than one long one.
    for (index, block) in blocks.iter().enumerate() {
        let steering = walk.steering(block.stream, tile);
        let (pace, speed) = steering.map_or((&Tile::ZERO, 0.0), |(steering, speed)| (&steering.pace, speed));
        let planes = &block.planes[PEOPLE];
        for (row, gauge) in rows.iter().map(|row| row % SIDE).zip(gauges.iter_mut()) {
            let (f, scale) = (row_of(simd, planes, row), load(simd, &terrain.per_volume.0[row]) * per_capacity);
            let mut density = everyone(&f) * scale;
            let mut moving = F::moving(&f, load(simd, &pace.0[row]) * speed, scale, AXIS);
            if index > 0 {
                let so_far = gauge.seen(simd);
                density += so_far.supply;
                moving = [moving[0] + so_far.moving[0], moving[1] + so_far.moving[1]];
            }
            (gauge.supply, gauge.moving) = (*density, [*moving[0], *moving[1]]);
        }
    }
    for (row, gauge) in rows.iter().map(|row| row % SIDE).zip(gauges) {
        let inner = terrain.links[AXIS][row] & terrain.links[AXIS + 2][row];
        let ground = match terrain.zones {
            Some(_) => rules.law.on(load(simd, &terrain.quality.0[row]) * rules.quality),
            None => plain,
        };
        let density = load(simd, &gauge.supply);
        flux.gauge(gauge, &ground, density, rules.law.speed(density, &ground), inner);
    }
}

/// `gauges` are those of the tile to the west, of this one, and of the one to the east.
#[inline(always)]
pub fn share_along_x<S: Simd, F: Flux>(
    simd: S,
    walk: &Walk,
    tile: usize,
    [west, own, east]: [&Gauges; 3],
    shares: &mut Shares,
    ahead: &Ahead,
) {
    let (flux, terrain) = (F::new(walk.rules), &*walk.floor.terrain[tile]);
    for row in 0..SIDE {
        ahead.fetch(simd, row);
        let here = own[row].seen(simd);
        let (low, high) = (west[row].seen(simd).slide::<{ SIDE - 1 }>(here), here.slide::<1>(east[row].seen(simd)));
        shares[0][row] = *flux.share(Face { terrain, row, side: 0 }, &low, &own[row], &high);
        shares[1][row] = *flux.share(Face { terrain, row, side: 2 }, &high, &own[row], &low);
    }
}

/// `behind` has, for each way, the occupied tile from which people come that way, and its rim.
#[inline(always)]
pub fn share_along_y<S: Simd, F: Flux>(
    simd: S,
    walk: &Walk,
    tile: usize,
    (own, behind): (&Gauges, &[Option<(usize, &Rim)>; 2]),
    shares: &mut Shares,
    ahead: &Ahead,
) {
    let (flux, terrain) = (F::new(walk.rules), &*walk.floor.terrain[tile]);
    let mut outside = [&Gauge::EMPTY; 2];
    for way in 0..2 {
        let Some((tile, rim)) = behind[way] else { continue };
        let ([outer, inner], first) = (rim.gauges(way), &own[way * (SIDE - 1)]);
        let face = Face { terrain: &walk.floor.terrain[tile], row: (1 - way) * (SIDE - 1), side: 1 + 2 * way };
        shares[way][SIDE] = *flux.share(face, &inner.seen(simd), outer, &first.seen(simd));
        outside[way] = outer;
    }
    for row in 0..SIDE {
        ahead.fetch(simd, row);
        let low = if row > 0 { &own[row - 1] } else { outside[0] }.seen(simd);
        let high = own.get(row + 1).unwrap_or(outside[1]).seen(simd);
        shares[0][row] = *flux.share(Face { terrain, row, side: 1 }, &low, &own[row], &high);
        shares[1][row] = *flux.share(Face { terrain, row, side: 3 }, &high, &own[row], &low);
    }
}

/// Moves every block of a tile. Along x `behind` is empty, and along y nobody spills.
#[inline(always)]
pub fn carry<S: Simd, F: Flux, const AXIS: usize>(
    simd: S,
    walk: &Walk,
    (tile, occupants): (usize, &mut Occupants),
    (gauges, shares): (&Gauges, &Shares),
    behind: &[Option<(usize, &Rim)>; 2],
    spill: &mut Spill,
) {
    let mut outflow =
        walk.rules.counts_flux.then(|| &mut **occupants.outflow.get_or_insert_with(|| Box::new([Tile::ZERO; 4])));
    if let Some(outflow) = &mut outflow {
        (outflow[AXIS], outflow[AXIS + 2]) = (Tile::ZERO, Tile::ZERO);
    }
    for (index, block) in occupants.blocks.iter_mut().enumerate() {
        let Some((steering, speed)) = walk.steering(block.stream, tile) else { continue };
        let (first, quantities) = (index * block.planes.len(), block.planes.len());
        let incoming = [Incoming::of(walk, block, 0, behind[0]), Incoming::of(walk, block, 1, behind[1])];
        let end = if AXIS == 0 { first + quantities } else { 0 };
        if spill[0].len() < end {
            spill.iter_mut().for_each(|spill| spill.resize(end, Edge::default()));
        }
        let [rising, falling] = &mut *spill;
        let spill = [&mut rising[first.min(end)..end], &mut falling[first.min(end)..end]];
        let (planes, pace, outflow) = (&mut block.planes[..], &steering.pace, outflow.as_deref_mut());
        let mut movers = Movers { planes, speed, pace, gauges, shares, incoming, spill, outflow };
        F::new(walk.rules).carry::<S, AXIS>(simd, &mut movers);
    }
}

/// Gives those who spilt over one side of a tile, west or east, to the tile there.
#[inline(always)]
pub fn hand_over<F: Flux>(walk: &Walk, spill: &Spill, side: usize, from: &Occupants, to: &mut Occupants) {
    let column = if side == 0 { 0 } else { SIDE - 1 };
    for (index, block) in from.blocks.iter().enumerate().filter(|(_, block)| walk.is_walking(block.stream)) {
        let Some(heir) = to.blocks.iter_mut().find(|heir| heir.stream == block.stream) else { continue };
        for (planes, spilt) in heir.planes.iter_mut().zip(&spill[side / 2][index * block.planes.len()..]) {
            for &heading in F::LEAVING[side] {
                for row in 0..SIDE {
                    planes[heading].0[row][column] += spilt.0[heading][row];
                }
            }
        }
    }
}

/// One stream in the row just outside a tile.
struct Incoming<'a> {
    gauge: &'a Gauge,
    pace: &'a Row,
    /// By quantity.
    edges: &'a [Edge],
}

impl<'a> Incoming<'a> {
    #[inline(always)]
    fn of(walk: &'a Walk, block: &Block, way: usize, behind: Option<(usize, &'a Rim)>) -> Self {
        if let Some((tile, rim)) = behind
            && let Some(edges) = rim.edges(block.stream, way, block.planes.len())
            && let Some((steering, _)) = walk.steering(block.stream, tile)
        {
            return Self { gauge: rim.gauges(way)[0], pace: &steering.pace.0[(1 - way) * (SIDE - 1)], edges };
        }
        Self { gauge: &Gauge::EMPTY, pace: &NOTHING, edges: &[] }
    }
}

/// One stream on a tile. A line is one of its rows or, numbered `SIDE`, the row whose people come in along y.
pub struct Movers<'a> {
    pub planes: &'a mut [Planes],
    pub speed: f32,
    pace: &'a Tile,
    gauges: &'a Gauges,
    shares: &'a Shares,
    incoming: [Incoming<'a>; 2],
    spill: [&'a mut [Edge]; 2],
    outflow: Option<&'a mut [Tile; 4]>,
}

impl Movers<'_> {
    #[inline(always)]
    pub fn lines(side: usize) -> usize {
        SIDE + side % 2
    }

    #[inline(always)]
    pub fn share<S: Simd>(&self, simd: S, side: usize, line: usize) -> Lanes<S> {
        load(simd, &self.shares[side / 2][line])
    }

    #[inline(always)]
    pub fn pace<S: Simd>(&self, simd: S, side: usize, line: usize) -> Lanes<S> {
        load(simd, self.pace.0.get(line).unwrap_or(self.incoming[side / 2].pace))
    }

    #[inline(always)]
    pub fn gauge(&self, side: usize, line: usize) -> &Gauge {
        self.gauges.get(line).unwrap_or(self.incoming[side / 2].gauge)
    }

    /// Sends a share of each line of a plane towards a side. The shares are of the plane as it is, or as it was `before`.
    #[inline(always)]
    pub fn shift<S: Simd>(
        &mut self,
        side: usize,
        quantity: usize,
        heading: usize,
        shares: &[Lanes<S>; SIDE + 1],
        before: Option<&Tile>,
    ) {
        let (simd, plane) = (shares[0].simd, &mut self.planes[quantity][heading]);
        if let Some(outflow) = self.outflow.as_deref_mut().filter(|_| quantity == PEOPLE) {
            for (row, sum) in outflow[side].0.iter_mut().enumerate() {
                *sum = *shares[row].mul_add(load(simd, &before.unwrap_or(plane).0[row]), load(simd, sum));
            }
        }
        if side % 2 == 1 {
            let outside = self.incoming[side / 2].edges.get(quantity).map_or(&NOTHING, |edge| &edge.0[heading]);
            let mut arriving = shares[SIDE] * load(simd, outside);
            for step in 0..SIDE {
                let row = if side == 1 { step } else { SIDE - 1 - step };
                let leaving = shares[row] * load(simd, &before.unwrap_or(plane).0[row]);
                plane.0[row] = *(load(simd, &plane.0[row]) - leaving + arriving);
                arriving = leaving;
            }
            return;
        }
        let (spilt, nobody) = (&mut self.spill[side / 2][quantity].0[heading], splat(simd, 0.0));
        for row in 0..SIDE {
            let leaving = shares[row] * load(simd, &before.unwrap_or(plane).0[row]);
            let arriving = if side == 0 { nobody.slide::<{ SIDE - 1 }>(leaving) } else { leaving.slide::<1>(nobody) };
            spilt[row] = leaving[if side == 0 { SIDE - 1 } else { 0 }];
            plane.0[row] = *(load(simd, &plane.0[row]) - leaving + arriving);
        }
    }
}
