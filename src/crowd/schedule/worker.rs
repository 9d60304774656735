//! The three stages of a step, on a stretch of one row of tiles. Each stage leaves what the next one needs from the rows
//! above and below.

use std::ops::Range;

use super::stretch::{Part, Stretch};
use crate::crowd::tile::{self, Border, Halo, Scratch};
use crate::crowd::{Occupants, Walk};
use crate::floor::{Axis, Side};

/// A tile's bottom and top rows, for turning.
pub type Borders = [Border; 2];

/// What all who work on a step have in common.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub walk: &'a Walk<'a>,
    pub first_axis: Axis,
    /// Tells this step's halos from older ones.
    pub step: u64,
}

impl Job<'_> {
    pub fn work(self, work: impl FnOnce(&mut Worker)) {
        Scratch::with(|scratch| work(&mut Worker { job: self, scratch }));
    }
}

pub struct Worker<'a> {
    pub job: Job<'a>,
    pub scratch: &'a mut Scratch,
}

/// The x sweep gauges this many columns ahead of those that it finishes.
const LEAD: i64 = 2;

impl Worker<'_> {
    /// The tiles of a row that `sweep_up_to_y` reads first, for a stretch of these columns.
    pub fn first_read(&self, row: Range<usize>, columns: &Range<i64>) -> Range<usize> {
        self.job.walk.floor.grid().tiles_in(row, columns.start + LEAD..columns.end + LEAD)
    }

    /// The x sweep if it comes first, and the halos for the y sweep.
    pub fn sweep_up_to_y(&mut self, stretch: Stretch, halos: &mut [Halo]) {
        let walk = self.job.walk;
        let first = stretch.first;
        let places = stretch.places(walk, if self.job.first_axis == Axis::X { 0 } else { LEAD });
        let step = self.job.step;
        let mut publish =
            |place: usize, occupants: &Occupants| halos[place].publish(walk, (first + place, step), occupants);
        if self.job.first_axis == Axis::X {
            return self.sweep_x(stretch, None, &mut publish);
        }
        for place in places.filter(|&place| stretch.row[place].is_awake) {
            publish(place, &stretch.row[place]);
        }
    }

    /// The y sweep, the x sweep if it comes second, and the borders for turning. `halos` are those of the row below, of
    /// this one and of the one above.
    pub fn sweep_from_y(&mut self, mut stretch: Stretch, halos: &[Part<&[Halo]>; 3], borders: &mut [Borders]) {
        let walk = self.job.walk;
        let first = stretch.first;
        let mut publish =
            |place: usize, occupants: &Occupants| Border::read(&mut borders[place], walk, first + place, occupants);
        if self.job.first_axis == Axis::Y {
            return self.sweep_x(stretch, Some(halos), &mut publish);
        }
        self.scratch.gauges.widen_to(1);
        for place in stretch.places(walk, 0) {
            if stretch.row[place].is_awake {
                self.sweep_y(&mut stretch, [place, 0], halos);
                publish(place, &stretch.row[place]);
            }
        }
    }

    /// For the tile at a place, with the pane of gauges at another.
    fn sweep_y(&mut self, stretch: &mut Stretch, [place, pane]: [usize; 2], halos: &[Part<&[Halo]>; 3]) {
        let Scratch { gauges, passages, prefetch, .. } = self.scratch;
        let tile = stretch.first + place;
        let [below, above] = [(Side::South, &halos[0]), (Side::North, &halos[2])].map(|(side, row)| {
            let next = self.job.walk.floor.grid().tile_beside(tile, side as usize)?;
            let halo = row.items.get(next - row.first)?;
            ((halo.tile, halo.step) == (next, self.job.step) && halo.is_linked[side.opposite().way()]).then_some(halo)
        });
        let own = &halos[1].items[tile - halos[1].first];
        let occupants = &mut stretch.row[place];
        tile::sweep_y(
            self.job.walk,
            (tile, occupants),
            (own, [below, above]),
            &mut gauges.pane_mut(pane),
            passages,
            prefetch,
        );
    }

    /// With `halos`, each tile has its y sweep just before. Calls `then` on each finished tile while it is in the cache.
    fn sweep_x(
        &mut self,
        mut stretch: Stretch,
        halos: Option<&[Part<&[Halo]>; 3]>,
        then: &mut dyn FnMut(usize, &Occupants),
    ) {
        let walk = self.job.walk;
        let gauged = stretch.places(walk, LEAD);
        let carried = stretch.places(walk, 1);
        let finished = stretch.places(walk, 0);
        self.scratch.gauges.widen_to(stretch.row.len());
        if let Some(pause) = &mut stretch.pause {
            pause.gauges.restore(stretch.row, gauged.start, &mut self.scratch.gauges);
            std::mem::swap(&mut pause.spills, &mut self.scratch.spills);
        }
        for front in gauged.start..gauged.end + 2 {
            // A tile is gauged before the one beside it sends anyone in.
            if let Some(place) = stretch.awake(&gauged, front) {
                if let Some(halos) = halos {
                    self.sweep_y(&mut stretch, [place, place], halos);
                }
                let on = (stretch.first + place, &stretch.row[place]);
                tile::gauge_tile(walk, Axis::X, on, u16::MAX, &mut self.scratch.gauges.pane_mut(place));
            }
            if let Some(place) = stretch.awake(&carried, front.wrapping_sub(1)) {
                self.carry_along_x(&mut stretch, place);
            }
            if let Some(place) = stretch.awake(&finished, front.wrapping_sub(2)) {
                then(place, &stretch.row[place]);
            }
        }
        if let Some(pause) = stretch.pause {
            pause.gauges.keep(stretch.row, gauged.end, &self.scratch.gauges);
            std::mem::swap(&mut pause.spills, &mut self.scratch.spills);
        }
    }

    fn carry_along_x(&mut self, stretch: &mut Stretch, place: usize) {
        let walk = self.job.walk;
        let Scratch { gauges, passages, spills, prefetch, .. } = self.scratch;
        stretch.clear_beside(place, gauges);
        let has_west = stretch.has_west(walk, place);
        let tile = stretch.first + place;
        let (before, after) = stretch.row.split_at_mut(place);
        let occupants = &mut after[0];
        tile::sweep_x(walk, (tile, occupants), gauges.pane(place), passages, &mut spills[place % 2], prefetch);
        if let Some(west) = before.last_mut().filter(|_| has_west) {
            tile::hand_over(walk, &spills[place % 2], Side::West, (tile, occupants), west);
            tile::hand_over(walk, &spills[(place - 1) % 2], Side::East, (tile - 1, west), occupants);
        }
    }

    pub fn turn(&mut self, mut stretch: Stretch, borders: &Part<&[Borders]>) {
        let walk = self.job.walk;
        let Scratch { densities, surroundings, prefetch, .. } = self.scratch;
        let measured = stretch.places(walk, 0);
        let turned = stretch.places(walk, -1);
        densities.widen_to(stretch.row.len());
        if let Some(pause) = &stretch.pause {
            pause.densities.restore(stretch.row, measured.start, densities);
        }
        for front in measured.start..=measured.end {
            if let Some(place) = stretch.awake(&measured, front) {
                tile::read_densities(
                    walk,
                    (stretch.first + place, &stretch.row[place]),
                    &mut densities.pane_mut(place),
                );
            }
            let Some(place) = stretch.awake(&turned, front.wrapping_sub(1)) else { continue };
            let tile = stretch.first + place;
            stretch.clear_beside(place, densities);
            for side in Axis::Y.sides() {
                let next = walk.floor.grid().tile_beside(tile, side as usize);
                let border = next.map_or(&Border::ZERO, |next| &borders.items[next - borders.first][side.way()]);
                border.show(side, &mut densities.pane_mut(place));
            }
            let occupants = &mut stretch.row[place];
            if surroundings.turn(walk, (tile, occupants), densities.pane(place), prefetch) {
                occupants.has_news = true;
            }
            if let Some(work) = walk.afterwards {
                work(tile, occupants);
            }
        }
        if let Some(pause) = &mut stretch.pause {
            pause.densities.keep(stretch.row, measured.end, densities);
        }
    }
}
