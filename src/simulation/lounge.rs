//! Those who wait at a stop walk to where it has more room, from cell to linked cell.
//!
//! Their flow is −κ∇ρ̃, where (1 − R²∇²) ρ̃ = ρ within the stop. It evens out every bump narrower than R in about R²/κ
//! seconds, and never outruns a walk or a corridor's flow.

use std::collections::HashMap;

use super::PlanRun;
use super::itinerary::Stage;
use crate::crowd::{PEOPLE, Stream};
use crate::fitted;
use crate::floor::{Floor, Patch, TILE_CELLS, Tile};

/// The over-relaxation of each sweep there and back in a step. ρ̃ is kept from step to step, and the last sweep smooths it.
const SWEEPS: [f32; 3] = [1.8, 1.5, 1.0];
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

#[derive(Clone, Copy, Debug)]
struct Link {
    /// The place of the cell beyond. Where there is none it is the cell's own, and the width is zero.
    next: usize,
    /// In cells.
    width: f32,
    is_allowed: bool,
}

/// A cell's place is its tile's index in the stop's patch, times the cells in a tile, plus its index in the tile.
#[derive(Clone, Debug, Default)]
pub struct Lounge {
    cells: std::sync::Arc<Vec<(usize, [Link; 4])>>,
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
        let tiles: HashMap<usize, usize> =
            patch.tiles.iter().zip(0..).map(|((tile, _), index)| (*tile, index)).collect();
        let place = |cell: usize| tiles[&(cell / TILE_CELLS)] * TILE_CELLS + cell % TILE_CELLS;
        let link = |cell: usize, side: usize| match floor.cells.linked(cell, side).filter(|next| patch.contains(*next))
        {
            Some(next) => Link {
                next: place(next),
                width: floor.terrain[cell / TILE_CELLS].plain_outlets[side].cells()[cell % TILE_CELLS]
                    * floor.cells.volume[cell],
                is_allowed: floor.may_leave(cell, side),
            },
            None => Link { next: place(cell), width: 0.0, is_allowed: false },
        };
        let cells = patch.cells().map(|(cell, _)| (place(cell), [0, 1, 2, 3].map(|side| link(cell, side))));
        Self { cells: cells.collect::<Vec<_>>().into(), ..Self::default() }
    }

    /// `density` and `volumes` are by place, and `reach` is R in cells.
    fn relax(&mut self, density: &[f32], volumes: &[f32], reach: f32) {
        if self.smooth.is_empty() {
            self.smooth = density.to_vec();
        }
        let smooth = &mut self.smooth[..];
        let mut sweep = |cells: &[(usize, [Link; 4])], index: usize, factor: f32| {
            let (place, [east, north, west, south]) = cells[index];
            let own = volumes[place] / (reach * reach);
            let step = factor / (own + (east.width + west.width) + (north.width + south.width));
            let part = |link: Link| link.width * step * smooth[link.next];
            let kept = (1.0 - factor) * smooth[place] + own * step * density[place];
            smooth[place] = (kept + (part(north) + part(south))) + (part(east) + part(west));
        };
        for factor in SWEEPS {
            for index in 0..self.cells.len() {
                sweep(&self.cells, index, factor);
            }
            for index in (0..self.cells.len()).rev() {
                sweep(&self.cells, index, factor);
            }
        }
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
                lounge = Lounge { cells: lounge.cells, ..Lounge::default() };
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
        let floor = self.floor.clone();
        let model = &self.plan.model;
        let spacing = floor.grid().lattice.spacing as f32;
        let by_place = |of: &dyn Fn(usize) -> Tile| -> Vec<f32> {
            let mut values = Vec::with_capacity(patch.tiles.len() * TILE_CELLS);
            patch.tiles.iter().for_each(|(tile, _)| values.extend_from_slice(of(*tile).cells()));
            values
        };
        let waiting = by_place(&|tile| {
            let mut people = Tile::ZERO;
            streams
                .iter()
                .filter_map(|s| self.people.block(tile, *s))
                .for_each(|block| people.add(&block.total(PEOPLE)));
            floor.per_square_metre(tile, people)
        });
        let everyone = by_place(&|tile| floor.per_square_metre(tile, self.people.total(tile, PEOPLE)));
        let volumes = by_place(&|tile| floor.cells.volume.0[tile]);
        let speeds = by_place(&|tile| {
            floor.terrain[tile].quality.map(|zone| zone * (model.quality * model.walking_speed()) as f32)
        });
        lounge.relax(&waiting, &volumes, fitted::SEATING_REACH as f32 / spacing);

        let diffusivity = (fitted::SEATING_REACH.powi(2) / fitted::SEATING_TIME) as f32;
        let mut shares = vec![[Tile::ZERO; 4]; patch.tiles.len()];
        lounge.velocities = vec![[Tile::ZERO; 2]; patch.tiles.len()];
        let [mut fastest, mut most_flow] = [0.0_f32; 2];
        for &(place, links) in lounge.cells.iter().filter(|(place, _)| waiting[*place] > 1e-6) {
            let flow = |link: Link| {
                let room = (model.max_density as f32 - everyone[link.next]).max(0.0);
                let evening = EVENING * spacing / seconds * (waiting[place] - waiting[link.next]);
                (diffusivity * (lounge.smooth[place] - lounge.smooth[link.next]) / spacing + evening)
                    .min(speeds[place] * waiting[place].min(fitted::CORRIDOR_FLOW as f32))
                    .min(MOST_MOVED / 4.0 * spacing / seconds * room)
                    .max(0.0)
            };
            let mut flows = [0.0; 4];
            flows.iter_mut().zip(links).filter(|(_, link)| link.is_allowed).for_each(|(own, link)| *own = flow(link));
            let per_flow = seconds / (spacing * volumes[place] * waiting[place]);
            let mut wanted = flows;
            wanted.iter_mut().zip(links).for_each(|(flow, link)| *flow *= link.width * per_flow);
            let scale = (MOST_MOVED / wanted.iter().sum::<f32>()).min(1.0);
            let [tile, index] = [place / TILE_CELLS, place % TILE_CELLS];
            for (shares, wanted) in shares[tile].iter_mut().zip(wanted) {
                shares.cells_mut()[index] = wanted * scale;
            }
            for (axis, net) in lounge.velocities[tile].iter_mut().enumerate() {
                net.cells_mut()[index] = (flows[axis] - flows[axis + 2]) * scale / waiting[place];
            }
            let flow = flows.into_iter().fold(0.0, f32::max);
            fastest = fastest.max(flow / waiting[place].max(0.1));
            most_flow = most_flow.max(flow);
        }
        lounge.is_gentle = most_flow < GENTLE_FLOW * fitted::CORRIDOR_FLOW as f32;
        lounge.resting = (fastest < AT_REST).then_some(lounge.people);
        let densest = lounge.cells.iter().fold(0.0, |most: f32, (place, _)| most.max(waiting[*place]));
        lounge.is_full = f64::from(densest) > fitted::FULL_SHARE * self.queue_density_on(patch);
        for stream in streams {
            self.shift_waiting(*stream, lounge, patch, &shares);
        }
    }

    /// Moves a share of each cell's people to each side, by tile.
    fn shift_waiting(&mut self, stream: Stream, lounge: &Lounge, patch: &Patch, shares: &[[Tile; 4]]) {
        for &quantity in self.people.cargo() {
            let total = |(tile, _): &(usize, Tile)| {
                self.people.block(*tile, stream).map_or(Tile::ZERO, |own| own.total(quantity))
            };
            let before: Vec<Tile> = patch.tiles.iter().map(total).collect();
            let mut after = before.clone();
            for &(place, links) in lounge.cells.iter() {
                let [tile, index] = [place / TILE_CELLS, place % TILE_CELLS];
                for (link, shares) in links.iter().zip(&shares[tile]) {
                    let moved = before[tile].cells()[index] * shares.cells()[index];
                    after[tile].cells_mut()[index] -= moved;
                    after[link.next / TILE_CELLS].cells_mut()[link.next % TILE_CELLS] += moved;
                }
            }
            for (index, (tile, _)) in
                patch.tiles.iter().enumerate().filter(|(index, _)| after[*index] != before[*index])
            {
                self.people.replace(*tile, stream, quantity, &after[index]);
                if quantity == PEOPLE && self.meters.lines.tiles.contains(tile) {
                    self.meters.lines.note(*tile, stream, &shares[index].map(|shares| shares.times(&before[index])));
                }
            }
        }
    }
}
