//! Bevy, and what else lies between the studio and the desktop.

pub mod display;
mod failure;
mod input;
mod quit;
mod trace;
pub mod window;
