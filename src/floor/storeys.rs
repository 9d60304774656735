//! Between places on the sheet and places on a storey as it is drawn.

use std::ops::Range;

use super::{Deck, Floor, Lattice, SIDE};
use crate::scenario::{Bounds, Point, point};

impl Floor {
    pub fn storey_of_tile(&self, tile: usize) -> usize {
        self.decks.partition_point(|deck| deck.tiles.end <= tile)
    }

    pub fn storey_in_row(&self, row: i64) -> usize {
        self.decks.partition_point(|deck| deck.first_row - SIDE as i64 / 2 <= row).saturating_sub(1)
    }

    pub fn storey_at(&self, on_the_sheet: Point) -> usize {
        self.storey_in_row(self.grid().lattice.place_of(on_the_sheet)[1])
    }

    /// A place on the sheet as it is drawn, with its storey.
    pub fn as_drawn(&self, on_the_sheet: Point) -> (usize, Point) {
        let storey = self.storey_at(on_the_sheet);
        (storey, on_the_sheet - self.decks[storey].shift)
    }

    /// A place on the sheet in words, such as "(3.0, 4.5) on `first`".
    pub fn describe(&self, on_the_sheet: Point) -> String {
        let (storey, Point { x, y }) = self.as_drawn(on_the_sheet);
        let storey = if self.decks.len() > 1 { format!(" on `{}`", self.decks[storey].name) } else { String::new() };
        format!("({x:.1}, {y:.1}){storey}")
    }

    /// That which a storey of another floor is here: by name, or if it was renamed, by height.
    pub fn same_storey(&self, other: &Self, storey: usize) -> Option<usize> {
        let theirs = &other.decks[storey];
        let is_new = |deck: &Deck| other.decks.iter().all(|known| known.name != deck.name);
        let by_name = self.decks.iter().position(|deck| deck.name == theirs.name);
        by_name.or_else(|| self.decks.iter().position(|deck| deck.height == theirs.height && is_new(deck)))
    }

    /// Finds, for places on another floor's sheet, the same places on this one.
    pub fn translator<'a>(&'a self, other: &'a Self) -> impl Fn(Point) -> Option<Point> + 'a {
        let storeys: Vec<Option<usize>> =
            (0..other.decks.len()).map(|storey| self.same_storey(other, storey)).collect();
        move |p| {
            let (theirs, drawn) = other.as_drawn(p);
            let own = storeys[theirs]?;
            Some(drawn + self.decks[own].shift).filter(|p| self.storey_at(*p) == own)
        }
    }

    /// The box round all storeys as they are drawn.
    pub fn bounds(&self) -> Option<Bounds> {
        self.decks.iter().filter_map(|deck| deck.outline.bounds).reduce(Bounds::union)
    }

    /// The cells that hold a storey, as it is drawn.
    pub fn lattice_of(&self, storey: usize) -> Lattice {
        let Some(bounds) = self.decks[storey].outline.bounds.filter(|_| self.decks.len() > 1) else {
            return Lattice { size: if self.decks.len() > 1 { [1, 1] } else { self.lattice.size }, ..self.lattice };
        };
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.lattice.in_cells(corner));
        let first = point((low.x + 1e-6).floor(), (low.y + 1e-6).floor());
        let size = [0, 1].map(|axis| (high[axis] - first[axis] - 1e-6).ceil().max(1.0) as usize);
        Lattice { origin: self.lattice.origin + first * self.lattice.spacing, size, ..self.lattice }
    }

    pub fn landings_of(&self, connector: usize) -> Range<usize> {
        let from = |connector: usize| self.landings.partition_point(|landing| landing.connector < connector);
        from(connector)..from(connector + 1)
    }
}
