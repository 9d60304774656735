//! The two kinds of scenario.

use serde::{Deserialize, Serialize};

use super::{Corridor, Plan, Problem, validate};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "there are only ever a few, and nearly all are plans")]
pub enum Content {
    Plan(Plan),
    Corridor(Corridor),
}

impl Content {
    pub fn plan(&self) -> Option<&Plan> {
        if let Self::Plan(plan) = self { Some(plan) } else { None }
    }

    pub fn problems(&self) -> Vec<Problem> {
        match self {
            Self::Plan(plan) => validate::plan(plan),
            Self::Corridor(corridor) => validate::corridor(corridor),
        }
    }

    pub fn duration(&self) -> f64 {
        match self {
            Self::Plan(Plan { duration, .. }) | Self::Corridor(Corridor { duration, .. }) => *duration,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Plan(Plan { name, .. }) | Self::Corridor(Corridor { name, .. }) => name,
        }
    }
}
