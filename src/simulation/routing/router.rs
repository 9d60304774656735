//! The ways of a run, and their routes.

use std::sync::Arc;

use super::costs::Costs;
use super::crowding::Crowding;
use super::tolls::Tolls;
use super::way::{Aim, Way};
use crate::crowd::{Block, Gait, People, Slowdowns, Stream, Walk};
use crate::floor::eikonal::Link;
use crate::floor::{Field, Route, Tile};
use crate::scenario::{Exit, Group, Plan, Routing};
use crate::simulation::itinerary::Stage;
use crate::simulation::site::{Goal, Site};

/// Each connector that has anyone on it, with their stream.
pub type Riders = [(usize, Stream)];

#[derive(Clone, Debug, Default)]
pub struct Router {
    /// A way comes after the one that it leads on to.
    pub(super) ways: Vec<Way>,
    pub(super) routes: Vec<Option<Route>>,
    /// By group and stage.
    gaits: Vec<Vec<Gait>>,
    pub(super) costs: Costs,
    /// With `Quickest`, once the crowd has been observed.
    pub(super) crowding: Option<Crowding>,
    pub(super) observed_at: f64,
    /// Whether enough individuals are in a crowd for routes to mind it.
    pub(super) sees_shadows: bool,
    /// The individuals who follow a route, as last told: each as a cell, a stream and the weight of their choice.
    pub(super) individuals: Vec<(usize, Stream, f32)>,
}

pub(super) fn goals_of(plan: &Plan, group: &Group, leg: usize) -> Vec<Goal> {
    let may_use = |exit: &Exit| exit.open && (group.exits.is_empty() || group.exits.contains(&exit.name));
    match group.via.get(leg) {
        Some(visit) => {
            let is_named = |stop: &usize| visit.stops().any(|name| *name == plan.stops[*stop].name);
            (0..plan.stops.len()).filter(is_named).map(Goal::Stop).collect()
        }
        None => (0..plan.exits.len()).filter(|&exit| may_use(&plan.exits[exit])).map(Goal::Exit).collect(),
    }
}

impl Router {
    /// Takes up a site's goals and speeds. The ways that the site `before` had too keep their routes, if those still hold.
    pub fn arrange(&mut self, site: &Site, before: Option<&Site>) {
        let (old_ways, old_routes) = (std::mem::take(&mut self.ways), std::mem::take(&mut self.routes));
        self.gaits = (0..site.plan.groups.len()).map(|group| self.gaits_of(site, group)).collect();
        self.routes.resize_with(self.ways.len(), || None);
        self.individuals.clear();
        self.costs.landing_waits.resize(site.floor.landings.len(), 0.0);
        let Some(before) = before else { return };
        if site.has_new_floor() {
            self.crowding = self.crowding.take().map(|crowding| crowding.moved(&before.floor, &site.floor));
            self.costs.landing_waits.fill(0.0);
        } else if steering(&before.plan) == steering(&site.plan) {
            self.take_over(old_ways.into_iter().zip(old_routes).map(Some).collect(), site, before);
        }
    }

    fn take_over(&mut self, mut old: Vec<Option<(Way, Option<Route>)>>, site: &Site, before: &Site) {
        let is_unmoved = |goal: &Goal| match *goal {
            Goal::Exit(_) => true,
            Goal::Stop(stop) => before.stops.get(stop).is_some_and(|cells| Arc::ptr_eq(cells, &site.stops[stop])),
        };
        let grid = site.floor.grid();
        let switched = before.switched_in(&site.plan).flat_map(|exit| &site.built.exits[exit].tiles);
        let with_neighbours = |(tile, _): &(usize, Tile)| {
            [0, 1, 2, 3].map(|side| grid.tile_beside(*tile, side)).into_iter().flatten().chain([*tile])
        };
        let reshaped: Vec<usize> = switched.flat_map(with_neighbours).collect();
        // People who aim straight see every wall, however far off it is.
        if site.plan.model.routing == Routing::Straight && !reshaped.is_empty() {
            return;
        }
        let mut old_places: Vec<Option<usize>> = Vec::new();
        for (way, route) in self.ways.iter_mut().zip(&mut self.routes) {
            let then = way.aim.then.map(|then| old_places[then].unwrap_or(usize::MAX));
            let aim = Aim { then, ..way.aim.clone() };
            let place = old.iter().position(|was| was.as_ref().is_some_and(|(was, _)| was.aim == aim));
            let place = place.filter(|_| aim.goals.iter().all(is_unmoved));
            if let Some((was, found)) = place.and_then(|place| old[place].take()) {
                (*way, *route) = (Way { aim: std::mem::take(&mut way.aim), ..was }, found);
                way.reshaped.extend(reshaped.iter().filter(|_| route.is_some()));
                way.reshaped.sort_unstable();
                way.reshaped.dedup();
            }
            old_places.push(place);
        }
    }

