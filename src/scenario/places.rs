//! Where people leave, call and are counted.

use serde::{Deserialize, Serialize};

use super::usual::yes;
use super::{Point, Shape};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exit {
    pub name: String,
    pub shape: Shape,
    #[serde(default = "yes")]
    pub open: bool,
    /// The most people that it takes in a minute.
    #[serde(default)]
    pub per_minute: Option<f64>,
    /// The people that it takes, since it was last opened, before it closes.
    #[serde(default)]
    pub closes_after: Option<f64>,
    /// Takes the place of the model's.
    #[serde(default)]
    pub door_flow: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
}

impl Exit {
    /// An open one with no limits.
    pub fn new(name: String, shape: Shape) -> Self {
        Self { name, shape, open: true, per_minute: None, closes_after: None, door_flow: None, storey: None }
    }
}

/// A place that groups call at on their way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stop {
    pub name: String,
    pub shape: Shape,
    /// People served in a minute, over all groups; without it nobody queues.
    #[serde(default)]
    pub per_minute: Option<f64>,
    /// The most people who may wait in it.
    #[serde(default)]
    pub holds: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
}

/// Counts net crossings, positive from left to right as seen from `from`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    pub name: String,
    pub from: Point,
    pub to: Point,
    #[serde(default)]
    pub storey: Option<String>,
}

/// Measures the density and speed inside a shape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    pub name: String,
    pub shape: Shape,
    #[serde(default)]
    pub storey: Option<String>,
}
