//! The three stages of a step, on a stretch of one row of tiles. Each stage leaves what the next one needs from the rows
//! above and below.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::fetch::Ahead;
use super::flux::Flux;
use super::frontier::News;
use super::rim::Rim;
use super::stretch::{Part, Stretch, copy_held};
use super::transport::{self, ALL_ROWS, Gauges, NO_GAUGES, Shares, Spill};
use super::turning::{Densities, Surroundings, density};
use super::{Block, Occupants, Walk};
use crate::floor::{Row, SIDE, Tile};

/// ρ in a tile's bottom and top rows, for turning.
pub type Borders = [Row; 2];

/// One thread's working space. What it holds for three tiles in a row is by their places modulo three.
#[repr(C)]
pub struct Worker<'a> {
    gauges: [Gauges; 3],
    shares: Shares,
    densities: [Tile; 3],
    surroundings: Surroundings,
    spills: [Spill; 2],
    ahead: Ahead,
    walk: &'a Walk<'a>,
    first_axis: usize,
    level: Level,
}

/// The x sweep measures this many columns ahead of those that it finishes.
const LEAD: i64 = 2;

impl<'a> Worker<'a> {
    pub fn new(walk: &'a Walk<'a>, first_axis: usize, level: Level) -> Self {
        Self {
            gauges: [NO_GAUGES; 3],
            shares: Default::default(),
            densities: [Tile::ZERO; 3],
            surroundings: Surroundings::EMPTY,
            spills: Default::default(),
            ahead: Ahead::default(),
            walk,
            first_axis,
            level,
        }
    }

    /// The tiles of a row that `begin` reads first, for a stretch of these columns.
    pub fn first_read(&self, row: Range<usize>, columns: &Range<i64>) -> Range<usize> {
        self.walk.floor.grid().tiles_in(row, columns.start + LEAD..columns.end + LEAD)
    }

    /// All that comes before the y sweep.
    pub fn begin<F: Flux>(&mut self, stretch: Stretch, rims: &mut Vec<Rim>) {
        let (walk, level, first) = (self.walk, self.level, stretch.first);
        let places = stretch.places(walk, if self.first_axis == 0 { 0 } else { LEAD });
        rims.resize_with(rims.len().max(stretch.row.len()), Rim::default);
        rims[places.clone()].iter_mut().for_each(|rim| rim.is_occupied = false);
        let mut publish = |place: usize, blocks: &[Block]| {
            dispatch!(level, simd => rims[place].publish::<_, F>(simd, walk, first + place, blocks));
        };
        if self.first_axis == 0 {
            return self.sweep_x::<F>(stretch, None, &mut publish);
        }
        for place in places.filter(|&place| stretch.row[place].is_occupied()) {
            publish(place, &stretch.row[place].blocks);
        }
    }

    /// The y sweep, and all else that comes before turning. `rims` are those of the rows below and above.
    pub fn carry_on<F: Flux>(&mut self, mut stretch: Stretch, rims: &[Part<&[Rim]>; 2], borders: &mut [Borders]) {
        let (walk, level, first) = (self.walk, self.level, stretch.first);
        let mut publish = |place: usize, blocks: &[Block]| {
            let terrain = &walk.floor.terrain[first + place];
            borders[place] = dispatch!(level, simd => {
                [*density(simd, walk, terrain, blocks, 0), *density(simd, walk, terrain, blocks, SIDE - 1)]
            });
        };
        if self.first_axis == 1 {
            return self.sweep_x::<F>(stretch, Some(rims), &mut publish);
        }
        let places = stretch.places(walk, 0);
        for place in places.clone() {
            if stretch.row[place].is_occupied() {
                self.sweep_y::<F>(&mut stretch, place, place - places.start, rims);
                publish(place, &stretch.row[place].blocks);
            }
        }
    }

