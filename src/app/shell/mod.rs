//! Bevy, and what else lies between the studio and the desktop.

pub mod display;
pub mod failure;
pub mod input;
pub mod quit;
pub mod trace;
pub mod window;
