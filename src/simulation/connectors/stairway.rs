//! A stair or an escalator, as a row of stretches that pass people on by Daganzo's cell transmission.
//!
//! Each direction has a share φ of the width: what the other does not need, and at least half. At the density ρ it passes
//! v · min(ρ, φ ρ*), so the flow rises to v φ ρ* and stays there. A stretch takes in w (φ ρ_J − ρ) at most, with
//! w = v ρ* / (ρ_J − ρ*), which is how a queue backs up.

use crate::crowd::{Stream, Tally};
use crate::scenario::{Connector, Plan, Stair, State};
use crate::simulation::passing::HeldUp;

/// A long stairway has longer stretches.
const MOST_STRETCHES: f64 = 100.0;
/// Fewer people than this on a whole stairway are sent on to its end.
const NOBODY: f64 = 1e-7;

/// How a stairway is taken in one direction.
#[derive(Clone, Copy, Debug)]
pub struct Gait {
    /// In m/s: for the usual walker, or for everyone if they are carried.
    speed: f64,
    /// The free speed of that walker, unless people are carried.
    walker: Option<f64>,
    /// ρ* and ρ_J, per m².
    density: f64,
    jam: f64,
    pub is_allowed: bool,
}

impl Gait {
    /// From its first landing, and from its second.
    pub fn of(plan: &Plan, connector: Connector) -> [Self; 2] {
        let constants = &plan.model.constants;
        let on_foot = |speeds: [f64; 2]| {
            [0, 1].map(|way| Self {
                speed: speeds[way],
                walker: Some(constants.stair_walker),
                density: [constants.stair_density_up, constants.stair_density_down][way],
                jam: constants.full_stair,
                is_allowed: true,
            })
        };
        let mut gaits = on_foot(match connector {
            Connector::Stair(stair) => [stair.speed_up, stair.speed_down],
            _ => [Stair::usual_speed_up(), Stair::usual_speed_down()],
        });
        if matches!(plan.heights_of(connector)[..], [first, second] if first > second) {
            gaits.reverse();
        }
        if let Connector::Escalator(escalator) = connector
            && escalator.state != State::Stopped
        {
            let density = escalator.per_minute / 60.0 / (escalator.speed * escalator.width);
            gaits = [
                Self {
                    speed: escalator.speed,
                    walker: None,
                    density,
                    jam: constants.full_escalator * density,
                    is_allowed: true,
                },
                Self { is_allowed: false, ..gaits[1] },
            ];
        }
        gaits
    }

    /// Of people with a free speed on the level.
    pub fn speed(self, free_speed: f64) -> f64 {
        self.walker.map_or(self.speed, |walker| self.speed * free_speed / walker)
    }
}

/// One direction of a stairway, for individuals.
#[derive(Clone, Copy)]
pub struct Passageway {
    gait: Gait,
    /// In metres, as is what each person takes of its length when it is full.
    pub length: f64,
    pub closest: f64,
    width: f64,
    /// ρ* of the other direction.
    opposing_density: f64,
    /// The density's people who go this way, and the other.
    density_aboard: [f64; 2],
    is_shared: bool,
}

impl Passageway {
    pub fn speed(self, free_speed: f64) -> f64 {
        self.gait.speed(free_speed)
    }

    /// The metres of its width that are left by so many individuals who come the other way.
    fn width(self, opposing: f64) -> f64 {
        (self.width - (opposing + self.density_aboard[1]) / (self.length * self.opposing_density)).max(self.width / 2.0)
    }

    /// The individuals whom it takes on in a second.
    pub fn rate(self, free_speed: f64, opposing: f64) -> f64 {
        self.speed(free_speed) * self.gait.density * self.width(opposing) * if self.is_shared { 0.5 } else { 1.0 }
    }

    /// The individuals whom it holds.
    pub fn room(self, opposing: f64) -> f64 {
        self.gait.jam * self.length * self.width(opposing) - self.density_aboard[0]
    }
}

/// One stream's people who go one way, by stretch in the order in which they pass them.
#[derive(Clone, Debug)]
struct Party {
    stream: Stream,
    from: usize,
    stretches: Vec<Tally>,
    /// In the last step.
    held_up: HeldUp,
}

#[derive(Clone, Debug)]
pub struct Stairway {
    gaits: [Gait; 2],
    count: usize,
    /// Of a stretch, in metres.
    length: f64,
    width: f64,
    parties: Vec<Party>,
    /// By landing, the individuals who have got on and whose turn is not over yet.
    owed: [f64; 2],
    /// By landing, whether individuals fill it.
    pub is_full: [bool; 2],
    pub is_moving: bool,
}

impl Stairway {
    /// It has its true size once it has been fitted.
    pub fn new(plan: &Plan, connector: Connector) -> Self {
        let gaits = Gait::of(plan, connector);
        Self {
            gaits,
            count: 1,
            length: 1.0,
            width: 1.0,
            parties: Vec::new(),
            owed: [0.0; 2],
            is_full: [false; 2],
            is_moving: false,
        }
    }

