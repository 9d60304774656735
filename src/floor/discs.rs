//! The local density: the people within a disc of 1 m² round a cell, over the floor that the disc holds.
//!
//! Each cell counts by its share of the disc, and only if links lead to it without turning back, so never through a wall.

use std::f64::consts::PI;
use std::sync::OnceLock;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::flood::in_either;
use super::simd::{Mask, load, only};
use super::{Bits, Floor, SIDE, Side, TILE_CELLS, Tile, vectors};

/// In m².
const AREA: f64 = 1.0;
/// In metres. Finer cells are sampled about so far apart, which bounds the work.
const FINEST: f64 = 0.1;
/// In cells, so that a row of a tile and its surroundings fits 128 bits.
const FURTHEST: i64 = 56;
const WIDTH: i64 = SIDE as i64;
const ALL_CELLS: Bits = [u16::MAX; SIDE];

/// Those of one floor.
#[derive(Debug, Default)]
pub struct Discs {
    /// In cells from the centre.
    reach: i64,
    /// The steps from the centre to each cell of a disc, with the share of that cell which is in it.
    members: Vec<([i64; 2], f32)>,
    /// By tile, once it has been needed.
    views: Vec<OnceLock<Box<View>>>,
}

/// What the discs of one tile's cells hold.
#[derive(Debug)]
struct View {
    /// By member, the cells that are not walled off from it. Empty if no wall is near.
    linked: Vec<Bits>,
    /// One over the floor in each disc, in m². Zero in closed cells.
    per_area: Tile,
}

/// The share of a square of side 1 at some place that lies within a radius of the origin.
fn share_within([x, y]: [i64; 2], radius: f64) -> f32 {
    const SAMPLES: i32 = 16;
    let along =
        |center: i64| (0..SAMPLES).map(move |at| center as f64 - 0.5 + (f64::from(at) + 0.5) / f64::from(SAMPLES));
    let squares = along(x).flat_map(|x| along(y).map(move |y| x * x + y * y));
    squares.filter(|square| *square < radius * radius).count() as f32 / SAMPLES.pow(2) as f32
}

impl Discs {
    pub fn on(floor: &Floor) -> Self {
        let spacing = floor.grid().lattice.spacing;
        let stride = ((FINEST / spacing + 1e-9) as i64).clamp(1, FURTHEST);
        let radius = ((AREA / PI).sqrt() / (stride as f64 * spacing)).max(0.5);
        let most = ((radius - 0.5).ceil() as i64).min(FURTHEST / stride);
        let places = (-most..=most).flat_map(|y| (-most..=most).map(move |x| [x, y]));
        let members = places.map(|place| (place.map(|part| part * stride), share_within(place, radius)));
        Self {
            reach: most * stride,
            members: members.filter(|(_, share)| *share > 0.0).collect(),
            views: floor.terrain.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The tiles within reach of one, itself too, each with the steps to it in cells.
    pub fn round<'a>(&self, floor: &'a Floor, tile: usize) -> impl Iterator<Item = (usize, [i64; 2])> + use<'a> {
        let (most, [column, row]) = ((self.reach + WIDTH - 1) / WIDTH, floor.grid().place(tile * TILE_CELLS));
        let steps = (-most..=most).flat_map(move |y| (-most..=most).map(move |x| [x * WIDTH, y * WIDTH]));
        steps.filter_map(move |[x, y]| Some((floor.grid().cell([column + x, row + y])? / TILE_CELLS, [x, y])))
    }

    /// The tiles whose discs may hold any of some cells of one, each with a bit for the rows of those discs.
    pub fn holding(&self, floor: &Floor, tile: usize, cells: &Bits) -> impl Iterator<Item = (usize, u16)> {
        let rows = (0..SIDE).fold(0, |rows, row| rows | u16::from(cells[row] != 0) << row);
        let (columns, reach) = (cells.iter().fold(0, |all, row| all | row), self.reach);
        let near = move |lines: u16, step: i64| {
            let first = i64::from(lines.trailing_zeros()) - reach - step;
            let end = WIDTH - i64::from(lines.leading_zeros()) + reach - step;
            (first.max(0)..end.min(WIDTH)).fold(0_u16, |near, line| near | 1 << line)
        };
        let beside = self.round(floor, tile).filter(move |(_, [x, y])| near(columns, *x) != 0 && near(rows, *y) != 0);
        beside.map(move |(other, [_, y])| (other, near(rows, y)))
    }

