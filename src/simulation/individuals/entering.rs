//! How individuals come onto the floor: a thin crowd at once, and a source's people one by one as there is room.

use super::crowding::{shadow_cells, weigh_by_room};
use super::draws::{Deal, Trait, inverse};
use super::person::{Activity, Person};
use super::state::{Individuals, World};
use crate::crowd::{Carried, Tally};
use crate::floor::{Footprint, Patch, Position};
use crate::scenario::{Point, Shape, Source, point};
use crate::simulation::demand::{Demand, Opening, ThinCrowd};
use crate::simulation::itinerary::{Stage, setting_off};
use crate::simulation::passing::Passing;
use crate::simulation::site::Site;

/// Each person of a crowd takes the best of so many places, and someone at a source tries so many in a step.
const PLACES: usize = 8;
/// A crowd's people keep away from so many of those who were put down before them.
const REMEMBERED: usize = 256;
/// All sources are looked at once in so many seconds, so that a step pays only for those that are releasing.
const LOOK_AHEAD: f64 = 10.0;

/// Places that are spread evenly over a shape, from the one with some index on. They never run out.
fn places<'a>(
    site: &'a Site,
    (shape, storey): (&Shape, usize),
    patch: &'a Patch,
    deal: Deal,
    first: usize,
) -> impl Iterator<Item = Position> + 'a {
    /// A shape that fills less than one part in so many of its box is sampled by its cells.
    const TRIES: usize = 24;
    let (bounds, shift) = (shape.bounds(), site.floor.decks[storey].shift);
    let mut samples = (first..).map(move |index| deal.in_square(index));
    let mut cells: Vec<usize> = Vec::new();
    std::iter::from_fn(move || {
        let place = |unit: Point| {
            let at =
                site.floor.position_at(bounds.min + shift + point(unit.x * bounds.size().x, unit.y * bounds.size().y));
            at.filter(|at| patch.contains(at.cell))
        };
        samples.by_ref().take(TRIES).find_map(place).or_else(|| {
            if cells.is_empty() {
                cells = patch.cells().map(|(cell, _)| cell).collect();
            }
            cells.get((samples.next()?.x * cells.len() as f64) as usize).copied().map(Position::center_of)
        })
    })
}

fn deal_of(site: &Site, opening: &Opening) -> Deal {
    Deal { seed: site.plan.seed, ordinal: opening.ordinal, people: opening.source.total() }
}

/// The number whom a source must have released for its next person to be due, and that person's weight.
fn next_of(site: &Site, opening: &Opening) -> Option<[f64; 2]> {
    let weight = (opening.source.total() - opening.admitted).min(1.0);
    (weight > 1e-9).then(|| [opening.admitted + weight * deal_of(site, opening).phase(Trait::Release), weight])
}

fn time_of(source: &Source, released: f64) -> f64 {
    inverse(|time| source.released_by(time), released, [0.0, source.end().max(0.0) + 1e-6])
}

impl Individuals {
    /// People are spread evenly over the distance to their goal, and apart from each other.
    pub fn put_down(&mut self, world: &mut World, ThinCrowd { group, crowd, ordinal, patch }: ThinCrowd) {
        let (site, time) = (world.setting.site, world.setting.time());
        self.furnish(site, world.walkers.router());
        let crowd = &site.plan.groups[group].crowds[crowd];
        let deal = Deal { seed: site.plan.seed, ordinal, people: crowd.people };
        let (count, first_way) = (deal.count(), setting_off(&site.plan, group)[0].0);
        world.walkers.prepare_route(first_way);
        let each = PLACES * (32 / count).max(1);
        let mut all: Vec<Position> = places(site, (&crowd.shape, site.plan.storey_of(&crowd.storey)), &patch, deal, 0)
            .take(each * count)
            .collect();
        if let Some(distance) = world.walkers.router().way(first_way).and_then(|way| way.distance.as_ref()) {
            all.sort_by(|a, b| distance[a.cell].total_cmp(&distance[b.cell]));
        }
        let mut taken: Vec<Point> = Vec::new();
        for (index, some) in all.chunks_exact(each).enumerate() {
            let gap = |at: &Position| {
                let here = site.floor.point_of(*at);
                taken
                    .iter()
                    .rev()
                    .take(REMEMBERED)
                    .map(|other| (*other - here).dot(*other - here))
                    .fold(f64::MAX, f64::min)
            };
            let middle = some[(each - PLACES) / 2..][..PLACES].iter().map(|at| (gap(at), *at));
            let Some((_, at)) = middle.max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            taken.push(site.floor.point_of(at));
            let tally =
                Tally::of(deal.weight(index)).carrying(Carried::Spreaders, deal.spreaders(index, crowd.spreaders));
            self.add(world, (group, tally), (deal, index), at, time);
        }
    }

