//! How people come onto the floor: as crowds at once or through sources over time, and after a delay.

mod arrivals;
mod crowds;
mod sources;

pub use arrivals::Demand;
pub use crowds::{ThinCrowd, off_the_floor, overfull};
pub use sources::Opening;