    /// People per m² round the cells in some rows of a tile. `people` gives those in the cells of any tile that has some.
    pub fn density<'a>(
        &self,
        floor: &Floor,
        (tile, rows): (usize, u16),
        people: impl Fn(usize) -> Option<&'a Tile>,
    ) -> Tile {
        if self.round(floor, tile).all(|(other, _)| people(other).is_none()) {
            return Tile::ZERO;
        }
        let view = self.views[tile].get_or_init(|| Box::new(self.view(floor, tile)));
        self.sums(&self.surroundings(floor, tile, people), &view.linked, rows).times(&view.per_area)
    }

    fn view(&self, floor: &Floor, tile: usize) -> View {
        let is_open = self.round(floor, tile).all(|(other, _)| floor.terrain[other].links == [ALL_CELLS; 4]);
        let linked = if is_open { Vec::new() } else { self.linked(floor, tile) };
        let (volumes, area) = (&floor.cells.volume.0, floor.cell_area() as f32);
        let held = self.sums(&self.surroundings(floor, tile, |other| volumes.get(other)), &linked, u16::MAX);
        View {
            per_area: held.zip(&volumes[tile], |held, own| if own > 0.0 { 1.0 / (held * area) } else { 0.0 }),
            linked,
        }
    }

    /// The values on a tile and within reach of it, row by row.
    fn surroundings<'a>(&self, floor: &Floor, tile: usize, values: impl Fn(usize) -> Option<&'a Tile>) -> Vec<f32> {
        let (reach, width) = (self.reach, WIDTH + 2 * self.reach);
        let mut all = vec![0.0; (width * width) as usize];
        for (values, [x, y]) in self.round(floor, tile).filter_map(|(other, step)| Some((values(other)?, step))) {
            let lines = |step: i64| (-reach - step).max(0)..(WIDTH + reach - step).min(WIDTH);
            let columns = lines(x);
            for row in lines(y) {
                let part = &values.0[row as usize][columns.start as usize..columns.end as usize];
                all[((row + y + reach) * width + columns.start + x + reach) as usize..][..part.len()]
                    .copy_from_slice(part);
            }
        }
        all
    }

    fn sums(&self, surroundings: &[f32], linked: &[Bits], rows: u16) -> Tile {
        let (mut sums, width) = (Tile::ZERO, (WIDTH + 2 * self.reach) as usize);
        let rows = rows.trailing_zeros() as usize..SIDE - rows.leading_zeros() as usize;
        dispatch!(vectors::level(), simd => for (member, (step, share)) in self.members.iter().enumerate() {
            let [x, y] = step.map(|part| (part + self.reach) as usize);
            for row in rows.clone() {
                let Some(values) = surroundings[(row + y) * width + x..].first_chunk() else { continue };
                let mut values = load(simd, values) * *share;
                if let Some(linked) = linked.get(member).filter(|linked| linked[row] != u16::MAX) {
                    values = only(Mask::from_bitmask(simd, linked[row].into()), values);
                }
                sums.0[row] = *(load(simd, &sums.0[row]) + values);
            }
        });
        sums
    }

    /// By member, the cells of a tile from which links lead to it with no step back along either axis.
    fn linked(&self, floor: &Floor, tile: usize) -> Vec<Bits> {
        let reach = self.reach;
        let mut links = vec![[0_u128; 4]; (WIDTH + 2 * reach) as usize];
        for (other, [x, y]) in self.round(floor, tile) {
            for (row, side) in (0..SIDE).flat_map(|row| Side::ALL.map(|side| (row, side))) {
                let bits = u128::from(floor.terrain[other].links[side][row]);
                if let Some(links) = usize::try_from(row as i64 + y + reach).ok().and_then(|row| links.get_mut(row)) {
                    links[side] |= if x + reach < 0 { bits >> -(x + reach) } else { bits << (x + reach) };
                }
            }
        }
        let slot = |[x, y]: [i64; 2]| ((y + reach) * (2 * reach + 1) + x + reach) as usize;
        let mut reached = vec![Bits::default(); slot([reach; 2]) + 1];
        reached[slot([0; 2])] = ALL_CELLS;
        let outwards = || (0..=reach).chain((-reach..0).rev());
        for place in outwards().flat_map(|y| outwards().map(move |x| [x, y])) {
            for axis in (0..2).filter(|axis| place[*axis] != 0) {
                let (mut from, side) = (place, if place[axis] > 0 { axis } else { axis + 2 });
                from[axis] -= place[axis].signum();
                let [x, y] = from.map(|part| (part + reach) as usize);
                let onward = std::array::from_fn(|row| reached[slot(from)][row] & (links[row + y][side] >> x) as u16);
                reached[slot(place)] = in_either(&reached[slot(place)], &onward);
            }
        }
        self.members.iter().map(|(step, _)| reached[slot(*step)]).collect()
    }
}
