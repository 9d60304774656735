//! Exits and stops: whom they take and how fast, the queues before them, and those who wait in a stop.

mod cells;
mod exits;
mod fullness;
mod lounge;
mod queue_lengths;
mod queues;
mod seating;
mod server;
mod sharing;
mod state;
mod stops;
mod tracing;

pub use state::Service;
