//! Getting on and off: between the cells of a landing and its connector.

use super::car::Call;
use super::{Carrier, heights};
use crate::contagion::Tally;
use crate::crowd::{PEOPLE, Stream};
use crate::fitted::{ALIGHTING_FILL, MERGING_FULLNESS, MERGING_REACH, MERGING_SHARE, SOURCE_FILL, STAIR_WALKER};
use crate::floor::Tile;
use crate::scenario::{Connector, Lift};
use crate::simulation::PlanRun;
use crate::simulation::arrivals::{Places, load_of, total};
use crate::simulation::plan_run::tally;

/// Seconds over which a landing's intake is averaged: briefly for taking turns, and for longer for judging a wait.
const RECENTLY: f64 = 1.0;
const LATELY: f64 = 10.0;

/// One stream's people who stand on a landing to get on.
struct Callers {
    stream: Stream,
    /// The landing that they want to get off at.
    to: usize,
    /// 1 in the cells from which they do not do better by walking on.
    cells: Places,
    people: f64,
}

impl PlanRun {
    pub(in crate::simulation) fn ride(&mut self, during: [f64; 2]) {
        let plan = self.plan.clone();
        for (index, connector) in plan.connectors().enumerate() {
            match connector {
                Connector::Lift(lift) => self.run_lift(index, lift, &heights(&plan, connector), during),
                _ => self.run_flight(index, during),
            }
        }
    }

    fn run_flight(&mut self, connector: usize, during: [f64; 2]) {
        let seconds = during[1] - during[0];
        let first = self.floor.landings_of(connector).start;
        let quality = self.plan.model.quality;
        let top_speed = self.plan.top_speed() * quality;
        let pace = self.plan.top_mean_speed() * quality / STAIR_WALKER;
        let Carrier::Flight(treads) = &self.transit.carriers[connector] else { return };
        let outlets = [0, 1].map(|from| {
            treads.streams(from).next().map(|_| self.outlet(first + 1 - from, treads.streams(from), seconds))
        });
        let callers = [0, 1].map(|from| self.callers_at(first + from));
        let Carrier::Flight(treads) = &mut self.transit.carriers[connector] else { return };
        let rooms = [0, 1].map(|from| (treads.room(from, pace, seconds), treads.capacity(from)));
        let let_off = |from: usize, demand: f64| outlets[from].map_or(0.0, |outlet| outlet.lets_off(demand));
        let leaving = treads.advance(seconds, pace, |stream| top_speed * f64::from(self.ways.speed(stream)), let_off);
        for (from, outlet) in outlets.into_iter().enumerate().filter_map(|(from, outlet)| Some((from, outlet?))) {
            let leaving = leaving.iter().filter(|(_, own, _)| *own == from);
            let all: f64 = leaving.clone().map(|(.., tally)| tally.people).sum();
            // Those whose turn it is, and who find no room at the flight's end, keep their places in the queue for the next.
            let onward =
                outlet.turns.filter(|_| all > outlet.room).map(|turns| (turns.landing, 1.0 - outlet.room / all));
            for &(stream, _, tally) in leaving {
                onward.into_iter().for_each(|(landing, share)| self.put_on(landing, stream, tally * share, true));
                self.alight(first + 1 - from, stream, tally, onward.map_or(1.0, |(_, share)| 1.0 - share), during);
            }
        }
        for (from, (callers, (room, capacity))) in callers.into_iter().zip(rooms).enumerate() {
            let possible = &mut self.transit.intakes[first + from].possible;
            let now = (room / seconds).min(capacity);
            *possible = Some(possible.map_or(now, |before| before + (now - before) * (seconds / LATELY).min(1.0)));
            for (stream, _, tally) in self.take_on(first + from, callers, room, during) {
                if let Carrier::Flight(treads) = &mut self.transit.carriers[connector] {
                    treads.board(stream, from, tally);
                }
            }
        }
    }

