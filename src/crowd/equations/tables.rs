//! The paper's two tables of games. Each gives the chance that a person turns one heading to the left or to the right.
//!
//! They are defined here and nowhere else. `bearing.rs` takes table A over all headings at once, and `encounters.rs` sums
//! table B over the people who are met. Angles are in eighths of a turn, to the left of the person's own heading.

use fearless_simd::prelude::*;

use super::headings::{Headings, cosine};
use super::vector::{Vector, eighths};
use crate::floor::{HEADINGS, Side};

/// A preferred direction within this angle of straight ahead or behind favours no side.
pub const NEARLY: f32 = 1e-4;

/// For each heading, the shares that turn left and right.
pub type Turns<V> = [[V; 2]; HEADINGS];

/// β / α: the chance of turning towards a preferred direction that is some angle away.
#[inline(always)]
pub fn turning_chance<V: Vector>(angle: V) -> V {
    angle.min(1.0)
}

/// Table A, times a rate: the shares that turn left and right, towards a preferred direction at an angle from −4 to 4.
#[inline(always)]
pub fn table_a<V: Vector>(angle: V, rate: V) -> [V; 2] {
    let is_tied = angle.abs().min(angle.constant(4.0) - angle.abs()).simd_lt(NEARLY);
    split(turning_chance(angle.abs()) * rate, angle.simd_gt(0.0), is_tied)
}

/// Table B, over its factor ρ: table A towards ε u_F + (1 − ε) u_C. u_C, the way to more room, is at the angle `room`, and
/// u_F, the other person's heading, at the angle `other`.
#[inline(always)]
pub fn table_b<V: Vector>(stress: V, room: i32, other: i32) -> [V; 2] {
    // The blend is taken as seen from u_C, where only the angle between the two counts, and a mirror gives the rest.
    let apart = (other - room + 3).rem_euclid(HEADINGS as i32) - 3;
    let heading = apart.unsigned_abs() as usize;
    let (along, across) = (cosine(Side::East, heading), cosine(Side::North, heading));
    let [x, y] = [stress.mul_add(along - 1.0, 1.0), stress * across];
    let angle = eighths(x, y) * apart.signum() as f32 + room as f32;
    let angle = if apart == 4 && room > 0 { angle - stress.constant(8.0).only(angle.simd_gt(4.0)) } else { angle };
    // Two opposite directions of equal weight turn nobody.
    let rate = if apart == 4 { stress.constant(1.0).only(x.abs().simd_gt(NEARLY)) } else { stress.constant(1.0) };
    table_a(angle, rate)
}

/// Gives a rate to the left or to the right, or half of it to each.
#[inline(always)]
pub fn split<V: Vector>(rate: V, is_left: V::Mask, is_tied: V::Mask) -> [V; 2] {
    let left = is_tied.select(rate * 0.5, rate.only(is_left));
    [left, rate - left]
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

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_4;

    use super::super::vector::single;
    use super::*;
    use crate::scenario::Point;

    #[test]
    fn table_b_is_a_chance_of_turning_towards_the_blend_of_its_two_directions() {
        for stress in (0..=200).map(|step| f64::from(step) / 200.0) {
            for (room, other) in (-1..=1).flat_map(|room| (0..8).map(move |other| (room, other))) {
                let [left, right] = single!(stress = stress as f32 => table_b(stress, room, other).map(|own| own[0]));
                assert!(left >= 0.0 && right >= 0.0 && left + right <= 1.0, "{left} and {right}");
                let [to_room, to_other] = [room, other].map(|angle| Point::at_angle(f64::from(angle) * FRAC_PI_4));
                let blend = to_other * stress + to_room * (1.0 - stress);
                let chance = if blend.length() < 1e-9 { 0.0 } else { (blend.angle().abs() / FRAC_PI_4).min(1.0) };
                let leftwards = if blend.y.abs() < 1e-9 { 0.5 } else { f64::from(blend.y > 0.0) };
                let apart = (f64::from(left) - chance * leftwards).abs() + (f64::from(left + right) - chance).abs();
                assert!(apart < 2e-5, "{left} and {right} at ε = {stress}, with u_C at {room} and u_F at {other}");
            }
        }
    }
}
