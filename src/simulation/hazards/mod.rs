//! What spreads among people: exposure, and the stress that alarms cause. A run pays for each only while it has any.

mod alarms;
mod soundings;
mod spreading;

pub use alarms::check_alarms;
pub use spreading::Hazards;
