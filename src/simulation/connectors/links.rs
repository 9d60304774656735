//! The links by which routes cross the connectors.

use super::stairway::Gait;
use crate::floor::eikonal::Link;
use crate::floor::is_against;
use crate::scenario::{Connector, Flight};
use crate::simulation::site::Site;

/// Metres between the places along a stairway at which one-way floor is looked for.
const STRIDE: f64 = 0.25;

/// Each link with its connector, in the order of the landings that they lead to. `avoided` has, by landing, the metres of
/// its connector that lie in an alarm which routes keep out of.
pub fn links(site: &Site, avoided: &[f64]) -> Vec<(usize, Link)> {
    let mut links = Vec::new();
    for (index, connector) in site.plan.connectors().enumerate() {
        let (landings, heights) = (site.floor.landings_of(index), site.plan.heights_of(connector));
        for (to, from) in landings.clone().flat_map(|to| landings.clone().map(move |from| (to, from))) {
            let ends = [from, to].map(|landing| landing - landings.start);
            let Some(seconds) = ride_time(site, connector, ends, ends.map(|end| heights[end])) else { continue };
            let storeys = [0, 1].map(|end| site.floor.landings[landings.start + end].storey);
            if connector.flight().is_some_and(|flight| goes_against_one_way(site, flight, storeys, ends[0])) {
                continue;
            }
            let detour = avoided[from].max(avoided[to]) * (site.constants().alarm_cost - 1.0);
            let cost = seconds as f32 / site.seconds_per_cell() + (detour / site.floor.lattice.spacing) as f32;
            links.push((index, Link { from, to, cost }));
        }
    }
    links
}

/// The seconds from getting on at one of a connector's landings to getting off at another, at the model's free speed.
fn ride_time(site: &Site, connector: Connector, [from, to]: [usize; 2], heights: [f64; 2]) -> Option<f64> {
    let model = &site.plan.model;
    match connector {
        _ if from == to || !connector.is_open() => None,
        Connector::Lift(lift) => {
            Some(model.constants.lift_boarding * lift.stop_time + (heights[1] - heights[0]).abs() / lift.speed)
        }
        _ => {
            let gait = Gait::of(&site.plan, connector)[from];
            let speed = gait.speed(model.walking_speed() * model.quality.max(1e-3));
            connector.flight().filter(|_| gait.is_allowed).map(|flight| flight.length() / speed)
        }
    }
}

/// For those who get on at one end. The one-way floor of each end's storey holds on the half that is nearer to it.
fn goes_against_one_way(site: &Site, flight: Flight, storeys: [usize; 2], from: usize) -> bool {
    let (length, sign) = (flight.length(), if from == 0 { 1.0 } else { -1.0 });
    let count = (length / STRIDE).ceil() as usize;
    (0..count).map(|place| (place as f64 + 0.5) / count as f64).any(|share| {
        let (point, direction) = flight.at(share * length);
        let heading = site.floor.decks[storeys[usize::from(share > 0.5)]].painting.one_way_at(point);
        heading.is_some_and(|heading| is_against(direction * sign, heading, site.constants().one_way_tolerance))
    })
}
