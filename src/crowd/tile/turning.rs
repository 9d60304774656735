//! The right-hand side of the paper's equation (11) over one tile, and the look ahead for the next step.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::batch::{Batch, Planes};
use super::densities::{Field, Neighbourhood, rows_of};
use super::land::{Land, with_land};
use super::reach::{Footprint, Reach};
use super::rows::Rows;
use crate::crowd::equations::games::{Encounters, Turns, meeting_rate, table_a, turn_to, turned};
use crate::crowd::equations::headings::{Headings, everyone};
use crate::crowd::equations::sight::Sight;
use crate::crowd::equations::vector::Vector;
use crate::crowd::schedule::Prefetch;
use crate::crowd::{Block, Occupants, PEOPLE, Rules, Walk};
use crate::floor::{Axis, FOLLOW_AIM, HEADINGS, SIDE, Side, Steering, Terrain, Tile};

/// Fewer people than this in a cell are nobody. It keeps denormal numbers away and lets tiles fall empty.
const NOBODY: f32 = 1e-11;
/// Below this ρ, encounters turn less than a millionth of the people in a turning time.
const ALONE: f32 = 0.01;

/// What all streams on a tile turn by.
pub struct Surroundings {
    /// The slope of ρ, and what makes people lean.
    slope: [Tile; 2],
    push: [Tile; 2],
    /// The rates of table A and, for each field person, of table B.
    attention: Tile,
    meeting: Tile,
    /// A bit for each batch that has anyone, and for each in which people meet.
    occupied: u64,
    in_company: u64,
    /// Where several streams share the tile: the turns from encounters, to the left and to the right.
    encounters: [Planes; 2],
    /// One stream's u_G.
    bearing: Tile,
}

impl Surroundings {
    pub const EMPTY: Self = Self {
        slope: [Tile::ZERO; 2],
        push: [Tile::ZERO; 2],
        attention: Tile::ZERO,
        meeting: Tile::ZERO,
        occupied: 0,
        in_company: 0,
        encounters: [[Tile::ZERO; HEADINGS]; 2],
        bearing: Tile::ZERO,
    };

    /// Turns everyone on an occupied tile. Tells whether any block's reach has changed, or is nothing.
    pub fn turn(
        &mut self,
        walk: &Walk,
        (tile, occupants): (usize, &mut Occupants),
        neighbourhood: &Neighbourhood,
        prefetch: &mut Prefetch,
    ) -> bool {
        with_land!(walk, tile, land => {
            dispatch!(walk.level, simd => self.look(simd, walk, land, neighbourhood, occupants))
        });
        if walk.rules.is_calm && walk.stress.is_none() {
            self.turn_blocks::<true>(walk, tile, &mut occupants.blocks, prefetch)
        } else {
            self.turn_blocks::<false>(walk, tile, &mut occupants.blocks, prefetch)
        }
    }

    fn turn_blocks<const IS_CALM: bool>(
        &mut self,
        walk: &Walk,
        tile: usize,
        blocks: &mut [Block],
        prefetch: &mut Prefetch,
    ) -> bool {
        let Walk { rules, level, .. } = *walk;
        let terrain = &*walk.floor.terrain[tile];
        let steering_of = |block: &Block| walk.steering(block.stream, tile).map(|(steering, _)| steering);
        if let [block] = blocks
            && walk.stress.is_none()
            && let Some(steering) = steering_of(block).filter(|steering| steering.turns.is_none())
        {
            let before = block.reach;
            dispatch!(level, simd => self.take_bearings(simd, block.rows, steering));
            dispatch!(level, simd => self.turn_alone::<_, IS_CALM>(simd, (rules, terrain), block, steering, prefetch));
            return block.reach != before || !before.is_anywhere;
        }
        let before: SmallVec<[Reach; 8]> = blocks.iter().map(|block| block.reach).collect();
        if blocks.iter().any(|block| steering_of(block).is_some()) {
            let field = (
                Field::of(blocks),
                Rows::of_all(blocks.iter().filter(|block| steering_of(block).is_some()).map(|block| block.rows)),
            );
            match walk.stress.filter(|_| !IS_CALM) {
                Some(stress) => {
                    dispatch!(level, simd => self.mingle::<_, false>(simd, rules, Some(&stress.0[tile]), field))
                }
                None => dispatch!(level, simd => self.mingle::<_, IS_CALM>(simd, rules, None, field)),
            }
            // A group's classes of speed lie side by side, and turn alike.
            let route_of = |block: &Block| steering_of(block).map(std::ptr::from_ref);
            for alike in blocks.chunk_by_mut(|one, other| route_of(one) == route_of(other)) {
                let Some(steering) = steering_of(&alike[0]) else { continue };
                dispatch!(level, simd => self.take_bearings(simd, rows_of(alike), steering));
                dispatch!(level, simd => self.turn_mingled(simd, (rules, terrain), alike, steering, prefetch));
                prefetch.clear();
            }
        }
        blocks.iter().zip(before).any(|(block, before)| block.reach != before || !before.is_anywhere)
    }

