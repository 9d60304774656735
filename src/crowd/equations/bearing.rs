//! Table A for all eight headings at once, which takes half the arithmetic of eight separate turns.

use std::f32::consts::FRAC_PI_4;

use fearless_simd::prelude::*;

use super::tables::{NEARLY, Turns, turning_chance};
use super::vector::{Vector, slant};
use crate::floor::HEADINGS;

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

    /// The chance of turning is whole from one heading away on. So everyone turns at the whole rate towards the side that the
    /// bearing is on, except in the two headings that it lies between.
    #[inline(always)]
    pub fn table_a(self, rate: V) -> Turns<V> {
        const TIED: f32 = NEARLY * FRAC_PI_4;
        let Self { x, y, slant } = self;
        let mut sides = [[rate; 2]; HEADINGS];
        for (heading, leftwards) in [y, y - x, -x, -(x + y)].into_iter().enumerate() {
            let left = leftwards.simd_gt(TIED).select(rate, (rate * 0.5).only(leftwards.simd_gt(-TIED)));
            sides[heading] = [left, rate - left];
            sides[heading + HEADINGS / 2] = [rate - left, left];
        }
        // For the heading along an axis, and for the diagonal one.
        let nearly = [turning_chance(slant) * rate, turning_chance(slant.complement()) * rate];
        let mut turns = sides;
        for heading in 0..HEADINGS {
            let [to_left, to_right] = [(heading + 1) % HEADINGS, (heading + HEADINGS - 1) % HEADINGS];
            turns[heading][0] = sides[heading][0].min(sides[to_left][0].max(nearly[heading % 2]));
            turns[heading][1] = sides[heading][1].min(sides[to_right][1].max(nearly[heading % 2]));
        }
        turns
    }
}

#[cfg(test)]
mod tests {
    use super::super::tables::table_a;
    use super::super::vector::single;
    use super::*;
    use crate::floor::turn_towards;
    use crate::scenario::Point;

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
}
