//! The first part of a sweep: what each cell of a tile demands and supplies.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::land::{Land, with_scheme};
use super::window::{Lines, LinesMut, Pane, PaneMut, Window};
use super::with_flux;
use crate::crowd::batch::{Batch, Planes};
use crate::crowd::equations::flux::{Cell, Flux, GAUGE_PARTS};
use crate::crowd::equations::headings::{bound_for, everyone};
use crate::crowd::equations::mixing::{Current, Meeting, Mixing};
use crate::crowd::rows::{Rows, each_row};
use crate::crowd::rules::Transport;
use crate::crowd::{Block, Occupants, PEOPLE, Rules, Walk};
use crate::floor::{Axis, SIDE, Side, Tile};

pub type Gauges = Window<GAUGE_PARTS>;
pub type GaugePane<'a> = Pane<'a, GAUGE_PARTS>;
pub type GaugeLines<'a> = Lines<'a, GAUGE_PARTS>;

/// So many parts of a gauge hold the sums over streams until it is made.
const SUMS: usize = 4;

/// Where gauges go: some values, and where each row's lines begin among them.
pub struct Target<'a> {
    pub values: &'a mut [f32],
    pub starts: &'static [u16; SIDE],
}

impl Target<'_> {
    #[inline(always)]
    fn row(&mut self, row: usize) -> LinesMut<'_, GAUGE_PARTS> {
        LinesMut::at(self.values, self.starts[row].into())
    }
}

/// Reads the gauges of the rows that have a bit. Those without floor, and all on a tile without anyone, are zero.
pub fn gauge_tile(walk: &Walk, axis: Axis, on: (usize, &Occupants), rows: u16, pane: &mut PaneMut<GAUGE_PARTS>) {
    static STARTS: [u16; SIDE] = {
        let mut starts = [0; SIDE];
        let mut row = 0;
        while row < SIDE {
            starts[row] = GaugePane::start(row) as u16;
            row += 1;
        }
        starts
    };
    gauge_rows(walk, axis, on, rows, Target { values: pane.values(), starts: &STARTS });
}

