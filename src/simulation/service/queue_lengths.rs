//! A queue is measured by the time that people lose in it, wherever it reaches.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Service;
use super::cells::cells_of;
use super::fullness::Fullness;
use super::tracing::straight_on;
use crate::crowd::{People, Stream, Walk};
use crate::floor::flood::{NO_CELLS, in_both};
use crate::floor::simd::{load, only};
use crate::floor::{SIDE, Tile};
use crate::simulation::passing::{HeldUp, IN_A_QUEUE};
use crate::simulation::routing::{Router, choices, directions};
use crate::simulation::setting::Setting;
use crate::simulation::site::{Goal, Site};
use crate::team;

/// Those who are held up by the stops of one way.
#[derive(Clone, Default)]
struct OnWay {
    by_lane: Vec<HeldUp>,
    /// Those who have no lane yet: on an earlier leg, or not on the floor.
    behind: HeldUp,
}

/// By way, whether any of its stops has a queue.
struct Queued<'a> {
    site: &'a Site,
    router: &'a Router,
    ways: Vec<bool>,
}

impl Queued<'_> {
    /// Calls `visit` with the first way that has a queue for each share of a stream's people. A stay ends the search.
    fn ahead_of(&self, stream: Stream, share: f64, visit: &mut impl FnMut(usize, f64)) {
        let Some(way) = self.router.way_index(stream) else { return };
        if self.ways[way] {
            visit(way, share);
        } else {
            for (next, part) in straight_on(self.site, stream) {
                self.ahead_of(next, share * f64::from(part), visit);
            }
        }
    }

    fn is_ahead_of(&self, stream: Stream) -> bool {
        let mut is_any = false;
        self.ahead_of(stream, 1.0, &mut |_, _| is_any = true);
        is_any
    }
}

impl Service {
    /// By stop, those who queue for it. `off_the_floor` are those who are held up on a stairway or outside a source.
    pub fn queue_lengths(
        &self,
        setting: Setting,
        (people, router): (&People, &Router),
        walk: &Walk,
        off_the_floor: impl Iterator<Item = (Stream, HeldUp)>,
    ) -> Vec<HeldUp> {
        let site = setting.site;
        let mut lengths = vec![HeldUp::default(); site.plan.stops.len()];
        let ways = router.ways().iter().map(|way| way.goals().iter().any(|goal| self.has_queue(setting, *goal)));
        let queued = Queued { site, router, ways: ways.collect() };
        if !queued.ways.contains(&true) {
            return lengths;
        }
        let mut tiles: Vec<usize> =
            people.blocks().filter(|(_, block)| queued.is_ahead_of(block.stream)).map(|(tile, _)| tile).collect();
        tiles.dedup();
        let on_tile = |tile: &usize| held_up_on(&queued, (people, walk), *tile);
        let on_the_floor = team::map(tiles.iter().map(|tile| (1, tile)), on_tile).into_iter().flatten();
        let mut held = vec![OnWay::default(); queued.ways.len()];
        for (stream, lane, people) in on_the_floor.chain(off_the_floor.map(|(stream, people)| (stream, None, people))) {
            queued.ahead_of(stream, 1.0, &mut |way, share| {
                let OnWay { by_lane, behind } = &mut held[way];
                by_lane.resize(router.ways()[way].lanes.len(), HeldUp::default());
                *lane.map_or(behind, |lane| &mut by_lane[lane]) += people * share;
            });
        }
        let mut crowds = None;
        for (way, OnWay { by_lane, behind }) in router.ways().iter().zip(held) {
            let of_lane = |(goal, people): (Goal, HeldUp)| match goal {
                Goal::Stop(stop) if self.has_queue(setting, goal) => {
                    Some((stop, people * f64::from(people.length > 0.0)))
                }
                _ => None,
            };
            let mut queues: Vec<_> =
                way.lanes.iter().map(|lane| lane.goals[0]).zip(by_lane).filter_map(of_lane).collect();
            if queues.len() > 1 {
                pool(site, &mut queues, crowds.get_or_insert_with(|| self.crowds(setting, people)));
            }
            let all: f64 = queues.iter().map(|(_, people)| people.length).sum();
            for (stop, people) in queues.into_iter().filter(|_| all > 0.0) {
                lengths[stop] += people;
                lengths[stop] += behind * (f64::from(behind.length > 0.0) * people.length / all);
            }
        }
        lengths
    }

    fn has_queue(&self, setting: Setting, goal: Goal) -> bool {
        matches!(goal, Goal::Stop(_)) && self.server(goal).was_busy(setting.time(), setting.site.constants().queue_lull)
    }

