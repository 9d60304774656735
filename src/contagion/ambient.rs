//! The mean level round each place, κ ∗ the summed levels / κ ∗ the people. Exposure and stress both rise towards it.

use std::sync::Arc;

use rayon::prelude::*;

use super::kernel::gaussians;
use super::mesh::Mesh;
use super::pyramid::{Pyramid, Work};
use super::shares::{Corners, Shares};
use crate::crowd::People;
use crate::floor::{Floor, TILE_CELLS, TILES_PER_TASK, Tile};
use crate::scenario::Contagion;

/// Less than this at a node is nothing, which keeps denormal numbers away.
const NOTHING: f32 = 1e-14;

/// Individuals, each as their cell with their weight and an amount that they carry.
type Points<'a> = &'a mut dyn Iterator<Item = (usize, [f64; 2])>;

#[derive(Clone, Debug)]
pub struct Ambient {
    pub mesh: Arc<Mesh>,
    shares: Arc<Vec<Shares>>,
    pyramid: Arc<Pyramid>,
    walls_block: bool,
    heights: (Vec<f32>, f32),
    work: Work,
}

impl Ambient {
    pub fn new(floor: &Floor, contagion: &Contagion) -> Self {
        let (mesh, corners, network) = Mesh::new(floor, contagion);
        let sharing = (1.0 - (mesh.stride as f64).powi(-2)) / 3.0;
        let pyramid = Pyramid::new(network, floor.diagonal() / mesh.spacing, sharing);
        Self {
            heights: gaussians(contagion.radius / mesh.spacing, &pyramid.variances),
            shares: Arc::new(Shares::by_tile(&corners, mesh.count)),
            mesh: Arc::new(mesh),
            pyramid: Arc::new(pyramid),
            walls_block: contagion.walls_block,
            work: Work::default(),
        }
    }

    /// Takes new parameters on the same floor.
    pub fn adapt(&mut self, floor: &Floor, contagion: &Contagion) {
        if Mesh::stride(floor, contagion) != self.mesh.stride || contagion.walls_block != self.walls_block {
            *self = Self::new(floor, contagion);
        }
        self.heights = gaussians(contagion.radius / self.mesh.spacing, &self.pyramid.variances);
    }

    /// Shares the people in each cell, and an amount that they carry, out among the nodes round it.
    pub fn gather(&self, people: &People, load: impl Fn(usize) -> [Tile; 2] + Sync, points: Points) -> Vec<[f32; 2]> {
        let mut nodes = vec![[0.0; 2]; self.mesh.count];
        for (cell, load) in points {
            for (node, share) in self.corners(cell).into_iter().filter(|(_, share)| *share > 0.0) {
                let sums = &mut nodes[node as usize];
                *sums = [0, 1].map(|part| sums[part] + share * load[part] as f32);
            }
        }
        let occupied: Vec<usize> = (0..people.tiles.len()).filter(|&tile| people.tiles[tile].is_occupied()).collect();
        let mut parts = Vec::new();
        for tiles in occupied.chunks(8 * TILES_PER_TASK) {
            let gather = |tile: &usize| self.shares[*tile].gather(&load(*tile));
            tiles.par_iter().with_min_len(TILES_PER_TASK / 4).map(gather).collect_into_vec(&mut parts);
            for (tile, parts) in tiles.iter().zip(&parts) {
                for (node, part) in self.shares[*tile].nodes.iter().zip(parts).filter(|(_, part)| part[0] > 0.0) {
                    let sums = &mut nodes[*node as usize];
                    *sums = [sums[0] + part[0], sums[1] + part[1]];
                }
            }
        }
        nodes
    }

    /// The mean at each node. `load` gives the people in each cell of a tile, and the sum of their levels.
    pub fn find(&mut self, people: &People, load: impl Fn(usize) -> [Tile; 2] + Sync, points: Points) -> Vec<f32> {
        let mut nodes = self.gather(people, load, points);
        nodes.as_flattened_mut().iter_mut().for_each(|sum| *sum = if *sum > NOTHING { *sum } else { 0.0 });
        self.pyramid.convolve(&mut nodes, (&self.heights.0, self.heights.1), &mut self.work);
        let mean =
            |[everyone, level]: [f32; 2]| if level.min(everyone) > NOTHING { (level / everyone).min(1.0) } else { 0.0 };
        // A floor that is all wall has no node, and its cells point at the first.
        nodes.into_iter().map(mean).chain([0.0]).collect()
    }

    pub fn corners(&self, cell: usize) -> Corners {
        self.shares[cell / TILE_CELLS].corners(cell)
    }

    /// Values at the nodes, read in the cells of a tile.
    pub fn on<const COUNT: usize>(&self, tile: usize, nodes: &[[f32; COUNT]]) -> [Tile; COUNT] {
        self.shares[tile].read(nodes)
    }
}
