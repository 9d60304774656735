//! A table of flights as people have it, turned into a plan's schedule.

mod cells;
mod columns;
mod dates;
mod rows;
mod table;
mod taking;
mod times;

pub use table::FlightTable;
