//! Keeps the routes that people follow up to date, and drops the others.

use super::crowding::Crowding;
use super::staleness::{Due, ahead_of};
use super::{Riders, Router};
use crate::crowd::{People, Stream};
use crate::floor::eikonal::Across;
use crate::floor::{Route, TILE_CELLS};
use crate::scenario::{Routing, Term};
use crate::simulation::setting::Setting;
use crate::simulation::site::Site;
use crate::team;

/// A route that nobody follows is kept for so many refreshes, as the next of a trickle may need it.
const MOST_IDLE: u32 = 60;
/// The most lanes of one way whose walks through the crowd are found anew in a refresh. They take turns.
const LANES_AT_ONCE: usize = 8;

fn minds_the_crowd(site: &Site) -> bool {
    site.plan.model.routing == Routing::Quickest && site.plan.model.has(Term::CrowdCost)
}

impl Router {
    /// To be called before anyone joins a stream.
    pub fn prepare(&mut self, site: &Site, stream: Stream) {
        if let Some(index) = self.way_index(stream).filter(|index| self.routes[*index].is_none()) {
            let mut due = vec![None; self.ways.len()];
            for way in std::iter::successors(Some(index), |way| self.ways[*way].aim.then) {
                due[way] = self.routes[way].is_none().then(Due::default);
            }
            self.solve(site, &due, &[]);
        }
    }

    /// Whether it is time for people to look at the crowd again.
    pub fn is_due(&self, site: &Site, time: f64) -> bool {
        time >= self.observed_at + site.constants().route_interval - 1e-9
    }

    pub fn observe(&mut self, setting: Setting, people: &People) {
        let elapsed = setting.time() - std::mem::replace(&mut self.observed_at, setting.time());
        if minds_the_crowd(setting.site) {
            self.crowding.get_or_insert_with(Crowding::default).observe(setting, (people, self.sees_shadows), elapsed);
        } else {
            self.crowding = None;
        }
    }

    /// For each way, whether anyone is on it.
    fn followed(&self, people: &People, riders: &Riders) -> Vec<bool> {
        let mut is_followed = vec![false; self.ways.len()];
        let streams = people.blocks().map(|(_, block)| block.stream).chain(riders.iter().map(|(_, stream)| *stream));
        let streams = streams.chain(self.individuals.iter().map(|(_, stream, _)| *stream));
        streams.filter_map(|stream| self.way_index(stream)).for_each(|index| is_followed[index] = true);
        is_followed
    }

    /// For each way, the tiles with anyone who is on it, or on one that leads into it.
    fn tiles_by_way(&self, people: &People) -> Vec<Vec<usize>> {
        let mut tiles = vec![Vec::new(); self.ways.len()];
        let individuals = self.individuals.iter().map(|(cell, stream, _)| (cell / TILE_CELLS, *stream));
        let everyone = people.blocks().map(|(tile, block)| (tile, block.stream)).chain(individuals);
        for (tile, way) in everyone.filter_map(|(tile, stream)| Some((tile, self.way_index(stream)?))) {
            std::iter::successors(Some(way), |way| self.ways[*way].aim.then).for_each(|way| tiles[way].push(tile));
        }
        tiles.iter_mut().for_each(|tiles| tiles.sort_unstable());
        tiles.iter_mut().for_each(Vec::dedup);
        tiles
    }

    /// Whether anyone is on a way that has no route.
    pub fn is_any_missing(&self, people: &People, riders: &Riders) -> bool {
        self.routes.iter().zip(self.followed(people, riders)).any(|(route, is_followed)| is_followed && route.is_none())
    }

