//! Sends the thin numerical tail of a stream after the rest of it, so that the tiles it lay on can sleep.

use super::frontier::{EVERYWHERE, within_a_step};
use crate::crowd::tile::Rows;
use crate::crowd::{Block, PEOPLE, People, Stream, Walk};
use crate::floor::flood::{NO_CELLS, each_cell, without};
use crate::floor::{SIDE, Side, TILE_CELLS, Tile};

/// A block with fewer people than so many traces is a tail.
const TRACES: f64 = 32.0;
/// One cell at this ρ holds more.
const SURELY_MORE: f32 = 0.06;

impl People {
    /// Nobody is lost, and nobody passes a wall, a counting line or one-way floor on the way.
    pub fn gather_tails(&mut self, walk: &Walk) {
        let few = TRACES * f64::from(walk.rules.trace);
        let people_in = |tile: usize, block: &Block| match &self.tiles[tile] {
            // Counting would fetch all of a full hall from memory.
            own if own.blocks.len() == 1 && own.peak > SURELY_MORE => f64::INFINITY,
            _ => block.total(PEOPLE).sum(),
        };
        let walking = self.blocks().filter(|(_, block)| few > 0.0 && walk.is_walking(block.stream));
        let counts: Vec<((usize, Stream), f64)> =
            walking.map(|(tile, block)| ((tile, block.stream), people_in(tile, block))).collect();
        let count =
            |key: (usize, Stream)| counts.binary_search_by_key(&key, |(own, _)| *own).map_or(0.0, |at| counts[at].1);
        let grid = walk.floor.grid();
        // The thinnest go first, so that a whole tail is rolled up at once.
        let mut tails: Vec<_> = counts.iter().filter(|(_, people)| *people < few).collect();
        tails.sort_by(|a, b| a.1.total_cmp(&b.1));
        self.tiles.iter_mut().flat_map(|tile| &mut tile.blocks).for_each(|block| block.is_stray = false);
        for &((tile, stream), people) in tails {
            let is_fed = within_a_step(grid, tile, EVERYWHERE).any(|next| {
                let reach = self.block(next, stream).filter(|_| count((next, stream)) >= few).map(|block| block.reach);
                reach.is_some_and(|reach| within_a_step(grid, next, reach).any(|reached| reached == tile))
            });
            if is_fed || people == 0.0 {
                continue;
            }
            let terrain = &walk.floor.terrain[tile];
            let may_go = !terrain.is_one_way && walk.counted.binary_search(&tile).is_err();
            let has_gone = may_go && self.send_on(walk, (tile, stream), |next| count((next, stream)) > people);
            self.block_mut(tile, stream, Rows::default()).is_stray = !has_gone;
        }
    }

    /// Moves the people in each connected part of a tile to a cell just outside it, on a tile that `is_fuller`. Tells
    /// whether all have gone.
    fn send_on(&mut self, walk: &Walk, (tile, stream): (usize, Stream), is_fuller: impl Fn(usize) -> bool) -> bool {
        let floor = walk.floor;
        let terrain = &floor.terrain[tile];
        let total = self.open_block(tile, stream).total(PEOPLE);
        let mut unseen = total.above(0.0);
        let mut have_all_gone = true;
        while let Some(first) = each_cell(unseen).next() {
            let mut part = NO_CELLS;
            part[first / SIDE] = 1 << (first % SIDE);
            let part = terrain.flood(part, &[u16::MAX; SIDE]);
            let people = total.on(&part).sum() as f32;
            unseen = without(&unseen, &part);
            let held = |cell: usize, is_counted: &dyn Fn(Stream) -> bool| -> f32 {
                let blocks = self.tiles[cell / TILE_CELLS].blocks.iter().filter(|block| is_counted(block.stream));
                blocks.flat_map(|block| &block.planes[PEOPLE]).map(|plane| plane.cells()[cell % TILE_CELLS]).sum()
            };
            let has_room =
                |cell: usize| (held(cell, &|_| true) + people) * walk.rules.per_capacity < floor.cells.volume[cell];
            let outside = Side::ALL.into_iter().filter_map(|side| {
                let next = floor.grid().tile_beside(tile, side as usize).filter(|next| is_fuller(*next))?;
                Some(each_cell(terrain.linked_beyond(&part, side)).map(move |cell| next * TILE_CELLS + cell))
            });
            let mut candidates: Vec<(usize, f32)> =
                outside.flatten().map(|cell| (cell, held(cell, &|own| own == stream))).collect();
            candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
            let Some((cell, _)) = candidates.into_iter().find(|(cell, _)| has_room(*cell)) else {
                have_all_gone = false;
                continue;
            };
            let rest = part.map(|bits| !bits);
            let take = |plane: &mut Tile| {
                let taken = plane.on(&part).sum() as f32;
                *plane = plane.on(&rest);
                taken
            };
            let taken: Vec<f32> =
                self.open_block(tile, stream).planes.as_flattened_mut().iter_mut().map(take).collect();
            let planes = self.block_mut(cell / TILE_CELLS, stream, Rows::only(cell / SIDE)).planes.as_flattened_mut();
            planes.iter_mut().zip(taken).for_each(|(plane, taken)| plane.cells_mut()[cell % TILE_CELLS] += taken);
        }
        have_all_gone
    }
}
