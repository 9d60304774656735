//! IFC 2x3 and 4. Each storey is cut a little above its floor.

mod solids;

use std::collections::{BTreeMap, HashMap};

use ifc_lite_core::{EntityDecoder, EntityScanner};

use super::Role;
use super::geometry::{Strip, offset};
use super::sketch::{Figure, Fill, Link, Sketch, Unit};
use crate::scenario::Region;
use crate::scenario::limits::MAX_STOREYS;
use solids::Solid;

/// In metres above the floor: where walls are cut, and how far a floor may lie from its storey's.
const CUTS: [f64; 2] = [0.45, 1.25];
const STEP: f64 = 0.6;
/// In metres: half the thickest wall that lies between two spaces, and how far beside a door floor is looked for.
const BETWEEN: f64 = 0.3;
const BESIDE: f64 = 0.7;
const MAX_ENTITIES: usize = 5_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Space,
    Slab,
    Wall,
    Column,
    Door,
    Flight,
    Furniture,
}

fn part(kind: &str) -> Option<Part> {
    Some(
        match kind
            .to_lowercase()
            .trim_start_matches("ifc")
            .trim_end_matches("standardcase")
            .trim_end_matches("elementedcase")
        {
            "space" => Part::Space,
            "slab" => Part::Slab,
            "wall" | "curtainwall" | "plate" | "window" => Part::Wall,
            "column" => Part::Column,
            "door" => Part::Door,
            "stair" | "stairflight" | "ramp" | "rampflight" => Part::Flight,
            "furnishingelement" | "furniture" | "systemfurnitureelement" => Part::Furniture,
            _ => return None,
        },
    )
}

/// What holds what.
#[derive(Default)]
struct Structure {
    storeys: BTreeMap<u32, String>,
    stairs: Vec<u32>,
    parents: HashMap<u32, u32>,
}

impl Structure {
    fn of(bytes: &[u8]) -> Result<Self, String> {
        let (mut found, mut scanner, decoder) = (Self::default(), EntityScanner::new(bytes), EntityDecoder::new(bytes));
        for (count, (id, kind, start, end)) in std::iter::from_fn(|| scanner.next_entity()).enumerate() {
            let entity = || decoder.decode_at_uncached(start, end).ok();
            let mut relate = |parent: usize, children: usize| {
                let entity = entity()?;
                let parent = entity.get_ref(parent)?;
                found.parents.extend(entity.get_refs(children)?.into_iter().map(|child| (child, parent)));
                Some(())
            };
            match kind.to_ascii_uppercase().as_str() {
                _ if count > MAX_ENTITIES => {
                    return Err(format!(
                        "it has too many entities; allowed: {MAX_ENTITIES}. Export only the architecture"
                    ));
                }
                "IFCRELAGGREGATES" => _ = relate(4, 5),
                "IFCRELCONTAINEDINSPATIALSTRUCTURE" => _ = relate(5, 4),
                "IFCSTAIR" => found.stairs.push(id),
                "IFCBUILDINGSTOREY" => {
                    let name = entity()
                        .and_then(|own| Some(own.get_string(2)?.trim().to_owned()))
                        .filter(|name| !name.is_empty());
                    let name = name.filter(|name| found.storeys.values().all(|known| known != name));
                    found.storeys.insert(id, name.unwrap_or_else(|| format!("storey {id}")));
                }
                _ => {}
            }
            if found.storeys.len() > MAX_STOREYS {
                return Err(format!("it has too many storeys; allowed: {MAX_STOREYS}"));
            }
        }
        Ok(found)
    }

    /// The thing itself, and then all that holds it. A damaged file may go round in a circle.
    fn lineage(&self, id: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(id), |own| self.parents.get(own).copied()).take(16)
    }
}

struct Element {
    part: Part,
    id: u32,
    solid: Solid,
    heights: [f64; 2],
}

