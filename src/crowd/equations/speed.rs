//! How fast people walk at a density.

use fearless_simd::prelude::*;

use super::vector::{Vector, decay, single};
use crate::fitted;
use crate::scenario::{Model, SpeedLaw};

/// No flow exceeds this times the room that is left, 1 − ρ, so that a step cannot overfill a cell. The cubic stays
/// under it by itself.
pub const FLOW_PER_ROOM: f32 = 0.76;
/// From Weidmann's own formula, in people per m².
const WEIDMANN: f64 = 1.913;

#[derive(Clone, Debug)]
pub enum Law {
    /// The default, which goes by the density ahead. The others go by the density on the spot.
    Anticipating(Anticipating),
    /// The paper's equation (4).
    Cubic,
    /// A broken line: at each density the slope changes by so much.
    Curve { bends: Vec<(f32, f32)>, peak_density: f32, peak_flow: f32 },
}

#[derive(Clone, Copy, Debug)]
pub struct Anticipating {
    /// ρ₀, and 1 / (2ρ* − ρ₀).
    free_density: f32,
    slowing: f32,
    /// ρ* and Q*.
    peak_density: f32,
    peak_flow: f32,
    /// 1 / w, where w grows with ε, and the same at ε = 0.
    per_squeeze: f32,
    per_calm_squeeze: f32,
}

/// What a law makes of the quality α. Speeds and flows are over the part of α that holds everywhere.
#[derive(Clone, Copy, Debug)]
pub struct Ground<V> {
    /// The zone's.
    pub quality: V,
    /// The cubic's s is ρ × `per_span` + `offset`.
    per_span: V,
    offset: V,
    /// ρ*, at which the flow ρv is greatest, and that flow.
    pub peak_density: V,
    pub peak_flow: V,
    pub per_peak_density: V,
}

impl<T: Copy> Ground<T> {
    #[inline(always)]
    pub fn map<U>(self, each: impl Fn(T) -> U) -> Ground<U> {
        Ground {
            quality: each(self.quality),
            per_span: each(self.per_span),
            offset: each(self.offset),
            peak_density: each(self.peak_density),
            peak_flow: each(self.peak_flow),
            per_peak_density: each(self.per_peak_density),
        }
    }
}

impl Anticipating {
    /// ρ* and w, in people per m².
    fn crowded_branch(stress: f64) -> [f64; 2] {
        let flow = fitted::CORRIDOR_FLOW;
        // Where a speed that falls in a straight line gives that flow as its greatest.
        let peak = flow + (flow * (flow - fitted::FREE_DENSITY)).sqrt();
        [peak, fitted::CALM_SQUEEZE * (fitted::SQUEEZE_BY_STRESS * stress).exp()]
    }

    fn new(model: &Model) -> Self {
        let flow = fitted::CORRIDOR_FLOW;
        let free = fitted::FREE_DENSITY;
        let [peak, squeeze] = Self::crowded_branch(model.stress);
        let most = model.max_density;
        Self {
            free_density: (free / most) as f32,
            slowing: (most / (2.0 * peak - free)) as f32,
            peak_density: (peak / most) as f32,
            peak_flow: (flow / most) as f32,
            per_squeeze: (most / squeeze) as f32,
            per_calm_squeeze: (most / fitted::CALM_SQUEEZE) as f32,
        }
    }

    /// v = 1 − (ρ − ρ₀)₊ / (2ρ* − ρ₀) up to ρ*, and Q* / ρ(1 + ((ρ − ρ*) / w)²) beyond.
    #[inline(always)]
    pub fn speed<V: Vector>(&self, density: V, stress: Option<V>) -> V {
        let free = (density - self.free_density).max(0.0).mul_add(-self.slowing, 1.0);
        let is_free = density.simd_le(self.peak_density);
        if is_free.all_true() {
            return free;
        }
        let per_squeeze = match stress {
            Some(stress) => decay(stress * -fitted::SQUEEZE_BY_STRESS as f32) * self.per_calm_squeeze,
            None => density.constant(self.per_squeeze),
        };
        let excess = (density - self.peak_density) * per_squeeze;
        let crowded = density.constant(self.peak_flow) / (density * excess.mul_add(excess, 1.0));
        is_free.select(free, crowded)
    }
}

