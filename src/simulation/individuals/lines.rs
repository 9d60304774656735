//! Queues of individuals. A line is served in order. Its members stand on spots and move up as spots come free, and each
//! is called in time to walk up to the post. So the post's rate alone sets the waits, and the spots only say how far the
//! queue reaches and what it blocks.

use super::person::{Activity, Person, Post, Ticket};
use super::spots::{Spot, Spots};
use super::state::{Individuals, World};
use super::step::REVIEW;
use super::walking::downhill;
use crate::floor::Field;
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Hours, Point, Term};
use crate::simulation::site::Goal;

/// People are called so many seconds before they must set off, since that is only looked at in a review.
pub(super) const NOTICE: f64 = 2.0 * REVIEW;

/// A post that closes still takes those who reach it within so many seconds, as they were on the point of it.
pub(super) const LAST_CALL: f64 = 3.0;

pub(super) fn hours_of<'a>(world: &World<'a, '_>, post: Post) -> Option<&'a Hours> {
    if let Post::Goal(goal) = post { world.setting.site.hours(goal) } else { None }
}

/// The walk to a stop that someone must still pass on the way to their post.
fn waypoint<'a>(world: &'a World, person: &Person) -> Option<(&'a Field, &'a [Goal])> {
    let router = world.walkers.router();
    let way = router.way_index(person.stream).filter(|_| matches!(person.post, Some(Post::Goal(_))))?;
    let own = &router.ways()[Some(way).filter(|way| router.last_way(*way) != *way)?];
    Some((own.distance.as_ref()?, own.goals()))
}

/// In cells, the walk to someone's post.
pub(super) fn to_go(world: &World, person: &Person) -> f32 {
    let Some(approach) = &person.approach else { return f32::INFINITY };
    let by_waypoint = waypoint(world, person).map_or(0.0, |(walk, goals)| {
        walk[person.position.cell]
            + world.setting.site.cells_of(goals).map(|cell| approach[cell]).fold(f32::INFINITY, f32::min)
    });
    approach[person.position.cell].max(by_waypoint)
}

impl Individuals {
    pub(super) fn line_weight(&self, post: Post) -> f64 {
        self.lines.get(&post).map_or(0.0, |line| line.members.iter().map(|member| self.all[*member].weight()).sum())
    }

    /// The seconds until a post's rate and hours let it serve someone who has so many ahead of them.
    pub(super) fn turn_in(&self, world: &World, post: Post, ahead: f64) -> f64 {
        let ready_at = self.lines.get(&post).map_or(0.0, |line| line.ready_at);
        let (time, serving) = (world.setting.time(), ahead / self.rate(world, post, None));
        match hours_of(world, post) {
            // Those whose turn never comes still have an order, and a lane to wait at.
            Some(hours) => (hours.turn(ready_at.max(time), ahead) - time).min(MAX_TIME + serving),
            None => (ready_at - time).max(0.0) + serving,
        }
    }

    /// Whether someone has come up to the tail of the line for their post.
    pub(super) fn is_within_reach(&self, world: &World, person: &Person) -> bool {
        let site = world.setting.site;
        let near = (site.constants().personal_reach / site.floor.grid().lattice.spacing) as f32;
        let reach = |post: Post| self.lines.get(&post).map_or(0.0, |line| line.reach) + near;
        // The direct walk is never longer, and is quicker to look up.
        let is_near = |most: f32| {
            person.approach.as_ref().is_some_and(|walk| walk[person.position.cell] <= most)
                && to_go(world, person) <= most
        };
        // Lanes may share their floor, and then have one tail.
        let router = world.walkers.router();
        let lanes = router
            .way_index(person.stream)
            .filter(|_| person.has_chosen)
            .map_or(&[][..], |way| router.limited(router.last_way(way)));
        let furthest = |post: Post| match post {
            Post::Goal(_) => lanes.iter().map(|goal| reach(Post::Goal(*goal))).fold(reach(post), f32::max),
            Post::Landing(_) => reach(post),
        };
        person.post.map(furthest).is_some_and(is_near)
    }

    /// Those who have come up to a line join it, the nearest first.
    pub(super) fn join_lines(&mut self, world: &mut World) {
        loop {
            let mut near: Vec<(f32, usize)> =
                (self.those(|person| person.is_under_way() && self.is_within_reach(world, person)).into_iter())
                    .map(|index| (to_go(world, &self.all[index]), index))
                    .collect();
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            if near.into_iter().filter(|(_, index)| self.join_if_held(world, *index)).count() == 0 {
                return;
            }
        }
    }