    /// By stop, the first of those with a rate whose queue joins its own without a break, or else itself.
    fn crowds(&self, setting: Setting, people: &People) -> Vec<usize> {
        let site = setting.site;
        let mut crowds: Vec<usize> = (0..self.stops.len()).collect();
        let is_lane = |goal: Goal| site.rate(goal).is_some() && self.has_queue(setting, goal);
        let mut left: Vec<usize> = (0..self.stops.len()).rev().filter(|stop| is_lane(Goal::Stop(*stop))).collect();
        let cells = |stop: usize| cells_of(&site.stops[stop]);
        let mut fullness = Fullness::new(setting, people);
        while let Some(first) = left.pop().filter(|_| !left.is_empty()) {
            let crowd = site.floor.flood(cells(first).collect(), |tile| fullness.crowded(tile));
            let is_in_it = |(tile, cells): (usize, _)| {
                let place = crowd.binary_search_by_key(&tile, |(own, _)| *own);
                place.is_ok_and(|place| in_both(&crowd[place].1, &cells) != NO_CELLS)
            };
            left.extract_if(.., |stop| cells(*stop).any(is_in_it)).for_each(|stop| crowds[stop] = first);
        }
        crowds
    }
}

/// Lanes that share a queue will each serve a part of it in proportion to their rates.
fn pool(site: &Site, queues: &mut [(usize, HeldUp)], crowds: &[usize]) {
    let rate = |stop: usize| site.rate(Goal::Stop(stop)).unwrap_or(0.0);
    queues.sort_by_key(|(stop, _)| (crowds[*stop], *stop));
    for lanes in queues.chunk_by_mut(|one, other| crowds[one.0] == crowds[other.0]) {
        let (mut all, rates) = (HeldUp::default(), lanes.iter().map(|(stop, _)| rate(*stop)).sum::<f64>());
        lanes.iter().for_each(|(_, people)| all += *people);
        lanes.iter_mut().filter(|_| rates > 0.0).for_each(|(stop, people)| *people = all * (rate(*stop) / rates));
    }
}

/// Those on a tile who are held up, by stream and, if the queue is that of their own way, by lane.
fn held_up_on(
    queued: &Queued,
    (everyone, walk): (&People, &Walk),
    tile: usize,
) -> Vec<(Stream, Option<usize>, HeldUp)> {
    let Queued { site, router, .. } = queued;
    let mut found = Vec::new();
    for (block, [x, y]) in everyone.momenta(walk, tile, |stream| !stream.is_shadow() && queued.is_ahead_of(stream)) {
        let Some((way, route)) = router.way_index(block.stream).zip(router.route(block.stream)) else { continue };
        let (people, free_speed) = (block.people(), router.speed(block.stream) * site.plan.model.quality as f32);
        let held_up = |[east, north]: [Tile; 2], (choices, lane): (&Tile, f32)| {
            let mut lost = Tile::ZERO;
            dispatch!(site.level, simd => for row in 0..SIDE {
                let [x, y, east, north] = [&x, &y, &east, &north].map(#[inline(always)] |tile| load(simd, &tile.0[row]));
                let free = (load(simd, &site.floor.terrain[tile].quality.0[row]) * free_speed).max(1e-9);
                let is_bound = load(simd, &choices.0[row]).simd_eq(lane);
                lost.0[row] = *only(is_bound, load(simd, &people.0[row]) - (x * east + y * north) / free);
            });
            let heads = lost.zip(&people, |lost, people| (lost / IN_A_QUEUE as f32).max(0.0).min(people));
            HeldUp { length: lost.sum(), heads: heads.sum() }
        };
        if !queued.ways[way] {
            let cut_off = route.remaining.0[tile].map(|cost| f32::from(cost.is_infinite()));
            found.push((block.stream, None, held_up(directions(&site.floor, &route.remaining, tile), (&cut_off, 0.0))));
            continue;
        }
        let lanes = &router.ways()[way].lanes;
        let choices = choices(lanes, tile, site.seconds_per_cell());
        let mut is_chosen = vec![false; lanes.len()];
        choices.cells().iter().filter(|lane| **lane >= 0.0).for_each(|lane| is_chosen[*lane as usize] = true);
        for (number, lane) in lanes.iter().enumerate().filter(|(number, _)| is_chosen[*number]) {
            let people = held_up(lane.directions(&site.floor, tile), (&choices, number as f32));
            found.push((block.stream, Some(number), people));
        }
    }
    found
}
