//! The default flux: the lesser of demand and supply, with what doorways and opposing streams allow.

use fearless_simd::prelude::*;

use super::flux::{Cell, Face, Flux, Gauge, Passage};
use super::headings::{Headings, bound_for};
use super::mixing::{Meeting, Mixing};
use super::speed::{Anticipating, Ground, Law};
use super::vector::Vector;
use crate::floor::Side;
use crate::scenario::{Model, StressEffect, Term};

/// In a step no heading sends more than this share forward, or to each side, and no cell fills more than this share of
/// its room. They leave a margin for the largest pace.
const MOST_SENT: f32 = 0.92;
const MOST_SIDESTEPPED: f32 = 0.42;
const MOST_FILLED: f32 = 0.91;
/// Keeps a flow from being zero under a fraction bar. Its square is still an ordinary `f32`.
const NO_FLOW: f32 = 1e-16;
/// Two streams change places in full once one part in so many of either has got among the other. One stream alone never does.
const OVERLAP: f32 = 100.0;

#[derive(Clone, Copy, Debug)]
pub struct Upwind {
    courant: f32,
    /// The law, if it goes by the density ahead.
    pub anticipating: Option<Anticipating>,
    /// Q_d. Then the same at ε = 0, and its rise up to ε = 1.
    doorway_flow: f32,
    doorway_flows: [f32; 2],
    /// The free flow of those who take turns in a doorway, each way.
    doorway_turns: f32,
    pub mixing: Mixing,
    weaving: f32,
    /// p times the share of those who meet who change places when there is no room, and the same in a calm crowd.
    yield_factor: f32,
    calm_yield_factor: f32,
    /// One over the span of ε in which that share falls to zero.
    per_yielding_span: f32,
    /// A half gives the whole second-order correction.
    most_sharpening: f32,
    sidestep: f32,
    per_close_density: f32,
    /// The speeds at which `MOST_SENT` and `MOST_SIDESTEPPED` are reached.
    speed_limits: [f32; 2],
    /// The flow, for each unit of room and depth, at which `MOST_FILLED` is.
    filling_limit: f32,
    flow_per_room: f32,
}

impl Upwind {
    pub fn new(model: &Model, law: &Law, courant: f32) -> Self {
        let peak_flow = f64::from(law.on_plain(1.0).peak_flow);
        let constants = &model.constants;
        let doorway_flow = |stress: f64| law.doorway_flow(model, stress) / model.max_density;
        let per_yielding_span = 1.0 / (1.0 - constants.usual_stress);
        // Whatever a law allows, no more change places than were seen to.
        let as_measured = (constants.corridor_flow / model.max_density / peak_flow).min(1.0);
        let calm_yield_factor = model.with(Term::ChangingPlaces, constants.passing_speed * as_measured);
        let both_ways = constants.two_way_door_share * constants.two_way_share * peak_flow;
        Self {
            courant,
            anticipating: if let Law::Anticipating(law) = law { Some(*law) } else { None },
            doorway_flow: doorway_flow(model.stress) as f32,
            doorway_flows: [doorway_flow(0.0) as f32, (doorway_flow(1.0) - doorway_flow(0.0)) as f32],
            doorway_turns: (doorway_flow(model.stress).min(both_ways) / 2.0 / constants.passing_speed) as f32,
            mixing: Mixing::new(model, peak_flow),
            weaving: constants.weaving as f32,
            yield_factor: (calm_yield_factor
                * ((1.0 - model.stress_in(StressEffect::Yielding, model.stress)) * per_yielding_span).min(1.0))
                as f32,
            calm_yield_factor: calm_yield_factor as f32,
            per_yielding_span: per_yielding_span as f32,
            most_sharpening: model.with(Term::SecondOrder, 0.5) as f32,
            sidestep: model.with(Term::Sidestep, constants.sidestep) as f32,
            per_close_density: (model.max_density / constants.close_density) as f32,
            flow_per_room: constants.flow_per_room as f32,
            speed_limits: [MOST_SENT, MOST_SIDESTEPPED].map(|share| share / courant.max(1e-6)),
            filling_limit: MOST_FILLED / courant.max(0.5),
        }
    }

    /// Lets a loop know at compile time which kind of law it has.
    #[inline(always)]
    pub fn with_law(self, anticipating: Option<Anticipating>) -> Self {
        Self { anticipating, ..self }
    }

