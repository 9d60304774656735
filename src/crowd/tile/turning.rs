//! The right-hand side of the paper's equation (11) over one tile, and the look ahead for the next step.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::batch::{Batch, Planes};
use super::reach::Footprint;
use crate::crowd::equations::games::{Turns, table_a, turn_to, turned};
use crate::crowd::equations::headings::{Headings, everyone};
use crate::crowd::equations::sight::Around;
use crate::crowd::equations::vector::Vector;
use crate::crowd::schedule::Prefetch;
use crate::crowd::{Block, Occupants, PEOPLE, Rules, Walk};
use crate::floor::{Axis, FOLLOW_AIM, HEADINGS, Row, SIDE, Side, Steering, Terrain, Tile};

/// Fewer people than this in a cell are nobody. It keeps denormal numbers away and lets tiles fall empty.
const NOBODY: f32 = 1e-11;
/// Below this ρ, encounters turn less than a millionth of the people in a turning time.
const ALONE: f32 = 0.01;

/// ρ, and ρ̄ as the last step left it, on a tile.
#[derive(Clone, Copy, Debug)]
pub struct Densities(pub [Tile; 2]);

/// The same in one row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Border([Row; 2]);

/// The densities on a tile and round it.
pub struct Neighbourhood<'a> {
    pub west: &'a Densities,
    pub own: &'a Densities,
    pub east: &'a Densities,
    pub below: &'a Border,
    pub above: &'a Border,
}

/// The fⁱ of all streams together.
#[inline(always)]
fn field<S: Simd>(batch: Batch<S>, blocks: &[Block]) -> Headings<S::f32s> {
    let mut field = batch.headings(&blocks[0].planes[PEOPLE]);
    for block in &blocks[1..] {
        for (sum, plane) in field.iter_mut().zip(&block.planes[PEOPLE]) {
            *sum += batch.load(plane);
        }
    }
    field
}

#[inline(always)]
fn read_row<S: Simd>(simd: S, walk: &Walk, (tile, occupants): (usize, &Occupants), row: usize, rows: [&mut Row; 2]) {
    let [density, ahead] = rows;
    for batch in Batch::across(simd, row) {
        let scale = batch.load(&walk.floor.terrain[tile].per_volume) * walk.rules.per_capacity;
        batch.write(density, everyone(&field(batch, &occupants.blocks)) * scale);
    }
    *ahead = occupants.density_ahead.as_deref().unwrap_or(&Tile::ZERO).0[row];
}

impl Densities {
    pub const ZERO: Self = Self([Tile::ZERO; 2]);

    /// Of an occupied tile.
    pub fn read(&mut self, walk: &Walk, tile: usize, occupants: &Occupants) {
        let [density, ahead] = &mut self.0;
        dispatch!(walk.level, simd => for row in 0..SIDE {
            read_row(simd, walk, (tile, occupants), row, [&mut density.0[row], &mut ahead.0[row]]);
        });
    }
}

impl Border {
    pub const ZERO: Self = Self([[0.0; SIDE]; 2]);

    /// The bottom and top rows of an occupied tile.
    pub fn read([bottom, top]: &mut [Self; 2], walk: &Walk, tile: usize, occupants: &Occupants) {
        dispatch!(walk.level, simd => {
            read_row(simd, walk, (tile, occupants), 0, bottom.0.each_mut());
            read_row(simd, walk, (tile, occupants), SIDE - 1, top.0.each_mut());
        });
    }
}

impl Neighbourhood<'_> {
    /// ρ and ρ̄.
    #[inline(always)]
    fn around<S: Simd>(&self, batch: Batch<S>, terrain: &Terrain) -> [Around<S::f32s>; 2] {
        let [east, north, west, south] = &terrain.links;
        let is_linked = [batch.mask(east), batch.mask(north), batch.mask(west), batch.mask(south)];
        [self.around_one(batch, 0, is_linked), self.around_one(batch, 1, is_linked)]
    }

    #[inline(always)]
    fn around_one<S: Simd>(&self, batch: Batch<S>, which: usize, is_linked: [S::mask32s; 4]) -> Around<S::f32s> {
        let own = &self.own.0[which].0;
        let row = batch.row;
        let beside = [
            batch.read_beside(Side::East, &own[row], &self.east.0[which].0[row]),
            batch.read(own.get(row + 1).unwrap_or(&self.above.0[which])),
            batch.read_beside(Side::West, &own[row], &self.west.0[which].0[row]),
            batch.read(if row > 0 { &own[row - 1] } else { &self.below.0[which] }),
        ];
        Around { here: batch.read(&own[row]), beside, is_linked }
    }
}

