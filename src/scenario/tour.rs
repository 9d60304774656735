//! A guided tour that a plan can hold, and the layers that it can ask for.

use serde::{Deserialize, Serialize};

use super::{Change, Point};

/// What the heatmap shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layer {
    #[default]
    Density,
    Direction,
    /// Fruin's level of service.
    Service,
    /// The time spent above `crowded_above`.
    Crowded,
    Exposure,
    /// The level q* that exposure rises towards.
    Ambient,
    /// Where exposure has been picked up so far.
    PickedUp,
    Stress,
    Co2,
    Quanta,
    /// Where quanta have been inhaled so far.
    Dose,
    /// The clean air that there is for each person.
    CleanAir,
}

impl Layer {
    pub const ALL: [Self; 12] = [
        Self::Density,
        Self::Direction,
        Self::Service,
        Self::Crowded,
        Self::Exposure,
        Self::Ambient,
        Self::PickedUp,
        Self::Stress,
        Self::Co2,
        Self::Quanta,
        Self::Dose,
        Self::CleanAir,
    ];

    /// As commands and programs name it.
    pub fn key(self) -> &'static str {
        match self {
            Self::Density => "density",
            Self::Direction => "direction",
            Self::Service => "service",
            Self::Crowded => "crowded",
            Self::Exposure => "exposure",
            Self::Ambient => "ambient",
            Self::PickedUp => "picked-up",
            Self::Stress => "stress",
            Self::Co2 => "co2",
            Self::Quanta => "quanta",
            Self::Dose => "dose",
            Self::CleanAir => "clean-air",
        }
    }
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
    AirChanges,
    Masks,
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
