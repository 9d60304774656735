//! The window. It only watches: edits go to a solver in the background, and scenes come back.

mod autosave;
mod canvas;
mod commands;
mod dialogs;
mod display;
mod document;
mod editor;
mod explore;
mod field;
mod files;
mod input;
mod job;
mod mirror;
mod paint;
mod panels;
mod parameter;
mod perform;
mod playback;
mod present;
mod probe;
mod problems;
mod remarks;
mod settings;
mod shell;
mod solver;
mod studio;
mod style;
mod trace;
mod widgets;

use bevy_egui::egui;

pub use display::has_display;
pub use shell::open_window;
pub use studio::Studio;
