//! What each individual is dealt. Every trait is spread evenly over a crowd or a source, so results vary little with the seed.

use crate::scenario::{Point, point};

/// Irrational steps. No two are a simple fraction of each other, so that traits are independent.
const STEPS: [f64; 8] = [0.618_034, 0.414_214, 0.302_776, 0.732_051, 0.162_278, 0.549_510, 0.854_102, 0.226_812];
/// The steps that fill a square most evenly.
const PLANE: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

#[derive(Clone, Copy)]
pub enum Trait {
    Speed,
    Delay,
    Spreading,
    Release,
    Visit(usize),
}

/// One crowd's or source's people.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deal {
    pub seed: usize,
    /// Its place among the plan's crowds and sources that have anyone.
    pub ordinal: usize,
    pub people: f64,
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// Where a rising function reaches a value, between two bounds.
pub fn inverse(function: impl Fn(f64) -> f64, value: f64, mut range: [f64; 2]) -> f64 {
    for _ in 0..48 {
        let middle = (range[0] + range[1]) / 2.0;
        range[usize::from(function(middle) >= value)] = middle;
    }
    range[1]
}

impl Trait {
    fn number(self) -> usize {
        match self {
            Self::Speed => 0,
            Self::Delay => 1,
            Self::Spreading => 2,
            Self::Release => 3,
            Self::Visit(leg) => 4 + leg,
        }
    }
}

impl Deal {
    /// The last may weigh less than a whole person.
    pub fn count(self) -> usize {
        (self.people - 1e-9).ceil().max(1.0) as usize
    }

    /// Between 0 and 1. It is a half for a plan's first people with the first seed.
    pub fn phase(self, of: Trait) -> f64 {
        let step = |later: usize| STEPS[(of.number() + later) % STEPS.len()];
        (0.5 + self.ordinal as f64 * step(0) + (self.seed % 1_000_003) as f64 * step(3)).fract().clamp(1e-3, 1.0 - 1e-3)
    }

    /// The share of people who lie below one of them in a trait. Each of its equal parts goes to exactly one.
    pub fn quantile(self, index: usize, of: Trait) -> f64 {
        let count = self.count();
        let wanted = (count as f64 * STEPS[of.number() % STEPS.len()]).round() as usize + of.number() / STEPS.len();
        let stride = (wanted.max(1)..).find(|stride| greatest_common_divisor(*stride, count) == 1).unwrap_or(1);
        // The middle one of a crowd has the middle value, unless the seed turns them all.
        let turn = (self.phase(of) * count as f64) as usize;
        let rank = ((index % count + count - count / 2) as u64 * stride as u64 + turn as u64) % count as u64;
        (rank as f64 + self.phase(of)) / count as f64
    }

    /// The points of a sequence that fills the unit square without clumps.
    pub fn in_square(self, index: usize) -> Point {
        let along = |axis: usize, of: Trait| (self.phase(of) + index as f64 * PLANE[axis]).fract();
        point(along(0, Trait::Speed), along(1, Trait::Delay))
    }

    pub fn weight(self, index: usize) -> f64 {
        (self.people - index as f64).min(1.0)
    }

    /// How much of a spreader one of them is, if so many are in all. Spreaders are whole people wherever they can be.
    pub fn spreaders(self, index: usize, spreaders: f64) -> f64 {
        let (whole, slots) = (self.people.floor(), (spreaders - 1e-9).ceil());
        if slots > whole {
            return self.weight(index) * spreaders / self.people;
        }
        let among = |first: usize| {
            ((first as f64).min(whole) * slots / whole.max(1.0) - self.phase(Trait::Spreading))
                .ceil()
                .clamp(0.0, spreaders)
        };
        among(index + 1) - among(index)
    }
}
