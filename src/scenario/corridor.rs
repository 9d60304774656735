//! The paper's one-dimensional contagion model, as the `Corridor` file holds it.

use serde::{Deserialize, Serialize};

use super::Version;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Corridor {
    pub version: Version,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub description: String,
    pub length: f64,
    /// People per metre.
    pub density: f64,
    #[serde(default)]
    pub speed: f64,
    #[serde(default = "papers_duration")]
    pub duration: f64,
    #[serde(default = "papers_cell_size")]
    pub cell_size: f64,
    /// Δq.
    #[serde(default = "papers_exposure_step")]
    pub exposure_step: f64,
    #[serde(default)]
    pub method: Method,
    /// How many agents stand for the people; omitted, one each.
    #[serde(default)]
    pub agents: Option<f64>,
    #[serde(default)]
    pub contagion: CorridorContagion,
    pub segments: Vec<Segment>,
}

fn papers_duration() -> f64 {
    10.0
}

fn papers_cell_size() -> f64 {
    0.1
}

fn papers_exposure_step() -> f64 {
    0.01
}

impl Corridor {
    pub fn people(&self) -> f64 {
        self.density * self.segments.iter().map(|segment| segment.to - segment.from).sum::<f64>()
    }

    /// Cells along x, and steps of exposure between 0 and 1.
    pub fn mesh(&self) -> [usize; 2] {
        [self.length / self.cell_size, 1.0 / self.exposure_step].map(|count| count.round().max(1.0) as usize)
    }

    /// The longest stable step: Δt ≤ 1 / (v/Δx + 2γ/Δq). The agents take at most a twentieth of 1/γ.
    pub fn time_step(&self) -> f64 {
        let [cells, levels] = self.mesh().map(|count| count as f64);
        let strength = self.contagion.strength;
        let rate = match self.method {
            Method::Kinetic => self.speed * cells / self.length + 2.0 * strength * levels,
            Method::Agents => self.speed / self.cell_size + 20.0 * strength,
        };
        (1.0 / rate).min(0.05)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[default]
    Kinetic,
    Agents,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CorridorContagion {
    pub strength: f64,
    pub radius: f64,
}

impl Default for CorridorContagion {
    fn default() -> Self {
        Self { strength: 50.0, radius: 1.0 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Segment {
    pub from: f64,
    pub to: f64,
    pub levels: Vec<Level>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Level {
    pub exposure: f64,
    pub share: f64,
}
