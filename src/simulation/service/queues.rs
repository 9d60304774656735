//! People keep their distance in the queue before a busy exit, stop or landing, instead of pressing on.

use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Service;
use super::cells::{Cells, cells_of, upstream};
use super::fullness::{Fullness, fullness_of};
use super::tracing::Queue;
use crate::crowd::{People, Slowdowns};
use crate::floor::flood::{NO_CELLS, in_both, without};
use crate::floor::simd::{around, edge, load, splat};
use crate::floor::{Row, SIDE, Tile};
use crate::scenario::{Scheme, Term};
use crate::simulation::routing::Router;
use crate::simulation::setting::Setting;
use crate::simulation::site::{Goal, Site};

/// However little people squeeze, those who cross a queue may add this share to its density.
const LEAST_GAPS: f32 = 0.1;

/// A step towards a side does not follow an aim that has less than this towards it.
const ASIDE: f32 = 0.1;

/// By tile, the fullness that slows people.
type Felt = BTreeMap<usize, Box<Tile>>;

/// The full pace up to the onset of a queue, and none at its density. `beyond` has the fullness round the tile. With an
/// `aim`, only the steps that do not follow it are slowed.
#[inline(always)]
fn slow_down<S: Simd>(
    simd: S,
    site: &Site,
    (here, beyond): (&Tile, &[Row; 4]),
    aim: Option<&[Tile; 2]>,
    paces: &mut [Tile; 4],
) {
    let model = &site.plan.model;
    let steepness = (1.0 - model.constants.queue_onset).recip() as f32;
    // The share of its neighbours' people that a cell takes in over a step, if they walk freely and aslant.
    let intake = (SQRT_2 * site.rules.step * site.speeds.mean * model.quality / site.floor.lattice.spacing) as f32;
    for row in 0..SIDE {
        let own = load(simd, &here.0[row]);
        let (fullness, least, steepness) = match model.scheme {
            // A step that filled a cell past the queue's density would leave a chessboard of crushes.
            Scheme::Upwind => {
                (around(simd, here, beyond.each_ref(), row), 0.0, (own * intake).max(steepness.recip()).recip())
            }
            // It sends all of a cell away, which adds up only with one pace for all sides, and that above zero.
            Scheme::LaxFriedrichs => ([own; 4], 1e-3, splat(simd, steepness)),
        };
        for side in 0..4 {
            let mut is_slowed = fullness[side].simd_gt(0.0);
            if let Some(aim) = aim {
                is_slowed &= (load(simd, &aim[side % 2].0[row]) * [1.0, -1.0][side / 2]).simd_lt(ASIDE);
            }
            let factor = ((-fullness[side] + 1.0) * steepness).max(least).min(1.0);
            let pace = load(simd, &paces[side].0[row]);
            paces[side].0[row] = *is_slowed.select(pace * factor, pace);
        }
    }
}

