//! Where stress comes from, and how it spreads.

use serde::{Deserialize, Serialize};

use super::plan::one;
use super::{Group, Plan, Shape};

/// Raises the stress of those inside its shape, and ends their delays and waits.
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

impl Plan {
    /// The level at which a group's people start, and to which they return.
    pub fn stress_of(&self, group: &Group) -> f64 {
        group.stress.unwrap_or(self.model.stress)
    }

    /// The level of all groups that have anyone, unless they differ.
    pub fn shared_stress(&self) -> Option<f64> {
        let peopled = self.groups.iter().filter(|group| group.has_people());
        let mut levels = peopled.map(|group| self.stress_of(group));
        let first = levels.next().unwrap_or(self.model.stress);
        levels.all(|level| level == first).then_some(first)
    }

    /// The ε that holds wherever stress is not followed cell by cell.
    pub fn usual_stress(&self) -> f64 {
        self.shared_stress().unwrap_or(self.model.stress)
    }

    /// Whether stress can differ from place to place.
    pub fn has_uneven_stress(&self) -> bool {
        !self.alarms.is_empty() || self.shared_stress().is_none()
    }
}
