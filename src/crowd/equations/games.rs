//! The paper's tables of games, as the chance of turning one heading to the left or to the right.

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use fearless_simd::prelude::*;

use super::headings::{DIAGONAL, Headings};
use super::vector::{Vector, eighths, single, slant};
use crate::floor::{HEADINGS, turn_towards};
use crate::scenario::Point;

/// A preferred direction within this many eighths of a turn of straight ahead or behind favours no side.
const NEARLY: f32 = 1e-4;
/// A difference in ρ across a cell that is only rounding.
const LEVEL: f32 = 2e-6;

/// For each heading, the shares that turn left and right.
pub type Turns<V> = [[V; 2]; HEADINGS];

/// Table A, at a rate: the chance β / α = min(|turn|, 1) of turning towards a preferred direction that is `turn` eighths
/// of a turn to the left, as the shares that turn left and right.
#[inline(always)]
pub fn table_a<V: Vector>(turn: V, rate: V) -> [V; 2] {
    let is_tied = turn.abs().min(turn.constant(4.0) - turn.abs()).simd_lt(NEARLY);
    split(turn.abs().min(1.0) * rate, turn.simd_gt(0.0), is_tied)
}

/// A preferred direction, about one long, and its angle from the nearest axis in eighths of a turn.
#[derive(Clone, Copy)]
pub struct Bearing<V> {
    pub x: V,
    pub y: V,
    pub slant: V,
}

impl<V: Vector> Bearing<V> {
    #[inline(always)]
    pub fn of([x, y]: [V; 2]) -> Self {
        Self { x, y, slant: slant(x, y) }
    }

    /// `table_a` for all headings. Everyone turns at the whole rate towards the side that the bearing is on, except in the
    /// two headings that it lies between.
    #[inline(always)]
    pub fn table_a(self, rate: V) -> Turns<V> {
        const TIED: f32 = NEARLY * FRAC_PI_4 as f32;
        let Self { x, y, slant } = self;
        let mut sides = [[rate; 2]; HEADINGS];
        for (heading, leftwards) in [y, y - x, -x, -(x + y)].into_iter().enumerate() {
            let left = leftwards.simd_gt(TIED).select(rate, (rate * 0.5).only(leftwards.simd_gt(-TIED)));
            sides[heading] = [left, rate - left];
            sides[heading + HEADINGS / 2] = [rate - left, left];
        }
        // For the heading along an axis, and for the diagonal one.
        let nearly = [slant * rate, (-slant).mul_add(rate, rate)];
        let mut turns = sides;
        for heading in 0..HEADINGS {
            let [to_left, to_right] = [(heading + 1) % HEADINGS, (heading + HEADINGS - 1) % HEADINGS];
            turns[heading][0] = sides[heading][0].min(sides[to_left][0].max(nearly[heading % 2]));
            turns[heading][1] = sides[heading][1].min(sides[to_right][1].max(nearly[heading % 2]));
        }
        turns
    }
}

/// One step of forward Euler, in which the given shares turn.
#[inline(always)]
pub fn turned<V: Vector>(f: &Headings<V>, turns: &Turns<V>) -> Headings<V> {
    // The net flow from each heading to the next one to its left.
    let mut flows = *f;
    for heading in 0..HEADINGS {
        let next = (heading + 1) % HEADINGS;
        flows[heading] = f[heading].mul_sub(turns[heading][0], f[next] * turns[next][1]);
    }
    let mut after = *f;
    for heading in 0..HEADINGS {
        after[heading] += flows[(heading + HEADINGS - 1) % HEADINGS] - flows[heading];
    }
    after
}

#[inline(always)]
fn split<V: Vector>(rate: V, is_left: V::Mask, is_tied: V::Mask) -> [V; 2] {
    let left = is_tied.select(rate * 0.5, rate.only(is_left));
    [left, rate - left]
}

/// η = ρ times table B's own factor of ρ, which is ρ². The part of it that is rare counts `extra` times more: all of it
/// up to ρ_s, and none from √2 ρ_s on.
#[inline(always)]
pub fn meeting_rate<V: Vector>(density: V, rarity: f32, extra: f32) -> V {
    let rate = density * density;
    rate.min(density.constant(2.0 * rarity) - rate).max(0.0).mul_add(extra, rate)
}

/// Table B: table A's chance of a left turn towards ε u_F + (1 − ε) u_C, by how many headings to the left the field person walks. A right turn is the
/// mirror image.
#[derive(Clone, Copy, Debug)]
pub struct Encounters<T> {
    /// For u_C straight on.
    ahead: [T; HEADINGS],
    /// For u_C on the side of the turn, less one for each of `ABEAM`.
    same_side: [T; HEADINGS],
    other_side: [T; HEADINGS],
}

/// With u_C on their side, these field people are all but sure to cause a turn.
const ABEAM: [usize; 4] = [1, 2, 3, 4];

