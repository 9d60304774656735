//! What happens to an individual who reaches an exit, a stop or a landing, and when it is their turn.

use super::choosing::boarded_at;
use super::lines::{LAST_CALL, NOTICE, hours_of};
use super::missing::latest_start;
use super::person::{Activity, Person, Post};
use super::state::{Individuals, Line, World};
use crate::scenario::Point;
use crate::simulation::itinerary::Stage;
use crate::simulation::passing::Passing;
use crate::simulation::site::Goal;

/// The first moment of this step, from some time on, at which a post's hours let it serve.
fn first_service(world: &World, post: Post, time: f64) -> Option<f64> {
    match hours_of(world, post) {
        Some(hours) if !hours.is_open(time - LAST_CALL) => {
            Some(hours.turn(time, 0.0)).filter(|at| *at <= world.setting.time())
        }
        _ => Some(time),
    }
}

impl Individuals {
    /// The post, or any other goal of their way, that someone is standing in and would stop at.
    pub(super) fn reached(&self, world: &World, person: &Person) -> Option<Post> {
        let (site, router, cell) = (world.setting.site, world.walkers.router(), person.position.cell);
        let index = router.way_index(person.stream)?;
        let way = &router.ways()[index];
        let (left, is_in) = (way.distance.as_ref()?[cell], |goal: &Goal| site.cells(*goal).contains(cell));
        if left == 0.0 || (left <= way.tolls().highest() && way.goals().iter().any(is_in)) {
            let has_chosen =
                person.post.is_some() && !person.is_in_crowd() && (person.has_chosen || person.ticket().is_some());
            let stops_at = |goal: &Goal| {
                !has_chosen || person.post == Some(Post::Goal(*goal)) || !router.limited(index).contains(goal)
            };
            return way.goals().iter().copied().find(|goal| is_in(goal) && stops_at(goal)).map(Post::Goal);
        }
        match person.post.filter(|_| person.ticket().is_some()) {
            _ if !self.spots.is_landing(cell) => None,
            Some(post) => Some(post)
                .filter(|post| matches!(post, Post::Landing(own) if site.floor.landings[*own].cells.contains(cell))),
            None => boarded_at(&site.floor, router.route(person.stream)?, cell).map(Post::Landing),
        }
    }

    pub(super) fn arrive(&mut self, world: &mut World, index: usize, post: Post) {
        let (site, router, person) = (world.setting.site, world.walkers.router(), &self.all[index]);
        let (time, way) = (person.clock, router.way_index(person.stream));
        let approach = match post {
            Post::Goal(goal) if way.is_none_or(|way| !router.limited(way).contains(&goal)) => {
                return self.pass(world, index, goal, time);
            }
            Post::Goal(goal) => way.map(|way| self.approaches.to(site, router, &[goal], router.ways()[way].goals())),
            Post::Landing(landing) => world.connectors.approach_to(&site.floor, landing),
        };
        if self.all[index].ticket().is_none() {
            // The shadow that has come this far with them is taken here anyway.
            let person = &mut self.all[index];
            (person.activity, person.post, person.approach) = (Activity::Walking, Some(post), approach);
            self.line_up(world, index, time, None);
        }
        let person = &mut self.all[index];
        if let Activity::Queueing(ticket) = &mut person.activity {
            (ticket.is_there, person.velocity) = (true, Point::default());
        }
    }

    /// People a second, for those who are like `person`, or for the usual walker. Individuals and a density share a post evenly.
    pub(super) fn rate(&self, world: &World, post: Post, person: Option<&Person>) -> f64 {
        let site = world.setting.site;
        match post {
            Post::Goal(goal) => site
                .rate_at(goal, world.setting.time())
                .map_or(f64::INFINITY, |rate| if world.service.is_busy(goal) { rate / 2.0 } else { rate }),
            Post::Landing(landing) => self.boarding_rate(world, landing, person),
        }
    }

    /// The people whom a post could take now, if they are like `person` and its rate allowed.
    pub(super) fn room(&self, world: &World, post: Post, person: &Person) -> f64 {
        let plan = &world.setting.site.plan;
        let room = match post {
            Post::Goal(Goal::Exit(exit)) => world.service.places_left(world.setting.site, exit).ceil(),
            Post::Goal(Goal::Stop(_)) if self.is_blocked(world, post) => 0.0,
            Post::Goal(Goal::Stop(stop)) => {
                let via = plan.groups[person.stream.group].via.iter().skip(Stage::of(person.stream).leg());
                let visit = via.into_iter().find(|visit| visit.stops().any(|name| *name == plan.stops[stop].name));
                let time = world.setting.time();
                if visit.is_some_and(|visit| visit.end_of_wait(time) > time) {
                    self.seats_left(world, stop)
                } else {
                    f64::INFINITY
                }
            }
            Post::Landing(landing) => self.room_aboard(world, landing),
        };
        room + 1e-6
    }

    /// Whether the last one whom a post has let out has found no place in the next line.
    pub(super) fn is_blocked(&self, world: &World, post: Post) -> bool {
        let blocker = |post: &Post| {
            self.stranded(self.lines.get(post)?.last_out).filter(|own| self.spots.is_kept_clear(own.position.cell))
        };
        // Lines can block each other in a circle. One that has stood still for long no longer holds up the others.
        let may_be_in_a_circle = |next: &Post| {
            let has_stalled =
                |line: &Line| line.ready_at < world.setting.time() - world.setting.site.constants().jam_time / 2.0;
            (matches!(next, Post::Landing(_)) || blocker(next).is_some())
                && self.lines.get(next).is_some_and(has_stalled)
        };
        blocker(&post).and_then(|person| person.post).is_some_and(|next| next != post && !may_be_in_a_circle(&next))
    }

