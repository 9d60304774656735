//! What a heatmap can show, and in which colours.

use super::chart::round_step;
use super::mark::{mix, solid};
use super::{Color, FloorScene, Theme};
use crate::scenario::Plan;
use crate::simulation::Quantity;

pub use crate::scenario::Layer;

/// Fruin's levels of service on walkways: the people per m² at which A to E end.
pub const SERVICE_LEVELS: [f32; 5] = [0.308, 0.431, 0.718, 1.076, 2.153];
/// People per metre per second that show at full brightness.
pub const FULL_FLOW: f32 = 2.0;
/// The litres a second of clean air that ASHRAE 241 asks for each person who waits for transport.
const CLEAN_ENOUGH: f32 = 30.0;
/// In ppm: the outdoor level, and that of a very stuffy room.
const CO2: [f32; 2] = [440.0, 2500.0];

impl Layer {
    pub fn quantity(self) -> Quantity {
        match self {
            Self::Density | Self::Direction | Self::Service => Quantity::Density,
            Self::Exposure => Quantity::Exposure,
            Self::Ambient => Quantity::Ambient,
            Self::PickedUp => Quantity::PickedUp,
            Self::Stress => Quantity::Stress,
            Self::Crowded => Quantity::CrowdedTime,
            Self::Co2 => Quantity::Co2,
            Self::Quanta => Quantity::Quanta,
            Self::Dose => Quantity::Inhaled,
            Self::CleanAir => Quantity::CleanAir,
        }
    }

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
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Density => "people per m²",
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

    /// What turns its quantity into its unit.
    pub fn factor(self) -> f32 {
        if matches!(self, Self::Quanta | Self::Dose) { 1000.0 } else { 1.0 }
    }
}

#[derive(Clone, Copy, Debug)]
enum Scale {
    /// From zero to a top value, with the colours spread by the square root so that a thin crowd shows.
    Root(f32),
    /// Over so many decades up to one.
    Decades(f32),
    /// The same from zero to a top value that follows the spreaders' emission, since every dose is in proportion to that.
    Emitted(f32),
    Co2,
    /// From an eighth of what is enough to eight times it.
    CleanAir,
    Service,
    /// Evenly from zero to one.
    Unit,
    /// To either side of zero.
    Signed(f32),
}

/// A fixed scale of colours. They are laid over the floor's, which shows through where there is nothing.
#[derive(Clone, Debug)]
pub struct Ramp {
    pub layer: Layer,
    pub is_difference: bool,
    pub unit: &'static str,
    scale: Scale,
    colors: Vec<Color>,
    floor: Color,
}

const SHADES: usize = 512;

impl Ramp {
    pub fn new(layer: Layer, theme: &Theme, plan: &Plan) -> Self {
        let scale = match layer {
            Layer::Density | Layer::Direction => Scale::Root(plan.model.max_density as f32),
            Layer::Co2 => Scale::Co2,
            Layer::Quanta | Layer::Dose => Scale::Emitted(top_of_plume(plan)),
            Layer::CleanAir => Scale::CleanAir,
            Layer::Service => Scale::Service,
            Layer::Crowded => Scale::Root(120.0),
            Layer::Exposure | Layer::Ambient => Scale::Decades(4.0),
            Layer::PickedUp => Scale::Decades(5.0),
            Layer::Stress => Scale::Unit,
        };
        let shade = |share: f64| match layer {
            Layer::Direction => solid(colorous::SINEBOW.eval_continuous(share)),
            Layer::Service => {
                solid(colorous::RED_YELLOW_BLUE.eval_continuous(0.97 - ((share * 6.0).floor().min(5.0) / 5.0) * 0.92))
            }
            Layer::Stress => stress_color(share),
            Layer::CleanAir => mix(theme.floor, solid(colorous::RED_BLUE.eval_continuous(share)), 0.8),
            _ => {
                let map = if layer.is_about_contagion() {
                    colorous::VIRIDIS
                } else if theme.is_dark {
                    colorous::PLASMA
                } else {
                    colorous::INFERNO
                };
                let color =
                    solid(map.eval_continuous(if theme.is_dark { 0.08 + 0.92 * share } else { 0.97 - 0.92 * share }));
                mix(theme.floor, color, share as f32 / 0.14)
            }
        };
        let unit = if layer.is_about_air() && plan.air.is_none() { "the air is off" } else { layer.unit() };
        Self { layer, is_difference: false, unit, scale, colors: shades(shade), floor: theme.floor }
    }

    /// For a scene, or for the difference between it and another.
    pub fn of(scene: &FloorScene, theme: &Theme, is_difference: bool) -> Self {
        match is_difference {
            true => Self::difference(scene.layer, theme, &scene.plan),
            false => Self::new(scene.layer, theme, &scene.plan),
        }
    }

    /// For one run's layer less another's.
    pub fn difference(layer: Layer, theme: &Theme, plan: &Plan) -> Self {
        let (layer, reach) = match layer {
            Layer::Density | Layer::Direction | Layer::Service => (Layer::Density, 3.0),
            Layer::Crowded => (layer, 60.0),
            Layer::Stress => (layer, 1.0),
            Layer::Co2 => (layer, 800.0),
            Layer::Quanta | Layer::Dose => (layer, top_of_plume(plan) / 2.0),
            Layer::CleanAir => (layer, 2.0 * CLEAN_ENOUGH),
            Layer::Exposure | Layer::Ambient | Layer::PickedUp => (layer, 0.1),
        };
        let shade =
            |share: f64| mix(theme.floor, theme.series[usize::from(share > 0.5)], (2.0 * share as f32 - 1.0).abs());
        Self {
            layer,
            is_difference: true,
            unit: layer.unit(),
            scale: Scale::Signed(reach),
            colors: shades(shade),
            floor: theme.floor,
        }
    }

