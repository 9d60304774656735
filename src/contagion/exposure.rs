//! Exposure in a crowd on a floor: each cell's people are drawn towards q*, the mean level round them.

use std::sync::{Mutex, PoisonError};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::ambient::Ambient;
use super::body::Body;
use crate::crowd::{Carried, Occupants, People, Tally};
use crate::floor::simd::{load, splat};
use crate::floor::{Field, Floor, HEADINGS, SIDE, TILES_PER_TASK, Tile};
use crate::scenario::{Contagion, Plan};

/// Holding q* for a time τ makes the rate low by about γτ/2, so γτ stays under this.
const LONGEST_HOLD: f64 = 0.025;
/// Seconds. People move on, so q* is found this often however small γ is.
const LONGEST_INTERVAL: f64 = 0.5;
/// With γ = 0 nobody takes q* in, and it is found only this often, for its picture.
const IDLE_INTERVAL: f64 = 10.0;

impl Tally {
    /// The mean q of those who are not spreaders.
    pub fn mean_exposure(self) -> f64 {
        self.for_each_other(self[Carried::Exposure]).clamp(0.0, 1.0)
    }

    /// The sum of everyone's q, which is 1 for a spreader.
    pub fn levels(self) -> f64 {
        self[Carried::Spreaders] + self[Carried::Exposure]
    }

    /// Raises the exposure by a share of the way to a level, if that is higher.
    pub fn take_in(&mut self, level: f64, pull: f64) {
        let others = self.people - self[Carried::Spreaders];
        self[Carried::Exposure] += pull * (level * others - self[Carried::Exposure]).max(0.0);
    }
}

#[derive(Clone, Debug)]
pub struct Exposure {
    parameters: Contagion,
    /// The seconds for which one q* may be used, and the metres within which people are close to a spreader.
    interval: f64,
    close_distance: f64,
    /// Whether nobody can move or come in, so that those who are close stay so until the next edit.
    is_at_rest: bool,
    around: Ambient,
    /// q*.
    pub ambient: Field,
    /// The exposure that people have picked up in each cell so far.
    pub picked_up: Field,
    /// Person-seconds that others have spent close to a spreader.
    pub close_seconds: f64,
    close_people: f64,
    /// Seconds since the last look round, since the close people were counted, and since q* was found.
    ages: [f64; 3],
}

impl Exposure {
    pub fn new(floor: &Floor, plan: &Plan) -> Self {
        let (field, parameters) = (floor.grid().field(0.0), plan.contagion);
        Self {
            parameters,
            interval: interval(plan),
            close_distance: plan.model.constants.close_distance,
            is_at_rest: is_at_rest(plan),
            around: Ambient::new(floor, &parameters),
            ambient: field.clone(),
            picked_up: field,
            close_seconds: 0.0,
            close_people: 0.0,
            ages: [f64::INFINITY; 3],
        }
    }

    /// Takes new parameters, and a new floor in place of `old`.
    pub fn adapt(&mut self, old: Option<&Floor>, floor: &Floor, plan: &Plan) {
        let parameters = plan.contagion;
        (self.interval, self.close_distance) = (interval(plan), plan.model.constants.close_distance);
        self.is_at_rest = is_at_rest(plan);
        if let Some(old) = old {
            self.around = Ambient::new(floor, &parameters);
            self.picked_up = floor.inherit(old, &self.picked_up);
            let scale = (floor.cell_area() / old.cell_area()) as f32;
            self.picked_up.0.iter_mut().for_each(|tile| *tile = tile.map(|value| value * scale));
            self.ambient = floor.inherit(old, &self.ambient);
        }
        self.around.adapt(floor, &parameters);
        (self.parameters, self.ages) = (parameters, [f64::INFINITY; 3]);
    }

    /// Whether q* holds for so many seconds more.
    pub fn holds_for(&self, seconds: f64) -> bool {
        self.ages[0] + seconds <= self.interval
    }

    /// Lets so many seconds pass under the present q*. The result must be called once on each occupied tile, which a step
    /// can do while it has the tile in the cache.
    pub fn hold(&mut self, seconds: f64, level: Level) -> impl Fn(usize, &mut Occupants) + Sync {
        self.ages = self.ages.map(|age| age + seconds);
        self.close_seconds += self.close_people * seconds;
        let (pull, ambient) = (-(-self.parameters.strength * seconds).exp_m1() as f32, &self.ambient);
        let picked_up: Vec<Mutex<&mut Tile>> = self.picked_up.0.iter_mut().map(Mutex::new).collect();
        move |tile, occupants| {
            if pull == 0.0 {
                return;
            }
            let mut picked_up = picked_up[tile].lock().unwrap_or_else(PoisonError::into_inner);
            dispatch!(level, simd => absorb(simd, occupants, &ambient.0[tile], pull, &mut picked_up));
        }
    }

