//! Work in the background. On the desktop a job has threads of its own, and in a browser jobs take turns with the picture.

mod crew;
mod task;
#[cfg(not(target_family = "wasm"))]
mod threads;
#[cfg(target_family = "wasm")]
mod turns;

pub use crew::{Crew, STACK, WAKE, wake};
pub use task::{Job, Outbox};
#[cfg(not(target_family = "wasm"))]
use threads as runtime;
#[cfg(target_family = "wasm")]
use turns as runtime;
#[cfg(target_family = "wasm")]
pub use turns::take_turns;
