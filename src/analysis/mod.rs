//! Summaries, time series, sweeps and result files.

pub mod air;
mod day;
mod frames;
pub mod report;
pub mod results;
pub mod search;
mod summary;
pub mod sweep;
pub mod sweep_folder;
pub mod table;

pub use air::AirSummary;
pub use day::{FacilitySummary, FlightSummary};
pub use frames::Frames;
pub use summary::{AreaSummary, GroupSummary, Headcount, Passage, StoreySummary, Summary};