    /// Also brings the tile's ρ̄ and its highest ρ up to date.
    #[inline(always)]
    fn look<S: Simd, const IS_OPEN: bool, const IS_EVEN: bool>(
        &mut self,
        simd: S,
        walk: &Walk,
        land: Land<IS_OPEN, IS_EVEN>,
        neighbourhood: &Neighbourhood,
        occupants: &mut Occupants,
    ) {
        let Rules { sight, per_capacity, turning, rarity, .. } = *walk.rules;
        let extra_meetings = walk.extra_meetings;
        let field = Field::of(&occupants.blocks);
        let density_ahead = &mut **occupants.density_ahead.get_or_insert_with(|| Box::new(Tile::ZERO));
        let mut peak = S::f32s::splat(simd, 0.0);
        let mut occupied = 0;
        let mut in_company = 0;
        let rows = rows_of(&occupants.blocks).within(&land.rows());
        density_ahead.0[..rows.start].fill([0.0; SIDE]);
        density_ahead.0[rows.end..].fill([0.0; SIDE]);
        for bottom in Batch::across(simd, 0) {
            for batch in bottom.in_rows(rows.clone()) {
                let mut is_linked = [land.is_linked(batch, Side::East); 4];
                for side in Side::ALL {
                    is_linked[side] = land.is_linked(batch, side);
                }
                let density = neighbourhood.around(batch, 0, is_linked);
                let ahead = neighbourhood.around(batch, 1, is_linked);
                let here = density.here;
                let lean = sight.lean(here, land.is_threshold(batch));
                for axis in Axis::BOTH {
                    let slope = density.slope(axis);
                    batch.store(&mut self.slope[axis as usize], slope);
                    batch.store(&mut self.push[axis as usize], (slope + ahead.slope(axis)) * (lean * 0.5));
                }
                let scale = land.per_volume(batch) * per_capacity;
                let seen = sight.density_ahead(&field.load(batch), scale, here, &ahead);
                batch.store(density_ahead, seen.only(seen.simd_gt(NOBODY)));
                let readiness = land.zone_quality(batch) * turning;
                batch.store(&mut self.attention, sight.attention(here, land.stress(batch)) * readiness);
                let meeting = meeting_rate(here.only(here.simd_gt(ALONE)), rarity, extra_meetings);
                batch.store(&mut self.meeting, meeting * readiness * scale);
                // Rounding can leave a cell that Lax-Friedrichs has emptied just below zero, and `exchange` clears that.
                occupied |= batch.bit() * u64::from(here.simd_ne(0.0).any_true());
                in_company |= batch.bit() * u64::from(meeting.simd_gt(0.0).any_true());
                peak = peak.max(here);
            }
        }
        self.occupied = occupied;
        self.in_company = in_company;
        occupants.peak = peak.reduce_max();
    }

    /// A loop of its own lets the processor work out the angles of many batches at once.
    #[inline(always)]
    fn take_bearings<S: Simd>(&mut self, simd: S, rows: Rows, steering: &Steering) {
        for batch in Batch::over(simd, rows.range()) {
            if self.occupied & batch.bit() == 0 {
                continue;
            }
            let aim = [batch.load(&steering.aim[0]), batch.load(&steering.aim[1])];
            let push = [batch.load(&self.push[0]), batch.load(&self.push[1])];
            batch.store(&mut self.bearing, Sight::bearing(aim, push));
        }
    }

    /// Table B.
    #[inline(always)]
    fn meet<S: Simd, const IS_CALM: bool>(
        &self,
        batch: Batch<S>,
        table: &Encounters<S::f32s>,
        field: &Headings<S::f32s>,
        rate: S::f32s,
    ) -> Turns<S::f32s> {
        table.meet::<IS_CALM>(field, [batch.load(&self.slope[0]), batch.load(&self.slope[1])], rate)
    }

    /// Adds table A, where all headings have one u_G.
    #[inline(always)]
    fn follow<S: Simd>(&self, batch: Batch<S>, rate: S::f32s, mut turns: Turns<S::f32s>) -> Turns<S::f32s> {
        let bearing = batch.load(&self.bearing);
        for heading in 0..HEADINGS / 2 {
            let opposite = heading + HEADINGS / 2;
            [turns[heading], turns[opposite]] =
                table_a(turn_to(bearing, heading), rate, [turns[heading], turns[opposite]]);
        }
        turns
    }

