//! What one step needs besides the people: the model's numbers, the floor and the routes.

use fearless_simd::Level;

use super::equations::encounters::Encounters;
use super::equations::lax_friedrichs::LaxFriedrichs;
use super::equations::sight::Sight;
use super::equations::speed::{Ground, Law};
use super::equations::upwind::Upwind;
use super::slowdowns::Slowdowns;
use super::{Occupants, Stream};
use crate::floor::{Field, Floor, Route, Steering, Tile};
use crate::scenario::{Model, Plan, Scheme, StressEffect};

#[derive(Clone, Copy, Debug)]
pub enum Transport {
    Upwind(Upwind),
    LaxFriedrichs(LaxFriedrichs),
}

/// The model's parameters, in the units of one cell and one step.
#[derive(Clone, Debug)]
pub struct Rules {
    /// Δt.
    pub step: f64,
    pub(super) transport: Transport,
    pub(super) law: Law,
    /// The scenario's α, and the law where there is no zone.
    pub(super) quality: f32,
    pub(super) ground: Ground<f32>,
    pub(super) sight: Sight,
    pub(super) encounters: Encounters<f32>,
    /// Whether most of table B is zeros.
    pub(super) is_calm: bool,
    /// The cells that the fastest walkers cross in a step.
    pub(super) courant: f32,
    /// α Δt over the turning time: at most one.
    pub(super) turning: f32,
    /// One over the people in a whole cell at ρ_M.
    pub(super) per_capacity: f32,
    /// ρ_s², where up to ρ_s encounters are so rare that those of several steps are taken in one.
    pub(super) sub_cycled_below: f32,
    /// Below this ρ nobody meets anyone.
    pub(super) alone_below: f32,
    /// Whether a step passes over the tiles on which everyone stands.
    pub(super) lets_tiles_sleep: bool,
}

/// Free speeds in m/s: that of the fastest walkers, and the mean of the fastest group.
#[derive(Clone, Copy, Debug)]
pub struct TopSpeeds {
    pub fastest: f64,
    pub mean: f64,
}

/// Rare encounters are taken in the middle one of so many steps, and add at most this to the share who turn in it.
const STEPS_PER_MEETING: u64 = 3;
const MOST_SAVED_UP: f64 = 0.15;
/// Below this ρ, encounters turn less than a millionth of the people in a turning time.
const ALONE: f32 = 0.01;

/// Δt, in which the fastest walkers cross `courant_number` of a cell. It is at most the turning time, and a second.
pub fn time_step(model: &Model, speeds: TopSpeeds, spacing: f64) -> f64 {
    // The paper's scheme smears by its step, so it keeps to the half cell for which its figures hold.
    let least = if model.scheme == Scheme::Upwind { 0.0 } else { 2.0 * speeds.mean };
    let per_cell = least.max(speeds.fastest / model.constants.courant_number);
    (spacing / per_cell).min(model.turning_time).min(1.0)
}

/// How many steps' rare encounters a step takes besides its own. It is -1 where it leaves those to another.
pub fn extra_meetings(step: u64) -> f32 {
    if step % STEPS_PER_MEETING == STEPS_PER_MEETING / 2 { (STEPS_PER_MEETING - 1) as f32 } else { -1.0 }
}

impl Rules {
    pub fn law(&self) -> &Law {
        &self.law
    }

    /// What is left of the free speed of someone who meets so many people per m² of other streams, over ρ_M.
    pub fn dodging(&self, met: f64) -> f64 {
        match &self.transport {
            Transport::Upwind(upwind) => upwind.mixing.dodging(met),
            Transport::LaxFriedrichs(_) => 1.0,
        }
    }

    pub fn new(plan: &Plan, speeds: TopSpeeds, spacing: f64, step: f64) -> Self {
        let model = &Model { stress: plan.usual_stress(), ..plan.model.clone() };
        let law = Law::of(model);
        let encounters = Encounters::new(model.stress_in(StressEffect::TableB, model.stress));
        let courant = (model.quality * speeds.fastest * step / spacing) as f32;
        let turning = model.quality * step / model.turning_time;
        let spare = MOST_SAVED_UP.min(1.0 - turning).max(0.0) / (STEPS_PER_MEETING - 1) as f64;
        // The paper's scheme is followed to the letter.
        let may_save = f64::from(model.accelerations && model.scheme == Scheme::Upwind);
        Self {
            step,
            transport: match model.scheme {
                Scheme::Upwind => Transport::Upwind(Upwind::new(model, &law, courant)),
                Scheme::LaxFriedrichs => Transport::LaxFriedrichs(LaxFriedrichs),
            },
            ground: law.on_plain(model.quality as f32),
            quality: model.quality as f32,
            law,
            sight: Sight::new(model, spacing),
            encounters,
            is_calm: encounters.is_calm(),
            courant,
            turning: turning as f32,
            per_capacity: (1.0 / (model.max_density * spacing * spacing)) as f32,
            alone_below: if model.accelerations { ALONE } else { 0.0 },
            lets_tiles_sleep: model.accelerations,
            sub_cycled_below: (may_save * (spare / turning.max(spare + 1e-9)).powf(2.0 / 3.0)) as f32,
        }
    }
}

/// The most free speeds that a group has.
pub const SPEED_CLASSES: usize = 3;

/// How a group walks at one stage.
#[derive(Clone, Copy, Debug)]
pub struct Gait {
    /// An index into the routes. People without one stay where they are.
    pub route: Option<usize>,
    /// By class, over the speed of the fastest walkers.
    pub speeds: [f32; SPEED_CLASSES],
}

#[derive(Clone, Copy)]
pub struct Walk<'a> {
    pub floor: &'a Floor,
    pub rules: &'a Rules,
    pub routes: &'a [Option<Route>],
    pub slowdowns: &'a Slowdowns,
    /// By group and stage.
    pub gaits: &'a [Vec<Gait>],
    /// ε in each cell, unless that of the rules holds everywhere.
    pub stress: Option<&'a Field>,
    /// The vector instructions to use.
    pub level: Level,
    /// This step's `extra_meetings`.
    pub extra_meetings: f32,
    /// The tiles, in order, whose blocks keep their `outflow`.
    pub counted: &'a [usize],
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
    #[inline(always)]
    pub fn steering(&self, stream: Stream, tile: usize) -> Option<(&Steering, f32)> {
        let gait = self.gaits[stream.group][stream.stage];
        Some((&self.routes[gait.route?].as_ref()?.tiles[tile], gait.speeds[stream.class]))
    }

    /// The stream's pace on a tile towards each side, and its speed.
    #[inline(always)]
    pub fn paces(&self, stream: Stream, tile: usize) -> Option<([&Tile; 4], f32)> {
        let (steering, speed) = self.steering(stream, tile)?;
        let slowed = self.slowdowns.paces(self.gaits[stream.group][stream.stage].route?, tile);
        Some((slowed.map_or_else(|| steering.paces(), |paces| paces.each_ref()), speed))
    }
}
