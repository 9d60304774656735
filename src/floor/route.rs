//! The geometrical preferred direction u_G of every cell, towards one goal.

use std::f32::consts::SQRT_2;
use std::f64::consts::FRAC_PI_4;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::eikonal::{Across, Ride, Solution};
use super::simd::{Mask, RowVector, load, only, splat};
use super::{Field, Floor, SIDE, Side, TILE_CELLS, TILES_PER_TASK, Tile, eikonal, vectors};
use crate::scenario::{Point, point};

/// The paper's N_d. Heading i points i eighths of a turn counter-clockwise from +x.
pub const HEADINGS: usize = 8;
/// In `Steering::turns`: the cell's `aim` holds.
pub const FOLLOW_AIM: f32 = 9.0;
/// Two ways down are equally good if they differ by less than this share of the fall, or of the whole cost.
const TIE: f32 = 0.01;
const ROUNDING: f32 = 2e-6;
const SHALLOW: f32 = 0.1;

/// The route over one tile.
#[derive(Clone, Debug)]
pub struct Steering {
    /// u_G as a unit vector, or zero.
    pub aim: [Tile; 2],
    /// Multiplies the walking speed. Zero at the goal and where there is no way to it.
    pub pace: Tile,
    /// Where u_G depends on the heading: the turn from each heading to it, in eighths of a turn, -4 to 4.
    pub turns: Option<Box<[Tile; HEADINGS]>>,
    /// Where it differs by side, on one-way floor: the pace towards each.
    pub paces: Option<Box<[Tile; 4]>>,
}

static STILL: Steering = Steering::STILL;
static NO_FORKS: [Tile; HEADINGS] = [Tile::filled(FOLLOW_AIM); HEADINGS];

impl Steering {
    pub const STILL: Self = Self { aim: [Tile::ZERO; 2], pace: Tile::ZERO, turns: None, paces: None };

    #[inline(always)]
    pub fn paces(&self) -> [&Tile; 4] {
        match self.paces.as_deref() {
            Some([east, north, west, south]) => [east, north, west, south],
            None => [&self.pace; 4],
        }
    }

    /// Takes another's steering in the cells that cost so much or more.
    fn take_beyond(&mut self, other: &Self, costs: &Tile, horizon: f32) {
        let ([x, y], [other_x, other_y]) = (&mut self.aim, &other.aim);
        let take = |own: &mut Tile, other: &Tile| {
            dispatch!(vectors::level(), simd => for (row, own) in own.0.iter_mut().enumerate() {
                *own = *load(simd, &costs.0[row]).simd_lt(horizon).select(load(simd, own), load(simd, &other.0[row]));
            });
        };
        take(x, other_x);
        take(y, other_y);
        take(&mut self.pace, &other.pace);
        if self.turns.is_some() || other.turns.is_some() {
            let turns = self.turns.get_or_insert_with(|| Box::new(NO_FORKS));
            turns.iter_mut().zip(other.turns.as_deref().unwrap_or(&NO_FORKS)).for_each(|(own, other)| take(own, other));
        }
    }

