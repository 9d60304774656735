//! A day's flights, their gates, and the facilities that their passengers queue for.

use serde::{Deserialize, Serialize};

use super::usual::one;
use super::{Clock, Delay, Group, Mask, Preference, Shape, ShowUp, Time, Visit};

/// Seconds from a flight's arrival until its first passenger gets off.
pub const DOORS_OPEN: f64 = 180.0;

/// Stops that share one queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Facility {
    pub name: String,
    pub stops: Vec<String>,
    /// The seconds within which 95% of its people should be served.
    #[serde(default = "ten_minutes")]
    pub target_wait: f64,
    /// People per m² in its queue. Omitted, that of any other queue.
    #[serde(default)]
    pub queue_density: Option<f64>,
}

fn ten_minutes() -> f64 {
    600.0
}

impl Facility {
    pub fn new(name: String, stops: Vec<String>) -> Self {
        Self { name, stops, target_wait: ten_minutes(), queue_density: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gate {
    pub name: String,
    /// The stop in which its passengers wait, and the exit by which they board.
    pub lounge: String,
    pub exit: String,
}

/// Where a share of the departing passengers come in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entrance {
    pub shape: Shape,
    /// Against those of the others.
    #[serde(default = "one")]
    pub share: f64,
    #[serde(default)]
    pub storey: Option<String>,
}

/// Declares a struct with its own fields and defaults, and after them a group's. RON cannot flatten one struct into another.
macro_rules! passengers {
    ($name:ident $own:tt) => {
        passengers!($name $own {
            via: Vec<Visit>, avoid: Vec<String>, prefers: Vec<Preference>, free_speed: Option<f64>, speed_spread: f64,
            stress: Option<f64>, delay: Option<Delay>, delay_from: Option<String>, mask: Mask, masked: Option<f64>,
            breathing: Option<f64>, immune: f64,
        });
    };
    ($name:ident { $($(#[$doc:meta])* $field:ident: $kind:ty = $default:expr,)* } { $($habit:ident: $its_kind:ty,)* }) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$doc])* pub $field: $kind,)*
            $(pub $habit: $its_kind,)*
        }

        impl Default for $name {
            fn default() -> Self {
                let Group { $($habit,)* .. } = Group::default();
                Self { $($field: $default,)* $($habit,)* }
            }
        }

        impl $name {
            /// A group with their habits, and with nobody in it.
            pub fn habits(&self) -> Group {
                Group { $($habit: Clone::clone(&self.$habit),)* ..Group::default() }
            }

            pub fn take_habits(&mut self, group: Group) {
                $(self.$habit = group.$habit;)*
            }
        }
    };
}

passengers!(Departing {
    entrances: Vec<Entrance> = Vec::new(),
    show_up: ShowUp = ShowUp::default(),
    /// The seconds before the delayed departure at which boarding begins, and at which it ends.
    boarding: f64 = 1800.0,
    closes: f64 = 600.0,
});

passengers!(Arriving {
    /// Empty means any that is no gate's.
    exits: Vec<String> = Vec::new(),
    /// How fast they get off.
    per_minute: f64 = 20.0,
    /// The share who go on to a later flight.
    transfer: f64 = 0.0,
});

/// An aircraft's, or a train's. `Flight` alone is a part of a stair.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScheduledFlight {
    pub name: String,
    #[serde(default)]
    pub departs: Option<Time>,
    #[serde(default)]
    pub arrives: Option<Time>,
    #[serde(default)]
    pub seats: Option<f64>,
    /// Takes the place of `seats` times the load factor.
    #[serde(default)]
    pub people: Option<f64>,
    #[serde(default)]
    pub spreaders: f64,
    /// Omitted, it is given a free one.
    #[serde(default)]
    pub gate: Option<String>,
    /// In seconds.
    #[serde(default)]
    pub delay: f64,
    /// Takes the place of that of `departing`.
    #[serde(default)]
    pub show_up: Option<ShowUp>,
}

impl ScheduledFlight {
    pub fn time(&self) -> Time {
        self.departs.or(self.arrives).unwrap_or(Time::Seconds(0.0))
    }

    pub fn set_time(&mut self, time: Time) {
        *if self.arrives.is_some() { &mut self.arrives } else { &mut self.departs } = Some(time);
    }

    /// When it really departs or arrives, in seconds from the start.
    pub fn delayed(&self, clock: Clock) -> f64 {
        self.time().seconds(clock) + self.delay
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Schedule {
    pub load_factor: f64,
    pub departing: Departing,
    pub arriving: Arriving,
    pub flights: Vec<ScheduledFlight>,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { load_factor: 0.85, departing: Departing::default(), arriving: Arriving::default(), flights: Vec::new() }
    }
}

impl Schedule {
    pub fn people(&self, flight: &ScheduledFlight) -> f64 {
        flight.people.unwrap_or(flight.seats.unwrap_or(0.0) * self.load_factor)
    }

    /// Makes so many times as many people fly.
    pub fn scale(&mut self, factor: f64) {
        self.load_factor *= factor;
        for flight in &mut self.flights {
            (flight.people, flight.spreaders) =
                (flight.people.map(|people| people * factor), flight.spreaders * factor);
        }
    }

    pub fn show_up<'a>(&'a self, flight: &'a ScheduledFlight) -> &'a ShowUp {
        flight.show_up.as_ref().unwrap_or(&self.departing.show_up)
    }

    /// When a flight needs its gate: from boarding until it departs, or from its arrival until the last has got off.
    pub fn stay(&self, flight: &ScheduledFlight, clock: Clock) -> [f64; 2] {
        let time = flight.delayed(clock);
        match flight.departs {
            Some(_) => [time - self.departing.boarding, time],
            None => [time, time + DOORS_OPEN + 60.0 * self.people(flight) / self.arriving.per_minute],
        }
    }

    /// When its last flight has left or is empty.
    pub fn end(&self, clock: Clock) -> f64 {
        let end = |flight: &ScheduledFlight| self.stay(flight, clock)[1].max(flight.time().seconds(clock));
        self.flights.iter().map(end).fold(0.0, f64::max)
    }
}
