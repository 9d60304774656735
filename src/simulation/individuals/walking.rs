//! How individuals walk by themselves: from cell to linked cell, down a route or straight to a spot.

use super::doorways::is_threshold;
use super::person::{Activity, Person, Post};
use super::state::{Individuals, World};
use crate::floor::{Field, Floor, Position, TILE_CELLS};
use crate::scenario::{Point, point};
use crate::simulation::passing::Passing;
use crate::simulation::routing::Router;

/// Nobody crosses more cells than this in a step.
pub(super) const MOST_CELLS: usize = 16;

/// The way in which a cost falls, as a unit vector or zero. On a ridge people keep to the side that they are on.
pub(super) fn downhill(floor: &Floor, cost: &Field, at: Position) -> Point {
    let fall = |side: usize| match floor.may_leave(at.cell, side) && cost[at.cell].is_finite() {
        true => f64::from(cost[at.cell] - cost[floor.grid().beside(at.cell, side)]).max(0.0),
        false => 0.0,
    };
    let along = |axis: usize| {
        let (up, down) = (fall(axis), fall(axis + 2));
        if up * (1.0 + 0.02 * at.offset[axis]) >= down { up } else { -down }
    };
    point(along(0), along(1)).unit()
}

/// The way that someone walks in from where they are.
pub(super) fn aim(floor: &Floor, router: &Router, person: &Person) -> Point {
    let at = person.position;
    let is_direct = router.way_index(person.stream).is_some_and(|way| router.last_way(way) == way);
    let is_own_way = match person.post {
        Some(Post::Landing(_)) => person.ticket().is_some(),
        _ => is_direct && (person.has_chosen || person.ticket().is_some()),
    };
    if let Some(approach) = person.approach.as_ref().filter(|_| is_own_way) {
        return downhill(floor, approach, at);
    }
    let Some(route) = router.route(person.stream) else { return Point::default() };
    let [x, y] = route.tiles[at.tile()].aim.each_ref().map(|along| f64::from(along.cells()[at.cell % TILE_CELLS]));
    if x == 0.0 && y == 0.0 { downhill(floor, &route.remaining, at) } else { point(x, y) }
}

/// The α of the zone that a cell is in.
pub(super) fn zone(floor: &Floor, cell: usize) -> f64 {
    let terrain = &floor.terrain[cell / TILE_CELLS];
    if terrain.zones.is_some() { terrain.quality.cells()[cell % TILE_CELLS].into() } else { 1.0 }
}

/// Tells the lines on the floor that someone leaves a cell by a side.
pub(super) fn note_step(world: &mut World, person: &Person, (cell, side): (usize, usize)) {
    if world.counted.binary_search(&(cell / TILE_CELLS)).is_ok() {
        world.walkers.report(Passing::Stepped { person: person.number, cell, side, people: person.weight() });
    }
}

impl Individuals {
    /// To the end of the step, or until they reach what they are heading for.
    pub(super) fn walk(&mut self, world: &mut World, index: usize) {
        let (site, end) = (world.setting.site, world.setting.time());
        let (floor, per_metre) = (&*site.floor, site.floor.grid().lattice.spacing.recip());
        let is_free = self.all[index].activity == Activity::Walking;
        let (mut lost, mut crossed) = (0.0, 0);
        let reached = loop {
            let reached = self.reached(world, &self.all[index]);
            let person = &mut self.all[index];
            if reached.is_some() || person.clock >= end || crossed == MOST_CELLS {
                person.clock = if reached.is_some() { person.clock } else { end };
                break reached;
            }
            let free = person.speed(&site.plan) * zone(floor, person.position.cell);
            let pace = if is_free { person.pace } else { 1.0 };
            let way = aim(floor, world.walkers.router(), person);
            // Only the route itself is sure not to lead back and forth over one face.
            let may_lean = is_free
                && crossed < 2
                && !is_threshold(floor, person.position.cell)
                && floor.cells.is_inland(person.position.cell)
                && !floor.terrain[person.position.tile()].is_one_way;
            person.velocity = (way + way.left() * if may_lean { person.lean } else { 0.0 }) * (free * pace);
            let (until, side) = person.position.first_face(person.velocity * per_metre);
            let seconds = until.min(end - person.clock);
            person.position.offset = person.position.offset + person.velocity * (per_metre * seconds);
            person.clock += seconds;
            lost += if until.is_finite() { seconds * (1.0 - pace) } else { 0.0 };
            if seconds < until {
                person.clock = end;
                break None;
            }
            let face = (person.position.cell, side);
            let passed = match floor.may_leave(face.0, side) {
                true => self.doorways.pass(site, face, (person, free), end),
                false => None,
            };
            lost += passed.unwrap_or(end) - std::mem::replace(&mut person.clock, passed.unwrap_or(end));
            if passed.is_none() {
                person.velocity = Point::default();
                break None;
            }
            crossed += 1;
            note_step(world, person, face);
            person.position.cross(side, floor.grid().beside(face.0, side));
        };
        if is_free && lost > 0.0 {
            self.lose(world, index, lost);
        }
        reached.into_iter().for_each(|post| self.arrive(world, index, post));
    }

    /// Along their path to their spot.
    pub(super) fn stroll(&mut self, world: &mut World, index: usize) {
        let (site, end) = (world.setting.site, world.setting.time());
        let person = &mut self.all[index];
        let speed = person.speed(&site.plan) * zone(&site.floor, person.position.cell);
        let mut metres = speed * (end - std::mem::replace(&mut person.clock, end)).min(world.setting.during.seconds());
        while let Some(corner) = person.path.last().filter(|_| metres > 0.0) {
            let way = *corner - site.floor.point_of(person.position);
            let (at, is_through) =
                site.floor.trace(person.position, way.unit() * way.length().min(metres), |cell, side| {
                    note_step(world, person, (cell, side));
                    true
                });
            (person.position, person.velocity) = (at, way.unit() * speed);
            metres -= way.length();
            person.path.truncate(if is_through { person.path.len() - usize::from(metres >= 0.0) } else { 0 });
        }
        if person.path.is_empty() {
            person.velocity = Point::default();
        }
        // A queue may reach past a stop that only has to be passed.
        if person.ticket().is_some()
            && let Some(post) = self.reached(world, &self.all[index])
        {
            self.arrive(world, index, post);
        }
    }
}
