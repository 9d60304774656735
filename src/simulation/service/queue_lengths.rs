//! A queue is measured by the time that people lose in it.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Service;
use crate::crowd::{People, Stream, Walk};
use crate::floor::simd::{load, only};
use crate::floor::{SIDE, Tile};
use crate::simulation::routing::{Router, choices};
use crate::simulation::setting::Setting;
use crate::simulation::site::Goal;
use crate::team;

impl Service {
    /// By stop, those who queue for it. Someone who nears it at a third of their free speed counts as two thirds.
    pub fn queue_lengths(&self, setting: Setting, (everyone, router): (&People, &Router), walk: &Walk) -> Vec<f64> {
        let site = setting.site;
        let has_queue = |goal: Goal| {
            let is_recent = |time: f64| setting.time() - time < site.constants().queue_lull;
            matches!(goal, Goal::Stop(_)) && self.server(goal).busy_at.is_some_and(is_recent)
        };
        let is_queueing =
            |stream: Stream| router.way(stream).is_some_and(|way| way.goals().iter().any(|goal| has_queue(*goal)));
        let on_tile = |tile: &usize| {
            let mut queues = Vec::new();
            for (block, [x, y]) in everyone.momenta(walk, *tile, &is_queueing) {
                let Some(way) = router.way(block.stream) else { continue };
                let free_speed = router.speed(block.stream) * site.plan.model.quality as f32;
                let (people, choices) = (block.people(), choices(&way.lanes, *tile, site.seconds_per_cell()));
                for (number, lane) in way.lanes.iter().enumerate().filter(|(_, lane)| has_queue(lane.goals[0])) {
                    let Goal::Stop(stop) = lane.goals[0] else { continue };
                    let [east, north] = lane.directions(&site.floor, *tile);
                    let mut held_up = Tile::ZERO;
                    dispatch!(site.level, simd => for row in 0..SIDE {
                        let [x, y, east, north] = [&x, &y, &east, &north].map(#[inline(always)] |tile| load(simd, &tile.0[row]));
                        let free = (load(simd, &site.floor.terrain[*tile].quality.0[row]) * free_speed).max(1e-9);
                        let is_bound = load(simd, &choices.0[row]).simd_eq(number as f32);
                        held_up.0[row] = *only(is_bound, load(simd, &people.0[row]) - (x * east + y * north) / free);
                    });
                    queues.push((stop, held_up.sum()));
                }
            }
            queues
        };
        let mut tiles: Vec<usize> =
            everyone.blocks().filter(|(_, block)| is_queueing(block.stream)).map(|(tile, _)| tile).collect();
        tiles.dedup();
        let parts = team::map(tiles.iter().map(|tile| (1, tile)), on_tile);
        let mut queues = vec![0.0; site.plan.stops.len()];
        parts.into_iter().flatten().for_each(|(stop, people)| queues[stop] += people);
        queues.into_iter().map(|people: f64| people.max(0.0)).collect()
    }
}