impl Service {
    /// Slows people as the queue ahead of them fills, be it for a busy goal or for one of the `busy_landings`.
    pub fn hold_back_queues(
        &self,
        setting: Setting,
        (people, router): (&People, &Router),
        busy_landings: &[usize],
        slowdowns: &mut Slowdowns,
    ) {
        let (site, floor) = (setting.site, &setting.site.floor);
        if !site.plan.model.has(Term::QueueSpacing)
            || (!self.may_have_queues(setting.site, setting.time()) && busy_landings.is_empty())
        {
            return;
        }
        let mut walked: Vec<(usize, usize)> =
            people.blocks().filter_map(|(tile, block)| Some((router.way_index(block.stream)?, tile))).collect();
        if walked.is_empty() {
            return;
        }
        walked.sort_unstable();
        walked.dedup();
        let (mut fullness, mut pressing) = (Fullness::new(setting, people), Fullness::pressing(setting, people));
        let mut queues = self.trace_queues(setting, (people, router), &mut fullness);
        let all: Cells = queues.iter().flat_map(|queue| queue.cells.tiles()).collect();
        for tiles in walked.chunk_by(|one, other| one.0 == other.0) {
            let way = tiles[0].0;
            let Some(route) = &router.routes()[way] else { continue };
            let boarded = busy_landings.iter().filter(|landing| route.ride_from(floor, **landing).is_some());
            let landings = boarded.flat_map(|landing| cells_of(&floor.landings[*landing].cells)).collect();
            let Queue { cells: queue, fringe } = &mut queues[way];
            queue.add(floor.flood(landings, |tile| fullness.crowded(tile)));
            let crossed = tiles.iter().map(|(_, tile)| (*tile, without(all.on(*tile), queue.on(*tile)))).collect();
            let mut felt = thread_through(setting, (people, router), (way, &crossed), &mut fullness);
            let is_way_out = matches!(router.ways()[way].goals(), [Goal::Exit(_), ..]);
            let fullness = if is_way_out { &mut pressing } else { &mut fullness };
            for (tile, cells) in queue.tiles() {
                let full = fullness.on(tile).on(&cells);
                felt.entry(tile)
                    .and_modify(|felt| **felt = felt.zip(&full, f32::max))
                    .or_insert_with(|| Box::new(full));
            }
            // Those who have just chosen to leave a queue keep their distance until they have turned round.
            let fringe = fringe.tiles().filter(|_| site.plan.model.scheme == Scheme::Upwind);
            let fringe = fringe.map(|(tile, cells)| (tile, without(&cells, queue.on(tile))));
            let behind: Felt = fringe.map(|(tile, cells)| (tile, Box::new(fullness.on(tile).on(&cells)))).collect();
            for (felt, is_behind) in [(felt, false), (behind, true)].iter().filter(|(felt, _)| !felt.is_empty()) {
                for &(_, tile) in tiles {
                    let beyond = [0, 1, 2, 3].map(|side| {
                        let next = floor.grid().tile_beside(tile, side).and_then(|next| felt.get(&next));
                        next.map_or([0.0; SIDE], |next| edge(next, (side + 2) % 4))
                    });
                    let (here, steering) = (felt.get(&tile).map(Box::as_ref), &route.tiles[tile]);
                    if here.is_some() || beyond != [[0.0; SIDE]; 4] {
                        let (felt, aim) = ((here.unwrap_or(&Tile::ZERO), &beyond), is_behind.then_some(&steering.aim));
                        let paces = slowdowns.paces_mut(way, tile, steering);
                        dispatch!(site.level, simd => slow_down(simd, site, felt, aim, paces));
                    }
                }
            }
        }
    }
}

/// By tile, how full it feels to a way's people where they have `crossed` into the queues of others, and behind that.
/// They fill the gaps that those leave, and wait their turn for them. A queue always has gaps, so it shuts nobody in.
fn thread_through(
    setting: Setting,
    (people, router): (&People, &Router),
    (way, crossed): (usize, &Cells),
    fullness: &mut Fullness,
) -> Felt {
    let constants = setting.site.constants();
    let (most, onset) = (constants.alighting_fill as f32, constants.queue_onset as f32);
    let Some(route) = &router.routes()[way] else { return BTreeMap::new() };
    let gaps = (most - 1.0).max(LEAST_GAPS);
    // What they feel, and the cells in which others leave them less room than a queue of their own would have.
    let mut look = |tile: usize| {
        let own = fullness_of(setting, people, (tile, false), |stream| router.way_index(stream) == Some(way));
        let others = fullness.on(tile).zip(&own, |all, own| all - own);
        let felt = own.zip(&others, |own, others| {
            // Among others they walk on freely until the queue is full, as it makes way for them.
            let squeeze = onset + (1.0 - onset) * (own + others - 1.0) / gaps;
            if others > most - 1.0 { (own / (most - others).max(gaps)).min(squeeze) } else { own }
        });
        (Box::new(felt), others.above(most - 1.0))
    };
    let (mut felt, mut seeds) = (BTreeMap::new(), Vec::new());
    for (tile, cells) in crossed.tiles() {
        let (own, tight) = look(tile);
        seeds.push((tile, in_both(&cells, &tight)));
        felt.insert(tile, own);
    }
    let crowded = |tile: usize| felt.entry(tile).or_insert_with(|| look(tile).0).above(onset);
    let held = upstream(&setting.site.floor, route, seeds, crowded);
    felt.retain(|tile, own| {
        **own = own.on(held.on(*tile));
        *held.on(*tile) != NO_CELLS
    });
    felt
}
