//! Works a plan's schedule out into what a run needs: a gate for each flight, and groups for its passengers.

mod gates;
mod passengers;
mod transfers;
mod worked_out;

pub use gates::Allocation;
pub use worked_out::{flight_of_key, warnings};
