//! What joins storeys: stairs, escalators and lifts.

use serde::{Deserialize, Serialize};

use super::usual::{one, yes};
use super::{Point, Region, Shape};

/// In metres: so much of a flight at each end is floor, on which people step on and off.
const END_DEPTH: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stair {
    pub name: String,
    pub lower: String,
    pub upper: String,
    /// The centre line seen from above, from the foot to the head.
    pub points: Vec<Point>,
    pub width: f64,
    /// Horizontal, in m/s, for people with the usual free speed.
    #[serde(default = "Stair::usual_speed_up")]
    pub speed_up: f64,
    #[serde(default = "Stair::usual_speed_down")]
    pub speed_down: f64,
    #[serde(default = "yes")]
    pub open: bool,
    /// An import made it up, and nobody has confirmed it.
    #[serde(default)]
    pub guessed: bool,
}

impl Stair {
    pub fn usual_speed_up() -> f64 {
        0.55
    }

    pub fn usual_speed_down() -> f64 {
        0.7
    }

    pub fn new(name: String, [lower, upper]: [String; 2], points: Vec<Point>, width: f64) -> Self {
        Self {
            name,
            lower,
            upper,
            points,
            width,
            speed_up: Self::usual_speed_up(),
            speed_down: Self::usual_speed_down(),
            open: true,
            guessed: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum State {
    #[default]
    Running,
    /// It is then a stair.
    Stopped,
    Closed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Escalator {
    pub name: String,
    pub from: String,
    pub to: String,
    /// The centre line seen from above, in the direction of travel.
    pub points: Vec<Point>,
    #[serde(default = "one")]
    pub width: f64,
    #[serde(default = "Escalator::usual_speed")]
    pub speed: f64,
    #[serde(default = "Escalator::usual_rate")]
    pub per_minute: f64,
    #[serde(default)]
    pub state: State,
    /// An import made it up, and nobody has confirmed it.
    #[serde(default)]
    pub guessed: bool,
}

impl Escalator {
    fn usual_speed() -> f64 {
        0.5
    }

    fn usual_rate() -> f64 {
        100.0
    }

    pub fn new(name: String, [from, to]: [String; 2], points: Vec<Point>, width: f64) -> Self {
        Self {
            name,
            from,
            to,
            points,
            width,
            speed: Self::usual_speed(),
            per_minute: Self::usual_rate(),
            state: State::Running,
            guessed: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lift {
    pub name: String,
    pub shape: Shape,
    pub storeys: Vec<String>,
    #[serde(default = "Lift::usual_load")]
    pub people: f64,
    /// Vertical, in m/s.
    #[serde(default = "one")]
    pub speed: f64,
    /// Seconds for the doors and for boarding, at each call.
    #[serde(default = "Lift::usual_stop")]
    pub stop_time: f64,
    #[serde(default = "yes")]
    pub open: bool,
}

impl Lift {
    fn usual_load() -> f64 {
        13.0
    }

    fn usual_stop() -> f64 {
        20.0
    }

    pub fn new(name: String, shape: Shape, storeys: Vec<String>) -> Self {
        Self { name, shape, storeys, people: Self::usual_load(), speed: 1.0, stop_time: Self::usual_stop(), open: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Connector<'a> {
    Stair(&'a Stair),
    Escalator(&'a Escalator),
    Lift(&'a Lift),
}

/// A stair or an escalator, seen from above.
#[derive(Clone, Copy, Debug)]
pub struct Flight<'a> {
    pub points: &'a [Point],
    pub width: f64,
}

impl<'a> Connector<'a> {
    pub fn name(self) -> &'a String {
        let (Self::Stair(Stair { name, .. }) | Self::Escalator(Escalator { name, .. }) | Self::Lift(Lift { name, .. })) =
            self;
        name
    }

    pub fn kind(self) -> &'static str {
        match self {
            Self::Stair(_) => "stair",
            Self::Escalator(_) => "escalator",
            Self::Lift(_) => "lift",
        }
    }

    /// Those on which it has a landing. A flight's first is at its first point.
    pub fn storeys(self) -> Vec<&'a String> {
        match self {
            Self::Stair(stair) => vec![&stair.lower, &stair.upper],
            Self::Escalator(escalator) => vec![&escalator.from, &escalator.to],
            Self::Lift(lift) => lift.storeys.iter().collect(),
        }
    }

    pub fn is_open(self) -> bool {
        match self {
            Self::Stair(Stair { open, .. }) | Self::Lift(Lift { open, .. }) => *open,
            Self::Escalator(escalator) => escalator.state != State::Closed,
        }
    }

    pub fn is_guessed(self) -> bool {
        matches!(self, Self::Stair(Stair { guessed: true, .. }) | Self::Escalator(Escalator { guessed: true, .. }))
    }

    pub fn state(self) -> State {
        match self {
            Self::Escalator(escalator) => escalator.state,
            _ if self.is_open() => State::Running,
            _ => State::Closed,
        }
    }

    pub fn flight(self) -> Option<Flight<'a>> {
        match self {
            Self::Stair(Stair { points, width, .. }) | Self::Escalator(Escalator { points, width, .. }) => {
                Some(Flight { points, width: *width })
            }
            Self::Lift(_) => None,
        }
    }

    pub fn footprint(self) -> Region {
        match self {
            Self::Lift(lift) => Region::of(&lift.shape),
            _ => self.flight().map(Flight::footprint).unwrap_or_default(),
        }
    }

    /// Where people step on and off, on the storey at that place in `storeys`.
    pub fn landing(self, end: usize) -> Region {
        self.flight().map_or_else(
            || self.footprint(),
            |flight| flight.strip_at(end, [-END_DEPTH.min(flight.length() / 2.0), 0.0]),
        )
    }
}

impl Flight<'_> {
    pub fn length(self) -> f64 {
        self.legs().map(|[from, to]| from.distance(to)).sum()
    }

    pub fn legs(self) -> impl DoubleEndedIterator<Item = [Point; 2]> {
        self.points.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[from, to]| from != to)
    }

    /// The place so many metres along it, and the way in which it runs there.
    pub fn at(self, mut metres: f64) -> (Point, Point) {
        let mut found = Default::default();
        for [from, to] in self.legs() {
            found = (from + (to - from).unit() * metres.min(from.distance(to)), (to - from).unit());
            metres -= from.distance(to);
            if metres <= 0.0 {
                break;
            }
        }
        found
    }

    fn band(self, from: Point, to: Point) -> Region {
        let across = (to - from).unit().left() * (self.width / 2.0);
        Region { rings: vec![vec![from - across, to - across, to + across, from + across]] }
    }

    /// As wide as the flight, between two distances out from its first or its last end.
    pub fn strip_at(self, end: usize, [near, far]: [f64; 2]) -> Region {
        let leg = if end == 0 { self.legs().next() } else { self.legs().next_back().map(|[from, to]| [to, from]) };
        let Some([tip, inner]) = leg else { return Region::default() };
        self.band(tip + (tip - inner).unit() * near, tip + (tip - inner).unit() * far)
    }

    /// How far a leg reaches beyond a turn from one way to another.
    pub fn mitre(self, a: Point, b: Point) -> f64 {
        (a.cross(b).abs() / (1.0 + a.dot(b)).max(1e-9)).min(1.0) * self.width / 2.0
    }

    /// Its ends are square and its turns are mitred.
    pub fn footprint(self) -> Region {
        let legs: Vec<[Point; 2]> = self.legs().collect();
        let way = |index: usize| legs.get(index).map(|[from, to]| (*to - *from).unit());
        let mitre =
            |before: Option<Point>, after: Option<Point>| before.zip(after).map_or(0.0, |(a, b)| self.mitre(a, b));
        Region::union_of(legs.iter().enumerate().map(|(index, [from, to])| {
            let own = (*to - *from).unit();
            self.band(
                *from - own * mitre(way(index.wrapping_sub(1)), Some(own)),
                *to + own * mitre(Some(own), way(index + 1)),
            )
        }))
    }
}
