//! All storeys lie on one sheet, each north of the last with a row of tiles between, so that one grid holds the building.
//!
//! The plan's own storey lies where it is drawn. A storey is shifted by whole tiles, and so has the cells that it would
//! have there. Nothing but a connector leads from one to another.

use std::ops::Range;
use std::sync::Arc;

use super::{Floor, Grid, Lattice, Outline, Patch, Region, SIDE, TILE_CELLS};
use crate::scenario::{Bounds, Plan, Point, Shape, point};

#[derive(Debug)]
pub struct Deck {
    pub name: String,
    pub height: f64,
    /// As it is drawn.
    pub outline: Arc<Outline>,
    /// From there to the sheet.
    pub shift: Point,
    /// Its first row of cells on the sheet, and its tiles.
    first_row: i64,
    pub tiles: Range<usize>,
}

/// Where a connector gives onto a storey.
#[derive(Debug)]
pub struct Landing {
    pub connector: usize,
    pub storey: usize,
    pub cells: Patch,
    /// The same, as a list.
    pub list: Vec<usize>,
    /// On the sheet.
    pub region: Region,
}

impl Deck {
    /// Lays out the storeys, whose cells are those of `lattice`. Returns them with the lattice of the sheet.
    pub(super) fn lay_out(plan: &Plan, outlines: Vec<Outline>, lattice: Lattice) -> (Vec<Self>, Lattice) {
        let is_alone = outlines.len() == 1;
        let mut next_row = 0;
        let lay = |(storey, outline): (usize, Outline)| {
            let tile_row = |p: Point| lattice.place_of(p)[1].max(0) / SIDE as i64 * SIDE as i64;
            let [low, high] = outline.bounds.map_or([0, 0], |bounds| [bounds.min, bounds.max].map(tile_row));
            let low = if storey == 0 { 0 } else { low };
            let first_row = next_row;
            next_row += high - low + 2 * SIDE as i64;
            Self {
                name: plan.storey_name(storey).clone(),
                height: plan.height(storey),
                outline: Arc::new(outline),
                shift: point(0.0, (first_row - low) as f64 * lattice.spacing),
                first_row,
                tiles: 0..0,
            }
        };
        let decks = outlines.into_iter().enumerate().map(lay).collect();
        (decks, if is_alone { lattice } else { Lattice { size: [lattice.size[0], next_row as usize], ..lattice } })
    }

    pub(super) fn find_tiles(decks: &mut [Self], grid: &Grid) {
        let rows: Vec<i64> = (0..grid.tile_count()).map(|tile| grid.place(tile * TILE_CELLS)[1]).collect();
        let mut end = rows.len();
        for deck in decks.iter_mut().rev() {
            deck.tiles = rows.partition_point(|row| *row < deck.first_row)..end;
            end = deck.tiles.start;
        }
    }

    /// The part of a shape that people can be put on, as it lies on the sheet.
    pub fn walkable_part(&self, shape: &Shape) -> Region {
        self.outline.for_people(shape).shifted(self.shift)
    }

    pub fn open_part(&self, shape: &Shape) -> Region {
        Region::of(shape).within(&self.outline.open).shifted(self.shift)
    }
}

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

    /// In the order of the connectors, and of each one's storeys.
    pub(super) fn find_landings(&self, plan: &Plan) -> Vec<Landing> {
        let mut landings = Vec::new();
        for (index, connector) in plan.connectors().enumerate() {
            for (end, name) in connector.storeys().into_iter().enumerate() {
                let storey = plan.storey_named(name).unwrap_or(0);
                let region = connector.landing(end).shifted(self.decks[storey].shift);
                let cells = self.target(&region);
                landings.push(Landing {
                    connector: index,
                    storey,
                    list: cells.cells().map(|(cell, _)| cell).collect(),
                    cells,
                    region,
                });
            }
        }
        landings
    }

    pub fn landings_of(&self, connector: usize) -> Range<usize> {
        let from = |connector: usize| self.landings.partition_point(|landing| landing.connector < connector);
        from(connector)..from(connector + 1)
    }
}
