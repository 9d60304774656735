//! A run on a floor as fields over its cells, for pictures and result files.

use rayon::prelude::*;

use super::PlanRun;
use crate::crowd::{Carried, Walk};
use crate::floor::{Field, HEADINGS, TILE_CELLS, Tile};
use crate::scenario::Point;
use crate::simulation::Outcome;

/// People per m² below which a mean over them means nothing.
const TOO_FEW: f32 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// People per m².
    Density,
    /// Spreaders per m².
    Spreaders,
    /// The mean q of those who are not spreaders.
    Exposure,
    /// q*, where there is anyone to feel it.
    Ambient,
    /// The exposure picked up so far, per m².
    PickedUp,
    /// Seconds above `crowded_above`.
    CrowdedTime,
    /// People per m² who have no route, or are jammed.
    Stuck,
    /// The mean ε of the people in each cell.
    Stress,
    /// Walkers per m², each counted by the share of their free speed that they lose.
    HeldUp,
}

/// What is in one cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Probe {
    pub density: f32,
    pub speed: f32,
    pub exposure: f32,
    pub stress: f32,
    /// The fⁱ, in people per m².
    pub headings: [f32; HEADINGS],
}

fn per_person(mut sums: Tile, density: &Tile) -> Tile {
    let pairs = sums.cells_mut().iter_mut().zip(density.cells());
    pairs.for_each(|(sum, density)| *sum = if *density > TOO_FEW { *sum / density } else { 0.0 });
    sums
}

impl PlanRun {
    pub fn field(&self, quantity: Quantity) -> Field {
        Field(self.each_tile(|tile| self.on_tile(quantity, tile)))
    }

    /// People per metre per second, along each axis.
    pub fn flow(&self) -> [Field; 2] {
        let (x, y) = self.each_tile(|tile| self.flow_on(tile)).into_iter().map(|[x, y]| (x, y)).unzip();
        [Field(x), Field(y)]
    }

    /// The mean velocity in m/s, along each axis.
    pub fn velocity(&self) -> [Field; 2] {
        let (mut flow, density) = (self.flow(), self.field(Quantity::Density));
        flow.iter_mut()
            .flat_map(|flow| flow.0.iter_mut().zip(&density.0))
            .for_each(|(flow, density)| *flow = per_person(*flow, density));
        flow
    }

    pub fn probe(&self, storey: usize, at: Point) -> Option<Probe> {
        let at = Some(at + self.site.floor.decks.get(storey)?.shift)
            .filter(|at| self.site.floor.storey_at(*at) == storey)?;
        let cell = self.site.floor.cells.open_at(self.site.floor.grid().lattice.place_of(at))?;
        let (tile, within) = (cell / TILE_CELLS, cell % TILE_CELLS);
        let density = self.on_tile(Quantity::Density, tile);
        let [x, y] = self.flow_on(tile).map(|flow| per_person(flow, &density).cells()[within]);
        let per_area = 1.0 / (self.site.floor.cells.volume[cell] * self.site.floor.cell_area() as f32);
        let heading = |heading: usize| {
            self.people.tiles[tile].blocks.iter().map(|block| block.headings()[heading].cells()[within]).sum::<f32>()
        };
        Some(Probe {
            density: density.cells()[within],
            speed: x.hypot(y),
            exposure: self.on_tile(Quantity::Exposure, tile).cells()[within],
            stress: self.on_tile(Quantity::Stress, tile).cells()[within],
            headings: std::array::from_fn(|index| heading(index) * per_area),
        })
    }

    fn walk_now(&self) -> Walk<'_> {
        self.router.walk(&self.site, &self.slowdowns, self.hazards.stress())
    }

    fn each_tile<T: Send>(&self, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        (0..self.people.tiles.len()).into_par_iter().with_min_len(256).map(work).collect()
    }

    fn flow_on(&self, tile: usize) -> [Tile; 2] {
        let mut sums = [Tile::ZERO; 2];
        if !self.people.tiles[tile].is_occupied() {
            return sums;
        }
        for (_, momentum) in self.people.momenta(&self.walk_now(), tile, |_| true) {
            sums.iter_mut().zip(&momentum).for_each(|(sum, along)| sum.add(along));
        }
        let top_speed = self.site.speeds.fastest as f32;
        let mut flows = sums.map(|sum| self.site.floor.per_square_metre(tile, sum).map(|flow| flow * top_speed));
        self.service.add_flow_of_waiting(&self.site, &self.people, tile, &mut flows);
        flows
    }

    fn on_tile(&self, quantity: Quantity, tile: usize) -> Tile {
        let density = || self.site.floor.per_square_metre(tile, self.people.on(tile));
        let carried = |scalar: Carried| self.site.floor.per_square_metre(tile, self.people.carried_on(tile, scalar));
        match (quantity, self.hazards.exposure()) {
            (Quantity::Density, _) => density(),
            (Quantity::CrowdedTime, _) => self.measuring.census().crowded_time.0[tile],
            (Quantity::HeldUp, _) => self.held_up_on(tile),
            (Quantity::Stuck, _) => self.stuck_on(tile),
            (Quantity::Stress, _) => {
                let usual = || Tile::filled(self.site.plan.usual_stress() as f32);
                let stress = self.hazards.stress().map_or_else(usual, |stress| stress.0[tile]);
                stress.zip(&density(), |stress, density| if density > TOO_FEW { stress } else { 0.0 })
            }
            (_, None) => Tile::ZERO,
            (Quantity::Spreaders, _) => carried(Carried::Spreaders),
            (Quantity::Exposure, _) => {
                let mut others = carried(Carried::Spreaders).map(|spreaders| -spreaders);
                others.add(&density());
                per_person(carried(Carried::Exposure), &others).map(|level| level.min(1.0))
            }
            (Quantity::Ambient, Some(exposure)) => {
                exposure.ambient.0[tile].zip(&density(), |level, density| if density > TOO_FEW { level } else { 0.0 })
            }
            (Quantity::PickedUp, Some(exposure)) => self.site.floor.per_square_metre(tile, exposure.picked_up.0[tile]),
        }
    }

    fn held_up_on(&self, tile: usize) -> Tile {
        let mut held = Tile::ZERO;
        if !self.people.tiles[tile].is_occupied() {
            return held;
        }
        for (block, [x, y]) in self.people.momenta(&self.walk_now(), tile, |_| true) {
            let free = self.router.speed(block.stream) * self.site.plan.model.quality as f32;
            let moving = x
                .zip(&y, |x, y| (x * x + y * y).sqrt())
                .zip(&self.site.floor.terrain[tile].quality, |speed, zone| speed / (zone * free).max(1e-9));
            held.add(&block.people().zip(&moving, |people, moving| (people - moving).max(0.0)));
        }
        self.site.floor.per_square_metre(tile, held)
    }

    fn stuck_on(&self, tile: usize) -> Tile {
        let (mut stuck, is_jammed) = (Tile::ZERO, self.outcome == Some(Outcome::Jammed));
        for block in &self.people.tiles[tile].blocks {
            if let Some(route) = self.router.route(block.stream) {
                let is_stuck = route.remaining.0[tile].map(|cost| f32::from(is_jammed || cost.is_infinite()));
                stuck.add(&block.people().times(&is_stuck));
            }
        }
        self.site.floor.per_square_metre(tile, stuck)
    }
}
