//! The paper's section 2: the speed law, the tables of games, transport and turning.

mod balance;
mod band;
mod fetch;
mod flux;
mod frontier;
mod games;
mod headings;
mod lax_friedrichs;
mod observe;
mod people;
mod rim;
mod rules;
mod settle;
mod speed;
mod step;
mod stretch;
#[cfg(test)]
mod tests;
mod transport;
mod turning;
mod upwind;
mod worker;

pub use crate::floor::lanes;
pub use people::{Block, EXPOSURE, Load, Occupants, PEOPLE, People, QUANTITIES, SPREADERS, Stream};
pub use rules::{Gait, Rules, Walk, time_step};
pub use speed::Law;
