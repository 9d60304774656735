//! Contagion in the paper's corridor and on a floor. With `--nocapture`, the tests print the manual's figures.

#[path = "../common/mod.rs"]
mod common;

mod agents;
mod corridor;
mod floor;
mod mistakes;
mod walls;
