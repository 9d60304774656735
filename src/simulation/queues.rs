//! The queue before a busy stop: people keep their distance in it, and shuffle into the gaps beside them.

use std::collections::BTreeMap;

use super::PlanRun;
use super::ways::Goal;
use crate::crowd::{PEOPLE, QUANTITIES, Stream};
use crate::fitted;
use crate::floor::{Field, HEADINGS, TILE_CELLS};
use crate::scenario::Model;

/// A pace of zero would mean that people cannot even turn.
const SLOWEST_SHUFFLE: f32 = 1e-3;

/// People per m² who queue or wait.
pub fn queue_density(model: &Model) -> f64 {
    (fitted::QUEUE_FILL * model.max_density).min(fitted::QUEUE_DENSITY)
}

impl PlanRun {
    /// On the way to a busy stop, people slow down as the queue ahead of them fills, instead of pressing on.
    pub(super) fn hold_back_queues(&mut self) {
        for index in 0..self.ways.ways.len() {
            let Goal::Stop(stop) = self.ways.ways[index].goal else { continue };
            if self.stops.is_busy[stop] {
                self.hold_back(index);
            } else if let (Some(free), Some(route)) =
                (self.ways.ways[index].free_pace.take(), &mut self.ways.routes[index])
            {
                route.tiles.iter_mut().zip(free.0).for_each(|(steering, pace)| steering.pace = pace);
            }
        }
    }

    fn hold_back(&mut self, index: usize) {
        let (mut queue, mut tiles) = (self.floor.grid().field(0.0), Vec::new());
        for (tile, block) in self.people.blocks().filter(|(_, block)| self.ways.index(block.stream) == Some(index)) {
            queue.0[tile].add(&self.floor.per_square_metre(tile, block.total(PEOPLE)));
            tiles.push(tile);
        }
        tiles.dedup();
        let Some(route) = &mut self.ways.routes[index] else { return };
        let free = self.ways.ways[index]
            .free_pace
            .get_or_insert_with(|| Field(route.tiles.iter().map(|tile| tile.pace).collect()));
        let full = queue_density(&self.plan.model) as f32;
        for tile in tiles {
            let steering = &mut route.tiles[tile];
            steering.pace = free.0[tile];
            for within in (0..TILE_CELLS).filter(|&within| queue.0[tile].cells()[within] > 1e-3) {
                let cell = tile * TILE_CELLS + within;
                let ahead_along = |axis: usize| {
                    let aim = steering.aim[axis].cells()[within];
                    let next = self.floor.cells.linked(cell, if aim > 0.0 { axis } else { axis + 2 });
                    aim * aim * (queue[next.unwrap_or(cell)] - queue[cell])
                };
                let ahead = queue[cell] + ahead_along(0) + ahead_along(1);
                steering.pace.cells_mut()[within] *= (2.0 * (1.0 - ahead / full)).clamp(SLOWEST_SHUFFLE, 1.0);
            }
        }
    }

    /// People who only ever stopped behind each other would grow the queue in fingers.
    pub(super) fn shuffle_queues(&mut self, during: [f64; 2]) {
        if !self.stops.is_busy.contains(&true) {
            return;
        }
        let mut crossed = BTreeMap::new();
        for (stream, cell, side, share) in self.shuffles() {
            let next = self.floor.grid().beside(cell, side);
            let people = f64::from(self.hand_over(stream, [cell, next], share));
            let (face, net) = if side < 2 { ((cell, side), people) } else { ((next, side - 2), -people) };
            *crossed.entry(face).or_insert(0.0) += net;
        }
        self.meters.count_by(|face| crossed.get(&(face.cell, face.axis)).copied().unwrap_or(0.0), during);
    }

    /// For each dense cell of a queue and each side with more room: the share of a stream's people who move there.
    fn shuffles(&self) -> Vec<(Stream, usize, usize, f32)> {
        let (cells, half_full) = (&self.floor.cells, (queue_density(&self.plan.model) / 2.0) as f32);
        let (mut shuffles, mut densities) = (Vec::new(), BTreeMap::new());
        let mut density = |cell: usize| {
            let tile = cell / TILE_CELLS;
            let of_tile = || self.floor.per_square_metre(tile, self.people.total(tile, PEOPLE));
            densities.entry(tile).or_insert_with(of_tile).cells()[cell % TILE_CELLS]
        };
        for (tile, block) in self.people.blocks() {
            let is_queueing =
                matches!(self.ways.goal(block.stream), Some(Goal::Stop(stop)) if self.stops.is_busy[*stop]);
            let Some(route) = self.ways.route(block.stream).filter(|_| is_queueing) else { continue };
            let (own, pace) = (block.total(PEOPLE), &route.tiles[tile].pace);
            for within in (0..TILE_CELLS).filter(|&within| own.cells()[within] > 1e-4 && pace.cells()[within] > 0.0) {
                let cell = tile * TILE_CELLS + within;
                let here = density(cell);
                for side in (0..4).filter(|_| here > half_full) {
                    let Some(next) = cells.linked(cell, side) else { continue };
                    let excess =
                        (here - density(next).max(half_full)) * (cells.volume[next] / cells.volume[cell]).min(1.0);
                    if excess > 0.05 {
                        shuffles.push((block.stream, cell, side, fitted::SHUFFLE as f32 * excess / here));
                    }
                }
            }
        }
        shuffles
    }

    /// Moves a share of a stream's people from one cell to another, as they are, and returns their number.
    fn hand_over(&mut self, stream: Stream, [from, to]: [usize; 2], share: f32) -> f32 {
        let mut moved = [0.0; QUANTITIES * HEADINGS];
        let planes = self.people.block_mut(from / TILE_CELLS, stream).planes.as_flattened_mut();
        for (plane, moved) in planes.iter_mut().zip(&mut moved) {
            let held = &mut plane.cells_mut()[from % TILE_CELLS];
            *moved = *held * share;
            *held -= *moved;
        }
        let planes = self.people.block_mut(to / TILE_CELLS, stream).planes.as_flattened_mut();
        planes.iter_mut().zip(moved).for_each(|(plane, moved)| plane.cells_mut()[to % TILE_CELLS] += moved);
        moved[..HEADINGS].iter().sum()
    }
}
