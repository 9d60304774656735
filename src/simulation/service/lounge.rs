//! Those who wait at a stop walk to where it has more room, from cell to linked cell.
//!
//! Their flow is −κ∇ρ̃, where (1 − R²∇²) ρ̃ = ρ within the stop. It evens out every bump narrower than R in about R²/κ
//! seconds, and never outruns a walk or a corridor's flow.

use std::cell::Cell;
use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::seating::{Bay, Seating};
use crate::crowd::{People, Stream};
use crate::floor::simd::{around, load, only, splat};
use crate::floor::{Patch, Row, Tile};
use crate::scenario::Term;
use crate::simulation::itinerary::Stage;
use crate::simulation::passing::Passing;
use crate::simulation::setting::Setting;
use crate::simulation::site::Site;
use crate::simulation::walkers::Walkers;

/// In a step, no more than this share of a cell's people leave it, and no face fills more than a quarter of this share of
/// the room beyond it.
const MOST_MOVED: f32 = 0.96;
/// Once nobody moves faster than this many m/s, the stop rests until its head count changes by this share.
const AT_REST: f32 = 0.004;
const RESTLESS_SHARE: f64 = 0.01;
/// While nobody moves faster than this share of the free speed, several steps are taken as one, of up to so many seconds.
const GENTLE_SPEED: f32 = 0.2;
const LONGEST_MOVE: f64 = 0.6;
const MOST_STEPS_AS_ONE: f64 = 4.0;
/// A cell with less than this share of the stop's mean density counts for less, so that a fringe keeps nobody from resting.
const FRINGE: f32 = 0.5;

#[derive(Clone, Debug, Default)]
pub struct Lounge {
    seating: Arc<Seating>,
    /// ρ̃, by bay.
    smooth: Vec<Tile>,
    /// In m/s along each axis, by tile. Empty at rest.
    pub velocities: Vec<[Tile; 2]>,
    /// The number who wait in it, and their number when it came to rest.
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
    /// By side, the share of each cell's people who go there, and what they take of one set of planes of one stream.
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
    pub fn new(site: &Site, patch: &Patch) -> Self {
        Self { seating: Seating::new(&site.floor, patch, site.constants().seating_reach).into(), ..Self::default() }
    }

    /// Takes those who wait at a stop through a step. Their steps on the `counted` tiles are reported.
    pub fn advance(&mut self, setting: Setting, walkers: &mut Walkers, stop: usize, counted: &[usize]) {
        let (site, step) = (setting.site, setting.during.seconds());
        self.idle += step;
        if self.is_gentle && self.idle + step < LONGEST_MOVE.min((MOST_STEPS_AS_ONE + 0.5) * step) {
            return;
        }
        let (seconds, patch) = (std::mem::take(&mut self.idle) as f32, &*site.stops[stop]);
        let mut streams = walkers.people.streams_on(patch);
        streams.retain(|stream| matches!(Stage::of(*stream), Stage::Waiting { .. }) && stream.lot == stop);
        if streams.is_empty() && self.people == 0.0 {
            return;
        }
        self.people = streams.iter().map(|stream| walkers.people.count(*stream, patch)).sum();
        self.resting.take_if(|rested| (self.people - *rested).abs() > RESTLESS_SHARE * *rested);
        self.velocities.clear();
        if self.people < 1e-3 {
            *self = Self { seating: std::mem::take(&mut self.seating), ..Self::default() };
            return;
        } else if self.resting.is_some() {
            return;
        }
        let mut moves = MOVES.take();
        moves.clear();
        moves.resize(patch.tiles.len(), Move::NONE);
        dispatch!(site.level, simd => count_waiting(simd, (site, walkers.people), (patch, &streams), &mut moves));
        if self.smooth.is_empty() {
            self.smooth = moves.iter().map(|own| own.waiting).collect();
        }
        dispatch!(site.level, simd => self.seating.relax(simd, &mut self.smooth, |bay| &moves[bay].waiting));
        let densest = dispatch!(site.level, simd => self.find_shares(simd, (site, patch), &mut moves, seconds));
        self.is_full =
            f64::from(densest) > site.constants().full_share * setting.waiting_density_on(walkers.people, patch);
        for stream in streams {
            self.shift((site, patch), walkers, stream, &mut moves, counted);
        }
        MOVES.set(moves);
    }

