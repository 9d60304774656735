//! The guesses that have a place, each of which can be turned into its opposite.

use std::collections::HashSet;

use super::geometry::{largest_first, meet, offset, pieces, shape};
use super::notes::Notes;
use crate::floor::Outline;
use crate::scenario::{Item, Plan, Region, Shape};

#[derive(Clone, Debug, PartialEq)]
pub enum Taken {
    Door,
    /// With its name.
    Exit(String),
    Solid,
    ShutRoom,
    Furniture,
}

#[derive(Clone, Debug)]
pub struct Guess {
    pub taken: Taken,
    pub storey: usize,
    pub shape: Shape,
}

impl Guess {
    pub(super) fn of(taken: Taken, region: &Region) -> Option<Self> {
        Some(Self { taken, storey: 0, shape: shape(region)? })
    }

    /// What it was taken for, and its opposite.
    pub fn words(&self) -> [&'static str; 2] {
        match self.taken {
            Taken::Door => ["a door", "wall"],
            Taken::Exit(_) => ["an exit", "no exit"],
            Taken::Solid => ["solid", "floor"],
            Taken::ShutRoom => ["a shut room", "solid"],
            Taken::Furniture => ["furniture, which is left out", "solid"],
        }
    }

    pub fn flip(&self, plan: &mut Plan) {
        let layout = layout_of(plan, self.storey);
        let own = self.shape.clone();
        match &self.taken {
            Taken::Exit(name) => plan.exits.retain(|exit| exit.name != *name),
            Taken::Solid => {
                // It was filled a little beyond its edge.
                let wider = shape(&offset(&Region::of(&own), 0.002)).unwrap_or(own);
                layout.extend([Item::Floor { shape: wider.clone() }, Item::Shut { shape: wider }]);
            }
            Taken::Door | Taken::ShutRoom | Taken::Furniture => {
                let is_it = |item: &Item| matches!(item, Item::Door { .. }) && *item.shape() == own;
                match layout.iter().position(is_it) {
                    Some(door) => _ = layout.remove(door),
                    None => layout.push(Item::wall(own)),
                }
            }
        }
    }
}

/// Marks as shut the rooms that cannot reach an exit. In a plan without exits they are those that were guessed to be.
pub(super) fn mark_shut_rooms(plan: &mut Plan, guesses: &mut Vec<Guess>, notes: &mut Notes) {
    let is_shut = |guess: &Guess| guess.taken == Taken::ShutRoom;
    if !plan.exits.is_empty() {
        let outlines: Vec<Outline> = (0..plan.storey_count()).map(|storey| Outline::of_storey(plan, storey)).collect();
        let is_joined = |storey: usize| {
            plan.exits.iter().any(|exit| plan.is_on(&exit.storey, storey))
                || plan.connectors().any(|own| own.storeys().contains(&plan.storey_name(storey)))
        };
        // A storey that is still to be joined is not shut as a whole.
        for (storey, rooms) in
            stranded(plan, &outlines, true).into_iter().enumerate().filter(|(storey, _)| is_joined(*storey))
        {
            guesses.retain(|guess| !is_shut(guess) || guess.storey != storey);
            guesses.extend(
                rooms
                    .iter()
                    .filter_map(|room| Guess::of(Taken::ShutRoom, &offset(room, 0.005)))
                    .map(|guess| Guess { storey, ..guess }),
            );
        }
    }
    let shut: Vec<&Guess> = guesses.iter().filter(|guess| is_shut(guess)).collect();
    shut.iter().for_each(|room| layout_of(plan, room.storey).push(Item::Shut { shape: room.shape.clone() }));
    if !shut.is_empty() {
        let (count, area) = (shut.len(), shut.iter().map(|room| Region::of(&room.shape).area()).sum::<f64>());
        notes.say(format!("Rooms marked as shut, as no door leads out of them: {count}, of {area:.1} m² in all. Crowds leave them out until they get one."));
    }
}

pub(super) fn layout_of(plan: &mut Plan, storey: usize) -> &mut Vec<Item> {
    storey.checked_sub(1).map_or(&mut plan.layout, |index| &mut plan.storeys[index].layout)
}

/// By storey, the rooms from which no exit can be reached, the largest first. `outlines` are the storeys'.
pub fn stranded(plan: &Plan, outlines: &[Outline], takes_lifts: bool) -> Vec<Vec<Region>> {
    let rooms: Vec<Vec<Region>> = outlines.iter().map(|outline| pieces(&outline.open)).collect();
    let under = |storey: usize, region: &Region| -> Vec<(usize, usize)> {
        (0..rooms[storey].len()).filter(|room| meet(&rooms[storey][*room], region)).map(|room| (storey, room)).collect()
    };
    let exits = plan.exits.iter().flat_map(|exit| under(plan.storey_of(&exit.storey), &Region::of(&exit.shape)));
    let mut reached: HashSet<(usize, usize)> = exits.collect();
    let joined = |connector: crate::scenario::Connector| -> Vec<(usize, usize)> {
        let ends = connector.storeys().into_iter().enumerate();
        ends.flat_map(|(end, name)| under(plan.storey_named(name).unwrap_or(0), &connector.landing(end))).collect()
    };
    let mut links: Vec<_> = plan.connectors().filter(|own| takes_lifts || own.flight().is_some()).map(joined).collect();
    while let Some(link) = links.iter().position(|ends| ends.iter().any(|end| reached.contains(end))) {
        reached.extend(links.swap_remove(link));
    }
    let of_storey = |(storey, rooms): (usize, Vec<Region>)| {
        let cut_off =
            rooms.into_iter().enumerate().filter(|(room, own)| !reached.contains(&(storey, *room)) && own.area() > 1.0);
        largest_first(cut_off.map(|(_, own)| own).collect())
    };
    rooms.into_iter().enumerate().map(of_storey).collect()
}