    /// Those who are on it stay as far along it as they were. `top_speed` is that of the fastest walkers.
    pub fn fit(&mut self, plan: &Plan, connector: Connector, top_speed: f64) {
        let Some(flight) = connector.flight() else { return };
        self.gaits = Gait::of(plan, connector);
        // Nobody may pass more than a stretch in a step, which is the time of a cell or a second at most.
        let fastest = self.gaits.iter().map(|gait| gait.speed(top_speed)).fold(0.0, f64::max);
        let shortest = plan.model.constants.stair_stretch.max(fastest * plan.model.turning_time.min(1.0));
        let count = (flight.length() / shortest).floor().clamp(1.0, MOST_STRETCHES) as usize;
        for party in self.parties.iter_mut().filter(|_| count != self.count) {
            let mut stretches = vec![Tally::default(); count];
            party
                .stretches
                .iter()
                .enumerate()
                .for_each(|(index, tally)| stretches[(2 * index + 1) * count / (2 * self.count)] += *tally);
            party.stretches = stretches;
        }
        self.count = count;
        self.length = flight.length() / count as f64;
        self.width = flight.width;
    }

    pub fn riders(&self) -> impl Iterator<Item = (Stream, Tally)> {
        self.parties.iter().map(|party| (party.stream, party.stretches.iter().copied().sum()))
    }

    pub fn held_up(&self) -> impl Iterator<Item = (Stream, HeldUp)> {
        self.parties.iter().map(|party| (party.stream, party.held_up))
    }

    /// Per m², of those who came from a landing, in the stretch at that place along their way.
    fn density(&self, from: usize, stretch: usize) -> f64 {
        let parties = self.parties.iter().filter(|party| party.from == from);
        parties.map(|party| party.stretches[stretch].people).sum::<f64>() / (self.length * self.width)
    }

    /// The same, with that of those who come towards them there.
    fn both_ways(&self, from: usize, stretch: usize) -> [f64; 2] {
        [self.density(from, stretch), self.density(1 - from, self.count - 1 - stretch)]
    }

    pub fn densities(&self) -> Vec<[f32; 2]> {
        (0..self.count).map(|stretch| self.both_ways(0, stretch).map(|density| density as f32)).collect()
    }

    /// In people a second, for those with the usual free speed.
    pub fn capacity(&self, from: usize) -> f64 {
        self.gaits[from].speed * self.gaits[from].density * self.width
    }

    /// φ, against those who come the other way at some density.
    fn width_share(&self, from: usize, opposing: f64) -> f64 {
        (1.0 - opposing / self.gaits[1 - from].density).max(0.5)
    }

    /// The people whom a stretch takes in over so many seconds. `speed` is the mean of theirs on the stairway.
    fn supply(&self, from: usize, [own, opposing]: [f64; 2], speed: f64, seconds: f64) -> f64 {
        let gait = self.gaits[from];
        let wave = speed * gait.density / (gait.jam - gait.density);
        let room = (self.width_share(from, opposing) * gait.jam - own).max(0.0);
        (wave * seconds).min(self.length) * room * self.width
    }

    /// The people who can get on at a landing, if they have that mean free speed on the level.
    pub fn room(&self, from: usize, free_speed: f64, seconds: f64) -> f64 {
        let supply = self.supply(from, self.both_ways(from, 0), self.gaits[from].speed(free_speed), seconds);
        if self.is_full[from] && self.owed[from] == 0.0 { 0.0 } else { supply }
    }

    /// Whether an individual has the turn at a landing.
    pub fn is_taken(&self, from: usize) -> bool {
        self.owed[from] > 0.0
    }

    pub fn make_way(&mut self, from: usize, people: f64) {
        self.owed[from] += people;
    }

    /// As individuals find it from a landing, at which the density may be queueing too.
    pub fn passageway(&self, from: usize, is_shared: bool) -> Passageway {
        let length = self.length * self.count as f64;
        let on_it = |from: usize| {
            (0..self.count).map(|stretch| self.density(from, stretch)).sum::<f64>() * self.length * self.width
        };
        Passageway {
            gait: self.gaits[from],
            length,
            width: self.width,
            closest: (self.gaits[from].jam * self.width).recip(),
            opposing_density: self.gaits[1 - from].density,
            density_aboard: if self.parties.is_empty() { [0.0; 2] } else { [on_it(from), on_it(1 - from)] },
            is_shared,
        }
    }

    pub fn board(&mut self, stream: Stream, from: usize, tally: Tally) {
        let index =
            self.parties.iter().position(|party| (party.stream, party.from) == (stream, from)).unwrap_or_else(|| {
                self.parties.push(Party {
                    stream,
                    from,
                    stretches: vec![Tally::default(); self.count],
                    held_up: HeldUp::default(),
                });
                self.parties.len() - 1
            });
        self.parties[index].stretches[0] += tally;
    }