    /// How far along the scale a value lies, from 0 to 1.
    pub fn share(&self, value: f32) -> f32 {
        let share = match self.scale {
            Scale::Root(top) | Scale::Emitted(top) => (value.max(0.0) / top).sqrt(),
            Scale::Co2 => ((value - CO2[0]).max(0.0) / (CO2[1] - CO2[0])).sqrt(),
            Scale::CleanAir => 0.5 + (value.max(1e-9) / CLEAN_ENOUGH).log2() / 6.0,
            Scale::Decades(decades) => 1.0 + value.max(1e-20).log10() / decades,
            Scale::Unit => value,
            Scale::Service => (SERVICE_LEVELS.partition_point(|end| *end < value) as f32 + 0.5) / 6.0,
            Scale::Signed(reach) => 0.5 + 0.5 * (value.abs() / reach).sqrt().copysign(value),
        };
        share.clamp(0.0, 1.0)
    }

    pub fn at_share(&self, share: f32) -> Color {
        self.colors[((share * (SHADES - 1) as f32 + 0.5) as usize).min(SHADES - 1)]
    }

    /// Such a value is blended by the people in each cell, or the empty floor would give a crowd a false rim.
    pub fn is_mean_of_people(&self) -> bool {
        matches!(self.layer, Layer::Exposure | Layer::Stress) && !self.is_difference
    }

    /// The colour of a value where there are so many people per m².
    pub fn color(&self, value: f32, density: f32) -> Color {
        let color = self.at_share(self.share(value));
        // A mean over people, or a class of crowding, says nothing where there is nobody.
        let is_of_people = matches!(self.layer, Layer::Exposure | Layer::Ambient | Layer::Service | Layer::Stress)
            && !self.is_difference;
        if is_of_people { mix(self.floor, color, (density / 0.08).min(1.0)) } else { color }
    }

    /// Hue for the heading and brightness for the size of a flow.
    pub fn of_flow(&self, x: f32, y: f32) -> Color {
        let hue = self.at_share((y.atan2(x) / std::f32::consts::TAU).rem_euclid(1.0));
        mix(self.floor, hue, ((x * x + y * y).sqrt() / FULL_FLOW).sqrt())
    }

    /// Labels, with their places along the scale.
    pub fn ticks(&self) -> Vec<(f32, String)> {
        let values: Vec<f32> = match self.scale {
            Scale::Service => {
                return ('A'..='F')
                    .zip(0_u8..)
                    .map(|(letter, n)| ((f32::from(n) + 0.5) / 6.0, letter.into()))
                    .collect();
            }
            Scale::Root(top) if top > 20.0 => vec![0.0, 5.0, 20.0, 60.0, top],
            Scale::Root(top) if top > 7.5 => {
                [0.0, 1.0, 2.0, 4.0, 7.0, 10.0, 15.0, 20.0].into_iter().filter(|value| *value <= top).collect()
            }
            Scale::Root(top) => {
                [0.0, 0.25, 1.0, 2.0, 3.0, 4.0, 5.0, 7.0].into_iter().filter(|value| *value <= top).collect()
            }
            Scale::Emitted(top) => vec![0.0, top / 20.0, top / 4.0, top / 2.0, top],
            Scale::Co2 => vec![CO2[0], 600.0, 1000.0, 1500.0, CO2[1]],
            Scale::CleanAir => vec![4.0, 10.0, CLEAN_ENOUGH, 100.0, 8.0 * CLEAN_ENOUGH],
            Scale::Unit => vec![0.0, 0.2, 0.4, 0.6, 0.8, 1.0],
            Scale::Decades(_) => vec![0.001, 0.01, 0.1, 1.0],
            Scale::Signed(reach) => vec![-reach, -reach / 4.0, 0.0, reach / 4.0, reach],
        };
        values.into_iter().map(|value| (self.share(value), value.to_string())).collect()
    }
}

/// About the quanta per 1,000 m³ beside a spreader who has stayed put for long, as a round number.
fn top_of_plume(plan: &Plan) -> f32 {
    let air = plan.air.unwrap_or_default();
    round_step(18.0 * air.quanta.max(1e-3) / air.height.powi(2)) as f32
}

/// Blue up to the usual stress, and through yellow to red above it.
pub fn stress_color(stress: f64) -> Color {
    let usual = crate::scenario::Constants::DEFAULT.usual_stress;
    let place = if stress < usual { 1.0 - 0.2 * stress / usual } else { 0.8 - 0.72 * (stress - usual) / (1.0 - usual) };
    solid(colorous::RED_YELLOW_BLUE.eval_continuous(place))
}

fn shades(shade: impl Fn(f64) -> Color) -> Vec<Color> {
    (0..SHADES).map(|index| shade(index as f64 / (SHADES - 1) as f64)).collect()
}
