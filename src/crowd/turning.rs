//! The right-hand side of the paper's equation (11) over one tile, by forward Euler.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use super::fetch::Ahead;
use super::frontier::Footprint;
use super::games::{Turns, chances, follow};
use super::headings::{Headings, Planes, everyone, row_of};
use super::lanes::{Lanes, Mask, eighths, load, only, splat};
use super::{Block, PEOPLE, Rules, Walk};
use crate::floor::{FOLLOW_AIM, HEADINGS, Row, SIDE, Steering, Terrain, Tile};

/// Fewer people than this in a cell are nobody. It keeps denormal numbers away and lets tiles fall empty.
const NOBODY: f32 = 1e-11;
/// Below this ρ, encounters turn less than a millionth of the people in a turning time.
const ALONE: f32 = 0.01;

/// ρ on a tile and round it.
pub struct Densities<'a> {
    /// On the tile to the west, on this one, and on the one to the east.
    pub along_x: [&'a Tile; 3],
    pub below: &'a Row,
    pub above: &'a Row,
}

/// What all streams on a tile turn by.
pub struct Surroundings {
    slope: [Tile; 2],
    /// The rates of table A and, for each field person, of table B.
    attention: Tile,
    meeting: Tile,
    /// A bit for each row that has anyone, and for each in which people meet.
    occupied_rows: u16,
    meeting_rows: u16,
    /// Where several streams share the tile: the turns from encounters, to the left and to the right.
    encounters: [Planes; 2],
    /// One stream's u_G.
    bearing: Tile,
}

/// ρ in one row.
#[inline(always)]
pub fn density<S: Simd>(simd: S, walk: &Walk, terrain: &Terrain, blocks: &[Block], row: usize) -> Lanes<S> {
    let mut people = everyone(&row_of(simd, &blocks[0].planes[PEOPLE], row));
    for block in &blocks[1..] {
        people += everyone(&row_of(simd, &block.planes[PEOPLE], row));
    }
    people * (load(simd, &terrain.per_volume.0[row]) * walk.rules.per_capacity)
}

impl Surroundings {
    pub const EMPTY: Self = Self {
        slope: [Tile::ZERO; 2],
        attention: Tile::ZERO,
        meeting: Tile::ZERO,
        occupied_rows: 0,
        meeting_rows: 0,
        encounters: [[Tile::ZERO; HEADINGS]; 2],
        bearing: Tile::ZERO,
    };

    /// Gives the highest ρ.
    #[inline(always)]
    pub fn look<S: Simd>(&mut self, simd: S, rules: &Rules, terrain: &Terrain, densities: &Densities) -> f32 {
        let ([west, own, east], mut peak) = (densities.along_x, splat(simd, 0.0));
        let (mut occupied_rows, mut meeting_rows) = (0, 0);
        let (readiness, composure, per_capacity) = (rules.quality * rules.turning, rules.composure, rules.per_capacity);
        for row in 0..SIDE {
            let here = load(simd, &own.0[row]);
            let around = [
                here.slide::<1>(load(simd, &east.0[row])),
                load(simd, own.0.get(row + 1).unwrap_or(densities.above)),
                load(simd, &west.0[row]).slide::<{ SIDE - 1 }>(here),
                load(simd, if row > 0 { &own.0[row - 1] } else { densities.below }),
            ];
            for axis in 0..2 {
                self.slope[axis].0[row] = *slope_along(axis, here, &around, terrain, row);
            }
            let readiness = load(simd, &terrain.quality.0[row]) * readiness;
            let (square, is_company) = (here * here, here.simd_gt(ALONE));
            let kept_in_mind = (-square).mul_add(here, here);
            self.attention.0[row] = *(kept_in_mind.mul_add(composure, splat(simd, 1.0) - here).max(0.0) * readiness);
            // η ρ, with what turns the field's people into densities.
            let per_person = load(simd, &terrain.per_volume.0[row]) * per_capacity;
            self.meeting.0[row] = *only(is_company, square * readiness * per_person);
            // Rounding can leave a cell that Lax-Friedrichs has emptied just below zero, and `exchange` clears that.
            occupied_rows |= u16::from(here.simd_ne(0.0).any_true()) << row;
            meeting_rows |= u16::from(is_company.any_true()) << row;
            peak = peak.max(here);
        }
        (self.occupied_rows, self.meeting_rows) = (occupied_rows, meeting_rows);
        peak.reduce_max()
    }

