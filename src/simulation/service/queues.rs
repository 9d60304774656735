//! People keep their distance in the queue before a busy exit, stop or landing, instead of pressing on.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Service;
use crate::crowd::{Block, People, Slowdowns};
use crate::floor::flood::{NO_CELLS, in_both};
use crate::floor::simd::{around, edge, load};
use crate::floor::{Patch, Row, SIDE, Tile};
use crate::scenario::{Model, Scheme, Term};
use crate::simulation::itinerary::Stage;
use crate::simulation::routing::{Router, Way, choices};
use crate::simulation::setting::{Setting, queue_density};
use crate::simulation::site::Goal;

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

/// The full pace up to the onset of a queue, and none at its density. `beyond` has the fullness round the tile.
#[inline(always)]
fn slow_down<S: Simd>(simd: S, model: &Model, (here, beyond): (&Tile, &[Row; 4]), paces: &mut [Tile; 4]) {
    let steepness = (1.0 - model.constants.queue_onset).recip() as f32;
    for row in 0..SIDE {
        let (fullness, least) = match model.scheme {
            Scheme::Upwind => (around(simd, here, beyond.each_ref(), row), 0.0),
            // It sends all of a cell away, which adds up only with one pace for all sides, and that above zero.
            Scheme::LaxFriedrichs => ([load(simd, &here.0[row]); 4], 1e-3),
        };
        for side in 0..4 {
            let factor = ((-fullness[side] + 1.0) * steepness).max(least).min(1.0);
            paces[side].0[row] = *(load(simd, &paces[side].0[row]) * factor);
        }
    }
}

impl Service {
    /// Slows those who are on their way to a busy goal, or to one of the `busy_landings`, as the queue ahead of them fills.
    pub fn hold_back_queues(
        &self,
        setting: Setting,
        (people, router): (&People, &Router),
        busy_landings: &[usize],
        slowdowns: &mut Slowdowns,
    ) {
        let (site, floor) = (setting.site, &setting.site.floor);
        if !site.plan.model.has(Term::QueueSpacing) || (!self.is_any_busy() && busy_landings.is_empty()) {
            return;
        }
        let boarded = router.routes().iter().map(|route| {
            let is_boarded =
                |landing: &&usize| route.as_ref().is_some_and(|route| route.ride_from(floor, **landing).is_some());
            busy_landings.iter().filter(is_boarded).map(|landing| &floor.landings[*landing].cells).collect()
        });
        let landings: Vec<Vec<&Patch>> = boarded.collect();
        let is_busy = |way: &usize| {
            !landings[*way].is_empty() || router.ways()[*way].goals().iter().any(|goal| self.server(*goal).is_busy)
        };
        let on_busy_way =
            |(tile, block): (usize, &Block)| Some((router.way_index(block.stream).filter(is_busy)?, tile));
        let mut held: Vec<(usize, usize)> = people.blocks().filter_map(on_busy_way).collect();
        held.sort_unstable();
        held.dedup();
        let mut fullness = Sparse::default();
        for tiles in held.chunk_by(|one, other| one.0 == other.0) {
            let way = tiles[0].0;
            let Some(route) = &router.routes()[way] else { continue };
            let queue = self.trace_queue(setting, people, (&router.ways()[way], &landings[way]), &mut fullness);
            for &(_, tile) in tiles {
                let beyond = [0, 1, 2, 3].map(|side| {
                    let next = floor.grid().tile_beside(tile, side).and_then(|next| queue.get(next));
                    next.map_or([0.0; SIDE], |next| edge(next, (side + 2) % 4))
                });
                if queue.get(tile).is_some() || beyond != [[0.0; SIDE]; 4] {
                    let fullness = (queue.get(tile).unwrap_or(&Tile::ZERO), &beyond);
                    let paces = slowdowns.paces_mut(way, tile, &route.tiles[tile]);
                    dispatch!(site.level, simd => slow_down(simd, &site.plan.model, fullness, paces));
                }
            }
        }
    }

    /// The fullness of a way's queues, and zero elsewhere. A queue is the crowd that reaches without a break from a busy
    /// goal or one of the way's busy `landings`, so one at a door on the way is left alone.
    fn trace_queue(
        &self,
        setting: Setting,
        people: &People,
        (way, landings): (&Way, &[&Patch]),
        known: &mut Sparse,
    ) -> Sparse {
        let site = setting.site;
        let mut queue = Sparse::default();
        let busy: Vec<Goal> = way.goals().iter().copied().filter(|goal| self.server(*goal).is_busy).collect();
        let is_busy = |lane: f32| lane >= 0.0 && busy.contains(&way.lanes[lane as usize].goals[0]);
        let goals: Vec<&Patch> = busy.iter().map(|goal| site.cells(*goal)).collect();
        for (heads, is_any_way_there) in [(landings, true), (&goals, busy.len() == way.goals().len())] {
            let patches = heads.iter().flat_map(|patch| &patch.tiles);
            let seeds = patches.map(|(tile, weights)| (*tile, weights.above(0.0))).collect();
            let in_a_crowd = |tile: usize| {
                let full = known.get_or_make(tile, || fullness(setting, people, tile));
                let full = full.above(site.constants().queue_onset as f32);
                if is_any_way_there || full == NO_CELLS {
                    return full;
                }
                let lanes = choices(&way.lanes, tile, site.seconds_per_cell());
                in_both(&full, &lanes.map(|lane| f32::from(is_busy(lane))).above(0.0))
            };
            for (tile, cells) in site.floor.flood(seeds, in_a_crowd) {
                let full = known.get_or_make(tile, || fullness(setting, people, tile)).on(&cells);
                let traced = queue.get_or_make(tile, || Tile::ZERO);
                *traced = traced.zip(&full, |traced, full| if full > 0.0 { full } else { traced });
            }
        }
        queue
    }
}

/// The density over that of a queue. Those who have been served count too, so that a queue makes way for them. A standing
/// crowd does not, as it would halt it.
pub(super) fn fullness(Setting { site, stress, .. }: Setting, people: &People, tile: usize) -> Tile {
    let mut count = Tile::ZERO;
    let blocks = people.tiles[tile].blocks.iter().filter(|block| Stage::of(block.stream) != Stage::Standing);
    dispatch!(site.level, simd => for block in blocks {
        block.add_people_to(simd, &mut count);
    });
    let per_full = |stress: f64| (1.0 / queue_density(&site.plan.model, stress)) as f32;
    let per_full = match stress {
        Some(stress) => stress.0[tile].map(|own| per_full(own.into())),
        None => Tile::filled(per_full(site.plan.usual_stress())),
    };
    site.floor.per_square_metre(tile, count).times(&per_full)
}
