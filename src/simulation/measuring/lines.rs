//! Counts those who cross a line, each way.

use std::collections::BTreeMap;

use crate::crowd::Stream;
use crate::floor::{Floor, TILE_CELLS, Tile};
use crate::scenario::Plan;

/// An individual who crosses back within so many seconds has not crossed. A slanted line is a staircase of faces, which even a
/// straight walker may cross both ways.
const SECOND_THOUGHTS: f64 = 1.5;

/// One way through a face of a line.
#[derive(Clone, Copy, Debug)]
struct Face {
    within: usize,
    side: usize,
    line: usize,
    stretch: usize,
    sign: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Lines {
    /// By the tile of the cell that people leave.
    faces: BTreeMap<usize, Vec<Face>>,
    /// Those tiles, in order.
    pub tiles: Vec<usize>,
    /// The net number so far in this step, by line, stretch and stream.
    crossed: BTreeMap<(usize, usize, Stream), f64>,
    /// The individuals who have crossed in this step: the line, the way, and their weight, which is negative if they have
    /// taken a crossing back.
    steps: Vec<(usize, usize, f64)>,
    /// By person and line, the sign and the time of a crossing that can still be taken back.
    recent: BTreeMap<(usize, usize), (f64, f64)>,
}

impl Lines {
    pub fn new(plan: &Plan, floor: &Floor) -> Self {
        let mut faces: BTreeMap<usize, Vec<Face>> = BTreeMap::new();
        for (line, drawn) in plan.lines.iter().enumerate() {
            let storey = plan.storey_of(&drawn.storey);
            let [from, to] = [drawn.from, drawn.to].map(|end| end + floor.decks[storey].shift);
            let stretches = (from.distance(to) / plan.model.constants.line_stretch).round().max(1.0);
            for face in floor
                .cells
                .crossings(from, to)
                .into_iter()
                .filter(|face| floor.storey_of_tile(face.cell / TILE_CELLS) == storey)
            {
                let along = (floor.grid().center(face.cell) - from).dot(to - from) / (to - from).dot(to - from);
                let stretch = (along * stretches).clamp(0.0, stretches - 1.0) as usize;
                for (cell, side, sign) in [(face.cell, face.axis, face.sign), (face.beyond, face.axis + 2, -face.sign)]
                {
                    let counted = Face { within: cell % TILE_CELLS, side, line, stretch, sign };
                    faces.entry(cell / TILE_CELLS).or_default().push(counted);
                }
            }
        }
        Self { tiles: faces.keys().copied().collect(), faces, ..Self::default() }
    }

    /// `outflow` has those of a stream who have left each cell of a tile, by side.
    pub fn note(&mut self, tile: usize, stream: Stream, outflow: &[Tile; 4]) {
        for face in self.faces.get(&tile).into_iter().flatten() {
            let people = outflow[face.side].cells()[face.within];
            if people != 0.0 {
                *self.crossed.entry((face.line, face.stretch, stream)).or_default() += face.sign * f64::from(people);
            }
        }
    }

    /// An individual leaves a cell by a side.
    pub fn note_step(&mut self, person: usize, (cell, side): (usize, usize), people: f64, time: f64) {
        let faces = self.faces.get(&(cell / TILE_CELLS)).into_iter().flatten();
        for Face { line, sign, .. } in faces.filter(|face| (face.within, face.side) == (cell % TILE_CELLS, side)) {
            self.recent.retain(|_, (_, at)| time - *at < SECOND_THOUGHTS);
            if self.recent.remove(&(person, *line)).is_some_and(|(last, _)| last != *sign) {
                self.steps.push((*line, usize::from(*sign > 0.0), -people));
            } else {
                self.recent.insert((person, *line), (*sign, time));
                self.steps.push((*line, usize::from(*sign < 0.0), people));
            }
        }
    }

    /// The individuals who have crossed since the last time: by line, the way and their weight.
    pub fn take_steps(&mut self) -> Vec<(usize, usize, f64)> {
        std::mem::take(&mut self.steps)
    }

    /// Ends a step. Gives those who crossed each of so many lines forwards and backwards.
    pub fn take(&mut self, count: usize) -> Vec<[f64; 2]> {
        let mut crossed = vec![[0.0; 2]; count];
        for ((line, ..), people) in std::mem::take(&mut self.crossed) {
            crossed[line][usize::from(people < 0.0)] += people.abs();
        }
        crossed
    }
}
