//! What the window holds. Each of these has one job, and none of them draws.

#[cfg(not(target_family = "wasm"))]
pub mod autosave;
pub mod batch;
pub mod best_place;
#[cfg(target_family = "wasm")]
pub mod browser_autosave;
pub mod checker;
pub mod dials;
pub mod document;
pub mod explore;
pub mod files;
pub mod fitter;
pub mod folders;
pub mod layout;
pub mod notices;
pub mod playback;
pub mod published;
pub mod rostering;
pub mod run;
pub mod settings;
pub mod stage;
pub mod standpoint;
pub mod tour;
pub mod variable;
pub mod work;