    #[inline(always)]
    fn slope<S: Simd>(&self, simd: S, row: usize) -> [Lanes<S>; 2] {
        [load(simd, &self.slope[0].0[row]), load(simd, &self.slope[1].0[row])]
    }

    #[inline(always)]
    fn meet<S: Simd, const IS_CALM: bool>(&self, rules: &Rules, field: &Headings<S>, row: usize) -> Turns<S> {
        let simd = field[0].simd;
        rules.encounters.meet::<S, IS_CALM>(field, self.slope(simd, row), load(simd, &self.meeting.0[row]))
    }

    /// Fills in `encounters`.
    #[inline(always)]
    pub fn mingle<S: Simd, const IS_CALM: bool>(&mut self, simd: S, rules: &Rules, blocks: &[Block]) {
        for row in (0..SIDE).filter(|row| self.meeting_rows >> row & 1 == 1) {
            let mut field = row_of(simd, &blocks[0].planes[PEOPLE], row);
            for block in &blocks[1..] {
                for (sum, plane) in field.iter_mut().zip(&block.planes[PEOPLE]) {
                    *sum += load(simd, &plane.0[row]);
                }
            }
            let turns = self.meet::<S, IS_CALM>(rules, &field, row);
            for (heading, [left, right]) in turns.into_iter().enumerate() {
                self.encounters[0][heading].0[row] = *left;
                self.encounters[1][heading].0[row] = *right;
            }
        }
    }

    /// u_G in eighths of a turn, leaning away from the denser side. A loop of its own lets the processor work out the
    /// angles of many rows at once.
    #[inline(always)]
    fn take_bearings<S: Simd>(&mut self, simd: S, steering: &Steering, lean: f32) {
        for row in 0..SIDE {
            let (x, y) = (load(simd, &steering.aim[0].0[row]), load(simd, &steering.aim[1].0[row]));
            let slope = self.slope(simd, row);
            let leftwards = ((y * slope[0] - x * slope[1]) * lean).max(-1.0).min(1.0);
            self.bearing.0[row] = *eighths((-y).mul_add(leftwards, x), x.mul_add(leftwards, y));
        }
    }

    /// Turns a block that has the tile to itself and no forks in its route, with all of a row in the registers.
    #[inline(always)]
    pub fn turn_alone<S: Simd, const IS_CALM: bool>(
        &mut self,
        simd: S,
        rules: &Rules,
        (block, steering): (&mut Block, &Steering),
        ahead: &Ahead,
    ) {
        self.take_bearings(simd, steering, rules.lean);
        let (mut footprint, planes) = (Footprint::new(simd), &mut block.planes[..]);
        for row in 0..SIDE {
            ahead.fetch(simd, row);
            if self.occupied_rows >> row & 1 == 0 {
                continue;
            }
            let (bearing, attention) = (load(simd, &self.bearing.0[row]), load(simd, &self.attention.0[row]));
            let can_turn = load(simd, &steering.pace.0[row]).simd_gt(0.0);
            // Each branch runs to the end, which keeps the turns from being spilt where they would join.
            let people = if self.meeting_rows >> row & 1 == 1 {
                let mut turns = self.meet::<S, IS_CALM>(rules, &row_of(simd, &planes[PEOPLE], row), row);
                follow(&mut turns, bearing, attention);
                exchange(planes, row, &turns, can_turn)
            } else {
                let mut turns = [[splat(simd, 0.0); 2]; HEADINGS];
                follow(&mut turns, bearing, attention);
                exchange(planes, row, &turns, can_turn)
            };
            footprint.add(row, people);
        }
        block.reach = footprint.reach();
    }

