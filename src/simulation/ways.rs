//! Where each stream is heading. Streams with one goal share a route, which exists only while someone follows it.

use fearless_simd::Level;
use rayon::prelude::*;

use super::crowding::Crowding;
use crate::crowd::{Gait, People, Rules, Stream, Walk};
use crate::floor::{Field, Floor, HEADINGS, Patch, Route, eikonal};
use crate::scenario::{Group, Plan, Region, Routing};

/// Simulated seconds between two refreshes.
const REFRESH: f64 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Goal {
    /// The open exits that may be used.
    Exits(Vec<usize>),
    Stop(usize),
}

#[derive(Clone, Debug)]
pub struct Way {
    pub goal: Goal,
    cells: Vec<usize>,
    /// The cost of the rest of the way on an empty floor, once it has been asked for.
    pub distance: Option<Field>,
    /// The route's pace where no queue holds anyone back, once one has.
    pub free_pace: Option<Field>,
}

#[derive(Clone, Debug, Default)]
pub struct Ways {
    pub ways: Vec<Way>,
    pub routes: Vec<Option<Route>>,
    gaits: Vec<Vec<Gait>>,
    /// With `Quickest`, once the crowd has been observed.
    crowding: Option<Crowding>,
    observed_at: f64,
}

/// A group walks to each of its stops (even stages), waits there (odd stages), and walks to an exit (the last).
pub fn stages(group: &Group) -> usize {
    if group.standing { 1 } else { 2 * group.via.len() + 1 }
}

fn goal_of(plan: &Plan, group: &Group, stage: usize) -> Option<Goal> {
    match group.via.get(stage / 2) {
        _ if group.standing || stage % 2 == 1 => None,
        Some(visit) => plan.stops.iter().position(|stop| stop.name == visit.stop).map(Goal::Stop),
        None => {
            let may_use = |exit: &crate::scenario::Exit| {
                exit.open && (group.exits.is_empty() || group.exits.contains(&exit.name))
            };
            Some(Goal::Exits((0..plan.exits.len()).filter(|&exit| may_use(&plan.exits[exit])).collect()))
        }
    }
}

impl Ways {
    /// Takes the plan's goals and speeds. Unless `keep_routes`, every route is dropped.
    pub fn arrange(&mut self, plan: &Plan, floor: &Floor, stops: &[Patch], keep_routes: bool) {
        if !keep_routes {
            self.ways.clear();
            self.routes.clear();
        }
        let mut index_of = |goal: Goal| {
            self.ways.iter().position(|way| way.goal == goal).unwrap_or_else(|| {
                let patches: Vec<&Patch> = match &goal {
                    Goal::Exits(exits) => exits.iter().map(|&exit| &floor.exits[exit]).collect(),
                    Goal::Stop(stop) => vec![&stops[*stop]],
                };
                let cells = patches.iter().flat_map(|patch| patch.cells()).map(|(cell, _)| cell).collect();
                self.ways.push(Way { goal, cells, distance: None, free_pace: None });
                self.routes.push(None);
                self.ways.len() - 1
            })
        };
        let top_speed = plan.top_speed();
        let gaits_of = |group: &Group| {
            let speed = (group.free_speed.unwrap_or(plan.model.walking_speed()) / top_speed) as f32;
            (0..stages(group))
                .map(|stage| Gait { route: goal_of(plan, group, stage).map(&mut index_of), speed })
                .collect()
        };
        self.gaits = plan.groups.iter().map(gaits_of).collect();
    }

    pub fn move_to(&mut self, old: &Floor, new: &Floor) {
        self.crowding = self.crowding.take().map(|crowding| crowding.moved(old, new));
    }

