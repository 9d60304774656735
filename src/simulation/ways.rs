//! Where each stream is heading. Streams with one goal share a route, which exists only while someone follows it.

use fearless_simd::Level;

use super::crowding::Crowding;
use super::gates::{Gate, Gates};
use super::itinerary::Stage;
use super::staleness::{Basis, Due};
use super::transit::Transit;
use super::way::Way;
use crate::crowd::{Gait, People, Rules, SPEED_CLASSES, Stream, Walk};
use crate::floor::eikonal::{self, Across};
use crate::floor::{Field, Floor, Route, Tile};
use crate::scenario::{Exit, Group, Plan, Routing};
use crate::team;

/// Simulated seconds between two refreshes.
const REFRESH: f64 = 2.0;
/// A route that nobody follows is kept for so many of them, as the next of a trickle may need it.
const MOST_IDLE: u32 = 5;
/// The most lanes of one way whose walks through the crowd are found anew in a refresh. They take turns.
const LANES_AT_ONCE: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Ways {
    /// A way comes after the one that it leads on to.
    pub ways: Vec<Way>,
    pub routes: Vec<Option<Route>>,
    gaits: Vec<Vec<Gait>>,
    /// With `Quickest`, once the crowd has been observed.
    crowding: Option<Crowding>,
    observed_at: f64,
    spare_paces: Vec<Box<[Tile; 4]>>,
}

/// What routes are found on.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub plan: &'a Plan,
    pub floor: &'a Floor,
    /// What a route pays to cross each cell when it is empty.
    pub cost: &'a Field,
    pub gates: &'a Gates,
    pub transit: &'a Transit,
    /// The seconds that a cell of plain floor takes.
    pub per_cell: f32,
}

fn gates_of(plan: &Plan, group: &Group, leg: usize) -> Vec<Gate> {
    let may_use = |exit: &Exit| exit.open && (group.exits.is_empty() || group.exits.contains(&exit.name));
    match group.via.get(leg) {
        Some(visit) => {
            let is_named = |stop: &usize| visit.stops().any(|name| *name == plan.stops[*stop].name);
            (0..plan.stops.len()).filter(is_named).map(Gate::Stop).collect()
        }
        None => (0..plan.exits.len()).filter(|&exit| may_use(&plan.exits[exit])).map(Gate::Exit).collect(),
    }
}

impl Ways {
    /// Takes the plan's goals and speeds. Unless `keep_routes`, every route is dropped.
    pub fn arrange(&mut self, plan: &Plan, keep_routes: bool) {
        if !keep_routes {
            self.ways.clear();
            self.routes.clear();
        }
        self.gaits = plan.groups.iter().map(|group| self.gaits_of(plan, group)).collect();
    }

    fn gaits_of(&mut self, plan: &Plan, group: &Group) -> Vec<Gait> {
        let classes = group.speed_classes(&plan.model);
        let speeds = std::array::from_fn(|class| (classes[class % classes.len()].0 / plan.top_speed()) as f32);
        let last = Stage::Walking { leg: group.via.len() }.number();
        let mut gaits = vec![Gait { route: None, speeds }; last + 1];
        let mut next = None;
        let is_avoided = |(_, connector): &(usize, crate::scenario::Connector)| group.avoid.contains(connector.name());
        let avoided: Vec<usize> = plan.connectors().enumerate().filter(is_avoided).map(|(index, _)| index).collect();
        for leg in (0..=group.via.len()).rev().filter(|_| !group.standing) {
            let visit = group.via.get(leg);
            let stays = visit.is_some_and(|visit| visit.end_of_wait(0.0) > 0.0);
            let gates = gates_of(plan, group, leg);
            let limited: Vec<Gate> = gates.iter().copied().filter(|gate| stays || gate.rate(plan).is_some()).collect();
            let then = next.filter(|_| limited.is_empty() && plan.model.routing != Routing::Straight);
            let known = self.ways.iter().position(|way| {
                (&way.gates, &way.limited, &way.avoided, way.then) == (&gates, &limited, &avoided, then)
            });
            let index = known.unwrap_or_else(|| {
                let way = Way {
                    gates,
                    limited,
                    avoided: avoided.clone(),
                    direct: None,
                    then,
                    lanes: Vec::new(),
                    per_cell: 0.0,
                    distance: None,
                    basis: Basis::default(),
                    idle_for: 0,
                    held: Vec::new(),
                };
                self.ways.push(way);
                self.routes.push(None);
                self.ways.len() - 1
            });
            gaits[Stage::Walking { leg }.number()].route = Some(index);
            next = visit.is_none_or(|visit| visit.share == 1.0).then_some(index);
        }
        gaits
    }

