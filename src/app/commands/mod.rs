//! What a menu, a button, a key or a dialog can ask for. Only the studio performs it.

pub mod command;
pub mod keys;
pub mod purpose;
pub mod queue;
