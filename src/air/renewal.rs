//! What an edit does to the air. Each place keeps its level, and each body of air keeps all that it held: what a new wall
//! displaces is shared among the rest of that body.

use std::sync::Arc;

use super::Atmosphere;
use super::mesh::{Mesh, OUTDOORS};
use super::mixing::Tracer;
use crate::floor::{Floor, components};

/// A part of a new node that lies in an old one, with its area.
type Overlap = ([usize; 2], f64);

/// `connectors` has, for each of the old ones, its place among the new.
fn overlaps([old, new]: [&Mesh; 2], [old_floor, floor]: [&Floor; 2], connectors: &[Option<usize>]) -> Vec<Overlap> {
    let on_old = old_floor.translator(floor);
    let of_cell = |cell: usize| {
        let at = on_old(new.space.cells.grid.center(cell))?;
        let same = old.space.cells.open_at(old.space.cells.grid.lattice.place_of(at));
        let same = same.filter(|same| old.space.cells.is_whole(*same)).or_else(|| old.space.cell_seen_from(at))?;
        Some(([old.home(same), new.home(cell)], f64::from(new.space.cells.volume[cell]) * floor.cell_area()))
    };
    let shafts = old.shafts.iter().zip(connectors).filter_map(|(was, now)| Some((was, &new.shafts[(*now)?])));
    let of_shafts = shafts.flat_map(|(was, is)| {
        let earlier = move |place: usize| was.nodes.start + place * was.nodes.len() / is.nodes.len();
        is.nodes.clone().enumerate().map(move |(place, node)| ([earlier(place), node], new.nodes[node].area))
    });
    new.space.cells.open().filter_map(of_cell).chain(of_shafts).chain([([OUTDOORS; 2], 1.0)]).collect()
}

impl Atmosphere {
    /// Takes over what the air of an earlier plan held. Quanta that are left no air at all count as removed.
    pub fn inherit(&mut self, old: &Self, floors: [&Floor; 2], connectors: &[Option<usize>]) {
        let (mesh, rooms) = (self.mesh.clone(), self.rooms.clone());
        let (old_volumes, volumes) = (&old.rooms.ventilation.volumes, &rooms.ventilation.volumes);
        (self.given_off, self.removed) = (old.given_off, old.removed);
        let is_same_mesh = Arc::ptr_eq(&old.mesh, &mesh);
        if is_same_mesh && old_volumes == volumes {
            (self.co2, self.quanta, self.inhaled) = (old.co2.clone(), old.quanta.clone(), old.inhaled.clone());
            return;
        }
        let overlaps = match is_same_mesh {
            true => mesh.nodes.iter().enumerate().map(|(node, own)| ([node; 2], own.area)).collect(),
            false => overlaps([&old.mesh, &mesh], floors, connectors),
        };
        let (count, bodies) = components(old.mesh.nodes.len(), old.mesh.openings.iter().map(|opening| opening.nodes));
        // Takes amounts by old node, and gives them by new node, with what is lost.
        let carried = |amounts: &dyn Fn(usize) -> f64| {
            let part = |&([from, to], area): &Overlap| {
                amounts(from) / old_volumes[from] * area * volumes[to] / mesh.nodes[to].area
            };
            let (mut held, mut kept, mut moved) = (vec![0.0; count], vec![0.0; count], vec![0.0; volumes.len()]);
            bodies.iter().enumerate().for_each(|(node, body)| held[*body as usize] += amounts(node).abs());
            overlaps.iter().for_each(|own| kept[bodies[own.0[0]] as usize] += part(own).abs());
            for own in overlaps.iter().filter(|own| part(own) != 0.0) {
                let body = bodies[own.0[0]] as usize;
                moved[own.0[1]] += part(own) / kept[body] * held[body];
            }
            (moved, held.iter().zip(&kept).filter(|(_, kept)| **kept == 0.0).map(|(held, _)| held).sum::<f64>())
        };
        let renewed = |tracer: &Tracer| {
            let (amounts, lost) = carried(&|node| tracer.levels[node] * old_volumes[node]);
            let (fresh, also_lost) = carried(&|node| tracer.fresh[node]);
            let levels = amounts.iter().zip(volumes).map(|(amount, volume)| amount / volume).collect();
            (Tracer { fresh, ..Tracer::at(levels) }, lost + also_lost)
        };
        let lost;
        ((self.co2, _), (self.quanta, lost)) = (renewed(&old.co2), renewed(&old.quanta));
        (self.inhaled, _) = carried(&|node| old.inhaled[node]);
        self.removed += lost;
    }
}
