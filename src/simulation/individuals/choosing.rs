//! Which post each individual heads for. People are given turns in the order in which they could come, so that each sees
//! the queues as they will be when they get there.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::person::{Person, Post};
use super::state::{Individuals, World};
use crate::floor::{Field, Floor, Route};
use crate::scenario::Term;
use crate::simulation::site::Goal;

/// So many people are the tail of a line.
const TAIL: usize = 4;

/// One goal that can keep people waiting, or all of a way's others that have the same toll.
struct Alternative {
    goal: Option<Goal>,
    walk: Arc<Field>,
    /// In seconds.
    toll: f64,
}

/// The cell in which a route ends on this storey.
fn end_of(floor: &Floor, route: &Route, mut cell: usize) -> usize {
    loop {
        let next = (0..4).filter(|side| floor.may_leave(cell, *side)).map(|side| floor.grid().beside(cell, side));
        match next.min_by(|a, b| route.remaining[*a].total_cmp(&route.remaining[*b])) {
            Some(next) if route.remaining[next] < route.remaining[cell] => cell = next,
            _ => return cell,
        }
    }
}

/// The landing at which a route has those in a cell get on.
pub(super) fn boarded_at(floor: &Floor, route: &Route, cell: usize) -> Option<usize> {
    let boards = |landing: &usize| {
        route.rides[*landing].is_some_and(|ride| route.remaining[cell] >= ride.cost)
            && floor.landings[*landing].cells.contains(cell)
    };
    (0..floor.landings.len()).find(boards)
}

impl Individuals {
    fn alternatives(&mut self, world: &World, way: usize) -> Vec<Alternative> {
        let (site, router) = (world.setting.site, world.walkers.router());
        let way = router.last_way(way);
        let (goals, limited) = (router.ways()[way].goals(), router.limited(way));
        let toll = |goal: &Goal| f64::from(router.ways()[way].tolls().at(*goal) * site.seconds_per_cell());
        let mut free: Vec<Goal> =
            goals.iter().copied().filter(|goal| !limited.is_empty() && !limited.contains(goal)).collect();
        free.sort_by(|a, b| toll(a).total_cmp(&toll(b)));
        let sets = limited.chunks(1).map(|set| (Some(set[0]), set));
        let sets = sets.chain(free.chunk_by(|a, b| toll(a) == toll(b)).map(|set| (None, set)));
        sets.map(|(goal, set)| Alternative {
            goal,
            walk: self.approaches.to(site, router, set, goals),
            toll: toll(&set[0]),
        })
        .collect()
    }

    /// The seconds that someone needs for so many cells.
    pub(super) fn walking_time(world: &World, person: &Person, cells: f32) -> f64 {
        let site = world.setting.site;
        f64::from(cells) * site.floor.grid().lattice.spacing / person.speed(&site.plan).max(1e-9)
    }

    /// For someone who has just begun a leg or stepped off a connector.
    pub(super) fn choose(&mut self, world: &mut World, index: usize) {
        let mut ahead = BTreeMap::new();
        let Some(way) = world.walkers.router().way_index(self.all[index].stream) else { return };
        let alternatives = self.alternatives(world, way);
        for goal in alternatives.iter().filter_map(|own| own.goal).filter(|_| alternatives.len() > 1) {
            ahead.insert(goal, self.line_weight(Post::Goal(goal)));
        }
        self.choose_among(world, index, &alternatives, &mut ahead);
    }

    pub(super) fn choose_all(&mut self, world: &mut World) {
        let mut by_way: BTreeMap<usize, Vec<Alternative>> = BTreeMap::new();
        let mut order: Vec<(u64, f64, usize, usize)> = Vec::new();
        let is_building = !world.setting.site.floor.landings.is_empty();
        for index in self.those(|person| person.is_under_way() || person.ticket().is_some()) {
            let Some(way) = world.walkers.router().way_index(self.all[index].stream) else { continue };
            let alternatives = by_way.entry(way).or_insert_with(|| self.alternatives(world, way));
            let person = &self.all[index];
            if is_building || !alternatives.is_empty() {
                let nearest =
                    alternatives.iter().map(|own| own.walk[person.position.cell]).fold(f32::INFINITY, f32::min);
                let ticket = person.ticket().map_or(u64::MAX, |ticket| ticket.number);
                order.push((ticket, Self::walking_time(world, person, nearest), index, way));
            }
        }
        if is_building || by_way.values().any(|alternatives| alternatives.len() > 1) {
            order.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        }
        let mut ahead = BTreeMap::new();
        order.into_iter().for_each(|(.., index, way)| self.choose_among(world, index, &by_way[&way], &mut ahead));
    }

