//! One sweep of Lie splitting over one tile. Every quantity moves by the same shares as the people who carry it.
//!
//! Along y, a tile works out for itself who comes in from its neighbours' halos. Along x, one thread has the whole row
//! of tiles, and hands over whoever spills out of each. Either way, what one cell loses the next one gains exactly.
//! Nobody crosses to a tile on which their stream has no block.

use fearless_simd::prelude::*;

use super::batch::{Batch, Planes};
use super::gauges::{Gauges, Passages, gauge_tile, passages_x, passages_y};
use super::halo::{Edge, Halo};
use super::with_flux;
use crate::crowd::equations::flux::{Flux, Passage};
use crate::crowd::equations::headings::cosine;
use crate::crowd::rules::Transport;
use crate::crowd::schedule::Prefetch;
use crate::crowd::{Block, Occupants, PEOPLE, Stream, Walk};
use crate::floor::{Axis, HEADINGS, Row, SIDE, Side, Tile};

/// By way, for each block and quantity: who left a tile along x.
pub type Spill = [Vec<Edge>; 2];

/// Writes a block out for each heading, so that its cosines are constants and its vectors stay in registers.
macro_rules! for_each_heading {
    ($heading:ident => $work:block) => {
        for_each_heading!($heading => $work, 0 1 2 3 4 5 6 7)
    };
    ($heading:ident => $work:block, $($value:literal)*) => {{
        $({
            let $heading: usize = $value;
            $work
        })*
    }};
}

/// `gauges` are those of the tile to the west, of this one, and of the one to the east.
pub fn sweep_x(
    walk: &Walk,
    (tile, occupants): (usize, &mut Occupants),
    gauges: [&Gauges; 3],
    passages: &mut Passages,
    spill: &mut Spill,
    prefetch: &Prefetch,
) {
    passages_x(walk, tile, gauges, passages, prefetch);
    note_outflow(walk, Axis::X, (tile, occupants), passages);
    let count = occupants.blocks.iter().map(|block| block.planes.len()).sum();
    for spill in spill.iter_mut().filter(|spill| spill.len() < count) {
        spill.resize(count, Edge::default());
    }
    let [east, west] = spill;
    for (index, block) in occupants.blocks.iter_mut().enumerate() {
        let Some(movers) = Movers::of(walk, block.stream, tile, passages) else { continue };
        let first = index * block.planes.len();
        for ((planes, east), west) in block.planes.iter_mut().zip(&mut east[first..]).zip(&mut west[first..]) {
            with_flux!(walk, simd, flux => movers.carry_x(simd, flux, planes, [east, west]));
        }
    }
}

/// `halos` are those of the tiles below and above.
pub fn sweep_y(
    walk: &Walk,
    (tile, occupants): (usize, &mut Occupants),
    halos: [Option<&Halo>; 2],
    gauges: &mut Gauges,
    passages: &mut Passages,
    prefetch: &Prefetch,
) {
    gauge_tile(walk, Axis::Y, tile, occupants, gauges);
    passages_y(walk, tile, gauges, halos, passages, prefetch);
    note_outflow(walk, Axis::Y, (tile, occupants), passages);
    for block in &mut occupants.blocks {
        let Some(movers) = Movers::of(walk, block.stream, tile, passages) else { continue };
        let below = Outside::of(walk, block, Side::North, halos[0]);
        let above = Outside::of(walk, block, Side::South, halos[1]);
        let are_open = [below.0.is_some(), above.0.is_some()];
        for (quantity, planes) in block.planes.iter_mut().enumerate() {
            let incoming = [below.incoming(quantity), above.incoming(quantity)];
            with_flux!(walk, simd, flux => movers.carry_y(simd, flux, planes, incoming, are_open));
        }
    }
}

/// A stream's people in the row outside a tile who come in by heading for a side, by quantity, and their pace.
struct Outside<'a>(Option<(&'a Row, &'a [Edge])>);

impl<'a> Outside<'a> {
    #[inline(always)]
    fn of(walk: &'a Walk, block: &Block, side: Side, halo: Option<&'a Halo>) -> Self {
        if let Some(halo) = halo
            && let Some((steering, _)) = walk.steering(block.stream, halo.tile)
            && let Some(edges) = halo.edges(block.stream, side.way(), block.planes.len())
        {
            return Self(Some((&steering.pace_towards(side).0[Halo::outer_row(side.way())], edges)));
        }
        Self(None)
    }

    #[inline(always)]
    fn incoming(&self, quantity: usize) -> (&'a Row, &'a Edge) {
        static NOBODY: Edge = Edge([[0.0; SIDE]; HEADINGS]);
        match self.0 {
            Some((pace, edges)) => (pace, &edges[quantity]),
            None => (&NOBODY.0[0], &NOBODY),
        }
    }
}