    /// Also finds its velocities, and whether it is gentle or at rest. Gives the highest density of those who wait.
    #[inline(always)]
    fn find_shares<S: Simd>(
        &mut self,
        simd: S,
        (site, patch): (&Site, &Patch),
        moves: &mut [Move],
        seconds: f32,
    ) -> f32 {
        let (model, constants) = (&site.plan.model, site.constants());
        let spacing = site.floor.grid().lattice.spacing as f32;
        let diffusivity = (constants.seating_reach.powi(2) / constants.seating_time) as f32;
        let [corridor_flow, evening] = [constants.corridor_flow, constants.seating_evening].map(|value| value as f32);
        let free_speed = model.with(Term::Seating, model.quality * model.walking_speed()) as f32;
        self.velocities.resize(patch.tiles.len(), [Tile::ZERO; 2]);
        let [mut fastest, mut densest] = [splat(simd, 0.0); 2];
        let cells: f64 = patch.tiles.iter().map(|(_, covered)| covered.sum()).sum();
        let fringe = FRINGE * (self.people / (cells * site.floor.cell_area())) as f32;
        for (number, ((tile, covered), bay)) in patch.tiles.iter().zip(&self.seating.bays).enumerate() {
            let terrain = &site.floor.terrain[*tile];
            let beyond = [
                bay.beyond(|next, _| &moves[next].waiting),
                bay.beyond(|next, _| &self.smooth[next]),
                bay.beyond(|next, _| &moves[next].everyone),
            ];
            let Move { waiting, everyone, shares, .. } = &mut moves[number];
            let densities = [&*waiting, &self.smooth[number], everyone];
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
                let speed = load(simd, &terrain.quality.0[row]) * free_speed;
                let per_person = here.max(1e-6).recip();
                let per_flow = load(simd, &terrain.per_volume.0[row]) * per_person * (seconds / spacing);
                let [mut flows, mut wanted] = [[here; 4]; 2];
                for side in 0..4 {
                    let width = load(simd, &bay.widths[side].0[row]);
                    let fall = load(simd, &densities[1].0[row]) - smooth[side];
                    // ρ̃ is too smooth to see a difference between two neighbours.
                    let evened = (here - waiting[side]) * (evening * spacing / seconds);
                    let room = -everyone[side] + model.max_density as f32;
                    let flow = (fall * (diffusivity / spacing) + evened)
                        .min(speed * here.min(corridor_flow))
                        .min(room * (MOST_MOVED / 4.0 * spacing / seconds));
                    flows[side] = only(is_peopled & width.simd_gt(0.0), flow.max(0.0));
                    wanted[side] = flows[side] * width * per_flow;
                }
                let all = (wanted[0] + wanted[2]) + (wanted[1] + wanted[3]);
                let scale = splat(simd, MOST_MOVED) / all.max(MOST_MOVED);
                for (shares, wanted) in shares.iter_mut().zip(wanted) {
                    shares.0[row] = *(wanted * scale);
                }
                for (axis, net) in self.velocities[number].iter_mut().enumerate() {
                    net.0[row] = *((flows[axis] - flows[axis + 2]) * scale * per_person);
                }
                let flow = flows[0].max(flows[1]).max(flows[2].max(flows[3]));
                fastest = fastest.max(flow / here.max(fringe));
            }
        }
        self.is_gentle = model.accelerations && fastest.reduce_max() < GENTLE_SPEED * free_speed;
        self.resting = (model.accelerations && fastest.reduce_max() < AT_REST).then_some(self.people);
        densest.reduce_max()
    }

    /// Moves the shares of one stream.
    fn shift(
        &self,
        (site, patch): (&Site, &Patch),
        walkers: &mut Walkers,
        stream: Stream,
        moves: &mut [Move],
        counted: &[usize],
    ) {
        for place in 0..walkers.people.carried().planes() {
            dispatch!(site.level, simd => for (((tile, _), bay), own) in patch.tiles.iter().zip(&self.seating.bays).zip(&mut *moves) {
                own.held = Tile::ZERO;
                if let Some(block) = walkers.people.block(*tile, stream) {
                    block.add_to(simd, place, &mut own.held);
                }
                for row in bay.rows.clone() {
                    for (moved, shares) in own.moved.iter_mut().zip(&own.shares) {
                        moved.0[row] = *(load(simd, &shares.0[row]) * load(simd, &own.held.0[row]));
                    }
                }
            });
            for (number, ((tile, _), bay)) in patch.tiles.iter().zip(&self.seating.bays).enumerate() {
                let beyond = bay.beyond(|next, side| &moves[next].moved[(side + 2) % 4]);
                let own = &mut moves[number];
                let changed = dispatch!(site.level, simd => own.arrive(simd, bay, &beyond));
                if changed != 0 {
                    walkers.people.replace(*tile, stream, place, (&own.held, changed));
                    if place == 0 && counted.contains(tile) {
                        walkers.report(Passing::Shifted { tile: *tile, stream, outflow: Box::new(own.moved) });
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn count_waiting<S: Simd>(
    simd: S,
    (site, people): (&Site, &People),
    (patch, streams): (&Patch, &[Stream]),
    moves: &mut [Move],
) {
    let per_area = (1.0 / site.floor.cell_area()) as f32;
    for ((tile, _), Move { waiting, everyone, .. }) in patch.tiles.iter().zip(moves) {
        for block in &people.tiles[*tile].blocks {
            block.add_people_to(simd, if streams.contains(&block.stream) { waiting } else { everyone });
        }
        for (row, per_volume) in site.floor.terrain[*tile].per_volume.0.iter().enumerate() {
            let scale = load(simd, per_volume) * per_area;
            let own = load(simd, &waiting.0[row]);
            waiting.0[row] = *(own * scale);
            everyone.0[row] = *((own + load(simd, &everyone.0[row])) * scale);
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
