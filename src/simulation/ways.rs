//! Where each stream is heading. Streams with one goal share a route, which exists only while someone follows it.

use rayon::prelude::*;

use crate::crowd::{Gait, PEOPLE, People, Rules, Stream, Walk};
use crate::floor::{Field, Floor, HEADINGS, Patch, Route, eikonal};
use crate::scenario::{Group, Plan, Region, Routing};

/// `Quickest`: a metre costs 1 + this × (1 − ε)ρ̄ times as much.
const CROWD_COST: f64 = 7.0;
/// ρ̄ is ρ blurred over so many metres and remembered over so many seconds.
const BLUR: f64 = 1.0;
const MEMORY: f64 = 4.0;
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
    distance: Option<Field>,
    /// The route's pace where no queue holds anyone back, once one has.
    pub free_pace: Option<Field>,
}

#[derive(Clone, Debug, Default)]
pub struct Ways {
    pub ways: Vec<Way>,
    pub routes: Vec<Option<Route>>,
    gaits: Vec<Vec<Gait>>,
    /// ρ̄, and when it was last brought up to date.
    crowding: Option<Field>,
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
        self.crowding = self.crowding.take().map(|crowding| new.inherit(old, &crowding));
    }

    pub fn walk<'a>(&'a self, floor: &'a Floor, rules: &'a Rules) -> Walk<'a> {
        Walk { floor, rules, routes: &self.routes, gaits: &self.gaits }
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
            let cost = self.crowded_cost(plan, floor);
            self.ways[index].solve(self.routes[index].insert(Route::default()), plan, floor, cost.as_ref());
        }
    }

    pub fn is_due(&self, time: f64) -> bool {
        time >= self.observed_at + REFRESH - 1e-9
    }

    /// Brings ρ̄ up to date.
    pub fn observe(&mut self, people: &People, plan: &Plan, floor: &Floor, time: f64) {
        let forgotten = -((self.observed_at - time) / MEMORY).exp_m1() as f32;
        self.observed_at = time;
        if plan.model.routing != Routing::Quickest {
            return self.crowding = None;
        }
        let per_most = (1.0 / plan.model.max_density) as f32;
        let density =
            |tile: usize| floor.per_square_metre(tile, people.total(tile, PEOPLE)).map(|density| density * per_most);
        let mut now = Field((0..people.tiles.len()).into_par_iter().with_min_len(64).map(density).collect());
        floor.blur(&mut now, BLUR);
        for (now, before) in now.0.iter_mut().zip(self.crowding.iter().flat_map(|crowding| &crowding.0)) {
            *now = now.map(|density| density * forgotten);
            now.add(&before.map(|density| if density > 1e-9 { density * (1.0 - forgotten) } else { 0.0 }));
        }
        self.crowding = Some(now);
    }

    /// Solves the routes that are followed, where they are missing or depend on the crowd, and drops the others.
    pub fn refresh(&mut self, people: &mut People, plan: &Plan, floor: &Floor) {
        let mut is_followed = vec![false; self.ways.len()];
        people.blocks().filter_map(|(_, block)| self.index(block.stream)).for_each(|index| is_followed[index] = true);
        let cost = self.crowded_cost(plan, floor);
        let is_live = plan.model.routing == Routing::Quickest;
        self.ways.par_iter_mut().zip(&mut self.routes).zip(is_followed).for_each(|((way, route), is_followed)| {
            if !is_followed {
                (*route, way.distance, way.free_pace) = (None, None, None);
            } else if route.is_none() || is_live {
                way.solve(route.get_or_insert_default(), plan, floor, cost.as_ref());
            }
        });
        people.touch_all();
    }

    fn crowded_cost(&self, plan: &Plan, floor: &Floor) -> Option<Field> {
        let crowding = self.crowding.as_ref().filter(|_| plan.model.routing == Routing::Quickest)?;
        let dislike = (CROWD_COST * (1.0 - plan.model.stress)) as f32;
        Some(Field(
            crowding
                .0
                .iter()
                .zip(&floor.cost.0)
                .map(|(tile, cost)| tile.map(|density| 1.0 + dislike * density).times(cost))
                .collect(),
        ))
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
