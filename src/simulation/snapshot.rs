//! A run at one moment as plain arrays, the same that `--frames` writes.

use super::{Quantity, Run, Simulation};
use crate::floor::{Field, Floor};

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
    /// The mean velocity along x and y, in m/s. Empty for a corridor.
    pub velocity: Vec<[f32; 2]>,
}

fn rows(floor: &Floor, field: &Field) -> Vec<f32> {
    let [columns, rows] = floor.grid().lattice.size;
    let mut values = vec![0.0; columns * rows];
    for cell in floor.cells.open() {
        let [column, row] = floor.grid().place(cell);
        values[row as usize * columns + column as usize] = field[cell];
    }
    values
}

impl Simulation {
    /// The state of the grid now.
    pub fn snapshot(&self) -> Snapshot {
        match &self.run {
            Run::Plan(run) => {
                let [x, y] = run.velocity().map(|along| rows(&run.floor, &along));
                Snapshot {
                    cells: run.floor.grid().lattice.size,
                    density: rows(&run.floor, &run.field(Quantity::Density)),
                    exposure: rows(&run.floor, &run.field(Quantity::Exposure)),
                    velocity: x.into_iter().zip(y).map(<[f32; 2]>::from).collect(),
                }
            }
            Run::Corridor(run) => {
                let (profile, [cells, steps]) = (run.profile(), run.corridor.mesh());
                let [density, exposure] =
                    [profile.distribution, profile.ambient].map(|all| all.into_iter().map(|v| v as f32).collect());
                Snapshot { cells: [cells, steps + 1], density, exposure, velocity: Vec::new() }
            }
        }
    }
}
