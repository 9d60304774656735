//! The solver's background task. Orders go in and reports come out, and neither side waits.

pub mod handle;
pub mod lane;
pub mod look_ahead;
pub mod messages;
pub mod rewind;
pub mod worker;
