//! One sweep of Lie splitting over one tile. Every quantity moves by the same shares as the people who carry it.
//!
//! Along y, a tile works out for itself who comes in from its neighbours' halos. Along x, one thread has the whole row
//! of tiles, and hands over whoever spills out of each. Either way, what one cell loses the next one gains exactly.
//! A stream has a block on every tile that it can reach in the step, and a block's rows grow by one each way.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::gauges::{GaugePane, gauge_tile};
use super::halo::{Edge, Halo};
use super::passages::{Passages, passages_x, passages_y};
use super::prefetch::Prefetch;
use super::spill::Spill;
use super::window::PaneMut;
use super::with_flux;
use crate::crowd::batch::{Batch, Planes};
use crate::crowd::equations::flux::{Flux, GAUGE_PARTS, Passage};
use crate::crowd::equations::headings::{Headings, cosine};
use crate::crowd::rows::{Rows, each_row};
use crate::crowd::{Block, Occupants, PEOPLE, Walk};
use crate::floor::simd::slide;
use crate::floor::{Axis, HEADINGS, Row, SIDE, Side, Tile};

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

/// `gauges` must have the columns on both sides of the tile.
pub fn sweep_x(
    walk: &Walk,
    (tile, occupants): (usize, &mut Occupants),
    gauges: GaugePane,
    passages: &mut Passages,
    spill: &mut Spill,
    prefetch: &mut Prefetch,
) {
    spill.rows.clear();
    spill.rows.extend(occupants.blocks.iter().map(|block| block.rows));
    passages_x(walk, (tile, walkers_rows(walk, occupants)), gauges, passages, prefetch);
    note_outflow(walk, Axis::X, (tile, occupants), passages);
    let count = occupants.blocks.iter().map(|block| block.planes.len()).sum();
    for spill in spill.edges.iter_mut().filter(|spill| spill.len() < count) {
        spill.resize(count, Edge::default());
    }
    let [east, west] = &mut spill.edges;
    for (index, block) in occupants.blocks.iter_mut().enumerate() {
        let Some(movers) = Movers::of(walk, block, tile, passages) else { continue };
        let first = index * block.planes.len();
        for ((planes, east), west) in block.planes.iter_mut().zip(&mut east[first..]).zip(&mut west[first..]) {
            with_flux!(walk, simd, flux => movers.carry_x(simd, flux, planes, [east, west]));
        }
    }
}

/// With the tile's `own` halo, and those of the tiles below and above.
pub fn sweep_y(
    walk: &Walk,
    (tile, occupants): (usize, &mut Occupants),
    (own, halos): (&Halo, [Option<&Halo>; 2]),
    gauges: &mut PaneMut<GAUGE_PARTS>,
    passages: &mut Passages,
    prefetch: &mut Prefetch,
) {
    let mut all_outsides: SmallVec<[[Outside; 2]; 4]> = SmallVec::new();
    for block in occupants.blocks.iter_mut().filter(|block| walk.is_walking(block.stream)) {
        let below = Outside::of(walk, block, Side::North, halos[0]);
        let above = Outside::of(walk, block, Side::South, halos[1]);
        let entered = u16::from(below.people.is_some()) | u16::from(above.people.is_some()) << (SIDE - 1);
        block.rows = block.rows.widened([true; 2]).with(Rows::spanning(entered));
        all_outsides.push([below, above]);
    }
    let rows = walkers_rows(walk, occupants);
    let needed = rows.widened([true; 2]).bits();
    dispatch!(walk.level, _simd => for row in each_row(needed & own.gauged_rows()) {
        gauges.row(row).copy(own.row(row));
    });
    gauge_tile(walk, Axis::Y, (tile, occupants), needed & !own.gauged_rows(), gauges);
    passages_y(walk, (tile, rows), gauges, halos, passages, prefetch);
    note_outflow(walk, Axis::Y, (tile, occupants), passages);
    let walking = occupants.blocks.iter_mut().filter(|block| walk.is_walking(block.stream));
    for (block, [below, above]) in walking.zip(all_outsides).filter(|(block, _)| block.rows != Rows::default()) {
        let Some(movers) = Movers::of(walk, block, tile, passages) else { continue };
        let are_open = [below.has_block && block.rows.has(0), above.has_block && block.rows.has(SIDE - 1)];
        for (quantity, planes) in block.planes.iter_mut().enumerate() {
            let incoming = [below.incoming(quantity), above.incoming(quantity)];
            with_flux!(walk, simd, flux => movers.carry_y(simd, flux, planes, incoming, are_open));
        }
    }
}

#[inline]
fn walkers_rows(walk: &Walk, occupants: &Occupants) -> Rows {
    Rows::of_all(occupants.blocks.iter().filter(|block| walk.is_walking(block.stream)).map(|block| block.rows))
}

