//! Where people stand in a queue or a lounge: the points of a triangular lattice with a queue's density, one to each.

use std::sync::Arc;

use crate::floor::{Floor, Position};
use crate::scenario::{Bounds, Point, point};
use crate::simulation::site::{Goal, Site};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub lattice: usize,
    column: i32,
    row: i32,
}

/// The lattice of lounges and of most queues. After it comes one for each facility, which is used if that states a density.
pub const USUAL: usize = 0;

/// The distance between rows, over that between neighbours.
const ROW: f64 = 0.866_025_403_784_438_6;
/// The lattice has so many spare spots on each side of the sheet.
const MARGIN: i32 = 4;

#[derive(Clone, Debug)]
struct Lattice {
    origin: Point,
    /// In metres, between neighbours.
    spacing: f64,
    columns: i32,
    /// A bit for each spot, as far as any has been taken.
    taken: Vec<u64>,
}

impl Lattice {
    fn new(bounds: Bounds, density: f64) -> Self {
        let spacing = (ROW * density).sqrt().recip();
        let origin = bounds.min - point(1.0, ROW) * ((f64::from(MARGIN) - 0.37) * spacing);
        Self { origin, spacing, columns: (bounds.size().x / spacing) as i32 + 2 * MARGIN + 2, taken: Vec::new() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Spots {
    lattices: Vec<Lattice>,
    /// Nobody stands nearer to a wall, in metres.
    shoulder: f64,
    /// By cell, whether it is kept clear for those who are being served, and whether it is on a landing.
    marks: Arc<Vec<[bool; 2]>>,
}

impl Spots {
    pub fn new(site: &Site) -> Self {
        let bounds = site.floor.grid().lattice.bounds();
        let mut marks = vec![[false; 2]; site.floor.grid().cell_count()];
        let desks = site.plan.stops.iter().zip(&site.stops).filter(|(stop, _)| stop.per_minute.is_some());
        for patch in desks.map(|(_, cells)| &**cells).chain(&site.floor.exits) {
            patch.cells().for_each(|(cell, _)| marks[cell][0] = true);
        }
        site.floor.landings.iter().flat_map(|landing| &landing.list).for_each(|cell| marks[*cell] = [true; 2]);
        let lattices = (0..=site.plan.facilities.len()).map(|own| Lattice::new(bounds, Self::density(site, own)));
        Self { lattices: lattices.collect(), shoulder: site.constants().shoulder, marks: Arc::new(marks) }
    }

    /// People per m² on a lattice.
    pub fn density(site: &Site, lattice: usize) -> f64 {
        lattice
            .checked_sub(1)
            .and_then(|facility| site.plan.facilities[facility].queue_density)
            .unwrap_or(site.queue_density)
    }

    /// The one that the queue for a goal stands on.
    pub fn lattice_of(site: &Site, goal: Option<Goal>) -> usize {
        let Some(Goal::Stop(stop)) = goal else { return USUAL };
        let facility = site.facilities[stop].filter(|own| site.plan.facilities[*own].queue_density.is_some());
        facility.map_or(USUAL, |own| own + 1)
    }

    /// In metres, between neighbours.
    pub fn spacing(&self, lattice: usize) -> f64 {
        self.lattices[lattice].spacing
    }

    /// Whether anyone has the spot at a point, on any lattice.
    pub fn is_taken_at(&self, p: Point) -> bool {
        (0..self.lattices.len()).any(|lattice| self.is_taken(self.at(lattice, p)))
    }

    pub fn is_kept_clear(&self, cell: usize) -> bool {
        self.marks[cell][0]
    }

    pub fn is_landing(&self, cell: usize) -> bool {
        self.marks[cell][1]
    }

    /// On the sheet.
    pub fn point(&self, Spot { lattice, column, row }: Spot) -> Point {
        let Lattice { origin, spacing, .. } = self.lattices[lattice];
        origin + point(f64::from(column) + f64::from(row & 1) / 2.0, f64::from(row) * ROW) * spacing
    }

    /// Unless it is off the floor or hard by a wall.
    pub fn position(&self, floor: &Floor, spot: Spot) -> Option<Position> {
        let has_room = |at: &Position| {
            let is_clear = |side: usize| {
                (0.5 - at.offset[side % 2] * if side < 2 { 1.0 } else { -1.0 }) * floor.grid().lattice.spacing
                    > self.shoulder
            };
            (0..4).all(|side| floor.cells.is_linked(at.cell, side) || is_clear(side))
        };
        floor.position_at(self.point(spot)).filter(has_room)
    }

    /// One that is less than a spacing from a point.
    pub fn at(&self, lattice: usize, p: Point) -> Spot {
        let p = (p - self.lattices[lattice].origin) * self.spacing(lattice).recip();
        let row = (p.y / ROW).round() as i32;
        Spot { lattice, column: (p.x - f64::from(row & 1) / 2.0).round() as i32, row }
    }

    /// A spot, and the eighteen within two spacings of it.
    pub fn round(Spot { lattice, column, row }: Spot) -> impl Iterator<Item = Spot> {
        let odd = row & 1;
        let rows = [(0, -2..3), (-1, odd - 2..odd + 2), (1, odd - 2..odd + 2), (-2, -1..2), (2, -1..2)];
        rows.into_iter().flat_map(move |(up, columns)| {
            columns.map(move |along| Spot { lattice, column: column + along, row: row + up })
        })
    }

    fn bit(&self, Spot { lattice, column, row }: Spot) -> (usize, u64) {
        let index = row.max(0) as usize * self.lattices[lattice].columns as usize + column.max(0) as usize;
        (index / 64, 1 << (index % 64))
    }

    pub fn is_taken(&self, spot: Spot) -> bool {
        let (word, bit) = self.bit(spot);
        self.lattices[spot.lattice].taken.get(word).is_some_and(|bits| bits & bit != 0)
    }

    /// Gives up the spot that someone has, and takes another.
    pub fn claim(&mut self, own: &mut Option<Spot>, spot: Spot) {
        self.release(own);
        let (word, bit) = self.bit(spot);
        let taken = &mut self.lattices[spot.lattice].taken;
        taken.resize(taken.len().max(word + 1), 0);
        taken[word] |= bit;
        *own = Some(spot);
    }

    pub fn release(&mut self, own: &mut Option<Spot>) {
        if let Some(spot) = own.take() {
            let (word, bit) = self.bit(spot);
            self.lattices[spot.lattice].taken[word] &= !bit;
        }
    }
}