    fn gaits_of(&mut self, site: &Site, index: usize) -> Vec<Gait> {
        let (plan, group) = (&*site.plan, &site.plan.groups[index]);
        let classes = group.speed_classes(&plan.model);
        let speeds = std::array::from_fn(|class| (classes[class % classes.len()].0 / site.speeds.fastest) as f32);
        let last = Stage::Walking { leg: group.via.len() }.number();
        let mut gaits = vec![Gait { route: None, speeds }; last + 1];
        let connectors = plan.connectors().enumerate();
        let avoided: Vec<usize> =
            connectors.filter(|(_, own)| group.avoid.contains(own.name())).map(|(index, _)| index).collect();
        let mut next = None;
        for leg in (0..=group.via.len()).rev().filter(|_| site.has_people[index] && !group.standing) {
            let visit = group.via.get(leg);
            let stays = visit.is_some_and(|visit| visit.end_of_wait(0.0) > 0.0);
            let goals = goals_of(plan, group, leg);
            let limited: Vec<Goal> = goals.iter().copied().filter(|goal| stays || site.rate(*goal).is_some()).collect();
            // An edit may leave people on their way to a visit that nobody is sent to any more.
            let is_skipped = visit.is_some_and(|visit| visit.share == 0.0);
            let then = next.filter(|_| limited.is_empty() && !is_skipped && plan.model.routing != Routing::Straight);
            let tolls = Tolls::of(site, group, leg, &goals);
            let aim = Aim { goals, limited, avoided: avoided.clone(), tolls, then };
            let way = self.ways.iter().position(|way| way.aim == aim).unwrap_or_else(|| {
                self.ways.push(Way::new(aim));
                self.ways.len() - 1
            });
            gaits[Stage::Walking { leg }.number()].route = Some(way);
            if !is_skipped {
                next = visit.is_none_or(|visit| visit.share == 1.0).then_some(way);
            }
        }
        gaits
    }

    /// Takes what each cell costs, unless that is the floor's own cost, and the links between landings with their
    /// connectors. Routes that cannot hold with them are dropped. Tells whether the cells' costs are new.
    pub fn take_costs(&mut self, cells: Option<Arc<Field>>, links: Vec<(usize, Link)>) -> bool {
        let ends = |(connector, link): &(usize, Link)| (*connector, link.from, link.to);
        let has_same_cells = self.costs.cells.as_ref().map(Arc::as_ptr) == cells.as_ref().map(Arc::as_ptr);
        if !has_same_cells || !self.costs.links.iter().map(ends).eq(links.iter().map(ends)) {
            self.ways.iter_mut().for_each(Way::forget);
            self.routes.fill(None);
        }
        (self.costs.cells, self.costs.links) = (cells, Arc::new(links));
        !has_same_cells
    }

    /// What a route pays to cross each cell when it is empty.
    pub fn cell_costs<'a>(&'a self, site: &'a Site) -> &'a Field {
        self.costs.of_cells(site)
    }

    /// By landing, the seconds that routes count for its queue.
    pub fn landing_waits(&self) -> &[f32] {
        &self.costs.landing_waits
    }

