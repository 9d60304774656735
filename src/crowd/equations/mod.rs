//! The model, as pure functions. Each takes a vector of any width, with a number for each cell.
//!
//! Densities are over ρ_M, speeds over the walkers' free speed times the scenario's α, and flows over both. `docs/model.md` has the reasons,
//! and `tests/solver/reference.rs` says the same in plain numbers.

pub mod bearing;
pub mod encounters;
pub mod flux;
pub mod headings;
pub mod lax_friedrichs;
pub mod mixing;
pub mod sight;
pub mod speed;
pub mod tables;
pub mod upwind;
pub mod vector;