pub fn read(bytes: &[u8]) -> Result<Sketch, String> {
    if !bytes.windows(12).take(200).any(|start| start == b"ISO-10303-21") {
        return Err("it does not start with ISO-10303-21, as an IFC file does".into());
    } else if !bytes.windows(16).rev().take(4096).any(|end| end == b"END-ISO-10303-21") {
        return Err("it does not end with END-ISO-10303-21; the file may be cut short".into());
    }
    let structure = Structure::of(bytes)?;
    let mut sketch = Sketch::new(Unit::Metres);
    let mut elements: BTreeMap<u32, Element> = BTreeMap::new();
    // The other classes are the shapes of types, which stand nowhere.
    for mesh in
        ifc_lite_processing::process_geometry(bytes).meshes.iter().filter(|mesh| matches!(mesh.geometry_class, 0 | 3))
    {
        let Some(part) = part(&mesh.ifc_type) else { continue };
        let stair = structure
            .lineage(mesh.express_id)
            .find(|id| structure.stairs.contains(id) && matches!(part, Part::Flight | Part::Slab));
        let (id, part) = stair.map_or((mesh.express_id, part), |stair| (stair, Part::Flight));
        let solid = Solid::of(mesh);
        // The layers of a wall touch, so each is cut alone.
        let key = if matches!(part, Part::Wall | Part::Column) { u32::MAX - elements.len() as u32 } else { id };
        elements
            .entry(key)
            .or_insert_with(|| Element { part, id, solid: Solid::default(), heights: [0.0; 2] })
            .solid
            .0
            .extend(solid.0);
    }
    let mut elements: Vec<Element> = elements.into_values().filter(|own| !own.solid.0.is_empty()).collect();
    elements.iter_mut().for_each(|own| own.heights = own.solid.heights());
    let storeys = storeys(&structure, &elements, &mut sketch);
    let first = storeys.first().ok_or("it has no spaces, slabs or walls with a shape")?;
    let street = street_height(&storeys, &elements).unwrap_or(first.1);
    for (name, height) in &storeys {
        draw_storey(&mut sketch, &elements, (name, *height), *height == street)?;
        sketch.heights.push((name.clone(), height - street));
    }
    let nearest = |height: f64| {
        storeys
            .iter()
            .filter(|own| (own.1 - height).abs() < 2.0 * STEP)
            .min_by(|a, b| (a.1 - height).abs().total_cmp(&(b.1 - height).abs()))
    };
    for flight in elements.iter().filter(|own| own.part == Part::Flight) {
        let levels: Vec<String> =
            flight.heights.into_iter().filter_map(nearest).map(|(name, _)| name.clone()).collect();
        match flight.solid.course().filter(|_| levels.len() == 2 && levels[0] != levels[1]) {
            Some((points, width)) => {
                let layer = sketch.layer_because(
                    "stairs",
                    Role::Ignore,
                    "Layers that are no part of a floor, and only join storeys",
                );
                sketch.add(layer, Figure { link: Some(Link::Stair), levels, width, ..Figure::path(points, false) })?;
            }
            None => sketch
                .notes
                .count("Skipped, as no treads were found that lead from one storey to another", "stair or ramp"),
        }
    }
    Ok(sketch)
}

/// Those that people use, from the lowest up, with the heights of their floors as the shapes have them.
fn storeys(structure: &Structure, elements: &[Element], sketch: &mut Sketch) -> Vec<(String, f64)> {
    let floor_of = |storey: Option<u32>| {
        let median = |part: Part, end: usize| {
            let own = elements.iter().filter(|own| {
                own.part == part && storey.is_none_or(|storey| structure.lineage(own.id).any(|id| id == storey))
            });
            let mut heights: Vec<f64> = own.map(|own| own.heights[end]).collect();
            heights.sort_by(f64::total_cmp);
            heights.get(heights.len() / 2).copied()
        };
        median(Part::Space, 0)
            .or_else(|| median(Part::Door, 0))
            .or_else(|| median(Part::Wall, 0))
            .or_else(|| median(Part::Slab, 1))
    };
    let mut all: Vec<(String, f64)> =
        structure.storeys.iter().filter_map(|(id, name)| Some((name.clone(), floor_of(Some(*id))?))).collect();
    if all.is_empty() {
        all.extend(floor_of(None).map(|height| ("ground".into(), height)));
    }
    all.sort_by(|a, b| a.1.total_cmp(&b.1));
    let is_used = |height: f64| {
        let ends = |own: &Element| match own.part {
            Part::Door => vec![own.heights[0]],
            Part::Flight => own.heights.to_vec(),
            _ => Vec::new(),
        };
        elements.iter().flat_map(ends).any(|end| (end - height).abs() < STEP)
    };
    if all.iter().any(|(_, height)| is_used(*height)) {
        for (name, _) in all.extract_if(.., |(_, height)| !is_used(*height)) {
            sketch.notes.say(format!("The storey `{name}` was left out, as no door or stair leads to it."));
        }
    }
    all.dedup_by(|upper, lower| upper.1 - lower.1 < STEP);
    all
}

