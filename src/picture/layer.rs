//! What a heatmap can show.

use clap::builder::PossibleValue;

use crate::scenario::Plan;
use crate::simulation::Quantity;

pub use crate::scenario::Layer;

/// A layer, with the heading and the group that some layers are about.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Topic {
    pub layer: Layer,
    /// In eighths of a turn from the east.
    pub heading: usize,
    /// Its place in the plan's list.
    pub group: usize,
}

impl From<Layer> for Topic {
    fn from(layer: Layer) -> Self {
        Self { layer, ..Self::default() }
    }
}

/// By heading.
pub const HEADING_SIGNS: [&str; 8] = ["→", "↗", "↑", "↖", "←", "↙", "↓", "↘"];

impl Topic {
    /// The heading is the nearest to so many degrees.
    pub fn of(layer: Layer, degrees: Option<f64>, group: Option<usize>) -> Self {
        Self {
            layer,
            heading: (degrees.unwrap_or(0.0) / 45.0).round().rem_euclid(8.0) as usize,
            group: group.unwrap_or(0),
        }
    }

    pub fn quantity(self) -> Quantity {
        match self.layer {
            Layer::Density | Layer::Direction | Layer::Service | Layer::Route => Quantity::Density,
            Layer::Exposure => Quantity::Exposure,
            Layer::Ambient => Quantity::Ambient,
            Layer::PickedUp => Quantity::PickedUp,
            Layer::Stress => Quantity::Stress,
            Layer::Crowded => Quantity::CrowdedTime,
            Layer::Co2 => Quantity::Co2,
            Layer::Quanta => Quantity::Quanta,
            Layer::Dose => Quantity::Inhaled,
            Layer::CleanAir => Quantity::CleanAir,
            Layer::Speed => Quantity::Speed,
            Layer::Cost => Quantity::Cost(self.group),
            Layer::Heading => Quantity::Heading(self.heading),
            Layer::Group => Quantity::Group(self.group),
        }
    }

    pub fn title(self, plan: &Plan) -> String {
        let group = plan.groups.get(self.group).map(|group| &group.name);
        match (self.layer, group) {
            (Layer::Heading, _) => {
                format!(
                    "f{}, heading {}",
                    ['¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸'][self.heading],
                    HEADING_SIGNS[self.heading]
                )
            }
            (Layer::Group, Some(name)) => format!("{name:.24}"),
            (Layer::Route | Layer::Cost, Some(name)) if plan.groups.len() > 1 => {
                format!("{}: {name:.16}", self.layer.title())
            }
            (layer, _) => layer.title().into(),
        }
    }
}

impl Layer {
    pub fn title(self) -> &'static str {
        match self {
            Self::Density => "Density",
            Self::Direction => "Direction",
            Self::Service => "Level of service",
            Self::Crowded => "Time in a crush",
            Self::Exposure => "Exposure q",
            Self::Ambient => "Surrounding level q*",
            Self::PickedUp => "Exposure picked up",
            Self::Stress => "Stress ε",
            Self::Co2 => "CO₂",
            Self::Quanta => "Quanta in the air",
            Self::Dose => "Dose picked up",
            Self::CleanAir => "Clean air each",
            Self::Speed => "Speed",
            Self::Route => "Route",
            Self::Cost => "Route's cost",
            Self::Heading => "One heading",
            Self::Group => "One group",
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Density | Self::Heading | Self::Group => "people per m²",
            Self::Speed => "m/s",
            Self::Route => "hue is the way to go",
            Self::Cost => "seconds",
            Self::Direction => "brightness is flow",
            Self::Service => "Fruin, walkways",
            Self::Crowded => "seconds",
            Self::Exposure | Self::Ambient | Self::Stress => "0 to 1",
            Self::PickedUp => "per m²",
            Self::Co2 => "ppm",
            Self::Quanta => "per 1,000 m³",
            Self::Dose => "quanta per 1,000 m²",
            Self::CleanAir => "L/s; ASHRAE asks 30",
        }
    }

    pub fn is_about_contagion(self) -> bool {
        matches!(self, Self::Exposure | Self::Ambient | Self::PickedUp | Self::Quanta | Self::Dose)
    }

    pub fn is_about_air(self) -> bool {
        matches!(self, Self::Co2 | Self::Quanta | Self::Dose | Self::CleanAir)
    }

    pub fn is_about_a_group(self) -> bool {
        matches!(self, Self::Route | Self::Cost | Self::Group)
    }

    /// Its hue is an angle.
    pub fn is_about_ways(self) -> bool {
        matches!(self, Self::Direction | Self::Route)
    }

    /// What turns its quantity into its unit.
    pub fn factor(self) -> f32 {
        if matches!(self, Self::Quanta | Self::Dose) { 1000.0 } else { 1.0 }
    }
}

impl clap::ValueEnum for Layer {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.key()).help(match self {
            Self::Density => "People per m²",
            Self::Direction => "Hue for the heading, brightness for the flow",
            Self::Service => "Fruin's level of service, A to F",
            Self::Crowded => "Seconds spent above the plan's crowded_above",
            Self::Exposure => "The mean exposure of the people in each cell",
            Self::Ambient => "The level q* that exposure rises towards",
            Self::PickedUp => "Where exposure has been picked up so far",
            Self::Stress => "The mean stress of the people in each cell",
            Self::Co2 => "CO₂ in ppm. This and the next three need a plan with `air`",
            Self::Quanta => "Infectious quanta in the air",
            Self::Dose => "Where quanta have been inhaled so far",
            Self::CleanAir => "Clean air for each person, against ASHRAE's 30 L/s",
            Self::Speed => "The mean speed of the people in each cell",
            Self::Route => "The way that a group's route leads",
            Self::Cost => "The seconds that its route reckons with from each place",
            Self::Heading => "The density of those who walk one way: one of the eight fⁱ",
            Self::Group => "The density of one group",
        }))
    }
}
