//! The three stages of a step, on a stretch of one row of tiles. Each stage leaves what the next one needs from the rows
//! above and below.

use std::ops::Range;

use super::frontier::News;
use super::prefetch::Prefetch;
use super::stretch::{Part, Stretch, copy_held};
use crate::crowd::tile::{
    self, Border, Densities, Gauges, Halo, NO_GAUGES, Neighbourhood, Passages, Rows, Spill, Surroundings,
};
use crate::crowd::{Occupants, Walk};
use crate::floor::{Axis, Side};

/// A tile's bottom and top rows, for turning.
pub type Borders = [Border; 2];

/// One thread's working space. What it holds for three tiles in a row is by their places modulo three.
#[repr(C)]
pub struct Worker<'a> {
    gauges: [Gauges; 3],
    passages: Passages,
    densities: [Densities; 3],
    surroundings: Surroundings,
    spills: [Spill; 2],
    prefetch: Prefetch,
    walk: &'a Walk<'a>,
    first_axis: Axis,
}

/// The x sweep gauges this many columns ahead of those that it finishes.
const LEAD: i64 = 2;

impl<'a> Worker<'a> {
    pub fn new(walk: &'a Walk<'a>, first_axis: Axis, fetches_ahead: bool) -> Self {
        Self {
            gauges: [NO_GAUGES; 3],
            passages: Default::default(),
            densities: [Densities::ZERO; 3],
            surroundings: Surroundings::EMPTY,
            spills: Default::default(),
            prefetch: Prefetch::new(fetches_ahead),
            walk,
            first_axis,
        }
    }

    /// The tiles of a row that `sweep_up_to_y` reads first, for a stretch of these columns.
    pub fn first_read(&self, row: Range<usize>, columns: &Range<i64>) -> Range<usize> {
        self.walk.floor.grid().tiles_in(row, columns.start + LEAD..columns.end + LEAD)
    }

    /// The x sweep if it comes first, and the halos for the y sweep.
    pub fn sweep_up_to_y(&mut self, stretch: Stretch, halos: &mut Vec<Halo>) {
        let walk = self.walk;
        let first = stretch.first;
        let places = stretch.places(walk, if self.first_axis == Axis::X { 0 } else { LEAD });
        halos.resize_with(halos.len().max(stretch.row.len()), Halo::default);
        halos[places.clone()].iter_mut().for_each(|halo| halo.is_linked = [false; 2]);
        let mut publish = |place: usize, occupants: &Occupants| halos[place].publish(walk, first + place, occupants);
        if self.first_axis == Axis::X {
            return self.sweep_x(stretch, None, &mut publish);
        }
        for place in places.filter(|&place| stretch.row[place].is_awake) {
            publish(place, &stretch.row[place]);
        }
    }

    /// The y sweep, the x sweep if it comes second, and the borders for turning. `halos` are those of the rows below and
    /// above.
    pub fn sweep_from_y(&mut self, mut stretch: Stretch, halos: &[Part<&[Halo]>; 2], borders: &mut [Borders]) {
        let walk = self.walk;
        let first = stretch.first;
        let mut publish =
            |place: usize, occupants: &Occupants| Border::read(&mut borders[place], walk, first + place, occupants);
        if self.first_axis == Axis::Y {
            return self.sweep_x(stretch, Some(halos), &mut publish);
        }
        let places = stretch.places(walk, 0);
        for place in places.clone() {
            if stretch.row[place].is_awake {
                self.sweep_y(&mut stretch, place, place - places.start, halos);
                publish(place, &stretch.row[place]);
            }
        }
    }

    /// `count` tiles of the stretch have gone before.
    fn sweep_y(&mut self, stretch: &mut Stretch, place: usize, count: usize, halos: &[Part<&[Halo]>; 2]) {
        let Self { walk, gauges, passages, prefetch, first_axis, .. } = self;
        stretch.prefetch(walk, place + 1, prefetch);
        if let Some(upcoming) = stretch.upcoming.items.get(count) {
            prefetch.add_routes(walk, stretch.upcoming.first + count, upcoming);
        }
        let tile = stretch.first + place;
        let halos = [(Side::South, &halos[0]), (Side::North, &halos[1])].map(|(side, row)| {
            let next = walk.floor.grid().tile_beside(tile, side as usize)?;
            Some(&row.items[next - row.first]).filter(|halo| halo.is_linked[side.opposite().way()])
        });
        // An x sweep that is under way still needs the other two.
        let gauges = &mut gauges[if *first_axis == Axis::Y { place % 3 } else { 0 }];
        tile::sweep_y(walk, (tile, &mut stretch.row[place]), halos, gauges, passages, prefetch);
    }