/// v = (1 − s)²(1 + 2s).
#[inline(always)]
fn cubic<V: Vector>(s: V) -> V {
    let rest = s.complement();
    rest * rest * s.mul_add(2.0, 1.0)
}

/// v = 1 + Σ bend × (ρ − its density)₊.
#[inline(always)]
fn broken_line<V: Vector>(bends: &[(f32, f32)], density: V) -> V {
    let mut speed = density.constant(1.0);
    for (at, bend) in bends {
        speed = (density - *at).max(0.0).mul_add(*bend, speed);
    }
    with_room(speed, density)
}

/// 0 ≤ v ≤ `FLOW_PER_ROOM` (1 − ρ) / ρ.
#[inline(always)]
fn with_room<V: Vector>(speed: V, density: V) -> V {
    speed.min(density.complement() * FLOW_PER_ROOM / density.max(1e-6)).max(0.0)
}

impl Law {
    pub fn of(model: &Model) -> Self {
        let most = model.max_density;
        match &model.speed_law {
            SpeedLaw::Anticipating => Self::Anticipating(Anticipating::new(model)),
            SpeedLaw::Cubic => Self::Cubic,
            SpeedLaw::Weidmann => Self::through(
                (0..24)
                    .map(|step| 0.05 * 20_f64.powf(f64::from(step) / 24.0))
                    .map(|density| (density, 1.0 - (-WEIDMANN / most * (1.0 / density - 1.0)).exp())),
            ),
            SpeedLaw::Table { points } => {
                Self::through(points.iter().map(|(density, speed)| (density / most, speed / model.walking_speed())))
            }
        }
    }

    /// People per m² in a queue that stands, if the law has a view on it.
    pub fn queue_density(model: &Model, stress: f64) -> Option<f64> {
        let [peak, squeeze] = Anticipating::crowded_branch(stress);
        (model.speed_law == SpeedLaw::Anticipating).then_some(peak + fitted::QUEUE_SQUEEZE * squeeze)
    }

    fn through(points: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut points: Vec<(f64, f64)> = points.filter(|point| point.0 < 0.999).collect();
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
        let flows = (1..1000)
            .map(|step| step as f32 / 1000.0)
            .map(|at| (at, at * single!(density = at => broken_line(&bends, density)[0])));
        let (peak_density, peak_flow) = flows.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Self::Curve { bends, peak_density, peak_flow }
    }

    pub fn speed_at(&self, density: f32, quality: f32) -> f32 {
        single!(density = density => self.speed(density, &self.on(density.constant(1.0), quality), None)[0]) * quality
    }

    pub fn on_plain(&self, quality: f32) -> Ground<f32> {
        single!(zone = 1.0 => self.on(zone, quality).map(|lanes| lanes[0]))
    }

    /// α is a zone's `quality` times the scenario's `overall`.
    #[inline(always)]
    pub fn on<V: Vector>(&self, quality: V, overall: f32) -> Ground<V> {
        // The cubic begins to fall at ρ_c = α / 5.
        let critical = quality * (overall * 0.2);
        let per_span = critical.complement().recip();
        let (peak_density, peak_flow) = match self {
            Self::Cubic => {
                let b = (critical * per_span * 6.0).complement();
                let s = (b + (b * b + 32.0).sqrt()) * (1.0 / 16.0);
                let peak_density = s * critical.complement() + critical;
                (peak_density, peak_density * quality * cubic(s))
            }
            Self::Anticipating(Anticipating { peak_density, peak_flow, .. })
            | Self::Curve { peak_density, peak_flow, .. } => (quality.constant(*peak_density), quality * *peak_flow),
        };
        let offset = -critical * per_span;
        Ground { quality, per_span, offset, peak_density, peak_flow, per_peak_density: peak_density.recip() }
    }

    /// In a crowd that is as dense ahead as it is here.
    #[inline(always)]
    pub fn speed<V: Vector>(&self, density: V, ground: &Ground<V>, stress: Option<V>) -> V {
        let share = match self {
            Self::Anticipating(law) => with_room(law.speed(density, stress), density),
            Self::Cubic => cubic(density.mul_add(ground.per_span, ground.offset).within(0.0, 1.0)),
            Self::Curve { bends, .. } => broken_line(bends, density),
        };
        ground.quality * share
    }
}
