//! A run at one moment as plain arrays, the same that `--frames` writes.

use super::{Quantity, Run};
use crate::floor::{Field, Floor, TILE_CELLS};

/// The grid at one moment. Arrays run row by row from the lowest y, and are zero off the floor.
///
/// For a corridor, columns are its cells, rows are levels of exposure, and `density` is h: people per metre.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// Columns and rows.
    pub cells: [usize; 2],
    /// People per m².
    pub density: Vec<f32>,
    /// The mean exposure of those who are not spreaders. For a corridor, q* in each column.
    pub exposure: Vec<f32>,
    /// The mean stress of those in each cell. Empty for a corridor.
    pub stress: Vec<f32>,
    /// The mean velocity along x and y, in m/s. Empty for a corridor.
    pub velocity: Vec<[f32; 2]>,
    /// In ppm. Empty without `air`.
    pub co2: Vec<f32>,
    /// Per m³. Empty without `air`.
    pub quanta: Vec<f32>,
}

fn rows(floor: &Floor, storey: usize, field: &Field) -> Vec<f32> {
    let (deck, lattice) = (&floor.decks[storey], floor.lattice_of(storey));
    let [columns, rows] = lattice.size;
    let mut values = vec![0.0; columns * rows];
    for cell in (deck.tiles.start * TILE_CELLS..deck.tiles.end * TILE_CELLS).filter(|cell| floor.cells.is_open(*cell)) {
        let [column, row] = lattice.place_of(floor.grid().center(cell) - deck.shift);
        values[row as usize * columns + column as usize] = field[cell];
    }
    values
}

impl Run {
    /// Of the first so many storeys.
    pub fn snapshots(&self, most: usize) -> Vec<Snapshot> {
        match self {
            Self::Plan(run) => {
                let [density, exposure, stress] =
                    [Quantity::Density, Quantity::Exposure, Quantity::Stress].map(|quantity| run.field(quantity));
                let velocity = run.velocity();
                let air = [Quantity::Co2, Quantity::Quanta].map(|own| run.breathing().map(|_| run.field(own)));
                let of = |storey: usize| {
                    let [x, y] = velocity.each_ref().map(|along| rows(run.floor(), storey, along));
                    let [co2, quanta] =
                        air.each_ref().map(|own| own.as_ref().map_or(Vec::new(), |own| rows(run.floor(), storey, own)));
                    Snapshot {
                        co2,
                        quanta,
                        cells: run.floor().lattice_of(storey).size,
                        density: rows(run.floor(), storey, &density),
                        exposure: rows(run.floor(), storey, &exposure),
                        stress: rows(run.floor(), storey, &stress),
                        velocity: x.into_iter().zip(y).map(<[f32; 2]>::from).collect(),
                    }
                };
                (0..run.floor().decks.len().min(most)).map(of).collect()
            }
            Self::Corridor(run) => {
                let (profile, [cells, steps]) = (run.profile(), run.corridor.mesh());
                let [density, exposure] =
                    [profile.distribution, profile.ambient].map(|all| all.into_iter().map(|v| v as f32).collect());
                vec![Snapshot {
                    cells: [cells, steps + 1],
                    density,
                    exposure,
                    stress: Vec::new(),
                    velocity: Vec::new(),
                    co2: Vec::new(),
                    quanta: Vec::new(),
                }]
            }
        }
    }
}
