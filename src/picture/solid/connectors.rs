//! Flights that slope between their storeys, and lifts in their shafts, with the people whom a density stands for.

use super::easel::{Easel, Thing};
use super::people::Person;
use crate::picture::connectors::color_of;
use crate::picture::mark::mix;
use crate::picture::tracers::CORE;
use crate::picture::{Color, FloorScene, Layer, Ramp, faded};
use crate::scenario::{Connector, Flight, Lift, Point, Region, State, point};

/// In metres.
const TREAD: f64 = 0.3;
const STRINGER: f64 = 0.35;
const CAR: f64 = 2.3;
const LANE: f64 = 0.55;

pub struct Incline<'a> {
    pub connector: Connector<'a>,
    pub flight: Flight<'a>,
    pub ends: [f64; 2],
}

impl Incline<'_> {
    pub fn height(&self, metres: f64) -> f64 {
        self.ends[0] + (self.ends[1] - self.ends[0]) * metres / self.flight.length()
    }

    /// The layer's colour a share of the way along. Only the density is known there, so another value goes evenly from
    /// that of one landing to that of the other.
    pub fn colors<'a>(
        &self,
        scene: &FloorScene,
        densities: &'a [f32],
        ramp: &'a Ramp,
        empty: [Color; 2],
    ) -> impl Fn(f64) -> Color + use<'a> {
        let at_landing = |end: usize| {
            let (at, way) = self.flight.at(end as f64 * self.flight.length());
            let shift = scene.floor.decks.get(scene.plan.storey_named(self.connector.storeys()[end])?)?.shift;
            let cell = scene.cell_at(at + way * (end as f64 - 0.5) + shift)?;
            Some(scene.values()[cell]).filter(|_| ramp.presence(scene.density[cell]) > 0.1)
        };
        // The speed on a landing says nothing of that on the flight.
        let carries_over = !ramp.is_difference && !ramp.layer.is_about_ways() && ramp.layer != Layer::Speed;
        let [first, last] = [0, 1].map(at_landing);
        let landings = first.or(last).zip(last.or(first)).filter(|_| carries_over);
        move |share: f64| {
            let density = densities.get((share * densities.len() as f64) as usize).copied().unwrap_or(0.0);
            match landings {
                _ if matches!(ramp.layer, Layer::Density | Layer::Service) && !ramp.is_difference => {
                    ramp.color(density, density)
                }
                Some((from, to)) => ramp.color(from + (to - from) * share as f32, density),
                None => mix(empty[0], empty[1], density / 3.0),
            }
        }
    }

    pub fn draw(&self, easel: &mut Easel, color_at: impl Fn(f64) -> Color, tag: Option<u32>) {
        let (flight, ink) = (self.flight, color_of(self.connector, easel.theme));
        let legs: Vec<[Point; 2]> = flight.legs().collect();
        let way = |leg: usize| legs[leg.min(legs.len() - 1)][1] - legs[leg.min(legs.len() - 1)][0];
        // From the axis to the left edge, at the start of a leg.
        let aside = |leg: usize| {
            let (before, after) = (way(leg.saturating_sub(1)).unit().left(), way(leg).unit().left());
            (before + after) * (flight.width / 2.0 / (1.0 + before.dot(after)).max(0.3))
        };
        let (mut start, pitch) = (0.0, TREAD.max(4.0 * easel.weight / easel.lens.scale));
        for (leg, [from, to]) in legs.iter().copied().enumerate() {
            let length = from.distance(to);
            let edge = |share: f64, side: f64| {
                (
                    from.lerp(to, share) + aside(leg).lerp(aside(leg + 1), share) * side,
                    self.height(start + share * length),
                )
            };
            let rise = self.height(start + length) - self.height(start);
            let treads = (length.hypot(rise / 2.0) / pitch).round().clamp(1.0, 300.0);
            let shares = |tread: usize| [tread, tread + 1].map(|edge| edge as f64 / treads);
            for [near, far] in (0..treads as usize).map(shares) {
                let color = color_at((start + (near + far) / 2.0 * length) / flight.length());
                easel.quad([edge(near, 1.0), edge(near, -1.0), edge(far, -1.0), edge(far, 1.0)], color, tag);
            }
            for [near, _] in (0..treads as usize).map(shares) {
                easel.edge([edge(near, 1.0), edge(near, -1.0)], 0.7, faded(ink, 0.45));
            }
            for side in [1.0, -1.0] {
                let [(a, at_a), (b, at_b)] = [edge(0.0, side), edge(1.0, side)];
                let color = easel.shade(aside(leg).unit() * side);
                easel.quad([(a, at_a), (b, at_b), (b, at_b - STRINGER), (a, at_a - STRINGER)], color, tag);
                easel.edge([(a, at_a - STRINGER), (b, at_b - STRINGER)], 1.0, color);
                easel.edge([(a, at_a), (b, at_b)], 1.5, ink);
                easel.ghost([(a, at_a), (b, at_b)], ink);
            }
            start += length;
        }
        let is_running = matches!(self.connector, Connector::Escalator(_)) && self.connector.state() == State::Running;
        for share in [0.25, 0.5, 0.75].into_iter().filter(|_| is_running) {
            let ((at, way), reach) = (flight.at(share * flight.length()), 0.3 * flight.width);
            let [back, tip] = [0.0, reach].map(|ahead| self.height(share * flight.length() + ahead));
            for side in [reach, -reach] {
                easel.edge([(at + way.left() * side, back), (at + way * reach, tip)], 1.6, ink);
            }
        }
    }

    /// One figure for each person of the densities that go forwards and back. They move on with the time.
    pub fn climbers(&self, densities: &[[f32; 2]], time: f64) -> Vec<Person> {
        let (flight, mut people) = (self.flight, Vec::new());
        let stretch = flight.length() / densities.len() as f64;
        let on_it =
            [0, 1].map(|way| densities.iter().map(|own| f64::from(own[way]) * stretch * flight.width).sum::<f64>());
        let width = flight.width / if on_it[0].min(on_it[1]) > 0.5 { 2.0 } else { 1.0 };
        let lanes = (width / LANE).floor().max(1.0);
        for (way, sign) in [(0, 1.0), (1, -1.0)].into_iter().filter(|(way, _)| on_it[*way] > 0.5) {
            let mut before = -sign * 0.4 * lanes * time;
            for (index, density) in densities.iter().enumerate() {
                let here = f64::from(density[way]) * stretch * flight.width;
                for number in (before.ceil() as i64..(before + here).ceil() as i64).map(|number| number as f64) {
                    let metres = (index as f64 + (number - before) / here) * stretch;
                    let (at, along) = flight.at(metres);
                    let aside = (number.rem_euclid(lanes) + 0.5) / lanes * width - flight.width / 2.0;
                    people.push(Person {
                        feet: (at + along.left() * (sign * aside), self.height(metres)),
                        velocity: along * (0.6 * sign),
                        color: CORE,
                        rank: (number * 0.618_034).rem_euclid(1.0),
                        thing: Thing::Illustration(None),
                    });
                }
                before += here;
            }
        }
        people
    }
}

