//! A scenario's geometry as a grid: apertures, quality, exits, routes, and the problems that only the grid shows.

mod apertures;
mod blur;
mod cells;
mod clearance;
mod doorways;
pub mod eikonal;
pub mod flood;
mod footprints;
mod grid;
mod making;
mod one_way;
mod outline;
mod painting;
mod patch;
mod patches;
mod position;
mod problems;
mod relaxation;
mod resolution;
mod route;
mod scan;
mod sealing;
mod sheet;
mod side;
pub mod simd;
mod storeys;
mod straight;
mod terrain;
pub mod vectors;
mod walls;
mod whole;

pub use cells::Cells;
pub use grid::{Field, Grid, Lattice, Row, SIDE, STEPS, TILE_CELLS, TILES_PER_TASK, Tile};
pub use one_way::is_against;
pub use outline::Outline;
pub use patch::Patch;
pub use patches::Crossing;
pub use position::{Footprint, Position, bump};
#[cfg(test)]
pub use route::turn_towards;
pub use route::{FOLLOW_AIM, HEADINGS, Route, Steering, way_down};
pub use sheet::{Deck, Landing, Sheet};
pub use side::{Axis, Side};
pub use terrain::{Bits, Terrain};
pub use walls::{Walls, segments_cross};
pub use whole::Floor;
