//! People on their way from one storey to another.
//!
//! A connector is no part of the grid. It takes people from the cells of one landing, holds them as numbers, and puts
//! them down on another. Routes cross it by a `Link`. Stairs and escalators are both called stairways here.

mod alighting;
mod boarding;
mod car;
mod choosing;
mod control;
mod dispatch;
mod forecast;
mod guests;
mod links;
mod offer;
mod renewal;
mod riding;
mod stairway;
mod state;
mod told;
mod waits;

pub use guests::Guest;
pub use links::links;
pub use state::{Connectors, Riding, Whereabouts};
