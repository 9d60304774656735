//! In a crowd, individuals add themselves to the kinetic density as a shadow, and ride its flow. So they pass a door, meet
//! a stream and answer to stress exactly as the density does, and are still the same people when they come out.

use super::doorways::width_at;
use super::person::Activity;
use super::state::{Individuals, World};
use super::walking::{MOST_CELLS, aim, note_step, zone};
use crate::crowd::{People, Stream, Tally};
use crate::floor::{Floor, Footprint, Position, TILE_CELLS};
use crate::scenario::{Point, point};
use crate::simulation::site::Site;

/// Less than this share of what leaves a cell ahead is no flow from behind.
const TRICKLE: f64 = 0.05;
/// People per m². With less of their shadow under them, they walk by themselves.
const FAINT: f64 = 0.02;

/// The cells that someone's shadow falls on. It stays on their side of a doorway, or it would pass more than the doorway does.
pub(super) fn shadow_cells(site: &Site, at: Position) -> Footprint {
    site.floor.footprint_by(at, site.body_reach(), |cell, side| width_at(&site.floor, cell, side) == 0.0)
}

/// Weighs each cell of a footprint by the room that it has below a density. Gives the people who fit in them all.
pub(super) fn weigh_by_room(site: &Site, people: &People, cells: &mut Footprint, density: f64) -> f32 {
    let (whole, mut all) = ((density * site.floor.cell_area()) as f32, 0.0);
    for (cell, share) in cells.iter_mut() {
        let room = (whole * site.floor.cells.volume[*cell] - people.in_cell(*cell, |_| true)).max(0.0);
        *share *= room / site.floor.cells.volume[*cell];
        all += room;
    }
    let sum: f32 = cells.iter().map(|(_, share)| share).sum();
    cells.iter_mut().for_each(|(_, share)| *share /= sum.max(1e-20));
    all
}

/// Adds each cell's share of some people to a stream, as far as it has room below a density. They face the `way` of its place
/// among the cells.
pub(super) fn cast(
    site: &Site,
    people: &mut People,
    (stream, tally): (Stream, Tally),
    cells: Footprint,
    density: f64,
    way: impl Fn(usize) -> Point,
) {
    for (place, (cell, share)) in cells.into_iter().enumerate() {
        let room = density * site.floor.cell_area() * f64::from(site.floor.cells.volume[cell])
            - f64::from(people.in_cell(cell, |_| true));
        let share = f64::from(share).min(room / tally.people);
        if share > 0.0 {
            people.add_to_cell(cell, stream, tally * share, way(place));
        }
    }
}

/// A stream's people in a cell halfway through the last step, and the net number who left by each side.
fn flow_through(floor: &Floor, people: &People, stream: Stream, cell: usize) -> Option<(f64, [f64; 4])> {
    let block = people.block(cell / TILE_CELLS, stream)?;
    let outflow = block.outflow.as_ref()?;
    let net: [f64; 4] = std::array::from_fn(|side| {
        let back = |next: usize| {
            let theirs =
                if next / TILE_CELLS == cell / TILE_CELLS { block } else { people.block(next / TILE_CELLS, stream)? };
            Some(theirs.outflow.as_ref()?[(side + 2) % 4].cells()[next % TILE_CELLS])
        };
        f64::from(
            outflow[side].cells()[cell % TILE_CELLS] - floor.cells.linked(cell, side).and_then(back).unwrap_or(0.0),
        )
    });
    let held = f64::from(block.people_in(cell)) + net.iter().sum::<f64>() / 2.0;
    // Where a shadow begins, as past a stop, it has come from behind under another name.
    let is_beginning =
        |side: usize| net[side].abs() < TRICKLE * net[(side + 2) % 4] && floor.cells.is_linked(cell, side);
    let net = std::array::from_fn(|side| if is_beginning(side) { -net[(side + 2) % 4] } else { net[side] });
    (held > FAINT * floor.cell_area() * f64::from(floor.cells.volume[cell])).then_some((held, net))
}

impl Individuals {
    pub(super) fn enter_and_leave_crowds(&mut self, world: &mut World) {
        let site = world.setting.site;
        let onset = site.constants().crowding_onset;
        for index in 0..self.all.len() {
            let person = &self.all[index];
            if person.activity == Activity::Walking && person.crowding >= onset {
                self.enter_crowd(world, index, shadow_cells(site, person.position));
            } else if person.is_in_crowd() && person.crowding < site.constants().thinning * onset {
                self.leave_crowd(world, index);
            }
        }
    }