/// What all streams on a tile turn by.
pub struct Surroundings {
    /// The slope of ρ, and that of the mean of ρ and ρ̄, which people lean away from.
    slope: [Tile; 2],
    seen_slope: [Tile; 2],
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
        seen_slope: [Tile::ZERO; 2],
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
        dispatch!(walk.level, simd => self.look(simd, walk.rules, &walk.floor.terrain[tile], neighbourhood, occupants));
        if walk.rules.is_calm {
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
        let mut has_mingled = false;
        let mut has_moved = false;
        for index in 0..blocks.len() {
            let before = blocks[index].reach;
            if let Some((steering, _)) = walk.steering(blocks[index].stream, tile) {
                dispatch!(level, simd => self.take_bearings(simd, rules, steering));
                if blocks.len() > 1 || steering.turns.is_some() {
                    if !std::mem::replace(&mut has_mingled, true) {
                        dispatch!(level, simd => self.mingle::<_, IS_CALM>(simd, rules, blocks));
                    }
                    dispatch!(level, simd => self.turn_mingled(simd, &mut blocks[index], steering, prefetch));
                } else {
                    let block = &mut blocks[index];
                    dispatch!(level, simd => self.turn_alone::<_, IS_CALM>(simd, rules, block, steering, prefetch));
                }
                prefetch.clear();
            }
            has_moved |= blocks[index].reach != before || !before.is_anywhere;
        }
        has_moved
    }

    /// Also brings the tile's ρ̄ and its highest ρ up to date.
    #[inline(always)]
    fn look<S: Simd>(
        &mut self,
        simd: S,
        rules: &Rules,
        terrain: &Terrain,
        neighbourhood: &Neighbourhood,
        occupants: &mut Occupants,
    ) {
        let Rules { sight, per_capacity, .. } = *rules;
        let readiness = rules.ground.quality * rules.turning;
        let blocks = &occupants.blocks[..];
        let density_ahead = &mut **occupants.density_ahead.get_or_insert_with(|| Box::new(Tile::ZERO));
        let mut peak = S::f32s::splat(simd, 0.0);
        let mut occupied = 0;
        let mut in_company = 0;
        for row in 0..SIDE {
            for batch in Batch::across(simd, row) {
                let [density, ahead] = neighbourhood.around(batch, terrain);
                let here = density.here;
                // Rounding can leave a cell that Lax-Friedrichs has emptied just below zero, and `exchange` clears that.
                if here.simd_eq(0.0).all_true() {
                    batch.store(density_ahead, here);
                    continue;
                }
                for axis in Axis::BOTH {
                    let slope = density.slope(axis);
                    batch.store(&mut self.slope[axis as usize], slope);
                    batch.store(&mut self.seen_slope[axis as usize], (slope + ahead.slope(axis)) * 0.5);
                }
                let scale = batch.load(&terrain.per_volume) * per_capacity;
                let seen = sight.density_ahead(&field(batch, blocks), scale, here, &ahead);
                batch.store(density_ahead, seen.only(seen.simd_gt(NOBODY)));
                let readiness = batch.load(&terrain.quality) * readiness;
                batch.store(&mut self.attention, sight.attention(here) * readiness);
                // η = ρ, and table B's own factor of ρ.
                let has_company = here.simd_gt(ALONE);
                let crowded = here.only(has_company);
                batch.store(&mut self.meeting, crowded * crowded * readiness * scale);
                occupied |= batch.bit();
                in_company |= if has_company.any_true() { batch.bit() } else { 0 };
                peak = peak.max(here);
            }
        }
        self.occupied = occupied;
        self.in_company = in_company;
        occupants.peak = peak.reduce_max();
    }

    /// A loop of its own lets the processor work out the angles of many batches at once.
    #[inline(always)]
    fn take_bearings<S: Simd>(&mut self, simd: S, rules: &Rules, steering: &Steering) {
        let sight = rules.sight;
        for row in 0..SIDE {
            for batch in Batch::across(simd, row) {
                let aim = [batch.load(&steering.aim[0]), batch.load(&steering.aim[1])];
                let slope = [batch.load(&self.seen_slope[0]), batch.load(&self.seen_slope[1])];
                batch.store(&mut self.bearing, sight.bearing(aim, slope));
            }
        }
    }

    /// Table B.
    #[inline(always)]
    fn meet<S: Simd, const IS_CALM: bool>(
        &self,
        batch: Batch<S>,
        rules: &Rules,
        field: &Headings<S::f32s>,
    ) -> Turns<S::f32s> {
        let slope = [batch.load(&self.slope[0]), batch.load(&self.slope[1])];
        rules.encounters.meet::<_, IS_CALM>(field, slope, batch.load(&self.meeting))
    }

