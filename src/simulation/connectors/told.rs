//! What the lifts are told of individuals, who are kept outside the connectors, and what they tell in return.

use super::Connectors;
use super::control::Call;
use super::state::Carrier;

/// Where a lift's car is. Landings are numbered as the lift lists them.
#[derive(Clone, Copy, Debug)]
pub struct CarState {
    pub height: f64,
    pub open_at: Option<usize>,
}

impl Connectors {
    /// By the lift's own landings: the individuals `aboard` who are bound there, and those who wait there with the
    /// landing that most of them want. It holds until the lift is told again.
    pub fn tell_lift(&mut self, connector: usize, aboard: &[f64], calls: &[(f64, usize)]) {
        if let Carrier::Lift(car) = &mut self.carriers[connector] {
            car.hear_of(aboard, calls.iter().map(|&(people, to)| Call { people, to }));
        }
    }

    pub fn car(&self, connector: usize) -> Option<CarState> {
        let Carrier::Lift(car) = &self.carriers[connector] else { return None };
        Some(CarState { height: car.height(), open_at: car.open_at() })
    }
}
