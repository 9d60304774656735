//! Where people leave, call and are counted.

use serde::{Deserialize, Serialize};

use super::usual::yes;
use super::{Clock, Hours, Point, Shape, Shift};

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
    /// When it takes people. Empty means always.
    #[serde(default)]
    pub hours: Vec<Shift>,
    /// The people that it takes, since it was last opened, before it closes.
    #[serde(default)]
    pub closes_after: Option<f64>,
    /// Takes the place of the model's.
    #[serde(default)]
    pub door_flow: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
    /// An import made it up, and nobody has confirmed it.
    #[serde(default)]
    pub guessed: bool,
}

impl Exit {
    /// An open one with no limits.
    pub fn new(name: String, shape: Shape) -> Self {
        Self {
            name,
            shape,
            open: true,
            per_minute: None,
            hours: Vec::new(),
            closes_after: None,
            door_flow: None,
            storey: None,
            guessed: false,
        }
    }

    /// `None` if it is always open.
    pub fn opening(&self, clock: Clock) -> Option<Hours> {
        Hours::of(&self.hours, self.per_minute, clock)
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
    /// When it serves. Empty means always.
    #[serde(default)]
    pub hours: Vec<Shift>,
    /// The most people who may wait in it.
    #[serde(default)]
    pub holds: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
}

impl Stop {
    /// One with no limits.
    pub fn new(name: String, shape: Shape) -> Self {
        Self { name, shape, per_minute: None, hours: Vec::new(), holds: None, storey: None }
    }

    /// `None` if it is always open.
    pub fn opening(&self, clock: Clock) -> Option<Hours> {
        Hours::of(&self.hours, self.per_minute, clock)
    }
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
