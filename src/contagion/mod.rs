//! The paper's section 3, in its corridor, and carried by a crowd on a floor. Stress spreads by the same law.

mod agents;
mod ambient;
mod body;
mod coarsening;
mod diffusion;
mod exposure;
mod kernel;
mod kinetic;
mod mesh;
mod nearby;
mod network;
mod pyramid;
mod shares;
mod stress;

pub use agents::Agents;
pub use body::Body;
pub use exposure::Exposure;
pub use kernel::kernel;
pub use kinetic::Kinetic;
pub use stress::{Drift, Stress};
