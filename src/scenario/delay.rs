//! How long people take to set off.

use serde::{Deserialize, Serialize};

/// In seconds from when people are put down, or from when their alarm first sounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Delay {
    Fixed {
        seconds: f64,
    },
    Uniform {
        from: f64,
        to: f64,
    },
    Weibull {
        scale: f64,
        shape: f64,
    },
    /// `sigma` is the standard deviation of the delay's logarithm.
    LogNormal {
        median: f64,
        sigma: f64,
    },
}

impl Delay {
    /// Fits to evacuation drills, from Lovreglio et al. (2019).
    pub const PRESETS: [(&str, Self); 5] = [
        ("Office", Self::Weibull { scale: 139.3, shape: 1.195 }),
        ("Lecture hall", Self::Weibull { scale: 28.9, shape: 1.127 }),
        ("Library", Self::Weibull { scale: 84.4, shape: 1.798 }),
        ("Theatre", Self::Weibull { scale: 61.0, shape: 2.579 }),
        ("Hotel, awake", Self::Weibull { scale: 90.5, shape: 1.79 }),
    ];

    /// The share of the people who have set off after so many seconds.
    pub fn share_gone(self, seconds: f64) -> f64 {
        match self {
            Self::Fixed { seconds: delay } => f64::from(seconds >= delay - 1e-9),
            Self::Uniform { from, to } => ((seconds - from) / (to - from).max(1e-9)).clamp(0.0, 1.0),
            Self::Weibull { scale, shape } => -(-(seconds / scale).powf(shape)).exp_m1(),
            Self::LogNormal { median, sigma } => {
                0.5 * libm::erfc(-(seconds / median).ln() / (sigma * std::f64::consts::SQRT_2))
            }
        }
    }
}
