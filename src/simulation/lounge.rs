//! Those who wait at a stop walk to where it has more room, from cell to linked cell.
//!
//! Their flow is −κ∇ρ̃, where (1 − R²∇²) ρ̃ = ρ within the stop. It evens out every bump narrower than R in about R²/κ
//! seconds, and never outruns a walk or a corridor's flow.

use std::cell::Cell;
use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::PlanRun;
use super::itinerary::Stage;
use super::seating::{Bay, Seating};
use crate::crowd::{PEOPLE, Stream};
use crate::fitted;
use crate::floor::lanes::{around, load, only, splat};
use crate::floor::{Floor, Patch, Row, Tile};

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
    /// ρ̃, by bay.
    smooth: Vec<Tile>,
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

/// What a move works out for one bay.
#[derive(Clone, Copy)]
struct Move {
    /// People per m²: those who wait, and everyone.
    waiting: Tile,
    everyone: Tile,
    /// By side, the share of each cell's people who go there, and what they take of one quantity of one stream.
    shares: [Tile; 4],
    moved: [Tile; 4],
    held: Tile,
}

impl Move {
    const NONE: Self = Self {
        waiting: Tile::ZERO,
        everyone: Tile::ZERO,
        shares: [Tile::ZERO; 4],
        moved: [Tile::ZERO; 4],
        held: Tile::ZERO,
    };
}

