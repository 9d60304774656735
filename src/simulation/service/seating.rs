//! The cells of a stop and the links between them, over which those who wait spread out.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::floor::simd::{around, edge, load};
use crate::floor::{Floor, Patch, Row, SIDE, TILE_CELLS, Tile};

/// The over-relaxation of each sweep in a step. ρ̃ is kept from step to step, and the last sweeps smooth it.
const SWEEPS: [f32; 6] = [1.8, 1.8, 1.5, 1.5, 1.0, 1.0];

/// The part of a stop on one tile.
#[derive(Debug)]
pub struct Bay {
    /// From the first that has any of the stop to the last.
    pub rows: Range<usize>,
    /// By side: the bay there, and the width in cells of each link that may be taken that way.
    beside: [Option<usize>; 4],
    pub widths: [Tile; 4],
    /// A cell's ρ̃ is a mean with these weights, of its ρ and of the ρ̃ on each side.
    own_weight: Tile,
    weights: [Tile; 4],
}

/// Its bays are numbered as the tiles are in the stop's patch.
#[derive(Debug, Default)]
pub struct Seating {
    pub bays: Vec<Bay>,
}

impl Seating {
    /// `reach` is R, in metres.
    pub fn new(floor: &Floor, patch: &Patch, reach: f64) -> Self {
        let number = |tile: usize| patch.tiles.binary_search_by_key(&tile, |(own, _)| *own).ok();
        let reach = (reach / floor.grid().lattice.spacing) as f32;
        let bay = |(tile, covered): &(usize, Tile)| {
            let is_covered = |row: &usize| covered.0[*row].iter().any(|weight| *weight > 0.0);
            let mut bay = Bay {
                rows: (0..SIDE).find(is_covered).unwrap_or(0)..(0..SIDE).rfind(is_covered).map_or(0, |row| row + 1),
                beside: [0, 1, 2, 3].map(|side| number(floor.grid().tile_beside(*tile, side)?)),
                widths: [Tile::ZERO; 4],
                own_weight: Tile::ZERO,
                weights: [Tile::ZERO; 4],
            };
            for index in (0..TILE_CELLS).filter(|index| covered.cells()[*index] > 0.0) {
                let cell = tile * TILE_CELLS + index;
                let volume = floor.cells.volume[cell];
                let widths = [0, 1, 2, 3].map(|side| {
                    let is_linked = floor.cells.linked(cell, side).is_some_and(|next| patch.contains(next));
                    if is_linked { floor.terrain[*tile].plain_outlets[side].cells()[index] * volume } else { 0.0 }
                });
                let own = volume / (reach * reach);
                let all = own + (widths[0] + widths[2]) + (widths[1] + widths[3]);
                bay.own_weight.cells_mut()[index] = own / all;
                for (side, width) in widths.into_iter().enumerate() {
                    bay.weights[side].cells_mut()[index] = width / all;
                    bay.widths[side].cells_mut()[index] = if floor.may_leave(cell, side) { width } else { 0.0 };
                }
            }
            bay
        };
        Self { bays: patch.tiles.iter().map(bay).collect() }
    }

    /// Takes ρ̃, by bay, towards the solution for a density. A sweep takes the cells as the two colours of a chessboard.
    #[inline(always)]
    pub fn relax<'a, S: Simd>(&self, simd: S, smooth: &mut [Tile], density: impl Fn(usize) -> &'a Tile) {
        for factor in SWEEPS {
            let factors: [Row; 2] =
                [0, 1].map(|colour| std::array::from_fn(|column| if column % 2 == colour { factor } else { 0.0 }));
            for colour in 0..2 {
                for (number, bay) in self.bays.iter().enumerate() {
                    let beyond = bay.beyond(|next, _| &smooth[next]);
                    let (smooth, density) = (&mut smooth[number], density(number));
                    for row in bay.rows.start..bay.rows.end.min(SIDE) {
                        let beside = around(simd, smooth, beyond.each_ref(), row);
                        let mut parts = beside;
                        for (part, weights) in parts.iter_mut().zip(&bay.weights) {
                            *part *= load(simd, &weights.0[row]);
                        }
                        let [east, north, west, south] = parts;
                        let here = load(simd, &smooth.0[row]);
                        let own = load(simd, &density.0[row]).mul_sub(load(simd, &bay.own_weight.0[row]), here);
                        let change = (own + (east + west)) + (north + south);
                        smooth.0[row] = *change.mul_add(load(simd, &factors[(row + colour) % 2]), here);
                    }
                }
            }
        }
    }
}

impl Bay {
    /// The values just outside each side. `of` gives a bay's, for the side that it is on.
    #[inline(always)]
    pub fn beyond<'a>(&self, of: impl Fn(usize, usize) -> &'a Tile) -> [Row; 4] {
        let mut beyond = [[0.0; SIDE]; 4];
        for (side, values) in beyond.iter_mut().enumerate() {
            if let Some(next) = self.beside[side] {
                *values = edge(of(next, side), (side + 2) % 4);
            }
        }
        beyond
    }
}
