//! The paper's section 2: the speed law, the tables of games, transport and turning.

mod faces;
mod games;
mod observe;
mod people;
mod rim;
mod rules;
mod settle;
mod speed;
mod step;
mod transport;
mod turning;
mod worker;

pub use crate::floor::lanes;
pub use people::{Block, EXPOSURE, Load, Occupants, PEOPLE, People, QUANTITIES, SPREADERS, Stream};
pub use rules::{Gait, Rules, Walk, time_step};
pub use speed::Law;