    pub fn move_to(&mut self, old: &Floor, new: &Floor) {
        self.crowding = self.crowding.take().map(|crowding| crowding.moved(old, new));
    }

    pub fn walk<'a>(&'a self, floor: &'a Floor, rules: &'a Rules, stress: Option<&'a Field>, level: Level) -> Walk<'a> {
        Walk {
            floor,
            rules,
            stress,
            routes: &self.routes,
            gaits: &self.gaits,
            level,
            extra_meetings: 0.0,
            counted: &[],
            afterwards: None,
        }
    }

    pub fn index(&self, stream: Stream) -> Option<usize> {
        self.gaits[stream.group][stream.stage].route
    }

    /// A stream's free speed, over that of the fastest walkers.
    pub fn speed(&self, stream: Stream) -> f32 {
        self.gaits[stream.group][stream.stage].speeds[stream.part % SPEED_CLASSES]
    }

    pub fn of(&self, stream: Stream) -> Option<&Way> {
        Some(&self.ways[self.index(stream)?])
    }

    pub fn route(&self, stream: Stream) -> Option<&Route> {
        self.routes[self.index(stream)?].as_ref()
    }

    /// The way that a stream's people face on a tile. It is zero without a route.
    pub fn aim(&self, stream: Stream, tile: usize) -> &[Tile; 2] {
        self.route(stream).map_or(&[Tile::ZERO; 2], |route| &route.tiles[tile].aim)
    }

    /// Until `release`, those on a tile of a way have the paces that `slow` makes of their own, towards each side.
    pub fn hold(&mut self, index: usize, tile: usize, slow: impl FnOnce([&Tile; 4], &mut [Tile; 4])) {
        if let Some(route) = &mut self.routes[index] {
            let steering = &mut route.tiles[tile];
            let mut slowed = self.spare_paces.pop().unwrap_or_else(|| Box::new([Tile::ZERO; 4]));
            slow(steering.paces(), &mut slowed);
            self.ways[index].held.push((tile, steering.paces.replace(slowed)));
        }
    }

    pub fn release(&mut self) {
        for (way, route) in self.ways.iter_mut().zip(&mut self.routes) {
            let Some(route) = route else { continue };
            let restore = |(tile, own): (usize, _)| std::mem::replace(&mut route.tiles[tile].paces, own);
            self.spare_paces.extend(way.held.drain(..).filter_map(restore));
        }
    }

    /// To be called before anyone joins a way.
    pub fn prepare(&mut self, index: usize, setting: Setting) {
        if self.routes[index].is_none() {
            let mut due = vec![None; self.ways.len()];
            for way in std::iter::successors(Some(index), |way| self.ways[*way].then) {
                due[way] = self.routes[way].is_none().then(Due::default);
            }
            self.solve(&due, &[], setting);
        }
    }

    pub fn is_due(&self, time: f64) -> bool {
        time >= self.observed_at + REFRESH - 1e-9
    }

    pub fn observe(&mut self, people: &People, stress: Option<&Field>, plan: &Plan, floor: &Floor, time: f64) {
        let elapsed = time - std::mem::replace(&mut self.observed_at, time);
        if plan.model.routing == Routing::Quickest {
            self.crowding.get_or_insert_default().observe(
                people,
                stress.map(|stress| (stress, plan.usual_stress())),
                floor,
                elapsed,
            );
            self.crowding.iter_mut().for_each(|crowding| crowding.notice(plan.usual_stress()));
        } else {
            self.crowding = None;
        }
    }

    /// For each way, whether anyone is on it.
    fn followed(&self, people: &People, transit: &Transit) -> Vec<bool> {
        let mut is_followed = vec![false; self.ways.len()];
        let streams = people.blocks().map(|(_, block)| block.stream).chain(transit.riders().map(|(stream, _)| stream));
        streams.filter_map(|stream| self.index(stream)).for_each(|index| is_followed[index] = true);
        is_followed
    }

