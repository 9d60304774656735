//! The crowd model against the paper's equations, exact solutions, symmetries and conservation.

#[path = "../common/mod.rs"]
mod common;
mod default_model;
mod numerics;
mod paper;
mod plans;
mod random;
mod reference;
mod rooms;
mod transcription;
mod walls;
