//! What an edit does to individuals. They keep their places, their tickets and their times wherever those still mean anything.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, OnceLock};

use super::crowding::weigh_by_room;
use super::openness::Openness;
use super::person::{Activity, Person, Post};
use super::spots::Spots;
use super::state::{Individuals, World};
use super::walking::aim;
use crate::crowd::Stream;
use crate::floor::{Floor, Landing, Position};
use crate::scenario::{Connector, Group, Point, people};
use crate::simulation::itinerary::Stage;
use crate::simulation::routing::Router;
use crate::simulation::site::{Goal, Site};
use crate::simulation::succession::{Succession, successors};

/// The same place on a new floor. Someone under a wall goes to the nearest open cell, and never through an older wall.
fn moved(at: Position, old: &Floor, new: &Floor, on_new: impl Fn(Point) -> Option<Point>) -> Option<Position> {
    let (mut seen, mut front) = (BTreeSet::from([at.cell]), VecDeque::from([at, Position::center_of(at.cell)]));
    while let Some(from) = front.pop_front() {
        let (here, there) = (old.point_on_floor(from), on_new(old.point_on_floor(from))?);
        let is_seen = |to: &Position| !old.walls.between(here, here + (new.grid().center(to.cell) - there));
        if let Some(to) = new.position_at(there).filter(is_seen) {
            return Some(to);
        }
        front.extend(old.cells.neighbours(from.cell).filter(|next| seen.insert(*next)).map(Position::center_of));
    }
    None
}

/// For each landing of an earlier site, the same one now.
fn landings_now(before: &Site, site: &Site) -> Vec<Option<usize>> {
    let [was, is] = [before, site].map(|site| Vec::from_iter(site.plan.connectors()));
    let connectors = successors(&was, &is, |connector: &Connector| connector.name());
    let now = |landing: &Landing| {
        let connector = connectors[landing.connector].filter(|now| is[*now].kind() == was[landing.connector].kind())?;
        let storey = site.floor.same_storey(&before.floor, landing.storey)?;
        let is_same =
            |own: &usize| site.floor.landings[*own].storey == storey && !site.floor.landings[*own].list.is_empty();
        site.floor.landings_of(connector).find(is_same)
    };
    before.floor.landings.iter().map(now).collect()
}

impl Individuals {
    /// Makes what individuals need of a site, unless that has been done. A run without any pays for none of it.
    pub(super) fn furnish(&mut self, site: &Site, router: &Router) {
        if std::mem::replace(&mut self.is_furnished, true) {
            return;
        }
        self.spots = Spots::new(site);
        self.seats = Arc::new(site.stops.iter().map(|_| OnceLock::new()).collect());
        self.seated = vec![0.0; site.stops.len()];
        self.aboard = vec![Vec::new(); site.floor.landings.len()];
        let mut first: BTreeMap<_, [usize; 2]> = BTreeMap::new();
        let of_group = |(index, group): (usize, &Group)| {
            let manner =
                [group.free_speed.unwrap_or(0.0), group.speed_spread, site.plan.stress_of(group)].map(f64::to_bits);
            let stages = 0..=Stage::Walking { leg: group.via.len() }.number();
            let way = |stage: usize| router.way_index(Stream { group: index, stage, class: 0, lot: 0 });
            stages.map(|stage| *first.entry((way(stage), manner)).or_insert([index, stage])).collect()
        };
        self.alike = site.plan.groups.iter().enumerate().map(of_group).collect();
    }

    /// Carries everyone over to an edited list of groups or stops. Their shadows must be taken off the floor.
    pub fn regroup(&mut self, succession: &Succession, time: f64) {
        for index in self.those(|person| person.activity != Activity::Gone) {
            let person = &mut self.all[index];
            let Some(&(stream, _)) = succession.streams(person.stream).first() else {
                self.remove(index);
                continue;
            };
            person.stream = stream;
            match (Stage::of(stream), person.activity) {
                (_, Activity::Riding { .. }) | (Stage::Walking { .. }, Activity::Queueing(_)) => {}
                (Stage::Walking { .. }, _) => {
                    self.spots.release(&mut person.spot);
                    (person.activity, person.clock) = (Activity::Walking, time);
                    person.path.clear();
                }
                (_, Activity::Pausing { since, until }) if until.is_finite() => person.pause(succession.new, since),
                _ => person.pause(succession.new, time),
            }
        }
        if self.is_empty() && self.journeys.last().is_none() {
            *self = Self::default();
        }
    }

