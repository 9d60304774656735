//! People and the air: what they breathe out and in, once a second. It changes nobody's walk.

mod round;
mod state;

pub use round::Breathers;
pub use state::{Breathing, check_air};
