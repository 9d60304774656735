//! The window. It only watches: edits go to a solver in the background, and scenes come back.
//!
//! `docs/architecture.md` lists its parts. No files of it import each other in a circle.

mod canvas;
mod commands;
mod dialogs;
mod editor;
mod job;
mod kit;
mod merge;
mod panels;
mod parameter;
mod shell;
mod solver;
mod state;
mod studio;
#[cfg(test)]
mod tests;

#[cfg(feature = "gui")]
pub use shell::desktop::{display::has_display, window::open_window};
#[cfg(all(feature = "web", target_family = "wasm"))]
pub use shell::web::main;
pub use state::folders::Folders;
pub use studio::Studio;
