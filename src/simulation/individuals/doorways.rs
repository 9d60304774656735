//! A doorway passes individuals no faster than it passes the density. Those whom it holds up soon make a crowd.

use std::collections::BTreeMap;

use super::person::Person;
use crate::floor::{Floor, SIDE, TILE_CELLS};
use crate::simulation::site::Site;

/// A crowd's shadow sets its flow. The doorway only keeps its people from passing more than so many times that, as they would
/// while it forms.
const LEEWAY: f64 = 1.4;
/// In metres. A narrower doorway is a sliver that the grid has split off a real one.
const NARROWEST: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
struct Doorway {
    /// In metres.
    width: f64,
    /// For those who walk freely, and for those in a crowd.
    free_at: [f64; 2],
}

/// They are found as people come to them.
#[derive(Clone, Debug, Default)]
pub struct Doorways {
    by_cell: BTreeMap<usize, usize>,
    all: Vec<Doorway>,
}

/// The metres of a doorway that a cell's face on one side stands for.
pub(super) fn width_at(floor: &Floor, cell: usize, side: usize) -> f64 {
    let Some(shares) = &floor.terrain[cell / TILE_CELLS].doorways else { return 0.0 };
    f64::from(shares[side].cells()[cell % TILE_CELLS] * floor.cells.volume[cell]) * floor.grid().lattice.spacing
}

pub(super) fn is_threshold(floor: &Floor, cell: usize) -> bool {
    floor.terrain[cell / TILE_CELLS].thresholds[cell / SIDE % SIDE] >> (cell % SIDE) & 1 == 1
}

impl Doorways {
    fn at(&mut self, floor: &Floor, cell: usize) -> usize {
        if !self.by_cell.contains_key(&cell) {
            let (mut front, mut width) = (vec![cell], 0.0);
            self.by_cell.insert(cell, self.all.len());
            while let Some(cell) = front.pop() {
                width += width_at(floor, cell, 0) + width_at(floor, cell, 1);
                let next = floor.cells.neighbours(cell).filter(|next| is_threshold(floor, *next));
                front.extend(next.filter(|next| self.by_cell.insert(*next, self.all.len()).is_none()));
            }
            self.all.push(Doorway { width, free_at: [f64::NEG_INFINITY; 2] });
        }
        self.by_cell[&cell]
    }

    /// Lets someone through a face as soon as they may within a span of time, and gives when that is. They have that free speed.
    pub fn pass(
        &mut self,
        site: &Site,
        (cell, side): (usize, usize),
        (person, speed): (&Person, f64),
        end: f64,
    ) -> Option<f64> {
        if width_at(&site.floor, cell, side) == 0.0 {
            return Some(person.clock);
        }
        let (model, constants, number) = (&site.plan.model, site.constants(), self.at(&site.floor, cell));
        let Doorway { width, free_at } = &mut self.all[number];
        // A few may pass abreast, if the doorway has been idle.
        let time = person.clock.max(free_at[usize::from(person.is_in_crowd())] - constants.service_slack);
        let flow = site.rules.law().doorway_flow(model, site.plan.usual_stress());
        let headway = person.weight() / (flow * speed * width.max(NARROWEST));
        let headways = [headway, if person.is_in_crowd() { headway / LEEWAY } else { headway }];
        for (free_at, headway) in free_at.iter_mut().zip(headways).filter(|_| time < end) {
            *free_at = free_at.clamp(time, time + constants.service_slack) + headway;
        }
        (time < end).then_some(time)
    }
}
