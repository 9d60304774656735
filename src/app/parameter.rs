//! The numbers that have a slider, and that can be explored.

use crate::scenario::{Air, Contagion, Content, CorridorContagion, Dial, Mask, Plan};

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// As `--set` takes it. That of the masks is each group's.
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    pub unit: &'static str,
    pub tip: &'static str,
    pub range: [f64; 2],
    pub is_logarithmic: bool,
    /// What the two ends of the slider mean.
    pub ends: Option<[&'static str; 2]>,
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

const fn parameter(
    key: &'static str,
    [name, symbol, unit]: [&'static str; 3],
    range: [f64; 2],
    tip: &'static str,
) -> Parameter {
    Parameter { key, name, symbol, unit, tip, range, is_logarithmic: false, ends: None }
}

impl Parameter {
    pub const STRESS: Self = Self {
        ends: Some(["seek room", "follow others"]),
        ..parameter(
            "model.stress",
            ["Stress", "ε", ""],
            [0.0, 1.0],
            "Calm people keep their distance, make way, and go round a queue. Stressed people press together and herd to the nearest exit.",
        )
    };
    pub const QUALITY: Self = parameter(
        "model.quality",
        ["Floor quality", "α", ""],
        [0.0, 1.0],
        "How good the whole floor is to walk on. Lower it, and people walk and turn more slowly; at 0 they halt.",
    );
    pub const STRENGTH: Self = parameter(
        "contagion.strength",
        ["Contagion strength", "γ", "/s"],
        [0.0, 100.0],
        "How fast a person's exposure rises towards the level round them. It never changes how people walk.",
    )
    .logarithmic();
    pub const RADIUS: Self = parameter(
        "contagion.radius",
        ["Contagion radius", "R", "m"],
        [0.2, 10.0],
        "The distance at which a neighbour counts half as much. A larger one spreads exposure further and thinner.",
    )
    .logarithmic();
    pub const AIR_CHANGES: Self = parameter(
        "air.air_changes",
        ["Air changes", "", "/h"],
        [0.0, 12.0],
        "How often the air is changed for outdoor air, wherever no ventilation is drawn. More changes also mix it faster.",
    );
    pub const MASKS: Self = parameter(
        "masked",
        ["Share in masks", "", ""],
        [0.0, 1.0],
        "The share of everyone who wears a mask, from 0 to 1. The inspector sets it for one group.",
    );
    pub const STRESS_STRENGTH: Self = parameter(
        "stress_contagion.strength",
        ["Stress spreads at", "", "/s"],
        [0.0, 5.0],
        "How fast a person's stress rises towards the level round them. At 0 only an alarm raises it.",
    )
    .logarithmic();
    pub const STRESS_RADIUS: Self = parameter(
        "stress_contagion.radius",
        ["Stress reaches", "", "m"],
        [0.2, 10.0],
        "The distance at which a neighbour's stress counts half as much. A small one makes a sharp front.",
    )
    .logarithmic();
    pub const STRESS_FADE: Self = parameter(
        "stress_contagion.fade",
        ["Stress fades in", "", "s"],
        [1.0, 600.0],
        "In this time, about two thirds of the stress above a group's own level wears off.",
    )
    .logarithmic();
    pub const WALKING: Self = parameter(
        "speed",
        ["Walking speed", "v", "m/s"],
        [0.0, 3.0],
        "Everyone walks to the right at this speed, and leaves at the end.",
    );
    pub const FREE_SPEED: Self = parameter(
        "model.free_speed",
        ["Free speed", "V", "m/s"],
        [0.3, 3.0],
        "The paper's V_M: how fast people walk on an empty floor, unless their group has a speed of its own.",
    );
    pub const MAX_DENSITY: Self = parameter(
        "model.max_density",
        ["Highest density", "ρ", "/m²"],
        [2.0, 10.0],
        "The paper's ρ_M: the density at which nobody can move. The default speed law comes near it only under stress; the others stretch with it.",
    );
    pub const TURNING_TIME: Self = parameter(
        "model.turning_time",
        ["Turning time", "", "s"],
        [0.05, 100.0],
        "How long a turn of 45° takes. A longer one makes people overshoot corners.",
    )
    .logarithmic();
    pub const CROWDED: Self = parameter(
        "crowded_above",
        ["A crush begins at", "", "/m²"],
        [0.5, 7.0],
        "Time above this density, taken over 1 m², counts as time in a crush, in the results and in that layer.",
    );
    pub const DURATION: Self = parameter(
        "duration",
        ["Time limit", "", "s"],
        [1.0, 86_400.0],
        "The run ends here, unless everyone has left sooner.",
    )
    .logarithmic();

    pub const LEADING: [Self; 5] = [Self::STRESS, Self::QUALITY, Self::STRENGTH, Self::RADIUS, Self::WALKING];
    pub const CROWD: [Self; 3] = [Self::STRESS, Self::QUALITY, Self::WALKING];
    pub const EXPOSURE: [Self; 2] = [Self::STRENGTH, Self::RADIUS];
    pub const AIR: [Self; 2] = [Self::AIR_CHANGES, Self::MASKS];
    pub const OTHERS: [Self; 5] =
        [Self::FREE_SPEED, Self::MAX_DENSITY, Self::TURNING_TIME, Self::CROWDED, Self::DURATION];
    pub const SPREADING: [Self; 3] = [Self::STRESS_STRENGTH, Self::STRESS_RADIUS, Self::STRESS_FADE];
    pub const ALL: [Self; 15] = {
        let ([a, b, c, d, e], [f, g, h], [i, j, k, l, m]) = (Self::LEADING, Self::SPREADING, Self::OTHERS);
        [a, b, c, d, e, Self::AIR_CHANGES, Self::MASKS, f, g, h, i, j, k, l, m]
    };

    pub fn of(dial: Dial) -> Self {
        match dial {
            Dial::Stress => Self::STRESS,
            Dial::Quality => Self::QUALITY,
            Dial::Strength => Self::STRENGTH,
            Dial::Radius => Self::RADIUS,
            Dial::FreeSpeed => Self::FREE_SPEED,
            Dial::MaxDensity => Self::MAX_DENSITY,
            Dial::TurningTime => Self::TURNING_TIME,
            Dial::StressStrength => Self::STRESS_STRENGTH,
            Dial::StressRadius => Self::STRESS_RADIUS,
            Dial::StressFade => Self::STRESS_FADE,
            Dial::AirChanges => Self::AIR_CHANGES,
            Dial::Masks => Self::MASKS,
        }
    }

    pub fn is_about_contagion(&self) -> bool {
        [Self::STRENGTH, Self::RADIUS, Self::MASKS].contains(self)
    }

    pub fn can_be_explored(&self) -> bool {
        ![Self::DURATION, Self::CROWDED].contains(self)
    }

    const fn logarithmic(self) -> Self {
        Self { is_logarithmic: true, ..self }
    }

    pub fn label(&self) -> String {
        format!("{} {}", self.name, self.symbol).trim_end().to_owned()
    }

    pub fn default_in(&self, content: &Content) -> f64 {
        let strength = if matches!(content, Content::Plan(_)) {
            Contagion::default().strength
        } else {
            CorridorContagion::default().strength
        };
        match content {
            _ if *self == Self::STRENGTH => strength,
            Content::Plan(plan) if *self == Self::MAX_DENSITY => plan.model.speed_law.usual_max_density(),
            _ => self.value(&Content::Plan(Plan { air: Some(Air::default()), ..Plan::default() })).unwrap_or(0.0),
        }
    }
}

/// Writes `value` and `set` from one list of where each key lives.
macro_rules! places {
    ($($kind:ident $key:literal => $($field:ident).+,)*) => {
        impl Parameter {
            /// `None` if this kind of scenario has no such number.
            pub fn value(&self, content: &Content) -> Option<f64> {
                match (content, self.key) {
                    $((Content::$kind(scenario), $key) => Some(scenario.$($field).+),)*
                    (Content::Plan(plan), "stress_contagion.fade") => plan.stress_contagion.fade,
                    (Content::Plan(plan), "air.air_changes") => plan.air.map(|air| air.air_changes),
                    (Content::Plan(plan), "masked") => plan.air.map(|_| plan.usual_mask().1),
                    _ => None,
                }
            }

            pub fn set(&self, content: &mut Content, value: f64) {
                match (content, self.key) {
                    $((Content::$kind(scenario), $key) => scenario.$($field).+ = value,)*
                    (Content::Plan(plan), "stress_contagion.fade") => plan.stress_contagion.fade = Some(value),
                    (Content::Plan(Plan { air: Some(air), .. }), "air.air_changes") => air.air_changes = value,
                    (Content::Plan(plan), "masked") => match plan.usual_mask() {
                        (Mask::None, _) if value == 0.0 => {}
                        (Mask::None, _) => plan.hand_out_masks(Mask::Surgical, value),
                        (mask, _) => plan.hand_out_masks(mask, value),
                    },
                    _ => {}
                }
            }
        }
    };
}

places! {
    Plan "model.stress" => model.stress,
    Plan "model.quality" => model.quality,
    Plan "model.free_speed" => model.free_speed,
    Plan "model.max_density" => model.max_density,
    Plan "model.turning_time" => model.turning_time,
    Plan "contagion.strength" => contagion.strength,
    Plan "contagion.radius" => contagion.radius,
    Plan "stress_contagion.strength" => stress_contagion.strength,
    Plan "stress_contagion.radius" => stress_contagion.radius,
    Plan "crowded_above" => crowded_above,
    Plan "duration" => duration,
    Corridor "contagion.strength" => contagion.strength,
    Corridor "contagion.radius" => contagion.radius,
    Corridor "speed" => speed,
}
