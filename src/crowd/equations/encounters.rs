//! Table B, summed over the people who are met. The sums leave out the table's zeros.

use std::f32::consts::SQRT_2;

use fearless_simd::prelude::*;

use super::headings::{DIAGONAL, Headings};
use super::tables::{NEARLY, split, table_b};
use super::vector::{Vector, single};
use crate::floor::HEADINGS;

/// A difference in ρ across a cell that is only rounding.
const LEVEL: f32 = 2e-6;

/// η = ρ times table B's own factor of ρ, which is ρ². The part of it that is sub-cycled counts `extra` times more: all
/// of it up to ρ_s, and none from √2 ρ_s on. `sub_cycled_below` is ρ_s².
#[inline(always)]
pub fn meeting_rate<V: Vector>(density: V, sub_cycled_below: f32, extra: f32) -> V {
    let rate = density * density;
    rate.min(density.constant(2.0 * sub_cycled_below) - rate).max(0.0).mul_add(extra, rate)
}

/// Table B's chance of a left turn, by how many headings to the left the other person walks. A right turn is the mirror
/// image.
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
        single!(stress = stress as f32 => {
            let Encounters { ahead, same_side, other_side } = Encounters::at(stress);
            let [ahead, same_side, other_side] = [ahead, same_side, other_side].map(|row| row.map(|chance| chance[0]));
            Self { ahead, same_side, other_side }
        })
    }

    pub fn is_calm(&self) -> bool {
        self.fits(CALM)
    }

    fn fits(&self, entries: [&[usize]; 3]) -> bool {
        let tables = [self.ahead, self.same_side, self.other_side].into_iter().zip(entries);
        tables
            .into_iter()
            .all(|(table, entries)| (0..HEADINGS).all(|at| table[at].abs() < NEARLY || entries.contains(&at)))
    }

    #[inline(always)]
    pub fn in_every_cell<V: Vector>(&self, like: V) -> Encounters<V> {
        let mut all = Encounters { ahead: [like; HEADINGS], same_side: [like; HEADINGS], other_side: [like; HEADINGS] };
        for other in 0..HEADINGS {
            all.ahead[other] = like.constant(self.ahead[other]);
            all.same_side[other] = like.constant(self.same_side[other]);
            all.other_side[other] = like.constant(self.other_side[other]);
        }
        all
    }
}

impl<V: Vector> Encounters<V> {
    /// For each cell's own ε.
    #[inline(always)]
    pub fn at(stress: V) -> Self {
        let mut same_side = left_turns(stress, 1);
        for other in ABEAM {
            same_side[other] -= 1.0;
        }
        Self { ahead: left_turns(stress, 0), same_side, other_side: left_turns(stress, -1) }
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
        let (fall_needed, [left, right]) = way_to_room(aside, rate);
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

/// For u_C, given the slope of ρ to a heading's left: how steeply ρ must fall ahead for u_C to stay there, and otherwise
/// the parts of a rate for which it lies to the left and to the right.
#[inline(always)]
pub fn way_to_room<V: Vector>(aside: V, rate: V) -> (V, [V; 2]) {
    // The slopes in the two headings beside this one are (along ± aside) / √2. u_C stays ahead unless one of them
    // is lower by more than rounding, and splits evenly if they differ by less.
    let fall_needed = aside.abs().mul_add(1.0 + SQRT_2, -LEVEL / (1.0 - DIAGONAL));
    (fall_needed, split(rate, aside.simd_lt(0.0), aside.abs().simd_le(LEVEL * DIAGONAL)))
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

/// Written out, so that the compiler shares the three angles that all entries need, and drops the entries that are not read.
#[inline(always)]
fn left_turns<V: Vector>(stress: V, room: i32) -> [V; HEADINGS] {
    [
        table_b(stress, room, 0)[0],
        table_b(stress, room, 1)[0],
        table_b(stress, room, 2)[0],
        table_b(stress, room, 3)[0],
        table_b(stress, room, 4)[0],
        table_b(stress, room, 5)[0],
        table_b(stress, room, 6)[0],
        table_b(stress, room, 7)[0],
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sums_leave_out_only_zeros() {
        for stress in (0..=1000).map(|step| f64::from(step) / 1000.0).chain([0.5 - 1e-9, 0.5 + 1e-9, 1.0 - 1e-6]) {
            let table = Encounters::new(stress);
            assert!(table.fits(ANY), "{table:?} at ε = {stress}");
            assert_eq!(table.is_calm(), stress < f64::from(SQRT_2) - 1.0, "at ε = {stress}");
        }
    }
}
