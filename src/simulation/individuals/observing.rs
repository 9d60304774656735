//! What the other parts of a run, and its pictures, may know of individuals.

use std::collections::BTreeMap;

use super::journeys::Journey;
use super::person::{AFTER_THE_ALARM, Activity, Person, Post};
use super::spots::Spots;
use super::state::{Individuals, Line};
use super::walking::zone;
use crate::contagion::Body;
use crate::crowd::{Carried, Stream, Tally};
use crate::floor::{Floor, TILE_CELLS, Tile};
use crate::scenario::{Connector, Plan, Point, length_of_time, moment};
use crate::simulation::connectors::Guest;
use crate::simulation::itinerary::Stage;
use crate::simulation::routing::Router;
use crate::simulation::site::{Goal, Site};

/// In seconds.
const LONGEST_GUESS: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub struct Ride {
    pub connector: usize,
    /// From a flight's first point, and whether they are going away from that.
    pub metres: f64,
    pub is_forwards: bool,
}

/// An individual at one moment, as a picture shows them.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    pub number: usize,
    /// On the sheet. On a stairway it is on the storey that is nearer, and in a lift where they got in.
    pub at: Point,
    /// In m/s.
    pub velocity: Point,
    pub is_riding: bool,
    /// On a stairway or in a lift.
    pub ride: Option<Ride>,
    pub is_spreader: bool,
    pub exposure: f32,
    pub stress: f32,
    stream: Stream,
    activity: Activity,
    /// The exit or the stop that they have chosen, or the connector that they are bound for or on.
    goal: Option<Goal>,
    connector: Option<usize>,
    queued: f64,
}

impl Figure {
    /// Where they are so many seconds later or earlier, within about a step. They never pass a wall.
    pub fn at_time(&self, floor: &Floor, seconds: f64) -> Point {
        let to = self.at + self.velocity * seconds.clamp(-LONGEST_GUESS, LONGEST_GUESS);
        if to == self.at || floor.walls.between(self.at, to) { self.at } else { to }
    }

    /// Who they are, what they are doing and what they have waited, as short sentences. The plan is the worked-out one.
    pub fn story(&self, plan: &Plan) -> Vec<String> {
        let (group, stage) = (&plan.groups[self.stream.group], Stage::of(self.stream));
        let either = |names: Vec<&str>| match names[..] {
            [] => "an exit".to_owned(),
            [_] | [_, _] => names.join(" or "),
            [first, ..] => format!("{first} or one of {} others", names.len() - 1),
        };
        let goal = match (self.goal, group.via.get(stage.leg())) {
            (Some(Goal::Stop(stop)), Some(visit)) if visit.stops().any(|name| *name == plan.stops[stop].name) => {
                plan.stops[stop].name.clone()
            }
            (_, Some(visit)) => either(visit.stops().map(String::as_str).collect()),
            (Some(Goal::Exit(exit)), None) => plan.exits[exit].name.clone(),
            (_, None) => either(group.exits.iter().map(String::as_str).collect()),
        };
        let connector = self.connector.and_then(|connector| plan.connectors().nth(connector)).map(Connector::name);
        let doing = match (self.activity, connector) {
            (Activity::Pausing { until, .. }, _) if until.is_infinite() => "Stands".to_owned(),
            (Activity::Pausing { until: AFTER_THE_ALARM, .. }, _) => {
                format!("Waits for {} to sound", group.delay_from.as_deref().unwrap_or("an alarm"))
            }
            (Activity::Pausing { until, .. }, _) if stage == Stage::Standing => {
                format!("Sets off for {goal} at {}", moment(plan.clock, until))
            }
            (Activity::Pausing { until, .. }, _) => {
                format!(
                    "Waits in {} until {}",
                    plan.stops.get(self.stream.lot).map_or("a stop", |stop| &stop.name),
                    moment(plan.clock, until)
                )
            }
            (Activity::Riding { .. }, Some(connector)) => format!("Takes {connector}, on the way to {goal}"),
            (Activity::Queueing(_), Some(connector)) => format!("Queues for {connector}, on the way to {goal}"),
            (Activity::Queueing(_), None) => format!("Queues for {goal}"),
            (_, Some(connector)) => format!("Walks to {goal}, by {connector}"),
            (_, None) => format!("Walks to {goal}"),
        };
        vec![
            format!("Person {} of {}", self.number, group.name),
            doing,
            format!("Has waited {}", length_of_time(self.queued)),
        ]
    }
}

impl Person {
    /// The share of their free speed that they are losing.
    pub fn held_up(&self, site: &Site) -> f64 {
        let free = self.speed(&site.plan) * zone(&site.floor, self.position.cell);
        match self.activity {
            Activity::Queueing(ticket) => f64::from(!ticket.is_called || ticket.is_there),
            _ if self.is_under_way() => (1.0 - self.velocity.length() / free.max(1e-9)).max(0.0),
            _ => 0.0,
        }
    }

