//! The cost of walking from each cell to a goal: the eikonal equation, solved along the links.
//!
//! Tiles are taken cheapest first, and each is relaxed as a whole until nothing in it improves. A tile whose neighbour
//! improves is taken again, so the result does not depend on the order. Connectors carry the cost from storey to storey.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::flood::without;
use super::relaxation::Relaxation;
use super::simd::{Mask, RowVector, around, edge, load, only, splat};
use super::{Bits, Field, Floor, Row, SIDE, TILE_CELLS, Tile, vectors};

/// A way from one landing to another, by their places in the floor's list.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub cost: f32,
}

/// The best use of a connector from one of its landings: the landing to get off at, and the cost from here to the goal.
#[derive(Clone, Copy, Debug)]
pub struct Ride {
    pub to: usize,
    pub cost: f32,
}

/// How a solution reaches from storey to storey, and what it keeps of the last one.
#[derive(Clone, Copy, Default)]
pub struct Across<'a> {
    /// In the order of the landings that they lead to.
    pub links: &'a [Link],
    /// By storey, whether it keeps its costs and is not passed through. Empty if none does.
    pub asleep: &'a [bool],
    /// Costs below this still hold. It must be zero where there are links.
    pub holds_up_to: f32,
    /// The solution may end once it has covered these tiles. Empty if it may not, as where there are links.
    pub needed: &'a [usize],
    /// In the order of their tiles, cells that nobody walks on from. They are goals, or have no way to one.
    pub dead_ends: &'a [(usize, Bits)],
}

pub struct Solution {
    /// The ride from each landing, if one leads to a goal.
    pub rides: Vec<Option<Ride>>,
    /// The cost at which it ended. The cells beyond have their last cost, or this if that was less.
    pub horizon: f32,
    /// How many times a tile was relaxed.
    pub effort: usize,
}

impl Across<'_> {
    pub fn is_awake(&self, storey: usize) -> bool {
        self.asleep.get(storey) != Some(&true)
    }
}

/// The tiles that are to be relaxed, by the least new cost that waits at each. A positive number sorts as its bits do.
struct Front {
    due: Vec<u32>,
    queue: BinaryHeap<Reverse<(u32, usize)>>,
}

impl Front {
    fn offer(&mut self, tile: usize, cost: f32) {
        if cost.to_bits() < self.due[tile] {
            self.due[tile] = cost.to_bits();
            self.queue.push(Reverse((cost.to_bits(), tile)));
        }
    }

    fn offer_round(&mut self, floor: &Floor, cell: usize, cost: f32) {
        self.offer(cell / TILE_CELLS, cost);
        if [cell % SIDE, cell / SIDE % SIDE].iter().any(|line| [0, SIDE - 1].contains(line)) {
            floor.cells.neighbours(cell).for_each(|near| self.offer(near / TILE_CELLS, cost));
        }
    }

    /// Forgets the costs from `limit` on, and goes on from those that are left.
    fn resume(&mut self, floor: &Floor, total: &mut Field, limit: f32) {
        let mut is_cut = vec![false; total.0.len()];
        let mut is_kept = is_cut.clone();
        for ((tile, is_cut), is_kept) in total.0.iter_mut().zip(&mut is_cut).zip(&mut is_kept) {
            let kept = tile.map(|cost| if cost < limit { cost } else { f32::INFINITY });
            *is_cut = kept != *tile;
            *is_kept = kept != Tile::filled(f32::INFINITY);
            *tile = kept;
        }
        for tile in (0..total.0.len()).filter(|tile| is_cut[*tile]) {
            if (0..4).filter_map(|side| floor.grid().tile_beside(tile, side)).chain([tile]).any(|near| is_kept[near]) {
                self.offer(tile, limit);
            }
        }
    }

    /// A tile, and a cost below which all is final.
    fn next(&mut self) -> Option<(usize, f32)> {
        std::iter::from_fn(|| self.queue.pop())
            .map(|Reverse((cost, tile))| (tile, f32::from_bits(cost)))
            .find(|(tile, _)| std::mem::replace(&mut self.due[*tile], u32::MAX) != u32::MAX)
    }
}

/// The greatest cost on some tiles, in the cells that have a way to the goal in a finished solution.
pub fn furthest(tiles: &[usize], total: &Field, finished: &Field) -> f32 {
    dispatch!(vectors::level(), simd => {
        let mut furthest = splat(simd, 0.0);
        for tile in tiles {
            for (costs, known) in total.0[*tile].0.iter().zip(&finished.0[*tile].0) {
                furthest = furthest.max(only(load(simd, known).simd_lt(f32::INFINITY), load(simd, costs)));
            }
        }
        furthest.reduce_max()
    })
}

