//! Passengers whose gate has closed. They finish the queue that they are in, and are then taken off the floor.

use super::person::{Activity, Person, Post};
use super::state::{Individuals, World};
use crate::simulation::itinerary::Stage;
use crate::simulation::passing::Passing;
use crate::simulation::site::Goal;

impl Individuals {
    pub(super) fn turn_away_the_late(&mut self, world: &mut World) {
        let (site, time) = (world.setting.site, world.setting.time());
        let is_due = |person: &Person| match person.activity {
            Activity::Gone | Activity::Riding { .. } => false,
            Activity::Queueing(_) if !matches!(person.post, Some(Post::Goal(Goal::Exit(_)))) => false,
            _ => site.plan.groups[person.stream.group].has_missed(time),
        };
        for index in self.those(is_due) {
            let stage = Stage::of(self.all[index].stream);
            let is_waiting = matches!(stage, Stage::Waiting { .. });
            self.get_up(index);
            self.turn_away(world, index, stage.leg() + usize::from(is_waiting), time);
        }
    }

    /// They still had the legs from `first` on before them.
    pub(super) fn turn_away(&mut self, world: &mut World, index: usize, first: usize, time: f64) {
        self.leave_crowd(world, index);
        self.leave_line(world, index, time);
        let (site, person) = (world.setting.site, &self.all[index]);
        let came_late = latest_start(world, person, first).is_some_and(|latest| time - person.queued.max(0.0) > latest);
        let (group, storey) = (person.stream.group, site.floor.storey_of_tile(person.position.tile()));
        let passing = Box::new(Passing::Missed { group, storey, tally: person.tally, came_late });
        world.walkers.report(Passing::Individual { time, passing });
        self.end_journey(&site.plan, index, Some((time, None)));
        self.remove(index);
    }
}

/// The last moment at which someone could set off from where they are on the legs from `first` on, and catch their flight
/// if nothing held them up. `None` if they have no flight, or no way to it.
pub(super) fn latest_start(world: &mut World, person: &Person, first: usize) -> Option<f64> {
    let (site, group) = (world.setting.site, person.stream.group);
    let (via, closes) = (&site.plan.groups[group].via, site.plan.groups[group].deadline()?);
    let (mut latest, mut cells, mut next) = (closes, vec![person.position.cell], first);
    while next <= via.len() {
        let leg = person.next_leg(&site.plan, next);
        next = leg + 1;
        if site.is_over(group, leg, closes) {
            continue;
        }
        let stream = Stage::Walking { leg }.stream(group, person.stream.class);
        world.walkers.prepare_route(stream);
        let way = world.walkers.router().way(stream)?;
        let distance = way.distance.as_ref()?;
        let shortest = cells.iter().map(|cell| distance[*cell]).fold(f32::INFINITY, f32::min);
        latest -= Individuals::walking_time(world, person, shortest) + via.get(leg).map_or(0.0, |visit| visit.wait);
        cells = site.cells_of(way.goals()).collect();
    }
    latest.is_finite().then_some(latest)
}
