//! Individuals who wait in a stop: they take a seat where it is emptiest, and cost nothing more until their time is up.

use std::collections::{BTreeMap, VecDeque};

use super::person::{AFTER_THE_ALARM, Activity, Person};
use super::spots::{Spot, Spots, USUAL};
use super::state::{Individuals, Seats, World};
use crate::crowd::Stream;
use crate::floor::{Floor, Patch, Position};
use crate::scenario::{Group, Plan, Point, Term};
use crate::simulation::itinerary::Stage;
use crate::simulation::setting::total;
use crate::simulation::site::Site;
use crate::simulation::site::waiting_density;

/// People compare so many free seats.
const SEATS_COMPARED: usize = 4;

impl Seats {
    fn new(world: &World, spots: &Spots, stop: usize) -> Self {
        let Site { floor, stops, .. } = world.setting.site;
        let mut all: Vec<Spot> = Vec::new();
        for (cell, _) in stops[stop].cells() {
            let is_here = |spot: &Spot| spots.position(floor, *spot).is_some_and(|at| at.cell == cell);
            all.extend(Spots::round(spots.at(USUAL, floor.grid().center(cell))).filter(is_here));
        }
        let area = total(&world.setting.volumes(&stops[stop])) * floor.cell_area();
        let capacity = (area * waiting_density(&world.setting.site.plan.model, world.setting.site.plan.usual_stress()))
            .round()
            .max(1.0);
        // A narrow stop may fall between the rows of spots, and holds its people all the same.
        let count = Some(all.len() as f64).filter(|count| *count > 0.8 * capacity);
        Self { spots: all, capacity: count.map_or(capacity, |count| count.min(capacity)) }
    }
}

/// The corners of a way between two places that stays on a patch, the last first.
fn path_within(floor: &Floor, patch: &Patch, from: Position, to: Position) -> Option<Vec<Point>> {
    let may_cross =
        |cell: usize, side: usize| floor.may_leave(cell, side) && patch.contains(floor.grid().beside(cell, side));
    let is_in_sight =
        |from: Position, to: Position| floor.trace(from, floor.point_of(to) - floor.point_of(from), may_cross).1;
    let mut corners = vec![to];
    if !is_in_sight(from, to) {
        let (mut before, mut front) = (BTreeMap::from([(from.cell, from.cell)]), VecDeque::from([from.cell]));
        while !before.contains_key(&to.cell) {
            let cell = front.pop_front()?;
            for next in (0..4).filter(|side| may_cross(cell, *side)).map(|side| floor.grid().beside(cell, side)) {
                before.entry(next).or_insert_with(|| (front.push_back(next), cell).1);
            }
        }
        let mut cell = to.cell;
        while cell != from.cell {
            if !is_in_sight(Position::center_of(before[&cell]), corners[corners.len() - 1]) {
                corners.push(Position::center_of(cell));
            }
            cell = before[&cell];
        }
        corners.push(Position::center_of(from.cell));
    }
    Some(corners.into_iter().map(|corner| floor.point_of(corner)).collect())
}

impl Individuals {
    fn seats(&self, world: &World, stop: usize) -> &Seats {
        self.seats[stop].get_or_init(|| Seats::new(world, &self.spots, stop))
    }

    pub(super) fn seats_left(&self, world: &World, stop: usize) -> f64 {
        let holds = world.setting.site.plan.stops[stop].holds.unwrap_or(f64::INFINITY);
        self.seats(world, stop).capacity.min(holds) - self.seated[stop] - world.service.seated(stop)
    }

    /// The seconds until the first individual gets up in a stop.
    pub(super) fn first_seat_in(&self, stop: usize, time: f64) -> f64 {
        let until = |person: &Person| match (person.activity, Stage::of(person.stream)) {
            (Activity::Pausing { until, .. }, Stage::Waiting { .. }) if person.stream.lot == stop => Some(until - time),
            _ => None,
        };
        self.all.iter().filter_map(until).reduce(f64::min).unwrap_or(0.0)
    }

    pub(super) fn sit_down(&mut self, world: &mut World, index: usize, stop: usize, time: f64) {
        self.leave_line(world, index, time);
        let person = &mut self.all[index];
        let waiting =
            Stage::Waiting { leg: Stage::of(person.stream).leg() }.stream(person.stream.group, person.stream.class);
        (person.stream, person.post, person.approach) = (Stream { lot: stop, ..waiting }, None, None);
        person.pause(&world.setting.site.plan, time);
        self.seated[stop] += person.weight();
        self.find_seat(world, index);
    }

