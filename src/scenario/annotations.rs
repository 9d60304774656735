//! What is shown on a plan and plays no part in a run.

use serde::{Deserialize, Serialize};

use super::Point;
use super::usual::one;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Label {
    pub text: String,
    pub at: Point,
    /// The height of the letters, in metres.
    #[serde(default = "one")]
    pub size: f64,
    #[serde(default)]
    pub storey: Option<String>,
}

/// The lines of the drawing that a storey was imported from. They are only shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Underlay {
    #[serde(default)]
    pub storey: Option<String>,
    pub lines: std::sync::Arc<Vec<Vec<Point>>>,
}

/// A picture to trace over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Backdrop {
    /// Relative to the scenario's folder, unless absolute.
    pub path: String,
    /// The picture's lower left corner.
    pub at: Point,
    pub metres_per_pixel: f64,
    #[serde(default)]
    pub storey: Option<String>,
}