    pub fn first_order(self) -> Self {
        Self { most_sharpening: 0.0, ..self }
    }

    /// ρ̄ on a threshold is at least the density at which people walk as slowly as the doorway lets them through. Those who
    /// follow then slow down in good time, and do not pile up on the threshold. `flow` is the free flow through `width`.
    #[inline(always)]
    pub fn density_at_doorway<V: Vector>(&self, [width, flow]: [V; 2], stress: Option<V>) -> V {
        let Some(law) = &self.anticipating else { return flow.constant(0.0) };
        let allowed = width * self.doorway_flow_at(flow, stress);
        law.density_at((allowed / flow.max(NO_FLOW)).within(0.01, 1.0), stress).only(flow.simd_gt(allowed))
    }

    #[inline(always)]
    fn doorway_flow_at<V: Vector>(&self, like: V, stress: Option<V>) -> V {
        match stress {
            Some(stress) => stress.mul_add(self.doorway_flows[1], self.doorway_flows[0]),
            None => like.constant(self.doorway_flow),
        }
    }

    /// Q_d and the yield factor at a face.
    #[inline(always)]
    fn at_stress<V: Vector>(&self, face: &Face<V>) -> [V; 2] {
        let Some([own, shared]) = face.stress else {
            return [face.outlet.constant(self.doorway_flow), face.outlet.constant(self.yield_factor)];
        };
        let yielding = (shared.complement() * self.per_yielding_span).min(1.0);
        [self.doorway_flow_at(own, Some(own)), yielding * self.calm_yield_factor]
    }
}

/// With Q = ρv: the demand Q(min(ρ, ρ*)) over ρ, and the supply Q(max(ρ, ρ*)).
#[inline(always)]
fn demand_and_supply<V: Vector>(density: V, per_density: V, speed: V, ground: &Ground<V>) -> [V; 2] {
    let is_free = density.simd_le(ground.peak_density);
    [is_free.select(speed, ground.peak_flow * per_density), is_free.select(ground.peak_flow, speed * density)]
}

/// The flow for which there is room: α (1 − ρ) times a factor that is lower in a shallow cell.
#[inline(always)]
fn room<V: Vector>(cell: &Cell<V>, per_depth: f32, most: f32) -> V {
    let flow_per_room = (cell.depth * per_depth).min(most);
    cell.density.complement().max(0.0) * (flow_per_room * cell.ground.quality)
}

/// Van Leer's monotonised central limiter: half the slope, from the differences on either side.
#[inline(always)]
fn half_slope<V: Vector>(a: V, b: V) -> V {
    ((a + b) * 0.25).min(a.min(b).max(0.0)).max(a.max(b).min(0.0))
}

/// The flow v (M + (1 − v Δt / Δx) × the half slope of M), where `sharpening` is a half.
#[inline(always)]
fn second_order<V: Vector>(speed: V, [flow, half_slope]: [V; 2], sharpening: V, courant: f32) -> V {
    (half_slope * sharpening).mul_add(speed.mul_add(-2.0 * courant, 2.0), flow) * speed
}

/// The sidestep's speed: σ min((ρ − ρ beyond)₊, supply beyond) / max(ρ, ρ_λ).
#[inline(always)]
fn sidestep<V: Vector>(here: &Gauge<V>, beyond: &Gauge<V>, quality: V, strength: f32, per_close: f32) -> V {
    ((here.density - beyond.density).max(0.0) * quality).min(beyond.supply) * here.per_density.min(per_close) * strength
}

/// The flow of a saturated stream. A cell in which no streams meet sets no limit, so that one can make its way into another.
#[inline(always)]
fn most_changing<V: Vector>(cell: &Gauge<V>, way: usize) -> V {
    let saturated = cell.saturated[way];
    saturated.mul_add(saturated, NO_FLOW) / (saturated.min(cell.matched[way] * OVERLAP) + NO_FLOW * NO_FLOW)
}

impl Flux for Upwind {
    #[inline(always)]
    fn is_leaving(cosine: f32) -> bool {
        cosine >= 0.0
    }

    #[inline(always)]
    fn free_flow<V: Vector>(f: &Headings<V>, _: V, stride: V, side: Side) -> V {
        bound_for(f, side) * stride
    }

