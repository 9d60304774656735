//! Keeps each shadow true to the individuals whom it stands for: as many, and in the same places.

use std::collections::BTreeMap;

use super::crowding::cast;
use super::person::Activity;
use super::state::{Individuals, World};
use crate::crowd::{People, Stream};
use crate::floor::flood::NO_CELLS;
use crate::floor::{Bits, Floor, SIDE, TILE_CELLS, Tile};
use crate::scenario::Point;
use crate::simulation::itinerary::{Shares, Stage, onward};
use crate::simulation::site::{Goal, Site};

/// A shadow may be too large or too small by this share. Those who lag behind it then flow faster than it, and so catch up.
const TOLERANCE: f64 = 0.25;
/// Seconds in which a shadow makes up for what it is off by beyond that.
const SETTLING: f64 = 2.0;

/// Calls `visit` with each tile in a square round a cell, and with the square's cells on it.
fn each_tile_round(floor: &Floor, cell: usize, half: i64, mut visit: impl FnMut(usize, Bits)) {
    let (side, center) = (SIDE as i64, floor.grid().place(cell));
    let tiles = |axis: usize| (center[axis] - half).div_euclid(side)..=(center[axis] + half).div_euclid(side);
    for corner in tiles(1).flat_map(|row| tiles(0).map(move |column| [column * side, row * side])) {
        let Some(first) = floor.grid().cell(corner) else { continue };
        let span = |axis: usize| {
            (center[axis] - half - corner[axis]).max(0)..(center[axis] + half + 1 - corner[axis]).min(side)
        };
        let columns = ((1_u32 << span(0).end) - (1 << span(0).start)) as u16;
        visit(first / TILE_CELLS, std::array::from_fn(|row| if span(1).contains(&(row as i64)) { columns } else { 0 }));
    }
}

fn walking_shadows(people: &People) -> Vec<(usize, Stream)> {
    let blocks = people.blocks().map(|(tile, block)| (tile, block.stream));
    blocks.filter(|(_, stream)| stream.is_shadow() && *stream != Stream::BYSTANDERS).collect()
}

impl Individuals {
    /// Some tiles, and those on which the next step is to keep how shadows flow. In order.
    pub fn with_shadowed_tiles(&self, site: &Site, tiles: &[usize]) -> Vec<usize> {
        let mut tiles = tiles.to_vec();
        if self.has_shadows {
            let riders = self.all.iter().filter(|person| person.is_in_crowd());
            let mut is_listed = vec![false; site.floor.grid().tile_count()];
            for tile in riders.map(|person| person.position.tile()) {
                if !std::mem::replace(&mut is_listed[tile], true) {
                    // Within a step they may cross into the next tile, and then need what lies beside that.
                    let beside = |tile: usize, side: usize| site.floor.grid().tile_beside(tile, side % 4);
                    for (side, next) in (0..4).filter_map(|side| Some((side, beside(tile, side)?))) {
                        tiles
                            .extend([Some(next), beside(next, side + 1), beside(next, side + 3)].into_iter().flatten());
                    }
                    tiles.push(tile);
                }
            }
            tiles.sort_unstable();
            tiles.dedup();
        }
        tiles
    }

    /// A shadow ends where it reaches a goal or a landing, and goes on past a stop that only has to be passed.
    pub(super) fn absorb_shadows(&mut self, world: &mut World) {
        if !self.has_shadows {
            return;
        }
        let site = world.setting.site;
        let mut streams: Vec<Stream> =
            walking_shadows(world.walkers.people).into_iter().map(|(_, stream)| stream).collect();
        streams.sort_unstable();
        streams.dedup();
        for stream in streams {
            let router = world.walkers.router();
            let (Some(way), Some(route)) = (router.way_index(stream), router.route(stream)) else { continue };
            let rides = (0..site.floor.landings.len()).filter_map(|landing| Some((landing, route.rides[landing]?)));
            let mut boarded: Vec<(usize, Tile)> = Vec::new();
            for (landing, ride) in rides {
                let tiles = site.floor.landings[landing].cells.tiles.iter();
                for (tile, weights) in tiles.filter(|(tile, _)| world.walkers.people.block(*tile, stream).is_some()) {
                    let takes_it = |weight: f32, remaining: f32| if remaining >= ride.cost { weight } else { 0.0 };
                    boarded.push((*tile, weights.zip(&route.remaining.0[*tile], takes_it)));
                }
            }
            let (goals, limited) = (router.ways()[way].goals().to_vec(), router.limited(way).to_vec());
            boarded.into_iter().for_each(|(tile, shares)| _ = world.walkers.people.take(tile, stream, &shares));
            for goal in goals {
                let is_passed = matches!(goal, Goal::Stop(_)) && !limited.contains(&goal);
                let next =
                    if is_passed { onward(&site.plan, stream, Stage::of(stream).leg() + 1) } else { Shares::new() };
                let next: Shares = next.into_iter().map(|(next, share)| (self.shadow_of(next), share)).collect();
                site.cells(goal)
                    .tiles
                    .iter()
                    .for_each(|(tile, shares)| _ = world.walkers.pass_on(*tile, stream, shares, &next));
            }
        }
    }