    /// People per m² round them, with themselves, as they last felt it. In a crowd, the density itself tells. Those who have
    /// a spot stand no closer than a queue does, though beside a wall it can feel so.
    pub fn density(&self, site: &Site) -> f32 {
        let model = &site.plan.model;
        let felt = if self.is_on_floor() && !self.is_in_crowd() { self.around[0] + self.around[1] } else { 0.0 };
        felt.min(self.spot.map_or(model.max_density, |spot| Spots::density(site, spot.lattice)) as f32)
    }
}

impl Individuals {
    /// With the time at which they leave the floor, and the exit if it is by one.
    pub(super) fn end_journey(&mut self, plan: &Plan, index: usize, left: Option<(f64, Option<usize>)>) {
        let (left, exit) = left.unzip();
        let exit = exit.flatten().map(|exit| plan.exits[exit].name.clone());
        self.journeys.push(Journey { left, exit, ..self.all[index].journey(plan, 0.0) });
    }

    /// Everyone's up to some time, in the order of coming in.
    pub fn journeys(&self, plan: &Plan, time: f64) -> Vec<Journey> {
        let mut all: Vec<Journey> =
            self.journeys.iter().cloned().chain(self.iter().map(|person| person.journey(plan, time))).collect();
        all.sort_by_key(|journey| journey.person);
        all
    }

    /// Those who follow a route, each as a cell, a stream and the weight with which they choose among queues. In a crowd their
    /// shadow chooses for them.
    pub fn followers(&self, site: &Site) -> Vec<(usize, Stream, f32)> {
        let of = |person: &Person| match person.activity {
            Activity::Riding { to, .. } => Some((*site.floor.landings[to].list.first()?, person.stream, 0.0)),
            Activity::InCrowd { .. } => Some((person.position.cell, person.stream, 0.0)),
            Activity::Walking | Activity::Queueing(_) => {
                Some((person.position.cell, person.stream, person.weight() as f32))
            }
            Activity::Pausing { .. } | Activity::Gone => None,
        };
        self.all.iter().filter_map(of).collect()
    }

    /// Whether anyone sits out a pause, rides, or stands in a line that can move or is closed.
    pub fn is_anyone_held(&self, site: &Site, time: f64) -> bool {
        let is_held = |person: &Person| matches!(person.activity, Activity::Pausing { until, .. } if until.is_finite());
        let is_closed = |post: &Post| matches!(post, Post::Goal(goal) if site.closed_for(*goal, time) > 0.0);
        let is_serving =
            |(post, line): (&Post, &Line)| !line.members.is_empty() && (line.ready_at > time - 1.0 || is_closed(post));
        let is_climbing = |person: &Person| matches!(person.activity, Activity::Riding { .. }) && person.pace > 0.0;
        self.lines.iter().any(is_serving) || self.iter().any(|person| is_held(person) || is_climbing(person))
    }

    pub fn seated(&self, stop: usize) -> f64 {
        self.seated.get(stop).copied().unwrap_or(0.0)
    }

    pub fn has_lines_at_stops(&self) -> bool {
        !self.is_empty() && self.has_queue.contains(&true)
    }

    /// By stop, those who are in its line, and a share of those who are held up further back. `outside`
    /// has those who wait at a source.
    pub fn queue_lengths(
        &self,
        site: &Site,
        (router, time): (&Router, f64),
        outside: impl Iterator<Item = (Stream, f64)>,
    ) -> Vec<f64> {
        let mut in_line = vec![0.0; site.plan.stops.len()];
        if !self.has_lines_at_stops() {
            return in_line;
        }
        let mut further_back: BTreeMap<usize, f64> = BTreeMap::new();
        let mut note = |stream: Stream, people: f64| {
            let way = router.way_index(stream).filter(|way| self.has_queue.get(*way) == Some(&true));
            way.into_iter().for_each(|way| *further_back.entry(router.last_way(way)).or_default() += people);
        };
        outside.for_each(|(stream, people)| note(stream, people));
        for person in self.iter().filter(|person| !matches!(person.activity, Activity::Pausing { .. })) {
            match (person.post, person.activity) {
                (Some(Post::Goal(Goal::Stop(stop))), Activity::Queueing(ticket)) => {
                    in_line[stop] += if time >= ticket.due { person.weight() } else { 0.0 }
                }
                (_, Activity::Riding { .. }) => note(person.stream, person.weight() * (1.0 - person.pace)),
                _ => note(person.stream, person.weight() * person.held_up(site)),
            }
        }
        let mut queues = in_line.clone();
        for (way, people) in further_back {
            let stops = || {
                router
                    .limited(way)
                    .iter()
                    .filter_map(|goal| if let Goal::Stop(stop) = goal { Some(*stop) } else { None })
            };
            let all: f64 = stops().map(|stop| in_line[stop] + 1e-9).sum();
            stops().for_each(|stop| queues[stop] += people * (in_line[stop] + 1e-9) / all);
        }
        queues
    }

