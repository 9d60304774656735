//! The plan in the middle of the window.

pub mod following;
pub mod gestures;
pub mod panes;
pub mod parts;
pub mod pictures;
pub mod probe;
pub mod problems;
pub mod remarks;
pub mod trials;
mod turntable;
