//! The layers of the heatmap.

use serde::{Deserialize, Serialize};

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
    Speed,
    /// The way that one group's route leads.
    Route,
    /// What is left of that route.
    Cost,
    /// One of the eight fⁱ.
    Heading,
    /// One group's density.
    Group,
}

impl Layer {
    pub const ALL: [Self; 17] = [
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
        Self::Speed,
        Self::Route,
        Self::Cost,
        Self::Heading,
        Self::Group,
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
            Self::Speed => "speed",
            Self::Route => "route",
            Self::Cost => "cost",
            Self::Heading => "heading",
            Self::Group => "group",
        }
    }
}
