//! The whole floor of a building, as the solver reads it.

use std::sync::Arc;

use super::{Cells, Deck, Field, Grid, Landing, Lattice, Outline, Patch, Terrain, Tile, Walls};
use crate::scenario::Bounds;

#[derive(Clone, Debug)]
pub struct Floor {
    /// Of the whole sheet, as are the walls and the cells.
    pub outline: Arc<Outline>,
    /// By storey.
    pub decks: Vec<Deck>,
    pub landings: Vec<Landing>,
    /// Where the cells lie on every storey as it is drawn.
    pub lattice: Lattice,
    pub walls: Walls,
    pub cells: Cells,
    /// One for each tile.
    pub terrain: Vec<Arc<Terrain>>,
    /// What a route pays to cross each cell when it is empty.
    pub cost: Field,
    /// The cells of each of the plan's exits; none while it is closed.
    pub exits: Vec<Patch>,
    /// Whether any door or exit has a flow of its own, so that the floor depends on that of the others.
    pub has_own_door_flows: bool,
    /// By exit, the faces that are a doorway only because they lie on its edge: each as its lower cell and its axis.
    pub(super) thresholds: Vec<Vec<(usize, usize)>>,
}

impl Floor {
    pub fn grid(&self) -> &Grid {
        &self.cells.grid
    }

    /// The area of a whole cell, in m².
    pub fn cell_area(&self) -> f64 {
        self.grid().lattice.spacing.powi(2)
    }

    /// Turns people in each cell of a tile into people per m².
    pub fn per_square_metre(&self, tile: usize, mut people: Tile) -> Tile {
        let per_area = (1.0 / self.cell_area()) as f32;
        let per_volume = self.terrain[tile].per_volume.cells();
        people.cells_mut().iter_mut().zip(per_volume).for_each(|(value, per_volume)| *value *= per_volume * per_area);
        people
    }

    /// A field of an earlier floor, read at the centres of this one's cells.
    pub fn inherit(&self, old: &Self, field: &Field) -> Field {
        let mut inherited = self.grid().field(0.0);
        let on_old = old.translator(self);
        for cell in self.cells.open() {
            let before = on_old(self.grid().center(cell)).and_then(|p| old.grid().cell(old.grid().lattice.place_of(p)));
            inherited[cell] = before.map_or(0.0, |before| field[before]);
        }
        inherited
    }

    /// The paper's D where a scenario gives none.
    pub fn diagonal(&self) -> f64 {
        self.decks
            .iter()
            .filter_map(|deck| deck.outline.built.bounds())
            .reduce(Bounds::union)
            .map_or(1.0, |bounds| bounds.size().length())
    }
}