    /// `ahead` has, by goal, the people whose turn comes earlier. It gains this one.
    fn choose_among(
        &mut self,
        world: &mut World,
        index: usize,
        alternatives: &[Alternative],
        ahead: &mut BTreeMap<Goal, f64>,
    ) {
        let (site, person) = (world.setting.site, &self.all[index]);
        let (floor, cell, ticket) = (&*site.floor, person.position.cell, person.ticket());
        let route = world.walkers.router().route(person.stream).filter(|_| !floor.landings.is_empty());
        let is_served_there = |post: Post| match post {
            Post::Goal(goal) => alternatives.iter().any(|own| own.goal == Some(goal) && own.walk[cell].is_finite()),
            Post::Landing(landing) => route.is_some_and(|route| route.rides[landing].is_some()),
        };
        let kept = person.post.filter(|post| ticket.is_some() && is_served_there(*post));
        // Nobody leaves a line for a gain that is within their patience, or once they have been called.
        let is_content = |post: &Post| match (*post, route, &person.approach) {
            _ if ticket.is_some_and(|ticket| ticket.is_called) => true,
            (Post::Landing(landing), Some(route), Some(walk)) => route.rides[landing].is_some_and(|ride| {
                Self::walking_time(world, person, walk[cell] + ride.cost - route.remaining[cell])
                    < site.constants().patience
            }),
            _ => false,
        };
        // Only the tail of a goal's line gives it up for another storey.
        let is_in_front = |post: Post| {
            let members = self.lines.get(&post).map(|line| &line.members).filter(|_| matches!(post, Post::Goal(_)));
            members.is_some_and(|members| !members.iter().rev().take(TAIL).any(|member| *member == index))
        };
        let route = route.filter(|_| !kept.is_some_and(is_in_front));
        let landing = || route.and_then(|route| boarded_at(floor, route, end_of(floor, route, cell)));
        let walking_time = |own: &Alternative| Self::walking_time(world, person, own.walk[cell]);
        let highest_toll = alternatives.iter().fold(0.0, |most, own| own.toll.max(most));
        let shortest = alternatives.iter().map(walking_time).fold(f64::INFINITY, f64::min);
        let time = |own @ Alternative { goal, toll, .. }: &Alternative| {
            let walk = walking_time(own);
            // People do not grudge the part of a detour that a preferred goal is worth.
            let dislike = toll - site.constants().nearness * (highest_toll - toll).min(walk - shortest);
            let Some(goal) = goal.filter(|_| alternatives.len() > 1) else {
                return walk * (1.0 + site.constants().nearness) - site.constants().idle_appeal + dislike;
            };
            let turn = |more: f64| self.expected_wait(world, goal, ahead.get(&goal).unwrap_or(&0.0) + more);
            let loyalty =
                if kept == Some(Post::Goal(goal)) { turn(1.0) - turn(0.0) + site.constants().patience } else { 0.0 };
            let idle =
                self.lines.get(&Post::Goal(goal)).map_or(f64::INFINITY, |line| world.setting.time() - line.ready_at);
            let rest = if site.rate(goal).is_some() {
                (idle / site.constants().long_idle).clamp(0.0, 1.0) * site.constants().idle_appeal
            } else {
                site.constants().idle_appeal
            };
            walk.max(turn(0.0)) + site.constants().nearness * walk - loyalty - rest + dislike
        };
        let best = || {
            let times = alternatives.iter().map(|alternative| (time(alternative), alternative));
            times.filter(|(time, _)| time.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, best)| best)
        };
        let (post, approach) = match kept.filter(is_content).or_else(|| landing().map(Post::Landing)) {
            Some(post @ Post::Landing(landing)) => (Some(post), world.connectors.approach_to(floor, landing)),
            Some(post) => (
                Some(post),
                alternatives.iter().find(|own| own.goal.map(Post::Goal) == Some(post)).map(|own| own.walk.clone()),
            ),
            None => best().map_or((None, None), |own| (own.goal.map(Post::Goal), Some(own.walk.clone()))),
        };
        if let Some(Post::Goal(goal)) = post {
            *ahead.entry(goal).or_default() += person.weight();
        }
        let has_changed = ticket.is_some() && post != person.post;
        if has_changed {
            self.leave_line(world, index, world.setting.time());
        }
        let person = &mut self.all[index];
        (person.post, person.approach, person.has_chosen) = (post, approach, alternatives.len() > 1);
        // Those who change to a lane that shares their queue keep their place in it.
        if let Some(ticket) = ticket.filter(|_| has_changed && self.is_within_reach(world, &self.all[index])) {
            self.line_up(world, index, world.setting.time(), Some(ticket.number));
        }
    }

    /// The seconds until a goal takes someone who has so many individuals ahead of them.
    fn expected_wait(&self, world: &World, goal: Goal, ahead: f64) -> f64 {
        let (setting, model) = (world.setting, &world.setting.site.plan.model);
        if !model.has(Term::QueueCost) {
            return 0.0;
        }
        let own = match (setting.site.rate(goal), goal) {
            (None, Goal::Stop(stop)) => {
                let rate = || {
                    world
                        .service
                        .capacity(setting, world.walkers.people, goal)
                        .map_or(f64::INFINITY, |own| own.rate.into())
                };
                Some(ahead + 1.0 - self.seats_left(world, stop))
                    .filter(|excess| *excess > 0.0)
                    .map_or(0.0, |excess| (excess / rate()).max(self.first_seat_in(stop, setting.time())))
            }
            _ => self.turn_in(world, Post::Goal(goal), ahead),
        };
        if world.service.is_busy(goal) { own.max(world.walkers.router().wait_at(goal)) } else { own }
    }
}
