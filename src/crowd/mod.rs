//! The paper's section 2. A step is two sweeps of transport and then turning: see `schedule/band.rs`.
//!
//! - `equations/` is the model, as pure functions of a few cells' values.
//! - `tile/` takes those functions over the cells of one tile.
//! - `schedule/` decides which thread takes which tile when, and knows no equation.

mod carried;
mod equations;
mod observe;
mod people;
mod rules;
mod schedule;
mod settle;
mod slowdowns;
mod tile;
mod transfers;

pub use carried::{Carried, CarriedSet, Load, Tally};
pub use equations::speed::Law;
use people::PEOPLE;
pub use people::{Block, Occupants, People, Stream};
pub use rules::{Gait, Rules, SPEED_CLASSES, TopSpeeds, Walk, extra_meetings, time_step};
pub use slowdowns::Slowdowns;
