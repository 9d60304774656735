//! What an edit does to those who are on a connector, or on a storey that goes.

use super::Connectors;
use super::alighting::places_on;
use super::state::Carrier;
use crate::crowd::{People, Stream, Tally};
use crate::floor::Tile;
use crate::scenario::{Connector, Plan};
use crate::simulation::itinerary::Stage;
use crate::simulation::setting::Setting;
use crate::simulation::succession::successors;
use crate::simulation::walkers::spread;

impl Connectors {
    /// Before the site follows an edit to a new `plan`: keeps those on connectors that stay, and puts the others on their
    /// landings.
    pub fn renew(&mut self, setting: Setting, people: &mut People, plan: &Plan) -> Result<(), String> {
        let (old, floor) = (&*setting.site.plan, &setting.site.floor);
        let storeys = old.storeys_in(plan);
        let [before, after] = [old, plan].map(|plan| Vec::from_iter(plan.connectors()));
        let mut successors = successors(&before, &after, |connector| connector.name());
        for (successor, was) in successors.iter_mut().zip(&before) {
            let ends =
                || was.storeys().into_iter().map(|name| old.storey_named(name).and_then(|storey| storeys[storey]));
            let is_same = |is: Connector| {
                was.kind() == is.kind() && ends().eq(is.storeys().into_iter().map(|name| plan.storey_named(name)))
            };
            successor.take_if(|index| !is_same(after[*index]));
        }
        let mut carriers: Vec<Carrier> = after.iter().map(|connector| Carrier::new(plan, *connector)).collect();
        for (index, (mut carrier, was)) in std::mem::take(&mut self.carriers).into_iter().zip(before).enumerate() {
            let (landings, heights) = (floor.landings_of(index), old.heights_of(was));
            let is_gone = match (&carrier, successors[index].map(|new| after[new])) {
                (Carrier::Lift(car), Some(Connector::Lift(lift))) => car.load() > lift.people,
                (_, successor) => successor.is_none(),
            };
            let must_leave = |stream: Stream| is_gone || Stage::of(stream) == Stage::Standing;
            let leaving: Vec<(Stream, f64, Tally)> = match &mut carrier {
                Carrier::Stairway(stairway) => stairway
                    .step_off(must_leave)
                    .into_iter()
                    .map(|(stream, end, tally)| (stream, heights[end], tally))
                    .collect(),
                Carrier::Lift(car) => {
                    car.step_off(must_leave).into_iter().map(|(stream, tally)| (stream, car.height(), tally)).collect()
                }
            };
            for (stream, height, tally) in leaving.into_iter().filter(|(.., tally)| tally.people > 0.0) {
                let stays = |landing: &usize| {
                    let landing = &floor.landings[*landing];
                    storeys[landing.storey].is_some() && !landing.list.is_empty()
                };
                let apart = |landing: &usize| (heights[landing - landings.start] - height).abs();
                match landings.clone().filter(stays).min_by(|a, b| apart(a).total_cmp(&apart(b))) {
                    Some(landing) => set_down(setting, people, landing, stream, tally),
                    None if tally.people < 1e-3 => {}
                    None => {
                        return Err(format!(
                            "those on the {} `{}` would have nowhere to step off",
                            was.kind(),
                            was.name()
                        ));
                    }
                }
            }
            if let Some(new) = successors[index] {
                carriers[new] = carrier;
            }
        }
        self.carriers = carriers;
        for gone in (0..storeys.len()).filter(|storey| storeys[*storey].is_none()) {
            clear_out(setting, people, gone, &storeys);
        }
        Ok(())
    }
}

/// They face every way alike, as their routes are about to change.
fn set_down(setting: Setting, people: &mut People, landing: usize, stream: Stream, tally: Tally) {
    let places = places_on(setting, people, landing, tally.people, None);
    spread(tally, &places).for_each(|(tile, load)| people.put(tile, stream, (&load, 1.0), &[Tile::ZERO; 2]));
}

/// The thin tail of a crowd is no reason to keep a storey. It goes to the nearest landing on one that stays.
fn clear_out(setting: Setting, people: &mut People, gone: usize, storeys: &[Option<usize>]) {
    let floor = &setting.site.floor;
    let tiles = floor.decks[gone].tiles.clone();
    let count: f64 = tiles.clone().map(|tile| people.on(tile).sum()).sum();
    let apart =
        |landing: &usize| (floor.decks[floor.landings[*landing].storey].height - floor.decks[gone].height).abs();
    let stays = |landing: &usize| {
        storeys[floor.landings[*landing].storey].is_some() && !floor.landings[*landing].list.is_empty()
    };
    let nearest = (0..floor.landings.len()).filter(stays).min_by(|a, b| apart(a).total_cmp(&apart(b)));
    let Some(landing) = nearest.filter(|_| count < 0.5) else { return };
    for tile in tiles {
        for stream in people.tiles[tile].blocks.iter().map(|block| block.stream).collect::<Vec<_>>() {
            let taken = people.take(tile, stream, &Tile::filled(1.0));
            taken.into_iter().for_each(|load| set_down(setting, people, landing, stream, load.tally()));
        }
    }
}