thread_local! {
    /// Kept between moves, because fresh memory is slow.
    static MOVES: Cell<Vec<Move>> = const { Cell::new(Vec::new()) };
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
        let mut moves = MOVES.take();
        moves.clear();
        moves.resize(patch.tiles.len(), Move::NONE);
        dispatch!(self.level, simd => self.count_waiting(simd, (patch, streams), &mut moves));
        if lounge.smooth.is_empty() {
            lounge.smooth = moves.iter().map(|own| own.waiting).collect();
        }
        dispatch!(self.level, simd => lounge.seating.relax(simd, &mut lounge.smooth, |bay| &moves[bay].waiting));
        dispatch!(self.level, simd => self.find_shares(simd, (lounge, patch), &mut moves, seconds));
        for stream in streams {
            self.shift_waiting(*stream, &lounge.seating, patch, &mut moves);
        }
        MOVES.set(moves);
    }

    #[inline(always)]
    fn count_waiting<S: Simd>(&self, simd: S, (patch, streams): (&Patch, &[Stream]), moves: &mut [Move]) {
        let per_area = (1.0 / self.floor.cell_area()) as f32;
        for ((tile, _), Move { waiting, everyone, .. }) in patch.tiles.iter().zip(moves) {
            for block in &self.people.tiles[*tile].blocks {
                block.add_to(simd, PEOPLE, if streams.contains(&block.stream) { waiting } else { everyone });
            }
            for (row, per_volume) in self.floor.terrain[*tile].per_volume.0.iter().enumerate() {
                let scale = load(simd, per_volume) * per_area;
                let own = load(simd, &waiting.0[row]);
                waiting.0[row] = *(own * scale);
                everyone.0[row] = *((own + load(simd, &everyone.0[row])) * scale);
            }
        }
    }

    /// Also finds the lounge's velocities, and whether it is full, gentle or at rest.
    #[inline(always)]
    fn find_shares<S: Simd>(&self, simd: S, (lounge, patch): (&mut Lounge, &Patch), moves: &mut [Move], seconds: f32) {
        let model = &self.plan.model;
        let spacing = self.floor.grid().lattice.spacing as f32;
        let diffusivity = (fitted::SEATING_REACH.powi(2) / fitted::SEATING_TIME) as f32;
        lounge.velocities.resize(patch.tiles.len(), [Tile::ZERO; 2]);
        let [mut fastest, mut most_flow, mut densest] = [splat(simd, 0.0); 3];
        for (number, ((tile, covered), bay)) in patch.tiles.iter().zip(&lounge.seating.bays).enumerate() {
            let terrain = &self.floor.terrain[*tile];
            let beyond = [
                bay.beyond(|next, _| &moves[next].waiting),
                bay.beyond(|next, _| &lounge.smooth[next]),
                bay.beyond(|next, _| &moves[next].everyone),
            ];
            let Move { waiting, everyone, shares, .. } = &mut moves[number];
            let densities = [&*waiting, &lounge.smooth[number], everyone];
            for row in bay.rows.clone() {
                let here = load(simd, &densities[0].0[row]);
                densest = densest.max(here * load(simd, &covered.0[row]));
                let is_peopled = here.simd_gt(1e-6);
                if !is_peopled.any_true() {
                    continue;
                }
                let waiting = around(simd, densities[0], beyond[0].each_ref(), row);
                let smooth = around(simd, densities[1], beyond[1].each_ref(), row);
                let everyone = around(simd, densities[2], beyond[2].each_ref(), row);
                let speed = load(simd, &terrain.quality.0[row]) * (model.quality * model.walking_speed()) as f32;
                let per_person = here.max(1e-6).recip();
                let per_flow = load(simd, &terrain.per_volume.0[row]) * per_person * (seconds / spacing);
                let [mut flows, mut wanted] = [[here; 4]; 2];
                for side in 0..4 {
                    let width = load(simd, &bay.widths[side].0[row]);
                    let fall = load(simd, &densities[1].0[row]) - smooth[side];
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
                for (shares, wanted) in shares.iter_mut().zip(wanted) {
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
        lounge.is_full = f64::from(densest.reduce_max()) > fitted::FULL_SHARE * self.queue_density_on(patch);
    }

    /// Moves the shares of one stream.
    fn shift_waiting(&mut self, stream: Stream, seating: &Seating, patch: &Patch, moves: &mut [Move]) {
        for &quantity in self.people.cargo() {
            dispatch!(self.level, simd => for (((tile, _), bay), own) in patch.tiles.iter().zip(&seating.bays).zip(&mut *moves) {
                own.held = Tile::ZERO;
                if let Some(block) = self.people.block(*tile, stream) {
                    block.add_to(simd, quantity, &mut own.held);
                }
                for row in bay.rows.clone() {
                    for (moved, shares) in own.moved.iter_mut().zip(&own.shares) {
                        moved.0[row] = *(load(simd, &shares.0[row]) * load(simd, &own.held.0[row]));
                    }
                }
            });
            for (number, ((tile, _), bay)) in patch.tiles.iter().zip(&seating.bays).enumerate() {
                let beyond = bay.beyond(|next, side| &moves[next].moved[(side + 2) % 4]);
                let own = &mut moves[number];
                let changed = dispatch!(self.level, simd => own.arrive(simd, bay, &beyond));
                if changed != 0 {
                    self.people.replace(*tile, stream, quantity, (&own.held, changed));
                    if quantity == PEOPLE && self.meters.lines.tiles.contains(tile) {
                        self.meters.lines.note(*tile, stream, &own.moved);
                    }
                }
            }
        }
    }
}

impl Move {
    /// Takes what has `moved` from cell to cell of what is `held`. Gives a bit for each row that has changed.
    #[inline(always)]
    fn arrive<S: Simd>(&mut self, simd: S, bay: &Bay, beyond: &[Row; 4]) -> u16 {
        let mut changed = 0;
        for row in bay.rows.clone() {
            let before = load(simd, &self.held.0[row]);
            let mut after = before;
            for side in 0..4 {
                let arrived = around(simd, &self.moved[(side + 2) % 4], beyond.each_ref(), row)[side];
                after += arrived - load(simd, &self.moved[side].0[row]);
            }
            self.held.0[row] = *after;
            changed |= u16::from(after.simd_ne(before).any_true()) << row;
        }
        changed
    }
}