    /// Those who have been due for longest come in first.
    pub fn let_in(&mut self, world: &mut World, demand: &mut Demand) {
        let (site, during) = (world.setting.site, world.setting.during);
        let due_at = |opening: &Opening| {
            let [next, _] =
                next_of(site, opening).filter(|[next, _]| opening.source.released_by(during.to) >= *next)?;
            Some((time_of(opening.source, next), opening.key))
        };
        let has_begun = |opening: &Opening| opening.source.released_by(during.to) > opening.admitted;
        self.upcoming.take_if(|(until, _)| *until < during.to);
        let (_, keys) = self.upcoming.get_or_insert_with(|| {
            let until = during.to + LOOK_AHEAD;
            let is_near = |opening: &Opening| opening.source.released_by(until) > opening.admitted;
            (until, demand.openings(&site.plan).filter(is_near).map(|opening| opening.key).collect())
        });
        let openings = keys.iter().filter_map(|key| demand.opening(&site.plan, *key));
        let mut waiting: Vec<(f64, [usize; 2])> = openings.filter(has_begun).filter_map(|own| due_at(&own)).collect();
        while let Some(first) = (0..waiting.len()).min_by(|a, b| waiting[*a].0.total_cmp(&waiting[*b].0)) {
            let (due, key) = waiting.swap_remove(first);
            let Some(people) = demand.opening(&site.plan, key).and_then(|opening| self.admit(world, &opening, due))
            else {
                continue;
            };
            demand.count_in(key, people);
            waiting.extend(demand.opening(&site.plan, key).as_ref().and_then(due_at));
        }
    }

    /// Lets a source's next person in if they find room, and gives their weight.
    fn admit(&mut self, world: &mut World, opening: &Opening, due: f64) -> Option<f64> {
        let (site, during, source) = (world.setting.site, world.setting.during, opening.source);
        self.furnish(site, world.walkers.router());
        let (floor, constants, deal) = (&*site.floor, site.constants(), deal_of(site, opening));
        let ([_, weight], number) = (next_of(site, opening)?, (opening.admitted + 1e-9) as usize);
        if self.stranded(self.last_in.get(&opening.key).copied()).is_some() {
            return None;
        }
        let is_kept_waiting = due < during.from;
        self.tries += if is_kept_waiting { PLACES } else { 0 };
        // More than a thin crowd at once is a crowd from the start, or it could overfill the floor before anyone had looked.
        let is_rush = source.released_by(during.to) - opening.admitted - 1.0 > constants.crowding_onset * opening.area;
        let fill = constants.source_fill * site.plan.model.max_density;
        let with_room = |at: Position| -> Option<(Position, Option<Footprint>)> {
            if self.spots.is_taken_at(floor.point_of(at)) {
                return None;
            }
            let density = f64::from(world.walkers.people.in_cell(at.cell, |_| true) / floor.cells.volume[at.cell])
                / floor.cell_area();
            if !is_rush && density < constants.crowding_onset {
                return Some((at, None));
            }
            let mut cells = shadow_cells(site, at);
            cells.retain(|(cell, _)| opening.area * fill < 4.0 || opening.patch.contains(*cell));
            let room = weigh_by_room(site, world.walkers.people, &mut cells.clone(), fill);
            (f64::from(room) >= weight).then_some((at, Some(cells)))
        };
        let (first, storey) =
            (number + if is_kept_waiting { self.tries } else { 0 }, site.plan.storey_of(&source.storey));
        let (at, shadow) =
            places(site, (&source.shape, storey), opening.patch, deal, first).take(PLACES).find_map(with_room)?;
        let spreaders = deal.spreaders(number, source.spreaders * deal.people / source.people).min(weight);
        let time = due.max(during.from);
        let index = self.add(
            world,
            (opening.key[0], Tally::of(weight).carrying(Carried::Spreaders, spreaders)),
            (deal, number),
            at,
            time,
        );
        self.lose(world, index, time - due);
        if let Some(cells) = shadow.filter(|_| self.all[index].activity == Activity::Walking) {
            self.enter_crowd(world, index, cells);
        }
        self.last_in.insert(opening.key, self.known(index));
        Some(weight)
    }

    /// Gives their place in the list.
    fn add(
        &mut self,
        world: &mut World,
        (group, tally): (usize, Tally),
        (deal, index): (Deal, usize),
        position: Position,
        time: f64,
    ) -> usize {
        let site = world.setting.site;
        self.count += 1;
        let mut person = Person {
            number: self.count,
            stream: Stage::Standing.stream(group, 0),
            tally,
            activity: Activity::Walking,
            position,
            velocity: Point::default(),
            free_speed: 0.0,
            deal,
            index,
            clock: time,
            post: None,
            approach: None,
            has_chosen: false,
            is_merging: false,
            spot: None,
            path: Vec::new(),
            around: [0.0; 2],
            crowding: 0.0,
            pace: 1.0,
            lean: 0.0,
            entered: time,
            queued: 0.0,
            held: 0.0,
        };
        person.take_speed(&site.plan);
        person.pause(&site.plan, time);
        let sets_off = person.activity == Activity::Pausing { since: time, until: time };
        let place = self.vacant.pop().unwrap_or(self.all.len());
        self.all.splice(place..self.all.len().min(place + 1), [person]);
        world.walkers.report(Passing::Entered {
            group,
            storey: site.floor.storey_of_tile(position.tile()),
            people: tally.people,
        });
        if sets_off {
            self.set_off(world, place, 0, time);
        }
        place
    }
}
