//! The version of the file format.

use serde::{Deserialize, Serialize};

/// The file format's version. There is one so far.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "u32")]
pub struct Version;

impl TryFrom<f64> for Version {
    type Error = String;
    fn try_from(number: f64) -> Result<Self, String> {
        match number {
            1.0 => Ok(Self),
            2.0.. => Err(format!("version {number} needs a newer Throng; this one reads version 1")),
            _ => Err(format!("there is no version {number}; allowed: 1")),
        }
    }
}

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        1
    }
}
