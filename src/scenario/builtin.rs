//! The scenarios that are compiled into the program.

pub use super::shelf::{paths, text};
use super::{Error, Scenario};

/// What the window opens on.
pub const OPENING: &str = "gallery/hobby_terminal.ron";

pub fn open(path: &str) -> Result<Scenario, Error> {
    Scenario::parse_named(path, text(path)?)
}

impl Scenario {
    /// The names of the built-in scenarios.
    pub fn built_in() -> Vec<&'static str> {
        paths()
    }
}
