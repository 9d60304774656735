//! Owns a run. A run on a floor is a few parts that own their state, and `plan_run/mod.rs` lists what they do in a step.

mod breathing;
mod connectors;
mod corridor_run;
mod demand;
mod hazards;
mod individuals;
mod itinerary;
mod log;
mod measuring;
mod memory;
mod outcome;
mod passing;
mod pauses;
mod plan_run;
mod routing;
mod run;
mod screening;
mod service;
mod setting;
mod site;
mod snapshot;
mod succession;
mod walkers;

pub use connectors::Riding;
pub use corridor_run::{CorridorRun, Profile};
pub use individuals::{Figure, Journey};
pub use measuring::{AIR_COLUMNS, Gauge, Row, Series};
pub use outcome::Outcome;
pub use plan_run::{Cell, Phase, PlanRun, Probe, Quantity};
pub use run::Run;
pub use site::door_flow;
pub use snapshot::Snapshot;