    /// With `halos`, each tile has its y sweep just before. Calls `then` on each finished tile while it is in the cache.
    fn sweep_x(
        &mut self,
        mut stretch: Stretch,
        halos: Option<&[Part<&[Halo]>; 2]>,
        then: &mut dyn FnMut(usize, &Occupants),
    ) {
        let walk = self.walk;
        let [gauged, carried, finished] = [LEAD, 1, 0].map(|lead| stretch.places(walk, lead));
        if let Some(pause) = &mut stretch.pause {
            copy_held(stretch.row, gauged.start, &pause.gauges, &mut self.gauges);
            std::mem::swap(&mut pause.spills, &mut self.spills);
        }
        for front in gauged.start..gauged.end + 2 {
            // A tile is gauged before the one beside it sends anyone in.
            if let Some(place) = stretch.awake(&gauged, front) {
                if let Some(halos) = halos {
                    self.sweep_y(&mut stretch, place, place - gauged.start, halos);
                }
                tile::gauge_tile(
                    walk,
                    Axis::X,
                    (stretch.first + place, &stretch.row[place]),
                    Rows::ALL,
                    &mut self.gauges[place % 3],
                );
            }
            if let Some(place) = stretch.awake(&carried, front.wrapping_sub(1)) {
                stretch.prefetch(walk, if halos.is_none() { front + 1 } else { usize::MAX }, &mut self.prefetch);
                self.carry_along_x(&mut stretch, place);
            }
            if let Some(place) = stretch.awake(&finished, front.wrapping_sub(2)) {
                then(place, &stretch.row[place]);
            }
        }
        if let Some(pause) = stretch.pause {
            copy_held(stretch.row, gauged.end, &self.gauges, &mut pause.gauges);
            std::mem::swap(&mut pause.spills, &mut self.spills);
        }
    }

    fn carry_along_x(&mut self, stretch: &mut Stretch, place: usize) {
        let Self { walk, gauges, passages, spills, prefetch, .. } = self;
        let [west, east] = stretch.beside(walk, place);
        let gauges = [west, Some(place), east].map(|place| place.map_or(&NO_GAUGES, |place| &gauges[place % 3]));
        let (before, after) = stretch.row.split_at_mut(place);
        let occupants = &mut after[0];
        tile::sweep_x(walk, (stretch.first + place, occupants), gauges, passages, &mut spills[place % 2], prefetch);
        if let Some(west) = west {
            tile::hand_over(
                walk,
                &spills[place % 2],
                Side::West,
                (stretch.first + place, occupants),
                &mut before[west],
            );
            tile::hand_over(walk, &spills[west % 2], Side::East, (stretch.first + west, &mut before[west]), occupants);
        }
    }

    pub fn turn(&mut self, mut stretch: Stretch, borders: &Part<&[Borders]>) {
        let walk = self.walk;
        let [measured, turned] = [0, -1].map(|lead| stretch.places(walk, lead));
        if let Some(pause) = &stretch.pause {
            copy_held(stretch.row, measured.start, &pause.densities, &mut self.densities);
        }
        for front in measured.start..=measured.end {
            if let Some(place) = stretch.awake(&measured, front) {
                self.densities[place % 3].read(walk, stretch.first + place, &stretch.row[place]);
            }
            if let Some(place) = stretch.awake(&turned, front.wrapping_sub(1)) {
                stretch.prefetch(walk, front + 1, &mut self.prefetch);
                if let Some(upcoming) = stretch.upcoming.items.get(place - turned.start) {
                    self.prefetch.add_planes(upcoming);
                }
                self.turn_tile(&mut stretch, place, borders);
            }
        }
        if let Some(pause) = stretch.pause {
            copy_held(stretch.row, measured.end, &self.densities, &mut pause.densities);
        }
    }

    fn turn_tile(&mut self, stretch: &mut Stretch, place: usize, borders: &Part<&[Borders]>) {
        let Self { walk, densities, surroundings, prefetch, .. } = self;
        let tile = stretch.first + place;
        let [west, east] =
            stretch.beside(walk, place).map(|place| place.map_or(&Densities::ZERO, |place| &densities[place % 3]));
        let [above, below] = Axis::Y.sides().map(|side| {
            let next = walk.floor.grid().tile_beside(tile, side as usize);
            next.map_or(&Border::ZERO, |next| &borders.items[next - borders.first][side.way()])
        });
        let neighbourhood = Neighbourhood { west, own: &densities[place % 3], east, below, above };
        let occupants = &mut stretch.row[place];
        if surroundings.turn(walk, (tile, occupants), &neighbourhood, prefetch) {
            occupants.news = News::Reached;
        }
        if let Some(work) = walk.afterwards {
            work(tile, occupants);
        }
    }
}
