//! The mean level round each place, κ ∗ the summed levels / κ ∗ the people. Exposure and stress both rise towards it.

use std::sync::Arc;

use rayon::prelude::*;

use super::kernel::gaussians;
use super::mesh::Mesh;
use super::pyramid::{Pyramid, Work};
use crate::crowd::People;
use crate::floor::{Floor, TILE_CELLS, TILES_PER_TASK, Tile};
use crate::scenario::Contagion;

/// Less than this at a node is nothing, which keeps denormal numbers away.
const NOTHING: f32 = 1e-14;

#[derive(Clone, Debug)]
pub struct Ambient {
    pub mesh: Arc<Mesh>,
    pyramid: Arc<Pyramid>,
    walls_block: bool,
    heights: (Vec<f32>, f32),
    work: Work,
}

impl Ambient {
    pub fn new(floor: &Floor, contagion: &Contagion) -> Self {
        let (mesh, network) = Mesh::new(floor, contagion);
        let sharing = (1.0 - (mesh.stride as f64).powi(-2)) / 3.0;
        let pyramid = Pyramid::new(network, floor.diagonal() / mesh.spacing, sharing);
        Self {
            heights: gaussians(contagion.radius / mesh.spacing, &pyramid.variances),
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
    pub fn gather(&self, people: &People, load: impl Fn(usize) -> [Tile; 2] + Sync) -> Vec<[f32; 2]> {
        let mut nodes = vec![[0.0; 2]; self.mesh.count];
        let occupied: Vec<usize> = (0..people.tiles.len()).filter(|&tile| people.tiles[tile].is_occupied()).collect();
        let mut loads = Vec::new();
        for tiles in occupied.chunks(2 * TILES_PER_TASK) {
            tiles.par_iter().with_min_len(TILES_PER_TASK / 4).map(|tile| load(*tile)).collect_into_vec(&mut loads);
            for (tile, [everyone, amount]) in tiles.iter().zip(&loads) {
                let cells = everyone.cells().iter().zip(amount.cells());
                for ((everyone, amount), shares) in cells.zip(self.shares(*tile)).filter(|((all, _), _)| **all > 0.0) {
                    for &(node, share) in &shares[..if shares[0].1 == 1.0 { 1 } else { 4 }] {
                        let sums = &mut nodes[node as usize];
                        *sums = [sums[0] + share * everyone, sums[1] + share * amount];
                    }
                }
            }
        }
        nodes
    }

    fn shares(&self, tile: usize) -> &[[(u32, f32); 4]] {
        &self.mesh.shares[tile * TILE_CELLS..][..TILE_CELLS]
    }

    /// The mean at each node. `load` gives the people in each cell of a tile, and the sum of their levels.
    pub fn find(&mut self, people: &People, load: impl Fn(usize) -> [Tile; 2] + Sync) -> Vec<f32> {
        let mut nodes = self.gather(people, load);
        nodes.as_flattened_mut().iter_mut().for_each(|sum| *sum = if *sum > NOTHING { *sum } else { 0.0 });
        self.pyramid.convolve(&mut nodes, (&self.heights.0, self.heights.1), &mut self.work);
        let mean =
            |[everyone, level]: [f32; 2]| if level.min(everyone) > NOTHING { (level / everyone).min(1.0) } else { 0.0 };
        // A floor that is all wall has no node, and its cells point at the first.
        nodes.into_iter().map(mean).chain([0.0]).collect()
    }

    /// Values at the nodes, read in the cells of a tile.
    pub fn on<const COUNT: usize>(&self, tile: usize, nodes: &[[f32; COUNT]]) -> [Tile; COUNT] {
        let mut tiles = [Tile::ZERO; COUNT];
        for (cell, &[a, b, c, d]) in self.shares(tile).iter().enumerate() {
            let part = |(node, share): (u32, f32), which: usize| nodes[node as usize][which] * share;
            for (which, tile) in tiles.iter_mut().enumerate() {
                tile.cells_mut()[cell] = match a.1 {
                    1.0 => part(a, which),
                    _ => (part(a, which) + part(b, which)) + (part(c, which) + part(d, which)),
                };
            }
        }
        tiles
    }
}
