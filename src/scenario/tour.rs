//! A guided tour that a plan can hold.

use serde::{Deserialize, Serialize};

use super::{Change, Layer, Orbit, Point};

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

impl Dial {
    pub const ALL: [Self; 12] = [
        Self::Stress,
        Self::Quality,
        Self::Strength,
        Self::Radius,
        Self::FreeSpeed,
        Self::MaxDensity,
        Self::TurningTime,
        Self::StressStrength,
        Self::StressRadius,
        Self::StressFade,
        Self::AirChanges,
        Self::Masks,
    ];
}

/// What stands beside the plan in a presentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Exhibit {
    Plot,
    Results,
    Equation,
    /// What each effect of stress adds to the result.
    Effects,
}

/// One step of a tour. It shows the plan with the changes of all steps so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Slide {
    pub caption: String,
    /// A built-in scenario to show in the plan's place. The step's changes are then made to that alone.
    pub scenario: Option<String>,
    /// Two opposite corners of what to show; omitted, the whole plan.
    pub view: Option<(Point, Point)>,
    /// The one to show, or with a `camera` to bring forward; omitted, all of them.
    pub storey: Option<String>,
    /// Whether the building is shown in three dimensions, also without a `camera`.
    pub stacked: bool,
    pub camera: Option<Orbit>,
    pub layer: Layer,
    /// Of the layer `Heading`, in degrees.
    pub heading: Option<f64>,
    /// Of the layers `Route`, `Cost` and `Group`; omitted, the first.
    pub group: Option<String>,
    pub arrows: bool,
    pub dots: bool,
    /// Whether names, and the outlines of stops, sources and meters, are shown.
    pub names: bool,
    /// A place in the cell that is pinned.
    pub cell: Option<Point>,
    pub beside: Option<Exhibit>,
    pub changes: Vec<Change>,
    /// What makes a second run of the first, for this step only.
    pub compare: Option<Vec<Change>>,
    /// Whether the two are shown as their difference.
    pub difference: bool,
    /// Starts the run again and skips to this time; omitted, the run goes on.
    pub from: Option<f64>,
    /// The time at which the run pauses, or with `repeat` goes back to `from`.
    pub to: Option<f64>,
    pub repeat: bool,
    pub paused: bool,
    /// Simulated seconds to a second; omitted, as before.
    pub speed: Option<f64>,
    /// Omitted, those that the speaker has chosen for presenting.
    pub sliders: Option<Vec<Dial>>,
}

impl Default for Slide {
    fn default() -> Self {
        Self {
            caption: String::new(),
            scenario: None,
            view: None,
            storey: None,
            stacked: false,
            camera: None,
            layer: Layer::Density,
            heading: None,
            group: None,
            arrows: false,
            dots: true,
            names: true,
            cell: None,
            beside: None,
            changes: Vec::new(),
            compare: None,
            difference: false,
            from: None,
            to: None,
            repeat: false,
            paused: false,
            speed: None,
            sliders: None,
        }
    }
}
