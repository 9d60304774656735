//! The right-hand side of the paper's equation (11) over one tile, and the look ahead for the next step.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::densities::{AHEAD, Field, HERE, around, rows_of};
use super::land::{Land, with_land};
use super::prefetch::{Fetch, Prefetch};
use super::reach::Footprint;
use super::window::Pane;
use crate::crowd::batch::{Batch, Planes};
use crate::crowd::equations::bearing::Bearing;
use crate::crowd::equations::encounters::{Encounters, meeting_rate};
use crate::crowd::equations::headings::{Headings, bound_for, everyone};
use crate::crowd::equations::sight::Sight;
use crate::crowd::equations::tables::{Turns, table_a, turned};
use crate::crowd::equations::vector::Vector;
use crate::crowd::rows::Rows;
use crate::crowd::rules::Transport;
use crate::crowd::{Block, Occupants, Rules, Walk};
use crate::floor::{Axis, FOLLOW_AIM, HEADINGS, Row, SIDE, Side, Steering, Tile};

/// Fewer people than this in a cell are nobody. It keeps denormal numbers away and lets tiles fall empty.
const NOBODY: f32 = 1e-11;

/// What all streams on a tile turn by.
#[repr(C)]
pub struct Surroundings {
    /// What makes people lean.
    push: [Tile; 2],
    /// The rate of table A.
    interaction_rate: Tile,
    /// One stream's u_G.
    bearing: [Tile; 3],
    /// By row and heading, the turns from encounters, to the left and to the right.
    encounters: [[[Row; 2]; HEADINGS]; SIDE],
    /// A bit for each batch that has any.
    in_company: u64,
}

impl Default for Surroundings {
    fn default() -> Self {
        Self {
            push: [Tile::ZERO; 2],
            interaction_rate: Tile::ZERO,
            bearing: [Tile::ZERO; 3],
            encounters: Default::default(),
            in_company: 0,
        }
    }
}

impl Surroundings {
    /// Turns everyone on an occupied tile. Tells whether any block's reach has changed, or is nothing.
    pub fn turn(
        &mut self,
        walk: &Walk,
        (tile, occupants): (usize, &mut Occupants),
        densities: Pane<2>,
        prefetch: &mut Prefetch,
    ) -> bool {
        let Walk { rules, level, .. } = *walk;
        let fetch = prefetch.take();
        with_land!(walk, tile, land => dispatch!(level, simd => self.look(simd, rules, land, densities, occupants, fetch)));
        self.in_company = 0;
        let is_saved_up = walk.extra_meetings < 0.0 && occupants.peak * occupants.peak <= rules.sub_cycled_below;
        if occupants.peak > rules.alone_below && !is_saved_up {
            self.find_encounters(walk, tile, densities, &occupants.blocks);
        }
        let mut has_news = false;
        let mut route: *const Steering = std::ptr::null();
        let mut faced = Rows::default();
        for block in &mut occupants.blocks {
            let before = block.reach;
            if let Some((steering, _)) = walk.steering(block.stream, tile) {
                // A group's classes of speed lie side by side, and turn alike.
                if !std::ptr::eq(route, steering) || faced.with(block.rows) != faced {
                    (route, faced) = (steering, block.rows);
                    dispatch!(level, simd => self.take_bearings(simd, faced, steering));
                }
                self.turn_block(walk, (tile, block), steering, prefetch.take());
            }
            has_news |= block.reach != before || !before.is_anywhere;
        }
        has_news
    }

