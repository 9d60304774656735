//! The queue before a busy gate: people keep their distance in it, and it is measured by the time that they lose.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::PlanRun;
use super::choice::choices;
use super::gates::Gate;
use super::itinerary::Stage;
use super::plan_run::walk;
use super::way::Way;
use crate::crowd::{Block, Law, PEOPLE, Stream};
use crate::fitted;
use crate::floor::flood::{NO_CELLS, in_both};
use crate::floor::lanes::{around, edge, load, only};
use crate::floor::{Patch, Row, SIDE, Tile};
use crate::scenario::{Model, Scheme};
use crate::team;

/// A stop's queue is still measured so many seconds after it last kept anyone waiting.
const LULL: f64 = 2.0;

/// People per m² who queue or wait.
fn queue_density(model: &Model, stress: f64) -> f64 {
    let most = fitted::QUEUE_FILL * model.max_density;
    Law::queue_density(model, stress).map_or(most, |density| density.min(most))
}

/// A value for each cell of a few tiles, in their order.
#[derive(Default)]
struct Sparse(Vec<(usize, Tile)>);

impl Sparse {
    fn get(&self, tile: usize) -> Option<&Tile> {
        Some(&self.0[self.0.binary_search_by_key(&tile, |(own, _)| *own).ok()?].1)
    }

    fn get_or_make(&mut self, tile: usize, make: impl FnOnce() -> Tile) -> &mut Tile {
        let place = self.0.binary_search_by_key(&tile, |(own, _)| *own).unwrap_or_else(|place| {
            self.0.insert(place, (tile, make()));
            place
        });
        &mut self.0[place].1
    }
}

/// The full pace up to half of the queue's density, and none at that density. `beyond` has the fullness round the tile.
#[inline(always)]
fn slow_down<S: Simd>(
    simd: S,
    scheme: Scheme,
    (here, beyond): (&Tile, &[Row; 4]),
    paces: [&Tile; 4],
    slowed: &mut [Tile; 4],
) {
    for row in 0..SIDE {
        let (fullness, least) = match scheme {
            Scheme::Upwind => (around(simd, here, beyond.each_ref(), row), 0.0),
            // It sends all of a cell away, which adds up only with one pace for all sides, and that above zero.
            Scheme::LaxFriedrichs => ([load(simd, &here.0[row]); 4], 1e-3),
        };
        for side in 0..4 {
            let factor = ((-fullness[side] + 1.0) * 2.0).max(least).min(1.0);
            slowed[side].0[row] = *(load(simd, &paces[side].0[row]) * factor);
        }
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
        let mut fullness = Sparse::default();
        for tiles in held.chunk_by(|one, other| one.0 == other.0) {
            let queue = self.trace_queue(&self.ways.ways[tiles[0].0], &landings[tiles[0].0], &mut fullness);
            for &(way, tile) in tiles {
                let beyond = [0, 1, 2, 3].map(|side| {
                    let next = self.floor.grid().tile_beside(tile, side).and_then(|next| queue.get(next));
                    next.map_or([0.0; SIDE], |next| edge(next, (side + 2) % 4))
                });
                if queue.get(tile).is_some() || beyond != [[0.0; SIDE]; 4] {
                    let (scheme, fullness) =
                        (self.plan.model.scheme, (queue.get(tile).unwrap_or(&Tile::ZERO), &beyond));
                    self.ways.hold(way, tile, |paces, slowed| {
                        dispatch!(self.level, simd => slow_down(simd, scheme, fullness, paces, slowed));
                    });
                }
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
        dispatch!(self.level, simd => for block in blocks {
            block.add_to(simd, PEOPLE, &mut people);
        });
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
        let mut queue = Sparse::default();
        let busy: Vec<Gate> = way.gates.iter().copied().filter(|gate| self.gates[*gate].is_busy).collect();
        let is_busy = |lane: f32| lane >= 0.0 && busy.contains(&way.lanes[lane as usize].gates[0]);
        for (gates, is_any_way_there) in [(landings, true), (&busy, busy.len() == way.gates.len())] {
            let patches = gates.iter().flat_map(|gate| &self.gates[*gate].cells.tiles);
            let seeds = patches.map(|(tile, weights)| (*tile, weights.above(0.0))).collect();
            let in_a_crowd = |tile: usize| {
                let full = fullness.get_or_make(tile, || self.fullness(tile)).above(0.5);
                if is_any_way_there || full == NO_CELLS {
                    return full;
                }
                in_both(&full, &choices(&way.lanes, tile, way.per_cell).map(|lane| f32::from(is_busy(lane))).above(0.0))
            };
            for (tile, cells) in self.floor.flood(seeds, in_a_crowd) {
                let full = fullness.get_or_make(tile, || self.fullness(tile)).on(&cells);
                let known = queue.get_or_make(tile, || Tile::ZERO);
                *known = known.zip(&full, |known, full| if full > 0.0 { full } else { known });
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
        let on_tile = |tile: &usize| {
            let mut queues = Vec::new();
            for (block, [x, y]) in self.people.momenta(&walk, *tile, &is_queueing) {
                let Some(way) = self.ways.of(block.stream) else { continue };
                let free_speed = self.ways.speed(block.stream) * self.plan.model.quality as f32;
                let (people, choices) = (block.total(PEOPLE), choices(&way.lanes, *tile, way.per_cell));
                for (number, lane) in way.lanes.iter().enumerate().filter(|(_, lane)| has_queue(lane.gates[0])) {
                    let Gate::Stop(stop) = lane.gates[0] else { continue };
                    let [east, north] = lane.directions(&self.floor, *tile);
                    let mut held_up = Tile::ZERO;
                    dispatch!(self.level, simd => for row in 0..SIDE {
                        let [x, y, east, north] = [&x, &y, &east, &north].map(#[inline(always)] |tile| load(simd, &tile.0[row]));
                        let free = (load(simd, &self.floor.terrain[*tile].quality.0[row]) * free_speed).max(1e-9);
                        let is_bound = load(simd, &choices.0[row]).simd_eq(number as f32);
                        held_up.0[row] = *only(is_bound, load(simd, &people.0[row]) - (x * east + y * north) / free);
                    });
                    queues.push((stop, held_up.sum()));
                }
            }
            queues
        };
        let mut tiles: Vec<usize> =
            self.people.blocks().filter(|(_, block)| is_queueing(block.stream)).map(|(tile, _)| tile).collect();
        tiles.dedup();
        let parts = team::map(tiles.iter().map(|tile| (1, tile)), on_tile);
        let mut queues = vec![0.0; self.plan.stops.len()];
        parts.into_iter().flatten().for_each(|(stop, people)| queues[stop] += people);
        queues.into_iter().map(|people: f64| people.max(0.0)).collect()
    }
}
