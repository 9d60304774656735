//! The paper's tables of games, as the chance of turning one heading to the left or to the right.

use std::f64::consts::FRAC_PI_4;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, splat, unit_clamp};
use crate::floor::{HEADINGS, turn_towards};
use crate::scenario::Point;

/// A preferred direction within this many eighths of a turn of straight behind is straight behind.
const BEHIND: f32 = 4.0 - 1e-4;

/// β / α to the left and to the right, for a preferred direction `turn` eighths of a turn to the left.
/// This is all of table A.
#[inline(always)]
pub fn chances<S: Simd>(turn: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let (is_behind, half) = (turn.abs().simd_gt(BEHIND), splat(turn.simd, 0.5));
    (is_behind.select(half, unit_clamp(turn)), is_behind.select(half, unit_clamp(-turn)))
}

/// The chances of a left turn for one choice of u_C, by the field person's heading less the candidate's, split into
/// the parts that a mirror keeps and reverses. The right turn is the mirror image, so one table serves both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parts {
    /// For 0 to 4 headings away, to either side.
    pub even: [f32; 5],
    /// For 1 to 3 headings to the left, less as many to the right.
    pub odd: [f32; 3],
}

/// Table B, for u_C straight on, on the side of the turn, and on the other side.
#[derive(Clone, Copy, Debug)]
pub struct Encounters {
    pub ahead: Parts,
    pub same_side: Parts,
    pub other_side: Parts,
}

impl Encounters {
    pub fn new(stress: f64) -> Self {
        let parts = |room: f64| {
            let left = |other: usize| left_turn(stress, room, other % HEADINGS);
            let even = |away: usize| (left(away) + left(HEADINGS - away)) / 2.0;
            let odd = |index: usize| (left(index + 1) - left(HEADINGS - index - 1)) / 2.0;
            Parts { even: std::array::from_fn(even), odd: std::array::from_fn(odd) }
        };
        Self { ahead: parts(0.0), same_side: parts(1.0), other_side: parts(-1.0) }
    }
}

/// For a candidate with heading 0, where u_C has the heading `room` and the field person the heading `other`.
fn left_turn(stress: f64, room: f64, other: usize) -> f32 {
    let preferred =
        Point::at_angle(other as f64 * FRAC_PI_4) * stress + Point::at_angle(room * FRAC_PI_4) * (1.0 - stress);
    match turn_towards(0, preferred.angle()) as f32 {
        _ if preferred.length() < 1e-9 => 0.0,
        turn if turn.abs() > BEHIND => 0.5,
        turn if turn < 1e-9 => 0.0,
        turn => turn.min(1.0),
    }
}