    pub fn take_landing_waits(&mut self, waits: Vec<f32>) {
        self.costs.landing_waits = waits;
    }

    /// What the solver needs to move people along the routes, or to tell how fast they move.
    pub fn walk<'a>(&'a self, site: &'a Site, slowdowns: &'a Slowdowns, stress: Option<&'a Field>) -> Walk<'a> {
        Walk {
            floor: &site.floor,
            rules: &site.rules,
            stress,
            routes: &self.routes,
            slowdowns,
            gaits: &self.gaits,
            level: site.level,
            extra_meetings: 0.0,
            counted: &[],
            afterwards: None,
        }
    }

    /// For each block on a tile that walks: its people in each cell, each counted by the share of their free speed that they keep.
    pub fn moving<'a>(
        &'a self,
        site: &'a Site,
        people: &'a People,
        walk: &'a Walk,
        tile: usize,
    ) -> impl Iterator<Item = (&'a Block, Tile)> {
        people.momenta(walk, tile, |_| true).map(move |(block, [x, y])| {
            let free = self.speed(block.stream) * site.plan.model.quality as f32;
            let speeds = x.zip(&y, |x, y| (x * x + y * y).sqrt());
            (block, speeds.zip(&site.floor.terrain[tile].quality, |speed, zone| speed / (zone * free).max(1e-9)))
        })
    }

    pub fn ways(&self) -> &[Way] {
        &self.ways
    }

    pub fn take_individuals(&mut self, individuals: Vec<(usize, Stream, f32)>, sees_shadows: bool) {
        (self.individuals, self.sees_shadows) = (individuals, sees_shadows);
    }

    pub fn individuals(&self) -> &[(usize, Stream, f32)] {
        &self.individuals
    }

    /// The goals of a way that can keep people waiting.
    pub fn limited(&self, way: usize) -> &[Goal] {
        &self.ways[way].aim.limited
    }

    /// The way that one leads on to, past all stops that only have to be passed.
    pub fn last_way(&self, way: usize) -> usize {
        self.ways[way].aim.then.map_or(way, |then| self.last_way(then))
    }

    /// The seconds that routes count for the queue at a goal.
    pub fn wait_at(&self, goal: Goal) -> f64 {
        let lanes = self.ways.iter().flat_map(|way| &way.lanes).filter(|lane| lane.goals[..] == [goal]);
        lanes.fold(0.0, |most, lane| f64::from(lane.wait).max(most))
    }

    /// By way.
    pub fn routes(&self) -> &[Option<Route>] {
        &self.routes
    }

    pub fn way_index(&self, stream: Stream) -> Option<usize> {
        self.gaits[stream.group][stream.stage].route
    }

    pub fn way(&self, stream: Stream) -> Option<&Way> {
        Some(&self.ways[self.way_index(stream)?])
    }

    pub fn route(&self, stream: Stream) -> Option<&Route> {
        self.routes[self.way_index(stream)?].as_ref()
    }

    /// A group's people on the first leg of their way that has a route.
    pub fn first_leg(&self, group: usize) -> Option<Stream> {
        let stages = 0..self.gaits.get(group)?.len();
        stages.map(|stage| Stream { group, stage, class: 0, lot: 0 }).find(|stream| self.route(*stream).is_some())
    }

    /// A stream's free speed, over that of the fastest walkers.
    pub fn speed(&self, stream: Stream) -> f32 {
        self.gaits[stream.group][stream.stage].speeds[stream.class]
    }

    /// The way that a stream's people face on a tile. It is zero without a route.
    pub fn aim(&self, stream: Stream, tile: usize) -> &[Tile; 2] {
        self.route(stream).map_or(&[Tile::ZERO; 2], |route| &route.tiles[tile].aim)
    }
}

/// What routes depend on besides the floor, the goals and the costs.
fn steering(plan: &Plan) -> (Routing, Option<f64>) {
    (plan.model.routing, plan.model.reference_length)
}