    pub fn walk<'a>(&'a self, floor: &'a Floor, rules: &'a Rules, level: Level) -> Walk<'a> {
        Walk { floor, rules, routes: &self.routes, gaits: &self.gaits, level, afterwards: None }
    }

    pub fn index(&self, stream: Stream) -> Option<usize> {
        self.gaits[stream.group][stream.stage].route
    }

    pub fn goal(&self, stream: Stream) -> Option<&Goal> {
        Some(&self.ways[self.index(stream)?].goal)
    }

    pub fn route(&self, stream: Stream) -> Option<&Route> {
        self.routes[self.index(stream)?].as_ref()
    }

    /// The shares of the headings for a stream's people who face their way.
    pub fn facing(&self, stream: Stream, cell: usize) -> [f32; HEADINGS] {
        self.route(stream).map_or([1.0 / HEADINGS as f32; HEADINGS], |route| route.facing(cell))
    }

    /// To be called before anyone joins a stream.
    pub fn prepare(&mut self, stream: Stream, plan: &Plan, floor: &Floor) {
        if let Some(index) = self.index(stream).filter(|&index| self.routes[index].is_none()) {
            let cost = crowded_cost(&mut self.crowding, plan, floor);
            self.ways[index].solve(self.routes[index].insert(Route::default()), plan, floor, cost);
        }
    }

    pub fn is_due(&self, time: f64) -> bool {
        time >= self.observed_at + REFRESH - 1e-9
    }

    pub fn observe(&mut self, people: &People, plan: &Plan, floor: &Floor, time: f64) {
        let elapsed = time - std::mem::replace(&mut self.observed_at, time);
        if plan.model.routing == Routing::Quickest {
            self.crowding.get_or_insert_default().observe(people, floor, elapsed);
        } else {
            self.crowding = None;
        }
    }

    /// For each way, whether anyone is on it.
    fn followed(&self, people: &People) -> Vec<bool> {
        let mut is_followed = vec![false; self.ways.len()];
        people.blocks().filter_map(|(_, block)| self.index(block.stream)).for_each(|index| is_followed[index] = true);
        is_followed
    }

    /// Solves the routes that are followed, where they are missing or depend on the crowd, and drops the others.
    pub fn refresh(&mut self, people: &mut People, plan: &Plan, floor: &Floor) {
        let is_followed = self.followed(people);
        let is_new = self.routes.iter().zip(&is_followed).any(|(route, is_followed)| *is_followed && route.is_none());
        let cost = crowded_cost(&mut self.crowding, plan, floor);
        let is_live = plan.model.routing == Routing::Quickest;
        self.ways.par_iter_mut().zip(&mut self.routes).zip(is_followed).for_each(|((way, route), is_followed)| {
            if !is_followed {
                (*route, way.distance, way.free_pace) = (None, None, None);
            } else if route.is_none() || is_live {
                way.solve(route.get_or_insert_default(), plan, floor, cost);
            }
        });
        if is_new {
            people.touch_all();
        }
    }

    /// Finds the `distance` of every way that is followed.
    pub fn survey(&mut self, people: &People, floor: &Floor) {
        if self.ways.iter().all(|way| way.distance.is_some()) {
            return;
        }
        for (index, _) in self.followed(people).into_iter().enumerate().filter(|(_, is_followed)| *is_followed) {
            self.distance(index, floor);
        }
    }

    /// What is left of a way from each cell, whatever the crowd does, in cells of plain floor.
    pub fn distance(&mut self, index: usize, floor: &Floor) -> &Field {
        let way = &mut self.ways[index];
        way.distance.get_or_insert_with(|| {
            let mut distance = Field::default();
            eikonal::solve(floor, &floor.cost, &way.cells, &mut distance);
            distance
        })
    }
}

fn crowded_cost<'a>(crowding: &'a mut Option<Crowding>, plan: &Plan, floor: &Floor) -> Option<&'a Field> {
    Some(crowding.as_mut().filter(|_| plan.model.routing == Routing::Quickest)?.cost(floor, plan.model.stress))
}

impl Way {
    fn solve(&mut self, route: &mut Route, plan: &Plan, floor: &Floor, crowded_cost: Option<&Field>) {
        if plan.model.routing == Routing::Straight {
            let goal = match &self.goal {
                Goal::Exits(exits) => Region::union_of(exits.iter().map(|&exit| floor.outline.exits[exit].clone())),
                Goal::Stop(stop) => Region::of(&plan.stops[*stop].shape),
            };
            route.aim_straight(
                floor,
                &goal,
                &self.cells,
                plan.model.reference_length.unwrap_or_else(|| floor.diagonal()),
            );
        } else {
            route.descend(floor, crowded_cost.unwrap_or(&floor.cost), &self.cells);
        }
        if crowded_cost.is_none() {
            self.distance = Some(route.remaining.clone());
        }
        self.free_pace = None;
    }
}
