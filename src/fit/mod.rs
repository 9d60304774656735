//! Sets a run beside a table of measurements, and finds the values with which it matches best.

mod comparison;
mod descent;
mod fitting;
mod laboratory;
mod linear;
mod measurements;
mod noise;
mod numbers;
mod ranges;
mod result;
mod runs;
mod search;
#[cfg(test)]
mod tests;
mod trials;
mod vary;

pub use comparison::{Comparison, Matched, Target};
pub use fitting::{Fitting, Progress};
pub use laboratory::{Experiment, Reading};
pub use measurements::{Measurements, TABLE_EXTENSIONS, is_table};
pub use result::{Fit, percent};
pub use vary::Vary;
