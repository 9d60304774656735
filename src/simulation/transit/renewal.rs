//! What an edit does to those who are on a connector, or on a storey that goes.

use super::{Carrier, heights};
use crate::contagion::Tally;
use crate::crowd::{PEOPLE, Stream};
use crate::floor::Tile;
use crate::scenario::{Connector, Plan};
use crate::simulation::PlanRun;
use crate::simulation::itinerary::Stage;
use crate::simulation::plan_run::tally;

impl PlanRun {
    /// Before the floor follows an edit: keeps those on connectors that stay, and puts the others on their landings.
    pub(in crate::simulation) fn renew_connectors(&mut self, old: &Plan) -> Result<(), String> {
        let plan = self.plan.clone();
        let storeys = old.storeys_in(&plan);
        let kept_storey = |name: &&String| old.storey_named(name).and_then(|storey| storeys[storey]);
        let successor = |(index, was): (usize, Connector)| {
            let is_renamed =
                |new: &(usize, Connector)| new.0 == index && old.connectors().all(|known| known.name() != new.1.name());
            let all = plan.connectors().enumerate();
            let (place, new) =
                all.clone().find(|(_, new)| new.name() == was.name()).or_else(|| all.clone().find(is_renamed))?;
            let has_same_ends =
                was.storeys().iter().map(kept_storey).eq(new.storeys().iter().map(|name| plan.storey_named(name)));
            Some(place).filter(|_| has_same_ends && was.kind() == new.kind())
        };
        let successors: Vec<Option<usize>> = old.connectors().enumerate().map(successor).collect();
        let mut carriers: Vec<Carrier> = plan.connectors().map(|connector| Carrier::new(&plan, connector)).collect();
        for (index, (mut carrier, was)) in
            std::mem::take(&mut self.transit.carriers).into_iter().zip(old.connectors()).enumerate()
        {
            let landings = self.floor.landings_of(index);
            let heights = heights(old, was);
            let is_overloaded =
                |carrier: &Carrier| match (carrier, successors[index].and_then(|new| plan.connectors().nth(new))) {
                    (Carrier::Lift(car), Some(Connector::Lift(lift))) => car.load() > lift.people,
                    _ => false,
                };
            let is_gone = successors[index].is_none() || is_overloaded(&carrier);
            let must_leave = |stream: Stream| is_gone || Stage::of(stream) == Stage::Standing;
            let leaving: Vec<(Stream, f64, Tally)> = match &mut carrier {
                Carrier::Flight(treads) => treads
                    .step_off(must_leave)
                    .into_iter()
                    .map(|(stream, end, tally)| (stream, heights[end], tally))
                    .collect(),
                Carrier::Lift(car) => {
                    car.step_off(must_leave).into_iter().map(|(stream, tally)| (stream, car.height, tally)).collect()
                }
            };
            for (stream, height, tally) in leaving.into_iter().filter(|(.., tally)| tally.people > 0.0) {
                let stays = |landing: &usize| {
                    let landing = &self.floor.landings[*landing];
                    storeys[landing.storey].is_some() && !landing.list.is_empty()
                };
                let apart = |landing: &usize| (heights[landing - landings.start] - height).abs();
                match landings.clone().filter(stays).min_by(|a, b| apart(a).total_cmp(&apart(b))) {
                    Some(landing) => self.put_on(landing, stream, tally, false),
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
            successors[index].into_iter().for_each(|new| carriers[new] = carrier.clone());
        }
        self.transit.carriers = carriers;
        (0..storeys.len()).filter(|storey| storeys[*storey].is_none()).for_each(|gone| self.clear_out(gone, &storeys));
        Ok(())
    }

    /// The thin tail of a crowd is no reason to keep a storey. It goes to the nearest landing on one that stays.
    fn clear_out(&mut self, gone: usize, storeys: &[Option<usize>]) {
        let floor = self.floor.clone();
        let tiles = floor.decks[gone].tiles.clone();
        let people: f64 = tiles.clone().map(|tile| self.people.total(tile, PEOPLE).sum()).sum();
        let apart =
            |landing: &usize| (floor.decks[floor.landings[*landing].storey].height - floor.decks[gone].height).abs();
        let stays = |landing: &usize| {
            storeys[floor.landings[*landing].storey].is_some() && !floor.landings[*landing].list.is_empty()
        };
        let nearest = (0..floor.landings.len()).filter(stays).min_by(|a, b| apart(a).total_cmp(&apart(b)));
        let Some(landing) = nearest.filter(|_| people < 0.5) else { return };
        for tile in tiles {
            for stream in self.people.tiles[tile].blocks.iter().map(|block| block.stream).collect::<Vec<_>>() {
                let taken = self.people.take(tile, stream, &Tile::ZERO.map(|_| 1.0));
                taken.into_iter().for_each(|load| self.put_on(landing, stream, tally(&load), false));
            }
        }
    }
}