/// Gives those who spilt over one side of a tile, west or east, to the tile there, or else takes them back. Nobody spills
/// towards a tile that is asleep, since it supplies no room.
pub fn hand_over(walk: &Walk, spill: &Spill, side: Side, (tile, from): (usize, &mut Occupants), to: &mut Occupants) {
    #[inline(always)]
    fn add<F: Flux>(_: F, side: Side, column: usize, spilt: &Edge, planes: &mut Planes) {
        for heading in (0..HEADINGS).filter(|&heading| F::is_leaving(cosine(side, heading))) {
            for row in 0..SIDE {
                planes[heading].0[row][column % SIDE] += spilt.0[heading][row];
            }
        }
    }
    let [own, theirs] = if side == Side::East { [SIDE - 1, 0] } else { [0, SIDE - 1] };
    if walk.floor.terrain[tile].links_across(side as usize)[own] == 0 {
        return;
    }
    for (index, block) in from.blocks.iter_mut().enumerate().filter(|(_, block)| walk.is_walking(block.stream)) {
        let spilt = &spill[side.way()][index * block.planes.len()..];
        let heir = to.blocks.iter_mut().find(|heir| heir.stream == block.stream);
        let (heir, column) = heir.map_or((block, own), |heir| (heir, theirs));
        for (planes, spilt) in heir.planes.iter_mut().zip(spilt) {
            match walk.rules.transport {
                Transport::Upwind(flux) => add(flux, side, column, spilt, planes),
                Transport::LaxFriedrichs(flux) => add(flux, side, column, spilt, planes),
            }
        }
    }
}

/// Keeps the number who are about to leave each cell, if the tile is counted.
#[inline]
fn note_outflow(walk: &Walk, axis: Axis, (tile, occupants): (usize, &mut Occupants), passages: &Passages) {
    if walk.counted.binary_search(&tile).is_err() {
        return;
    }
    for block in &mut occupants.blocks {
        let Some(movers) = Movers::of(walk, block.stream, tile, passages) else { continue };
        let outflow = block.outflow.get_or_insert_with(|| Box::new([Tile::ZERO; 4]));
        for side in axis.sides() {
            outflow[side] = Tile::ZERO;
            with_flux!(walk, simd, flux => movers.add_leavers(simd, flux, side, &block.planes[PEOPLE], &mut outflow[side]));
        }
    }
}

/// One stream on a tile.
#[derive(Clone, Copy)]
struct Movers<'a> {
    passages: &'a Passages,
    paces: [&'a Tile; 4],
    /// The cells that its people cross in a step at a pace of one.
    stride: f32,
}

/// A batch of a stream's people at the faces on one side of them.
#[derive(Clone, Copy)]
struct Departure<S: Simd> {
    side: Side,
    passage: Passage<S::f32s>,
    stride: S::f32s,
}

impl<S: Simd> Departure<S> {
    #[inline(always)]
    fn unless(self, is_shut: bool) -> Self {
        if is_shut { Self { stride: self.stride * 0.0, ..self } } else { self }
    }

    /// Those of a heading who leave, unless none ever do.
    #[inline(always)]
    fn of<F: Flux>(self, _: F, heading: usize, people: S::f32s) -> Option<S::f32s> {
        let cosine = cosine(self.side, heading);
        if F::is_leaving(cosine) { Some(F::share(self.passage, self.stride, cosine) * people) } else { None }
    }
}

/// The net flux up the axis, from those who cross a face each way.
#[inline(always)]
fn net<S: Simd>(simd: S, rising: Option<S::f32s>, falling: Option<S::f32s>) -> S::f32s {
    match (rising, falling) {
        (Some(rising), Some(falling)) => rising - falling,
        (Some(rising), None) => rising,
        (None, Some(falling)) => -falling,
        (None, None) => S::f32s::splat(simd, 0.0),
    }
}

impl<'a> Movers<'a> {
    #[inline(always)]
    fn of(walk: &'a Walk, stream: Stream, tile: usize, passages: &'a Passages) -> Option<Self> {
        let (steering, speed) = walk.steering(stream, tile)?;
        Some(Self { passages, paces: steering.paces(), stride: speed * walk.rules.courant })
    }

    #[inline(always)]
    fn departure<S: Simd>(self, batch: Batch<S>, side: Side) -> Departure<S> {
        let passage = self.passages[side.way()][batch.row].read(batch);
        Departure { side, passage, stride: batch.load(self.paces[side]) * self.stride }
    }

