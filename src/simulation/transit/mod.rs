//! People on their way from one storey to another.
//!
//! A connector is no part of the grid. It takes people from the cells of one landing, holds them as numbers, and puts
//! them down on another. Routes cross it by a `Link`.

mod boarding;
mod car;
mod flight;
mod renewal;
mod waits;

use std::sync::Arc;

use self::car::Car;
use self::flight::{Gait, Treads};
use crate::contagion::Tally;
use crate::crowd::Stream;
use crate::floor::eikonal::Link;
use crate::floor::{Field, Floor};
use crate::scenario::{Connector, Plan};

#[derive(Clone, Debug)]
enum Carrier {
    Flight(Treads),
    Lift(Car),
}

/// How one landing is being served.
#[derive(Clone, Copy, Debug, Default)]
struct Intake {
    /// People a second: those who got on, and those who could have, over the last few seconds.
    taken: f64,
    possible: Option<f64>,
    /// The seconds that routes count for its queue.
    wait: f32,
    /// The wait that its queue makes, before the part that cannot be avoided is cut short.
    full_wait: f32,
}

#[derive(Clone, Debug, Default)]
pub struct Transit {
    /// By connector.
    carriers: Vec<Carrier>,
    /// By landing.
    intakes: Vec<Intake>,
    /// Each with its connector, and with no wait.
    links: Arc<Vec<(usize, Link)>>,
    /// The walk to the first landing of every storey, to the second, and so on, once it has been asked for.
    approaches: Vec<Option<Arc<Field>>>,
}

/// What a picture shows of a connector.
#[derive(Clone, Debug)]
pub enum Riding {
    /// People per m² along it, from its first point.
    Flight(Vec<f32>),
    Lift {
        height: f64,
        people: f64,
    },
}

/// The seconds from getting on at one of a connector's landings to getting off at another, at the model's free speed.
fn ride_time(plan: &Plan, connector: Connector, [from, to]: [usize; 2], heights: [f64; 2]) -> Option<f64> {
    match connector {
        _ if from == to || !connector.is_open() => None,
        // The car has to come, and to load.
        Connector::Lift(lift) => Some(1.5 * lift.stop_time + (heights[1] - heights[0]).abs() / lift.speed),
        _ => {
            let gait = Gait::of(plan, connector)[from];
            let speed = gait.speed(plan.model.walking_speed() * plan.model.quality.max(1e-3));
            connector.flight().filter(|_| gait.is_allowed).map(|flight| flight.length() / speed)
        }
    }
}

impl Transit {
    /// Takes up the plan's connectors, which must be the ones that it has, and `per_cell`, the seconds that a cell takes.
    pub fn arrange(&mut self, plan: &Plan, floor: &Floor, per_cell: f32) {
        let mut links = Vec::new();
        for (index, connector) in plan.connectors().enumerate() {
            let landings = floor.landings_of(index);
            let height = |landing: usize| plan.height(floor.landings[landing].storey);
            for (to, from) in landings.clone().flat_map(|to| landings.clone().map(move |from| (to, from))) {
                let seconds = ride_time(
                    plan,
                    connector,
                    [from, to].map(|landing| landing - landings.start),
                    [from, to].map(height),
                );
                links.extend(seconds.map(|seconds| (index, Link { from, to, cost: seconds as f32 / per_cell })));
            }
            match (self.carriers.get_mut(index), connector) {
                (Some(Carrier::Flight(treads)), _) => treads.fit(plan, connector),
                (Some(Carrier::Lift(_)), _) => {}
                (None, _) => self.carriers.push(Carrier::new(plan, connector)),
            }
        }
        self.links = Arc::new(links);
        self.intakes.resize(floor.landings.len(), Intake::default());
    }

    /// Those of the connectors that are not avoided. With `per_cell`, the seconds that a cell takes, they cost their waits too.
    pub fn links(&self, avoided: &[usize], per_cell: Option<f32>) -> Vec<Link> {
        let with_wait = |link: Link| Link {
            cost: link.cost + per_cell.map_or(0.0, |per_cell| self.intakes[link.from].wait / per_cell),
            ..link
        };
        self.links
            .iter()
            .filter(|(connector, _)| !avoided.contains(connector))
            .map(|(_, link)| with_wait(*link))
            .collect()
    }

    /// Everyone on a connector, by stream.
    pub fn riders(&self) -> impl Iterator<Item = (Stream, Tally)> + '_ {
        (0..self.carriers.len()).flat_map(|connector| self.riders_of(connector))
    }

    pub fn riders_of(&self, connector: usize) -> Vec<(Stream, Tally)> {
        match &self.carriers[connector] {
            Carrier::Flight(treads) => treads.riders().collect(),
            Carrier::Lift(car) => car.riders.iter().map(|rider| (rider.stream, rider.tally)).collect(),
        }
    }

    /// Whether somebody is getting somewhere on one, or a lift is on its way to somebody.
    pub fn is_carrying(&self) -> bool {
        self.carriers.iter().any(|carrier| match carrier {
            Carrier::Flight(treads) => treads.is_moving,
            Carrier::Lift(car) => car.is_needed,
        })
    }

    pub fn riding(&self) -> Vec<Riding> {
        let of = |carrier: &Carrier| match carrier {
            Carrier::Flight(treads) => Riding::Flight(treads.densities()),
            Carrier::Lift(car) => Riding::Lift { height: car.height, people: car.load() },
        };
        self.carriers.iter().map(of).collect()
    }

    /// The most people that a lift has held.
    pub fn peak_load(&self, connector: usize) -> Option<f64> {
        if let Carrier::Lift(car) = &self.carriers[connector] { Some(car.peak_load) } else { None }
    }

    /// Follows `People::reassign`.
    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>) {
        for carrier in &mut self.carriers {
            match carrier {
                Carrier::Flight(treads) => treads.reassign(&successors),
                Carrier::Lift(car) => car.reassign(&successors),
            }
        }
    }

    /// Lets each rider `take_in` the mean level round them. `levels` gives the sum of some people's.
    pub fn mingle(
        &mut self,
        radius: f64,
        levels: impl Fn(Stream, Tally) -> f64,
        take_in: impl Fn(Stream, &mut Tally, f64),
    ) {
        for carrier in &mut self.carriers {
            match carrier {
                Carrier::Flight(treads) => treads.mingle(radius, &levels, &take_in),
                Carrier::Lift(car) => car.mingle(&levels, &take_in),
            }
        }
    }

    /// To be called when the cost of the floor has changed.
    pub fn forget_approaches(&mut self) {
        self.approaches.clear();
    }
}

impl Carrier {
    fn new(plan: &Plan, connector: Connector) -> Self {
        match connector {
            Connector::Lift(_) => {
                Self::Lift(Car::at(heights(plan, connector).into_iter().fold(f64::INFINITY, f64::min)))
            }
            _ => Self::Flight(Treads::new(plan, connector)),
        }
    }
}

/// Of a connector's landings.
fn heights(plan: &Plan, connector: Connector) -> Vec<f64> {
    connector.storeys().into_iter().map(|name| plan.height(plan.storey_named(name).unwrap_or(0))).collect()
}