/// The entries of the three tables that can differ from zero: up to ε = √2 − 1, and at any stress.
const CALM: [&[usize]; 3] = [&[1, 2, 3], &[0, 5, 6, 7], &[]];
const ANY: [&[usize]; 3] = [&[1, 2, 3, 4], &[0, 4, 5, 6, 7], &[1, 2, 3, 4]];

impl Encounters<f32> {
    pub fn new(stress: f64) -> Self {
        let table = |room: f64| std::array::from_fn(|other| left_turn(stress, room, other));
        let mut same_side: [f32; HEADINGS] = table(1.0);
        ABEAM.iter().for_each(|&other| same_side[other] -= 1.0);
        Self { ahead: table(0.0), same_side, other_side: table(-1.0) }
    }

    pub fn is_calm(&self) -> bool {
        self.fits(CALM)
    }

    fn fits(&self, entries: [&[usize]; 3]) -> bool {
        let tables = [self.ahead, self.same_side, self.other_side].into_iter().zip(entries);
        tables.into_iter().all(|(table, entries)| (0..HEADINGS).all(|at| table[at] == 0.0 || entries.contains(&at)))
    }

    #[inline(always)]
    pub fn in_every_lane<V: Vector>(&self, like: V) -> Encounters<V> {
        let mut lanes =
            Encounters { ahead: [like; HEADINGS], same_side: [like; HEADINGS], other_side: [like; HEADINGS] };
        for other in 0..HEADINGS {
            lanes.ahead[other] = like.constant(self.ahead[other]);
            lanes.same_side[other] = like.constant(self.same_side[other]);
            lanes.other_side[other] = like.constant(self.other_side[other]);
        }
        lanes
    }
}

impl<V: Vector> Encounters<V> {
    /// For each cell's own ε. With u_F k headings from u_C, their blend lies aₖ from u_C, and three angles make the table.
    #[inline(always)]
    pub fn at(stress: V) -> Self {
        let calm = stress.complement();
        let slant = stress * DIAGONAL;
        let [a1, a2, a3] = [eighths(calm + slant, slant), eighths(calm, stress), eighths(calm - slant, slant)];
        let zero = stress.constant(0.0);
        let one = stress.constant(1.0);
        // Of two opposite directions the weightier wins, and what lies straight behind splits evenly.
        let follows = one.only(stress.simd_gt(0.5 + NEARLY));
        let seeks_room = one.only(stress.simd_lt(0.5 - NEARLY));
        let torn = stress.constant(0.5).only(calm.simd_lt(NEARLY));
        let [short_of_2, short_of_3] = [a2.complement().max(0.0), a3.complement().max(0.0)];
        Self {
            ahead: [zero, a1, a2.min(1.0), a3.min(1.0), follows * 0.5, zero, zero, zero],
            same_side: [a1.complement(), zero, zero, zero, -torn, seeks_room, short_of_3, short_of_2],
            other_side: [zero, (a2 - 1.0).max(0.0), (a3 - 1.0).within(0.0, 1.0), follows, torn, zero, zero, zero],
        }
    }

    /// The table summed over the field people, where ρ has a slope. Each heading's shares that turn left and right are
    /// handed to `take`. `IS_CALM` may be set if `is_calm` holds.
    #[inline(always)]
    pub fn meet<const IS_CALM: bool>(
        &self,
        field: &Headings<V>,
        [x, y]: [V; 2],
        rate: V,
        mut take: impl FnMut(usize, [V; 2]),
    ) {
        let rising = (x + y) * DIAGONAL;
        let falling = (y - x) * DIAGONAL;
        // Written out, so that every index is a constant and the rows stay in registers.
        self.meet_in_line::<IS_CALM>(field, 0, [x, y], rate, &mut take);
        self.meet_in_line::<IS_CALM>(field, 2, [y, -x], rate, &mut take);
        self.meet_in_line::<IS_CALM>(field, 1, [rising, falling], rate, &mut take);
        self.meet_in_line::<IS_CALM>(field, 3, [falling, -rising], rate, &mut take);
    }

    /// For a heading and its opposite, given the slopes of ρ along it and to its left.
    #[inline(always)]
    fn meet_in_line<const IS_CALM: bool>(
        &self,
        field: &Headings<V>,
        heading: usize,
        [along, aside]: [V; 2],
        rate: V,
        take: &mut impl FnMut(usize, [V; 2]),
    ) {
        // The slopes in the two headings beside this one are (along ± aside) / √2. u_C stays ahead unless one of them
        // is lower by more than rounding, and splits evenly if they differ by less.
        let fall_needed = aside.abs().mul_add(1.0 + SQRT_2 as f32, -LEVEL / (1.0 - DIAGONAL));
        let [left, right] = split(rate, aside.simd_lt(0.0), aside.abs().simd_le(LEVEL * DIAGONAL));
        let stays = (-along).simd_ge(fall_needed);
        let stays_back = along.simd_ge(fall_needed);
        let back = heading + 4;
        let clockwise = HEADINGS - 1;
        take(
            heading,
            [
                self.turn::<IS_CALM>(field, [heading, 1], stays, [rate, left, right]),
                self.turn::<IS_CALM>(field, [heading, clockwise], stays, [rate, right, left]),
            ],
        );
        take(
            back,
            [
                self.turn::<IS_CALM>(field, [back, 1], stays_back, [rate, right, left]),
                self.turn::<IS_CALM>(field, [back, clockwise], stays_back, [rate, left, right]),
            ],
        );
    }