    /// Gives the ways that are followed their lanes and, where there is a queue to choose by, the walks to them.
    pub fn survey_lanes(&mut self, site: &Site, people: &People, riders: &Riders) {
        let is_followed = self.followed(people, riders);
        let (tiles, is_accelerated) = (self.tiles_by_way(people), site.plan.model.accelerations);
        let mut choosing = Vec::new();
        for (index, way) in self.ways.iter_mut().enumerate().filter(|(index, _)| is_followed[*index]) {
            way.survey(site, &self.costs);
            if way.lanes.len() > 1 && (!is_accelerated || way.lanes.iter().any(|lane| lane.wait > 0.0)) {
                let links = self.costs.links_with_waits(site, way.aim.habits());
                choosing.push((&mut way.lanes, links, &tiles[index], &way.aim.tolls));
            }
        }
        let Some(crowding) = self.crowding.as_mut().filter(|_| !choosing.is_empty()) else { return };
        let cost = crowding.cost(site, self.costs.of_cells(site));
        let at_once = if is_accelerated { LANES_AT_ONCE } else { usize::MAX };
        let surveys = choosing.iter_mut().flat_map(|(lanes, links, tiles, tolls)| {
            let needed = if is_accelerated && links.is_empty() { &tiles[..] } else { &[] };
            let across = Across { links, needed, ..Across::default() };
            let tolls = *tolls;
            lanes.iter_mut().take(at_once).map(move |lane| (1, (lane, tolls, across)))
        });
        team::map(surveys, |(lane, tolls, across)| lane.survey((site, tolls), cost, across));
        for (lanes, ..) in choosing {
            let surveyed = lanes.len().min(at_once);
            lanes.rotate_left(surveyed);
        }
    }

    /// Finds the routes that are needed, where they are missing or out of date, and drops the others. With `is_routine`,
    /// only the crowd, the queues and which exits are open have changed since the last time.
    pub fn refresh(&mut self, site: &Site, people: &mut People, riders: &Riders, is_routine: bool) {
        let model = &site.plan.model;
        let mut is_needed = self.followed(people, riders);
        let is_new = self.is_any_missing(people, riders);
        for index in (0..self.ways.len()).rev() {
            if let Some(then) = self.ways[index].aim.then.filter(|_| is_needed[index]) {
                is_needed[then] = true;
            }
        }
        let may_keep = is_routine && model.accelerations;
        let mut occupied = if may_keep { occupied_storeys(site, people, riders) } else { Vec::new() };
        for (cell, ..) in &self.individuals {
            occupied.get_mut(site.floor.storey_of_tile(cell / TILE_CELLS)).into_iter().for_each(|own| *own = true);
        }
        let tiles = self.tiles_by_way(people);
        let leads_on: Vec<usize> = self.ways.iter().filter_map(|way| way.aim.then).collect();
        let crowding = self.crowding.as_ref().filter(|_| minds_the_crowd(site));
        let mut due: Vec<Option<Due>> = vec![None; self.ways.len()];
        for (index, ((way, route), tiles)) in self.ways.iter_mut().zip(&mut self.routes).zip(tiles).enumerate() {
            let passes_reshaped = |route: &Route| {
                let is_reshaped = |tile: &usize| way.reshaped.contains(tile);
                !way.reshaped.is_empty() && ahead_of(tiles.clone(), route, &site.floor).iter().any(is_reshaped)
            };
            due[index] = match route {
                _ if !is_needed[index] => None,
                None => Some(Due::default()),
                Some(_) if model.routing == Routing::Straight => None,
                Some(_) if !model.accelerations || (!is_routine && crowding.is_some()) => Some(Due::default()),
                Some(_) if way.aim.then.is_some_and(|then| due[then].is_some()) => Some(Due::default()),
                Some(route) if passes_reshaped(route) => Some(Due::default()),
                Some(route) => {
                    let now = way.basis_now(site, &self.costs, crowding, &occupied);
                    let due = way.basis.due(&now, crowding, (route, &site.floor), (tiles, leads_on.contains(&index)));
                    due.map(|due| if way.reshaped.is_empty() { due } else { Due::default() })
                }
            };
            way.idle_for = if is_needed[index] { 0 } else { way.idle_for.saturating_add(1) };
            if !is_needed[index] && (!may_keep || way.idle_for > MOST_IDLE) {
                *route = None;
                way.forget();
            }
        }
        self.solve(site, &due, &occupied);
        if is_new {
            people.touch_all();
        }
    }

