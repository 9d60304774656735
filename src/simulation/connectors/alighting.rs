//! Getting off: from a connector onto the cells of a landing, as far as there is room.

use super::Connectors;
use super::state::Carrier;
use crate::crowd::{People, Stream, Tally};
use crate::floor::{Route, Tile};
use crate::scenario::Term;
use crate::simulation::passing::Passing;
use crate::simulation::setting::{Places, Setting, total};
use crate::simulation::walkers::{Walkers, spread};

/// What a landing lets off a stairway in a step.
#[derive(Clone, Copy)]
pub struct Outlet {
    pub room: f64,
    pub turns: Option<Turns>,
}

/// While there is a queue for the next stairway.
#[derive(Clone, Copy)]
pub struct Turns {
    /// The landing at which the next stairway begins.
    pub landing: usize,
    /// Those whose turn it is.
    people: f64,
    /// How far the floor where they step off is still free.
    freedom: f64,
}

impl Outlet {
    pub fn lets_off(self, demand: f64) -> f64 {
        self.turns.map_or(demand.min(self.room), |turns| (demand * turns.freedom).min(self.room).max(turns.people))
    }
}

pub fn room_to_alight(setting: Setting, people: &People, landing: usize) -> Places {
    let (model, cells) = (&setting.site.plan.model, &setting.site.floor.landings[landing].cells);
    let density = model.constants.alighting_fill * setting.queue_density_on(people, cells);
    setting.room(people, cells, density.min(model.constants.source_fill * model.max_density))
}

/// Where so many people step off: by the room in each cell, or where there is none, evenly. If a wall has parted the
/// landing, they keep to the part from which their `route` leads on.
pub fn places_on(setting: Setting, people: &People, landing: usize, count: f64, route: Option<&Route>) -> Places {
    let room = room_to_alight(setting, people, landing);
    let leading_on = |route: &Route| -> Places {
        let if_finite = |room: f32, remaining: f32| if remaining.is_finite() { room } else { 0.0 };
        room.iter()
            .map(|(tile, room): &(usize, Tile)| (*tile, room.zip(&route.remaining.0[*tile], if_finite)))
            .collect()
    };
    let places = route.map(leading_on).filter(|part| total(part) >= count).unwrap_or(room);
    if total(&places) < 0.999 * count { setting.volumes(&setting.site.floor.landings[landing].cells) } else { places }
}

/// Puts people down on a landing, facing their route.
pub fn put_on(setting: Setting, walkers: &mut Walkers, landing: usize, stream: Stream, tally: Tally) {
    if tally.people > 0.0 {
        walkers.prepare_route(stream);
        let places = places_on(setting, walkers.people, landing, tally.people, walkers.router().route(stream));
        spread(tally, &places).for_each(|(tile, load)| walkers.put(tile, stream, (&load, 1.0), stream));
    }
}

/// Counts some people off at a landing, and puts a share of them down there.
pub fn alight(setting: Setting, walkers: &mut Walkers, landing: usize, (stream, tally): (Stream, Tally), share: f64) {
    put_on(setting, walkers, landing, stream, tally * share);
    walkers.report(Passing::Alighted { landing, people: tally.people });
}

impl Connectors {
    /// For some streams that arrive at a landing in this step.
    pub(super) fn outlet(
        &self,
        setting: Setting,
        walkers: &Walkers,
        landing: usize,
        streams: impl Iterator<Item = Stream>,
    ) -> Outlet {
        let (floor, constants, people) = (&setting.site.floor, setting.site.constants(), &*walkers.people);
        let own = &floor.landings[landing];
        let routes: Vec<_> = streams.filter_map(|stream| walkers.router().route(stream)).collect();
        let is_next = |other: usize| {
            self.intakes[other].busy_at.is_some_and(|time| setting.time() - time < constants.turn_memory)
                && matches!(self.carriers[floor.landings[other].connector], Carrier::Stairway(_))
                && routes.iter().all(|route| route.ride_from(floor, other).is_some())
        };
        let on_storey = (0..floor.landings.len()).filter(|other| floor.landings[*other].storey == own.storey);
        let walk =
            |place: usize| own.list.iter().fold(f32::INFINITY, |least, cell| least.min(self.approach(place, *cell)));
        let walks =
            on_storey.enumerate().filter(|(_, other)| is_next(*other)).map(|(place, other)| (walk(place), other));
        let reach = (constants.merging_reach / floor.lattice.spacing) as f32;
        let next = walks.filter(|(walk, _)| *walk <= reach).min_by(|a, b| a.0.total_cmp(&b.0));
        let turns = next.filter(|_| setting.site.plan.model.has(Term::Merging)).map(|(_, next)| {
            let count: f64 = own.cells.tiles.iter().map(|(tile, weights)| people.on(*tile).times(weights).sum()).sum();
            let area = total(&setting.volumes(&own.cells)) * floor.cell_area();
            let fullness = count / (area * setting.queue_density_on(people, &own.cells));
            let due = constants.merging_share * self.intakes[next].taken * setting.during.seconds();
            Turns {
                landing: next,
                people: due.min(total(&room_to_alight(setting, people, next))),
                freedom: (1.0 - (fullness - constants.merging_onset) / constants.merging_span).clamp(0.0, 1.0),
            }
        });
        Outlet { room: total(&room_to_alight(setting, people, landing)), turns }
    }
}
