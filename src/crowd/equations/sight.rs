//! What people see of the crowd round them, and what that does to the way they want to go.

use fearless_simd::prelude::*;

use super::headings::{Headings, bound_for};
use super::vector::Vector;
use crate::floor::{Axis, Side};
use crate::scenario::{Model, Routing, StressEffect, Term};

/// With this Δx / ℓ, ρ̄ is ρ to within rounding.
const NO_SIGHT: f32 = 1e12;

/// A value in a cell and on each side of it, with whether that side is linked. Nobody sees through a wall.
pub struct Around<V: Vector> {
    pub here: V,
    pub beside: [V; 4],
    pub is_linked: [V::Mask; 4],
}

impl<V: Vector> Around<V> {
    /// The rise across one cell, which is one-sided beside a wall.
    #[inline(always)]
    pub fn slope(&self, axis: Axis) -> V {
        self.rise(axis) * self.per_span(axis)
    }

    /// From the linked cell on one side to that on the other.
    #[inline(always)]
    fn rise(&self, axis: Axis) -> V {
        let [high, low] = axis.sides();
        self.is_linked[high].select(self.beside[high], self.here)
            - self.is_linked[low].select(self.beside[low], self.here)
    }

    #[inline(always)]
    fn per_span(&self, axis: Axis) -> V {
        let [high, low] = axis.sides();
        (self.is_linked[high] & self.is_linked[low]).select(self.here.constant(0.5), self.here.constant(1.0))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sight {
    /// Δx / ℓ.
    nearness: f32,
    side_glance: f32,
    faint_density: f32,
    /// Turns the rise in ρ + ρ̄ across a cell into a lean.
    lean: f32,
    lean_per_density: f32,
    /// κ: 1 − ε for people who have a route.
    route_in_mind: f32,
    /// κ at ε = 0.
    calm_route_in_mind: f32,
}

impl Sight {
    pub fn new(model: &Model, spacing: f64) -> Self {
        let (constants, has_route) = (&model.constants, f64::from(model.routing != Routing::Straight));
        let lean = has_route * model.with(Term::Lean, constants.lean) * model.max_density / spacing / 2.0;
        let calm_route_in_mind = model.with(Term::RouteInMind, has_route);
        Self {
            nearness: if model.has(Term::DensityAhead) { (spacing / constants.sight) as f32 } else { NO_SIGHT },
            side_glance: constants.side_glance as f32,
            faint_density: (constants.faint_density / model.max_density) as f32,
            lean: lean as f32,
            lean_per_density: (lean * model.max_density / constants.close_density) as f32,
            route_in_mind: (calm_route_in_mind * (1.0 - model.stress_in(StressEffect::RouteInMind, model.stress)))
                as f32,
            calm_route_in_mind: calm_route_in_mind as f32,
        }
    }

    /// One Jacobi step towards ℓ u·∇ρ̄ = ρ̄ − ρ, where u is the way that people face:
    /// ρ̄ = (Σ w ρ̄ beside + kρ) / (Σ w + k), with w the density that faces a side and k = ρ Δx / ℓ.
    /// `f` is in people, which `scale` turns into density.
    #[inline(always)]
    pub fn density_ahead<V: Vector>(&self, f: &Headings<V>, scale: V, density: V, before: &Around<V>) -> V {
        let glance = density * self.side_glance;
        let mut weights = [glance; 4];
        for side in Side::ALL {
            weights[side] = bound_for(f, side).mul_add(scale, glance).only(before.is_linked[side]);
        }
        let [east, north, west, south] = weights;
        let seen = &before.beside;
        let sum = east.mul_add(seen[Side::East], west * seen[Side::West])
            + north.mul_add(seen[Side::North], south * seen[Side::South]);
        let own = (density + self.faint_density) * self.nearness;
        own.mul_add(density, sum) / ((east + west) + (north + south) + own)
    }

    /// λ ∇(ρ + ρ̄)/2, where λ = the full lean × min(ρ / ρ_λ, 1): in a thin crowd nobody minds. On a threshold people keep
    /// straight, since the density drops there and a jamb would make that look like room to one side.
    #[inline(always)]
    pub fn push<V: Vector>(&self, density: &Around<V>, ahead: &Around<V>, is_threshold: V::Mask) -> [V; 2] {
        let lean = (density.here * self.lean_per_density).min(self.lean).only(!is_threshold);
        [
            (density.rise(Axis::X) + ahead.rise(Axis::X)) * (lean * density.per_span(Axis::X)),
            (density.rise(Axis::Y) + ahead.rise(Axis::Y)) * (lean * density.per_span(Axis::Y)),
        ]
    }

    /// Along u_G: the aim, less the part of the push that is across it, and at most 45° off.
    #[inline(always)]
    pub fn leaning<V: Vector>([x, y]: [V; 2], push: [V; 2]) -> [V; 2] {
        let leftwards = y.mul_sub(push[0], x * push[1]).within(-1.0, 1.0);
        [(-y).mul_add(leftwards, x), x.mul_add(leftwards, y)]
    }

    /// The rate of table A: μ = 1 − ρ + κ (ρ − ρ³).
    #[inline(always)]
    pub fn interaction_rate<V: Vector>(&self, density: V, stress: Option<V>) -> V {
        let weight = match stress {
            Some(stress) => stress.complement() * self.calm_route_in_mind,
            None => density.constant(self.route_in_mind),
        };
        let kept_in_mind = (-density * density).mul_add(density, density);
        kept_in_mind.mul_add(weight, density.complement()).max(0.0)
    }
}
