//! What a plan's ceilings, ventilation and cleaners come to at each node.

use super::mesh::{Mesh, OUTDOORS};
use crate::floor::Floor;
use crate::scenario::{Air, Plan, Region};

pub const HOUR: f64 = 3600.0;

/// Rates are per second.
#[derive(Debug)]
pub struct Ventilation {
    /// In m³.
    pub volumes: Vec<f64>,
    /// Changes of outdoor air, and of all clean air, with the filters and the cleaners.
    pub outdoor: Vec<f64>,
    pub clean: Vec<f64>,
    /// K times the height, in m³/s.
    pub conductivities: Vec<f64>,
    /// By opening, the m³/s that it exchanges.
    pub flows: Vec<f64>,
}

/// Parts of nodes, each with its area and its air.
fn parts(mesh: &Mesh, floor: &Floor, plan: &Plan, air: Air) -> Vec<(usize, f64, [f64; 4])> {
    let cells = &mesh.space.cells;
    // Most cells have the same air as many others, so each only holds its place in a list.
    let (mut kinds, mut kind_of) = (vec![air], vec![0_u32; cells.grid.cell_count()]);
    for (storey, item) in plan.ventilation() {
        let mut covered = std::collections::BTreeMap::new();
        for cell in mesh.space.cells_in(&Region::of(&item.shape()).shifted(floor.decks[storey].shift)) {
            kind_of[cell] = *covered.entry(kind_of[cell]).or_insert_with(|| {
                kinds.push(kinds[kind_of[cell] as usize].under(item));
                kinds.len() as u32 - 1
            });
        }
    }
    let per_area = |air: Air| {
        [1.0, air.air_changes / HOUR, (air.air_changes + air.filtered) / HOUR, air.diffusivity()]
            .map(|own| own * air.height)
    };
    let of_cell = |cell: usize| {
        (mesh.home(cell), f64::from(cells.volume[cell]) * floor.cell_area(), per_area(kinds[kind_of[cell] as usize]))
    };
    let shafts = mesh.shafts.iter().flat_map(|shaft| {
        let height = if shaft.length.is_some() { air.height } else { plan.model.constants.car_height };
        shaft.nodes.clone().map(move |node| (node, mesh.nodes[node].area, per_area(Air { height, ..air })))
    });
    // What is breathed out there is gone at once.
    let outdoors = (OUTDOORS, 1.0, [1e6; 4]);
    cells.open().map(of_cell).chain(shafts).chain([outdoors]).collect()
}

impl Ventilation {
    pub fn new(mesh: &Mesh, floor: &Floor, plan: &Plan, air: Air) -> Self {
        let [mut volumes, mut outdoor, mut clean, mut conductivities] = [(); 4].map(|()| vec![0.0; mesh.nodes.len()]);
        for (node, area, [height, outdoor_air, clean_air, conductivity]) in parts(mesh, floor, plan, air) {
            volumes[node] += area * height;
            outdoor[node] += area * outdoor_air;
            clean[node] += area * clean_air;
            conductivities[node] += conductivity * area / mesh.nodes[node].area;
        }
        for cleaner in &plan.air_cleaners {
            let region = Region::of(&cleaner.shape).shifted(floor.decks[plan.storey_of(&cleaner.storey)].shift);
            mesh.shares_in(&region)
                .into_iter()
                .for_each(|(node, share)| clean[node] += share * cleaner.per_hour / HOUR);
        }
        for rates in [&mut outdoor, &mut clean] {
            rates.iter_mut().zip(&volumes).for_each(|(rate, volume)| *rate /= volume);
        }
        let in_series = |[a, b]: [f64; 2]| if a + b > 0.0 { 2.0 * a * b / (a + b) } else { 0.0 };
        let flows = mesh.openings.iter().map(|own| own.shape * in_series(own.nodes.map(|node| conductivities[node])));
        Self { flows: flows.collect(), volumes, outdoor, clean, conductivities }
    }
}
