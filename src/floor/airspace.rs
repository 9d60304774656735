//! The space that air fills, in the floor's cells. It lies over low walls too, and ends at the exits.

use super::painting::seam;
use super::walls::jutting;
use super::{Cells, Deck, Field, Floor, Walls, apertures, scan};
use crate::scenario::{Point, Region, corners};

/// A wall that juts out by more quarter turns than this has a corner there, and not a curve.
const SHARP: f64 = 0.3;

/// On the floor's sheet and its lattice, but with cells that are numbered apart from the floor's.
#[derive(Debug)]
pub struct Airspace {
    pub cells: Cells,
    /// By axis, the width in cells of each cell's face on its high side.
    pub apertures: [Field; 2],
    /// The tall ones.
    pub walls: Walls,
    /// Where those end or turn outwards, as they do at a door.
    pub jambs: Vec<Point>,
}

fn region_of(deck: &Deck) -> Region {
    let floor = deck.painting.above_low_walls.as_ref().unwrap_or(&deck.painting.floor);
    let landings = Region::union_of(deck.painting.landings.iter().cloned());
    Region::union_of([seam(&landings, floor), floor.clone(), landings]).shifted(deck.shift)
}

impl Airspace {
    pub fn over(floor: &Floor) -> Self {
        let region = Region { rings: floor.decks.iter().flat_map(|deck| region_of(deck).rings).collect() };
        let (cells, walls) = (Cells::cut(&region, floor.grid().lattice), Walls::of(&region));
        let apertures = [0, 1].map(|axis| apertures::across(axis, &cells, &region, &walls));
        let jambs = region.rings.iter().flat_map(|ring| corners(ring)).filter(|corner| jutting(*corner) > SHARP);
        Self { jambs: jambs.map(|[_, at, _]| at).collect(), cells, apertures, walls }
    }

    /// The cells whose centres lie in a region.
    pub fn cells_in(&self, region: &Region) -> impl Iterator<Item = usize> {
        scan::centers(region, &self.cells.grid.lattice).filter_map(|at| self.cells.open_at(at))
    }

    /// The nearest cell close by with no wall in between.
    pub fn cell_seen_from(&self, p: Point) -> Option<usize> {
        let grid = &self.cells.grid;
        let [column, row] = grid.lattice.place_of(p);
        let near = (-1..=1).flat_map(|y| (-1..=1).filter_map(move |x| self.cells.open_at([column + x, row + y])));
        let seen = near.filter(|cell| !self.walls.between(p, grid.center(*cell)));
        seen.min_by(|a, b| grid.center(*a).distance(p).total_cmp(&grid.center(*b).distance(p)))
    }
}