    /// Adds table A. `own` has the turns of cells where u_G depends on the heading.
    #[inline(always)]
    fn follow<S: Simd>(&self, batch: Batch<S>, mut turns: Turns<S::f32s>, own: Option<&Planes>) -> Turns<S::f32s> {
        let bearing = batch.load(&self.bearing);
        let attention = batch.load(&self.attention);
        for heading in 0..HEADINGS {
            let mut turn = turn_to(bearing, heading);
            if let Some(own) = own {
                let own = batch.load(&own[heading]);
                turn = own.simd_eq(FOLLOW_AIM).select(turn, own);
            }
            let [left, right] = table_a(turn);
            turns[heading] = [left.mul_add(attention, turns[heading][0]), right.mul_add(attention, turns[heading][1])];
        }
        turns
    }

    /// Turns a block that has the tile to itself and no forks in its route, with all of a batch in the registers.
    #[inline(always)]
    fn turn_alone<S: Simd, const IS_CALM: bool>(
        &self,
        simd: S,
        rules: &Rules,
        block: &mut Block,
        steering: &Steering,
        prefetch: &Prefetch,
    ) {
        let mut footprint = Footprint::default();
        let planes = &mut block.planes[..];
        for row in 0..SIDE {
            prefetch.row(simd, row);
            for batch in Batch::across(simd, row) {
                // Each branch runs to the end, which keeps the turns from being spilt where they would join.
                if self.in_company & batch.bit() != 0 {
                    let turns = self.meet::<S, IS_CALM>(batch, rules, &batch.headings(&planes[PEOPLE]));
                    footprint.add(batch, exchange(batch, planes, &self.follow(batch, turns, None), steering));
                } else if self.occupied & batch.bit() != 0 {
                    let turns = [[batch.splat(0.0); 2]; HEADINGS];
                    footprint.add(batch, exchange(batch, planes, &self.follow(batch, turns, None), steering));
                }
            }
        }
        block.reach = footprint.reach();
    }

    /// Fills in `encounters`.
    #[inline(always)]
    fn mingle<S: Simd, const IS_CALM: bool>(&mut self, simd: S, rules: &Rules, blocks: &[Block]) {
        for row in 0..SIDE {
            for batch in Batch::across(simd, row) {
                if self.in_company & batch.bit() != 0 {
                    let turns = self.meet::<S, IS_CALM>(batch, rules, &field(batch, blocks));
                    for (heading, [left, right]) in turns.into_iter().enumerate() {
                        batch.store(&mut self.encounters[0][heading], left);
                        batch.store(&mut self.encounters[1][heading], right);
                    }
                }
            }
        }
    }

    /// Turns any block, after `mingle`.
    #[inline(always)]
    fn turn_mingled<S: Simd>(&self, simd: S, block: &mut Block, steering: &Steering, prefetch: &Prefetch) {
        let mut footprint = Footprint::default();
        for row in 0..SIDE {
            prefetch.row(simd, row);
            for batch in Batch::across(simd, row) {
                if self.occupied & batch.bit() == 0 {
                    continue;
                }
                let mut turns = [[batch.splat(0.0); 2]; HEADINGS];
                if self.in_company & batch.bit() != 0 {
                    for (heading, turns) in turns.iter_mut().enumerate() {
                        *turns = [batch.load(&self.encounters[0][heading]), batch.load(&self.encounters[1][heading])];
                    }
                }
                let turns = self.follow(batch, turns, steering.turns.as_deref());
                footprint.add(batch, exchange(batch, &mut block.planes, &turns, steering));
            }
        }
        block.reach = footprint.reach();
    }
}

/// Turns a batch of every quantity, and gives its people. Those who cannot walk do not turn.
#[inline(always)]
fn exchange<S: Simd>(batch: Batch<S>, planes: &mut [Planes], turns: &Turns<S::f32s>, steering: &Steering) -> S::f32s {
    let can_turn = batch.load(&steering.pace).simd_gt(0.0);
    let before = batch.headings(&planes[PEOPLE]);
    let mut people = turned(&before, turns);
    for heading in 0..HEADINGS {
        let after = can_turn.select(people[heading], before[heading]);
        people[heading] = after.only(after.simd_gt(NOBODY));
        batch.store(&mut planes[PEOPLE][heading], people[heading]);
    }
    for planes in &mut planes[PEOPLE + 1..] {
        let before = batch.headings(planes);
        let carried = turned(&before, turns);
        for heading in 0..HEADINGS {
            let after = can_turn.select(carried[heading], before[heading]);
            batch
                .store(&mut planes[heading], after.only(people[heading].simd_gt(0.0) & after.simd_gt(NOBODY * NOBODY)));
        }
    }
    everyone(&people)
}
