//! A scenario's geometry as a grid: apertures, quality, exits, routes, and the problems that only the grid shows.

mod apertures;
mod blur;
mod cells;
mod clearance;
mod doorways;
pub mod eikonal;
pub mod flood;
mod footprints;
mod grid;
pub mod lanes;
mod one_way;
mod outline;
mod patch;
mod relaxation;
mod resolution;
mod route;
mod scan;
mod sheet;
mod side;
mod straight;
mod terrain;
pub mod vectors;
mod walls;

use std::sync::Arc;

use rayon::prelude::*;

pub use cells::Cells;
pub use grid::{Field, Grid, Lattice, Row, SIDE, STEPS, TILE_CELLS, TILES_PER_TASK, Tile};
pub use outline::Outline;
pub use patch::{Crossing, Patch};
pub use route::{FOLLOW_AIM, HEADINGS, Route, Steering, turn_towards, way_down};
pub use sheet::{Deck, Landing};
pub use side::{Axis, Side};
pub use terrain::{Bits, Terrain};
pub use walls::{Walls, segments_cross};

use self::terrain::Faces;
use crate::fitted::EFFECTIVE_AREA_COST;
use crate::scenario::{Bounds, Plan, Problem, Region};

#[derive(Debug)]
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
}

impl Floor {
    /// With `kept`, the cells stay where that lattice has them, as they must during a run.
    pub fn new(plan: &Plan, kept: Option<Lattice>) -> Result<Self, Problem> {
        let outlines: Vec<Outline> =
            (0..plan.storey_count()).into_par_iter().map(|storey| Outline::of_storey(plan, storey)).collect();
        let own_walls = Walls::of(&outlines[0].open);
        let mut all_bounds = outlines.iter().filter_map(|outline| outline.bounds);
        let bounds = all_bounds.clone().reduce(Bounds::union).unwrap_or_default();
        let as_drawn = kept.unwrap_or_else(|| {
            let spacing = plan.cell_size.unwrap_or_else(|| resolution::automatic_cell_size(&outlines, &own_walls));
            Lattice::over(all_bounds.next().unwrap_or_default(), spacing)
        });
        let as_drawn = as_drawn.covering(bounds);
        let (mut decks, lattice) = Deck::lay_out(plan, outlines, as_drawn);
        let mut outline = decks[0].outline.clone();
        decks[1..].iter().for_each(|deck| Arc::make_mut(&mut outline).append(&deck.outline, deck.shift));
        resolution::check_size(&outline, &as_drawn, lattice.size[1])?;
        let walls = if decks.len() == 1 { own_walls } else { Walls::of(&outline.open) };
        let (cells, apertures) = Cells::cut(&outline.open, &walls, lattice);
        Deck::find_tiles(&mut decks, &cells.grid);
        let (mut quality, mut cost) = (cells.grid.field(1.0), cells.grid.field(1.0));
        for surface in &outline.surfaces {
            let price = if surface.is_effective_area { EFFECTIVE_AREA_COST } else { 1.0 } / surface.quality.max(1e-3);
            for cell in scan::centers(&surface.region, &lattice).filter_map(|at| cells.open_at(at)) {
                (quality[cell], cost[cell]) = (surface.quality as f32, price as f32);
            }
        }
        let jambs = walls.jambs(&outline.open);
        clearance::charge_for_corners(&mut cost, &cells, &jambs);
        let mut floor = Self {
            outline,
            decks,
            landings: Vec::new(),
            lattice: as_drawn,
            walls,
            cells,
            terrain: Vec::new(),
            cost,
            exits: Vec::new(),
        };
        floor.exits = floor.outline.exits.iter().map(|region| floor.target(region)).collect();
        floor.landings = floor.find_landings(plan);
        let doorways = floor.doorways(&jambs, &apertures);
        let mut against = vec![0; if floor.outline.one_ways.is_empty() { 0 } else { floor.grid().cell_count() }];
        for (region, heading) in &floor.outline.one_ways {
            floor.target(region).cells().for_each(|(cell, _)| against[cell] = one_way::sides_against(*heading));
        }
        floor.terrain = Terrain::of_all(&floor.cells, &Faces { apertures, doorways, against }, &quality);
        Ok(floor)
    }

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
