//! Throng runs Kim and Quaini's kinetic model of crowds with disease contagion on a floor plan.
//!
//! Read a [`Scenario`], make a [`Simulation`] of it, step it, and apply a [`Change`] whenever you like.
//!
//! ```
//! let scenario = throng::Scenario::parse(
//!     r#"Plan(
//!         version: 1,
//!         layout: [Floor(shape: Rect(from: (0, 0), to: (10, 10)))],
//!         exits: [(name: "door", shape: Rect(from: (10, 4), to: (11, 6)))],
//!         groups: [(name: "all", crowds: [(shape: Rect(from: (1, 1), to: (6, 9)), people: 40)])],
//!     )"#,
//! )?;
//! let mut simulation = throng::Simulation::new(&scenario)?;
//! simulation.run_until(5.0);
//! simulation.apply(&"Stress(0.9)".parse()?)?;
//! simulation.run_until(f64::INFINITY);
//! assert_eq!(simulation.summary().outcome, Some(throng::Outcome::Cleared));
//! # Ok::<(), throng::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports, reason = "the desktop's window uses them"))]

mod air;
mod analysis;
#[cfg(feature = "studio")]
mod app;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod contagion;
mod crowd;
mod files;
mod fit;
mod flights;
mod floor;
mod import;
mod picture;
mod progress;
mod report;
mod roster;
mod runner;
mod scenario;
mod sharing;
mod simulation;
mod team;

pub use analysis::{
    AirSummary, AreaSummary, FacilitySummary, FlightSummary, GroupSummary, Headcount, Passage, StoreySummary, Summary,
};
#[cfg(all(feature = "web", target_family = "wasm"))]
#[doc(hidden)]
pub use app::main;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::main;
pub use fit::{Fit, Measurements};
pub use runner::{Change, Simulation};
pub use scenario::{Error, Scenario};
pub use simulation::{Journey, Outcome, Snapshot};
