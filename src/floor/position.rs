//! Places that lie anywhere in a cell, and straight moves between them along the links.

use smallvec::{SmallVec, smallvec};

use super::{Floor, STEPS, TILE_CELLS};
use crate::scenario::{Point, point};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    pub cell: usize,
    /// From the cell's centre, in cells: at most a half along each axis.
    pub offset: Point,
}

/// Cells, each with its share of one person.
pub type Footprint = SmallVec<[(usize, f32); 128]>;

/// How much someone counts at a squared distance, with 1 at their own place and 0 from `reach` on.
pub fn bump(squared: f64, reach: f64) -> f64 {
    (1.0 - squared / (reach * reach)).max(0.0).powi(2)
}

impl Position {
    pub fn center_of(cell: usize) -> Self {
        Self { cell, offset: Point::default() }
    }

    pub fn tile(self) -> usize {
        self.cell / TILE_CELLS
    }

    /// The multiple of a move at which it first meets a face of the cell, and that side.
    pub fn first_face(self, by: Point) -> (f64, usize) {
        let until = |axis: usize| match by[axis] {
            0.0 => f64::INFINITY,
            along => ((0.5_f64.copysign(along) - self.offset[axis]) / along).max(0.0),
        };
        let axis = usize::from(until(1) < until(0));
        (until(axis), if by[axis] > 0.0 { axis } else { axis + 2 })
    }

    /// From the face on one side into the cell `beyond` it.
    pub fn cross(&mut self, side: usize, beyond: usize) {
        self.cell = beyond;
        self.offset = self.offset - point(STEPS[side][0] as f64, STEPS[side][1] as f64);
    }
}

impl Floor {
    /// On the sheet. In a cell that a wall cuts, it may lie in the wall.
    pub fn point_of(&self, position: Position) -> Point {
        self.grid().center(position.cell) + position.offset * self.grid().lattice.spacing
    }

    /// The same, but always on the floor.
    pub fn point_on_floor(&self, position: Position) -> Point {
        if self.cells.is_inland(position.cell) {
            return self.point_of(position);
        }
        // The links are true paths, so beside a wall people are shown on them.
        let along = |axis: usize| {
            let side = if position.offset[axis] > 0.0 { axis } else { axis + 2 };
            if self.cells.is_linked(position.cell, side) { position.offset[axis] } else { 0.0 }
        };
        let (x, y, center) = (along(0), along(1), self.grid().center(position.cell));
        let on_link = if x.abs() > y.abs() { point(x, 0.0) } else { point(0.0, y) };
        let [free, on_link] = [point(x, y), on_link].map(|offset| self.point_of(Position { offset, ..position }));
        if self.walls.between(center, free) { on_link } else { free }
    }

    pub fn position_at(&self, p: Point) -> Option<Position> {
        let cell = self.cells.open_at(self.grid().lattice.place_of(p))?;
        Some(Position { cell, offset: (p - self.grid().center(cell)) * self.grid().lattice.spacing.recip() })
    }

    /// Goes straight on by so many metres, through linked faces that it `may_cross` from a cell by a side. Gives where it
    /// ends, and whether that is all the way.
    pub fn trace(
        &self,
        mut at: Position,
        by: Point,
        mut may_cross: impl FnMut(usize, usize) -> bool,
    ) -> (Position, bool) {
        let (by, mut left) = (by * self.grid().lattice.spacing.recip(), 1.0);
        loop {
            let (until, side) = at.first_face(by);
            at.offset = at.offset + by * until.min(left);
            if until >= left {
                return (at, true);
            }
            match self.cells.linked(at.cell, side).filter(|_| may_cross(at.cell, side)) {
                Some(beyond) => at.cross(side, beyond),
                None => return (at, false),
            }
            left -= until;
        }
    }

    /// Spreads one person over the floor within so many metres, and never through a wall.
    pub fn footprint(&self, at: Position, reach: f64) -> Footprint {
        self.footprint_by(at, reach, |_, _| true)
    }

    /// The same, only through the faces that it `may_cross` from a cell by a side.
    pub fn footprint_by(&self, at: Position, reach: f64, may_cross: impl Fn(usize, usize) -> bool) -> Footprint {
        let reach = (reach / self.grid().lattice.spacing).max(1.0);
        let half = reach as i64 + 1;
        let slot = |[x, y]: [i64; 2]| ((y + half) * (2 * half + 1) + x + half) as usize;
        let weight = |[x, y]: [i64; 2]| {
            let apart = point(x as f64, y as f64) - at.offset;
            bump(apart.dot(apart), reach) as f32
        };
        let mut is_seen: SmallVec<[bool; 512]> = smallvec![false; slot([half, half]) + 1];
        let mut places: SmallVec<[[i64; 2]; 128]> = smallvec![[0, 0]];
        let mut cells: Footprint = smallvec![(at.cell, weight([0, 0]) * self.cells.volume[at.cell])];
        is_seen[slot([0, 0])] = true;
        let mut done = 0;
        while let Some(&(cell, _)) = cells.get(done) {
            for (side, step) in STEPS.into_iter().enumerate() {
                let place = [places[done][0] + step[0], places[done][1] + step[1]];
                let is_new = weight(place) > 0.0 && !is_seen[slot(place)];
                if let Some(next) = self.cells.linked(cell, side).filter(|_| is_new && may_cross(cell, side)) {
                    is_seen[slot(place)] = true;
                    places.push(place);
                    cells.push((next, weight(place) * self.cells.volume[next]));
                }
            }
            done += 1;
        }
        let all: f32 = cells.iter().map(|(_, share)| share).sum::<f32>().max(1e-12);
        cells.iter_mut().for_each(|(_, share)| *share /= all);
        cells
    }
}
