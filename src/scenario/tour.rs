//! A guided tour that a plan can hold, and the layers that it can ask for.

use serde::{Deserialize, Serialize};

use super::{Change, Point};

/// What the heatmap shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Layer {
    /// People per m²
    #[default]
    Density,
    /// Hue for the heading, brightness for the flow
    Direction,
    /// Fruin's level of service, A to F
    Service,
    /// Seconds spent above the plan's crowded_above
    Crowded,
    /// The mean exposure of the people in each cell
    Exposure,
    /// The level q* that exposure rises towards
    Ambient,
    /// Where exposure has been picked up so far
    PickedUp,
    /// The mean stress of the people in each cell
    Stress,
}

/// A slider that a step of a tour can offer, by the name of the change that it makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dial {
    Stress,
    Quality,
    Strength,
    Radius,
    FreeSpeed,
    MaxDensity,
    TurningTime,
    StressStrength,
    StressRadius,
    StressFade,
}

/// One step of a tour. It shows the plan with the changes of all steps so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slide {
    pub caption: String,
    /// Two opposite corners of what to show; omitted, the whole plan.
    #[serde(default)]
    pub view: Option<(Point, Point)>,
    /// The one to show; omitted, all of them.
    #[serde(default)]
    pub storey: Option<String>,
    /// Whether all are shown one above the other, and not side by side.
    #[serde(default)]
    pub stacked: bool,
    #[serde(default)]
    pub layer: Layer,
    #[serde(default)]
    pub changes: Vec<Change>,
    /// Starts the run again and skips to this time; omitted, the run goes on.
    #[serde(default)]
    pub from: Option<f64>,
    /// Simulated seconds to a second; omitted, as before.
    #[serde(default)]
    pub speed: Option<f64>,
    /// Omitted, those that the speaker has chosen for presenting.
    #[serde(default)]
    pub sliders: Option<Vec<Dial>>,
}