    /// Also brings the tile's ρ̄ and its highest ρ up to date.
    #[inline(always)]
    fn look<S: Simd, const IS_OPEN: bool, const IS_EVEN: bool>(
        &mut self,
        simd: S,
        rules: &Rules,
        land: Land<IS_OPEN, IS_EVEN>,
        densities: Pane<2>,
        occupants: &mut Occupants,
        fetch: Fetch,
    ) {
        let Rules { sight, per_capacity, turning, .. } = *rules;
        let densities = densities.checked();
        let field = Field::of(&occupants.blocks);
        let density_ahead = &mut **occupants.density_ahead.get_or_insert_with(|| Box::new(Tile::ZERO));
        let mut peak = S::f32s::splat(simd, 0.0);
        let rows = rows_of(&occupants.blocks).within(&land.rows());
        if rows.len() < SIDE {
            *density_ahead = Tile::ZERO;
        }
        for row in rows.clone() {
            fetch.along(simd, row);
            for batch in Batch::across(simd, row) {
                let ahead = around(densities, batch, AHEAD, land.links(batch));
                let scale = land.per_volume(batch) * per_capacity;
                let seen = sight.density_ahead(&field.load(batch), scale, densities.read(batch)[HERE], &ahead);
                batch.store(density_ahead, seen.if_above(NOBODY));
            }
        }
        if let Transport::Upwind(upwind) = &rules.transport {
            for row in rows.clone().filter(|row| land.has_doorways(*row)) {
                for batch in Batch::across(simd, row) {
                    let (f, mut flows) = (field.load(batch), [land.per_volume(batch) * per_capacity; 4]);
                    for side in Side::ALL {
                        flows[side] *= bound_for(&f, side);
                    }
                    let along = [flows[0] + flows[2], flows[1] + flows[3]];
                    let doorway = [land.doorway_width(batch), land.through_doorways(batch, along)];
                    let least = upwind.density_at_doorway(doorway, land.stress(batch));
                    batch.store(density_ahead, batch.load(density_ahead).max(least));
                }
            }
        }
        for row in rows {
            for batch in Batch::across(simd, row) {
                let density = around(densities, batch, HERE, land.links(batch));
                let ahead = around(densities, batch, AHEAD, land.links(batch));
                let [x, y] = sight.push(&density, &ahead, land.is_threshold(batch));
                batch.store(&mut self.push[0], x);
                batch.store(&mut self.push[1], y);
                let readiness = land.zone_quality(batch) * turning;
                batch.store(
                    &mut self.interaction_rate,
                    sight.interaction_rate(density.here, land.stress(batch)) * readiness,
                );
                peak = peak.max(density.here);
            }
        }
        occupants.peak = peak.reduce_max();
    }

    /// Fills in `encounters`, where anyone walks.
    fn find_encounters(&mut self, walk: &Walk, tile: usize, densities: Pane<2>, blocks: &[Block]) {
        let rows = Rows::of_all(blocks.iter().filter(|block| walk.is_walking(block.stream)).map(|block| block.rows));
        let crowd = (Field::of(blocks), rows, densities);
        with_land!(walk, tile, land => if land.is_even() && walk.rules.is_calm {
            dispatch!(walk.level, simd => self.meet::<_, _, _, true>(simd, walk, land, crowd))
        } else {
            dispatch!(walk.level, simd => self.meet::<_, _, _, false>(simd, walk, land, crowd))
        });
    }

    /// Table B.
    #[inline(always)]
    fn meet<S: Simd, const IS_OPEN: bool, const IS_EVEN: bool, const IS_CALM: bool>(
        &mut self,
        simd: S,
        walk: &Walk,
        land: Land<IS_OPEN, IS_EVEN>,
        (field, rows, densities): (Field, Rows, Pane<2>),
    ) {
        let Rules { per_capacity, turning, sub_cycled_below, alone_below, encounters, .. } = *walk.rules;
        let extra_meetings = walk.extra_meetings;
        let densities = densities.checked();
        let usual = encounters.in_every_cell(S::f32s::splat(simd, 0.0));
        let mut in_company = 0;
        for batch in Batch::over(simd, rows.within(&land.rows())) {
            let density = around(densities, batch, HERE, land.links(batch));
            let meeting = meeting_rate(density.here.if_above(alone_below), sub_cycled_below, extra_meetings);
            if !meeting.simd_gt(0.0).any_true() {
                continue;
            }
            in_company |= batch.bit();
            let rate = meeting * (land.zone_quality(batch) * turning) * (land.per_volume(batch) * per_capacity);
            let table = match land.stress(batch) {
                Some(stress) => Encounters::at(stress),
                None => usual,
            };
            let rows = &mut self.encounters[batch.row];
            let slope = [density.slope(Axis::X), density.slope(Axis::Y)];
            table.meet::<IS_CALM>(
                &field.load(batch),
                slope,
                rate,
                #[inline(always)]
                |heading, [left, right]| {
                    batch.write(&mut rows[heading][0], left);
                    batch.write(&mut rows[heading][1], right);
                },
            );
        }
        self.in_company = in_company;
    }

    /// A loop of its own lets the processor work out the angles of many batches at once.
    #[inline(always)]
    fn take_bearings<S: Simd>(&mut self, simd: S, rows: Rows, steering: &Steering) {
        for row in rows.range() {
            for batch in Batch::across(simd, row) {
                let aim = [batch.load(&steering.aim[0]), batch.load(&steering.aim[1])];
                let push = [batch.load(&self.push[0]), batch.load(&self.push[1])];
                let Bearing { x, y, slant } = Bearing::of(Sight::leaning(aim, push));
                batch.store(&mut self.bearing[0], x);
                batch.store(&mut self.bearing[1], y);
                batch.store(&mut self.bearing[2], slant);
            }
        }
    }