    /// The streams that came from a landing.
    pub fn streams(&self, from: usize) -> impl Iterator<Item = Stream> {
        self.parties.iter().filter(move |party| party.from == from).map(|party| party.stream)
    }

    /// Moves everyone on by so many seconds. `let_off` says how many of those who came from a landing and would now
    /// step off may do so. Returns them, with the landing that they came from.
    pub fn advance(
        &mut self,
        seconds: f64,
        free_speed: impl Fn(Stream) -> f64,
        let_off: impl Fn(usize, f64) -> f64,
    ) -> Vec<(Stream, usize, Tally)> {
        self.is_moving = false;
        self.owed = [0, 1].map(|from| (self.owed[from].min(2.0) - self.capacity(from) * seconds).max(0.0));
        if self.parties.is_empty() {
            return Vec::new();
        }
        let densities =
            [0, 1].map(|from| (0..self.count).map(|stretch| self.both_ways(from, stretch)).collect::<Vec<_>>());
        let stride =
            |party: &Party| (self.gaits[party.from].speed(free_speed(party.stream)) * seconds / self.length).min(1.0);
        let strides: Vec<f64> = self.parties.iter().map(stride).collect();
        // For each way and stretch, the share of the free stride that people take.
        let shares = [0, 1].map(|from| {
            let share = |stretch: usize| {
                let walkers = self.parties.iter().zip(&strides).filter(|(party, _)| party.from == from);
                let unhindered: f64 = walkers.map(|(party, stride)| party.stretches[stretch].people * stride).sum();
                if unhindered <= 0.0 {
                    return 0.0;
                }
                let [own, opposing] = densities[from][stretch];
                let demand = unhindered * (self.width_share(from, opposing) * self.gaits[from].density / own).min(1.0);
                let speed = unhindered / (own * self.width * seconds);
                let supply = densities[from]
                    .get(stretch + 1)
                    .map_or_else(|| let_off(from, demand), |next| self.supply(from, *next, speed, seconds));
                demand.min(supply) / unhindered
            };
            (0..self.count).map(share).collect::<Vec<f64>>()
        });
        let (mut leaving, mut moving) = (Vec::new(), 0.0);
        for (party, stride) in self.parties.iter_mut().zip(strides) {
            let mut arriving = Tally::default();
            party.held_up = HeldUp::default();
            for (tally, share) in party.stretches.iter_mut().zip(&shares[party.from]) {
                let going = *tally * (stride * share);
                party.held_up += HeldUp::of(tally.people, 1.0 - share);
                moving += if stride > 0.0 { tally.people * share } else { 0.0 };
                *tally = *tally * (1.0 - stride * share) + std::mem::replace(&mut arriving, going);
            }
            if party.stretches.iter().map(|tally| tally.people).sum::<f64>() < NOBODY {
                arriving += party.stretches.drain(..).sum();
            }
            leaving.push((party.stream, party.from, arriving));
        }
        self.parties.retain(|party| !party.stretches.is_empty());
        self.is_moving = moving > 0.1;
        leaving
    }

    /// Takes off the streams that must leave it, and returns them with the landing that is nearer to each part.
    pub fn step_off(&mut self, must_leave: impl Fn(Stream) -> bool) -> Vec<(Stream, usize, Tally)> {
        let half = self.count / 2;
        let both_ends = |party: Party| {
            let (behind, ahead) = party.stretches.split_at(half);
            [(party.from, behind), (1 - party.from, ahead)]
                .map(|(end, part)| (party.stream, end, part.iter().copied().sum()))
        };
        self.parties.extract_if(.., |party| must_leave(party.stream)).flat_map(both_ends).collect()
    }

    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>) {
        let shared = |party: Party| {
            let of = move |(stream, share): (Stream, f32)| Party {
                stream,
                from: party.from,
                held_up: party.held_up * f64::from(share),
                stretches: party.stretches.iter().map(|tally| *tally * f64::from(share)).collect(),
            };
            successors(party.stream).into_iter().map(of)
        };
        self.parties = std::mem::take(&mut self.parties).into_iter().flat_map(shared).collect();
    }

    /// Each stream's people in each stretch, with the metres from the stairway's first point to the middle of that.
    pub fn riders_mut(&mut self) -> impl Iterator<Item = (Stream, f64, &mut Tally)> {
        let (count, length) = (self.count, self.length);
        self.parties.iter_mut().flat_map(move |&mut Party { stream, from, ref mut stretches, .. }| {
            let place = move |stretch: usize| if from == 0 { stretch } else { count - 1 - stretch };
            stretches
                .iter_mut()
                .enumerate()
                .map(move |(stretch, tally)| (stream, (place(stretch) as f64 + 0.5) * length, tally))
        })
    }
}