    /// From the row outside the tile, which has a pace of its own.
    #[inline(always)]
    fn arrival<S: Simd>(self, batch: Batch<S>, side: Side, pace: &Row) -> Departure<S> {
        Departure { side, passage: self.passages[side.way()][SIDE].read(batch), stride: batch.read(pace) * self.stride }
    }

    #[inline(always)]
    fn add_leavers<S: Simd, F: Flux>(self, simd: S, flux: F, side: Side, planes: &Planes, sums: &mut Tile) {
        for heading in (0..HEADINGS).filter(|&heading| F::is_leaving(cosine(side, heading))) {
            for row in 0..SIDE {
                for batch in Batch::across(simd, row) {
                    if let Some(leaving) = self.departure(batch, side).of(flux, heading, batch.load(&planes[heading])) {
                        batch.store(sums, batch.load(sums) + leaving);
                    }
                }
            }
        }
    }

    /// `incoming` has the pace and the people of the rows below and above the tile.
    #[inline(always)]
    fn carry_y<S: Simd, F: Flux>(
        self,
        simd: S,
        flux: F,
        planes: &mut Planes,
        incoming: [(&Row, &Edge); 2],
        are_open: [bool; 2],
    ) {
        let [(pace_below, below), (pace_above, above)] = incoming;
        for bottom in Batch::across(simd, 0) {
            let mut from_below = [bottom.splat(0.0); HEADINGS];
            let rising = self.arrival(bottom, Side::North, pace_below);
            let falling = self.departure(bottom, Side::South).unless(!are_open[0]);
            for_each_heading!(heading => {
                let up = rising.of(flux, heading, bottom.read(&below.0[heading]));
                from_below[heading] = net(simd, up, falling.of(flux, heading, bottom.load(&planes[heading])));
            });
            for row in 0..SIDE {
                let batch = Batch { row, ..bottom };
                let next = Batch { row: (row + 1) % SIDE, ..bottom };
                let is_top = row == SIDE - 1;
                let rising = self.departure(batch, Side::North).unless(is_top && !are_open[1]);
                let falling = if is_top {
                    self.arrival(batch, Side::South, pace_above)
                } else {
                    self.departure(next, Side::South)
                };
                for_each_heading!(heading => {
                    let here = batch.load(&planes[heading]);
                    let over = batch.read(if is_top { &above.0[heading] } else { &planes[heading].0[next.row] });
                    let upwards = net(simd, rising.of(flux, heading, here), falling.of(flux, heading, over));
                    batch.store(&mut planes[heading], here + (from_below[heading] - upwards));
                    from_below[heading] = upwards;
                });
            }
        }
    }

    #[inline(always)]
    fn carry_x<S: Simd, F: Flux>(self, simd: S, flux: F, planes: &mut Planes, spill: [&mut Edge; 2]) {
        /// The batches in a row, with the narrowest vectors.
        const MOST: usize = SIDE / 4;
        let last = Batch::<S>::PER_ROW - 1;
        let nobody = S::f32s::splat(simd, 0.0);
        for row in 0..SIDE {
            let mut departures = [[self.departure(Batch { simd, row, place: 0 }, Side::East); MOST]; 2];
            for batch in Batch::across(simd, row) {
                departures[0][batch.place] = self.departure(batch, Side::East);
                departures[1][batch.place] = self.departure(batch, Side::West);
            }
            for_each_heading!(heading => {
                let mut people = [nobody; MOST];
                for batch in Batch::across(simd, row) {
                    people[batch.place] = batch.load(&planes[heading]);
                }
                let mut gains = [[None; MOST]; 2];
                for side in Axis::X.sides() {
                    if F::is_leaving(cosine(side, heading)) {
                        let way = side.way();
                        let mut leaving = [nobody; MOST];
                        for place in 0..=last {
                            leaving[place] = departures[way][place].of(flux, heading, people[place]).unwrap_or(nobody);
                        }
                        for place in 0..=last {
                            let behind = if way == 0 { place.wrapping_sub(1) } else { place + 1 };
                            let behind = if behind <= last { leaving[behind] } else { nobody };
                            gains[way][place] = Some(Batch::<S>::slide(side.opposite(), leaving[place], behind) - leaving[place]);
                        }
                        spill[way].0[heading][row] = if way == 0 { leaving[last][Batch::<S>::CELLS - 1] } else { leaving[0][0] };
                    }
                }
                for batch in Batch::across(simd, row) {
                    let gain = match [gains[0][batch.place], gains[1][batch.place]] {
                        [Some(one), Some(other)] => one + other,
                        [one, other] => one.or(other).unwrap_or(nobody),
                    };
                    batch.store(&mut planes[heading], people[batch.place] + gain);
                }
            });
        }
    }
}