    fn turn_block(&self, walk: &Walk, (tile, block): (usize, &mut Block), steering: &Steering, fetch: Fetch) {
        let mut footprint = Footprint::default();
        let rows = block.rows;
        let [people, carried @ ..] = &mut block.planes[..] else { return };
        let turner = Turner { surroundings: self, pace: &steering.pace, forks: steering.turns.as_deref(), rows, fetch };
        // The usual cases have loops of their own, in which a batch stays in the registers.
        match (turner.forks.is_none() && carried.is_empty(), self.in_company != 0) {
            (true, false) => {
                dispatch!(walk.level, simd => turner.turn::<_, true, false>(simd, people, carried, &mut footprint))
            }
            (true, true) => {
                dispatch!(walk.level, simd => turner.turn::<_, true, true>(simd, people, carried, &mut footprint))
            }
            (false, _) => {
                dispatch!(walk.level, simd => turner.turn::<_, false, true>(simd, people, carried, &mut footprint))
            }
        }
        footprint.note_in(block, &walk.floor.terrain[tile]);
    }
}

/// What one block turns by.
#[derive(Clone, Copy)]
struct Turner<'a> {
    surroundings: &'a Surroundings,
    pace: &'a Tile,
    forks: Option<&'a Planes>,
    rows: Rows,
    fetch: Fetch,
}

impl Turner<'_> {
    /// `IS_PLAIN` may be set without forks and anything `carried`, and `MAY_MEET` must be if anyone is in company.
    #[inline(always)]
    fn turn<S: Simd, const IS_PLAIN: bool, const MAY_MEET: bool>(
        self,
        simd: S,
        people: &mut Planes,
        carried: &mut [Planes],
        footprint: &mut Footprint,
    ) {
        let Surroundings { interaction_rate, bearing: [x, y, slant], encounters, in_company, .. } = self.surroundings;
        let in_company = *in_company;
        for row in self.rows.range() {
            self.fetch.along(simd, row);
            for batch in Batch::across(simd, row) {
                let can_turn = batch.load(self.pace).simd_gt(0.0);
                let interaction_rate = batch.load(interaction_rate).only(can_turn);
                let bearing = Bearing { x: batch.load(x), y: batch.load(y), slant: batch.load(slant) };
                let mut turns = bearing.table_a(interaction_rate);
                if let Some(forks) = self.forks.filter(|_| !IS_PLAIN) {
                    for (turns, own) in turns.iter_mut().zip(forks) {
                        let own = batch.load(own);
                        let [left, right] = table_a(own, interaction_rate);
                        let follows_aim = own.simd_eq(FOLLOW_AIM);
                        *turns = [follows_aim.select(turns[0], left), follows_aim.select(turns[1], right)];
                    }
                }
                let after = if MAY_MEET && in_company & batch.bit() != 0 {
                    let is_free = batch.splat(1.0).only(can_turn);
                    for (turns, met) in turns.iter_mut().zip(&encounters[batch.row]) {
                        *turns = [
                            batch.read(&met[0]).mul_add(is_free, turns[0]),
                            batch.read(&met[1]).mul_add(is_free, turns[1]),
                        ];
                    }
                    exchange(batch, people, &turns)
                } else {
                    exchange(batch, people, &turns)
                };
                footprint.add(batch, everyone(&after, Axis::X));
                if !IS_PLAIN {
                    for planes in &mut *carried {
                        carry_along(batch, planes, people, &turns);
                    }
                }
            }
        }
    }
}

/// Turns a batch of people, and gives them as they then are.
#[inline(always)]
fn exchange<S: Simd>(batch: Batch<S>, planes: &mut Planes, turns: &Turns<S::f32s>) -> Headings<S::f32s> {
    let mut people = turned(&batch.headings(planes), turns);
    for (plane, people) in planes.iter_mut().zip(&mut people) {
        *people = people.if_above(NOBODY);
        batch.store(plane, *people);
    }
    people
}

/// Turns a batch of what people carry. Where they have become nobody, it goes with them.
#[inline(always)]
fn carry_along<S: Simd>(batch: Batch<S>, planes: &mut Planes, people: &Planes, turns: &Turns<S::f32s>) {
    let carried = turned(&batch.headings(planes), turns);
    for heading in 0..HEADINGS {
        let kept = carried[heading].if_above(NOBODY * NOBODY);
        batch.store(&mut planes[heading], kept.only(batch.load(&people[heading]).simd_gt(0.0)));
    }
}
