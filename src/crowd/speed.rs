//! How fast people walk at a density. Speeds are over V_M and densities over ρ_M.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, splat, unit_clamp};
use crate::scenario::{Model, SpeedLaw};

/// No flow exceeds this times the room that is left, 1 − ρ, so that a step cannot overfill a cell. The cubic stays
/// under it by itself.
const FLOW_PER_ROOM: f32 = 0.76;
/// Weidmann's fitted constant, in people per m².
const WEIDMANN: f64 = 1.913;

#[derive(Clone, Debug)]
pub enum Law {
    /// The paper's equation (4).
    Cubic,
    /// A broken line: at each density the slope changes by so much.
    Curve { bends: Vec<(f32, f32)>, peak_density: f32, peak_flow: f32 },
}

/// A law at a given quality α.
#[derive(Clone, Copy)]
pub struct Ground<S: Simd> {
    pub quality: Lanes<S>,
    /// 1 / (1 − ρ_c).
    per_span: Lanes<S>,
    /// −ρ_c / (1 − ρ_c).
    offset: Lanes<S>,
    /// ρ*, at which the flow ρv is greatest, and that flow.
    pub peak_density: Lanes<S>,
    pub peak_flow: Lanes<S>,
    pub per_peak_density: Lanes<S>,
}

/// The same numbers where α is the same everywhere, worked out once.
#[derive(Clone, Copy, Debug)]
pub struct Plain([f32; 6]);

impl Plain {
    pub fn of(law: &Law, quality: f32) -> Self {
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), simd => {
            let Ground { quality, per_span, offset, peak_density, peak_flow, per_peak_density } = law.on(splat(simd, quality));
            Self([quality, per_span, offset, peak_density, peak_flow, per_peak_density].map(|lanes| lanes[0]))
        })
    }

    #[inline(always)]
    pub fn spread<S: Simd>(&self, simd: S) -> Ground<S> {
        let [quality, per_span, offset, peak_density, peak_flow, per_peak_density] = self.0;
        Ground {
            quality: splat(simd, quality),
            per_span: splat(simd, per_span),
            offset: splat(simd, offset),
            peak_density: splat(simd, peak_density),
            peak_flow: splat(simd, peak_flow),
            per_peak_density: splat(simd, per_peak_density),
        }
    }
}

impl Law {
    pub fn of(model: &Model) -> Self {
        let most = model.max_density;
        let points: Vec<(f64, f64)> = match &model.speed_law {
            SpeedLaw::Cubic => return Self::Cubic,
            SpeedLaw::Weidmann => (0..24)
                .map(|step| 0.05 * 20_f64.powf(f64::from(step) / 24.0))
                .map(|density| (density, 1.0 - (-WEIDMANN / most * (1.0 / density - 1.0)).exp()))
                .collect(),
            SpeedLaw::Table { points } => points.iter().map(|(d, v)| (d / most, v / model.walking_speed())).collect(),
        };
        let mut points: Vec<(f64, f64)> = points.into_iter().filter(|point| point.0 < 0.999).collect();
        if points.is_empty() {
            points.push((0.0, 1.0));
        }
        points[0].1 = 1.0;
        points.push((1.0, 0.0));
        let mut slope = 0.0;
        let bend = |pair: &[(f64, f64)]| {
            let before = std::mem::replace(&mut slope, (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0));
            (pair[0].0 as f32, (slope - before) as f32)
        };
        let bends: Vec<(f32, f32)> = points.windows(2).map(bend).collect();
        let curve = Self::Curve { bends: bends.clone(), peak_density: 0.0, peak_flow: 0.0 };
        let flows = (1..1000).map(|step| step as f32 / 1000.0).map(|at| (at, at * curve.speed_at(at, 1.0)));
        let (peak_density, peak_flow) = flows.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Self::Curve { bends, peak_density, peak_flow }
    }

    pub fn speed_at(&self, density: f32, quality: f32) -> f32 {
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), simd => {
            self.speed(splat(simd, density), &self.on(splat(simd, quality)))[0]
        })
    }

    #[inline(always)]
    pub fn on<S: Simd>(&self, quality: Lanes<S>) -> Ground<S> {
        let (simd, critical) = (quality.simd, quality * 0.2);
        let one = splat(simd, 1.0);
        let per_span = one / (one - critical);
        let (peak_density, peak_flow) = match self {
            Self::Cubic => {
                let b = one - critical * per_span * 6.0;
                let peak = (b + (b * b + 32.0).sqrt()) * (1.0 / 16.0);
                let peak_density = peak * (one - critical) + critical;
                let rest = one - peak;
                (peak_density, peak_density * quality * (rest * rest * (peak * 2.0 + 1.0)))
            }
            Self::Curve { peak_density, peak_flow, .. } => (splat(simd, *peak_density), quality * *peak_flow),
        };
        let (offset, per_peak_density) = (-critical * per_span, one / peak_density);
        Ground { quality, per_span, offset, peak_density, peak_flow, per_peak_density }
    }

    #[inline(always)]
    pub fn speed<S: Simd>(&self, density: Lanes<S>, ground: &Ground<S>) -> Lanes<S> {
        let one = splat(density.simd, 1.0);
        match self {
            Self::Cubic => ground.quality * cubic(unit_clamp(density.mul_add(ground.per_span, ground.offset))),
            Self::Curve { bends, .. } => {
                let mut speed = one;
                for (at, bend) in bends {
                    speed = (density - *at).max(0.0).mul_add(*bend, speed);
                }
                ground.quality * speed.min((one - density) * FLOW_PER_ROOM / density.max(1e-6)).max(0.0)
            }
        }
    }
}

/// (1 − s)²(1 + 2s).
#[inline(always)]
fn cubic<S: Simd>(s: Lanes<S>) -> Lanes<S> {
    let rest = s - 1.0;
    rest * rest * s.mul_add(2.0, 1.0)
}