    /// Turns any block, after `mingle`.
    #[inline(always)]
    pub fn turn<S: Simd>(&mut self, simd: S, rules: &Rules, (block, steering): (&mut Block, &Steering), ahead: &Ahead) {
        self.take_bearings(simd, steering, rules.lean);
        let mut footprint = Footprint::new(simd);
        for row in 0..SIDE {
            ahead.fetch(simd, row);
            if self.occupied_rows >> row & 1 == 0 {
                continue;
            }
            let mut encounters = [[splat(simd, 0.0); 2]; HEADINGS];
            if self.meeting_rows >> row & 1 == 1 {
                for (heading, turns) in encounters.iter_mut().enumerate() {
                    *turns = [
                        load(simd, &self.encounters[0][heading].0[row]),
                        load(simd, &self.encounters[1][heading].0[row]),
                    ];
                }
            }
            let (mut turns, attention) = (encounters, load(simd, &self.attention.0[row]));
            follow(&mut turns, load(simd, &self.bearing.0[row]), attention);
            if let Some(own) = &steering.turns {
                for heading in 0..HEADINGS {
                    let own = load(simd, &own[heading].0[row]);
                    for (side, chance) in chances(own).into_iter().enumerate() {
                        let turn = chance.mul_add(attention, encounters[heading][side]);
                        turns[heading][side] = own.simd_eq(FOLLOW_AIM).select(turns[heading][side], turn);
                    }
                }
            }
            footprint
                .add(row, exchange(&mut block.planes, row, &turns, load(simd, &steering.pace.0[row]).simd_gt(0.0)));
        }
        block.reach = footprint.reach();
    }
}

/// The rise of ρ across one cell. It never looks through a wall: beside one it is one-sided.
#[inline(always)]
fn slope_along<S: Simd>(
    axis: usize,
    here: Lanes<S>,
    around: &[Lanes<S>; 4],
    terrain: &Terrain,
    row: usize,
) -> Lanes<S> {
    let high = Mask::from_bitmask(here.simd, terrain.links[axis][row].into());
    let low = Mask::from_bitmask(here.simd, terrain.links[axis + 2][row].into());
    let rise = high.select(around[axis], here) - low.select(around[axis + 2], here);
    (high & low).select(rise * 0.5, rise)
}

/// Turns one row of every quantity. Gives bits that are zero in the cells that hold nobody.
#[inline(always)]
fn exchange<S: Simd>(planes: &mut [Planes], row: usize, turns: &Turns<S>, can_turn: Mask<S>) -> u32x16<S> {
    let simd = turns[0][0].simd;
    let mut people = turned(&row_of(simd, &planes[PEOPLE], row), turns, can_turn);
    let mut anyone = u32x16::splat(simd, 0);
    for (plane, people) in planes[PEOPLE].iter_mut().zip(&mut people) {
        *people = only(people.simd_gt(NOBODY), *people);
        plane.0[row] = **people;
        anyone |= people.to_bits();
    }
    for planes in &mut planes[PEOPLE + 1..] {
        let carried = turned(&row_of(simd, planes, row), turns, can_turn);
        for heading in 0..HEADINGS {
            let is_kept = people[heading].simd_gt(0.0) & carried[heading].simd_gt(NOBODY * NOBODY);
            planes[heading].0[row] = *only(is_kept, carried[heading]);
        }
    }
    anyone
}

#[inline(always)]
fn turned<S: Simd>(before: &Headings<S>, turns: &Turns<S>, can_turn: Mask<S>) -> Headings<S> {
    // The net flow from each heading to the next one to its left.
    let (mut flows, mut after) = (*before, *before);
    for heading in 0..HEADINGS {
        let next = (heading + 1) % HEADINGS;
        flows[heading] = before[heading] * turns[heading][0] - before[next] * turns[next][1];
    }
    for heading in 0..HEADINGS {
        let gained = flows[(heading + HEADINGS - 1) % HEADINGS] - flows[heading];
        after[heading] = can_turn.select(before[heading] + gained, before[heading]);
    }
    after
}
