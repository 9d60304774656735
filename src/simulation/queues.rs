//! The queue before a busy gate: people keep their distance in it, and it is measured by the time that they lose.

use super::PlanRun;
use super::gates::Gate;
use super::itinerary::Stage;
use super::plan_run::walk;
use super::ways::Way;
use crate::crowd::{Block, Law, PEOPLE, Stream};
use crate::fitted;
use crate::floor::{Patch, TILE_CELLS, Tile};
use crate::scenario::{Model, Scheme};

/// A stop's queue is still measured so many seconds after it last kept anyone waiting.
const LULL: f64 = 2.0;

/// People per m² who queue or wait.
fn queue_density(model: &Model, stress: f64) -> f64 {
    let most = fitted::QUEUE_FILL * model.max_density;
    Law::queue_density(model, stress).map_or(most, |density| density.min(most))
}

/// A value for each cell, kept only for the tiles that are asked for.
struct Sparse(Vec<Option<Box<Tile>>>);

impl Sparse {
    fn get(&self, tile: Option<usize>) -> &Tile {
        tile.and_then(|tile| self.0[tile].as_deref()).unwrap_or(&Tile::ZERO)
    }
}

impl PlanRun {
    /// People per m² who queue or wait, at the stress of those on some cells.
    pub(super) fn queue_density_on(&self, patch: &Patch) -> f64 {
        queue_density(&self.plan.model, self.stress_on(patch))
    }

    /// On the way to a busy gate, people slow down as the queue ahead of them fills, instead of pressing on.
    pub(super) fn hold_back_queues(&mut self) {
        self.ways.release();
        if !self.gates.is_any_busy() && self.gates.landings.iter().all(|landing| !landing.is_busy) {
            return;
        }
        let landings: Vec<Vec<Gate>> = (0..self.ways.ways.len()).map(|way| self.busy_landings(way)).collect();
        let is_busy = |way: &usize| {
            !landings[*way].is_empty() || self.ways.ways[*way].gates.iter().any(|gate| self.gates[*gate].is_busy)
        };
        let on_busy_way = |(tile, block): (usize, &Block)| Some((self.ways.index(block.stream).filter(is_busy)?, tile));
        let mut held: Vec<(usize, usize)> = self.people.blocks().filter_map(on_busy_way).collect();
        held.sort_unstable();
        held.dedup();
        let mut fullness = Sparse(vec![None; self.people.tiles.len()]);
        for tiles in held.chunk_by(|one, other| one.0 == other.0) {
            let queue = self.trace_queue(&self.ways.ways[tiles[0].0], &landings[tiles[0].0], &mut fullness);
            // The full pace up to half of the queue's density, and none at that density.
            let factors = |fullness: Tile| fullness.map(|fullness| (2.0 * (1.0 - fullness)).clamp(0.0, 1.0));
            for &(way, tile) in tiles {
                let here = queue.get(Some(tile));
                let beyond = [0, 1, 2, 3].map(|side| queue.get(self.floor.grid().tile_beside(tile, side)));
                if beyond.iter().chain([&here]).all(|tile| tile.max() == 0.0) {
                    continue;
                }
                let factors = match self.plan.model.scheme {
                    Scheme::Upwind => [0, 1, 2, 3].map(|side| factors(here.beside(side, beyond[side]))),
                    // It sends all of a cell away, which adds up only with one pace for all sides, and that above zero.
                    Scheme::LaxFriedrichs => [factors(*here).map(|factor| factor.max(1e-3)); 4],
                };
                self.ways.hold(way, tile, &factors);
            }
        }
    }

    /// Those at which a way's people get on.
    fn busy_landings(&self, way: usize) -> Vec<Gate> {
        let is_boarded = |landing: usize| {
            self.ways.routes[way].as_ref().is_some_and(|route| route.ride_from(&self.floor, landing).is_some())
        };
        (0..self.gates.landings.len())
            .filter(|landing| self.gates.landings[*landing].is_busy && is_boarded(*landing))
            .map(Gate::Landing)
            .collect()
    }

    /// The density over that of a queue. Those who have been served count too, so that a queue makes way for them. A
    /// standing crowd does not, as it would halt it.
    fn fullness(&self, tile: usize) -> Tile {
        let mut people = Tile::ZERO;
        let blocks = self.people.tiles[tile].blocks.iter().filter(|block| Stage::of(block.stream) != Stage::Standing);
        blocks.for_each(|block| people.add(&block.total(PEOPLE)));
        let per_full = |stress: f64| (1.0 / queue_density(&self.plan.model, stress)) as f32;
        let per_full = match &self.stress {
            Some(stress) => stress.by_cell.0[tile].map(|own| per_full(own.into())),
            None => Tile::filled(per_full(self.plan.usual_stress())),
        };
        self.floor.per_square_metre(tile, people).times(&per_full)
    }

    /// The fullness of a way's queues, and zero elsewhere. A queue is the crowd that reaches from a busy gate without a
    /// break, so one at a door on the way is left alone.
    fn trace_queue(&self, way: &Way, landings: &[Gate], fullness: &mut Sparse) -> Sparse {
        let mut queue = Sparse(vec![None; self.people.tiles.len()]);
        let busy: Vec<Gate> = way.gates.iter().copied().filter(|gate| self.gates[*gate].is_busy).collect();
        let is_bound_there = |cell: usize| {
            busy.len() == way.gates.len() || way.lane_of(cell).is_some_and(|lane| busy.contains(&lane.gates[0]))
        };
        let mut frontier: Vec<(usize, bool)> = self.gates.cells_of(&busy).map(|cell| (cell, false)).collect();
        frontier.extend(self.gates.cells_of(landings).map(|cell| (cell, true)));
        while let Some((cell, is_at_landing)) = frontier.pop() {
            let [tile, within] = [cell / TILE_CELLS, cell % TILE_CELLS];
            let full = fullness.0[tile].get_or_insert_with(|| Box::new(self.fullness(tile))).cells()[within];
            if full > 0.5 && queue.get(Some(tile)).cells()[within] == 0.0 && (is_at_landing || is_bound_there(cell)) {
                queue.0[tile].get_or_insert_with(|| Box::new(Tile::ZERO)).cells_mut()[within] = full;
                frontier.extend(self.floor.cells.neighbours(cell).map(|next| (next, is_at_landing)));
            }
        }
        queue
    }

    /// By stop, those who queue for it. Someone who nears it at a third of their free speed counts as two thirds.
    pub(super) fn measure_queues(&self) -> Vec<f64> {
        let has_queue = |gate: Gate| {
            matches!(gate, Gate::Stop(_)) && self.gates[gate].busy_at.is_some_and(|time| self.time - time < LULL)
        };
        let is_queueing =
            |stream: Stream| self.ways.of(stream).is_some_and(|way| way.gates.iter().any(|gate| has_queue(*gate)));
        let walk = walk!(self);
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
