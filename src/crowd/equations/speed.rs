//! How fast people walk at a density.

use fearless_simd::prelude::*;

use super::vector::{Vector, decay, single};
use crate::scenario::{Constants, Model, SpeedLaw, StressEffect, Term, USUAL_SPEED};

#[derive(Clone, Debug)]
pub enum Law {
    /// The default, which goes by the density ahead. The others go by the density on the spot.
    Anticipating(Anticipating),
    /// The paper's equation (4).
    Cubic,
    /// A broken line: at each density the slope changes by so much.
    Curve { bends: Vec<(f32, f32)>, flow_per_room: f32, peak_density: f32, peak_flow: f32 },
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
    squeeze_by_stress: f32,
    /// 1 / k⁴.
    reluctance: f32,
    flow_per_room: f32,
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
    fn crowded_branch(model: &Model, stress: f64) -> [f64; 2] {
        let Constants { corridor_flow: flow, free_density, calm_squeeze, squeeze_by_stress, .. } = model.constants;
        // Where a speed that falls in a straight line gives that flow as its greatest.
        let peak = flow + (flow * (flow - free_density).max(0.0)).sqrt();
        let stress = model.stress_in(StressEffect::Pressing, stress);
        [peak, calm_squeeze * (model.with(Term::Pressing, squeeze_by_stress) * stress).exp()]
    }

    fn new(model: &Model) -> Self {
        let constants = &model.constants;
        let flow = constants.corridor_flow;
        // People who walked freely at a higher density would carry more than that flow.
        let free = constants.free_density.min(flow);
        let [peak, squeeze] = Self::crowded_branch(model, model.stress);
        let most = model.max_density;
        Self {
            free_density: (free / most) as f32,
            slowing: (most / (2.0 * peak - free)) as f32,
            peak_density: (peak / most) as f32,
            peak_flow: (flow / most) as f32,
            per_squeeze: (most / squeeze) as f32,
            per_calm_squeeze: (most / constants.calm_squeeze) as f32,
            squeeze_by_stress: model.with(Term::Pressing, constants.squeeze_by_stress) as f32,
            reluctance: constants.most_squeeze.powi(-4) as f32,
            flow_per_room: constants.flow_per_room as f32,
        }
    }

    /// v = 1 − (ρ − ρ₀)₊ / (2ρ* − ρ₀) up to ρ*, and Q* / ρ(1 + x² + x⁶ / k⁴) beyond, where x = (ρ − ρ*) / w.
    #[inline(always)]
    pub fn speed<V: Vector>(&self, density: V, stress: Option<V>) -> V {
        let free = (density - self.free_density).max(0.0).mul_add(-self.slowing, 1.0);
        let is_free = density.simd_le(self.peak_density);
        if is_free.all_true() {
            return free;
        }
        let excess = (density - self.peak_density) * self.per_squeeze(density, stress);
        let crowded = density.constant(self.peak_flow) / (density * self.hindrance(excess * excess));
        is_free.select(free, crowded)
    }

    /// The density at which people walk at a speed, which lies between zero and one.
    #[inline(always)]
    pub fn density_at<V: Vector>(&self, speed: V, stress: Option<V>) -> V {
        let free = speed.complement().mul_add(self.slowing.recip(), self.free_density);
        let (per_squeeze, sought) = (self.per_squeeze(speed, stress), speed.constant(self.peak_flow) / speed);
        // Newton's method, from above.
        let spare = sought.mul_add(self.peak_density.recip(), -1.0).max(0.0);
        let square = spare.min((spare / self.reluctance.sqrt()).sqrt());
        let mut density = sought.min(square.sqrt() / per_squeeze + self.peak_density);
        for _ in 0..6 {
            let excess = (density - self.peak_density).max(0.0) * per_squeeze;
            let (square, hindrance) = (excess * excess, self.hindrance(excess * excess));
            let slope = (square * square).mul_add(6.0 * self.reluctance, 2.0) * excess * per_squeeze;
            density -= density.mul_sub(hindrance, sought) / density.mul_add(slope, hindrance);
        }
        free.simd_le(self.peak_density).select(free, density)
    }

    /// 1 + x² + x⁶ / k⁴, from x².
    #[inline(always)]
    fn hindrance<V: Vector>(&self, square: V) -> V {
        (square * square).mul_add(self.reluctance, 1.0).mul_add(square, 1.0)
    }

