//! How a run can end.

use serde::Serialize;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// Fewer than half a walker is left.
    Cleared,
    /// Those who are left have no route.
    Trapped,
    /// Nobody has made headway for a minute.
    Jammed,
    /// The scenario's `duration` has passed.
    TimeLimit,
}