    /// Those who find none stay where they are.
    pub(super) fn find_seat(&mut self, world: &World, index: usize) {
        let (site, person) = (world.setting.site, &self.all[index]);
        let stop = person.stream.lot;
        if !site.plan.model.has(Term::Seating) || stop >= site.stops.len() {
            return;
        }
        let seats = &self.seats(world, stop).spots;
        let first = |turn: usize| {
            (((person.number * SEATS_COMPARED + turn) as f64 * 0.618_034).fract() * seats.len() as f64) as usize
        };
        let free = |turn: usize| {
            seats.iter().cycle().skip(first(turn)).take(seats.len()).find(|seat| !self.spots.is_taken(**seat))
        };
        let mut some: Vec<Spot> = (0..SEATS_COMPARED).map_while(free).copied().collect();
        some.sort_by_key(|seat| Spots::round(*seat).filter(|spot| self.spots.is_taken(*spot)).count());
        let with_path = |seat: Spot| {
            Some((
                seat,
                path_within(&site.floor, &site.stops[stop], person.position, self.spots.position(&site.floor, seat)?)?,
            ))
        };
        if let Some((seat, path)) = some.into_iter().find_map(with_path) {
            self.spots.claim(&mut self.all[index].spot, seat);
            self.all[index].path = path;
        }
    }

    /// Frees someone's seat, if they have one.
    pub(super) fn get_up(&mut self, index: usize) {
        let person = &mut self.all[index];
        let seated = self
            .seated
            .get_mut(person.stream.lot)
            .filter(|_| matches!(Stage::of(person.stream), Stage::Waiting { .. }));
        seated.into_iter().for_each(|seated| *seated -= person.tally.people);
        self.spots.release(&mut person.spot);
        person.path.clear();
        person.pace = 1.0;
    }

    /// Someone's delay or wait is over.
    pub(super) fn end_pause(&mut self, world: &mut World, index: usize, time: f64) {
        let first = if let Stage::Waiting { leg } = Stage::of(self.all[index].stream) { leg + 1 } else { 0 };
        self.get_up(index);
        self.set_off(world, index, first, time.max(world.setting.during.from));
    }

    /// Gives those whose alarm has sounded their time to set off. `start` tells when it did.
    pub fn begin_delays(&mut self, plan: &Plan, start: impl Fn(&Group, f64) -> Option<f64>) {
        if plan.groups.iter().all(|group| group.delay_from.is_none()) {
            return;
        }
        for person in &mut self.all {
            if let Activity::Pausing { since, until: AFTER_THE_ALARM } = person.activity
                && let group = &plan.groups[person.stream.group]
                && let Some(began) = start(group, since)
            {
                person.activity = Activity::Pausing { since, until: (began + person.delay(group)).max(since) };
            }
        }
    }

    /// Those whose pause has an end, and who are where an alarm is `heard` and on the `cells` given for their stream.
    pub fn pausing_on<'a>(&self, heard: &Patch, cells: impl Fn(Stream) -> Vec<&'a Patch>) -> Vec<usize> {
        let has_end = |person: &Person| matches!(person.activity, Activity::Pausing { until, .. } if until.is_finite());
        self.those(|person| {
            let is_on = |cells: &Patch| cells.contains(person.position.cell);
            has_end(person) && is_on(heard) && cells(person.stream).into_iter().any(is_on)
        })
    }

    /// They set off at once.
    pub fn rouse(&mut self, world: &mut World, pausing: Vec<usize>) {
        pausing.into_iter().for_each(|index| self.end_pause(world, index, world.setting.time()));
    }

    /// Those who are still on their way to a lounge when their time there is up go straight on.
    pub(super) fn skip_lounges(&mut self, world: &mut World) {
        let (site, time) = (world.setting.site, world.setting.time());
        let is_late = |person: &Person| {
            (person.is_under_way() || person.ticket().is_some())
                && site.is_over(person.stream.group, Stage::of(person.stream).leg(), time)
        };
        for index in self.those(is_late) {
            self.leave_crowd(world, index);
            self.leave_line(world, index, time);
            self.all[index].held = 0.0;
            self.set_off(world, index, Stage::of(self.all[index].stream).leg() + 1, time);
        }
    }
}