    /// Casts someone's shadow on some cells, as far as they have room.
    pub(super) fn enter_crowd(&mut self, world: &mut World, index: usize, mut cells: Footprint) {
        let (site, shadow) = (world.setting.site, self.shadow_of(self.all[index].stream));
        let person = &mut self.all[index];
        weigh_by_room(site, world.walkers.people, &mut cells, site.plan.model.max_density);
        let router = world.walkers.router();
        let aim = |cell: usize| {
            router.aim(shadow, cell / TILE_CELLS).each_ref().map(|along| f64::from(along.cells()[cell % TILE_CELLS]))
        };
        let ways: Vec<[f64; 2]> = cells.iter().map(|(cell, _)| aim(*cell)).collect();
        let way = |place: usize| point(ways[place][0], ways[place][1]);
        cast(site, world.walkers.people, (shadow, person.tally), cells, site.plan.model.max_density, way);
        (person.activity, self.has_shadows) = (Activity::InCrowd { shadow }, true);
    }

    /// They take their shadow with them, as far as there is any round them.
    pub(super) fn leave_crowd(&mut self, world: &mut World, index: usize) {
        let (site, person) = (world.setting.site, &mut self.all[index]);
        let Activity::InCrowd { shadow } = person.activity else { return };
        person.activity = Activity::Walking;
        let cells = shadow_cells(site, person.position);
        let people = &mut *world.walkers.people;
        let under: f32 = cells.iter().map(|(cell, share)| share * people.in_cell(*cell, |own| own == shadow)).sum();
        for (cell, share) in cells.into_iter().filter(|_| under > 0.0) {
            people.scale_cell(cell, shadow, (1.0 - share * person.tally.people as f32 / under).max(0.0));
        }
    }

    /// Moves someone as their shadow has just flowed. Within a cell the velocity changes linearly between its faces
    /// (Pollock, 1988), so that individuals stay distributed as the shadow is.
    pub(super) fn drift(&mut self, world: &mut World, index: usize, shadow: Stream) {
        let (site, during) = (world.setting.site, world.setting.during);
        let (floor, spacing) = (&*site.floor, site.floor.grid().lattice.spacing);
        let person = &mut self.all[index];
        let (start, way) = (floor.point_of(person.position), aim(floor, world.walkers.router(), person));
        let free = person.speed(&site.plan) * zone(floor, person.position.cell);
        let mut reached = None;
        person.clock = during.from;
        for _ in 0..MOST_CELLS {
            let person = &mut self.all[index];
            let at = person.position;
            let velocity = match flow_through(floor, world.walkers.people, shadow, at.cell) {
                Some((held, net)) => {
                    let along =
                        |axis: usize| net[axis] * (0.5 + at.offset[axis]) - net[axis + 2] * (0.5 - at.offset[axis]);
                    point(along(0), along(1)) * (held * during.seconds()).recip()
                }
                None => aim(floor, world.walkers.router(), person) * (free * person.pace / spacing),
            };
            let (until, side) = at.first_face(velocity);
            let seconds = until.min(during.to - person.clock);
            (person.position.offset, person.clock) = (at.offset + velocity * seconds, person.clock + seconds);
            if seconds < until || !floor.may_leave(at.cell, side) {
                break;
            }
            let Some(time) = self.doorways.pass(site, (at.cell, side), (person, free), during.to) else { break };
            person.clock = time;
            note_step(world, person, (at.cell, side));
            person.position.cross(side, floor.grid().beside(at.cell, side));
            reached = self.reached(world, &self.all[index]);
            if reached.is_some() {
                break;
            }
        }
        let reached = reached.or_else(|| self.reached(world, &self.all[index]));
        let person = &mut self.all[index];
        person.clock = if reached.is_some() { person.clock } else { during.to };
        let (seconds, moved) = (person.clock - during.from, floor.point_of(person.position) - start);
        person.velocity = moved.unit() * (moved.length() / seconds.max(1e-9)).min(free);
        self.lose(world, index, seconds - moved.dot(way) / free.max(1e-9));
        reached.into_iter().for_each(|post| self.arrive(world, index, post));
    }
}
