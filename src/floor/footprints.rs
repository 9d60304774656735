//! What stairs, escalators and lifts take of a storey's floor, and where they give onto it.

use crate::scenario::{Bounds, Flight, Plan, Region};

/// In metres: a way is cleared before an end that lies under another flight, so much at a time and so far at most.
const STRIDE: f64 = 0.5;
const LONGEST_WAY: f64 = 30.0;

#[derive(Default)]
pub struct Footprints {
    pub solid: Region,
    pub landings: Vec<Region>,
    pub bounds: Option<Bounds>,
}

impl Footprints {
    pub fn on(plan: &Plan, storey: usize) -> Self {
        let name = plan.storey_name(storey);
        let end_here = |connector: crate::scenario::Connector| connector.storeys().iter().position(|own| *own == name);
        let ends: Vec<_> = plan.connectors().filter_map(|connector| Some((connector, end_here(connector)?))).collect();
        if ends.is_empty() {
            return Self::default();
        }
        let landings: Vec<Region> = ends.iter().map(|(connector, end)| connector.landing(*end)).collect();
        let whole = Region::union_of(ends.iter().map(|(connector, _)| connector.footprint()));
        let closed = whole.minus(&Region::union_of(landings.iter().cloned()));
        let ways = ends.iter().filter_map(|(connector, end)| way_out(connector.flight()?, *end, &closed));
        Self { solid: whole.minus(&Region::union_of(ways)), landings, bounds: whole.bounds() }
    }
}

/// From an end straight on, for as long as other flights cover most of the way.
fn way_out(flight: Flight, end: usize, closed: &Region) -> Option<Region> {
    let is_covered = |from: &f64| {
        let strip = flight.strip_at(end, [*from, from + 0.1]);
        strip.within(closed).area() > 0.4 * strip.area()
    };
    let strides = (0..).map(|count| STRIDE * f64::from(count)).take_while(|from| *from < LONGEST_WAY);
    strides.take_while(is_covered).last().map(|last| flight.strip_at(end, [0.0, last + STRIDE]))
}
