//! Counts people, and judges whether a run is over. It is fed what the other parts report, and moves nobody.

mod books;
mod census;
mod count;
mod counter;
mod crush;
mod facilities;
mod headway;
mod ledger;
mod lines;
mod meters;
mod series;
mod storeys;
mod waits;

pub use books::Measuring;
pub use census::Look;
pub use count::{Everyone, count_groups};
pub use series::{AIR_COLUMNS, Gauge, Row, Series};
