//! All storeys lie on one sheet, each north of the last with a row of tiles between, so that one grid holds the building.
//!
//! The plan's own storey lies where it is drawn. A storey is shifted by whole tiles, and so has the cells that it would
//! have there. Nothing but a connector leads from one to another.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::painting::Painting;
use super::{Grid, Lattice, Outline, Patch, SIDE, TILE_CELLS, resolution};
use crate::scenario::{Bounds, Plan, Point, Problem, Region, Shape, point};

#[derive(Clone, Debug)]
pub struct Deck {
    pub name: String,
    pub height: f64,
    /// As it is drawn.
    pub painting: Arc<Painting>,
    pub outline: Arc<Outline>,
    /// From there to the sheet.
    pub shift: Point,
    /// Its first row of cells on the sheet, and its tiles.
    pub(super) first_row: i64,
    pub tiles: Range<usize>,
}

/// Where a connector gives onto a storey.
#[derive(Clone, Debug)]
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
    fn lay_out(plan: &Plan, outlines: Vec<(Painting, Outline)>, lattice: Lattice) -> (Vec<Self>, Lattice) {
        let is_alone = outlines.len() == 1;
        let mut next_row = 0;
        let lay = |(storey, (painting, outline)): (usize, (Painting, Outline))| {
            let tile_row = |p: Point| lattice.place_of(p)[1].max(0) / SIDE as i64 * SIDE as i64;
            let [low, high] = outline.bounds.map_or([0, 0], |bounds| [bounds.min, bounds.max].map(tile_row));
            let low = if storey == 0 { 0 } else { low };
            let first_row = next_row;
            next_row += high - low + 2 * SIDE as i64;
            Self {
                name: plan.storey_name(storey).clone(),
                height: plan.height(storey),
                painting: Arc::new(painting),
                outline: Arc::new(outline),
                shift: point(0.0, (first_row - low) as f64 * lattice.spacing),
                first_row,
                tiles: 0..0,
            }
        };
        let decks = outlines.into_iter().enumerate().map(lay).collect();
        (decks, if is_alone { lattice } else { Lattice { size: [lattice.size[0], next_row as usize], ..lattice } })
    }

    /// The outline of the whole sheet.
    pub(super) fn joined(decks: &[Self]) -> Arc<Outline> {
        let mut outline = decks[0].outline.clone();
        decks[1..].iter().for_each(|deck| Arc::make_mut(&mut outline).append(&deck.outline, deck.shift));
        outline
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

/// The storeys as they are laid out, before any cell is made.
pub struct Sheet {
    pub(super) decks: Vec<Deck>,
    /// Where the cells lie on every storey as it is drawn, and on the sheet.
    pub(super) as_drawn: Lattice,
    pub(super) lattice: Lattice,
    pub(super) outline: Arc<Outline>,
}

impl Sheet {
    /// With `kept`, the cells stay where that lattice has them, as they must during a run.
    ///
    /// It has the closed exits too, so that they can open with no more work. One that joins two parts of the floor
    /// changes the building when it opens, and is left out until then.
    pub fn new(plan: &Plan, kept: Option<Lattice>) -> Result<Self, Problem> {
        let paint = |storey: usize| {
            let painting = Painting::of(plan, storey);
            let outline = Outline::with_exits(&painting, plan, |exit| exit.open || !painting.is_joined_by(&exit.shape));
            (painting, outline)
        };
        let storeys: Vec<(Painting, Outline)> = (0..plan.storey_count()).into_par_iter().map(paint).collect();
        let mut all_bounds = storeys.iter().filter_map(|(_, outline)| outline.bounds);
        let bounds = all_bounds.clone().reduce(Bounds::union).unwrap_or_default();
        let as_drawn = kept.unwrap_or_else(|| {
            let spacing = plan.cell_size.unwrap_or_else(|| {
                let open = |(painting, outline): &(Painting, Outline)| match plan.exits.iter().all(|exit| exit.open) {
                    true => outline.open.clone(),
                    false => Outline::with_exits(painting, plan, |exit| exit.open).open,
                };
                resolution::automatic_cell_size(&storeys.iter().map(open).collect::<Vec<_>>())
            });
            Lattice::over(all_bounds.next().unwrap_or_default(), spacing)
        });
        let as_drawn = as_drawn.covering(bounds);
        let (decks, lattice) = Deck::lay_out(plan, storeys, as_drawn);
        let outline = Deck::joined(&decks);
        resolution::check_size(&outline, &as_drawn, lattice.size[1])?;
        Ok(Self { decks, as_drawn, lattice, outline })
    }

    /// About how many cells its tiles will have, and the area of one in m².
    pub fn cells(&self) -> (f64, f64) {
        (resolution::cells_in_tiles(&self.outline, &self.as_drawn, self.lattice.size[1]), self.lattice.spacing.powi(2))
    }
}
