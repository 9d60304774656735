//! The paper's section 3, in its corridor, and carried by a crowd on a floor. Stress spreads by the same law.

mod agents;
mod ambient;
mod diffusion;
mod exposure;
mod kernel;
mod kinetic;
mod mesh;
mod nearby;
mod network;
mod pyramid;
mod shares;
mod stress;

pub use agents::Agents;
pub use exposure::Exposure;
pub use kernel::kernel;
pub use kinetic::Kinetic;
pub use stress::{Drift, Stress};

/// A count of people, of the spreaders among them, of the summed exposure of the others, and of everyone's agitation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub people: f64,
    pub spreaders: f64,
    pub exposure: f64,
    pub agitation: f64,
}

impl Tally {
    /// The mean q of those who are not spreaders.
    pub fn mean_exposure(self) -> f64 {
        let others = self.people - self.spreaders;
        if others > 1e-6 * self.people.max(1.0) { (self.exposure / others).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// The sum of their ε, if their group has that level.
    pub fn stress(self, level: f64) -> f64 {
        level * self.people + (1.0 - level) * self.agitation.min(self.people)
    }

    /// Raises the exposure by a share of the way to a level, if that is higher.
    pub fn take_in(&mut self, level: f64, pull: f64) {
        self.exposure += pull * (level * (self.people - self.spreaders) - self.exposure).max(0.0);
    }
}

impl std::ops::Add for Tally {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            people: self.people + other.people,
            spreaders: self.spreaders + other.spreaders,
            exposure: self.exposure + other.exposure,
            agitation: self.agitation + other.agitation,
        }
    }
}

impl std::ops::Mul<f64> for Tally {
    type Output = Self;
    fn mul(self, share: f64) -> Self {
        Self {
            people: self.people * share,
            spreaders: self.spreaders * share,
            exposure: self.exposure * share,
            agitation: self.agitation * share,
        }
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, tally| sum + tally)
    }
}