    /// Turns a block that has the tile to itself and no forks in its route, with all of a batch in the registers.
    #[inline(always)]
    fn turn_alone<S: Simd, const IS_CALM: bool>(
        &self,
        simd: S,
        (rules, terrain): (&Rules, &Terrain),
        block: &mut Block,
        steering: &Steering,
        prefetch: &Prefetch,
    ) {
        let mut footprint = block.footprint(rules);
        let planes = &mut block.planes[..];
        for batch in Batch::over(simd, block.rows.range()) {
            prefetch.along(batch);
            let can_turn = batch.load(&steering.pace).simd_gt(0.0);
            let attention = batch.load(&self.attention).only(can_turn);
            // Each branch runs to the end, which keeps the turns from being spilt where they would join.
            if self.in_company & batch.bit() != 0 {
                let meeting = batch.load(&self.meeting).only(can_turn);
                let table = rules.encounters.in_every_lane(meeting);
                let turns = self.meet::<S, IS_CALM>(batch, &table, &batch.headings(&planes[PEOPLE]), meeting);
                footprint.add(batch, exchange(batch, planes, &self.follow(batch, attention, turns)));
            } else if self.occupied & batch.bit() != 0 {
                footprint.add(
                    batch,
                    exchange(batch, planes, &self.follow(batch, attention, [[batch.splat(0.0); 2]; HEADINGS])),
                );
            }
        }
        footprint.note_in(block, terrain);
    }

    /// Fills in `encounters`.
    #[inline(always)]
    fn mingle<S: Simd, const IS_CALM: bool>(
        &mut self,
        simd: S,
        rules: &Rules,
        stress: Option<&Tile>,
        (field, rows): (Field, Rows),
    ) {
        for batch in Batch::over(simd, rows.range()) {
            if self.in_company & batch.bit() != 0 {
                let meeting = batch.load(&self.meeting);
                let table = match stress {
                    Some(stress) => Encounters::at(batch.load(stress)),
                    None => rules.encounters.in_every_lane(meeting),
                };
                let turns = self.meet::<S, IS_CALM>(batch, &table, &field.load(batch), meeting);
                for (heading, [left, right]) in turns.into_iter().enumerate() {
                    batch.store(&mut self.encounters[0][heading], left);
                    batch.store(&mut self.encounters[1][heading], right);
                }
            }
        }
    }

    /// Turns any blocks that share a route, after `mingle`.
    #[inline(always)]
    fn turn_mingled<S: Simd>(
        &self,
        simd: S,
        (rules, terrain): (&Rules, &Terrain),
        blocks: &mut [Block],
        steering: &Steering,
        prefetch: &Prefetch,
    ) {
        let mut footprints: SmallVec<[Footprint; 8]> = blocks.iter().map(|block| block.footprint(rules)).collect();
        for batch in Batch::over(simd, rows_of(blocks).range()) {
            prefetch.along(batch);
            if self.occupied & batch.bit() == 0 {
                continue;
            }
            let can_turn = batch.load(&steering.pace).simd_gt(0.0);
            let attention = batch.load(&self.attention).only(can_turn);
            let mut turns = self.follow(batch, attention, [[batch.splat(0.0); 2]; HEADINGS]);
            if let Some(own) = &steering.turns {
                for (turns, own) in turns.iter_mut().zip(own.iter()) {
                    let own = batch.load(own);
                    let [[left, right], _] = table_a(own, attention, [[batch.splat(0.0); 2]; 2]);
                    let follows_aim = own.simd_eq(FOLLOW_AIM);
                    *turns = [follows_aim.select(turns[0], left), follows_aim.select(turns[1], right)];
                }
            }
            if self.in_company & batch.bit() != 0 {
                for (heading, [left, right]) in turns.iter_mut().enumerate() {
                    *left += batch.load(&self.encounters[0][heading]).only(can_turn);
                    *right += batch.load(&self.encounters[1][heading]).only(can_turn);
                }
            }
            for (block, footprint) in blocks.iter_mut().zip(&mut footprints) {
                footprint.add(batch, exchange(batch, &mut block.planes, &turns));
            }
        }
        blocks.iter_mut().zip(footprints).for_each(|(block, footprint)| footprint.note_in(block, terrain));
    }
}

/// Turns a batch of every quantity, and gives its people.
#[inline(always)]
fn exchange<S: Simd>(batch: Batch<S>, planes: &mut [Planes], turns: &Turns<S::f32s>) -> S::f32s {
    let mut people = turned(&batch.headings(&planes[PEOPLE]), turns);
    for (plane, people) in planes[PEOPLE].iter_mut().zip(&mut people) {
        *people = people.only(people.simd_gt(NOBODY));
        batch.store(plane, *people);
    }
    for planes in &mut planes[PEOPLE + 1..] {
        let carried = turned(&batch.headings(planes), turns);
        for heading in 0..HEADINGS {
            let is_kept = people[heading].simd_gt(0.0) & carried[heading].simd_gt(NOBODY * NOBODY);
            batch.store(&mut planes[heading], carried[heading].only(is_kept));
        }
    }
    everyone(&people)
}