    /// Lines someone up who is within reach, unless the post will be ready for them. Tells whether it has.
    pub(super) fn join_if_held(&mut self, world: &mut World, index: usize) -> bool {
        let person = &self.all[index];
        let Some(post) = person.post else { return false };
        let (cells, ahead) = (to_go(world, person), self.line_weight(post));
        let delay = self.turn_in(world, post, ahead) - Self::walking_time(world, person, cells);
        let is_held =
            delay > world.setting.site.constants().patience || ahead + person.weight() > self.room(world, post, person);
        if is_held {
            self.line_up(world, index, person.clock, None);
            let line = self.lines.entry(post).or_default();
            line.reach = line.reach.max(cells);
            self.move_up(world, index);
        }
        is_held
    }

    /// Gives someone a place in the line for their post: at its end, or by the `number` of a ticket that they have had.
    pub(super) fn line_up(&mut self, world: &mut World, index: usize, time: f64, number: Option<u64>) {
        self.leave_crowd(world, index);
        let (person, model) = (&self.all[index], &world.setting.site.plan.model);
        let Some(post) = person.post else { return };
        let due = time + Self::walking_time(world, person, to_go(world, person));
        let members = &self.lines.entry(post).or_default().members;
        let place = if person.is_merging && model.has(Term::Merging) {
            // Those who come down a stair take turns with those of the storey.
            let last = members.iter().rposition(|member| self.all[*member].is_merging);
            let (share, turn) = (model.constants.merging_share.max(1e-3), self.tickets as f64);
            let between = (((turn + 1.0) / share).floor() - (turn / share).floor()) as usize - 1;
            (last.map_or(0, |last| last + 1) + between).min(members.len())
        } else {
            let is_earlier = |member: &usize| {
                self.all[*member].ticket().is_some_and(|own| own.is_called || Some(own.number) < number)
            };
            number.map_or(members.len(), |_| members.iter().take_while(|member| is_earlier(member)).count())
        };
        self.lines.entry(post).or_default().members.insert(place, index);
        self.tickets += 1;
        let ticket = Ticket { number: number.unwrap_or(self.tickets), due, is_called: false, is_there: false };
        (self.all[index].activity, self.all[index].velocity) = (Activity::Queueing(ticket), Point::default());
    }

    /// Takes someone out of their line at some time, and books what it has cost them.
    pub(super) fn leave_line(&mut self, world: &World, index: usize, time: f64) {
        let person = &self.all[index];
        let (Some(ticket), Some(post)) = (person.ticket(), person.post) else { return };
        let left = Some(Self::walking_time(world, person, to_go(world, person)))
            .filter(|left| left.is_finite() && !ticket.is_there);
        let lost = (time + left.unwrap_or(0.0) - ticket.due).max(0.0);
        match post {
            Post::Goal(_) => self.all[index].lose(lost, true),
            Post::Landing(_) => self.lose(world, index, lost),
        }
        let members = &mut self.lines.entry(post).or_default().members;
        members.iter().position(|member| *member == index).map(|place| members.remove(place));
        let person = &mut self.all[index];
        self.spots.release(&mut person.spot);
        person.path.clear();
        (person.activity, person.clock) = (Activity::Walking, time);
    }

