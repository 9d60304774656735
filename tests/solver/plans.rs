//! Plans as text, for tests that turn and shift them.
#![allow(dead_code, reason = "several test programs each use some of these")]

use throng::{Scenario, Summary};

use crate::common::finished;

/// The corners turned about the origin by so many degrees, as a list.
pub fn turned(corners: &[[f64; 2]], degrees: f64) -> String {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let corner = |[x, y]: &[f64; 2]| format!("({:.9}, {:.9})", x * cosine - y * sine, x * sine + y * cosine);
    format!("[{}]", corners.iter().map(corner).collect::<Vec<_>>().join(", "))
}

pub fn rectangle([left, bottom, right, top]: [f64; 4], degrees: f64) -> String {
    format!("Polygon(points: {})", turned(&[[left, bottom], [right, bottom], [right, top], [left, top]], degrees))
}

/// A rectangle that is turned about the origin, and then moved.
pub fn shifted_rectangle([left, bottom, right, top]: [f64; 4], degrees: f64, [x, y]: [f64; 2]) -> String {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let along = x * cosine + y * sine;
    let across = y * cosine - x * sine;
    rectangle([left + along, bottom + across, right + along, top + across], degrees)
}

/// Floor beyond a plan's lowest corner, from which the grid starts however the rest is moved.
pub const ANCHOR: &str = "Floor(shape: Rect(from: (-12, -12), to: (-11, -11)))";

/// Twenty points spread evenly over a cell of 0.25 m.
pub fn grid_positions() -> Vec<[f64; 2]> {
    (0..20).map(|index| [0.618034, 0.414214].map(|step| (f64::from(index) * step).fract() * 0.25)).collect()
}

/// One group and one exit, which is named `out`. `settings` are further keys, each followed by a comma.
pub fn plan(settings: &str, layout: &str, exit: &str, crowd: &str, people: f64) -> Scenario {
    let text = format!(
        r#"Plan(version: 1, {settings} layout: [{layout}], exits: [(name: "out", shape: {exit})],
            groups: [(name: "all", crowds: [(shape: {crowd}, people: {people})])])"#
    );
    Scenario::parse(&text).unwrap()
}

pub fn summary(scenario: &Scenario) -> Summary {
    finished(scenario).summary()
}

#[track_caller]
pub fn egress(scenario: &Scenario) -> f64 {
    let summary = summary(scenario);
    summary.egress_time.unwrap_or_else(|| panic!("the run did not clear: {summary:?}"))
}

pub const PAPERS_SETTING: [(&str, &str); 3] =
    [("model.scheme", "LaxFriedrichs"), ("model.routing", "Straight"), ("model.speed_law", "Cubic")];

/// Takes the paper's terminal to the default scheme and routes, on finer cells.
pub const OUR_SCHEME: [(&str, &str); 4] =
    [("model.scheme", "Upwind"), ("model.routing", "Quickest"), ("cell_size", "0.5"), ("model.turning_time", "0.25")];
