//! The paper's section 2. A step is two sweeps of transport and then turning: see `schedule/band.rs`.
//!
//! - `equations/` is the model, as pure functions of a few cells' values.
//! - `tile/` takes those functions over the cells of one tile.
//! - `schedule/` decides which thread takes which tile when, and knows no equation.

mod equations;
mod observe;
mod people;
mod rules;
mod schedule;
mod settle;
#[cfg(test)]
mod tests;
mod tile;
mod transfers;

pub use equations::speed::Law;
pub use people::{AGITATION, Block, EXPOSURE, Load, Occupants, PEOPLE, People, SPREADERS, Stream};
pub use rules::{Gait, Rules, SPEED_CLASSES, Walk, extra_meetings, time_step};
