//! The crowd model against the paper's equations, exact solutions, symmetries and conservation.

mod accelerations;
mod buildings;
#[path = "../common/mod.rs"]
mod common;
mod constants;
mod crowded_room;
mod default_model;
mod dice;
mod numerics;
mod paper;
mod plans;
mod random;
mod reference;
mod relations;
mod rooms;
mod transcription;
mod walls;
