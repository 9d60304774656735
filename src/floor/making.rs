//! Makes the cells of a sheet, and all that the solver needs to know about each.

use super::own_flows::OwnFlows;
use super::terrain::Faces;
use super::{Cells, Deck, Field, Floor, Landing, Outline, Sheet, Terrain, Walls, apertures, clearance, scan};
use crate::scenario::{Model, Plan, Term};

impl Floor {
    /// It has the closed exits too, until `with_exits_of` seals them. `door_flow` is that of doors without their own.
    pub fn new(Sheet { mut decks, as_drawn, lattice, outline }: Sheet, plan: &Plan, door_flow: f64) -> Self {
        let (model, walls) = (&plan.model, Walls::of(&outline.open));
        let cells = Cells::cut(&outline.open, lattice);
        let apertures = [0, 1].map(|axis| apertures::across(axis, &cells, &outline.open, &walls));
        Deck::find_tiles(&mut decks, &cells.grid);
        let [quality, mut cost] = quality_and_cost(&outline, &cells, model);
        let jambs = walls.jambs(&outline.open, model.constants.widest_doorway);
        if model.has(Term::CornerBerth) {
            clearance::charge_for_corners(&mut cost, &cells, &jambs, &model.constants);
            clearance::charge_for_cracks(&mut cost, &cells, &jambs, &model.constants);
        }
        let own_flows = OwnFlows::of(plan, &decks, door_flow);
        let mut floor = Self {
            has_own_door_flows: !own_flows.is_empty(),
            outline,
            decks,
            landings: Vec::new(),
            lattice: as_drawn,
            walls,
            cells,
            terrain: Vec::new(),
            cost,
            exits: Vec::new(),
            thresholds: vec![Vec::new(); plan.exits.len()],
        };
        floor.exits = floor.outline.exits.iter().map(|region| floor.target(region)).collect();
        floor.landings = floor.find_landings(plan);
        let mut doorways = [0, 1].map(|_| floor.grid().field(0.0));
        if model.has(Term::Doorways) {
            floor.share_out_gaps(&jambs, &apertures, (&model.constants, &own_flows), &mut doorways);
            floor.thresholds = floor.share_out_thresholds(&apertures, &own_flows, &mut doorways);
        }
        let barred = floor.barred_steps(model.constants.one_way_tolerance);
        floor.terrain = Terrain::of_all(&floor.cells, &Faces { apertures, doorways, barred }, &quality);
        floor
    }

    /// In the order of the connectors, and of each one's storeys.
    fn find_landings(&self, plan: &Plan) -> Vec<Landing> {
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
}

/// The α of the zone in each cell, and what a route pays to cross it.
fn quality_and_cost(outline: &Outline, cells: &Cells, model: &Model) -> [Field; 2] {
    let (mut quality, mut cost) = (cells.grid.field(1.0), cells.grid.field(1.0));
    for surface in &outline.surfaces {
        let is_avoided = surface.is_effective_area && model.has(Term::EffectiveAreaCost);
        let slowness = if model.has(Term::ZoneCost) { 1.0 / surface.quality.max(1e-3) } else { 1.0 };
        let price = slowness * if is_avoided { model.constants.effective_area_cost } else { 1.0 };
        for cell in scan::centers(&surface.region, &cells.grid.lattice).filter_map(|at| cells.open_at(at)) {
            (quality[cell], cost[cell]) = (surface.quality as f32, price as f32);
        }
    }
    [quality, cost]
}