/// `cost` is the price of crossing a cell, 1 on plain floor. Each goal is a cell and the cost of ending there. Cells
/// with no way to a goal stay infinite.
pub fn solve(floor: &Floor, cost: &Field, goals: &[(usize, f32)], across: Across, total: &mut Field) -> Solution {
    let (grid, level) = (floor.grid(), vectors::level());
    let unreached = Tile::filled(f32::INFINITY);
    let mut front = Front { due: vec![u32::MAX; grid.tile_count()], queue: BinaryHeap::new() };
    total.0.truncate(grid.tile_count());
    let last = if across.needed.is_empty() { Field::default() } else { total.clone() };
    let mut may_end_at = if across.needed.is_empty() { f32::INFINITY } else { furthest(across.needed, &last, &last) };
    if across.holds_up_to > 0.0 {
        front.resume(floor, total, across.holds_up_to);
    } else {
        for (_, deck) in floor.decks.iter().enumerate().filter(|(storey, _)| across.is_awake(*storey)) {
            total.0.iter_mut().take(deck.tiles.end).skip(deck.tiles.start).for_each(|tile| *tile = unreached);
        }
    }
    total.0.resize(grid.tile_count(), unreached);
    for &(goal, cost) in goals.iter().filter(|(goal, _)| across.is_awake(floor.storey_of_tile(goal / TILE_CELLS))) {
        total[goal] = total[goal].min(cost);
        front.offer_round(floor, goal, 0.0);
    }
    let mut rides: Vec<Option<Ride>> = vec![None; floor.landings.len()];
    let mut reached = vec![f32::INFINITY; floor.landings.len()];
    let on_tiles = floor
        .landings
        .iter()
        .enumerate()
        .flat_map(|(index, landing)| landing.cells.tiles.iter().map(move |(tile, _)| (*tile, index)));
    let mut landings_by_tile: Vec<(usize, usize)> = on_tiles.collect();
    landings_by_tile.sort_unstable();
    let mut relaxation = Relaxation::default();
    let mut effort = 0;
    while let Some((tile, horizon)) = front.next() {
        if horizon > may_end_at {
            let furthest = furthest(across.needed, total, &last);
            if horizon > furthest {
                dispatch!(level, simd => for (costs, last) in total.0.iter_mut().zip(&last.0) {
                    for (costs, last) in costs.0.iter_mut().zip(&last.0) {
                        let found = load(simd, costs);
                        *costs = *found.simd_lt(horizon).select(found, load(simd, last).max(horizon));
                    }
                });
                return Solution { rides, horizon, effort };
            }
            may_end_at = furthest.min(horizon + SIDE as f32);
        }
        effort += 1;
        let (beyond, links) = (beyond(floor, total, tile), &floor.terrain[tile].ways_out);
        let dead_ends = across.dead_ends.binary_search_by_key(&tile, |(own, _)| *own).ok();
        let barred = dead_ends.map(|place| links.map(|cells| without(&cells, &across.dead_ends[place].1)));
        let links = barred.as_ref().unwrap_or(links);
        let offers =
            dispatch!(level, simd => relaxation.relax(simd, &mut total.0[tile], &cost.0[tile], links, &beyond));
        for (side, offer) in offers.into_iter().enumerate().filter(|(_, offer)| offer.is_finite()) {
            grid.tile_beside(tile, side).into_iter().for_each(|next| front.offer(next, offer));
        }
        let here = &landings_by_tile[landings_by_tile.partition_point(|(own, _)| *own < tile)..];
        for &(_, to) in here.iter().take_while(|(own, _)| *own == tile) {
            let onward = floor.landings[to].list.iter().fold(f32::INFINITY, |least, cell| total[*cell].min(least));
            if onward >= reached[to] {
                continue;
            }
            reached[to] = onward;
            let leading_here = across.links[across.links.partition_point(|link| link.to < to)..]
                .iter()
                .take_while(|link| link.to == to);
            for link in leading_here.filter(|link| across.is_awake(floor.landings[link.from].storey)) {
                let cost = onward + link.cost;
                if rides[link.from].is_none_or(|ride| cost < ride.cost) {
                    rides[link.from] = Some(Ride { to, cost });
                    for &cell in &floor.landings[link.from].list {
                        total[cell] = total[cell].min(cost);
                        front.offer_round(floor, cell, cost);
                    }
                }
            }
        }
    }
    Solution { rides, horizon: f32::INFINITY, effort }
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
) -> [RowVector<S>; 4] {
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
