//! The doors and exits that pass a flow of their own. To the solver, their doorways are so much wider or narrower.

use super::Deck;
use crate::scenario::{Bounds, Item, Plan, Point, Region, Shape};

struct OwnFlow {
    /// On the sheet, grown to take in the doorway of a wall that it only touches.
    region: Region,
    bounds: Bounds,
    /// Over the flow of other doors.
    factor: f64,
}

pub struct OwnFlows {
    places: Vec<OwnFlow>,
    by_exit: Vec<Option<f64>>,
}

impl OwnFlows {
    pub fn of(plan: &Plan, decks: &[Deck], usual: f64) -> Self {
        let reach = plan.model.constants.thickest_wall / 2.0 + 0.01;
        let place = |shape: &Shape, storey: usize, flow: f64| {
            let region = Region::of(shape).grown(reach).shifted(decks[storey].shift);
            Some(OwnFlow { bounds: region.bounds()?, region, factor: flow / usual })
        };
        let items = (0..decks.len()).flat_map(|storey| plan.layout_of(storey).iter().map(move |item| (storey, item)));
        let doors = items.filter_map(|(storey, item)| match item {
            Item::Door { door_flow, .. } => place(&item.shape(), storey, (*door_flow)?),
            _ => None,
        });
        let exits =
            plan.exits.iter().filter_map(|exit| place(&exit.shape, plan.storey_of(&exit.storey), exit.door_flow?));
        let by_exit = plan.exits.iter().map(|exit| exit.door_flow.map(|flow| flow / usual)).collect();
        Self { places: doors.chain(exits).collect(), by_exit }
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// For the doorway whose middle is at a point.
    pub fn factor_at(&self, middle: Point) -> f64 {
        let place = self.places.iter().find(|own| own.bounds.contains(middle) && own.region.contains(middle));
        place.map_or(1.0, |own| own.factor)
    }

    /// For an exit's edge, which may lie in a door.
    pub fn factor_of(&self, exit: usize, middle: Point) -> f64 {
        self.by_exit[exit].unwrap_or_else(|| self.factor_at(middle))
    }
}