    /// What has strayed from its individuals goes, and the rest grows or shrinks towards their number.
    pub(super) fn tend_shadows(&mut self, world: &mut World, elapsed: f64) {
        let (site, people) = (world.setting.site, &mut *world.walkers.people);
        if self.has_shadows {
            let half = (site.constants().personal_reach / site.floor.grid().lattice.spacing).ceil() as i64;
            let mut wanted: BTreeMap<Stream, f64> = BTreeMap::new();
            let mut near: BTreeMap<(usize, Stream), Bits> = BTreeMap::new();
            for person in &self.all {
                let Activity::InCrowd { shadow } = person.activity else { continue };
                *wanted.entry(shadow).or_default() += person.weight();
                each_tile_round(&site.floor, person.position.cell, half, |tile, cells| {
                    near.entry((tile, shadow))
                        .or_insert(NO_CELLS)
                        .iter_mut()
                        .zip(cells)
                        .for_each(|(row, more)| *row |= more);
                });
            }
            people.remove(|stream| stream.is_shadow() && !wanted.contains_key(&stream));
            let blocks = walking_shadows(people);
            let kept = |block: &(usize, Stream)| Tile::filled(1.0).on(near.get(block).unwrap_or(&NO_CELLS));
            let mut found: BTreeMap<Stream, f64> = BTreeMap::new();
            for block @ (tile, stream) in &blocks {
                *found.entry(*stream).or_default() +=
                    people.sum_on(*tile, None, |own| own == *stream).times(&kept(block)).sum();
            }
            for block @ (tile, stream) in &blocks {
                let excess = (wanted[stream] / found[stream].max(1e-9) - 1.0).min(1.0);
                let growth = ((excess - excess.clamp(-TOLERANCE, TOLERANCE)) * (elapsed / SETTLING).min(1.0)) as f32;
                // No cell grows past ρ_M.
                let most = site.plan.model.max_density as f32;
                let density = site.floor.per_square_metre(*tile, people.on(*tile));
                let factors = density.map(|density| 1.0 + growth.min((most / density.max(1e-6) - 1.0).max(0.0)));
                people.scale(*tile, *stream, &factors.times(&kept(block)));
            }
            self.has_shadows = !wanted.is_empty();
        }
        self.cast_bystanders(site, people);
    }

    /// Those who are in no crowd are still in the way of a density that walks near them.
    fn cast_bystanders(&mut self, site: &Site, people: &mut People) {
        if !people.is_anyone_on_a_tile() {
            return;
        }
        let walks = |stream: Stream| matches!(Stage::of(stream), Stage::Walking { .. });
        let has_walkers: Vec<bool> =
            people.tiles.iter().map(|tile| tile.blocks.iter().any(|block| walks(block.stream))).collect();
        let apart = self.all.iter().filter(|person| person.is_on_floor() && !person.is_in_crowd());
        for person in apart.filter(|person| has_walkers[person.position.tile()]) {
            let (cells, fill) =
                (site.floor.footprint(person.position, site.body_reach()), site.constants().source_fill);
            cast(site, people, (Stream::BYSTANDERS, person.tally), cells, fill * site.plan.model.max_density, |_| {
                Point::default()
            });
            self.has_shadows = true;
        }
    }
}
