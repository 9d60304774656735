//! Takes each connector through a step: people get off, move along and get on.

use super::Connectors;
use super::alighting::{alight, put_on, room_to_alight};
use super::boarding::{Callers, callers_at};
use super::control::{Call, Shaft};
use super::state::Carrier;
use crate::crowd::Stream;
use crate::scenario::{Connector, Lift};
use crate::simulation::setting::{Setting, total};
use crate::simulation::walkers::Walkers;

impl Connectors {
    pub fn ride(&mut self, setting: Setting, walkers: &mut Walkers) {
        let plan = &setting.site.plan;
        for (index, connector) in plan.connectors().enumerate() {
            match connector {
                Connector::Lift(lift) => self.run_lift(setting, walkers, index, (lift, &plan.heights_of(connector))),
                _ => self.run_stairway(setting, walkers, index),
            }
        }
    }

    fn run_stairway(&mut self, setting: Setting, walkers: &mut Walkers, connector: usize) {
        let (site, seconds) = (setting.site, setting.during.seconds());
        let (model, first) = (&site.plan.model, site.floor.landings_of(connector).start);
        let Carrier::Stairway(stairway) = &self.carriers[connector] else { return };
        let outlets = [0, 1].map(|from| {
            stairway
                .streams(from)
                .next()
                .map(|_| self.outlet(setting, walkers, first + 1 - from, stairway.streams(from)))
        });
        let callers = [0, 1].map(|from| callers_at(&site.floor, walkers, first + from));
        let free_speed =
            |stream: Stream| model.quality * site.speeds.fastest * f64::from(walkers.router().speed(stream));
        let rooms = [0, 1].map(|from| {
            let people: f64 = callers[from].iter().map(|own| own.people).sum();
            let speeds: f64 = callers[from].iter().map(|own| own.people * free_speed(own.stream)).sum();
            let mean_speed = if people > 0.0 { speeds / people } else { model.quality * model.walking_speed() };
            (stairway.room(from, mean_speed, seconds), stairway.capacity(from))
        });
        let Carrier::Stairway(stairway) = &mut self.carriers[connector] else { return };
        let are_taken = [0, 1].map(|from| stairway.is_taken(from));
        let let_off = |from: usize, demand: f64| outlets[from].map_or(0.0, |outlet| outlet.lets_off(demand));
        let leaving = stairway.advance(seconds, free_speed, let_off);
        for (from, outlet) in outlets.into_iter().enumerate().filter_map(|(from, outlet)| Some((from, outlet?))) {
            let leaving = leaving.iter().filter(|(_, own, _)| *own == from);
            let all: f64 = leaving.clone().map(|(.., tally)| tally.people).sum();
            // Those whose turn it is, and who find no room at the stairway's end, keep their places in the queue for the next.
            let onward =
                outlet.turns.filter(|_| all > outlet.room).map(|turns| (turns.landing, 1.0 - outlet.room / all));
            for &(stream, _, tally) in leaving {
                onward
                    .into_iter()
                    .for_each(|(landing, share)| put_on(setting, walkers, landing, stream, tally * share));
                alight(
                    setting,
                    walkers,
                    first + 1 - from,
                    (stream, tally),
                    onward.map_or(1.0, |(_, share)| 1.0 - share),
                );
            }
        }
        for (from, (callers, (room, capacity))) in callers.into_iter().zip(rooms).enumerate() {
            let possible = &mut self.intakes[first + from].possible;
            let (now, weight) = ((room / seconds).min(capacity), (seconds / model.constants.wait_memory).min(1.0));
            *possible = Some(possible.map_or(now, |before| before + (now - before) * weight));
            let room = if are_taken[from] { 0.0 } else { room };
            for (stream, _, tally) in self.take_on(setting, walkers, (first + from, callers), room) {
                if let Carrier::Stairway(stairway) = &mut self.carriers[connector] {
                    stairway.board(stream, from, tally);
                }
            }
        }
    }

    fn run_lift(
        &mut self,
        setting: Setting,
        walkers: &mut Walkers,
        connector: usize,
        (lift, heights): (&Lift, &[f64]),
    ) {
        let floor = &setting.site.floor;
        let landings = floor.landings_of(connector);
        let first = landings.start;
        let callers: Vec<Vec<Callers>> = landings.map(|landing| callers_at(floor, walkers, landing)).collect();
        let Carrier::Lift(car) = &mut self.carriers[connector] else { return };
        let call = |(at, callers): (usize, &Vec<Callers>)| {
            let calls = callers.iter().map(|own| Call { people: own.people, to: own.to - first });
            Call::of_all(calls.chain([car.individual_call(at)]))
        };
        let calls: Vec<Call> = callers.iter().enumerate().map(call).collect();
        car.advance(setting, Shaft { lift, heights }, &calls);
        let open_at = car.open_at();
        let mut room = 0.0;
        if let Some(at) = open_at {
            let leaving = car.alight(at, total(&room_to_alight(setting, walkers.people, first + at)));
            // Rounding must not take it over its load.
            room = (lift.people * (1.0 - 1e-6) - car.load()).max(0.0);
            leaving.into_iter().for_each(|riders| alight(setting, walkers, first + at, riders, 1.0));
        }
        for (at, callers) in callers.into_iter().enumerate() {
            // Those who have just got out are not among them.
            let (callers, room) =
                if open_at == Some(at) { (callers_at(floor, walkers, first + at), room) } else { (callers, 0.0) };
            for (stream, to, tally) in self.take_on(setting, walkers, (first + at, callers), room) {
                if let Carrier::Lift(car) = &mut self.carriers[connector] {
                    car.board(stream, to - first, tally);
                }
            }
        }
    }
}
