//! The cells that can be reached along the links without leaving some set of them, as a bit for each cell.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::simd::{Mask, load, only};
use super::{Bits, Floor, SIDE, Side, Terrain, Tile, vectors};

pub const NO_CELLS: Bits = [0; SIDE];

impl Tile {
    /// The cells whose values are above a threshold.
    pub fn above(&self, threshold: f32) -> Bits {
        let mut bits = NO_CELLS;
        dispatch!(vectors::level(), simd => for (bits, row) in bits.iter_mut().zip(&self.0) {
            *bits = load(simd, row).simd_gt(threshold).to_bitmask() as u16;
        });
        bits
    }

    /// The values in some cells, and zero in the others.
    pub fn on(&self, cells: &Bits) -> Self {
        let mut kept = Self::ZERO;
        dispatch!(vectors::level(), simd => for ((kept, row), bits) in kept.0.iter_mut().zip(&self.0).zip(cells) {
            *kept = *only(Mask::from_bitmask(simd, (*bits).into()), load(simd, row));
        });
        kept
    }
}

#[inline]
pub fn in_both(one: &Bits, other: &Bits) -> Bits {
    std::array::from_fn(|row| one[row] & other[row])
}

#[inline]
pub fn in_either(one: &Bits, other: &Bits) -> Bits {
    std::array::from_fn(|row| one[row] | other[row])
}

#[inline]
pub fn without(one: &Bits, other: &Bits) -> Bits {
    std::array::from_fn(|row| one[row] & !other[row])
}

impl Terrain {
    /// The cells of the tile that some of them lead to, through those that are `allowed`.
    pub fn flood(&self, mut reached: Bits, allowed: &Bits) -> Bits {
        loop {
            let [east, north, west, south] = Side::ALL.map(|side| in_both(&reached, &self.links[side]));
            let mut next: Bits = std::array::from_fn(|row| (east[row] << 1) | (west[row] >> 1));
            next[1..].iter_mut().zip(north).for_each(|(next, below)| *next |= below);
            next.iter_mut().zip(&south[1..]).for_each(|(next, above)| *next |= above);
            let next = in_either(&reached, &in_both(&next, allowed));
            if next == reached {
                return reached;
            }
            reached = next;
        }
    }

    /// The cells of the tile on one side that some of this one's are linked to.
    pub fn linked_beyond(&self, cells: &Bits, side: Side) -> Bits {
        let leaving = in_both(cells, &self.links[side]);
        let mut beyond = NO_CELLS;
        match side {
            Side::East => beyond = leaving.map(|bits| bits >> (SIDE - 1)),
            Side::West => beyond = leaving.map(|bits| bits << (SIDE - 1)),
            Side::North => beyond[0] = leaving[SIDE - 1],
            Side::South => beyond[SIDE - 1] = leaving[0],
        }
        beyond
    }
}

impl Floor {
    /// By tile, the cells that are connected to some `seeds` through those that are `allowed`, the seeds too.
    pub fn flood(&self, mut seeds: Vec<(usize, Bits)>, mut allowed: impl FnMut(usize) -> Bits) -> Vec<(usize, Bits)> {
        let mut visited: Vec<(usize, [Bits; 2])> = Vec::new();
        while let Some((tile, entered)) = seeds.pop() {
            let place = visited.binary_search_by_key(&tile, |(own, _)| *own).unwrap_or_else(|place| {
                visited.insert(place, (tile, [NO_CELLS, allowed(tile)]));
                place
            });
            let [reached, left] = &mut visited[place].1;
            let terrain = &self.terrain[tile];
            let new = terrain.flood(in_both(&entered, left), left);
            *reached = in_either(reached, &new);
            *left = without(left, &new);
            for side in Side::ALL {
                let beyond = Some(terrain.linked_beyond(&new, side)).filter(|beyond| *beyond != NO_CELLS);
                seeds.extend(self.grid().tile_beside(tile, side as usize).zip(beyond));
            }
        }
        visited
            .into_iter()
            .map(|(tile, [reached, _])| (tile, reached))
            .filter(|(_, cells)| *cells != NO_CELLS)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::floor::TILE_CELLS;
    use crate::scenario::{Content, builtin};

    #[test]
    fn it_finds_what_a_search_from_cell_to_cell_does() {
        let Content::Plan(plan) = builtin::open("gallery/terminal_hour.ron").unwrap().content else { panic!() };
        let floor = Floor::new(crate::floor::Sheet::new(&plan, None).unwrap(), &plan, 1.98);
        let mut most = 0;
        for (seed, percent) in floor.cells.open().step_by(397).zip([55, 65, 80, 100].into_iter().cycle()) {
            let is_allowed =
                |cell: usize| (cell as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23) % 100 < percent;
            let (mut expected, mut frontier) = (BTreeSet::new(), vec![seed]);
            while let Some(cell) = frontier.pop() {
                if is_allowed(cell) && expected.insert(cell) {
                    frontier.extend(floor.cells.neighbours(cell));
                }
            }
            let bits = |tile: usize, holds: &dyn Fn(usize) -> bool| {
                Tile(std::array::from_fn(|row| {
                    std::array::from_fn(|column| f32::from(holds(tile * TILE_CELLS + row * SIDE + column)))
                }))
                .above(0.5)
            };
            let seeds = vec![(seed / TILE_CELLS, bits(seed / TILE_CELLS, &|cell| cell == seed))];
            let found = floor.flood(seeds, |tile| bits(tile, &is_allowed));
            let found = found.into_iter().flat_map(|(tile, cells)| {
                let is_set = move |place: &usize| cells[place / SIDE] >> (place % SIDE) & 1 == 1;
                (0..TILE_CELLS).filter(is_set).map(move |place| tile * TILE_CELLS + place)
            });
            assert_eq!(found.collect::<BTreeSet<_>>(), expected);
            most = most.max(expected.len());
        }
        assert!(most > 10_000, "{most}");
    }
}