    /// Each post takes those who are there and whose turn it is.
    pub(super) fn serve(&mut self, world: &mut World) {
        let during = world.setting.during;
        let is_ready = |line: &Line| !line.members.is_empty() && line.ready_at <= during.to;
        for post in Vec::from_iter(self.lines.iter().filter(|(_, line)| is_ready(line)).map(|(post, _)| *post)) {
            while let Some(index) = self.next_served(world, post) {
                let person = &self.all[index];
                let time = person.clock.max(during.from).max(self.lines[&post].ready_at);
                let Some(time) = first_service(world, post, time) else { break };
                let ready_at = time + person.weight() / self.rate(world, post, Some(person));
                self.leave_line(world, index, time);
                let line = self.lines.entry(post).or_default();
                line.ready_at = ready_at;
                match post {
                    Post::Goal(goal) => {
                        line.last_out = Some((index, self.all[index].number));
                        self.pass(world, index, goal, time);
                    }
                    Post::Landing(landing) => self.board(world, index, landing, time),
                }
            }
        }
    }

    /// The first in a line who is there, unless that would make someone ahead of them miss their turn.
    fn next_served(&self, world: &World, post: Post) -> Option<usize> {
        let line = self.lines.get(&post).filter(|line| line.ready_at <= world.setting.time())?;
        let place =
            line.members.iter().position(|member| self.all[*member].ticket().is_some_and(|ticket| ticket.is_there))?;
        let ahead: f64 = line.members.iter().take(place).map(|member| self.all[*member].weight()).sum();
        let person = &self.all[line.members[place]];
        if world.setting.site.is_over(person.stream.group, Stage::of(person.stream).leg(), world.setting.time())
            && matches!(post, Post::Goal(_))
        {
            return None;
        }
        let is_next = ahead <= NOTICE * self.rate(world, post, None);
        (is_next && ahead + person.weight() <= self.room(world, post, person)).then_some(line.members[place])
    }

    /// A goal takes someone at some time.
    fn pass(&mut self, world: &mut World, index: usize, goal: Goal, time: f64) {
        let plan = &world.setting.site.plan;
        let has_missed = plan.groups[self.all[index].stream.group].has_missed(time);
        if let Goal::Exit(exit) = goal {
            if has_missed {
                return self.turn_away(world, index, Stage::of(self.all[index].stream).leg(), time);
            }
            if world.service.places_left(world.setting.site, exit) < 1e-4 {
                return self.all[index].clock = world.setting.time();
            }
            self.leave_line(world, index, time);
        }
        let person = &mut self.all[index];
        let (group, tally, leg) = (person.stream.group, person.tally, Stage::of(person.stream).leg());
        world.service.withhold(goal, tally.people);
        let stop = match goal {
            Goal::Stop(stop) => stop,
            Goal::Exit(exit) => {
                world
                    .walkers
                    .report(Passing::Individual { time, passing: Box::new(Passing::Left { group, exit, tally }) });
                self.end_journey(plan, index, Some((time, Some(exit))));
                return self.remove(index);
            }
        };
        let router = world.walkers.router();
        let is_limited = router.way_index(person.stream).is_some_and(|way| router.limited(way).contains(&goal));
        let seconds = if is_limited { std::mem::take(&mut person.held).max(0.0) } else { 0.0 };
        world
            .walkers
            .report(Passing::Individual { time, passing: Box::new(Passing::Served { stop, people: tally.people }) });
        let latest = world.setting.site.facilities[stop].and_then(|_| latest_start(world, &self.all[index], leg + 1));
        world.walkers.report(Passing::Waited { stop, people: tally.people, seconds, latest });
        if has_missed && is_limited {
            self.turn_away(world, index, leg + 1, time);
        } else if plan.groups[group].via[leg].end_of_wait(time) > time {
            self.sit_down(world, index, stop, time);
        } else {
            self.set_off(world, index, leg + 1, time);
        }
    }

    /// Begins the first leg from some leg on that someone does not skip.
    pub(super) fn set_off(&mut self, world: &mut World, index: usize, first: usize, time: f64) {
        let site = world.setting.site;
        let mut leg = self.all[index].next_leg(&site.plan, first);
        while site.is_over(self.all[index].stream.group, leg, time) {
            leg = self.all[index].next_leg(&site.plan, leg + 1);
        }
        let stream = Stage::Walking { leg }.stream(self.all[index].stream.group, self.all[index].stream.class);
        world.walkers.prepare_route(stream);
        let (router, shadow, person) = (world.walkers.router(), self.shadow_of(stream), &self.all[index]);
        let last_way = |stream| router.way_index(stream).map(|way| router.last_way(way));
        // A line goes on past a stop that only has to be passed.
        if person.ticket().is_some() && last_way(stream) == last_way(person.stream) {
            return self.all[index].stream = stream;
        }
        self.leave_line(world, index, time);
        let person = &mut self.all[index];
        person.activity = if person.is_in_crowd() { Activity::InCrowd { shadow } } else { Activity::Walking };
        (person.stream, person.clock, person.is_merging) = (stream, time, false);
        self.head_on(world, index);
    }

    /// Chooses a post from where someone now is, and joins its line if that reaches so far.
    pub(super) fn head_on(&mut self, world: &mut World, index: usize) {
        self.choose(world, index);
        if self.is_within_reach(world, &self.all[index]) {
            self.join_if_held(world, index);
        }
    }
}