pub fn gauge_rows(walk: &Walk, axis: Axis, (tile, occupants): (usize, &Occupants), rows: u16, mut target: Target) {
    let terrain = &*walk.floor.terrain[tile];
    let blank = if occupants.is_occupied() { rows & !Rows::of(&terrain.rows).bits() } else { rows };
    if blank != 0 {
        dispatch!(walk.level, _simd => each_row(blank).for_each(#[inline(always)] |row| target.row(row).clear()));
    }
    let rows = rows & !blank;
    let mut present = occupants.blocks.iter().filter(|block| block.rows.bits() & rows != 0);
    let Some(last) = present.next_back().or(occupants.blocks.first()).filter(|_| rows != 0) else { return };
    // The sums over the other streams wait in the gauges.
    let mut summed = 0;
    for block in present {
        let stream = Summand::of(walk, tile, block);
        let own = rows & block.rows.bits();
        with_flux!(walk, simd, flux => match axis {
            Axis::X => stream.add(simd, flux, Axis::X, [own, summed], &mut target),
            Axis::Y => stream.add(simd, flux, Axis::Y, [own, summed], &mut target),
        });
        summed |= own;
    }
    if rows & terrain.threshold_rows != 0 {
        for (index, block) in occupants.blocks.iter().enumerate() {
            let stream = Summand::of(walk, tile, block);
            let rows = rows & terrain.threshold_rows & if index == 0 { u16::MAX } else { block.rows.bits() };
            dispatch!(walk.level, simd => stream.add_through_doorways(simd, Land::of(walk, tile), (rows, index == 0), &mut target));
        }
    }
    let mut mixed = 0;
    if let (Transport::Upwind(upwind), [_, _, ..]) = (&walk.rules.transport, &occupants.blocks[..]) {
        mixed = rows & mixed_rows(walk, &occupants.blocks);
        if mixed != 0 {
            dispatch!(walk.level, simd => meet(simd, (walk, upwind.mixing), (tile, &occupants.blocks), (axis, mixed), &mut target));
        }
    }
    let crowd =
        Crowd { last: Summand::of(walk, tile, last), rows, summed, mixed, density_ahead: occupants.density_ahead() };
    let rules = walk.rules;
    match axis {
        Axis::X => {
            with_scheme!(walk, tile, simd, flux, land => crowd.gauge(simd, flux, rules, (land, Axis::X), target))
        }
        Axis::Y => {
            with_scheme!(walk, tile, simd, flux, land => crowd.gauge(simd, flux, rules, (land, Axis::Y), target))
        }
    }
}

/// One stream on a tile.
#[derive(Clone, Copy)]
struct Summand<'a> {
    planes: &'a Planes,
    paces: [&'a Tile; 4],
    speed: f32,
}

impl<'a> Summand<'a> {
    #[inline(always)]
    fn of(walk: &'a Walk, tile: usize, block: &'a Block) -> Self {
        let (paces, speed) = walk.paces(block.stream, tile).unwrap_or(([&Tile::ZERO; 4], 0.0));
        Self { planes: &block.planes[PEOPLE], paces, speed }
    }

    /// Its free flow each way, its people, and those times their speed, all times `scale`.
    #[inline(always)]
    fn sums<S: Simd, F: Flux>(self, batch: Batch<S>, axis: Axis, scale: S::f32s) -> [S::f32s; SUMS] {
        let [high, low] = axis.sides();
        let f = batch.headings(self.planes);
        let stride = scale * self.speed;
        let rising = F::free_flow(&f, scale, batch.load(self.paces[high]) * stride, high);
        let falling = F::free_flow(&f, scale, batch.load(self.paces[low]) * stride, low);
        let people = everyone(&f, axis);
        [rising, falling, people * scale, people * stride]
    }

    /// In some rows, of which some have been `summed` in before.
    #[inline(always)]
    fn add<S: Simd, F: Flux>(self, simd: S, _: F, axis: Axis, [rows, summed]: [u16; 2], target: &mut Target) {
        let mut target = Target { values: target.values, ..*target };
        for row in each_row(rows) {
            let mut lines = target.row(row);
            for batch in Batch::across(simd, row) {
                for (part, sum) in self.sums::<S, F>(batch, axis, batch.splat(1.0)).into_iter().enumerate() {
                    lines.write(batch, part, if summed >> row & 1 == 1 { sum + lines.read(batch)[part] } else { sum });
                }
            }
        }
    }

    /// Its free flow towards each side, times `scale`.
    #[inline(always)]
    fn free_flows<S: Simd>(self, batch: Batch<S>, scale: S::f32s) -> [S::f32s; 4] {
        let (f, mut flows) = (batch.headings(self.planes), [scale * self.speed; 4]);
        for side in Side::ALL {
            flows[side] *= bound_for(&f, side) * batch.load(self.paces[side]);
        }
        flows
    }

    #[inline(always)]
    fn add_through_doorways<S: Simd>(self, simd: S, land: Land, (rows, is_first): (u16, bool), target: &mut Target) {
        for row in each_row(rows) {
            let mut lines = target.row(row);
            for batch in Batch::across(simd, row) {
                let so_far = if is_first { batch.splat(0.0) } else { lines.read(batch)[GAUGE_PARTS - 1] };
                // A stream passes a door one way, and those of it who face back for a moment take no turn.
                let [east, north, west, south] = self.free_flows(batch, batch.splat(1.0));
                let flow = land.through_doorways(batch, [east.max(west), north.max(south)]);
                lines.write(batch, GAUGE_PARTS - 1, so_far + flow);
            }
        }
    }
}

/// The rows in which people with different routes may meet.
fn mixed_rows(walk: &Walk, blocks: &[Block]) -> u16 {
    let (mut mixed, mut earlier, mut latest) = (0, 0, (None, 0));
    for block in blocks.iter().filter(|block| walk.is_walking(block.stream)) {
        let route = walk.gaits[block.stream.group][block.stream.stage].route;
        if route != latest.0 {
            (earlier, latest) = (earlier | latest.1, (route, 0));
        }
        latest.1 |= block.rows.bits();
        mixed |= block.rows.bits() & earlier;
    }
    mixed
}

/// Leaves each cell's `Meeting` in its gauge, for some rows that are mixed.
#[inline(always)]
fn meet<S: Simd>(
    simd: S,
    (walk, mixing): (&Walk, Mixing),
    (tile, blocks): (usize, &[Block]),
    (axis, rows): (Axis, u16),
    target: &mut Target,
) {
    let walking = |block| Some((Summand::of(walk, tile, block), walk.steering(block.stream, tile)?.0, block.rows));
    let streams: SmallVec<[_; 16]> =
        blocks.iter().filter(|block| block.rows.bits() & rows != 0).filter_map(walking).collect();
    let mut currents: SmallVec<[Current<S::f32s>; 16]> = SmallVec::new();
    for row in each_row(rows) {
        let mut lines = target.row(row);
        for batch in Batch::across(simd, row) {
            let scale = batch.load(&walk.floor.terrain[tile].per_volume) * walk.rules.per_capacity;
            currents.clear();
            for (stream, steering, _) in streams.iter().filter(|(.., rows)| rows.has(row)) {
                let aim = [batch.load(&steering.aim[0]), batch.load(&steering.aim[1])];
                currents.push(Current::of(stream.free_flows(batch, scale), aim, stream.speed, axis));
            }
            let Meeting { matched, saturated, dodging } = mixing.meet(&currents);
            for (index, part) in [matched[0], matched[1], saturated[0], saturated[1], dodging].into_iter().enumerate() {
                lines.write(batch, SUMS + index, part);
            }
        }
    }
}

/// Everyone in some rows of a tile: one stream, and the sums over the others in the rows that have any.
#[derive(Clone, Copy)]
struct Crowd<'a> {
    last: Summand<'a>,
    rows: u16,
    summed: u16,
    /// Those whose meetings wait in the gauges, after the sums.
    mixed: u16,
    density_ahead: &'a Tile,
}

impl Crowd<'_> {
    #[inline(always)]
    fn gauge<S: Simd, F: Flux, const IS_OPEN: bool, const IS_EVEN: bool>(
        self,
        simd: S,
        flux: F,
        rules: &Rules,
        (land, axis): (Land<IS_OPEN, IS_EVEN>, Axis),
        mut target: Target,
    ) {
        let Rules { quality, ground, per_capacity, ref law, .. } = *rules;
        let [high, low] = axis.sides();
        let plain = ground.map(
            #[inline(always)]
            |value| S::f32s::splat(simd, value),
        );
        for row in each_row(self.rows) {
            let mut lines = target.row(row);
            for batch in Batch::across(simd, row) {
                let scale = land.per_volume(batch) * per_capacity;
                let mut sums = self.last.sums::<S, F>(batch, axis, scale);
                if self.summed >> row & 1 == 1 {
                    for (sum, others) in sums.iter_mut().zip(lines.read(batch)) {
                        *sum = others.mul_add(scale, *sum);
                    }
                }
                let [rising, falling, density, free_flux] = sums;
                let meeting = if self.mixed >> row & 1 == 1 {
                    let parts = lines.read(batch);
                    let [matched, saturated] = [[parts[SUMS], parts[SUMS + 1]], [parts[SUMS + 2], parts[SUMS + 3]]];
                    Meeting { matched, saturated, dodging: parts[SUMS + 4] }
                } else {
                    Meeting::none(density)
                };
                let cell = Cell {
                    meeting,
                    density,
                    density_ahead: batch.load(self.density_ahead),
                    free_flow: [rising, falling],
                    free_flux,
                    through_doorways: lines.read(batch)[GAUGE_PARTS - 1] * scale,
                    ground: if land.has_zones() { law.on(land.zone_quality(batch), quality) } else { plain },
                    stress: land.stress(batch),
                    depth: land.depth(batch, axis),
                    is_inner: land.is_linked(batch, high) & land.is_linked(batch, low),
                };
                // Only doorways read the last two parts.
                let [parts @ .., free_speed, through_doorways] = flux.gauge(law, &cell).parts();
                for (index, part) in parts.into_iter().enumerate() {
                    lines.write(batch, index, part);
                }
                if land.has_doorways(row) {
                    lines.write(batch, GAUGE_PARTS - 2, free_speed);
                    lines.write(batch, GAUGE_PARTS - 1, through_doorways);
                }
            }
        }
    }
}
