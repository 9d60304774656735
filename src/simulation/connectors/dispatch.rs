//! What each lift offers the people on a storey. Through these offers the lifts share out the calls as a team.
//!
//! A lift promises no arrival before it has delivered its riders, and all who have chosen it for a ride at least as long.
//! So nobody is drawn to a car at the cost of those with most to lose, and a call goes to the car that is done soonest.

use super::Connectors;
use super::control::{Call, Shaft};
use super::forecast::{people_in, round_trip, scaled};
use super::offer::Offer;
use super::state::Carrier;
use crate::scenario::Connector;
use crate::simulation::setting::Setting;
use crate::simulation::site::Site;

/// A landing's connector, and its place among that connector's landings.
fn place_of(site: &Site, landing: usize) -> (usize, usize) {
    let connector = site.floor.landings[landing].connector;
    (connector, landing - site.floor.landings_of(connector).start)
}

impl Connectors {
    /// `wanted` is everyone on the storey who could use the landing, by where they would get off. `None` unless it is a
    /// lift's.
    pub(super) fn lift_offer(
        &self,
        setting: Setting,
        landing: usize,
        on_storey: &[usize],
        wanted: &[Call],
    ) -> Option<Offer> {
        let (site, (index, at)) = (setting.site, place_of(setting.site, landing));
        let (Carrier::Lift(car), connector @ Connector::Lift(lift)) =
            (&self.carriers[index], site.plan.connectors().nth(index)?)
        else {
            return None;
        };
        let heights = &site.plan.heights_of(connector);
        let shaft = Shaft { lift, heights };
        // With nobody here it is priced for one who would ride to its lowest landing, or from there to its highest.
        let by_height = |a: &usize, b: &usize| heights[*a].total_cmp(&heights[*b]);
        let lowest = (0..heights.len()).min_by(by_height).filter(|lowest| *lowest != at);
        let stranger = [Call { people: 1.0, to: lowest.or((0..heights.len()).max_by(by_height))? }];
        let wanted = if people_in(wanted) > 0.0 { wanted } else { &stranger };
        let party = people_in(wanted).max(1.0).min(lift.people);
        let mut forecast = car.forecast(setting.time());
        forecast.waiting[at] = scaled(wanted, party / people_in(wanted)).collect();
        let delivered = forecast.time_to_deliver(shaft, at, site.constants().lift_call);
        let to = Call::of_all(wanted.iter().copied()).to;
        // Routes count the ride itself already.
        let ride = lift.stop_time + (heights[to] - heights[at]).abs() / lift.speed;
        let delay = (delivered - ride).max(0.0) + lift.stop_time * self.extra_stop(site, landing, on_storey, party);
        Some(Offer::Loads {
            delay: delay as f32,
            people: lift.people as f32,
            round_trip: round_trip(shaft, at, wanted) as f32,
        })
    }

    /// A car costs the team one more stop if another is already coming for the same party. This is the share of that stop,
    /// which keeps a party together and with the car that it has.
    fn extra_stop(&self, site: &Site, landing: usize, on_storey: &[usize], party: f64) -> f64 {
        let expected = |landing: usize| {
            let (index, at) = place_of(site, landing);
            let Carrier::Lift(car) = &self.carriers[index] else { return 0.0 };
            people_in(&car.expected[at]).min(party)
        };
        (on_storey.iter().map(|other| expected(*other)).fold(0.0, f64::max) - expected(landing)) / party
    }

    /// Tells a landing's lift, if it has one, who has chosen it.
    pub(super) fn expect(&mut self, site: &Site, landing: usize, calls: impl FnOnce() -> Vec<Call>) {
        let (index, at) = place_of(site, landing);
        if let Carrier::Lift(car) = &mut self.carriers[index] {
            car.expected[at] = calls();
        }
    }
}
