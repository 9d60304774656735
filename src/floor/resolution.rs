//! Chooses the cell size, and refuses a grid that is too large.

use super::{Lattice, Outline, SIDE, Walls};
use crate::scenario::Region;
use crate::scenario::limits::{MAX_EXTENT, MAX_FLOOR_CELLS, MAX_GRID_CELLS};
use crate::scenario::{Point, Problem};

/// The sizes that are chosen from, in metres.
pub const SIZES: [f64; 8] = [0.1, 0.125, 0.2, 0.25, 0.3, 0.4, 0.5, 1.0];
/// With fewer cells across it, a door's flow depends on how it lies on the grid.
pub const CELLS_ACROSS_A_DOOR: f64 = 4.0;
/// A narrow door may ask for up to this many cells on the floor.
const AFFORDABLE_CELLS: f64 = 150_000.0;
/// And all storeys together for this many.
const AFFORDABLE_IN_A_BUILDING: f64 = 1e6;

/// The coarsest that is chosen for a floor of this area.
fn usual_cell_size(area: f64) -> f64 {
    match area {
        ..2500.0 => 0.25,
        ..500_000.0 => 0.5,
        _ => 1.0,
    }
}

/// The finest that any storey asks for, as long as the building stays within bounds. Each is given by its open floor.
pub fn automatic_cell_size(storeys: &[Region]) -> f64 {
    let areas = || storeys.iter().map(Region::area);
    let largest = areas().fold(0.0, f64::max);
    let wanted = storeys.iter().map(|floor| cell_size_for(floor, largest)).fold(f64::INFINITY, f64::min);
    let is_affordable =
        |size: &f64| storeys.len() == 1 || areas().sum::<f64>() / (size * size) <= AFFORDABLE_IN_A_BUILDING;
    wanted.max(SIZES.into_iter().find(is_affordable).unwrap_or(1.0))
}

/// `area` is that of the largest storey.
fn cell_size_for(floor: &Region, area: f64) -> f64 {
    let usual = usual_cell_size(area);
    let gaps = Walls::of(floor).gaps(floor, CELLS_ACROSS_A_DOOR * usual);
    let wanted = gaps.iter().fold(usual, |size: f64, gap| size.min(gap.width / CELLS_ACROSS_A_DOOR + 1e-4));
    let fine_enough = SIZES.into_iter().rfind(|size| *size <= wanted).unwrap_or(SIZES[0]);
    let affordable = SIZES.into_iter().find(|size| area / (size * size) <= AFFORDABLE_CELLS).unwrap_or(usual);
    fine_enough.max(affordable).min(usual)
}

/// Memory goes by the tile, and a long thin floor touches many. Crowded walls share theirs. The sheet has so many `rows`.
pub fn cells_in_tiles(outline: &Outline, lattice: &Lattice, rows: usize) -> f64 {
    let along_walls = outline.open.perimeter() / lattice.spacing * SIDE as f64 / 2.0;
    (outline.open.area() / lattice.spacing.powi(2) + along_walls).min(lattice.size[0] as f64 * rows as f64)
}

/// Refuses a grid beyond the limits, before anything is allocated for it. The sheet has so many `rows`.
pub fn check_size(outline: &Outline, lattice: &Lattice, rows: usize) -> Result<(), Problem> {
    let (spacing, Point { x, y }) = (lattice.spacing, lattice.bounds().size());
    let on_floor = outline.open.area() / (spacing * spacing);
    let in_box = lattice.size[0] as f64 * rows as f64;
    let in_tiles = || cells_in_tiles(outline, lattice, rows);
    let needs = if on_floor > MAX_FLOOR_CELLS {
        format!("about {on_floor:.0} cells of floor; allowed: {MAX_FLOOR_CELLS}")
    } else if in_tiles() > 2.0 * MAX_FLOOR_CELLS {
        format!("about {:.0} cells on and beside its floor; allowed: {}", in_tiles(), 2.0 * MAX_FLOOR_CELLS)
    } else if in_box > MAX_GRID_CELLS || x.max(y) > 2.0 * MAX_EXTENT {
        format!("a grid of {in_box:.0} cells; allowed: {MAX_GRID_CELLS}, over at most {} m", 2.0 * MAX_EXTENT)
    } else {
        return Ok(());
    };
    let cure = match x.max(y) > 2000.0 {
        true => "Are the coordinates in millimetres? They must be in metres",
        false => "Use a larger cell_size",
    };
    Err(Problem::error(
        "cell_size",
        format!("a plan of {x:.0} × {y:.0} m in cells of {spacing} m needs {needs}. {cure}"),
    ))
}

impl Outline {
    /// Refuses a floor that is too large even for the coarsest cells that it can be given.
    pub fn check_size(&self, cell_size: Option<f64>) -> Result<(), Problem> {
        let spacing = cell_size.unwrap_or_else(|| usual_cell_size(self.open.area()));
        let lattice = Lattice::over(self.bounds.unwrap_or_default(), spacing);
        check_size(self, &lattice, lattice.size[1])
    }
}
