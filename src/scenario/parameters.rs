//! The parameters of the crowd model and of contagion.

use serde::{Deserialize, Serialize};

use super::{Constants, StressEffect, Term};

/// In m/s: the default free speed, and the one for which a `door_flow` is given.
pub const USUAL_SPEED: f64 = 1.34;
/// In people per metre per second: what design codes allow a door, and about what doors have passed in drills.
pub const DESIGN_DOOR_FLOW: f64 = 1.3;
pub const DRILL_DOOR_FLOW: f64 = 1.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Model {
    /// ε: 0 seeks room, 1 follows others.
    pub stress: f64,
    /// α: scales walking speed and turning everywhere.
    pub quality: f64,
    /// V_M, in m/s.
    pub free_speed: f64,
    /// ρ_M, in people per m².
    pub max_density: f64,
    /// Divides the paper's interaction terms; D / V_M gives them as printed.
    pub turning_time: f64,
    pub scheme: Scheme,
    pub routing: Routing,
    /// D, for `Straight`; omitted, it is the floor's diagonal.
    pub reference_length: Option<f64>,
    pub speed_law: SpeedLaw,
    /// What a full door passes at the usual speed and stress, in people per metre per second. Omitted, it is the law's own.
    pub door_flow: Option<f64>,
    pub constants: Constants,
    /// The terms that are switched off.
    pub without: Vec<Term>,
    /// Whether the solver may save work in ways that change results a little.
    pub accelerations: bool,
    /// Whether people are followed one by one where the crowd is thin.
    pub individuals: bool,
    /// The effects that act as at ε = 0, to tell how much each adds. It holds only where everyone has the same ε.
    #[serde(skip)]
    pub calm_in: Vec<StressEffect>,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            stress: 0.4,
            quality: 1.0,
            free_speed: USUAL_SPEED,
            max_density: SpeedLaw::Anticipating.usual_max_density(),
            turning_time: 0.25,
            scheme: Scheme::Upwind,
            routing: Routing::Quickest,
            reference_length: None,
            speed_law: SpeedLaw::Anticipating,
            door_flow: None,
            constants: Constants::DEFAULT,
            without: Vec::new(),
            accelerations: true,
            individuals: true,
            calm_in: Vec::new(),
        }
    }
}

impl Model {
    pub fn has(&self, term: Term) -> bool {
        !self.without.contains(&term)
    }

    /// In the paper's scheme and with its routes, everybody is a density.
    pub fn has_individuals(&self) -> bool {
        self.individuals && self.scheme == Scheme::Upwind && self.routing != Routing::Straight
    }

    /// The value if a term is on, and otherwise zero.
    pub fn with(&self, term: Term, value: f64) -> f64 {
        if self.has(term) { value } else { 0.0 }
    }

    /// The ε that an effect goes by, among people who have that stress.
    pub fn stress_in(&self, effect: StressEffect, stress: f64) -> f64 {
        if self.calm_in.contains(&effect) { 0.0 } else { stress }
    }

    /// Whether it has the paper's speed law, scheme and routing.
    pub fn is_papers(&self) -> bool {
        (self.scheme, self.routing, &self.speed_law) == (Scheme::LaxFriedrichs, Routing::Straight, &SpeedLaw::Cubic)
    }

    /// What a badge calls it.
    pub fn in_words(&self) -> String {
        if self.is_papers() {
            return "The paper's model".into();
        }
        let law = match self.speed_law {
            SpeedLaw::Anticipating => None,
            SpeedLaw::Cubic => Some("the paper's speed law".into()),
            SpeedLaw::Weidmann => Some("Weidmann's speed law".into()),
            SpeedLaw::Table { .. } => Some("a speed table".into()),
        };
        let routing = match self.routing {
            Routing::Quickest => None,
            Routing::Shortest => Some("shortest routes".into()),
            Routing::Straight => Some("straight aim".into()),
        };
        let without = match self.without[..] {
            [] => None,
            [term] => Some(format!("no {}", term.name().replace('_', " "))),
            _ => Some(format!("{} terms off", self.without.len())),
        };
        let scheme = (self.scheme == Scheme::LaxFriedrichs).then(|| "Lax-Friedrichs".into());
        let constants = (self.constants != Constants::DEFAULT).then(|| "other constants".into());
        let differences: Vec<String> = [law, scheme, routing, without, constants].into_iter().flatten().collect();
        match differences.is_empty() {
            true => "Throng's default model".into(),
            false => format!("Throng's model, with {}", differences.join(", ")),
        }
    }

    /// Takes ρ_M along, unless somebody has chosen it.
    pub fn switch_to(&mut self, law: SpeedLaw) {
        if self.max_density == self.speed_law.usual_max_density() {
            self.max_density = law.usual_max_density();
        }
        self.speed_law = law;
    }

    /// With `follows`, ρ_M goes with the law. It does so where the file does not state it.
    pub fn take_law(&mut self, law: SpeedLaw, follows: bool) {
        if follows { self.switch_to(law) } else { self.speed_law = law }
    }

    /// The speed on an empty floor, in m/s.
    pub fn walking_speed(&self) -> f64 {
        match &self.speed_law {
            SpeedLaw::Table { points } => points.first().map_or(self.free_speed, |first| first.1),
            SpeedLaw::Anticipating | SpeedLaw::Cubic | SpeedLaw::Weidmann => self.free_speed,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scheme {
    Upwind,
    LaxFriedrichs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Routing {
    Quickest,
    Shortest,
    Straight,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum SpeedLaw {
    /// Goes by the density ahead, and by stress.
    Anticipating,
    Cubic,
    Weidmann,
    /// Pairs of people per m² and m/s. The first speed takes the place of `free_speed`.
    Table {
        points: Vec<(f64, f64)>,
    },
}

impl SpeedLaw {
    /// ρ_M where a file gives none. The laws of the local density stretch with it, so theirs must never change.
    pub fn usual_max_density(&self) -> f64 {
        match self {
            Self::Anticipating => 7.0,
            Self::Cubic | Self::Weidmann | Self::Table { .. } => 5.4,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Contagion {
    /// γ, per second.
    pub strength: f64,
    /// R, in metres.
    pub radius: f64,
    pub walls_block: bool,
}

impl Default for Contagion {
    fn default() -> Self {
        Self { strength: 0.02, radius: 1.0, walls_block: true }
    }
}