    /// From a heading to the one `step` further on. The rates are in all, and for u_C on that side and on the other.
    #[inline(always)]
    fn turn<const IS_CALM: bool>(
        &self,
        field: &Headings<V>,
        [heading, step]: [usize; 2],
        stays: V::Mask,
        [rate, same_rate, other_rate]: [V; 3],
    ) -> V {
        let [ahead, same_side, other_side] = if IS_CALM { CALM } else { ANY };
        let mut others = *field;
        for away in 0..HEADINGS {
            others[away] = field[(heading + away * step) % HEADINGS];
        }
        let abeam = (others[ABEAM[0]] + others[ABEAM[1]]) + (others[ABEAM[2]] + others[ABEAM[3]]);
        let mut aside = weighted(&others, &self.same_side, same_side, Some(abeam)) * same_rate;
        if !IS_CALM {
            aside = weighted(&others, &self.other_side, other_side, None).mul_add(other_rate, aside);
        }
        stays.select(weighted(&others, &self.ahead, ahead, None) * rate, aside)
    }
}

#[inline(always)]
fn weighted<V: Vector>(others: &Headings<V>, table: &[V; HEADINGS], entries: &[usize], start: Option<V>) -> V {
    let first = others[entries[0]];
    let chance = table[entries[0]];
    let mut sum = match start {
        Some(start) => first.mul_add(chance, start),
        None => first * chance,
    };
    for &away in &entries[1..] {
        sum = others[away].mul_add(table[away], sum);
    }
    sum
}

/// For a candidate with heading 0, where u_C has the heading `room` and the field person the heading `other`.
fn left_turn(stress: f64, room: f64, other: usize) -> f32 {
    let preferred =
        Point::at_angle(other as f64 * FRAC_PI_4) * stress + Point::at_angle(room * FRAC_PI_4) * (1.0 - stress);
    let turn = turn_towards(0, preferred.angle()) as f32;
    if preferred.length() < 1e-9 || turn.abs() < NEARLY {
        0.0
    } else {
        single!(turn = turn => table_a(turn, turn.constant(1.0))[0][0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bearing_turns_each_heading_as_the_table_does() {
        for degrees in (0..1440).map(|step| f64::from(step) / 4.0) {
            let way = Point::at_angle(degrees.to_radians());
            let together = single!(x = way.x as f32 => {
                let turns = Bearing::of([x, x.constant(way.y as f32)]).table_a(x.constant(0.7));
                turns.map(|shares| shares.map(|share| share[0]))
            });
            for (heading, found) in together.into_iter().enumerate() {
                let turn = turn_towards(heading, degrees.to_radians()) as f32;
                let alone = single!(turn = turn => table_a(turn, turn.constant(0.7)).map(|share| share[0]));
                let apart = (found[0] - alone[0]).abs().max((found[1] - alone[1]).abs());
                assert!(apart < 1e-5, "{found:?} for {alone:?}, from heading {heading} to {degrees}°");
            }
        }
    }

    #[test]
    fn the_sums_leave_out_only_zeros() {
        for stress in (0..=1000).map(|step| f64::from(step) / 1000.0).chain([0.5 - 1e-9, 0.5 + 1e-9, 1.0 - 1e-6]) {
            let table = Encounters::new(stress);
            assert!(table.fits(ANY), "{table:?} at ε = {stress}");
            assert_eq!(table.is_calm(), stress < SQRT_2 - 1.0, "at ε = {stress}");
        }
    }

    #[test]
    fn the_table_of_a_cell_is_the_table_of_its_stress() {
        for stress in (0..=1000).map(|step| f64::from(step) / 1000.0) {
            let plain = Encounters::new(stress);
            let of_cell = single!(stress = stress as f32 => {
                let table = Encounters::at(stress);
                [table.ahead, table.same_side, table.other_side].map(|chances| chances.map(|chance| chance[0]))
            });
            let pairs =
                [plain.ahead, plain.same_side, plain.other_side].into_iter().flatten().zip(of_cell.as_flattened());
            pairs.for_each(|(one, other)| assert!((one - other).abs() < 2e-4, "{plain:?}, {of_cell:?} at {stress}"));
        }
    }
}
