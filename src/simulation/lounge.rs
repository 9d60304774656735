//! Those who wait at a stop walk to where it has more room, from cell to linked cell.
//!
//! Their flow is −κ∇ρ̃, where (1 − R²∇²) ρ̃ = ρ within the stop. It evens out every bump narrower than R in about R²/κ
//! seconds, and never outruns a walk or a corridor's flow.

use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::PlanRun;
use super::itinerary::Stage;
use super::seating::Seating;
use crate::crowd::{PEOPLE, Stream};
use crate::fitted;
use crate::floor::lanes::{around, load, only, splat};
use crate::floor::{Floor, Patch, SIDE, Tile};

/// Neighbours also even out this share of their difference in a step, which ρ̃ is too smooth to see.
const EVENING: f32 = 0.12;
/// In a step, no more than this share of a cell's people leave it, and no face fills more than a quarter of this share of
/// the room beyond it.
const MOST_MOVED: f32 = 0.96;
/// Once nobody moves faster than this many m/s, the stop rests until its head count changes by this share.
const AT_REST: f32 = 0.004;
const RESTLESS_SHARE: f64 = 0.01;
/// While no flow is above this share of a corridor's, several steps are taken as one, of up to so many seconds.
const GENTLE_FLOW: f32 = 0.2;
const LONGEST_MOVE: f64 = 0.6;
const MOST_STEPS_AS_ONE: f64 = 4.0;

#[derive(Clone, Debug, Default)]
pub struct Lounge {
    seating: Arc<Seating>,
    /// ρ̃, by place.
    smooth: Vec<f32>,
    /// In m/s along each axis, by tile. Empty at rest.
    pub velocities: Vec<[Tile; 2]>,
    /// Those who wait in it, their number, and their number when it came to rest.
    pub streams: Vec<Stream>,
    pub people: f64,
    resting: Option<f64>,
    pub is_full: bool,
    /// The seconds since anyone in it was last moved, and whether they then moved gently.
    idle: f64,
    is_gentle: bool,
}

impl Lounge {
    pub fn new(floor: &Floor, patch: &Patch) -> Self {
        Self { seating: Seating::new(floor, patch).into(), ..Self::default() }
    }
}

impl PlanRun {
    pub(super) fn find_seats(&mut self, seconds: f64) {
        for stop in 0..self.lounges.len() {
            let Lounge { idle, is_gentle, .. } = &mut self.lounges[stop];
            *idle += seconds;
            if *is_gentle && *idle + seconds < LONGEST_MOVE.min((MOST_STEPS_AS_ONE + 0.5) * seconds) {
                continue;
            }
            let seconds = std::mem::take(idle);
            let patch = std::mem::take(&mut self.gates.stops[stop].cells);
            let mut lounge = std::mem::take(&mut self.lounges[stop]);
            let streams = self.waiting_at(stop, &patch);
            lounge.people = streams.iter().map(|stream| self.people.count(*stream, &patch)).sum();
            lounge.resting.take_if(|rested| (lounge.people - *rested).abs() > RESTLESS_SHARE * *rested);
            lounge.velocities.clear();
            if lounge.people < 1e-3 {
                lounge = Lounge { seating: lounge.seating, ..Lounge::default() };
            } else if lounge.resting.is_none() {
                self.spread_out(&mut lounge, &patch, &streams, seconds as f32);
            }
            self.lounges[stop] = Lounge { streams, ..lounge };
            self.gates.stops[stop].cells = patch;
        }
    }

    fn waiting_at(&self, stop: usize, patch: &Patch) -> Vec<Stream> {
        let name = &self.plan.stops[stop].name;
        let waits_here = |stream: &Stream| match Stage::of(*stream) {
            Stage::Waiting { leg } => self.plan.groups[stream.group].via[leg].stops().any(|stop| stop == name),
            _ => false,
        };
        let blocks = patch.tiles.iter().flat_map(|(tile, _)| &self.people.tiles[*tile].blocks);
        let mut streams: Vec<Stream> = blocks.map(|block| block.stream).filter(waits_here).collect();
        streams.sort_unstable();
        streams.dedup();
        streams
    }

    fn spread_out(&mut self, lounge: &mut Lounge, patch: &Patch, streams: &[Stream], seconds: f32) {
        let waiting_on = |(tile, _): &(usize, Tile)| {
            let mut people = Tile::ZERO;
            dispatch!(self.level, simd => for block in streams.iter().filter_map(|stream| self.people.block(*tile, *stream)) {
                block.add_to(simd, PEOPLE, &mut people);
            });
            self.floor.per_square_metre(*tile, people)
        };
        let waiting: Vec<Tile> = patch.tiles.iter().map(waiting_on).collect();
        let everyone_on =
            |(tile, _): &(usize, Tile)| self.floor.per_square_metre(*tile, self.people.total(*tile, PEOPLE));
        let everyone: Vec<Tile> = patch.tiles.iter().map(everyone_on).collect();
        let smooth = lounge.seating.relax(&mut lounge.smooth, &waiting);
        let densities = [&waiting[..], &smooth, &everyone];
        let shares = dispatch!(self.level, simd => self.find_shares(simd, (lounge, patch), densities, seconds));
        let densest = waiting.iter().zip(&patch.tiles).map(|(waiting, (_, cells))| waiting.times(cells).max());
        lounge.is_full = f64::from(densest.fold(0.0, f32::max)) > fitted::FULL_SHARE * self.queue_density_on(patch);
        for stream in streams {
            self.shift_waiting(*stream, &lounge.seating, patch, &shares);
        }
    }

