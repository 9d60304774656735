//! The air of a building, what cleans it, and how people breathe it.

use serde::{Deserialize, Serialize};

use super::{Item, Shape};

/// What holds wherever no `Ventilation` says otherwise. Rates are per hour.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Air {
    /// Of the ceiling, in metres.
    pub height: f64,
    /// Of outdoor air.
    pub air_changes: f64,
    /// Changes of recirculated clean air, which removes no CO₂.
    pub filtered: f64,
    /// K, in m²/s. Omitted, it follows from the air changes and the height.
    pub mixing: Option<f64>,
    /// In ppm.
    pub outdoor_co2: f64,
    /// In ppm, when the air is first followed. Omitted, the outdoor level.
    pub initial_co2: Option<f64>,
    /// What one spreader gives off.
    pub quanta: f64,
    pub decay: f64,
    pub deposition: f64,
}

impl Default for Air {
    fn default() -> Self {
        Self {
            height: 3.0,
            air_changes: 2.0,
            filtered: 0.0,
            mixing: None,
            outdoor_co2: 440.0,
            initial_co2: None,
            quanta: 2.7,
            decay: 0.63,
            deposition: 0.3,
        }
    }
}

impl Air {
    /// The same air under an item of the layout.
    pub fn under(self, item: &Item) -> Self {
        let Item::Ventilation { air_changes, filtered, height, mixing, shape: _ } = *item else { return self };
        Self {
            air_changes: air_changes.unwrap_or(self.air_changes),
            filtered: filtered.unwrap_or(self.filtered),
            height: height.unwrap_or(self.height),
            mixing: mixing.or(self.mixing),
            ..self
        }
    }

    /// K in m²/s. Cheng et al. (2011) found (0.52 × air changes + 0.31) L² an hour in rooms of the volume L³.
    /// L = 2 × height is our guess for any space.
    pub fn diffusivity(self) -> f64 {
        self.mixing.unwrap_or((0.52 * self.air_changes + 0.31) * (2.0 * self.height).powi(2) / 3600.0)
    }
}

impl Item {
    /// What a `Ventilation` sets, such as "6 changes/h, 8 m high".
    pub fn ventilation_in_words(&self) -> String {
        let Self::Ventilation { air_changes, filtered, height, mixing, shape: _ } = self else { return String::new() };
        let parts = [(air_changes, "changes/h"), (filtered, "filtered/h"), (height, "m high"), (mixing, "m²/s")];
        let parts = parts.into_iter().filter_map(|(value, unit)| Some(format!("{} {unit}", (*value)? as f32)));
        parts.reduce(|all, part| format!("{all}, {part}")).unwrap_or_else(|| "the usual air".into())
    }
}

/// Takes the quanta out of the air that passes through it, and leaves the CO₂.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AirCleaner {
    pub name: String,
    pub shape: Shape,
    /// In m³ of clean air.
    pub per_hour: f64,
    #[serde(default)]
    pub storey: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mask {
    #[default]
    None,
    Cloth,
    Surgical,
    Ffp2,
}

impl Mask {
    pub const ALL: [Self; 4] = [Self::None, Self::Cloth, Self::Surgical, Self::Ffp2];

    pub fn name(self) -> &'static str {
        ["none", "cloth", "surgical", "FFP2"][self as usize]
    }

    /// The share of quanta that it stops as its wearer breathes out. These lie within the ranges of CERN's CAiMIRA.
    pub fn stops_out(self) -> f64 {
        [0.0, 0.35, 0.6, 0.85][self as usize]
    }

    /// The same as they breathe in.
    pub fn stops_in(self) -> f64 {
        [0.0, 0.2, 0.5, 0.87][self as usize]
    }
}
