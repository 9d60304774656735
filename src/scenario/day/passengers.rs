//! The groups that a schedule's passengers make: one for each flight, and one for those who transfer to it.

use std::sync::Arc;

use super::gates::Allocation;
use super::transfers::{Transfer, transfers};
use crate::scenario::{Arrival, DOORS_OPEN, Gate, Group, Passengers, Plan, Schedule, Shape, Source, Trip, Visit};

/// Those who get off a flight appear within so many metres of its door.
const AT_THE_DOOR: f64 = 2.0;

/// Shares people out by weight, in whole people but for the last.
fn shared_out(people: f64, weights: &[f64]) -> Vec<f64> {
    let all: f64 = weights.iter().sum();
    let by = |count: usize| match weights[..count].iter().sum::<f64>() {
        some if some < all => (people * some / all).round().min(people.floor()),
        _ => people,
    };
    (0..weights.len()).map(|index| by(index + 1) - if index == 0 { 0.0 } else { by(index) }).collect()
}

struct Day<'a> {
    plan: &'a Plan,
    schedule: &'a Schedule,
    gates: Vec<Option<usize>>,
    transfers: Vec<Transfer>,
}

pub fn groups(plan: &Plan, schedule: &Schedule) -> Vec<Group> {
    let (gates, (transfers, _)) = (Allocation::of(plan, schedule).gates, transfers(schedule, plan.clock));
    let day = Day { plan, schedule, gates, transfers };
    let of = |flight: usize| match schedule.flights[flight].departs {
        Some(_) => [day.departing(flight), day.transferring(flight)],
        None => [day.arriving(flight), None],
    };
    (0..schedule.flights.len()).flat_map(of).flatten().collect()
}

impl Day<'_> {
    fn gate(&self, flight: usize) -> Option<&Gate> {
        self.gates[flight].map(|gate| &self.plan.gates[gate])
    }

    fn group(&self, flight: usize, passengers: Passengers, habits: Group) -> Option<Group> {
        let own = &self.schedule.flights[flight];
        let closes = own.departs.map(|_| own.delayed(self.plan.clock) - self.schedule.departing.closes);
        let trip = Some(Trip { flight: own.name.clone(), gate: self.gate(flight)?.name.clone(), passengers, closes });
        let name =
            if passengers == Passengers::Transferring { format!("{} (transfers)", own.name) } else { own.name.clone() };
        Some(Group { name, trip, ..habits })
    }

    /// After its visits it waits in the gate's lounge, and boards.
    fn boarding(&self, flight: usize, mut group: Group) -> Option<Group> {
        let gate = self.gate(flight)?;
        // A wait until 0 would be no wait, and people would have to pass the lounge however late they are.
        let until = self.schedule.stay(&self.schedule.flights[flight], self.plan.clock)[0].max(1e-6);
        group.via.push(Visit { until, ..Visit::at(&gate.lounge) });
        Some(Group { exits: vec![gate.exit.clone()], ..group })
    }

    fn transferred(&self, is_counted: impl Fn(&Transfer) -> bool) -> f64 {
        self.transfers.iter().filter(|own| is_counted(own)).fold(0.0, |sum, own| sum + own.people)
    }

    fn departing(&self, flight: usize) -> Option<Group> {
        let (own, departing) = (&self.schedule.flights[flight], &self.schedule.departing);
        let people = self.schedule.people(own) - self.transferred(|transfer| transfer.to == flight);
        let points = self.schedule.show_up(own).points();
        let (first, last) = (points.first()?.0, points.last()?.0);
        let curve: Arc<[_]> = points.iter().map(|(before, share)| (first - before, *share)).collect();
        let shares = shared_out(people, &Vec::from_iter(departing.entrances.iter().map(|own| own.share)));
        let spreaders = shared_out(own.spreaders.min(people), &shares);
        let sources =
            departing.entrances.iter().zip(shares).zip(spreaders).map(|((entrance, people), spreaders)| Source {
                spreaders: spreaders.min(people),
                storey: entrance.storey.clone(),
                curve: Some(curve.clone()),
                ..Source::new(entrance.shape.clone(), people, own.time().seconds(self.plan.clock) - first, first - last)
            });
        let group = Group { sources: sources.collect(), ..departing.habits() };
        self.group(flight, Passengers::Departing, self.boarding(flight, group)?)
    }

    /// So many of an arrival's people, among all the others.
    fn getting_off(&self, flight: usize, people: f64) -> Option<Source> {
        let gate = self.gate(flight)?;
        let door = self.plan.exits.iter().position(|exit| exit.name == gate.exit)?;
        let near = self.plan.exits[door].shape.bounds().grown(AT_THE_DOOR);
        let [arrives, is_empty] = self.schedule.stay(&self.schedule.flights[flight], self.plan.clock);
        let (shape, start) = (Shape::Rect { from: near.min, to: near.max }, arrives + DOORS_OPEN);
        let storey = self.plan.exits[door].storey.clone();
        let arrival = Some(Arrival { flight: self.schedule.flights[flight].name.clone(), door });
        Some(Source { storey, arrival, ..Source::new(shape, people, start, is_empty - start) })
    }

    /// They are behind the checks already, and go straight to their gate.
    fn transferring(&self, flight: usize) -> Option<Group> {
        let feeders = self.transfers.iter().filter(|transfer| transfer.to == flight);
        let source = |transfer: &Transfer| {
            let (from, source) =
                (&self.schedule.flights[transfer.from], self.getting_off(transfer.from, transfer.people)?);
            // Spreaders leave by the exits, as far as those who do can hold them.
            let all = self.transferred(|other| other.from == transfer.from);
            let beyond = (from.spreaders - (self.schedule.people(from) - all)).max(0.0);
            Some(Source { spreaders: beyond * transfer.people / all, ..source })
        };
        let sources: Vec<Source> = feeders.filter_map(source).collect();
        let group = Group { via: Vec::new(), sources, ..self.schedule.arriving.habits() };
        self.group(flight, Passengers::Transferring, self.boarding(flight, group)?).filter(Group::has_people)
    }

    fn arriving(&self, flight: usize) -> Option<Group> {
        let (own, arriving) = (&self.schedule.flights[flight], &self.schedule.arriving);
        let people = self.schedule.people(own) - self.transferred(|transfer| transfer.from == flight);
        let sources = vec![Source { spreaders: own.spreaders.min(people), ..self.getting_off(flight, people)? }];
        let exits = if arriving.exits.is_empty() {
            self.plan.street_exits().cloned().collect()
        } else {
            arriving.exits.clone()
        };
        self.group(flight, Passengers::Arriving, Group { exits, sources, ..arriving.habits() })
    }
}
