//! The CO₂ and the quanta in a building's air.

use std::sync::{Arc, OnceLock};

use super::mesh::{Corners, Mesh, Shares};
use super::mixing::{Balance, Step, Tracer};
use super::ventilation::{HOUR, Ventilation};
use crate::floor::Floor;
use crate::scenario::{Air, Plan};

/// The seconds between two steps of the air.
pub const STEP: u64 = 5;
/// With no clean air at all there would be no steady state, so the balance of it has this many changes a second at least.
const LEAST_CLEAN: f64 = 1e-7;
/// The width of a lift's open door over the distance that air must go through it.
const CAR_DOOR: f64 = 2.0;

/// What follows from the plan. The equations are set up when they are first needed, since the next edit may come sooner.
#[derive(Debug)]
pub(super) struct Rooms {
    pub ventilation: Ventilation,
    /// For CO₂, and for quanta.
    steps: [OnceLock<Step>; 2],
    clean_air: OnceLock<Balance>,
}

#[derive(Clone, Debug)]
pub struct Atmosphere {
    pub mesh: Arc<Mesh>,
    pub air: Air,
    pub(super) rooms: Arc<Rooms>,
    /// In ppm above the outdoor level, and per m³.
    pub(super) co2: Tracer,
    pub(super) quanta: Tracer,
    /// By node, the quanta that have been inhaled there.
    pub(super) inhaled: Vec<f64>,
    /// Quanta in all.
    pub given_off: f64,
    pub removed: f64,
}

impl Atmosphere {
    pub fn new(mesh: Arc<Mesh>, floor: &Floor, plan: &Plan, air: Air) -> Self {
        let (ventilation, count) = (Ventilation::new(&mesh, floor, plan, air), mesh.nodes.len());
        Self {
            rooms: Arc::new(Rooms { ventilation, steps: Default::default(), clean_air: OnceLock::new() }),
            co2: Tracer::at(vec![air.initial_co2.map_or(0.0, |ppm| ppm - air.outdoor_co2); count]),
            quanta: Tracer::at(vec![0.0; count]),
            inhaled: vec![0.0; count],
            given_off: 0.0,
            removed: 0.0,
            mesh,
            air,
        }
    }

    /// Takes so many m³ of CO₂ and so many quanta. They count from the next step on.
    #[inline]
    pub fn exhale(&mut self, at: &Corners, co2: f64, quanta: f64) {
        at.iter().for_each(|(node, share)| self.co2.fresh[*node] += share * co2 * 1e6);
        if quanta > 0.0 {
            at.iter().for_each(|(node, share)| self.quanta.fresh[*node] += share * quanta);
            self.given_off += quanta;
        }
    }

    /// Quanta per m³, so many seconds after the last step. Its trend is carried on, or every dose would lag behind.
    #[inline]
    pub fn quanta_after(&self, at: &Corners, seconds: f64) -> f64 {
        let of = |node: usize| self.quanta.levels[node] + self.quanta.trends[node] * (seconds / STEP as f64);
        at.iter().map(|(node, share)| share * of(*node)).sum::<f64>().max(0.0)
    }

    #[inline]
    pub fn note_inhaled(&mut self, at: &Corners, quanta: f64) {
        at.iter().for_each(|(node, share)| self.inhaled[*node] += share * quanta);
    }

    /// Lets `STEP` seconds pass.
    pub fn step(&mut self) {
        let Rooms { ventilation: Ventilation { volumes, outdoor, clean, flows, .. }, steps, .. } = &*self.rooms;
        let with = |removal: &[f64]| Step::new(&self.mesh, volumes, removal, flows, STEP as f64);
        steps[0].get_or_init(|| with(outdoor)).take(&mut self.co2);
        if self.given_off > 0.0 {
            let lost = (self.air.decay + self.air.deposition) / HOUR;
            let step = steps[1].get_or_init(|| with(&Vec::from_iter(clean.iter().map(|rate| rate + lost))));
            self.removed += step.take(&mut self.quanta);
        }
    }

    /// A lift's doors stand open at one of its landings for so many seconds.
    pub fn open_car(&mut self, connector: usize, landing: usize, seconds: f64) {
        let (shaft, ventilation) = (&self.mesh.shafts[connector], &self.rooms.ventilation);
        for &(node, share) in &shaft.landings[landing] {
            let (car, volumes) = (shaft.nodes.start, &ventilation.volumes);
            let joint = (volumes[car].recip() + volumes[node].recip()).recip();
            let exchanged = -joint * (-CAR_DOOR * share * ventilation.conductivities[node] * seconds / joint).exp_m1();
            for levels in [&mut self.co2.levels, &mut self.quanta.levels] {
                let amount = exchanged * (levels[car] - levels[node]);
                levels[car] -= amount / volumes[car];
                levels[node] += amount / volumes[node];
            }
        }
    }

    /// In ppm.
    pub fn co2(&self, node: usize) -> f64 {
        self.air.outdoor_co2 + self.co2.levels[node]
    }

    /// The outdoor level if there is no air to take the mean of.
    pub fn mean_co2(&self, shares: &Shares) -> f64 {
        shares.iter().fold(self.air.outdoor_co2, |sum, (node, share)| sum + share * self.co2.levels[*node])
    }

    pub fn highest_co2(&self) -> f64 {
        self.air.outdoor_co2
            + self.co2.levels.iter().fold(f64::MIN, |most, level| if *level > most { *level } else { most })
    }

    /// Per m³.
    pub fn quanta(&self, node: usize) -> f64 {
        self.quanta.levels[node]
    }

    /// Per m².
    pub fn inhaled(&self, node: usize) -> f64 {
        self.inhaled[node] / self.mesh.nodes[node].area
    }

    /// The quanta in the air.
    pub fn airborne(&self) -> f64 {
        let volumes = &self.rooms.ventilation.volumes;
        (0..volumes.len()).map(|node| self.quanta.levels[node] * volumes[node] + self.quanta.fresh[node]).sum()
    }

    /// By node, the people for each m³/s of clean air, given the people at each. It is the steady level of something that
    /// they all give off, and so in an evenly mixed room their number over its supply.
    pub fn people_per_clean_air(&self, people: &[f64]) -> Vec<f64> {
        let Rooms { ventilation: Ventilation { volumes, clean, flows, .. }, clean_air, .. } = &*self.rooms;
        let balance = clean_air.get_or_init(|| {
            let supplies: Vec<f64> = volumes.iter().zip(clean).map(|(own, rate)| own * rate.max(LEAST_CLEAN)).collect();
            Balance::new(&self.mesh, &supplies, flows.iter().copied())
        });
        let mut levels = vec![0.0; people.len()];
        balance.solve(|node| people[node], |node, level| levels[node] = level);
        levels
    }
}
