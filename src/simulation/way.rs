//! One leg of an itinerary: the gates that end it, and how its route is found.

use super::choice::Lane;
use super::crowding::Crowding;
use super::gates::Gate;
use super::staleness::{Basis, Due};
use super::ways::Setting;
use crate::floor::eikonal::Across;
use crate::floor::{Field, Route, Tile};
use crate::scenario::{Region, Routing};

#[derive(Clone, Debug)]
pub struct Way {
    /// Any of these ends it: the open exits that may be used, or a visit's stops.
    pub gates: Vec<Gate>,
    /// Those of them that can keep people waiting.
    pub limited: Vec<Gate>,
    /// The connectors that it does not use.
    pub avoided: Vec<usize>,
    /// Where the gates only have to be passed, the way after them, so that people need not go out of theirs.
    pub then: Option<usize>,
    /// Once it is followed, if any gate is limited. With `per_cell`, the seconds that a cell takes.
    pub lanes: Vec<Lane>,
    pub per_cell: f32,
    /// The cost of the rest of the way on an empty floor, once it has been asked for.
    pub distance: Option<Field>,
    /// In a building, the same without any connector.
    pub direct: Option<Field>,
    pub basis: Basis,
    /// The refreshes since anyone needed it.
    pub idle_for: u32,
    /// The tiles on which a queue holds people back, with the route's own paces there.
    pub held: Vec<(usize, Option<Box<[Tile; 4]>>)>,
}

impl Way {
    pub fn basis_now(
        &self,
        crowding: Option<&Crowding>,
        occupied: &[bool],
        Setting { transit, per_cell, .. }: Setting,
    ) -> Basis {
        // Lanes take turns at the head of their list.
        let mut lanes: Vec<&Lane> = self.lanes.iter().collect();
        lanes.sort_by_key(|lane| lane.gates[0]);
        let least = lanes.iter().map(|lane| lane.wait).fold(f32::INFINITY, f32::min);
        let rides = transit.links(&self.avoided, Some(per_cell)).into_iter().map(|link| link.cost);
        let waits = lanes.iter().map(|lane| (lane.wait - least) / per_cell).chain(rides).collect();
        Basis { looks: crowding.map_or(0, |crowding| crowding.looks), waits, occupied: occupied.to_vec() }
    }

    pub fn open_lanes(&mut self, setting: Setting) {
        self.per_cell = setting.per_cell;
        if self.lanes.is_empty() && !self.limited.is_empty() {
            let free: Vec<Gate> = self.gates.iter().copied().filter(|gate| !self.limited.contains(gate)).collect();
            let sets = self.limited.iter().map(|gate| vec![*gate]).chain(Some(free).filter(|free| !free.is_empty()));
            let links = setting.transit.links(&self.avoided, None);
            self.lanes = sets.map(|set| Lane::new(set, setting, &links)).collect();
        }
    }

    pub fn solve(
        &self,
        route: &mut Route,
        (asleep, due): (&[bool], &Due),
        setting: Setting,
        crowded_cost: Option<&Field>,
        then: Option<&Route>,
    ) {
        let Setting { plan, floor, cost, gates, transit, per_cell } = setting;
        let links = transit.links(&self.avoided, Some(per_cell));
        let across = Across { links: &links, asleep, holds_up_to: due.holds_up_to, needed: &due.needed };
        let mut goals: Vec<(usize, f32)> = gates.cells_of(&self.gates).map(|cell| (cell, 0.0)).collect();
        if plan.model.routing == Routing::Straight {
            let region = |gate: &Gate| match *gate {
                Gate::Exit(exit) => floor.outline.exits[exit].clone(),
                Gate::Stop(stop) => {
                    let stop = &plan.stops[stop];
                    Region::of(&stop.shape).shifted(floor.decks[plan.storey_of(&stop.storey)].shift)
                }
                Gate::Landing(landing) => floor.landings[landing].region.clone(),
            };
            let length = plan.model.reference_length.unwrap_or_else(|| floor.diagonal());
            return route.aim_straight(floor, &Region::union_of(self.gates.iter().map(region)), &goals, across, length);
        }
        let then = then.filter(|then| goals.iter().any(|(cell, _)| then.remaining[*cell].is_finite()));
        if let Some(then) = then {
            goals.iter_mut().for_each(|(cell, cost)| *cost = then.remaining[*cell]);
        } else if self.lanes.len() > 1 {
            let least = self.lanes.iter().map(|lane| lane.wait).fold(f32::INFINITY, f32::min);
            let with_wait = |lane: &Lane| -> Vec<_> {
                gates.cells_of(&lane.gates).map(|cell| (cell, (lane.wait - least) / per_cell)).collect()
            };
            goals = self.lanes.iter().flat_map(with_wait).collect();
        }
        route.descend(floor, crowded_cost.unwrap_or(cost), &goals, across, then);
    }
}
