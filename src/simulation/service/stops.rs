//! Stops serve those who reach them. Nobody moves in doing so: people only pass from one stream to the next.

use super::Service;
use super::state::StopState;
use crate::crowd::{People, Stream};
use crate::floor::{Patch, Tile};
use crate::simulation::itinerary::{Stage, onward};
use crate::simulation::passing::Passing;
use crate::simulation::routing::Capacity;
use crate::simulation::setting::{Setting, total};
use crate::simulation::site::{Goal, Site};
use crate::simulation::walkers::Walkers;

/// A stop that holds fewer than this still has a wait that routes can count.
const LEAST_SEATS: f64 = 0.01;

impl Service {
    pub fn serve_stops(&mut self, setting: Setting, walkers: &mut Walkers) {
        let (plan, time) = (&setting.site.plan, setting.time());
        skip_lounges(setting, walkers);
        self.turn_away_the_late(setting, walkers);
        for stop in 0..self.stops.len() {
            let seats = self.seats_left(setting.site, stop);
            let StopState { server, lounge, .. } = &mut self.stops[stop];
            let stays =
                |stream: Stream| plan.groups[stream.group].via[Stage::of(stream).leg()].end_of_wait(time) > time;
            let (streams, shares) = server.callers(setting, walkers, Goal::Stop(stop), (seats, stays));
            for stream in streams {
                let Stage::Walking { leg } = Stage::of(stream) else { continue };
                let is_staying = stays(stream);
                let share = shares[usize::from(is_staying)];
                let waiting = Stream { lot: stop, ..Stage::Waiting { leg }.stream(stream.group, stream.class) };
                let next = if is_staying { [(waiting, 1.0)][..].into() } else { onward(plan, stream, leg + 1) };
                let mut people = 0.0;
                for (tile, cells) in &setting.site.stops[stop].tiles {
                    if walkers.people.block(*tile, stream).is_none() {
                        continue;
                    }
                    let mut shares = cells.map(|cell| cell * share);
                    // Those who only cross a full lounge on their way to another do not sit down in it.
                    if let Some(route) = walkers.router().route(stream).filter(|_| is_staying && lounge.is_full) {
                        shares =
                            shares.zip(&route.tiles[*tile].pace, |share, pace| if pace > 0.0 { 0.0 } else { share });
                    }
                    people += walkers.pass_on(*tile, stream, &shares, &next);
                }
                if is_staying {
                    self.waits.begin(setting, waiting, people);
                }
                walkers.report(Passing::Served { stop, people });
            }
            if lounge.is_full || shares[1] < shares[0] {
                server.note_busy(time);
            }
        }
    }

    /// Takes those whose gate has closed off the floor, once the stop that they are bound for has no queue.
    fn turn_away_the_late(&self, setting: Setting, walkers: &mut Walkers) {
        let (site, router) = (setting.site, walkers.router());
        let has_queue = |goal: &Goal| matches!(goal, Goal::Stop(_)) && self.is_busy(*goal);
        let is_due = |stream: Stream| {
            let has_missed = !stream.is_shadow() && site.plan.groups[stream.group].has_missed(setting.time());
            has_missed && router.way_index(stream).is_some_and(|way| !router.limited(way).iter().any(has_queue))
        };
        let blocks = walkers.people.blocks().map(|(tile, block)| (tile, block.stream));
        for (tile, stream) in blocks.filter(|(_, stream)| is_due(*stream)).collect::<Vec<_>>() {
            let Some(load) = walkers.people.take(tile, stream, &Tile::filled(1.0)) else { continue };
            let (group, storey) = (stream.group, site.floor.storey_of_tile(tile));
            walkers.report(Passing::Missed { group, storey, tally: load.tally(), came_late: false });
        }
    }

    /// Those of the density who wait in a stop.
    pub fn seated(&self, stop: usize) -> f64 {
        self.waits.of_lot(stop)
    }

    fn seats_left(&self, site: &Site, stop: usize) -> f64 {
        let left = |most: f64| (most - self.seated(stop) - self.stops[stop].reserved).max(0.0);
        site.plan.stops[stop].holds.map_or(f64::INFINITY, left)
    }

    /// Those who wait walk to where their stop has more room. Their steps on the `counted` tiles are reported.
    pub fn find_seats(&mut self, setting: Setting, walkers: &mut Walkers, counted: &[usize]) {
        for (stop, state) in self.stops.iter_mut().enumerate() {
            state.lounge.advance(setting, walkers, stop, counted);
        }
    }