    /// 1 / w.
    #[inline(always)]
    fn per_squeeze<V: Vector>(&self, like: V, stress: Option<V>) -> V {
        match stress {
            Some(stress) => decay(stress * -self.squeeze_by_stress) * self.per_calm_squeeze,
            None => like.constant(self.per_squeeze),
        }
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
fn broken_line<V: Vector>(bends: &[(f32, f32)], density: V, flow_per_room: f32) -> V {
    let mut speed = density.constant(1.0);
    for (at, bend) in bends {
        speed = (density - *at).max(0.0).mul_add(*bend, speed);
    }
    with_room(speed, density, flow_per_room)
}

/// 0 ≤ v ≤ `flow_per_room` (1 − ρ) / ρ, so that a step cannot overfill a cell.
#[inline(always)]
fn with_room<V: Vector>(speed: V, density: V, flow_per_room: f32) -> V {
    speed.min(density.complement() * flow_per_room / density.max(1e-6)).max(0.0)
}

impl Law {
    pub fn of(model: &Model) -> Self {
        let (most, Constants { weidmann_gamma, flow_per_room, .. }) = (model.max_density, model.constants);
        match &model.speed_law {
            SpeedLaw::Anticipating => Self::Anticipating(Anticipating::new(model)),
            SpeedLaw::Cubic => Self::Cubic,
            SpeedLaw::Weidmann => Self::through(
                (0..24)
                    .map(|step| 0.05 * 20_f64.powf(f64::from(step) / 24.0))
                    .map(|density| (density, 1.0 - (-weidmann_gamma / most * (1.0 / density - 1.0)).exp())),
                flow_per_room as f32,
            ),
            SpeedLaw::Table { points } => Self::through(
                points.iter().map(|(density, speed)| (density / most, speed / model.walking_speed())),
                flow_per_room as f32,
            ),
        }
    }

    /// Q_d: the most that a doorway passes for each metre of its width, over the free speed, in people per m².
    pub fn doorway_flow(&self, model: &Model, stress: f64) -> f64 {
        let (constants, given) = (&model.constants, model.door_flow.map(|flow| flow / USUAL_SPEED));
        match self {
            Self::Anticipating(_) => {
                let haste = model.with(Term::Haste, constants.doorway_flow_by_stress);
                given.unwrap_or(constants.doorway_flow)
                    * (1.0 + haste * (model.stress_in(StressEffect::Haste, stress) - constants.usual_stress))
            }
            _ => given.unwrap_or(constants.doorway_share * self.greatest_flow(model)),
        }
    }

    /// Q, over the free speed, in people per m².
    pub fn greatest_flow(&self, model: &Model) -> f64 {
        f64::from(self.on_plain(1.0).peak_flow) * model.max_density
    }

    /// People per m² in a queue that stands, if the law has a view on it.
    pub fn queue_density(model: &Model, stress: f64) -> Option<f64> {
        let [peak, squeeze] = Anticipating::crowded_branch(model, stress);
        (model.speed_law == SpeedLaw::Anticipating).then_some(peak + model.constants.queue_squeeze * squeeze)
    }

    fn through(points: impl Iterator<Item = (f64, f64)>, flow_per_room: f32) -> Self {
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
            .map(|at| (at, at * single!(density = at => broken_line(&bends, density, flow_per_room)[0])));
        let (peak_density, peak_flow) = flows.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Self::Curve { bends, flow_per_room, peak_density, peak_flow }
    }

    pub fn speed_at(&self, density: f32, quality: f32) -> f32 {
        single!(density = density => self.speed(density, &self.on(density.constant(1.0), quality), None)[0]) * quality
    }

    pub fn on_plain(&self, quality: f32) -> Ground<f32> {
        single!(zone = 1.0 => self.on(zone, quality).map(|vector| vector[0]))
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
            Self::Anticipating(law) => with_room(law.speed(density, stress), density, law.flow_per_room),
            Self::Cubic => cubic(density.mul_add(ground.per_span, ground.offset).within(0.0, 1.0)),
            Self::Curve { bends, flow_per_room, .. } => broken_line(bends, density, *flow_per_room),
        };
        ground.quality * share
    }
}
