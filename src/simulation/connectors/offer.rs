//! How a storey's landings serve, and the waits at which their queues balance.

use crate::scenario::Model;
use crate::simulation::routing::{Capacity, Choosers, balanced_waits};

#[derive(Clone, Copy)]
pub enum Offer {
    /// So many people a second.
    Flow(f32),
    /// So many people after a delay, and as many again after each round trip. Both are in seconds.
    Loads { delay: f32, people: f32, round_trip: f32 },
}

/// By lane, the seconds before it serves, and the seconds that its queue adds.
pub struct Waits {
    pub delays: Vec<f32>,
    pub queues: Vec<f32>,
    pub are_chosen: Vec<bool>,
}

impl Offer {
    /// Its delay and its capacity. Whoever finds a car full waits a whole round trip, so the wait rises steeply to that as the
    /// first load fills. `is_overfull` picks the gentler slope beyond.
    fn service(self, sure_share: f32, is_overfull: bool) -> (f32, Capacity) {
        match self {
            Self::Flow(rate) => (0.0, Capacity { room: 0.0, rate }),
            Self::Loads { delay, people, round_trip } if is_overfull => {
                (delay + round_trip, Capacity { room: people, rate: people / round_trip })
            }
            Self::Loads { delay, people, round_trip } => {
                // One person alone is always sure of a place.
                let room = (sure_share * people).max(people.min(1.0));
                (delay, Capacity { room, rate: (people - room).max((1.0 - sure_share) * people) / round_trip })
            }
        }
    }

    pub fn round_trip(self) -> Option<f32> {
        if let Self::Loads { round_trip, .. } = self { Some(round_trip) } else { None }
    }
}

/// The seconds that routes count for a storey's lifts, beyond their waits. An offer holds only for those who are on the
/// storey, and others would climb to it for places that are gone when they come. So routes count one more round trip, as far
/// as that puts off nobody who is there.
pub fn surcharge(model: &Model, offers: &[Option<Offer>], least_saving: impl FnOnce() -> f32) -> f32 {
    let round_trip = offers.iter().filter_map(|offer| offer.and_then(Offer::round_trip)).reduce(f32::min);
    round_trip.map_or(0.0, |round_trip| (least_saving() - model.constants.shown_saving as f32).min(round_trip).max(0.0))
}

/// `before` has the queues' waits at the last look. Lanes without an offer have no wait.
pub fn balance(model: &Model, offers: &[Option<Offer>], choosers: &Choosers, before: &[f32]) -> Waits {
    let with = |are_overfull: &[bool]| {
        let services = offers.iter().zip(are_overfull).map(|(offer, is_overfull)| {
            offer.map(|offer| offer.service(model.constants.sure_share as f32, *is_overfull))
        });
        let (delays, capacities): (Vec<f32>, Vec<_>) =
            services.map(|own| (own.map_or(0.0, |own| own.0), own.map(|own| own.1))).unzip();
        // Only the differences between the delays sway a choice.
        let least = offers
            .iter()
            .zip(&delays)
            .filter_map(|(offer, delay)| offer.and(Some(*delay)))
            .reduce(f32::min)
            .unwrap_or(0.0);
        let put_off = |(walks, delay): (&Vec<f32>, &f32)| walks.iter().map(|walk| walk + delay - least).collect();
        let walks = choosers.walks.iter().zip(&delays).map(put_off).collect();
        let choosers = Choosers { people: choosers.people.clone(), walks, ..Choosers::default() };
        let (queues, are_chosen) = balanced_waits(model, &capacities, &choosers, before.to_vec());
        Waits { delays, queues, are_chosen }
    };
    let waits = with(&vec![false; offers.len()]);
    let overflows =
        |(offer, queue): (&Option<Offer>, &f32)| offer.and_then(Offer::round_trip).is_some_and(|trip| *queue > trip);
    let are_overfull: Vec<bool> = offers.iter().zip(&waits.queues).map(overflows).collect();
    if are_overfull.contains(&true) { with(&are_overfull) } else { waits }
}
