//! People who are followed one by one: those of thin crowds, and all who come by a source.
//!
//! Each is a `Person` from being put down to leaving, and is counted as nothing else. On thin floor they walk by
//! themselves, and before whatever serves at a rate they stand in a `Line`. In a crowd they cast a shadow into the kinetic
//! density, and move with its flow. `step.rs` lists what is done in which order.

mod approaches;
mod choosing;
mod crowding;
mod doorways;
mod draws;
mod editing;
mod entering;
mod journeys;
mod lifts;
mod lines;
mod lounges;
mod missing;
mod neighbours;
mod observing;
mod openness;
mod person;
mod serving;
mod shadows;
mod spots;
mod stairs;
mod state;
mod step;
mod walking;

pub use journeys::Journey;
pub use observing::Figure;
pub use person::{Activity, Person};
pub use state::{Individuals, World};
