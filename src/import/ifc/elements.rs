//! The shapes of a model's parts. One that takes too long to build is left out.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use ifc_lite_processing::{Batching, MeshData, OnBatch, ProcessingRequest, process};

use super::solids::Solid;
use super::structure::{Part, Structure};
use crate::import::notes::Notes;
use crate::progress;

/// Seconds for one shape, and for each megabyte that is scanned before the first.
const PATIENCE: f64 = 8.0;
const PER_MEGABYTE: f64 = 0.3;

pub struct Element {
    pub part: Part,
    pub id: u32,
    /// The stair or ramp that it is a part of.
    pub assembly: Option<u32>,
    pub solid: Solid,
    /// Its lowest and its highest.
    pub heights: [f64; 2],
}

pub fn of(bytes: &[u8], structure: &Structure, notes: &mut Notes) -> Result<Vec<Element>, String> {
    // Cutting an opening out of a solid is what takes time, and may never end. A plan needs it only in two dimensions.
    let mut uncut = bytes.to_vec();
    structure.cuts.iter().for_each(|name| uncut[name.clone()].fill(b'X'));
    let parts: HashMap<u32, Part> = structure.products.iter().filter_map(|own| Some((own.id, own.part?))).collect();
    let ids = structure.products.iter().filter(|own| own.part.is_some()).map(|own| own.id).collect();
    let (uncut, patience) = (Arc::new(uncut), PATIENCE + PER_MEGABYTE * bytes.len() as f64 / 1e6);
    let build = move |ids: &[u32], built: &Sender<(u32, Solid)>| {
        let request = ProcessingRequest::default().batching(Batching::new(1, 1)).retain_meshes(false);
        let pass_on = |meshes: &[MeshData], _, _| {
            // The other classes are the shapes of types, which stand nowhere.
            let placed = meshes.iter().filter(|mesh| matches!(mesh.geometry_class, 0 | 3));
            if placed.map(|mesh| built.send((mesh.express_id, Solid::of(mesh)))).any(|sent| sent.is_err()) {
                std::panic::resume_unwind(Box::new("the import was given up"));
            }
        };
        process(&uncut, &request.ids(Some(Arc::new(ids.iter().copied().collect()))), &mut OnBatch::new(pass_on));
    };
    let (solids, slow) = progress::in_time(ids, patience, build)?;
    let mut elements: BTreeMap<(u32, usize), Element> = BTreeMap::new();
    for (number, (id, solid)) in solids.into_iter().enumerate().filter(|(_, (_, solid))| !solid.0.is_empty()) {
        let Some(&part) = parts.get(&id) else { continue };
        let assembly = structure.lineage(id).find(|own| structure.assemblies.contains(own));
        // The layers of a wall touch, so each is cut alone.
        let key = (id, if matches!(part, Part::Wall | Part::Column) { number } else { 0 });
        let blank = || Element { part, id, assembly, solid: Solid::default(), heights: [0.0; 2] };
        elements.entry(key).or_insert_with(blank).solid.0.extend(solid.0);
    }
    for product in &structure.products {
        if slow.contains(&product.id) {
            notes.say_first(format!(
                "#{} ({}) was skipped, as its shape took too long to build.",
                product.id, product.kind
            ));
        } else if product.part.is_none() {
            notes.count("Skipped, as they neither bear people nor stand in their way", &product.kind);
        } else if elements.range((product.id, 0)..=(product.id, usize::MAX)).next().is_none() {
            notes.count("Skipped, as their shapes could not be read", &product.kind);
        }
    }
    Ok(elements.into_values().map(|own| Element { heights: own.solid.heights(), ..own }).collect())
}