    /// Spreads an amount for each of some people on the floor over the cells round them. By tile.
    pub fn spread<const COUNT: usize>(
        &self,
        site: &Site,
        amounts: impl Fn(&Person) -> Option<[f64; COUNT]>,
    ) -> BTreeMap<usize, [Tile; COUNT]> {
        let mut tiles: BTreeMap<usize, [Tile; COUNT]> = BTreeMap::new();
        for (person, amounts) in
            self.iter().filter(|person| person.is_on_floor()).filter_map(|person| Some((person, amounts(person)?)))
        {
            let mut cells = site.floor.footprint(person.position, site.body_reach());
            cells.sort_unstable_by_key(|(cell, _)| cell / TILE_CELLS);
            for some in cells.chunk_by(|a, b| a.0 / TILE_CELLS == b.0 / TILE_CELLS) {
                let sums = tiles.entry(some[0].0 / TILE_CELLS).or_insert([Tile::ZERO; COUNT]);
                for (sums, amount) in sums.iter_mut().zip(amounts) {
                    some.iter().for_each(|(cell, share)| sums.cells_mut()[cell % TILE_CELLS] += share * amount as f32);
                }
            }
        }
        tiles
    }

    /// By shadow, the individuals whom it stands for.
    pub fn in_crowds(&self) -> BTreeMap<Stream, f64> {
        let mut all = BTreeMap::new();
        for person in &self.all {
            if let Activity::InCrowd { shadow } = person.activity {
                *all.entry(shadow).or_default() += person.weight();
            }
        }
        all
    }

    /// Lets some work alter what those on the floor carry.
    pub fn with_bodies(&mut self, work: impl FnOnce(&mut [Body])) {
        let body =
            |person: &Person| Body { cell: person.position.cell, group: person.stream.group, tally: person.tally };
        let mut bodies: Vec<Body> = self.iter().filter(|person| person.is_on_floor()).map(body).collect();
        work(&mut bodies);
        self.iter_mut()
            .filter(|person| person.is_on_floor())
            .zip(bodies)
            .for_each(|(person, body)| person.tally = body.tally);
    }

    /// Those on connectors.
    pub fn guests(&mut self, site: &Site) -> Vec<Guest<'_>> {
        let guest = |person: &'_ mut Person| {
            let Activity::Riding { from, metres, .. } = person.activity else { return None };
            let connector = site.floor.landings[from].connector;
            Some((connector, from - site.floor.landings_of(connector).start, metres))
        };
        let riders = self.all.iter_mut();
        riders
            .filter_map(|person| {
                guest(person).map(|(connector, from, metres)| Guest {
                    connector,
                    from,
                    metres,
                    stream: person.stream,
                    tally: &mut person.tally,
                })
            })
            .collect()
    }

    pub fn figures(&self, site: &Site, time: f64) -> Vec<Figure> {
        let (plan, floor) = (&*site.plan, &*site.floor);
        let connectors: Vec<Connector> = plan.connectors().collect();
        let figure = |person: &Person| {
            let (tally, level): (Tally, f64) = (person.tally, plan.stress_of(&plan.groups[person.stream.group]));
            let (mut at, mut velocity) = (floor.point_on_floor(person.position), person.velocity);
            let mut landing = if let Some(Post::Landing(landing)) = person.post { Some(landing) } else { None };
            let mut ride = None;
            if let Activity::Riding { from, to, metres } = person.activity {
                (landing, velocity) = (Some(from), Point::default());
                let ride =
                    ride.insert(Ride { connector: floor.landings[from].connector, metres, is_forwards: from < to });
                if let Some(flight) = connectors[floor.landings[from].connector].flight() {
                    let nearer = if 2.0 * metres < flight.length() { from } else { to };
                    ride.metres = if from < to { metres } else { flight.length() - metres };
                    let (on_axis, way) = flight.at(ride.metres);
                    let aside = ((person.number as f64 * 0.618_034).fract() - 0.5) * (flight.width - 0.5).max(0.0);
                    at = on_axis + way.left() * aside + floor.decks[floor.landings[nearer].storey].shift;
                }
            }
            Figure {
                number: person.number,
                at,
                velocity,
                is_riding: !person.is_on_floor(),
                ride,
                is_spreader: 2.0 * tally[Carried::Spreaders] >= tally.people,
                exposure: tally.mean_exposure() as f32,
                stress: (tally.stress(level) / tally.people) as f32,
                stream: person.stream,
                activity: person.activity,
                goal: person.goal(),
                connector: landing.map(|landing| floor.landings[landing].connector),
                queued: person.queued_by(time),
            }
        };
        self.iter().map(figure).collect()
    }
}
