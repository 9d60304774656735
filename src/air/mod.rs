//! The air of a building: CO₂ and infectious quanta that mix by diffusion, and what people inhale of them.
//!
//! ∂C/∂t = ∇·(K ∇C) − λ C + sources, on a mesh that is coarser than the floor's. `docs/air.md` has the model.

mod atmosphere;
mod breath;
mod close_range;
mod mesh;
mod mixing;
mod ordering;
mod renewal;
mod ventilation;

pub use atmosphere::{Atmosphere, STEP};
pub use breath::Breath;
pub use close_range::{Encounters, Mouth};
pub use mesh::{Corners, Mesh, Shares};
