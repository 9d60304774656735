//! The cost of walking from each cell to a goal: the eikonal equation, solved along the links.
//!
//! Tiles are taken cheapest first, and each is relaxed as a whole until nothing in it improves. A tile whose neighbour
//! improves is taken again, so the result does not depend on the order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::lanes::{Lanes, Mask, around, edge, load, splat};
use super::{Field, Floor, Row, SIDE, TILE_CELLS, Tile};

/// `cost` is the price of crossing a cell, 1 on plain floor. Each goal is a cell and the cost of ending there. Cells
/// with no way to a goal stay infinite.
pub fn solve(floor: &Floor, cost: &Field, goals: &[(usize, f32)], total: &mut Field) {
    let (grid, level) = (floor.grid(), Level::new());
    total.0.clear();
    total.0.resize(grid.tile_count(), Tile::filled(f32::INFINITY));
    goals.iter().for_each(|&(goal, cost)| total[goal] = total[goal].min(cost));
    // The least new cost that waits at each tile's edge. The bits of a positive number sort as the number does.
    let mut due = vec![u32::MAX; grid.tile_count()];
    let mut queue = BinaryHeap::new();
    for tile in
        goals.iter().flat_map(|&(goal, _)| floor.cells.neighbours(goal).chain([goal])).map(|cell| cell / TILE_CELLS)
    {
        if std::mem::take(&mut due[tile]) != 0 {
            queue.push(Reverse((0, tile)));
        }
    }
    while let Some(Reverse((_, tile))) = queue.pop() {
        if std::mem::replace(&mut due[tile], u32::MAX) == u32::MAX {
            continue;
        }
        let (beyond, links) = (beyond(floor, total, tile), &floor.terrain[tile].ways_out);
        let offers = dispatch!(level, simd => relax(simd, &mut total.0[tile], &cost.0[tile], links, &beyond));
        for (side, offer) in offers.into_iter().enumerate().filter(|(_, offer)| offer.is_finite()) {
            if let Some(next) = grid.tile_beside(tile, side).filter(|&next| offer.to_bits() < due[next]) {
                due[next] = offer.to_bits();
                queue.push(Reverse((due[next], next)));
            }
        }
    }
}

/// The costs just outside each side of a tile.
#[inline(always)]
pub fn beyond(floor: &Floor, total: &Field, tile: usize) -> [Row; 4] {
    let mut beyond = [[f32::INFINITY; SIDE]; 4];
    for (side, costs) in beyond.iter_mut().enumerate() {
        if let Some(next) = floor.grid().tile_beside(tile, side) {
            *costs = edge(&total.0[next], (side + 2) % 4);
        }
    }
    beyond
}

/// The costs in the cells linked to a row, on each side.
#[inline(always)]
pub fn linked<S: Simd>(
    simd: S,
    total: &Tile,
    links: &[[u16; SIDE]; 4],
    beyond: &[Row; 4],
    row: usize,
) -> [Lanes<S>; 4] {
    let mut costs = around(simd, total, beyond.each_ref(), row);
    // Most rows are in the open.
    if links[0][row] & links[1][row] & links[2][row] & links[3][row] == u16::MAX {
        return costs;
    }
    for (cost, links) in costs.iter_mut().zip(links) {
        *cost = Mask::from_bitmask(simd, links[row].into()).select(*cost, splat(simd, f32::INFINITY));
    }
    costs
}

/// Gives, for each side, the least improved cost that could help the tile beyond it.
#[inline(always)]
fn relax<S: Simd>(simd: S, total: &mut Tile, cost: &Tile, links: &[[u16; SIDE]; 4], beyond: &[Row; 4]) -> [f32; 4] {
    let before = [0, 1, 2, 3].map(|side| edge(total, side));
    let mut pending = u16::MAX;
    while pending != 0 {
        // Every other row, so that none waits for the result of the one before.
        for half in [0x5555, 0xaaaa] {
            let (mut rows, mut improved) = (pending & half, 0_u16);
            while rows != 0 {
                let row = rows.trailing_zeros() as usize % SIDE;
                rows &= rows - 1;
                let [east, north, west, south] = linked(simd, total, links, beyond, row);
                let reached = arrival(east.min(west), north.min(south), load(simd, &cost.0[row]));
                let so_far = load(simd, &total.0[row]);
                let is_better = reached.simd_lt(so_far);
                total.0[row] = *is_better.select(reached, so_far);
                improved |= u16::from(is_better.any_true()) << row;
            }
            pending = (pending & !half) | improved | (improved << 1) | (improved >> 1);
        }
    }
    let mut offers = [f32::INFINITY; 4];
    for (side, offer) in offers.iter_mut().enumerate() {
        let now = load(simd, &edge(total, side));
        let helps = now.simd_lt(load(simd, &before[side])) & now.simd_lt(load(simd, &beyond[side]));
        *offer = helps.select(now, splat(simd, f32::INFINITY)).reduce_min();
    }
    offers
}

/// Godunov's update from the lower neighbour on each axis. Between two infinite ones it is no improvement.
#[inline(always)]
fn arrival<S: Simd>(a: Lanes<S>, b: Lanes<S>, cost: Lanes<S>) -> Lanes<S> {
    let (lower, gap) = (a.min(b), (a - b).abs().min(cost));
    let rise = (gap + (cost * cost * 2.0 - gap * gap).sqrt()) * 0.5;
    // Behind a very dear zone the sum could round to no rise at all, and leave a plateau with no way down.
    (lower + rise).max(lower * (1.0 + f32::EPSILON))
}