    fn run_lift(&mut self, connector: usize, lift: &Lift, heights: &[f64], during: [f64; 2]) {
        let landings = self.floor.landings_of(connector);
        let first = landings.start;
        let callers: Vec<Vec<Callers>> = landings.map(|landing| self.callers_at(landing)).collect();
        let call = |callers: &Vec<Callers>| Call {
            people: callers.iter().map(|own| own.people).sum(),
            to: callers.iter().max_by(|a, b| a.people.total_cmp(&b.people)).map_or(0, |most| most.to - first),
        };
        let calls: Vec<Call> = callers.iter().map(call).collect();
        let Carrier::Lift(car) = &mut self.transit.carriers[connector] else { return };
        car.advance(lift, heights, &calls, during);
        let open_at = car.open_at();
        let mut room = 0.0;
        if let Some(at) = open_at {
            let most = total(&self.room_to_alight(first + at));
            let Carrier::Lift(car) = &mut self.transit.carriers[connector] else { return };
            let leaving = car.alight(at, most);
            // Rounding must not take it over its load.
            room = (lift.people * (1.0 - 1e-6) - car.load()).max(0.0);
            leaving.into_iter().for_each(|(stream, tally)| self.alight(first + at, stream, tally, 1.0, during));
        }
        for (at, callers) in callers.into_iter().enumerate() {
            // Those who have just got out are not among them.
            let callers = if open_at == Some(at) { self.callers_at(first + at) } else { callers };
            for (stream, to, tally) in
                self.take_on(first + at, callers, if open_at == Some(at) { room } else { 0.0 }, during)
            {
                if let Carrier::Lift(car) = &mut self.transit.carriers[connector] {
                    car.board(stream, to - first, tally);
                }
            }
        }
    }

    fn callers_at(&self, landing: usize) -> Vec<Callers> {
        let patch = &self.floor.landings[landing].cells;
        let present = patch.tiles.iter().flat_map(|(tile, _)| &self.people.tiles[*tile].blocks);
        let mut streams: Vec<Stream> = present.map(|block| block.stream).collect();
        streams.sort_unstable();
        streams.dedup();
        let of = |stream: Stream| {
            let route = self.ways.route(stream)?;
            let ride = route.ride_from(&self.floor, landing)?;
            let takes_it = |(tile, weights): &(usize, Tile)| {
                (
                    *tile,
                    weights.zip(
                        &route.remaining.0[*tile],
                        |weight, remaining| if remaining >= ride.cost { weight } else { 0.0 },
                    ),
                )
            };
            let cells: Places = patch.tiles.iter().map(takes_it).collect();
            let on_tile = |(tile, weights): &(usize, Tile)| {
                Some(self.people.block(*tile, stream)?.total(PEOPLE).times(weights).sum())
            };
            Some(Callers { stream, to: ride.to, people: cells.iter().filter_map(on_tile).sum(), cells })
        };
        streams.into_iter().filter_map(of).filter(|callers| callers.people > 0.0).collect()
    }

    /// Takes the same share of all callers, up to `room`. Returns them with the landings that they want.
    fn take_on(
        &mut self,
        landing: usize,
        callers: Vec<Callers>,
        room: f64,
        during: [f64; 2],
    ) -> Vec<(Stream, usize, Tally)> {
        let waiting: f64 = callers.iter().map(|own| own.people).sum();
        let gate = &mut self.gates.landings[landing];
        gate.is_busy = false;
        if waiting > room + 1e-3 {
            gate.note_busy(during[1]);
        }
        let share = if waiting > room { (room / waiting) as f32 } else { 1.0 };
        let mut take = |Callers { stream, to, cells, .. }: Callers| {
            let loads = cells
                .iter()
                .filter_map(|(tile, weights)| self.people.take(*tile, stream, &weights.map(|weight| weight * share)));
            (stream, to, loads.map(|load| tally(&load)).sum::<Tally>())
        };
        let taken: Vec<_> = callers.into_iter().filter(|_| share > 0.0).map(&mut take).collect();
        let people: f64 = taken.iter().map(|(.., tally)| tally.people).sum();
        let seconds = during[1] - during[0];
        let intake = &mut self.transit.intakes[landing].taken;
        *intake += (people / seconds - *intake) * (seconds / RECENTLY).min(1.0);
        self.storeys.depart(self.floor.landings[landing].storey, people, during);
        taken
    }

    fn room_to_alight(&self, landing: usize) -> Places {
        let cells = &self.floor.landings[landing].cells;
        self.room(cells, (ALIGHTING_FILL * self.queue_density_on(cells)).min(SOURCE_FILL * self.plan.model.max_density))
    }

