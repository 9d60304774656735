//! Who is on each connector, and how each landing is being served.

use std::sync::Arc;

use super::car::Car;
use super::stairway::Stairway;
use crate::crowd::{Stream, Tally};
use crate::floor::Field;
use crate::scenario::{Connector, Plan, Point};
use crate::simulation::passing::HeldUp;
use crate::simulation::site::Site;

#[derive(Clone, Debug)]
pub(super) enum Carrier {
    Stairway(Stairway),
    Lift(Car),
}

impl Carrier {
    pub fn new(plan: &Plan, connector: Connector) -> Self {
        match connector {
            Connector::Lift(_) => {
                let heights = plan.heights_of(connector);
                Self::Lift(Car::at(heights.iter().copied().fold(f64::INFINITY, f64::min), heights.len()))
            }
            _ => Self::Stairway(Stairway::new(plan, connector)),
        }
    }
}

/// How one landing is being served.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Intake {
    /// Whether it kept anyone waiting in the last step, and when it last did.
    pub is_busy: bool,
    pub busy_at: Option<f64>,
    /// People a second: those who got on, and those who could have, over the last few seconds.
    pub taken: f64,
    pub possible: Option<f64>,
    /// The wait that its queue makes, before the part that cannot be avoided is cut short.
    pub wait: f32,
}

#[derive(Clone, Debug, Default)]
pub struct Connectors {
    /// By connector.
    pub(super) carriers: Vec<Carrier>,
    /// By landing.
    pub(super) intakes: Vec<Intake>,
    /// The walk to the first landing of every storey, to the second, and so on. Empty until it has been asked for.
    pub(super) approaches: Vec<Arc<Field>>,
}

/// What a picture shows of a connector.
#[derive(Clone, Debug)]
pub enum Riding {
    /// People per m² along it, from its first point: everyone, and those who are only a density and go forwards and back.
    Flight {
        densities: Vec<f32>,
        anonymous: Vec<[f32; 2]>,
    },
    Lift {
        height: f64,
        people: f64,
    },
}

/// Where some riders are.
#[derive(Clone, Copy)]
pub enum Whereabouts {
    /// As seen from above.
    OnStairway(Point),
    InLift {
        height: f64,
    },
}

impl Connectors {
    /// Takes up a site's connectors. After an edit, `renew` must have matched those that it has to them.
    pub fn arrange(&mut self, site: &Site) {
        for (index, connector) in site.plan.connectors().enumerate() {
            if index == self.carriers.len() {
                self.carriers.push(Carrier::new(&site.plan, connector));
            }
            if let Carrier::Stairway(stairway) = &mut self.carriers[index] {
                stairway.fit(&site.plan, connector, site.speeds.fastest);
            }
        }
        if site.has_new_floor() {
            self.intakes = vec![Intake::default(); site.floor.landings.len()];
            self.forget_approaches();
        }
    }

    /// To be called when the cost of the floor has changed.
    pub fn forget_approaches(&mut self) {
        self.approaches.clear();
    }

    /// Everyone on a connector, by connector and stream.
    pub fn riders(&self) -> impl Iterator<Item = (usize, Stream, Tally)> + '_ {
        self.carriers.iter().enumerate().flat_map(|(index, carrier)| -> Vec<_> {
            match carrier {
                Carrier::Stairway(stairway) => {
                    stairway.riders().map(|(stream, tally)| (index, stream, tally)).collect()
                }
                Carrier::Lift(car) => car.riders.iter().map(|rider| (index, rider.stream, rider.tally)).collect(),
            }
        })
    }

    /// Those who lose time on stairways.
    pub fn held_up(&self) -> impl Iterator<Item = (Stream, HeldUp)> {
        let stairways =
            self.carriers.iter().filter_map(|own| if let Carrier::Stairway(own) = own { Some(own) } else { None });
        stairways.flat_map(Stairway::held_up)
    }

    /// The landings that are keeping people waiting.
    pub fn busy_landings(&self) -> Vec<usize> {
        (0..self.intakes.len()).filter(|landing| self.intakes[*landing].is_busy).collect()
    }

    /// Whether somebody is getting somewhere on one, or a lift is on its way to somebody.
    pub fn is_carrying(&self) -> bool {
        self.carriers.iter().any(|carrier| match carrier {
            Carrier::Stairway(stairway) => stairway.is_moving,
            Carrier::Lift(car) => car.is_needed,
        })
    }

    pub fn riding(&self) -> Vec<Riding> {
        let of = |carrier: &Carrier| match carrier {
            Carrier::Stairway(stairway) => {
                let anonymous = stairway.densities();
                Riding::Flight { densities: anonymous.iter().map(|[on, back]| on + back).collect(), anonymous }
            }
            Carrier::Lift(car) => Riding::Lift { height: car.height(), people: car.load() },
        };
        self.carriers.iter().map(of).collect()
    }

    /// Which of its landings a lift has its doors open at.
    pub fn open_at(&self, connector: usize) -> Option<usize> {
        if let Carrier::Lift(car) = &self.carriers[connector] { car.open_at() } else { None }
    }

    /// The most people that a lift has held.
    pub fn peak_load(&self, connector: usize) -> Option<f64> {
        if let Carrier::Lift(car) = &self.carriers[connector] { Some(car.peak_load) } else { None }
    }

    /// Follows `People::reassign`.
    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>) {
        for carrier in &mut self.carriers {
            match carrier {
                Carrier::Stairway(stairway) => stairway.reassign(&successors),
                Carrier::Lift(car) => car.reassign(&successors),
            }
        }
    }
}
