//! The colours of a layer.

use super::chart::round_step;
use super::mark::{mix, solid};
use super::{Color, FloorScene, Layer, Theme};
use crate::scenario::Plan;

/// Fruin's levels of service on walkways: the people per m² at which A to E end.
pub const SERVICE_LEVELS: [f32; 5] = [0.308, 0.431, 0.718, 1.076, 2.153];
/// People per metre per second that show at full brightness.
pub const FULL_FLOW: f32 = 2.0;
/// The litres a second of clean air that ASHRAE 241 asks for each person who waits for transport.
const CLEAN_ENOUGH: f32 = 30.0;
/// In ppm: the outdoor level, and that of a very stuffy room.
const CO2: [f32; 2] = [440.0, 2500.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ColorMap {
    Viridis,
    Plasma,
    Inferno,
    Magma,
    Cividis,
    Turbo,
    Greys,
    Blues,
    Reds,
}

impl ColorMap {
    fn gradient(self) -> colorous::Gradient {
        use colorous::{BLUES, CIVIDIS, GREYS, INFERNO, MAGMA, PLASMA, REDS, TURBO, VIRIDIS};
        [VIRIDIS, PLASMA, INFERNO, MAGMA, CIVIDIS, TURBO, GREYS, BLUES, REDS][self as usize]
    }
}

/// What a user wants otherwise than the layer has it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Palette {
    pub range: Option<[f64; 2]>,
    pub colors: Option<ColorMap>,
    pub is_linear: bool,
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
    /// Between two values.
    Linear([f32; 2]),
    RootBetween([f32; 2]),
    Logarithmic([f32; 2]),
    /// To either side of zero.
    Signed(f32),
}

