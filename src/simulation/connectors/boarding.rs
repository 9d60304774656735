//! Getting on: from the cells of a landing onto its connector.

use super::Connectors;
use crate::crowd::{Stream, Tally};
use crate::floor::{Floor, Tile};
use crate::simulation::passing::Passing;
use crate::simulation::setting::{Places, Setting};
use crate::simulation::walkers::Walkers;

/// One stream's people who stand on a landing to get on.
pub struct Callers {
    pub stream: Stream,
    /// The landing that they want to get off at.
    pub to: usize,
    /// 1 in the cells from which they do not do better by walking on.
    cells: Places,
    pub people: f64,
}

pub fn callers_at(floor: &Floor, walkers: &Walkers, landing: usize) -> Vec<Callers> {
    let patch = &floor.landings[landing].cells;
    let of = |stream: Stream| {
        let route = walkers.router().route(stream)?;
        let ride = route.ride_from(floor, landing)?;
        let takes_it = |weight: f32, remaining: f32| if remaining >= ride.cost { weight } else { 0.0 };
        let on_tile = |(tile, weights): &(usize, Tile)| (*tile, weights.zip(&route.remaining.0[*tile], takes_it));
        let cells: Places = patch.tiles.iter().map(on_tile).collect();
        let count =
            |(tile, weights): &(usize, Tile)| Some(walkers.people.block(*tile, stream)?.people().times(weights).sum());
        Some(Callers { stream, to: ride.to, people: cells.iter().filter_map(count).sum(), cells })
    };
    walkers
        .people
        .streams_on(patch)
        .into_iter()
        .filter(|stream| !stream.is_shadow())
        .filter_map(of)
        .filter(|callers| callers.people > 0.0)
        .collect()
}

impl Connectors {
    /// Takes the same share of all callers off a landing, up to `room`. Returns them with the landings that they want.
    pub(super) fn take_on(
        &mut self,
        setting: Setting,
        walkers: &mut Walkers,
        (landing, callers): (usize, Vec<Callers>),
        room: f64,
    ) -> Vec<(Stream, usize, Tally)> {
        let waiting: f64 = callers.iter().map(|own| own.people).sum();
        let intake = &mut self.intakes[landing];
        intake.is_busy = waiting > room + 1e-3;
        if intake.is_busy {
            intake.busy_at = Some(setting.time());
        }
        let share = if waiting > room { (room / waiting) as f32 } else { 1.0 };
        let take = |Callers { stream, to, cells, .. }: Callers| {
            let take =
                |(tile, weights): &(usize, Tile)| walkers.people.take(*tile, stream, &weights.map(|own| own * share));
            (stream, to, cells.iter().filter_map(take).map(|load| load.tally()).sum::<Tally>())
        };
        let taken: Vec<_> = callers.into_iter().filter(|_| share > 0.0).map(take).collect();
        let (people, seconds) = (taken.iter().map(|(.., tally)| tally.people).sum(), setting.during.seconds());
        intake.taken += (people / seconds - intake.taken) * (seconds / setting.site.constants().turn_memory).min(1.0);
        if people > 0.0 {
            walkers.report(Passing::Boarded { landing, people });
        }
        taken
    }
}
