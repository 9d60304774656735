//! How much of the processor a job may take, and how it wakes the window.

use std::sync::OnceLock;

/// Bytes of stack for each thread.
pub const STACK: usize = 8 << 20;

/// Wakes an idle window. It is set once the window exists.
pub static WAKE: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

pub fn wake() {
    WAKE.get().iter().for_each(|wake| wake());
}

#[derive(Clone, Copy)]
pub enum Crew {
    /// Every core, for what the user is waiting for.
    Awaited,
    /// Every core, on equal terms with the picture, for an answer that should come at once.
    Urgent,
    /// One core, when nothing else wants it.
    Spare,
    /// Every core, when nothing else wants them.
    Idlers,
}