    /// `count` tiles of the stretch have gone before.
    fn sweep_y<F: Flux>(&mut self, stretch: &mut Stretch, place: usize, count: usize, rims: &[Part<&[Rim]>; 2]) {
        let Self { walk, level, gauges, shares, spills: [spill, _], ahead, first_axis, .. } = self;
        stretch.look_ahead(walk, place + 1, ahead);
        if let Some(upcoming) = stretch.upcoming.items.get(count) {
            ahead.add_routes(walk, stretch.upcoming.first + count, upcoming);
        }
        let (tile, occupants) = (stretch.first + place, &mut stretch.row[place]);
        let rim = |way: usize| {
            let next = walk.floor.grid().tile_beside(tile, 3 - 2 * way)?;
            Some((next, &rims[way].items[next - rims[way].first])).filter(|(_, rim)| rim.is_occupied)
        };
        let (gauges, behind) = (&mut gauges[place % 3 * *first_axis], [rim(0), rim(1)]);
        dispatch!(*level, simd => transport::measure::<_, F, 1, _>(simd, walk, tile, &occupants.blocks, &ALL_ROWS, gauges));
        dispatch!(*level, simd => transport::share_along_y::<_, F>(simd, walk, tile, (gauges, &behind), shares, ahead));
        dispatch!(*level, simd => transport::carry::<_, F, 1>(simd, walk, (tile, occupants), (gauges, shares), &behind, spill));
    }

    /// With `rims`, each tile has its y sweep just before. Calls `then` on each finished tile while it is in the cache.
    fn sweep_x<F: Flux>(
        &mut self,
        mut stretch: Stretch,
        rims: Option<&[Part<&[Rim]>; 2]>,
        then: &mut dyn FnMut(usize, &[Block]),
    ) {
        let (walk, level) = (self.walk, self.level);
        let [measured, carried, finished] = [LEAD, 1, 0].map(|lead| stretch.places(walk, lead));
        if let Some(pause) = &mut stretch.pause {
            copy_held(stretch.row, measured.start, &pause.gauges, &mut self.gauges);
            std::mem::swap(&mut pause.spills, &mut self.spills);
        }
        for front in measured.start..measured.end + 2 {
            // A tile is measured before the one beside it sends anyone in.
            if let Some(place) = stretch.occupied(&measured, front) {
                if let Some(rims) = rims {
                    self.sweep_y::<F>(&mut stretch, place, place - measured.start, rims);
                }
                let (tile, blocks, gauges) =
                    (stretch.first + place, &stretch.row[place].blocks, &mut self.gauges[place % 3]);
                dispatch!(level, simd => transport::measure::<_, F, 0, _>(simd, walk, tile, blocks, &ALL_ROWS, gauges));
            }
            if let Some(place) = stretch.occupied(&carried, front.wrapping_sub(1)) {
                stretch.look_ahead(walk, if rims.is_none() { front + 1 } else { usize::MAX }, &mut self.ahead);
                self.carry_along_x::<F>(&mut stretch, place);
            }
            if let Some(place) = stretch.occupied(&finished, front.wrapping_sub(2)) {
                then(place, &stretch.row[place].blocks);
            }
        }
        if let Some(pause) = stretch.pause {
            copy_held(stretch.row, measured.end, &self.gauges, &mut pause.gauges);
            std::mem::swap(&mut pause.spills, &mut self.spills);
        }
    }

    fn carry_along_x<F: Flux>(&mut self, stretch: &mut Stretch, place: usize) {
        let Self { walk, level, gauges, shares, spills, ahead, .. } = self;
        let ((west, east), tile) = (stretch.beside(walk, place), stretch.first + place);
        let held = |place: Option<usize>| place.map_or(&NO_GAUGES, |place| &gauges[place % 3]);
        let gauges = [held(west), held(Some(place)), held(east)];
        dispatch!(*level, simd => transport::share_along_x::<_, F>(simd, walk, tile, gauges, shares, ahead));
        let (before, after) = stretch.row.split_at_mut(place);
        let (occupants, spill) = (&mut after[0], &mut spills[place % 2]);
        dispatch!(*level, simd => {
            transport::carry::<_, F, 0>(simd, walk, (tile, occupants), (gauges[1], shares), &[None; 2], spill);
        });
        if let Some(west) = west {
            transport::hand_over::<F>(walk, &spills[place % 2], 2, occupants, &mut before[west]);
            transport::hand_over::<F>(walk, &spills[west % 2], 0, &before[west], occupants);
        }
    }