    /// Lets so many seconds pass, and finds q* as often as that takes.
    pub fn advance(&mut self, people: &mut People, bodies: &mut [Body], seconds: f64, level: Level) {
        let parts = (self.parameters.strength * seconds / LONGEST_HOLD).ceil().max(1.0);
        for _ in 0..parts as usize {
            if !self.holds_for(seconds / parts) {
                self.look_around(people, bodies);
            }
            self.expose(bodies, seconds / parts);
            let take_in = self.hold(seconds / parts, level);
            let tiles = people.tiles.par_iter_mut().enumerate().with_min_len(TILES_PER_TASK / 2);
            tiles
                .filter(|(_, occupants)| occupants.is_occupied())
                .for_each(|(tile, occupants)| take_in(tile, occupants));
        }
    }

    /// Individuals take the present q* in for so many seconds.
    pub fn expose(&mut self, bodies: &mut [Body], seconds: f64) {
        let pull = -(-self.parameters.strength * seconds).exp_m1();
        for Body { cell, tally, .. } in bodies {
            let before = tally[Carried::Exposure];
            tally.take_in(self.ambient[*cell].into(), pull);
            self.picked_up[*cell] += (tally[Carried::Exposure] - before) as f32;
        }
    }

    /// Finds q* = κ ∗ (spreaders + exposure) / κ ∗ people.
    pub fn look_around(&mut self, people: &People, bodies: &[Body]) {
        let sum = |tile: usize, scalar: Option<Carried>| people.sum_on(tile, scalar, |stream| !stream.is_shadow());
        let points = |amount: fn(Tally) -> f64| {
            bodies.iter().map(move |body| (body.cell, [body.tally.people, amount(body.tally)]))
        };
        if self.ages[1] > if self.is_at_rest { f64::MAX } else { LONGEST_INTERVAL / 2.0 } {
            let load = |tile: usize| [sum(tile, None), sum(tile, Some(Carried::Spreaders))];
            let nodes = self.around.gather(people, load, &mut points(|tally| tally[Carried::Spreaders]));
            self.close_people = self.around.mesh.near_spreaders(&nodes, self.close_distance);
            self.ages[1] = 0.0;
        }
        self.ages[0] = 0.0;
        if self.parameters.strength == 0.0 && self.ages[2] < IDLE_INTERVAL {
            return;
        }
        let load = |tile: usize| {
            let mut levels = sum(tile, Some(Carried::Spreaders));
            levels.add(&sum(tile, Some(Carried::Exposure)));
            [sum(tile, None), levels]
        };
        let means = self.around.find(people, load, &mut points(Tally::levels));
        let tiles = self.ambient.0.par_iter_mut().enumerate().with_min_len(TILES_PER_TASK / 4);
        tiles.for_each(|(tile, ambient)| {
            *ambient = self.around.on(tile, means.as_chunks::<1>().0)[0].map(|level| level.min(1.0))
        });
        self.ages[2] = 0.0;
    }
}

fn is_at_rest(plan: &Plan) -> bool {
    plan.groups.iter().all(|group| group.standing && group.sources.is_empty()) && plan.connectors().next().is_none()
}

fn interval(plan: &Plan) -> f64 {
    if plan.model.accelerations { (LONGEST_HOLD / plan.contagion.strength).min(LONGEST_INTERVAL) } else { 0.0 }
}

/// eⁱ += pull · max(q*(fⁱ − sⁱ) − eⁱ, 0).
#[inline(always)]
fn absorb<S: Simd>(simd: S, occupants: &mut Occupants, ambient: &Tile, pull: f32, picked_up: &mut Tile) {
    for block in occupants.blocks.iter_mut().filter(|block| !block.stream.is_shadow()) {
        let Some((people, [spreaders, exposure])) = block.with_carried_mut([Carried::Spreaders, Carried::Exposure])
        else {
            continue;
        };
        for row in 0..SIDE {
            let (ambient, mut gained) = (load(simd, &ambient.0[row]), splat(simd, 0.0));
            for heading in 0..HEADINGS {
                let others = load(simd, &people[heading].0[row]) - load(simd, &spreaders[heading].0[row]);
                let so_far = load(simd, &exposure[heading].0[row]);
                let gain = (ambient * others - so_far).max(0.0) * pull;
                exposure[heading].0[row] = *(so_far + gain);
                gained += gain;
            }
            picked_up.0[row] = *(load(simd, &picked_up.0[row]) + gained);
        }
    }
}