    pub fn set_turns(&mut self, index: usize, turn: impl Fn(usize) -> f64) {
        let turns = self.turns.get_or_insert_with(|| Box::new(NO_FORKS));
        turns.iter_mut().enumerate().for_each(|(heading, tile)| tile.cells_mut()[index] = turn(heading) as f32);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Route {
    pub tiles: Vec<Steering>,
    /// The cost of the way to the goal; infinite where there is none.
    pub remaining: Field,
    /// The cells that cost this much or more are behind everyone, and still steer by an earlier solution.
    pub horizon: f32,
    /// By tile, the least cost, and whether the way leads out through each side.
    pub least: Vec<f32>,
    pub leads_out: Vec<[bool; 4]>,
    /// By landing.
    pub rides: Vec<Option<Ride>>,
    /// By storey, the least and the greatest finite cost on it. Empty with only one.
    pub spans: Vec<[f32; 2]>,
    /// The tiles that were relaxed when it was last found.
    pub effort: usize,
}

impl Route {
    /// Points every cell down the slope of the cost of reaching a goal. On the goals people stand, or walk on by `then`.
    pub fn descend(
        &mut self,
        floor: &Floor,
        cost: &Field,
        goals: &[(usize, f32)],
        across: Across,
        then: Option<&Self>,
        mends_zigzag: bool,
    ) {
        self.solve(floor, cost, goals, across);
        self.tiles.resize(floor.grid().tile_count(), Steering::STILL);
        self.least.resize(self.tiles.len(), 0.0);
        self.leads_out.resize(self.tiles.len(), [false; 4]);
        let tiles = self.tiles.par_iter_mut().zip(&mut self.least).zip(&mut self.leads_out).enumerate();
        tiles.with_min_len(TILES_PER_TASK / 8).for_each(|(tile, ((steering, least), leads_out))| {
            if !across.is_awake(floor.storey_of_tile(tile)) {
                return;
            }
            let costs = &self.remaining.0[tile];
            let is_cut = self.horizon.is_finite()
                && eikonal::furthest(&[tile], &self.remaining, &self.remaining) >= self.horizon;
            if is_cut && costs.map(|cost| self.horizon - cost).max() == 0.0 {
                *least = least.max(self.horizon);
                return;
            }
            let earlier = is_cut.then(|| (steering.clone(), *leads_out));
            (*least, *leads_out) =
                dispatch!(vectors::level(), simd => steer(simd, steering, floor, &self.remaining, tile, mends_zigzag));
            if let Some((earlier, led_out)) = &earlier {
                steering.take_beyond(earlier, costs, self.horizon);
                leads_out.iter_mut().zip(led_out).for_each(|(now, before)| *now |= before);
            }
        });
        // A goal that costs more than the walk on to another is only floor.
        let ends = goals.iter().filter(|(cell, cost)| then.is_some() || self.remaining[*cell] >= *cost);
        for (tile, within) in ends.map(|(cell, _)| (cell / TILE_CELLS, cell % TILE_CELLS)) {
            let Steering { aim: [x, y], pace, .. } = &mut self.tiles[tile];
            let onward = then.map_or(&STILL, |then| &then.tiles[tile]);
            for (own, onward) in [(x, &onward.aim[0]), (y, &onward.aim[1]), (pace, &onward.pace)] {
                own.cells_mut()[within] = onward.cells()[within];
            }
        }
        self.bar_one_way_floor(floor);
    }

    pub(super) fn solve(&mut self, floor: &Floor, cost: &Field, goals: &[(usize, f32)], across: Across) {
        let Solution { rides, horizon, effort } = eikonal::solve(floor, cost, goals, across, &mut self.remaining);
        self.horizon = horizon;
        self.effort = effort;
        self.rides.resize(rides.len(), None);
        for ((own, new), landing) in self.rides.iter_mut().zip(rides).zip(&floor.landings) {
            if across.is_awake(landing.storey) {
                *own = new;
            }
        }
        self.spans.resize(if floor.decks.len() > 1 { floor.decks.len() } else { 0 }, [0.0; 2]);
        for (storey, span) in self.spans.iter_mut().enumerate().filter(|(storey, _)| across.is_awake(*storey)) {
            let costs = self.remaining.0[floor.decks[storey].tiles.clone()].iter().flat_map(Tile::cells);
            let finite = costs.filter(|cost| cost.is_finite());
            *span = finite.fold([f32::INFINITY, 0.0], |[least, most], cost| [cost.min(least), cost.max(most)]);
        }
    }

    /// The ride that people take from a landing, unless they do better by walking on from every cell of it.
    pub fn ride_from(&self, floor: &Floor, landing: usize) -> Option<Ride> {
        self.rides[landing]
            .filter(|ride| floor.landings[landing].list.iter().any(|cell| self.remaining[*cell] >= ride.cost))
    }
}

/// The turn from a heading to an angle in radians, in eighths of a turn from -4 to 4.
pub fn turn_towards(heading: usize, angle: f64) -> f64 {
    (angle / FRAC_PI_4 - heading as f64 + 4.0).rem_euclid(8.0) - 4.0
}

/// Also gives the tile's `least` and `leads_out`.
#[inline(always)]
fn steer<S: Simd>(
    simd: S,
    steering: &mut Steering,
    floor: &Floor,
    remaining: &Field,
    tile: usize,
    mends_zigzag: bool,
) -> (f32, [bool; 4]) {
    let (total, beyond) = (&remaining.0[tile], eikonal::beyond(floor, remaining, tile));
    steering.turns = None;
    let mut least = splat(simd, f32::INFINITY);
    let mut leads_out = [false; 4];
    for row in 0..SIDE {
        let here = load(simd, &total.0[row]);
        let is_under_way = here.simd_gt(0.0) & here.simd_lt(f32::INFINITY);
        let [east, north, west, south] = eikonal::linked(simd, total, &floor.terrain[tile].ways_out, &beyond, row);
        least = least.min(here);
        leads_out[Side::East] |= east[SIDE - 1] < here[SIDE - 1];
        leads_out[Side::West] |= west[0] < here[0];
        leads_out[Side::North] |= row == SIDE - 1 && north.simd_lt(here).any_true();
        leads_out[Side::South] |= row == 0 && south.simd_lt(here).any_true();
        let ((x, forks_x), (y, forks_y)) = (way_down(here, east, west), way_down(here, north, south));
        // A ridge that falls so little to its sides is walked along, and not split at.
        let (along_y, along_x) =
            (forks_x & x.abs().simd_lt(y.abs() * SHALLOW), forks_y & y.abs().simd_lt(x.abs() * SHALLOW));
        let ((x, forks_x), (y, forks_y)) =
            ((only(!along_y, x), forks_x & !along_y), (only(!along_x, y), forks_y & !along_x));
        let length = (x * x + y * y).sqrt();
        let is_under_way = is_under_way & length.simd_gt(0.0);
        let (x, y) = (only(is_under_way, x / length), only(is_under_way, y / length));
        let forks = (forks_x | forks_y) & is_under_way;
        (steering.aim[0].0[row], steering.aim[1].0[row]) = (*only(!forks, x), *only(!forks, y));
        steering.pace.0[row] = if mends_zigzag { *pace(x, y) } else { *only(is_under_way, splat(simd, 1.0)) };
        if forks.any_true() {
            let axes = [forks_x.to_bitmask(), forks_y.to_bitmask()];
            mark_forks(steering, row, forks.to_bitmask(), axes, [*x, *y]);
        }
    }
    (least.reduce_min(), leads_out)
}

/// The steeper fall along one axis, signed, and whether the other way is as good.
#[inline(always)]
pub fn way_down<S: Simd>(here: RowVector<S>, high: RowVector<S>, low: RowVector<S>) -> (RowVector<S>, Mask<S>) {
    let (up, down) = ((here - high).max(0.0), (here - low).max(0.0));
    (
        up.simd_ge(down).select(up, -down),
        up.min(down).simd_gt(0.0) & (up - down).abs().simd_le((here * ROUNDING).max(up * TIE)),
    )
}

/// People whose way lies between two headings mix the two, and so zigzag. This gives them back the speed lost.
#[inline(always)]
fn pace<S: Simd>(x: RowVector<S>, y: RowVector<S>) -> RowVector<S> {
    x.abs().max(y.abs()) + x.abs().min(y.abs()) * (SQRT_2 - 1.0)
}

fn mark_forks(steering: &mut Steering, row: usize, columns: u64, axes: [u64; 2], [x, y]: [[f32; SIDE]; 2]) {
    for column in (0..SIDE).filter(|column| columns >> column & 1 == 1) {
        let (way, forks) = (point(x[column].into(), y[column].into()), axes.map(|bits| bits >> column & 1 == 1));
        steering.set_turns(row * SIDE + column, |heading| turn_at_fork(heading, way, forks));
    }
}

/// On a ridge between equally good ways, each heading takes the nearer one, and splits evenly if none is nearer.
fn turn_at_fork(heading: usize, way: Point, forks: [bool; 2]) -> f64 {
    let signs = |axis: usize| if forks[axis] { [1.0, -1.0] } else { [1.0, 1.0] };
    let turns = signs(0).map(|x| signs(1).map(|y| turn_towards(heading, point(way.x * x, way.y * y).angle())));
    let turns = turns.as_flattened();
    let least = turns.iter().copied().min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
    let is_torn = least.abs() > 1e-6 && turns.iter().any(|turn| (turn + least).abs() < 1e-6);
    if is_torn { 4.0 } else { least }
}
