//! The hours of a facility's lanes that meet its target with few of them open.
//!
//! One run with all lanes open tells when each person comes. The hours are then chosen on a plain queue, which takes
//! a millisecond to try, and a few more runs correct for what that leaves out.

mod queue;
mod search;

pub use search::{MOST_RUNS, Roster, roster};