/// A fixed scale of colours. They are laid over the floor's, which shows through where there is nothing.
#[derive(Clone, Debug)]
pub struct Ramp {
    pub layer: Layer,
    pub title: String,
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
            Layer::Density | Layer::Direction | Layer::Route | Layer::Heading | Layer::Group => {
                Scale::Root(plan.model.max_density as f32)
            }
            Layer::Speed => Scale::Linear([0.0, top_speed(plan)]),
            Layer::Cost => Scale::Linear([0.0, longest_walk(plan)]),
            Layer::Co2 => Scale::Co2,
            Layer::Quanta | Layer::Dose => Scale::Emitted(top_of_plume(plan)),
            Layer::CleanAir => Scale::CleanAir,
            Layer::Service => Scale::Service,
            Layer::Crowded => Scale::Root(120.0),
            Layer::Exposure | Layer::Ambient => Scale::Decades(4.0),
            Layer::PickedUp => Scale::Decades(5.0),
            Layer::Stress => Scale::Linear([0.0, 1.0]),
        };
        let shade = |share: f64| match layer {
            Layer::Direction | Layer::Route => solid(colorous::SINEBOW.eval_continuous(share)),
            Layer::Speed => solid(colorous::RED_YELLOW_BLUE.eval_continuous(0.04 + 0.92 * share)),
            // Its bands are the lines of equal cost, which the route crosses squarely.
            Layer::Cost => {
                solid(colorous::YELLOW_GREEN_BLUE.eval_continuous(0.1 + 0.85 * (share * 25.0).floor() / 25.0))
            }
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
        Self {
            layer,
            title: layer.title().into(),
            is_difference: false,
            unit,
            scale,
            colors: shades(shade),
            floor: theme.floor,
        }
    }

    /// For a scene, or for the difference between it and another.
    pub fn of(scene: &FloorScene, theme: &Theme, is_difference: bool) -> Self {
        let ramp = if is_difference { Self::difference } else { Self::new }(scene.layer, theme, &scene.plan);
        let title = if ramp.layer == scene.layer { scene.topic.title(&scene.plan) } else { ramp.title.clone() };
        Self { title: if is_difference { format!("{title}, B less A") } else { title }, ..ramp }
    }

    /// A layer of angles or of classes has no range and no map to change.
    pub fn with(mut self, Palette { range, colors, is_linear }: Palette) -> Self {
        let usual = match self.scale {
            _ if self.layer.is_about_ways() || self.layer == Layer::Service => return self,
            Scale::Root(top) | Scale::Emitted(top) => [0.0, top],
            Scale::Decades(_) | Scale::Service => [0.0, 1.0],
            Scale::Co2 => CO2,
            Scale::CleanAir => [0.0, 8.0 * CLEAN_ENOUGH],
            Scale::Signed(reach) => [-reach, reach],
            Scale::Linear(ends) | Scale::RootBetween(ends) | Scale::Logarithmic(ends) => ends,
        };
        let ends = range.map_or(usual, |range| range.map(|end| end as f32));
        let reach = ends[0].abs().max(ends[1].abs());
        self.scale = match self.scale {
            Scale::Signed(_) if is_linear => Scale::Linear([-reach, reach]),
            Scale::Signed(_) => Scale::Signed(reach),
            Scale::Linear(_) => Scale::Linear(ends),
            _ if is_linear => Scale::Linear(ends),
            own if range.is_none() => own,
            Scale::Decades(_) | Scale::CleanAir if ends[0] > 0.0 => Scale::Logarithmic(ends),
            _ => Scale::RootBetween(ends),
        };
        if let Some(map) = colors.filter(|_| !self.is_difference) {
            self.colors =
                shades(|share| mix(self.floor, solid(map.gradient().eval_continuous(share)), share as f32 / 0.03));
        }
        self
    }

    /// For one run's layer less another's.
    pub fn difference(layer: Layer, theme: &Theme, plan: &Plan) -> Self {
        let (layer, reach) = match layer {
            Layer::Density | Layer::Direction | Layer::Service | Layer::Route => (Layer::Density, 3.0),
            Layer::Heading | Layer::Group => (layer, 3.0),
            Layer::Speed => (layer, 1.0),
            Layer::Cost => (layer, longest_walk(plan) / 2.0),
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
            title: layer.title().into(),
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
            Scale::Linear([low, high]) => (value - low) / (high - low),
            Scale::RootBetween([low, high]) => ((value - low).max(0.0) / (high - low)).sqrt(),
            Scale::Logarithmic([low, high]) => (value.max(1e-20) / low).ln() / (high / low).ln(),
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
        matches!(self.layer, Layer::Exposure | Layer::Stress | Layer::Speed) && !self.is_difference
    }

    /// The colour of a value where there are so many people per m².
    pub fn color(&self, value: f32, density: f32) -> Color {
        let (color, presence) = (self.at_share(self.share(value)), self.presence(density));
        if presence < 1.0 { mix(self.floor, color, presence) } else { color }
    }

    /// From 0 to 1. A mean over people, or a class of crowding, says nothing where there is nobody.
    pub fn presence(&self, density: f32) -> f32 {
        let is_of_people =
            matches!(self.layer, Layer::Exposure | Layer::Ambient | Layer::Service | Layer::Stress | Layer::Speed)
                && !self.is_difference;
        if is_of_people { (density / 0.08).min(1.0) } else { 1.0 }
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
            Scale::Linear([low, high]) => {
                let step = round_step(f64::from(high - low) / 5.01);
                let steps =
                    (f64::from(low) / step - 1e-4).ceil() as i64..=(f64::from(high) / step + 1e-4).floor() as i64;
                steps.map(|count| (count as f64 * step) as f32).collect()
            }
            Scale::RootBetween([low, high]) => {
                let inner = [0.05, 0.25, 0.5].map(|share| low + round_step(share * f64::from(high - low)) as f32);
                std::iter::once(low)
                    .chain(inner.into_iter().filter(|own| self.share(*own) < 0.9))
                    .chain([high])
                    .collect()
            }
            Scale::Logarithmic([low, high]) => {
                let decades = (low.log10() as i32..=high.log10() as i32).map(|power| 10_f64.powi(power) as f32);
                std::iter::once(low)
                    .chain(decades.filter(|own| (0.15..0.85).contains(&self.share(*own))))
                    .chain([high])
                    .collect()
            }
            Scale::Decades(_) => vec![0.001, 0.01, 0.1, 1.0],
            Scale::Signed(reach) => vec![-reach, -reach / 4.0, 0.0, reach / 4.0, reach],
        };
        values.into_iter().map(|value| (self.share(value), value.to_string())).collect()
    }
}

/// In m/s, as a round number.
fn top_speed(plan: &Plan) -> f32 {
    let own = plan.groups.iter().filter_map(|group| group.free_speed);
    ((own.fold(plan.model.walking_speed(), f64::max) * 2.0).ceil() / 2.0).max(0.5) as f32
}

/// Round seconds that most routes stay under. It goes by the drawing alone, so that the scale stands still.
fn longest_walk(plan: &Plan) -> f32 {
    let floors = plan.layout.iter().filter(|item| item.lays_floor()).map(|item| item.shape().bounds());
    let size = floors.reduce(crate::scenario::Bounds::union).unwrap_or_default().size();
    // A queue on the way costs about as much again as the walk.
    let metres = 2.0 * (size.x + size.y).max(1.0) * (plan.storey_count() as f64).sqrt();
    round_step(0.7 * metres / plan.model.walking_speed().max(0.1)) as f32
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