    /// Takes up a site. If that leaves someone no floor, it says so, and the individuals are left half changed.
    pub fn arrange(&mut self, site: &Site, before: Option<&Site>, router: &Router, time: f64) -> Result<(), String> {
        let is_same_floor = before.is_some_and(|before| Arc::ptr_eq(&before.floor, &site.floor));
        let are_same_stops =
            |before: &Site| before.stops.iter().map(Arc::as_ptr).eq(site.stops.iter().map(Arc::as_ptr));
        let is_moved = !is_same_floor || !before.is_some_and(are_same_stops);
        if !is_same_floor {
            (self.doorways, self.openness) = (Default::default(), Openness::default());
        }
        if is_moved || before.is_some_and(|before| before.plan.stops != site.plan.stops) {
            self.forget_approaches();
        }
        self.is_furnished = false;
        self.has_queue.clear();
        self.upcoming = None;
        let Some(before) = before.filter(|_| !self.is_empty()) else {
            self.lines.clear();
            self.seated.clear();
            self.aboard.clear();
            return Ok(());
        };
        let old_spots = std::mem::take(&mut self.spots);
        self.furnish(site, router);
        let (landings, on_new) = (landings_now(before, site), site.floor.translator(&before.floor));
        let exits = successors(&before.plan.exits, &site.plan.exits, |exit| &exit.name);
        let stops = successors(&before.plan.stops, &site.plan.stops, |stop| &stop.name);
        let post_now = |post: Post| match post {
            Post::Goal(Goal::Exit(exit)) => exits[exit].map(|exit| Post::Goal(Goal::Exit(exit))),
            Post::Goal(Goal::Stop(stop)) => stops[stop].map(|stop| Post::Goal(Goal::Stop(stop))),
            Post::Landing(landing) => landings[landing].map(Post::Landing),
        };
        for (index, person) in self.all.iter_mut().enumerate().filter(|(_, person)| person.activity != Activity::Gone) {
            person.take_speed(&site.plan);
            person.post = person.post.and_then(post_now);
            let spot = person.spot.take().map(|spot| old_spots.point(spot));
            let mut places = vec![person.position];
            match person.activity {
                Activity::Riding { from, to, metres } => {
                    if let (Some(from), Some(to), Stage::Walking { .. }) =
                        (landings[from], landings[to], Stage::of(person.stream))
                    {
                        (person.activity, person.position) = (
                            Activity::Riding { from, to, metres },
                            Position::center_of(site.floor.landings[from].list[0]),
                        );
                        self.aboard[from].push(index);
                        continue;
                    }
                    places.extend(before.floor.landings[to].list.first().copied().map(Position::center_of));
                    (person.activity, person.clock) = (Activity::Walking, time);
                    if Stage::of(person.stream) == Stage::Standing {
                        person.pause(&site.plan, time);
                    }
                }
                Activity::Queueing(ticket) if person.post.is_none() => {
                    person.lose((time - ticket.due).max(0.0), false);
                    (person.activity, person.clock) = (Activity::Walking, time);
                }
                Activity::Queueing(ref mut ticket) if is_moved => (ticket.is_there, person.clock) = (false, time),
                _ => {}
            }
            if !is_same_floor {
                let place = places.iter().find_map(|at| moved(*at, &before.floor, &site.floor, &on_new));
                let near = || before.floor.describe(before.floor.point_of(person.position));
                person.position = place
                    .ok_or_else(|| format!("there would be no room for {} near {}", people(person.weight()), near()))?;
            }
            let is_waiting = matches!(Stage::of(person.stream), Stage::Waiting { .. });
            let keeps_spot = is_waiting || person.ticket().is_some();
            if site.has_new_floor() || !keeps_spot {
                person.path.clear();
            }
            if let Some(at) = spot
                .filter(|_| keeps_spot)
                .map(|at| if site.has_new_floor() { site.floor.point_of(person.position) } else { at })
            {
                let free = Spots::round(self.spots.at(Spots::lattice_of(site, person.goal()), at))
                    .filter(|spot| !self.spots.is_taken(*spot));
                let nearest =
                    free.min_by(|a, b| self.spots.point(*a).distance(at).total_cmp(&self.spots.point(*b).distance(at)));
                nearest.into_iter().for_each(|spot| self.spots.claim(&mut person.spot, spot));
            }
            self.seated
                .get_mut(person.stream.lot)
                .filter(|_| is_waiting)
                .into_iter()
                .for_each(|seated| *seated += person.weight());
        }
        for (post, mut line) in std::mem::take(&mut self.lines) {
            let Some(post) = post_now(post) else { continue };
            line.members.retain(|member| self.all[*member].ticket().is_some());
            if let Post::Goal(goal) = post {
                line.ready_at = line.ready_at.min(time + site.rate_at(goal, time).map_or(0.0, f64::recip));
            }
            self.lines.insert(post, line);
        }
        Ok(())
    }

    /// To be called when the floor or its costs have changed. People must then choose again.
    pub fn forget_approaches(&mut self) {
        self.approaches = Default::default();
        self.all.iter_mut().for_each(|person| person.approach = None);
    }

    /// Lets everyone's choices follow a change at once. The routes must be up to date.
    pub fn catch_up(&mut self, world: &mut World) {
        if !self.is_empty() {
            self.dissolve_if_unwanted(world);
            self.look_round(world);
            self.choose_all(world);
            self.enter_and_leave_crowds(world);
        }
    }

    /// Once the model has no individuals, each becomes a part of the density as soon as they walk on the floor.
    pub(super) fn dissolve_if_unwanted(&mut self, world: &mut World) {
        let site = world.setting.site;
        let is_free = |person: &Person| match person.activity {
            Activity::Pausing { until, .. } => until.is_infinite(),
            _ => person.is_on_floor(),
        };
        for index in if site.has_individuals { Vec::new() } else { self.those(is_free) } {
            self.leave_crowd(world, index);
            let (person, model) = (&self.all[index], &site.plan.model);
            let mut cells = site.floor.footprint(person.position, site.body_reach());
            // In proportion to their room alone, all cells are full at the same time.
            cells.iter_mut().for_each(|(cell, share)| *share = site.floor.cells.volume[*cell]);
            if f64::from(weigh_by_room(site, world.walkers.people, &mut cells, model.max_density)) >= person.weight() {
                let way = aim(&site.floor, world.walkers.router(), person);
                cells.into_iter().for_each(|(cell, share)| {
                    world.walkers.people.add_to_cell(cell, person.stream, person.tally * f64::from(share), way)
                });
                self.leave_line(world, index, world.setting.time());
                self.end_journey(&site.plan, index, None);
                self.remove(index);
            }
        }
    }
}
