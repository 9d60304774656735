//! How the cells of one tile share in the nodes round them. Each tile has its own short list of nodes, so that threads can
//! gather from many tiles at once.

use crate::floor::{TILE_CELLS, Tile};

/// The nodes round a cell that it can see, with weights that sum to one.
pub type Corners = [(u32, f32); 4];

const UNLISTED: u32 = u32::MAX;

#[derive(Debug)]
pub struct Shares {
    pub nodes: Vec<u32>,
    /// By cell, with places in that list for nodes.
    cells: [Corners; TILE_CELLS],
}

impl Shares {
    /// For each tile, from the corners of all cells among so many nodes.
    pub fn by_tile(corners: &[Corners], count: usize) -> Vec<Self> {
        // A floor that is all wall has no node, and its cells point at the first.
        let mut places = vec![UNLISTED; count.max(1)];
        let of_tile = |cells: &[Corners; TILE_CELLS]| {
            let mut shares = Self { nodes: Vec::new(), cells: *cells };
            for (node, _) in shares.cells.as_flattened_mut() {
                let place = &mut places[*node as usize];
                if *place == UNLISTED {
                    *place = shares.nodes.len() as u32;
                    shares.nodes.push(*node);
                }
                *node = *place;
            }
            shares.nodes.iter().for_each(|node| places[*node as usize] = UNLISTED);
            shares
        };
        corners.as_chunks().0.iter().map(of_tile).collect()
    }

    /// What each of its nodes gets of the people in each cell, and of an amount that they carry.
    pub fn gather(&self, [everyone, amount]: &[Tile; 2]) -> Vec<[f32; 2]> {
        let mut nodes = vec![[0.0; 2]; self.nodes.len()];
        let cells = everyone.cells().iter().zip(amount.cells());
        for ((everyone, amount), corners) in cells.zip(&self.cells).filter(|((all, _), _)| **all > 0.0) {
            for &(place, share) in &corners[..if corners[0].1 == 1.0 { 1 } else { 4 }] {
                let sums = &mut nodes[place as usize];
                *sums = [sums[0] + share * everyone, sums[1] + share * amount];
            }
        }
        nodes
    }

    /// The nodes round one of its cells, with their shares.
    pub fn corners(&self, cell: usize) -> Corners {
        self.cells[cell % TILE_CELLS].map(|(place, share)| (self.nodes[place as usize], share))
    }

    /// Values at all nodes, read in its cells.
    pub fn read<const COUNT: usize>(&self, values: &[[f32; COUNT]]) -> [Tile; COUNT] {
        let own: Vec<[f32; COUNT]> = self.nodes.iter().map(|node| values[*node as usize]).collect();
        let mut tiles = [Tile::ZERO; COUNT];
        for (cell, &[a, b, c, d]) in self.cells.iter().enumerate() {
            let part = |(place, share): (u32, f32), which: usize| own[place as usize][which] * share;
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