    /// For each way, the tiles with anyone who is on it, or on one that leads into it.
    fn tiles_by_way(&self, people: &People) -> Vec<Vec<usize>> {
        let mut tiles = vec![Vec::new(); self.ways.len()];
        for (tile, way) in people.blocks().filter_map(|(tile, block)| Some((tile, self.index(block.stream)?))) {
            std::iter::successors(Some(way), |way| self.ways[*way].then).for_each(|way| tiles[way].push(tile));
        }
        tiles.iter_mut().for_each(Vec::dedup);
        tiles
    }

    /// Whether anyone is on a way that has no route.
    pub fn is_any_missing(&self, people: &People, transit: &Transit) -> bool {
        self.routes
            .iter()
            .zip(self.followed(people, transit))
            .any(|(route, is_followed)| is_followed && route.is_none())
    }

    /// Gives the ways that are followed their lanes and, where there is a queue to choose by, the walks to them.
    pub fn survey_lanes(&mut self, people: &People, setting: Setting) {
        let is_followed = self.followed(people, setting.transit);
        let tiles = self.tiles_by_way(people);
        let mut choosing = Vec::new();
        for (index, way) in self.ways.iter_mut().enumerate().filter(|(index, _)| is_followed[*index]) {
            way.open_lanes(setting);
            if way.lanes.len() > 1 && way.lanes.iter().any(|lane| lane.wait > 0.0) {
                let links = setting.transit.links(&way.avoided, Some(setting.per_cell));
                choosing.push((&mut way.lanes, links, &tiles[index]));
            }
        }
        let Some(crowding) = self.crowding.as_mut().filter(|_| !choosing.is_empty()) else { return };
        let cost = crowding.cost(setting);
        let surveys = choosing.iter_mut().flat_map(|(lanes, links, tiles)| {
            let needed = if links.is_empty() { &tiles[..] } else { &[] };
            let across = Across { links, needed, ..Across::default() };
            lanes.iter_mut().take(LANES_AT_ONCE).map(move |lane| (1, (lane, across)))
        });
        team::map(surveys, |(lane, across)| lane.survey(setting, cost, across));
        for (lanes, ..) in choosing {
            let surveyed = lanes.len().min(LANES_AT_ONCE);
            lanes.rotate_left(surveyed);
        }
    }

    /// Solves the routes that are needed, where they are missing or depend on the crowd, and drops the others.
    /// With `is_routine`, nothing but the crowd has changed since the last time.
    pub fn refresh(&mut self, people: &mut People, setting: Setting, is_routine: bool) {
        self.release();
        let mut is_needed = self.followed(people, setting.transit);
        let is_new = self.is_any_missing(people, setting.transit);
        for index in (0..self.ways.len()).rev() {
            if let Some(then) = self.ways[index].then.filter(|_| is_needed[index]) {
                is_needed[then] = true;
            }
        }
        let occupied = if is_routine { occupied_storeys(people, setting) } else { Vec::new() };
        let tiles = self.tiles_by_way(people);
        let leads_on: Vec<usize> = self.ways.iter().filter_map(|way| way.then).collect();
        let mut due: Vec<Option<Due>> = vec![None; self.ways.len()];
        for (index, ((way, route), tiles)) in self.ways.iter_mut().zip(&mut self.routes).zip(tiles).enumerate() {
            let crowding = self.crowding.as_ref().filter(|_| setting.plan.model.routing == Routing::Quickest);
            due[index] = match route {
                _ if !is_needed[index] => None,
                None => Some(Due::default()),
                Some(_) if setting.plan.model.routing == Routing::Straight => None,
                Some(_) if way.then.is_some_and(|then| due[then].is_some()) || !is_routine && crowding.is_some() => {
                    Some(Due::default())
                }
                Some(route) => way.basis.due(
                    &way.basis_now(crowding, &occupied, setting),
                    crowding,
                    (route, setting.floor),
                    (tiles, leads_on.contains(&index)),
                ),
            };
            way.idle_for = if is_needed[index] { 0 } else { way.idle_for.saturating_add(1) };
            if !is_needed[index] && (!is_routine || way.idle_for > MOST_IDLE) {
                *route = None;
                way.distance = None;
                way.direct = None;
                way.lanes.clear();
            }
        }
        self.solve(&due, &occupied, setting);
        if is_new {
            people.touch_all();
        }
    }

