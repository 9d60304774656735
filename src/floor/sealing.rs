//! Whether an exit is open is state. The cells are made with every exit, and a closed one's are cut off from the floor.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Cells, Deck, Floor, Lattice, Outline, Patch, TILE_CELLS, Walls};
use crate::scenario::{Bounds, Plan, point};

impl Floor {
    /// Whether one of a plan's exits can open and close on this floor. One that joins two parts of it needs a new floor.
    pub fn can_switch(&self, plan: &Plan, exit: usize) -> bool {
        let exit = &plan.exits[exit];
        !self.decks[plan.storey_of(&exit.storey)].painting.is_joined_by(&exit.shape)
    }

    /// From a floor that is as it was made, the one on which a plan's closed exits are as if they were not there. Its
    /// tiles and cells keep their numbers.
    pub fn with_exits_of(self: &Arc<Self>, plan: &Plan) -> Arc<Self> {
        let is_to_seal = |exit: &usize| !plan.exits[*exit].open && !self.outline.exits[*exit].is_empty();
        let closed: Vec<usize> = (0..plan.exits.len()).filter(is_to_seal).collect();
        if closed.is_empty() {
            return self.clone();
        }
        let mut floor = Self::clone(self);
        let storeys: BTreeSet<usize> = closed.iter().map(|exit| plan.storey_of(&plan.exits[*exit].storey)).collect();
        for storey in storeys {
            let deck = &mut floor.decks[storey];
            deck.outline = Arc::new(Outline::with_exits(&deck.painting, plan, |exit| exit.open));
        }
        floor.outline = Deck::joined(&floor.decks);
        floor.walls = Walls::of(&floor.outline.open);
        let mut tiles = BTreeSet::new();
        for &exit in &closed {
            floor.exits[exit] = Patch::default();
            tiles.extend(floor.unlink_within(self.outline.exits[exit].bounds().unwrap_or_default()));
        }
        let thresholds = |is_open: bool| {
            let of_exits = self.thresholds.iter().zip(&plan.exits).filter(|(_, exit)| exit.open == is_open);
            of_exits.flat_map(|(faces, _)| faces).copied().collect::<BTreeSet<_>>()
        };
        let no_doorways = &thresholds(false) - &thresholds(true);
        for tile in tiles {
            let is_doorway = |cell: usize, side: usize| {
                let lower = if side < 2 { cell } else { self.grid().beside(cell, side) };
                !no_doorways.contains(&(lower, side % 2))
            };
            floor.terrain[tile] = Arc::new(self.terrain[tile].cut_back(tile, &floor.cells, is_doorway));
        }
        Arc::new(floor)
    }

    /// Takes from the cells in and round a box the links that the outline does not have. Gives those cells' tiles.
    fn unlink_within(&mut self, bounds: Bounds) -> BTreeSet<usize> {
        // The outermost of these cells lack their links to the outside, and are not used.
        const MARGIN: i64 = 3;
        let lattice = self.grid().lattice;
        let low = lattice.place_of(bounds.min).map(|index| index - MARGIN);
        let high = lattice.place_of(bounds.max).map(|index| index + MARGIN);
        let origin = lattice.origin + point(low[0] as f64, low[1] as f64) * lattice.spacing;
        let size = [0, 1].map(|axis| (high[axis] - low[axis] + 1) as usize);
        let near = Cells::linked_over(&self.outline.open, Lattice { origin, size, ..lattice });
        let mut tiles = BTreeSet::new();
        for [x, y] in (low[1] + 1..high[1]).flat_map(|y| (low[0] + 1..high[0]).map(move |x| [x, y])) {
            let Some(cell) = self.cells.open_at([x, y]) else { continue };
            let twin = near.open_at([x - low[0], y - low[1]]);
            self.cells.keep_links(cell, |side| twin.is_some_and(|twin| near.is_linked(twin, side)));
            tiles.insert(cell / TILE_CELLS);
        }
        tiles
    }
}
