//! A storey other than the plan's own.

use serde::{Deserialize, Serialize};

use super::Item;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Storey {
    pub name: String,
    /// In metres above the plan's own storey.
    pub height: f64,
    pub layout: Vec<Item>,
}

pub fn ground() -> String {
    "ground".into()
}
