//! Counts those who cross a line, each way.

use std::collections::BTreeMap;

use crate::crowd::Stream;
use crate::floor::{Floor, TILE_CELLS, Tile};
use crate::scenario::Plan;

/// In metres. A stream's crossings cancel within a stretch of this length, since a slanted line is a staircase of
/// faces, which even a straight walker may cross both ways.
const STRETCH: f64 = 2.0;

/// One way through a face of a line.
#[derive(Clone, Copy, Debug)]
struct Tally {
    within: usize,
    side: usize,
    line: usize,
    stretch: usize,
    sign: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Lines {
    /// By the tile of the cell that people leave.
    tallies: BTreeMap<usize, Vec<Tally>>,
    /// Those tiles, in order.
    pub tiles: Vec<usize>,
    /// The net number so far in this step, by line, stretch and stream.
    crossed: BTreeMap<(usize, usize, Stream), f64>,
}

impl Lines {
    pub fn new(plan: &Plan, floor: &Floor) -> Self {
        let mut tallies: BTreeMap<usize, Vec<Tally>> = BTreeMap::new();
        for (line, drawn) in plan.lines.iter().enumerate() {
            let storey = plan.storey_of(&drawn.storey);
            let [from, to] = [drawn.from, drawn.to].map(|end| end + floor.decks[storey].shift);
            let stretches = (from.distance(to) / STRETCH).round().max(1.0);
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
                    let tally = Tally { within: cell % TILE_CELLS, side, line, stretch, sign };
                    tallies.entry(cell / TILE_CELLS).or_default().push(tally);
                }
            }
        }
        Self { tiles: tallies.keys().copied().collect(), tallies, crossed: BTreeMap::new() }
    }

    /// `outflow` has those of a stream who have left each cell of a tile, by side.
    pub fn note(&mut self, tile: usize, stream: Stream, outflow: &[Tile; 4]) {
        for tally in self.tallies.get(&tile).into_iter().flatten() {
            let people = outflow[tally.side].cells()[tally.within];
            if people != 0.0 {
                *self.crossed.entry((tally.line, tally.stretch, stream)).or_default() += tally.sign * f64::from(people);
            }
        }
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
