//! Exposure in a crowd on a floor: each cell's people are drawn towards q*, the mean level round them.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::kernel::Gaussians;
use super::mesh::{Mesh, Work};
use crate::crowd::lanes::{load, splat};
use crate::crowd::{EXPOSURE, Occupants, PEOPLE, People, SPREADERS};
use crate::floor::{Field, Floor, HEADINGS, SIDE, TILE_CELLS, Tile};
use crate::scenario::Contagion;

/// Holding q* for a time τ makes the rate low by about γτ/2, so γτ stays under this.
const LONGEST_HOLD: f64 = 0.025;
/// Seconds. People move on, so q* is found this often however small γ is.
const LONGEST_INTERVAL: f64 = 0.5;
/// Metres: what counts as close to a spreader.
const CLOSE: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct Exposure {
    parameters: Contagion,
    mesh: Arc<Mesh>,
    gaussians: Gaussians,
    work: [Work; 2],
    /// q*.
    pub ambient: Field,
    /// The exposure that people have picked up in each cell so far.
    pub picked_up: Field,
    /// Person-seconds that others have spent close to a spreader.
    pub close_seconds: f64,
    close_people: f64,
    /// Seconds since q* was found, and since the close people were counted.
    ages: [f64; 2],
}

impl Exposure {
    pub fn new(floor: &Floor, parameters: Contagion) -> Self {
        let mesh = Arc::new(Mesh::new(floor, &parameters));
        let (gaussians, field) = (gaussians(floor, &mesh, &parameters), floor.grid().field(0.0));
        Self {
            parameters,
            mesh,
            gaussians,
            work: Default::default(),
            ambient: field.clone(),
            picked_up: field,
            close_seconds: 0.0,
            close_people: 0.0,
            ages: [f64::INFINITY; 2],
        }
    }

    /// Takes new parameters, and a new floor in place of `old`.
    pub fn adapt(&mut self, old: Option<&Floor>, floor: &Floor, parameters: Contagion) {
        let meshing = |parameters: &Contagion| (Mesh::stride(floor, parameters), parameters.walls_block);
        if old.is_some() || meshing(&parameters) != meshing(&self.parameters) {
            self.mesh = Arc::new(Mesh::new(floor, &parameters));
        }
        if let Some(old) = old {
            self.picked_up = floor.inherit(old, &self.picked_up);
            let scale = (floor.cell_area() / old.cell_area()) as f32;
            self.picked_up.0.iter_mut().for_each(|tile| *tile = tile.map(|value| value * scale));
            self.ambient = floor.inherit(old, &self.ambient);
        }
        self.gaussians = gaussians(floor, &self.mesh, &parameters);
        (self.parameters, self.ages) = (parameters, [f64::INFINITY; 2]);
    }

    pub fn advance(&mut self, people: &mut People, seconds: f64, level: Level) {
        let strength = self.parameters.strength;
        let parts = (strength * seconds / LONGEST_HOLD).ceil().max(1.0);
        let (part, interval) = (seconds / parts, (LONGEST_HOLD / strength).min(LONGEST_INTERVAL));
        let pull = -(-strength * part).exp_m1() as f32;
        for _ in 0..parts as usize {
            if self.ages[0] + part > interval {
                self.look_around(people, level);
            }
            let tiles = people.tiles.par_iter_mut().zip(&self.ambient.0).zip(&mut self.picked_up.0).with_min_len(64);
            tiles.for_each(|((occupants, ambient), picked_up)| {
                dispatch!(level, simd => absorb(simd, occupants, ambient, pull, picked_up));
            });
            self.ages = self.ages.map(|age| age + part);
        }
        self.close_seconds += self.close_people * seconds;
    }

    /// Finds q* = κ ∗ (spreaders + exposure) / κ ∗ people.
    pub fn look_around(&mut self, people: &People, level: Level) {
        let mesh = &*self.mesh;
        let (mut fields, mut spreaders) = (vec![[0.0_f32; 2]; mesh.count], vec![0.0_f32; mesh.count]);
        for tile in (0..people.tiles.len()).filter(|&tile| !people.tiles[tile].blocks.is_empty()) {
            let [everyone, spreading, exposure] =
                [PEOPLE, SPREADERS, EXPOSURE].map(|quantity| people.total(tile, quantity));
            for index in (0..TILE_CELLS).filter(|&index| everyone.cells()[index] > 0.0) {
                for (node, share) in
                    mesh.shares[tile * TILE_CELLS + index].into_iter().filter(|(_, share)| *share > 0.0)
                {
                    fields[node as usize][0] += share * everyone.cells()[index];
                    fields[node as usize][1] += share * (spreading.cells()[index] + exposure.cells()[index]);
                    spreaders[node as usize] += share * spreading.cells()[index];
                }
            }
        }
        let ([by_rows, by_columns], gaussians) = (&mut self.work, &self.gaussians);
        let convolve = |first: usize, work: &mut Work| {
            dispatch!(level, simd => mesh.convolve(simd, gaussians, &fields, first, work));
        };
        rayon::join(|| convolve(0, by_rows), || convolve(1, by_columns));
        let mean = |(one, other): (&[f32; 2], &[f32; 2])| {
            let (everyone, level) = (one[0] + other[0], one[1] + other[1]);
            if level > 1e-14 && everyone > 1e-12 { (level / everyone).min(1.0) } else { 0.0 }
        };
        let means: Vec<f32> = by_rows.sums.iter().zip(&by_columns.sums).map(mean).collect();
        let tiles = self.ambient.0.par_iter_mut().zip(mesh.shares.par_chunks(TILE_CELLS)).with_min_len(32);
        tiles.for_each(|(ambient, shares)| {
            for (ambient, shares) in ambient.cells_mut().iter_mut().zip(shares) {
                let part = |corner: usize| means[shares[corner].0 as usize] * shares[corner].1;
                let is_on_node = shares[0].1 == 1.0;
                *ambient = if is_on_node { part(0) } else { (part(0) + part(1) + part(2) + part(3)).min(1.0) };
            }
        });
        self.ages[0] = 0.0;
        if self.ages[1] > LONGEST_INTERVAL / 2.0 {
            let others: Vec<f32> =
                fields.iter().zip(&spreaders).map(|(field, spreaders)| field[0] - spreaders).collect();
            (self.close_people, self.ages[1]) = (mesh.near_spreaders(&spreaders, &others, CLOSE), 0.0);
        }
    }
}

fn gaussians(floor: &Floor, mesh: &Mesh, parameters: &Contagion) -> Gaussians {
    Gaussians::new(parameters.radius / mesh.spacing, floor.diagonal() / mesh.spacing)
}

/// eⁱ += pull · max(q*(fⁱ − sⁱ) − eⁱ, 0).
#[inline(always)]
fn absorb<S: Simd>(simd: S, occupants: &mut Occupants, ambient: &Tile, pull: f32, picked_up: &mut Tile) {
    for block in &mut occupants.blocks {
        let [people, spreaders, exposure] = &mut block.planes[..] else { continue };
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