/// The shaft's edges, and the car as a floor and a frame. `height` is that at which the car is drawn.
pub fn lift(easel: &mut Easel, lift: &Lift, scene: &FloorScene, height: f64, tag: Option<u32>) {
    let (ink, lens) = (color_of(Connector::Lift(lift), easel.theme), easel.lens);
    let served = lift.storeys.iter().filter_map(|name| Some(lens.height(scene.plan.storey_named(name)?)));
    let [low, high] = served.fold([height; 2], |[low, high], own| [low.min(own), high.max(own)]);
    let shaft = Region::of(&lift.shape);
    easel.block(&shaft, [height - 0.2, height + 0.02], mix(easel.theme.floor, ink, 0.6), tag);
    let every = shaft.edges().count().div_ceil(6).max(1);
    for [at, _] in shaft.edges().step_by(every) {
        easel.edge([(at, low), (at, high + CAR)], 0.8, faded(ink, 0.45));
        easel.edge([(at, height), (at, height + CAR)], 1.5, ink);
    }
    for [from, to] in shaft.edges() {
        easel.edge([(from, height + CAR), (to, height + CAR)], 1.5, ink);
        easel.edge([(from, high + CAR), (to, high + CAR)], 0.8, faded(ink, 0.45));
    }
}

/// Stands the individuals in a car in rows, and as many others as make up its load.
pub fn load(lift: &Lift, height: f64, people: f64, individuals: Vec<Person>) -> Vec<Person> {
    let (car, count) = (lift.shape.bounds(), individuals.len().max(people.round() as usize));
    let columns = (count as f64 * car.size().x / car.size().y).sqrt().ceil().max(1.0) as usize;
    let other = Person {
        feet: Default::default(),
        velocity: Point::default(),
        color: CORE,
        rank: 0.75,
        thing: Thing::Illustration(None),
    };
    let place = |(index, person): (usize, Person)| {
        let [x, y] = [(index % columns, columns), (index / columns, count.div_ceil(columns))]
            .map(|(own, all)| (own as f64 + 0.5) / all as f64);
        Person {
            feet: (car.min + point(x * car.size().x, y * car.size().y), height),
            velocity: Point::default(),
            ..person
        }
    };
    individuals.into_iter().chain(std::iter::repeat(other)).take(count).enumerate().map(place).collect()
}
