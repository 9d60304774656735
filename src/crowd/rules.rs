//! What one step needs besides the people: the model's numbers, the floor and the routes.

use super::games::Encounters;
use super::speed::{Law, Plain};
use super::{Occupants, Stream};
use crate::floor::{Floor, Route, Steering};
use crate::scenario::{Plan, Routing, Scheme};

/// `Quickest`: people lean off their route by this many metres × (1 − ε) × the sideways slope of ρ. With more, a crowd
/// breaks into stripes.
const LEAN: f64 = 2.0;
/// A continuum has no shoulders to turn, so without help two dense streams would lock. Those who meet slip past each
/// other at up to this share of V_M × (1 − ε).
const SQUEEZE: f64 = 0.3;

/// The model's parameters, in the units of one cell and one step.
#[derive(Clone, Debug)]
pub struct Rules {
    pub scheme: Scheme,
    pub law: Law,
    /// The law where there is no zone.
    pub ground: Plain,
    pub encounters: Encounters,
    /// Whether most of table B is zeros.
    pub is_calm: bool,
    pub quality: f32,
    /// The cells that the fastest walkers cross in a step: at most a half.
    pub courant: f32,
    /// Δt over the turning time: at most one.
    pub turning: f32,
    /// One over the people in a whole cell at ρ_M.
    pub per_capacity: f32,
    /// Turns the difference in ρ across a cell into a sideways lean.
    pub lean: f32,
    /// The speed, over V_M, at which people who meet head on slip past each other in a full cell.
    pub squeeze: f32,
    /// How much of ρ − ρ³ is added to μ: calm people who follow a route keep it in mind in a crowd.
    pub composure: f32,
    /// Whether anyone counts the people who cross a face.
    pub counts_flux: bool,
}

/// Δt = min(Δx / 2V_M, turning time), and at most a second.
pub fn time_step(plan: &Plan, spacing: f64) -> f64 {
    (spacing / (2.0 * plan.top_speed())).min(plan.model.turning_time).min(1.0)
}

impl Rules {
    pub fn new(plan: &Plan, spacing: f64, step: f64) -> Self {
        let model = &plan.model;
        let calm = 1.0 - model.stress;
        let is_upwind = model.scheme == Scheme::Upwind;
        let is_papers_routing = model.routing == Routing::Straight;
        let (law, encounters) = (Law::of(model), Encounters::new(model.stress));
        Self {
            scheme: model.scheme,
            ground: Plain::of(&law, model.quality as f32),
            law,
            encounters,
            is_calm: encounters.is_calm(),
            quality: model.quality as f32,
            courant: (plan.top_speed() * step / spacing) as f32,
            turning: (step / model.turning_time) as f32,
            per_capacity: (1.0 / (model.max_density * spacing * spacing)) as f32,
            lean: if model.routing == Routing::Quickest { (LEAN * calm / spacing) as f32 } else { 0.0 },
            composure: if is_papers_routing { 0.0 } else { calm as f32 },
            counts_flux: !plan.lines.is_empty(),
            squeeze: if is_upwind && !is_papers_routing { (SQUEEZE * calm) as f32 } else { 0.0 },
        }
    }
}

/// How one stream walks.
#[derive(Clone, Copy, Debug)]
pub struct Gait {
    /// An index into the routes. People without one stay where they are.
    pub route: Option<usize>,
    /// Over the speed of the fastest walkers.
    pub speed: f32,
}

#[derive(Clone, Copy)]
pub struct Walk<'a> {
    pub floor: &'a Floor,
    pub rules: &'a Rules,
    pub routes: &'a [Option<Route>],
    /// By group and stage.
    pub gaits: &'a [Vec<Gait>],
    /// Called on each occupied tile as its step ends. It must not move anyone.
    pub afterwards: Option<&'a TileWork<'a>>,
}

type TileWork<'a> = dyn Fn(usize, &mut Occupants) + Sync + 'a;

impl Walk<'_> {
    #[inline]
    pub fn is_walking(&self, stream: Stream) -> bool {
        self.gaits[stream.group][stream.stage].route.is_some_and(|route| self.routes[route].is_some())
    }

    /// The stream's route over a tile, and its speed.
    #[inline]
    pub fn steering(&self, stream: Stream, tile: usize) -> Option<(&Steering, f32)> {
        let gait = self.gaits[stream.group][stream.stage];
        Some((&self.routes[gait.route?].as_ref()?.tiles[tile], gait.speed))
    }
}