    #[inline(always)]
    fn gauge<V: Vector>(&self, law: &Law, cell: &Cell<V>) -> Gauge<V> {
        let Cell { density, free_flow, through_doorways, ref ground, .. } = *cell;
        let Meeting { matched, saturated, dodging } = cell.meeting;
        let per_density = density.max(1e-12).recip();
        let [speed, supply] = match &self.anticipating {
            Some(law) => [
                law.speed(cell.density_ahead, cell.stress).min(dodging),
                room(cell, self.filling_limit, self.flow_per_room),
            ],
            None => {
                let [demand, supply] =
                    demand_and_supply(density, per_density, law.speed(density, ground, None), ground);
                [demand.min(dodging * ground.quality), supply.min(room(cell, self.filling_limit, self.flow_per_room))]
            }
        };
        // The correction fades out towards ρ*, where the room ahead sets the flow and nothing is smeared.
        let sharpening =
            (-density).mul_add(ground.per_peak_density, 1.0).within(0.0, self.most_sharpening).only(cell.is_inner);
        let free_speed = cell.free_flux * per_density;
        let free_flow = [free_flow[0] + NO_FLOW, free_flow[1] + NO_FLOW];
        Gauge {
            free_flow,
            density,
            per_density,
            speed,
            supply,
            sharpening,
            free_speed,
            matched,
            saturated,
            through_doorways,
        }
    }

    #[inline(always)]
    fn passage<V: Vector>(&self, face: &Face<V>, [behind, here, beyond]: [&Gauge<V>; 3]) -> Passage<V> {
        let way = face.side.way();
        let [doorway_flow, yield_factor] = self.at_stress(face);
        let flow = here.free_flow[way];

        let wanted = if self.anticipating.is_some() { beyond.speed * face.quality } else { here.speed };
        let rise = half_slope(flow - behind.free_flow[way], beyond.free_flow[way] - flow);
        let mut sent = second_order(wanted, [flow, rise], here.sharpening, self.courant);
        let outlet = face.outlet.min(face.plain_outlet * self.speed_limits[0]);
        let (opposed, mut changing) = (flow.min(beyond.free_flow[1 - way]), flow.constant(0.0));
        let mut sidestep = sidestep(here, beyond, face.quality, self.sidestep, self.per_close_density);
        if (here.saturated[way] + beyond.saturated[1 - way]).simd_gt(0.0).any_true() {
            // Those who are matched weave through, but only while the crowd ahead moves, or they would pack it solid.
            let weaving = (here.matched[way] * yield_factor * face.quality).min(flow * wanted * self.weaving);
            sent = sent.max(weaving).min(self.mixing.most(here.saturated[way], here.matched[way]) * face.quality);
            // As many change places one way as the other, so this needs no room.
            let overlap = here.matched[way].max(beyond.matched[1 - way]) * OVERLAP;
            changing = opposed.min(overlap).min(most_changing(here, way).min(most_changing(beyond, 1 - way))) * outlet;
            // Changing places leaves the density as it is, so a gap between two crowds would never close without this.
            changing += changing.min(sidestep * flow * face.outlet / face.quality.max(NO_FLOW));
        }
        sent = sent.min(beyond.supply * (flow * here.per_density));
        if let Some([own, all]) = face.doorway {
            // Through all of a cell's faces in a doorway, and both ways together, it is at most Q_d for each metre of true width.
            let is_doorway = own.simd_gt(0.0);
            let allowed = all * doorway_flow * here.free_speed * face.quality;
            let most = allowed * (flow / here.through_doorways.max(NO_FLOW));
            sent = is_doorway.select(sent.min(most), sent);
            // Those who come from both sides take turns by the true width too, however they approach.
            let half = own * here.free_speed.min(beyond.free_speed) * self.doorway_turns;
            changing = is_doorway.select((opposed * outlet).min(half), changing);
            sidestep = sidestep.only(!is_doorway);
        }
        Passage {
            forward: ((sent * face.outlet).max(changing * yield_factor * face.shared_quality) * flow.recip())
                .min(self.speed_limits[0]),
            sideways: (sidestep * face.outlet).min(self.speed_limits[1]),
        }
    }

    #[inline(always)]
    fn share<V: Vector>(passage: Passage<V>, stride: V, cosine: f32) -> V {
        if cosine == 0.0 { passage.sideways * stride } else { passage.forward * stride * cosine }
    }

    #[inline(always)]
    fn speed<V: Vector>(passage: Passage<V>, face: &Face<V>) -> V {
        passage.forward / face.outlet.max(1e-6)
    }
}
