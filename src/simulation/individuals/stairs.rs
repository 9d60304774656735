//! Individuals on stairs and escalators. Each goes at their own speed. A stairway takes people on and lets them off at its
//! capacity, and fills up from its end when they cannot step off.

use super::lines::to_go;
use super::person::{Activity, Person, Post};
use super::state::{Individuals, World};
use crate::floor::Position;
use crate::scenario::Point;
use crate::simulation::passing::Passing;

impl Individuals {
    pub(super) fn weight_aboard(&self, landing: usize) -> f64 {
        self.aboard[landing].iter().map(|rider| self.all[*rider].weight()).sum()
    }

    /// Those who come towards people who get on a stairway at a landing.
    fn opposing(&self, world: &World, landing: usize) -> f64 {
        let floor = &world.setting.site.floor;
        floor
            .landings_of(floor.landings[landing].connector)
            .filter(|other| *other != landing)
            .map(|other| self.weight_aboard(other))
            .sum()
    }

    /// People a second. A lift sets no limit.
    pub(super) fn boarding_rate(&self, world: &World, landing: usize, person: Option<&Person>) -> f64 {
        let site = world.setting.site;
        let Some(passageway) = world.connectors.stairway_from(&site.floor, landing) else { return f64::INFINITY };
        let first = || self.lines.get(&Post::Landing(landing))?.members.front().map(|first| &self.all[*first]);
        // One slow walker holds nobody up on the step behind them, so it is the group's mean speed that counts.
        let group = person.or_else(first).and_then(|person| site.plan.groups[person.stream.group].free_speed);
        let speed = group.unwrap_or(site.plan.model.walking_speed()) * site.plan.model.quality;
        passageway.rate(speed, self.opposing(world, landing)).max(1e-9)
    }

    pub(super) fn room_aboard(&self, world: &World, landing: usize) -> f64 {
        match world.connectors.stairway_from(&world.setting.site.floor, landing) {
            Some(passageway) => passageway.room(self.opposing(world, landing)).max(1.0) - self.weight_aboard(landing),
            None => self.room_in_lift(world, landing),
        }
    }

    pub(super) fn board(&mut self, world: &mut World, index: usize, landing: usize, time: f64) {
        let person = &mut self.all[index];
        let Some(ride) = world.walkers.router().route(person.stream).and_then(|route| route.rides[landing]) else {
            return self.choose(world, index);
        };
        (person.activity, person.post, person.approach) =
            (Activity::Riding { from: landing, to: ride.to, metres: 0.0 }, None, None);
        person.pace = 1.0;
        world.connectors.make_way(&world.setting.site.floor, landing, person.weight());
        world.walkers.report(Passing::Individual {
            time,
            passing: Box::new(Passing::Boarded { landing, people: person.weight() }),
        });
        self.aboard[landing].push(index);
    }

    pub(super) fn climb(&mut self, world: &mut World) {
        let (site, during) = (world.setting.site, world.setting.during);
        for landing in 0..site.floor.landings.len() {
            let has_riders = self.aboard.get(landing).is_some_and(|riders| !riders.is_empty());
            let is_full = has_riders && self.room_aboard(world, landing) < 1.0;
            world.connectors.note_full(&site.floor, landing, is_full);
            let passageway = has_riders.then(|| world.connectors.stairway_from(&site.floor, landing)).flatten();
            let Some(passageway) = passageway else { continue };
            let come =
                |person: &Person| if let Activity::Riding { metres, .. } = person.activity { metres } else { 0.0 };
            let mut riders = std::mem::take(&mut self.aboard[landing]);
            riders.sort_by(|a, b| come(&self.all[*b]).total_cmp(&come(&self.all[*a])));
            let (rate, mut ahead) =
                (self.boarding_rate(world, landing, riders.first().map(|first| &self.all[*first])), 0.0);
            riders.retain(|&index| {
                let person = &self.all[index];
                let Activity::Riding { from, to, metres } = person.activity else { return false };
                let (speed, since, weight) =
                    (passageway.speed(person.speed(&site.plan)).max(1e-9), person.clock, person.weight());
                let at_the_end = since + (passageway.length - metres) / speed;
                let time = at_the_end.max(self.lines.entry(Post::Landing(to)).or_default().clear_at);
                if ahead == 0.0 && time <= during.to && self.may_alight(world, index, to) {
                    self.lose(world, index, time - at_the_end);
                    self.lines.entry(Post::Landing(to)).or_default().clear_at =
                        time + weight / (site.constants().bunching * rate);
                    self.alight(world, index, to, time);
                    return false;
                }
                let reached = (metres + speed * (during.to - since))
                    .min(passageway.length - ahead * passageway.closest)
                    .max(metres);
                self.lose(world, index, during.to - since - (reached - metres) / speed);
                (self.all[index].activity, self.all[index].clock) =
                    (Activity::Riding { from, to, metres: reached }, during.to);
                self.all[index].pace = ((reached - metres) / (speed * (during.to - since).max(1e-9))).min(1.0);
                ahead += weight;
                true
            });
            self.aboard[landing] = riders;
        }
    }

    /// A cell of a landing from which someone's route leads on.
    pub(super) fn step_off_cell(&self, world: &World, index: usize, landing: usize) -> Option<usize> {
        let (all, person) = (&world.setting.site.floor.landings[landing].list, &self.all[index]);
        let route = world.walkers.router().route(person.stream);
        let first = ((person.number as f64 * 0.618_034).fract() * all.len() as f64) as usize;
        let mut cells = all.iter().cycle().skip(first).take(all.len());
        cells.find(|cell| route.is_none_or(|route| route.remaining[**cell].is_finite())).or(all.first()).copied()
    }

    pub(super) fn may_alight(&self, world: &World, index: usize, landing: usize) -> bool {
        let site = world.setting.site;
        let most = site.constants().alighting_fill * site.queue_density * site.floor.cell_area();
        let has_room = |cell: usize| {
            f64::from(world.walkers.people.in_cell(cell, |_| true) / site.floor.cells.volume[cell]) < most
        };
        !self.is_blocked(world, Post::Landing(landing))
            && self.step_off_cell(world, index, landing).is_some_and(has_room)
    }

    /// The caller takes them off the list of those aboard.
    pub(super) fn alight(&mut self, world: &mut World, index: usize, landing: usize, time: f64) {
        let site = world.setting.site;
        world.walkers.prepare_route(self.all[index].stream);
        let cell = self.step_off_cell(world, index, landing).unwrap_or(self.all[index].position.cell);
        let person = &mut self.all[index];
        (person.activity, person.position, person.clock) = (Activity::Walking, Position::center_of(cell), time);
        (person.velocity, person.pace) = (Point::default(), 1.0);
        world.walkers.report(Passing::Individual {
            time,
            passing: Box::new(Passing::Alighted { landing, people: person.weight() }),
        });
        self.lines.entry(Post::Landing(landing)).or_default().last_out = Some(self.known(index));
        self.choose(world, index);
        let is_stairway = |landing: usize| world.connectors.stairway_from(&site.floor, landing).is_some();
        let is_near = f64::from(to_go(world, &self.all[index])) * site.floor.grid().lattice.spacing
            <= site.constants().merging_reach;
        let person = &mut self.all[index];
        person.is_merging =
            is_near && is_stairway(landing) && matches!(person.post, Some(Post::Landing(next)) if is_stairway(next));
        if self.is_within_reach(world, &self.all[index]) {
            self.join_if_held(world, index);
        }
    }
}
