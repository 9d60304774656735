//! Where stress comes from, and how it spreads.

use serde::{Deserialize, Serialize};

use super::Shape;
use super::usual::one;

/// Raises the stress of those inside its shape, and ends their waits, and their delays unless those count from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Alarm {
    pub name: String,
    pub shape: Shape,
    #[serde(default = "one")]
    pub level: f64,
    #[serde(default)]
    pub start: f64,
    /// Omitted, to the end of the run.
    #[serde(default)]
    pub duration: Option<f64>,
    /// Whether routes keep out of it while it sounds.
    #[serde(default)]
    pub avoid: bool,
    #[serde(default)]
    pub storey: Option<String>,
}

impl Alarm {
    pub fn end(&self) -> f64 {
        self.start + self.duration.unwrap_or(f64::INFINITY)
    }

    /// At the end of a step. One that begins and ends within the step is heard once.
    pub fn is_sounding(&self, [from, to]: [f64; 2]) -> bool {
        self.start <= to + 1e-9 && (self.end() >= to - 1e-9 || self.start > from + 1e-9)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StressContagion {
    /// Per second.
    pub strength: f64,
    /// In metres.
    pub radius: f64,
    /// The seconds in which stress above a group's own level falls by 1/e. With `None` it stays.
    pub fade: Option<f64>,
}

impl Default for StressContagion {
    fn default() -> Self {
        Self { strength: 1.5, radius: 2.0, fade: Some(60.0) }
    }
}
