//! Where each stream is heading. Streams with one goal share a route, which exists only while someone follows it.

mod balance;
mod choice;
mod costs;
mod crowding;
mod dead_ends;
mod lane;
mod refresh;
mod router;
mod staleness;
mod tolls;
mod way;

pub use balance::{Capacity, Choosers, balanced_waits, fewest_choosers};
pub use crowding::dislike;
pub use lane::{choices, directions};
pub use router::{Riders, Router};
pub use way::Way;
