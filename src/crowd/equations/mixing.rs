//! Streams that meet at any angle. Only angles between streams enter, so no bearing on the grid is favoured.
//!
//! A stream meets the share g(θ) = (1 − cos θ) / 2 + sin² θ / 2 of another that walks at an angle θ to it: none of one
//! beside it, and all of one that crosses it or comes head on. Sums over all pairs follow from two moments.

use super::vector::Vector;
use crate::floor::{Axis, Side};
use crate::scenario::{Model, Term};

/// Keeps a flow from being zero under a fraction bar. Its square is still an ordinary `f32`.
const NO_FLOW: f32 = 1e-16;
/// A flow that is out of reach.
const UNLIMITED: f32 = 1e3;
/// A stream that would be saturated at so many times its flow is not limited, whatever the passing speed.
const OUT_OF_REACH: f32 = 8.0;

/// g, from the cosine of the angle.
pub fn share_met(cosine: f64) -> f64 {
    1.0 - (cosine + cosine * cosine) / 2.0
}

/// One stream in a cell, if nobody were held up.
#[derive(Clone, Copy)]
pub struct Current<V> {
    /// a, the size of its flow.
    flow: V,
    /// The cosine and the sine of its route's angle, and of twice that. The route is steadier than the way that people face.
    way: [V; 2],
    doubled: [V; 2],
    /// Its flow each way along the axis that is swept.
    along_axis: [V; 2],
    free_speed: f32,
}

impl<V: Vector> Current<V> {
    /// From its free flow towards each side, and the way of its route.
    #[inline(always)]
    pub fn of(flows: [V; 4], [x, y]: [V; 2], free_speed: f32, axis: Axis) -> Self {
        let [along_x, along_y] = [flows[Side::East] + flows[Side::West], flows[Side::North] + flows[Side::South]];
        // Where a route has no one way, nobody is known to meet anyone.
        let flow = along_x.mul_add(along_x, along_y * along_y).sqrt() * x.mul_add(x, y * y);
        let [high, low] = axis.sides();
        Self {
            flow,
            way: [x, y],
            doubled: [x.mul_sub(x, y * y), (x + x) * y],
            along_axis: [flows[high], flows[low]],
            free_speed,
        }
    }
}

/// What meeting other streams does to the people in a cell.
#[derive(Clone, Copy)]
pub struct Meeting<V> {
    /// Each way along the axis: the free flow of those who are matched by people of other streams, and what the free flow
    /// would be if each stream were saturated. Both are zero where no streams meet.
    pub matched: [V; 2],
    pub saturated: [V; 2],
    /// The most that is left of the free speed when people have to dodge.
    pub dodging: V,
}

impl<V: Vector> Meeting<V> {
    #[inline(always)]
    pub fn none(like: V) -> Self {
        Self { matched: [like.constant(0.0); 2], saturated: [like.constant(0.0); 2], dodging: like.constant(1.0) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Mixing {
    /// s = Q₂ / 2p: the free flow at which each of two streams reaches its capacity.
    saturation: f32,
    /// 1 − p: the share of their speed that people have lost by then.
    most_lost: f32,
    /// p, in the limit on the flow.
    passing_speed: f32,
}

impl Mixing {
    /// For a law whose greatest flow is Q, over the free speed and ρ_M.
    pub fn new(model: &Model, peak_flow: f64) -> Self {
        let constants = &model.constants;
        Self {
            saturation: (constants.two_way_share * peak_flow / 2.0 / constants.passing_speed) as f32,
            passing_speed: if model.has(Term::OpposingStreams) { constants.passing_speed as f32 } else { UNLIMITED },
            most_lost: model.with(Term::OpposingStreams, 1.0 - constants.passing_speed) as f32,
        }
    }

    /// What is left of the free speed of someone who meets a density.
    pub fn dodging(&self, met: f64) -> f64 {
        1.0 - f64::from(self.most_lost) * (met / f64::from(self.saturation)).min(1.0)
    }

    /// The most that can pass, p s² / m, from the parts of a `Meeting`.
    #[inline(always)]
    pub fn most<V: Vector>(&self, saturated: V, matched: V) -> V {
        (saturated * self.passing_speed).mul_add(saturated, NO_FLOW) / (matched + NO_FLOW * NO_FLOW)
    }

    /// `currents` has all who walk in the cell, and may not be empty.
    #[inline(always)]
    pub fn meet<V: Vector>(&self, currents: &[Current<V>]) -> Meeting<V> {
        let zero = currents[0].flow.constant(0.0);
        let (mut all, mut speeds, mut first, mut second) = (zero, zero, [zero; 2], [zero; 2]);
        for current in currents {
            all += current.flow;
            speeds = current.flow.mul_add(current.free_speed, speeds);
            for part in 0..2 {
                first[part] = current.flow.mul_add(current.way[part], first[part]);
                second[part] = current.flow.mul_add(current.doubled[part], second[part]);
            }
        }
        let per_all = all.max(NO_FLOW).recip();
        // The mean of g over all pairs of people is ½ for two equal streams and ¾ for four. These share one capacity.
        let mean_met = met(all, [first, second], [scaled(first, per_all), scaled(second, per_all)]);
        let of_two = (speeds * per_all).mul_add(self.saturation, NO_FLOW);
        let saturation = of_two * ((mean_met * per_all).complement() * 2.0).min(1.0);
        let (mut matched, mut saturated) = ([zero; 2], [zero; 2]);
        for current in currents {
            let others = met(all, [first, second], [current.way, current.doubled]);
            let alike = (all - others).max(NO_FLOW);
            let (meeting, per_alike) = (others.min(alike).min(saturation).max(NO_FLOW), alike.recip());
            let filling = (saturation * per_alike).min(OUT_OF_REACH);
            for way in 0..2 {
                matched[way] = current.along_axis[way].mul_add(meeting * per_alike, matched[way]);
                saturated[way] = current.along_axis[way].mul_add(filling, saturated[way]);
            }
        }
        let dodging = (mean_met / of_two).min(1.0).mul_add(-self.most_lost, 1.0);
        Meeting { matched, saturated, dodging }
    }
}

#[inline(always)]
fn scaled<V: Vector>([x, y]: [V; 2], factor: V) -> [V; 2] {
    [x * factor, y * factor]
}

/// Σ a g(θ) = ¾ Σ a − ½ Σ a cos θ − ¼ Σ a cos 2θ, with θ taken from a way.
#[inline(always)]
fn met<V: Vector>(all: V, [first, second]: [[V; 2]; 2], [way, doubled]: [[V; 2]; 2]) -> V {
    let along = first[0].mul_add(way[0], first[1] * way[1]);
    let in_line = second[0].mul_add(doubled[0], second[1] * doubled[1]);
    along.mul_add(-0.5, in_line.mul_add(-0.25, all * 0.75)).max(0.0)
}
