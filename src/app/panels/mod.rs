//! The panels round the plan. Each takes what it reads or alters, and queues commands for the rest.

mod best_place;
pub mod connectors;
pub mod controls;
pub mod delay;
pub mod dock;
mod doors;
pub mod explore;
mod fit;
pub mod inspector;
mod laboratory;
pub mod menus;
pub mod model;
pub mod outlook;
pub mod people;
pub mod plot;
mod preferences;
pub mod presenting;
pub mod results;
pub mod setting;
pub mod slider;
pub mod status;
pub mod storeys;
mod stress;
pub mod timetable;
pub mod tools;
pub mod transport;