/// That of the lowest storey with a door onto the open air that is not underground. Higher ones lead onto balconies.
fn street_height(storeys: &[(String, f64)], elements: &[Element]) -> Option<f64> {
    let has_outer_door = |height: &f64| {
        let floor = floor(elements, *height);
        doors(elements, *height).any(|door| floor_beside(door, &floor) == 1)
    };
    let heights = || storeys.iter().map(|(_, height)| *height).filter(has_outer_door);
    heights().find(|height| *height > -1.0).or_else(|| heights().next())
}

/// The spaces and the thresholds between them, or the slabs where the spaces are few.
fn floor(elements: &[Element], height: f64) -> Region {
    let all = |part: Part, end: usize| {
        let own = elements.iter().filter(|own| own.part == part && (own.heights[end] - height).abs() < STEP);
        Region::union_of(own.map(|own| own.solid.footprint()))
    };
    let (spaces, slabs) = (all(Part::Space, 0), all(Part::Slab, 1));
    let (floor, seam) = if spaces.area() > 0.5 * slabs.area() { (spaces, BETWEEN) } else { (slabs, 0.01) };
    floor.plus(&offset(&offset(&floor, seam), -seam))
}

fn doors(elements: &[Element], height: f64) -> impl Iterator<Item = Strip> {
    let own = elements.iter().filter(move |own| own.part == Part::Door && (own.heights[0] - height).abs() < STEP);
    own.map(|own| Strip::around(&own.solid.0.iter().flatten().map(|(at, _)| *at).collect::<Vec<_>>()))
}

fn floor_beside(door: Strip, floor: &Region) -> usize {
    [-BESIDE, BESIDE].into_iter().filter(|side| floor.contains(door.beside(*side))).count()
}

fn draw_storey(
    sketch: &mut Sketch,
    elements: &[Element],
    (name, height): (&str, f64),
    is_at_street: bool,
) -> Result<(), String> {
    let mut add = |(layer, role): (&str, Role), figure: Figure| {
        let layer = sketch.layer(layer, Some(role));
        sketch.add(layer, Figure { levels: vec![name.into()], ..figure })
    };
    let floor = floor(elements, height);
    for piece in floor.pieces() {
        add(("spaces and slabs", Role::Floor), Figure::area(piece.rings, Fill::Holes))?;
    }
    for element in elements {
        let layer = match element.part {
            Part::Wall => ("walls and windows", Role::Wall),
            Part::Column => ("columns", Role::Obstacle),
            // What hangs on a wall is in nobody's way.
            Part::Furniture if (element.heights[0] - height).abs() < STEP => {
                let mut outlines =
                    element.solid.footprint().pieces().into_iter().map(|piece| Figure::area(piece.rings, Fill::Holes));
                outlines.try_for_each(|figure| add(("furniture", Role::Ignore), figure))?;
                continue;
            }
            _ => continue,
        };
        let within =
            CUTS.iter().map(|cut| height + cut).filter(|cut| (element.heights[0]..element.heights[1]).contains(cut));
        within.flat_map(|cut| element.solid.section(cut)).try_for_each(|figure| add(layer, figure))?;
    }
    for door in doors(elements, height) {
        // Its frame is wider than the way through it.
        let door = door.lengthened(-0.07);
        match floor_beside(door, &floor) {
            1 if is_at_street => add(("outer doors", Role::Exit), Figure::path(vec![door.from, door.to], false))?,
            2 => add(
                ("doors", Role::Door),
                Figure::area(Strip { width: door.width.max(0.1), ..door }.region().rings, Fill::Holes),
            )?,
            _ => {}
        }
    }
    Ok(())
}