/// A stream on the tile below or above.
#[derive(Default)]
struct Outside<'a> {
    has_block: bool,
    /// The pace and, by quantity, the people of the row from which they come in, if it has any.
    people: Option<(&'a Row, &'a [Edge])>,
}

impl<'a> Outside<'a> {
    /// For those who come in by heading for a side.
    #[inline(always)]
    fn of(walk: &'a Walk, block: &Block, side: Side, halo: Option<&'a Halo>) -> Self {
        if let Some(halo) = halo
            && let Some((paces, _)) = walk.paces(block.stream, halo.tile)
            && let Some(edges) = halo.edges(block.stream, side.way(), block.planes.len())
        {
            let pace = &paces[side].0[Halo::outer_row(side.way())];
            return Self { has_block: true, people: edges.map(|edges| (pace, edges)) };
        }
        Self::default()
    }

    #[inline(always)]
    fn incoming(&self, quantity: usize) -> (&'a Row, &'a Edge) {
        static NOBODY: Edge = Edge([[0.0; SIDE]; HEADINGS]);
        match self.people {
            Some((pace, edges)) => (pace, &edges[quantity]),
            None => (&NOBODY.0[0], &NOBODY),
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
        let Some(movers) = Movers::of(walk, block, tile, passages) else { continue };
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
    rows: Rows,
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

/// Takes a batch through the y sweep, and turns the net flux from below it into that from below the next row. That row is
/// the tile's own unless `above` is given.
#[inline(always)]
fn carry_row<S: Simd, F: Flux>(
    batch: Batch<S>,
    flux: F,
    [rising, falling]: [Departure<S>; 2],
    (planes, above): (&mut Planes, Option<&Edge>),
    from_below: &mut Headings<S::f32s>,
) {
    for_each_heading!(heading => {
        let here = batch.load(&planes[heading]);
        let over = match above {
            Some(above) => batch.read(&above.0[heading]),
            None => batch.read(&planes[heading].0[(batch.row + 1) % SIDE]),
        };
        let upwards = net(batch.simd, rising.of(flux, heading, here), falling.of(flux, heading, over));
        batch.store(&mut planes[heading], here + (from_below[heading] - upwards));
        from_below[heading] = upwards;
    });
}

impl<'a> Movers<'a> {
    #[inline(always)]
    fn of(walk: &'a Walk, block: &Block, tile: usize, passages: &'a Passages) -> Option<Self> {
        let (paces, speed) = walk.paces(block.stream, tile)?;
        Some(Self { rows: block.rows, passages, paces, stride: speed * walk.rules.courant })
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
            for row in self.rows.range() {
                for batch in Batch::across(simd, row) {
                    if let Some(leaving) = self.departure(batch, side).of(flux, heading, batch.load(&planes[heading])) {
                        batch.store(sums, batch.load(sums) + leaving);
                    }
                }
            }
        }
    }

    /// `incoming` has the pace and the people of the rows below and above its own.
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
        let rows = self.rows.range();
        for bottom in Batch::across(simd, rows.start) {
            let mut from_below = [bottom.splat(0.0); HEADINGS];
            let rising = self.arrival(bottom, Side::North, pace_below);
            let falling = self.departure(bottom, Side::South).unless(!are_open[0]);
            for_each_heading!(heading => {
                let up = rising.of(flux, heading, bottom.read(&below.0[heading]));
                from_below[heading] = net(simd, up, falling.of(flux, heading, bottom.load(&planes[heading])));
            });
            for batch in bottom.in_rows(rows.start..rows.end - 1) {
                let next = Batch { row: (batch.row + 1) % SIDE, ..batch };
                let faces = [self.departure(batch, Side::North), self.departure(next, Side::South)];
                carry_row(batch, flux, faces, (planes, None), &mut from_below);
            }
            let top = Batch { row: (rows.end - 1) % SIDE, ..bottom };
            let faces =
                [self.departure(top, Side::North).unless(!are_open[1]), self.arrival(top, Side::South, pace_above)];
            carry_row(top, flux, faces, (planes, Some(above)), &mut from_below);
        }
    }

    #[inline(always)]
    fn carry_x<S: Simd, F: Flux>(self, simd: S, flux: F, planes: &mut Planes, spill: [&mut Edge; 2]) {
        /// The batches in a row, with the narrowest vectors.
        const MOST: usize = SIDE / 4;
        let last = Batch::<S>::PER_ROW - 1;
        let nobody = S::f32s::splat(simd, 0.0);
        for row in self.rows.range().map(|row| row % SIDE) {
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
                            gains[way][place] = Some(slide::<S>(side.opposite(), leaving[place], behind) - leaving[place]);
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
