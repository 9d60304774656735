//! Where a building is seen from in three dimensions.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Orbit {
    /// Degrees by which the viewer has gone round from the south, counter-clockwise.
    pub turn: f64,
    /// Degrees above the horizon.
    pub tilt: f64,
    /// How far the storeys are drawn apart, from 0 to 1.
    pub apart: f64,
    /// Whether the layer is raised into a surface.
    pub relief: bool,
    /// The place in the middle of the picture, with its height; omitted, the building's.
    pub center: Option<[f64; 3]>,
    /// The metres that a picture of 16 by 10 is high; omitted, as many as show the whole building.
    pub span: Option<f64>,
}

impl Default for Orbit {
    fn default() -> Self {
        Self { turn: 25.0, tilt: 32.0, apart: 0.5, relief: false, center: None, span: None }
    }
}

impl Orbit {
    pub const TURN: RangeInclusive<f64> = -360.0..=360.0;
    pub const TILT: RangeInclusive<f64> = 5.0..=90.0;
    pub const SPAN: RangeInclusive<f64> = 1.0..=200_000.0;

    /// To what an eye can tell, which keeps a file short.
    pub fn rounded(self) -> Self {
        let round = |own: f64| (own * 100.0).round() / 100.0;
        let [turn, tilt, apart] = [self.turn, self.tilt, self.apart].map(round);
        Self { turn, tilt, apart, center: self.center.map(|own| own.map(round)), span: self.span.map(round), ..self }
    }

    /// Turned and tilted by so many degrees.
    pub fn swung(self, turn: f64, tilt: f64) -> Self {
        let tilt = (self.tilt + tilt).clamp(*Self::TILT.start(), *Self::TILT.end());
        Self { turn: (self.turn + turn + 180.0).rem_euclid(360.0) - 180.0, tilt, ..self }
    }

    /// Some share of the way to another, by the shorter turn.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let between = |from: f64, to: f64| from + (to - from) * share;
        let turn = (other.turn - self.turn + 180.0).rem_euclid(360.0) - 180.0;
        let center =
            self.center.zip(other.center).map(|(from, to)| [0, 1, 2].map(|axis| between(from[axis], to[axis])));
        Self {
            turn: self.turn + turn * share,
            tilt: between(self.tilt, other.tilt),
            apart: between(self.apart, other.apart),
            relief: other.relief,
            center,
            span: self.span.zip(other.span).map(|(from, to)| between(from.ln(), to.ln()).exp()),
        }
    }
}