    /// By tile and side, the share of each cell's people who go there. `densities` are ρ, ρ̃ and everyone's, by tile.
    #[inline(always)]
    fn find_shares<S: Simd>(
        &self,
        simd: S,
        (lounge, patch): (&mut Lounge, &Patch),
        densities: [&[Tile]; 3],
        seconds: f32,
    ) -> Vec<[Tile; 4]> {
        let model = &self.plan.model;
        let spacing = self.floor.grid().lattice.spacing as f32;
        let diffusivity = (fitted::SEATING_REACH.powi(2) / fitted::SEATING_TIME) as f32;
        let mut shares = vec![[Tile::ZERO; 4]; patch.tiles.len()];
        lounge.velocities = vec![[Tile::ZERO; 2]; patch.tiles.len()];
        let [mut fastest, mut most_flow] = [splat(simd, 0.0); 2];
        for (number, (tile, _)) in patch.tiles.iter().enumerate() {
            let terrain = &self.floor.terrain[*tile];
            let beyond = densities.map(|tiles| lounge.seating.beyond(number, |next, _| &tiles[next]));
            for row in 0..SIDE {
                let here = load(simd, &densities[0][number].0[row]);
                let is_peopled = here.simd_gt(1e-6);
                if !is_peopled.any_true() {
                    continue;
                }
                let waiting = around(simd, &densities[0][number], beyond[0].each_ref(), row);
                let smooth = around(simd, &densities[1][number], beyond[1].each_ref(), row);
                let everyone = around(simd, &densities[2][number], beyond[2].each_ref(), row);
                let speed = load(simd, &terrain.quality.0[row]) * (model.quality * model.walking_speed()) as f32;
                let per_person = here.max(1e-6).recip();
                let per_flow = load(simd, &terrain.per_volume.0[row]) * per_person * (seconds / spacing);
                let [mut flows, mut wanted] = [[here; 4]; 2];
                for side in 0..4 {
                    let width = load(simd, &lounge.seating.widths[number][side].0[row]);
                    let fall = load(simd, &densities[1][number].0[row]) - smooth[side];
                    let evening = (here - waiting[side]) * (EVENING * spacing / seconds);
                    let room = -everyone[side] + model.max_density as f32;
                    let flow = (fall * (diffusivity / spacing) + evening)
                        .min(speed * here.min(fitted::CORRIDOR_FLOW as f32))
                        .min(room * (MOST_MOVED / 4.0 * spacing / seconds));
                    flows[side] = only(is_peopled & width.simd_gt(0.0), flow.max(0.0));
                    wanted[side] = flows[side] * width * per_flow;
                }
                let all = (wanted[0] + wanted[2]) + (wanted[1] + wanted[3]);
                let scale = splat(simd, MOST_MOVED) / all.max(MOST_MOVED);
                for (shares, wanted) in shares[number].iter_mut().zip(wanted) {
                    shares.0[row] = *(wanted * scale);
                }
                for (axis, net) in lounge.velocities[number].iter_mut().enumerate() {
                    net.0[row] = *((flows[axis] - flows[axis + 2]) * scale * per_person);
                }
                let flow = flows[0].max(flows[1]).max(flows[2].max(flows[3]));
                fastest = fastest.max(flow / here.max(0.1));
                most_flow = most_flow.max(flow);
            }
        }
        lounge.is_gentle = most_flow.reduce_max() < GENTLE_FLOW * fitted::CORRIDOR_FLOW as f32;
        lounge.resting = (fastest.reduce_max() < AT_REST).then_some(lounge.people);
        shares
    }

    /// Moves a share of each cell's people to each side, by tile.
    fn shift_waiting(&mut self, stream: Stream, seating: &Seating, patch: &Patch, shares: &[[Tile; 4]]) {
        for &quantity in self.people.cargo() {
            let total = |(tile, _): &(usize, Tile)| {
                self.people.block(*tile, stream).map_or(Tile::ZERO, |own| own.total(quantity))
            };
            let before: Vec<Tile> = patch.tiles.iter().map(total).collect();
            let mut moved = shares.to_vec();
            for (moved, before) in moved.iter_mut().zip(&before) {
                moved.iter_mut().for_each(|moved| *moved = moved.times(before));
            }
            for (number, (tile, _)) in patch.tiles.iter().enumerate() {
                let after = seating.after(number, before[number], &moved);
                if after != before[number] {
                    self.people.replace(*tile, stream, quantity, &after);
                    if quantity == PEOPLE && self.meters.lines.tiles.contains(tile) {
                        self.meters.lines.note(*tile, stream, &moved[number]);
                    }
                }
            }
        }
    }
}
