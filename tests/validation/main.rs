//! The default model against laboratory measurements and the field's standard cases; see docs/validation.md.

mod campaigns;
#[path = "../common/mod.rs"]
mod common;
mod crossings;
mod doors;
mod doorways;
mod laboratory;
mod measures;
#[path = "../solver/plans.rs"]
mod plans;
mod standards;
mod stress;
mod walking;

use serde_json::Value;

/// A pure density, whose counts have no steps.
const SMOOTH: (&str, &str) = ("model.individuals", "false");

/// Every result of a scenario under `scenarios/validation`, run to its end.
fn outcome_of(name: &str, settings: &[(&str, &str)]) -> Value {
    common::results(&common::finished(&common::shipped(&format!("validation/{name}.ron"), settings)))
}

/// The number at a dotted key.
#[track_caller]
fn figure(results: &Value, key: &str) -> f64 {
    let found = key.split('.').fold(results, |value, part| &value[part]);
    found.as_f64().unwrap_or_else(|| panic!("no {key} in {results}"))
}