    /// Those whose wait is over go on.
    pub fn end_waits(&mut self, setting: Setting, walkers: &mut Walkers) {
        let gone = |stream: Stream, began: f64| {
            let visit = &setting.site.plan.groups[stream.group].via[Stage::of(stream).leg()];
            f64::from(visit.end_of_wait(began) <= setting.time() + 1e-9)
        };
        self.waits.end_due(walkers, gone, get_up(setting.site));
    }

    /// Those on some cells go on at once.
    pub fn cut_waits_short(&mut self, site: &Site, walkers: &mut Walkers, cells: &Patch) {
        self.waits.cut_short(walkers, |_| vec![cells], get_up(site));
    }

    /// How a goal serves, if it can keep people waiting. A stop without a rate serves as fast as those in it make room.
    pub fn capacity(&self, setting: Setting, people: &People, goal: Goal) -> Option<Capacity> {
        let (site, time) = (setting.site, setting.time());
        if let Some(rate) = site.rate_at(goal, time) {
            // To be closed is to be behind by all who could have been served meanwhile.
            return Some(Capacity { room: (0.0 - rate * site.closed_for(goal, time)) as f32, rate: rate as f32 });
        }
        let Goal::Stop(stop) = goal else { return None };
        let visits = site.walking_groups().flat_map(|(_, group)| &group.via).filter(|visit| visit.share > 0.0);
        let visits = visits.filter(|visit| visit.stops().any(|name| *name == site.plan.stops[stop].name));
        let stay = visits.map(|visit| visit.end_of_wait(time) - time).fold(0.0, f64::max);
        let area = total(&setting.volumes(site.cells(goal))) * site.floor.cell_area();
        let seats = area * setting.waiting_density_on(people, site.cells(goal));
        let seats = site.plan.stops[stop].holds.map_or(seats, |most| most.min(seats).max(LEAST_SEATS));
        let room = (seats - self.stops[stop].lounge.people - self.stops[stop].reserved).max(0.0) as f32;
        (stay > 0.0 && seats > 0.0).then(|| Capacity { room, rate: (seats / stay) as f32 })
    }

    /// Adds the flow of those who wait on a tile, in people per metre per second along each axis.
    pub fn add_flow_of_waiting(&self, site: &Site, people: &People, tile: usize, flows: &mut [Tile; 2]) {
        for block in
            people.tiles[tile].blocks.iter().filter(|block| matches!(Stage::of(block.stream), Stage::Waiting { .. }))
        {
            let Some((state, cells)) = self.stops.get(block.stream.lot).zip(site.stops.get(block.stream.lot)) else {
                continue;
            };
            let index = cells.tiles.binary_search_by_key(&tile, |(tile, _)| *tile);
            let Some(velocities) = index.ok().and_then(|index| state.lounge.velocities.get(index)) else { continue };
            let density = site.floor.per_square_metre(tile, block.people());
            flows.iter_mut().zip(velocities).for_each(|(sum, velocity)| sum.add(&velocity.times(&density)));
        }
    }
}

/// Nobody walks to a stop only to wait there for a time that has passed.
fn skip_lounges(setting: Setting, walkers: &mut Walkers) {
    let site = setting.site;
    let is_over = |stream: Stream| {
        let is_walking = matches!(Stage::of(stream), Stage::Walking { .. }) && !stream.is_shadow();
        is_walking && site.is_over(stream.group, Stage::of(stream).leg(), setting.time())
    };
    let blocks = walkers.people.blocks().map(|(tile, block)| (tile, block.stream));
    for (tile, stream) in blocks.filter(|(_, stream)| is_over(*stream)).collect::<Vec<_>>() {
        let next = onward(&site.plan, stream, Stage::of(stream).leg() + 1);
        walkers.pass_on(tile, stream, &Tile::filled(1.0), &next);
    }
}

/// Those who have waited face their new way as they get up.
fn get_up(site: &Site) -> impl Fn(&mut Walkers, usize, Stream, &Tile) {
    |walkers, tile, stream, shares| {
        let Some(load) = &walkers.people.take(tile, stream, shares) else { return };
        for (next, share) in onward(&site.plan, stream, Stage::of(stream).leg() + 1) {
            walkers.put(tile, next, (load, share), next);
        }
    }
}