    /// With `occupied`, by storey, a route stays as it is on the storeys that nobody is on or can need.
    fn solve(&mut self, site: &Site, due: &[Option<Due>], occupied: &[bool]) {
        if due.iter().all(Option::is_none) {
            return;
        }
        for ((way, route), _) in self.ways.iter_mut().zip(&mut self.routes).zip(due).filter(|(_, due)| due.is_some()) {
            if !std::mem::take(&mut way.reshaped).is_empty() {
                (way.distance, *route) = (None, None);
            }
            way.survey(site, &self.costs);
            way.basis = way.basis_now(site, &self.costs, self.crowding.as_ref(), occupied);
        }
        let leads_on: Vec<usize> = self.ways.iter().filter_map(|way| way.aim.then).collect();
        let asleep = |index: usize, route: &Route| {
            if leads_on.contains(&index) { Vec::new() } else { storeys_behind(route, occupied) }
        };
        let when_empty = self.costs.of_cells(site);
        let crowding = self.crowding.as_mut().filter(|_| minds_the_crowd(site));
        let cost = crowding.map_or(when_empty, |crowding| crowding.cost(site, when_empty));
        let mut waiting: Vec<(usize, &Due)> =
            due.iter().enumerate().filter_map(|(index, due)| Some((index, due.as_ref()?))).collect();
        while !waiting.is_empty() {
            // A route starts from the one that it leads on to.
            let is_ready =
                |(index, _): &(usize, _)| waiting.iter().all(|(other, _)| self.ways[*index].aim.then != Some(*other));
            let ready: Vec<_>;
            (ready, waiting) = waiting.iter().copied().partition(is_ready);
            let take = |(index, due): (usize, _)| {
                let route = self.routes[index].take().unwrap_or_default();
                (route.effort + 1, (index, due, route))
            };
            let tasks: Vec<_> = ready.into_iter().map(take).collect();
            let solved = team::map(tasks.into_iter(), |(index, due, mut route)| {
                let way = &self.ways[index];
                let then = way.aim.then.and_then(|then| self.routes[then].as_ref());
                let asleep = asleep(index, &route);
                way.solve(&mut route, (&asleep, due), (site, &self.costs), cost, then);
                (index, route)
            });
            solved.into_iter().for_each(|(index, route)| self.routes[index] = Some(route));
        }
    }
}

/// By storey, whether anyone is on it or on a connector to it. Empty with one storey.
fn occupied_storeys(Site { floor, .. }: &Site, people: &People, riders: &Riders) -> Vec<bool> {
    let decks = floor.decks.iter().filter(|_| floor.decks.len() > 1);
    let mut occupied: Vec<bool> =
        decks.map(|deck| people.tiles[deck.tiles.clone()].iter().any(|tile| tile.is_occupied())).collect();
    for ends in floor.landings.chunk_by(|a, b| a.connector == b.connector).filter(|ends| ends.len() == 2) {
        if riders.iter().any(|(connector, _)| *connector == ends[0].connector) {
            ends.iter().for_each(|landing| occupied[landing.storey] = true);
        }
    }
    occupied
}

/// By storey, whether all of it is further from the goal than anyone is, so that no route leads through it.
fn storeys_behind(route: &Route, occupied: &[bool]) -> Vec<bool> {
    let spans = || route.spans.iter().zip(occupied);
    let furthest =
        spans().filter(|(_, is_occupied)| **is_occupied).fold(0.0, |furthest, ([_, most], _)| most.max(furthest));
    spans().map(|([least, _], is_occupied)| !is_occupied && *least > furthest).collect()
}
