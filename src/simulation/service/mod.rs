//! Exits and stops: whom they take and how fast, the queues before them, and those who wait in a stop.

mod exits;
mod lounge;
mod queue_lengths;
mod queues;
mod seating;
mod server;
mod state;
mod stops;

pub use state::Service;