    /// Calls those whose turn is near, and lets the others take spots that have come free, in their order.
    pub(super) fn move_lines_up(&mut self, world: &mut World) {
        let time = world.setting.time();
        for post in Vec::from_iter(self.lines.keys().copied()) {
            let Some(first) = self.lines[&post].members.front().map(|first| &self.all[*first]) else {
                self.lines.entry(post).or_default().reach = 0.0;
                continue;
            };
            let (room, start, rate) =
                (self.room(world, post, first), self.turn_in(world, post, 0.0), self.rate(world, post, None));
            let hours = hours_of(world, post);
            let is_open = hours.is_none_or(|hours| hours.is_open(time));
            let is_shut = !is_open && hours.is_some_and(|hours| !hours.is_open(time - LAST_CALL));
            let has_no_rate = hours.is_some() && rate >= Hours::UNLIMITED / 2.0;
            if has_no_rate && is_open && room.is_infinite() {
                // Nothing but the width of its door holds them now, so they go on as a crowd.
                let members = Vec::from_iter(self.lines[&post].members.iter().copied());
                members.into_iter().for_each(|index| self.leave_line(world, index, time));
            }
            let turn_in =
                |ahead: f64| hours.map_or(start + ahead / rate, |hours| hours.turn(time + start, ahead) - time);
            let (mut ahead, mut reach) = (0.0, 0.0_f32);
            for place in 0..self.lines[&post].members.len() {
                let index = self.lines[&post].members[place];
                let (cells, weight) = (to_go(world, &self.all[index]), self.all[index].weight());
                let is_due = (is_open || !has_no_rate)
                    && turn_in(ahead) <= Self::walking_time(world, &self.all[index], cells) + NOTICE;
                ahead += weight;
                let person = &mut self.all[index];
                let Activity::Queueing(ticket) = &mut person.activity else { continue };
                ticket.is_called &= is_due || !is_shut;
                if !ticket.is_called && is_due && ahead <= room {
                    (ticket.is_called, person.clock) = (true, time);
                    person.path.clear();
                    self.spots.release(&mut person.spot);
                } else if !ticket.is_called && person.path.is_empty() && !self.move_up(world, index) {
                    reach = reach.max(cells);
                }
            }
            self.lines.entry(post).or_default().reach = reach;
        }
        let router = world.walkers.router();
        let has_queue = |goal: &Goal| {
            let has_line = self.lines.get(&Post::Goal(*goal)).is_some_and(|line| !line.members.is_empty());
            matches!(goal, Goal::Stop(_)) && (has_line || world.service.is_busy(*goal))
        };
        self.has_queue =
            (0..router.ways().len()).map(|way| router.limited(router.last_way(way)).iter().any(has_queue)).collect();
    }

    /// Takes someone in a line to the free spot near them that is nearest to their post. Tells whether there was a better one.
    fn move_up(&mut self, world: &World, index: usize) -> bool {
        let (floor, person) = (&*world.setting.site.floor, &self.all[index]);
        let Some(walk) = waypoint(world, person).map(|(walk, _)| walk).or(person.approach.as_deref()) else {
            return false;
        };
        let (here, from) = (floor.point_of(person.position), person.position);
        let is_just_served =
            self.spots.is_kept_clear(from.cell) && !self.spots.is_landing(from.cell) && walk[from.cell] > 0.0;
        // Those who have no spot take any, but nobody goes back through the desk that has served them.
        let mut least = if person.spot.is_some() || is_just_served { walk[from.cell] } else { f32::INFINITY };
        let mut best: Option<Spot> = None;
        // Those who have walked into a full queue look further back.
        let may_go_back = person.spot.is_none() && !self.spots.is_kept_clear(from.cell);
        let lattice = Spots::lattice_of(world.setting.site, person.goal());
        let back = if may_go_back {
            downhill(floor, walk, from) * (-3.0 * self.spots.spacing(lattice))
        } else {
            Point::default()
        };
        let centers =
            (0..if may_go_back { 3 } else { 1 }).map(|steps| self.spots.at(lattice, here + back * f64::from(steps)));
        for spot in centers.flat_map(Spots::round).filter(|spot| !self.spots.is_taken(*spot)) {
            let Some(to) = self.spots.position(floor, spot).filter(|to| walk[to.cell] < least) else { continue };
            let may_cross = |cell: usize, side: usize| {
                floor.may_leave(cell, side)
                    && (self.spots.is_kept_clear(cell) || !self.spots.is_kept_clear(floor.grid().beside(cell, side)))
            };
            let is_outside =
                !self.spots.is_kept_clear(to.cell) && person.approach.as_ref().is_some_and(|own| own[to.cell] > 0.0);
            if is_outside && floor.trace(from, self.spots.point(spot) - here, may_cross).1 {
                (least, best) = (walk[to.cell], Some(spot));
            }
        }
        let person = &mut self.all[index];
        if let Some(spot) = best.filter(|_| world.setting.site.plan.model.has(Term::QueueSpacing)) {
            self.spots.claim(&mut person.spot, spot);
            person.path.push(self.spots.point(spot));
            if let Activity::Queueing(ticket) = &mut person.activity {
                ticket.is_there = false;
            }
        }
        best.is_some()
    }
}
