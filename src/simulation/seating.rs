//! The cells of a stop and the links between them, over which those who wait spread out.

use fearless_simd::dispatch;

use crate::fitted;
use crate::floor::lanes::{around, edge, load};
use crate::floor::{Floor, Patch, Row, SIDE, TILE_CELLS, Tile, vectors};

/// The over-relaxation of each sweep there and back in a step. ρ̃ is kept from step to step, and the last sweep smooths it.
const SWEEPS: [f32; 3] = [1.8, 1.5, 1.0];

/// A cell's ρ̃, as a weighted mean of its ρ and of the ρ̃ at the places beside it.
#[derive(Clone, Copy, Debug)]
struct Mean {
    place: u32,
    own: f32,
    beside: [(u32, f32); 4],
}

/// Its tiles are numbered as in the stop's patch. A cell's place is its tile's number times the cells in a tile, plus its
/// index in the tile.
#[derive(Debug, Default)]
pub struct Seating {
    /// By tile and side: the tile there, and the width in cells of each link that may be taken that way.
    beside: Vec<[Option<usize>; 4]>,
    pub widths: Vec<[Tile; 4]>,
    means: Vec<Mean>,
}

impl Seating {
    pub fn new(floor: &Floor, patch: &Patch) -> Self {
        let number = |tile: usize| patch.tiles.binary_search_by_key(&tile, |(own, _)| *own).ok();
        let place = |cell: usize| number(cell / TILE_CELLS).unwrap_or(0) * TILE_CELLS + cell % TILE_CELLS;
        let beside =
            |(tile, _): &(usize, Tile)| [0, 1, 2, 3].map(|side| number(floor.grid().tile_beside(*tile, side)?));
        let mut widths = vec![[Tile::ZERO; 4]; patch.tiles.len()];
        let reach = (fitted::SEATING_REACH / floor.grid().lattice.spacing) as f32;
        let mut cells: Vec<usize> = patch.cells().map(|(cell, _)| cell).collect();
        // Along the diagonals a sweep gives what it would along the rows, and no cell waits for the one before.
        cells.sort_by_key(|cell| (cell / TILE_CELLS, cell % TILE_CELLS / SIDE + cell % SIDE));
        let mut means = Vec::new();
        for cell in cells {
            let (volume, index) = (floor.cells.volume[cell], cell % TILE_CELLS);
            let links =
                [0, 1, 2, 3].map(|side| match floor.cells.linked(cell, side).filter(|next| patch.contains(*next)) {
                    Some(next) => (next, floor.terrain[cell / TILE_CELLS].plain_outlets[side].cells()[index] * volume),
                    None => (cell, 0.0),
                });
            for side in (0..4).filter(|side| floor.may_leave(cell, *side)) {
                widths[place(cell) / TILE_CELLS][side].cells_mut()[index] = links[side].1;
            }
            let own = volume / (reach * reach);
            let all = own + (links[0].1 + links[2].1) + (links[1].1 + links[3].1);
            let beside = links.map(|(next, width)| (place(next) as u32, width / all));
            means.push(Mean { place: place(cell) as u32, own: own / all, beside });
        }
        Self { beside: patch.tiles.iter().map(beside).collect(), widths, means }
    }

    /// Takes ρ̃, by place, towards the solution for a density, and gives it by tile.
    pub fn relax(&self, smooth: &mut Vec<f32>, density: &[Tile]) -> Vec<Tile> {
        let density = density.iter().map(Tile::cells).collect::<Vec<_>>().concat();
        if smooth.is_empty() {
            smooth.clone_from(&density);
        }
        let smooth = &mut smooth[..];
        for factor in SWEEPS {
            for mean in &self.means {
                mean.relax(smooth, &density, factor);
            }
            for mean in self.means.iter().rev() {
                mean.relax(smooth, &density, factor);
            }
        }
        smooth.as_chunks().0.as_chunks().0.iter().map(|rows| Tile(*rows)).collect()
    }

    /// The values just outside each side of a tile. `of` gives a tile's, for the side that it is on.
    #[inline(always)]
    pub fn beyond<'a>(&self, tile: usize, of: impl Fn(usize, usize) -> &'a Tile) -> [Row; 4] {
        [0, 1, 2, 3]
            .map(|side| self.beside[tile][side].map_or([0.0; SIDE], |next| edge(of(next, side), (side + 2) % 4)))
    }

    /// What a tile holds after `moved`, by tile and side, has gone from cell to cell.
    pub fn after(&self, tile: usize, mut held: Tile, moved: &[[Tile; 4]]) -> Tile {
        let beyond = self.beyond(tile, |next, side| &moved[next][(side + 2) % 4]);
        dispatch!(vectors::level(), simd => for (row, held) in held.0.iter_mut().enumerate() {
            let mut sum = load(simd, held);
            for side in 0..4 {
                let arrived = around(simd, &moved[tile][(side + 2) % 4], beyond.each_ref(), row)[side];
                sum += arrived - load(simd, &moved[tile][side].0[row]);
            }
            *held = *sum;
        });
        held
    }
}

impl Mean {
    #[inline(always)]
    fn relax(&self, smooth: &mut [f32], density: &[f32], factor: f32) {
        let place = self.place as usize;
        let part = |side: usize| self.beside[side].1 * smooth[self.beside[side].0 as usize];
        let mean = (self.own * density[place] + (part(1) + part(3))) + (part(0) + part(2));
        smooth[place] += factor * (mean - smooth[place]);
    }
}