    pub fn turn(&mut self, mut stretch: Stretch, borders: &Part<&[Borders]>) {
        let (walk, level) = (self.walk, self.level);
        let (measured, turned) = (stretch.places(walk, 0), stretch.places(walk, -1));
        if let Some(pause) = &stretch.pause {
            copy_held(stretch.row, measured.start, &pause.densities, &mut self.densities);
        }
        for front in measured.start..=measured.end {
            if let Some(place) = stretch.occupied(&measured, front) {
                let (terrain, blocks) = (&walk.floor.terrain[stretch.first + place], &stretch.row[place].blocks[..]);
                let densities = &mut self.densities[place % 3];
                dispatch!(level, simd => for row in 0..SIDE {
                    densities.0[row] = *density(simd, walk, terrain, blocks, row);
                });
            }
            if let Some(place) = stretch.occupied(&turned, front.wrapping_sub(1)) {
                stretch.look_ahead(walk, front + 1, &mut self.ahead);
                if let Some(upcoming) = stretch.upcoming.items.get(place - turned.start) {
                    self.ahead.add_planes(upcoming);
                }
                self.turn_tile(&mut stretch, place, borders);
            }
        }
        if let Some(pause) = stretch.pause {
            copy_held(stretch.row, measured.end, &self.densities, &mut pause.densities);
        }
    }

    fn turn_tile(&mut self, stretch: &mut Stretch, place: usize, borders: &Part<&[Borders]>) {
        let Self { walk, level, densities, surroundings, .. } = self;
        let ((west, east), tile) = (stretch.beside(walk, place), stretch.first + place);
        let border = |side: usize, row: usize| {
            walk.floor
                .grid()
                .tile_beside(tile, side)
                .map_or(&[0.0; SIDE], |next| &borders.items[next - borders.first][row])
        };
        let held = |place: Option<usize>| place.map_or(&Tile::ZERO, |place| &densities[place % 3]);
        let densities = Densities {
            along_x: [held(west), held(Some(place)), held(east)],
            below: border(3, 1),
            above: border(1, 0),
        };
        let (terrain, occupants) = (&walk.floor.terrain[tile], &mut stretch.row[place]);
        occupants.peak = dispatch!(*level, simd => surroundings.look(simd, walk.rules, terrain, &densities));
        if walk.rules.is_calm {
            self.turn_blocks::<true>(tile, occupants);
        } else {
            self.turn_blocks::<false>(tile, occupants);
        }
        if let Some(work) = self.walk.afterwards {
            work(tile, occupants);
        }
    }

    fn turn_blocks<const IS_CALM: bool>(&mut self, tile: usize, Occupants { blocks, news, .. }: &mut Occupants) {
        let Self { walk, level, surroundings, ahead, .. } = self;
        let (is_shared, mut has_mingled) = (blocks.len() > 1, false);
        for index in 0..blocks.len() {
            let before = blocks[index].reach;
            if let Some((steering, _)) = walk.steering(blocks[index].stream, tile) {
                if is_shared || steering.turns.is_some() {
                    if !std::mem::replace(&mut has_mingled, true) {
                        dispatch!(*level, simd => surroundings.mingle::<_, IS_CALM>(simd, walk.rules, blocks));
                    }
                    dispatch!(*level, simd => surroundings.turn(simd, walk.rules, (&mut blocks[index], steering), ahead));
                } else {
                    let alone = (&mut blocks[index], steering);
                    dispatch!(*level, simd => surroundings.turn_alone::<_, IS_CALM>(simd, walk.rules, alone, ahead));
                }
                ahead.clear();
            }
            if blocks[index].reach != before || !before.is_anywhere {
                *news = News::Reached;
            }
        }
    }
}
