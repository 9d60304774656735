//! The paper's section 2. A step is two sweeps of transport and then turning: see `schedule/band.rs`.
//!
//! - `equations/` is the model, as pure functions of a few cells' values.
//! - `tile/` takes those functions over the cells of one tile.
//! - `schedule/` decides which thread takes which tile when, and knows no equation.

mod batch;
mod block;
mod carried;
mod cellwise;
mod equations;
mod frontier;
mod games;
mod observe;
mod people;
mod rows;
mod rules;
mod schedule;
mod settle;
mod slowdowns;
mod tile;
mod transfers;

use block::PEOPLE;
pub use block::{Block, Occupants, Stream};
pub use carried::{Carried, CarriedSet, Load, Tally};
pub use equations::mixing::share_met;
pub use equations::speed::Law;
pub use games::Games;
pub use people::People;
pub use rules::{Gait, Rules, SPEED_CLASSES, TopSpeeds, Walk, extra_meetings, time_step};
pub use slowdowns::Slowdowns;