    /// With `occupied`, by storey, a route stays as it is on the storeys that nobody is on or can need.
    fn solve(&mut self, due: &[Option<Due>], occupied: &[bool], setting: Setting) {
        self.release();
        if due.iter().all(Option::is_none) {
            return;
        }
        for (way, _) in self.ways.iter_mut().zip(due).filter(|(_, due)| due.is_some()) {
            way.open_lanes(setting);
            way.basis = way.basis_now(self.crowding.as_ref(), occupied, setting);
        }
        let leads_on: Vec<usize> = self.ways.iter().filter_map(|way| way.then).collect();
        let asleep = |index: usize, route: &Route| {
            if leads_on.contains(&index) { Vec::new() } else { storeys_behind(route, occupied) }
        };
        let crowding = self.crowding.as_mut().filter(|_| setting.plan.model.routing == Routing::Quickest);
        let cost = crowding.map(|crowding| crowding.cost(setting));
        let mut waiting: Vec<(usize, &Due)> =
            due.iter().enumerate().filter_map(|(index, due)| Some((index, due.as_ref()?))).collect();
        while !waiting.is_empty() {
            // A route starts from the one that it leads on to.
            let is_ready =
                |(index, _): &(usize, _)| waiting.iter().all(|(other, _)| self.ways[*index].then != Some(*other));
            let ready: Vec<_>;
            (ready, waiting) = waiting.iter().copied().partition(is_ready);
            let take = |(index, due): (usize, _)| {
                let route = self.routes[index].take().unwrap_or_default();
                (route.effort + 1, (index, due, route))
            };
            let tasks: Vec<_> = ready.into_iter().map(take).collect();
            let solved = team::map(tasks.into_iter(), |(index, due, mut route)| {
                let way = &self.ways[index];
                let then = way.then.and_then(|then| self.routes[then].as_ref());
                let asleep = asleep(index, &route);
                way.solve(&mut route, (&asleep, due), setting, cost, then);
                (index, route)
            });
            solved.into_iter().for_each(|(index, route)| self.routes[index] = Some(route));
        }
    }

    /// Finds the `distance` of every way that is followed.
    pub fn survey(&mut self, people: &People, setting: Setting) {
        if self.ways.iter().all(|way| way.distance.is_some()) {
            return;
        }
        for (index, _) in
            self.followed(people, setting.transit).into_iter().enumerate().filter(|(_, is_followed)| *is_followed)
        {
            self.distance(index, setting);
        }
    }

    /// What is left of a way from each cell, whatever the crowd does, in cells of plain floor.
    pub fn distance(&mut self, index: usize, Setting { floor, cost, gates, transit, .. }: Setting) -> &Field {
        let way = &mut self.ways[index];
        way.distance.get_or_insert_with(|| {
            let mut distance = Field::default();
            let goals: Vec<_> = gates.cells_of(&way.gates).map(|cell| (cell, 0.0)).collect();
            let links = transit.links(&way.avoided, None);
            eikonal::solve(floor, cost, &goals, Across { links: &links, ..Across::default() }, &mut distance);
            if !links.is_empty() {
                eikonal::solve(floor, cost, &goals, Across::default(), way.direct.insert(Field::default()));
            }
            distance
        })
    }
}

/// By storey, whether anyone is on it or on a connector to it. Empty with one storey.
fn occupied_storeys(people: &People, Setting { floor, transit, .. }: Setting) -> Vec<bool> {
    let decks = floor.decks.iter().filter(|_| floor.decks.len() > 1);
    let mut occupied: Vec<bool> =
        decks.map(|deck| people.tiles[deck.tiles.clone()].iter().any(|tile| tile.is_occupied())).collect();
    for ends in floor.landings.chunk_by(|a, b| a.connector == b.connector).filter(|ends| ends.len() == 2) {
        if !transit.riders_of(ends[0].connector).is_empty() {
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
