//! The crowd model against the paper's equations, exact solutions, symmetries and conservation.

#[path = "../common/mod.rs"]
mod common;
mod numerics;
mod paper;
mod plans;
mod random;
mod rooms;
mod transcription;
mod walls;