    /// For some streams that arrive at a landing, over so many seconds.
    fn outlet(&self, landing: usize, streams: impl Iterator<Item = Stream>, seconds: f64) -> Outlet {
        let own = &self.floor.landings[landing];
        let routes: Vec<_> = streams.filter_map(|stream| self.ways.route(stream)).collect();
        let is_next = |other: usize| {
            self.gates.landings[other].busy_at.is_some_and(|time| self.time - time < RECENTLY)
                && matches!(self.transit.carriers[self.floor.landings[other].connector], Carrier::Flight(_))
                && routes.iter().all(|route| route.ride_from(&self.floor, other).is_some())
        };
        let on_storey = (0..self.floor.landings.len()).filter(|other| self.floor.landings[*other].storey == own.storey);
        let walk =
            |place: usize| own.list.iter().fold(f32::INFINITY, |least, cell| least.min(self.approach(place, *cell)));
        let walks =
            on_storey.enumerate().filter(|(_, other)| is_next(*other)).map(|(place, other)| (walk(place), other));
        let reach = (MERGING_REACH / self.floor.grid().lattice.spacing) as f32;
        let next = walks.filter(|(walk, _)| *walk <= reach).min_by(|a, b| a.0.total_cmp(&b.0));
        let turns = next.map(|(_, next)| {
            let people: f64 = own
                .cells
                .tiles
                .iter()
                .map(|(tile, weights)| self.people.total(*tile, PEOPLE).times(weights).sum())
                .sum();
            let volume: f32 = own.list.iter().map(|cell| self.floor.cells.volume[*cell]).sum();
            let fullness = people / (f64::from(volume) * self.floor.cell_area() * self.queue_density_on(&own.cells));
            let [free, full] = MERGING_FULLNESS;
            Turns {
                landing: next,
                people: (MERGING_SHARE * self.transit.intakes[next].taken * seconds)
                    .min(total(&self.room_to_alight(next))),
                freedom: ((full - fullness) / (full - free)).clamp(0.0, 1.0),
            }
        });
        Outlet { room: total(&self.room_to_alight(landing)), turns }
    }

    /// Counts them all, and puts down a share of them.
    fn alight(&mut self, landing: usize, stream: Stream, tally: Tally, share: f64, during: [f64; 2]) {
        if tally.people > 0.0 {
            self.prepare_route(stream);
            self.put_on(landing, stream, tally * share, true);
            let landing = &self.floor.landings[landing];
            self.meters.counters[self.meters.connectors[landing.connector]].add(tally.people, during);
            self.storeys.arrive(landing.storey, tally.people, during[1]);
        }
    }

    /// By the room in each cell, or where there is none, evenly.
    pub(super) fn put_on(&mut self, landing: usize, stream: Stream, tally: Tally, faces_the_route: bool) {
        let mut places = self.room_to_alight(landing);
        // A wall may have parted the landing.
        if let Some(route) = self.ways.route(stream).filter(|_| faces_the_route) {
            let leads_on = |(tile, room): &(usize, Tile)| {
                (
                    *tile,
                    room.zip(
                        &route.remaining.0[*tile],
                        |room, remaining| if remaining.is_finite() { room } else { 0.0 },
                    ),
                )
            };
            places = Some(places.iter().map(leads_on).collect())
                .filter(|part| total(part) >= tally.people)
                .unwrap_or(places);
        }
        if total(&places) < 0.999 * tally.people {
            places = self.floor.landings[landing]
                .cells
                .tiles
                .iter()
                .map(|(tile, weights)| (*tile, self.floor.cells.volume.0[*tile].times(weights)))
                .collect();
        }
        let per_place = 1.0 / total(&places);
        for (tile, shares) in &places {
            let amounts = [tally.people, tally.spreaders, tally.exposure, tally.agitation];
            let load = load_of(amounts.map(|all| all * per_place), shares);
            let aim = if faces_the_route { self.ways.aim(stream, *tile) } else { &[Tile::ZERO; 2] };
            self.people.put(*tile, stream, (&load, 1.0), aim);
        }
    }
}

/// What a landing lets off a flight in a step.
#[derive(Clone, Copy)]
struct Outlet {
    room: f64,
    turns: Option<Turns>,
}

/// While there is a queue for the next flight.
#[derive(Clone, Copy)]
struct Turns {
    /// That flight's.
    landing: usize,
    /// Those whose turn it is.
    people: f64,
    /// How far the floor where they step off is still free.
    freedom: f64,
}

impl Outlet {
    fn lets_off(self, demand: f64) -> f64 {
        self.turns.map_or(demand.min(self.room), |turns| (demand * turns.freedom).min(self.room).max(turns.people))
    }
}
