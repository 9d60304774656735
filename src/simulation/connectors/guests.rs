//! What connectors share with individuals, who keep their own places on them.

use std::sync::Arc;

use super::Connectors;
use super::stairway::Passageway;
use super::state::{Carrier, Whereabouts};
use crate::contagion::kernel;
use crate::crowd::{Stream, Tally};
use crate::floor::{Field, Floor};
use crate::scenario::{Connector, Plan};

/// Riders who are within so many metres along a stairway are taken to be at one place, as far as contagion goes.
const STRETCH: f64 = 0.5;

/// An individual on a connector.
pub struct Guest<'a> {
    pub connector: usize,
    /// Which of its landings they came from, and how far they have come from there on a stairway.
    pub from: usize,
    pub metres: f64,
    pub stream: Stream,
    pub tally: &'a mut Tally,
}

impl Connectors {
    /// In cells, the walk to a landing from anywhere on its storey.
    pub fn approach_to(&self, floor: &Floor, landing: usize) -> Option<Arc<Field>> {
        let place =
            floor.landings[..landing].iter().filter(|other| other.storey == floor.landings[landing].storey).count();
        self.approaches.get(place).cloned()
    }

    pub fn stairway_from(&self, floor: &Floor, landing: usize) -> Option<Passageway> {
        let connector = floor.landings[landing].connector;
        let Carrier::Stairway(stairway) = &self.carriers[connector] else { return None };
        Some(stairway.passageway(landing - floor.landings_of(connector).start, self.intakes[landing].is_busy))
    }

    /// So many individuals get on, and the density waits for them.
    pub fn make_way(&mut self, floor: &Floor, landing: usize, people: f64) {
        let connector = floor.landings[landing].connector;
        if let Carrier::Stairway(stairway) = &mut self.carriers[connector] {
            stairway.make_way(landing - floor.landings_of(connector).start, people);
        }
    }

    /// Tells a stairway whether individuals fill it from a landing.
    pub fn note_full(&mut self, floor: &Floor, landing: usize, is_full: bool) {
        let connector = floor.landings[landing].connector;
        if let Carrier::Stairway(stairway) = &mut self.carriers[connector] {
            stairway.is_full[landing - floor.landings_of(connector).start] = is_full;
        }
    }

    pub fn density_aboard(&self, connector: usize) -> f64 {
        let Carrier::Lift(car) = &self.carriers[connector] else { return 0.0 };
        car.riders.iter().fold(0.0, |sum, rider| sum + rider.tally.people)
    }

    /// Everyone on one connector, each with the metres from its first point.
    pub fn with_guests<'a>(
        &'a mut self,
        connector: usize,
        guests: &'a mut [Guest],
    ) -> Vec<(Stream, f64, &'a mut Tally)> {
        let (length, mut all): (f64, Vec<_>) = match &mut self.carriers[connector] {
            Carrier::Stairway(stairway) => (stairway.passageway(0, false).length, stairway.riders_mut().collect()),
            Carrier::Lift(car) => {
                (0.0, car.riders.iter_mut().map(|rider| (rider.stream, 0.0, &mut rider.tally)).collect())
            }
        };
        for guest in guests.iter_mut().filter(|guest| guest.connector == connector) {
            all.push((
                guest.stream,
                if guest.from == 0 { guest.metres } else { (length - guest.metres).max(0.0) },
                guest.tally,
            ));
        }
        all
    }

    /// Lets something alter what those on one connector carry, by where they are.
    pub fn visit(
        &mut self,
        plan: &Plan,
        connector: usize,
        guests: &mut [Guest],
        visit: impl Fn(Whereabouts, Stream, &mut Tally),
    ) {
        let (flight, car) = (plan.connectors().nth(connector).and_then(Connector::flight), self.car(connector));
        for (stream, metres, tally) in self.with_guests(connector, guests) {
            let in_lift = || Whereabouts::InLift { height: car.map_or(0.0, |car| car.height) };
            visit(flight.map_or_else(in_lift, |flight| Whereabouts::OnStairway(flight.at(metres).0)), stream, tally);
        }
    }

    /// Lets each rider `take_in` the mean level round them, by the paper's kernel along a stairway. In a car everyone is near
    /// everyone else. `levels` gives the sum of some people's.
    pub fn mix(
        &mut self,
        radius: f64,
        guests: &mut [Guest],
        levels: impl Fn(Stream, Tally) -> f64,
        take_in: impl Fn(Stream, &mut Tally, f64),
    ) {
        for connector in 0..self.carriers.len() {
            let riders = self.with_guests(connector, guests);
            let mut sums: Vec<[f64; 2]> = Vec::new();
            for (stream, metres, tally) in &riders {
                let stretch = (metres / STRETCH) as usize;
                sums.resize(sums.len().max(stretch + 1), [0.0; 2]);
                sums[stretch] = [sums[stretch][0] + tally.people, sums[stretch][1] + levels(*stream, **tally)];
            }
            if sums.iter().all(|[_, sum]| *sum == 0.0) {
                continue;
            }
            let weights: Vec<f64> = (0..sums.len()).map(|apart| kernel(apart as f64 * STRETCH, radius)).collect();
            let round = |here: usize, part: usize| {
                (0..sums.len()).map(|there| sums[there][part] * weights[here.abs_diff(there)]).sum::<f64>()
            };
            let mut ambient: Vec<Option<f64>> = vec![None; sums.len()];
            for (stream, metres, tally) in riders {
                let here = (metres / STRETCH) as usize;
                take_in(
                    stream,
                    tally,
                    *ambient[here].get_or_insert_with(|| round(here, 1) / round(here, 0).max(1e-12)),
                );
            }
        }
    }
}
