//! The queue before a busy gate: people keep their distance in it, and it is measured by the time that they lose.

use std::collections::BTreeMap;

use super::PlanRun;
use super::gates::Gate;
use super::itinerary::Stage;
use crate::crowd::{Block, Law, PEOPLE, Stream};
use crate::fitted;
use crate::floor::{TILE_CELLS, Tile};
use crate::scenario::{Model, Scheme};

/// A stop's queue is still measured so many seconds after it last kept anyone waiting.
const LULL: f64 = 2.0;

/// People per m² who queue or wait.
pub fn queue_density(model: &Model) -> f64 {
    let most = fitted::QUEUE_FILL * model.max_density;
    Law::queue_density(model).map_or(most, |density| density.min(most))
}

impl PlanRun {
    /// On the way to a busy gate, people slow down as the queue ahead of them fills, instead of pressing on.
    pub(super) fn hold_back_queues(&mut self) {
        self.ways.release();
        if !self.gates.is_any_busy() {
            return;
        }
        let is_busy: Vec<bool> =
            self.ways.ways.iter().map(|way| way.gates.iter().any(|gate| self.gates[*gate].is_busy)).collect();
        let on_busy_way =
            |(tile, block): (usize, &Block)| Some((self.ways.index(block.stream).filter(|way| is_busy[*way])?, tile));
        let mut held: Vec<(usize, usize)> = self.people.blocks().filter_map(on_busy_way).collect();
        held.sort_unstable();
        held.dedup();
        // Those who have been served count too, so that the queue makes way for them. A standing crowd would halt it.
        let mut crowds: BTreeMap<usize, Tile> = BTreeMap::new();
        let mut crowd_on = |tile: usize| {
            *crowds.entry(tile).or_insert_with(|| {
                let mut people = Tile::ZERO;
                let blocks = self.people.tiles[tile].blocks.iter().filter(|b| Stage::of(b.stream) != Stage::Standing);
                blocks.for_each(|block| people.add(&block.total(PEOPLE)));
                self.floor.per_square_metre(tile, people)
            })
        };
        let per_full = (1.0 / queue_density(&self.plan.model)) as f32;
        for (index, tile) in held {
            let way = &self.ways.ways[index];
            let mut is_queue = Tile::filled(1.0);
            if !way.gates.iter().all(|gate| self.gates[*gate].is_busy) {
                for (cell, is_queue) in (tile * TILE_CELLS..).zip(is_queue.cells_mut()) {
                    *is_queue = f32::from(way.lane_of(cell).is_some_and(|lane| self.gates[lane.gates[0]].is_busy));
                }
            }
            // The full pace up to half of the queue's density, and none at that density.
            let factor = |ahead: f32, is_queue: f32| (2.0 * (1.0 - is_queue * ahead * per_full)).clamp(0.0, 1.0);
            let here = crowd_on(tile);
            let factors = match self.plan.model.scheme {
                Scheme::Upwind => [0, 1, 2, 3].map(|side| {
                    let beyond = self.floor.grid().tile_beside(tile, side).map_or(Tile::ZERO, &mut crowd_on);
                    here.beside(side, &beyond).zip(&is_queue, factor)
                }),
                // It sends all of a cell away, which adds up only with one pace for all sides, and that above zero.
                Scheme::LaxFriedrichs => [here.zip(&is_queue, factor).map(|factor| factor.max(1e-3)); 4],
            };
            self.ways.hold(index, tile, &factors);
        }
    }

    /// By stop, those who queue for it. Someone who nears it at a third of their free speed counts as two thirds.
    pub(super) fn measure_queues(&self) -> Vec<f64> {
        let has_queue = |gate: Gate| {
            matches!(gate, Gate::Stop(_)) && self.gates[gate].busy_at.is_some_and(|time| self.time - time < LULL)
        };
        let is_queueing =
            |stream: Stream| self.ways.of(stream).is_some_and(|way| way.gates.iter().any(|gate| has_queue(*gate)));
        let walk = self.ways.walk(&self.floor, &self.rules, self.level);
        let mut queues = vec![0.0; self.plan.stops.len()];
        for (tile, occupants) in self.people.tiles.iter().enumerate() {
            if !occupants.blocks.iter().any(|block| is_queueing(block.stream)) {
                continue;
            }
            for (block, [x, y]) in self.people.momenta(&walk, tile).filter(|(block, _)| is_queueing(block.stream)) {
                let Some(((_, speed), way)) = walk.steering(block.stream, tile).zip(self.ways.of(block.stream)) else {
                    continue;
                };
                let free = self.floor.terrain[tile].quality.map(|zone| zone * speed * self.plan.model.quality as f32);
                let people = block.total(PEOPLE);
                for (within, people) in people.cells().iter().enumerate().filter(|(_, people)| **people > 1e-6) {
                    let cell = tile * TILE_CELLS + within;
                    let Some(lane) = way.lane_of(cell).filter(|lane| has_queue(lane.gates[0])) else { continue };
                    let Gate::Stop(stop) = lane.gates[0] else { continue };
                    let [east, north] = lane.direction(&self.floor, cell);
                    let nearing = x.cells()[within] * east + y.cells()[within] * north;
                    queues[stop] += f64::from(people - nearing / free.cells()[within].max(1e-9));
                }
            }
        }
        queues.into_iter().map(|people: f64| people.max(0.0)).collect()
    }
}
