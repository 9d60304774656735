//! IFC 2x3 and 4. Each storey is its walkable surfaces, with the walls cut a little above them.

mod elements;
mod floors;
mod solids;
mod stairs;
mod structure;

use super::Role;
use super::geometry::{Strip, meet, offset};
use super::sketch::{Figure, Fill, Link, Sketch, Trust, Unit};
use crate::progress;
use crate::scenario::{Region, Shape};
use elements::Element;
use floors::{CUTS, Floor, Model, STEP};
use stairs::Way;
use structure::{Fact, Part, Structure};

/// In metres: storeys that are nearer to each other are one.
const SAME: f64 = 0.6;
/// In m²: a larger slab is a floor.
const LARGEST_LANDING: f64 = 15.0;
/// In metres: a door within this height of the street may still lead onto it.
const HALF_STOREY: f64 = 1.6;

struct Storey {
    name: String,
    /// Of its floor, as the shapes have it.
    height: f64,
    elevation: Option<f64>,
}

pub fn read(bytes: &[u8]) -> Result<Sketch, String> {
    if !bytes.windows(12).take(200).any(|start| start == b"ISO-10303-21") {
        return Err("it does not start with ISO-10303-21, as an IFC file does".into());
    } else if !bytes.windows(16).rev().take(4096).any(|end| end == b"END-ISO-10303-21") {
        return Err("it does not end with END-ISO-10303-21; the file may be cut short".into());
    }
    let structure = Structure::of(bytes)?;
    let mut sketch = Sketch::new(Unit::Metres);
    let elements = elements::of(bytes, &structure, &mut sketch.notes)?;
    let model = Model::new(&structure, &elements);
    let (storeys, ways) = storeys(&model, &mut sketch);
    let heights: Vec<f64> = storeys.iter().map(|own| own.height).collect();
    let mut floors = Vec::new();
    for (index, storey) in storeys.iter().enumerate() {
        progress::tell(format!("cutting the storey {}", storey.name));
        let within = ways.iter().filter(|way| way.storeys(&heights) == Some([index; 2]));
        let steps: Vec<(Region, [f64; 2])> =
            within.map(|way| (offset(&way.solid.strip().region(), 0.05), way.heights())).collect();
        let floor = model.floor(index, &heights, &steps);
        draw_storey(&mut sketch, &model, storey, &floor, &steps)?;
        floors.push(floor);
    }
    let street = street(&model, &storeys, &floors).ok_or("it has no spaces, slabs or walls with a shape")?;
    sketch.heights = storeys.iter().map(|own| (own.name.clone(), own.height - heights[street])).collect();
    draw_doors(&mut sketch, &model, &storeys, &floors, street)?;
    draw_links(&mut sketch, &model, &storeys, &floors, &ways)?;
    Ok(sketch)
}

/// Those that people use, from the lowest up, and the ways between them.
fn storeys(model: &Model, sketch: &mut Sketch) -> (Vec<Storey>, Vec<Way>) {
    let floor_of = |storey: Option<u32>| {
        let median = |part: Part, end: usize| {
            let is_in_it =
                |own: &&Element| storey.is_none_or(|storey| model.structure.lineage(own.id).any(|id| id == storey));
            let mut heights: Vec<f64> = model.all(part).filter(is_in_it).map(|own| own.heights[end]).collect();
            heights.sort_by(f64::total_cmp);
            heights.get(heights.len() / 2).copied()
        };
        median(Part::Space, 0)
            .or_else(|| median(Part::Door, 0))
            .or_else(|| median(Part::Wall, 0))
            .or_else(|| median(Part::Slab, 1))
    };
    let storey = |(id, own): (&u32, &structure::Storey)| {
        Some(Storey { name: own.name.clone(), height: floor_of(Some(*id))?, elevation: own.elevation })
    };
    let mut all: Vec<Storey> = model.structure.storeys.iter().filter_map(storey).collect();
    if all.is_empty() {
        all.extend(floor_of(None).map(|height| Storey { name: "ground".into(), height, elevation: None }));
    }
    all.sort_by(|a, b| a.height.total_cmp(&b.height));
    let heights: Vec<f64> = all.iter().map(|own| own.height).collect();
    let slabs =
        model.all(Part::Slab).filter(|own| own.assembly.is_none() && own.solid.footprint().area() > LARGEST_LANDING);
    let ways = stairs::ways(
        model.elements,
        &slabs.map(|own| own.heights[1]).chain(heights.iter().copied()).collect::<Vec<_>>(),
    );
    let ends = ways.iter().filter_map(|way| way.storeys(&heights)).filter(|[foot, head]| foot != head).flatten();
    let used: Vec<f64> =
        model.all(Part::Door).map(|own| own.heights[0]).chain(ends.map(|storey| heights[storey])).collect();
    let is_used = |storey: &Storey| used.iter().any(|end| (end - storey.height).abs() < SAME);
    if all.iter().any(is_used) {
        for Storey { name, .. } in all.extract_if(.., |own| !is_used(own)) {
            sketch.notes.say(format!("The storey `{name}` was left out, as no door or stair leads to it."));
        }
    }
    all.dedup_by(|upper, lower| upper.height - lower.height < SAME);
    (all, ways)
}

/// Its frame is wider than the way through it.
fn doors<'a>(model: &Model<'a>, floor: &Floor) -> impl Iterator<Item = (&'a Element, Strip)> {
    model
        .all(Part::Door)
        .filter(|own| floor.bears(own.heights[0]))
        .map(|own| (own, own.solid.strip().lengthened(-0.07)))
}

/// Of the storeys with a door onto the open air, the one that the file puts nearest to the ground, or else the lowest.
fn street(model: &Model, storeys: &[Storey], floors: &[Floor]) -> Option<usize> {
    let has_outer_door =
        |storey: usize| doors(model, &floors[storey]).any(|(_, door)| Floor::sides(&floors[storey].indoors, door) == 1);
    let apart = |storey: usize| storeys[storey].elevation.unwrap_or(storeys[storey].height).abs();
    (0..storeys.len()).min_by(|a, b| has_outer_door(*b).cmp(&has_outer_door(*a)).then(apart(*a).total_cmp(&apart(*b))))
}

fn add(sketch: &mut Sketch, storey: &Storey, (layer, role): (&str, Role), figure: Figure) -> Result<(), String> {
    let layer = sketch.layer(layer, Some(role));
    sketch.add(layer, Figure { levels: vec![storey.name.clone()], ..figure })
}

fn draw_storey(
    sketch: &mut Sketch,
    model: &Model,
    storey: &Storey,
    floor: &Floor,
    steps: &[(Region, [f64; 2])],
) -> Result<(), String> {
    let mut add_areas = |layer: (&str, Role), region: &Region| {
        region
            .pieces()
            .into_iter()
            .try_for_each(|piece| add(sketch, storey, layer, Figure::area(piece.rings, Fill::Holes)))
    };
    add_areas(("spaces and slabs", Role::Floor), &floor.whole)?;
    add_areas(("outdoor slabs", Role::Ignore), &floor.outdoors)?;
    let stepped = offset(&Region::union_of(steps.iter().map(|own| own.0.clone())), 0.05);
    for (index, terrace) in floor.terraces.iter().enumerate() {
        for other in floor.terraces[..index].iter().filter(|other| (other.height - terrace.height).abs() > STEP) {
            let ledge = offset(&terrace.region, 0.02).within(&offset(&other.region, 0.02));
            add_areas(("ledges", Role::Obstacle), &ledge.minus(&stepped))?;
        }
    }
    // What hangs on a wall is in nobody's way.
    let standing = |part: Part| model.all(part).filter(|own| own.assembly.is_none() && floor.bears(own.heights[0]));
    standing(Part::Furniture).try_for_each(|own| add_areas(("furniture", Role::Ignore), &own.solid.footprint()))?;
    let is_level = |own: &&Element| (0.6..1.4).contains(&(own.heights[1] - own.heights[0]));
    let railings = Region::union_of(standing(Part::Railing).filter(is_level).map(|own| own.solid.footprint()));
    add_areas(("railings", Role::Obstacle), &offset(&railings, 0.01))?;
    for (part, layer) in [(Part::Wall, ("walls and windows", Role::Wall)), (Part::Column, ("columns", Role::Obstacle))]
    {
        for wall in model.all(part).filter(|own| own.assembly.is_none()) {
            // A wall beside a ledge is cut above the higher side, where its doors are.
            let ground = offset(&wall.solid.strip().region(), 0.1);
            let beside = floor.terraces.iter().filter(|own| floor.terraces.len() > 1 && meet(&own.region, &ground));
            let height = beside.map(|own| own.height).reduce(f64::max).unwrap_or(storey.height);
            let cuts =
                CUTS.iter().map(|cut| height + cut).filter(|cut| (wall.heights[0]..wall.heights[1]).contains(cut));
            cuts.flat_map(|cut| model.section(wall, cut)).try_for_each(|figure| add(sketch, storey, layer, figure))?;
        }
    }
    Ok(())
}

/// A door with floor on one side only is an exit, unless it is called an inner one or leads onto a balcony.
fn draw_doors(
    sketch: &mut Sketch,
    model: &Model,
    storeys: &[Storey],
    floors: &[Floor],
    street: usize,
) -> Result<(), String> {
    let (mut exits, mut doubtful) = (Vec::new(), Vec::new());
    for (index, (storey, floor)) in storeys.iter().zip(floors).enumerate() {
        for (element, door) in doors(model, floor) {
            let (is_external, is_fire_exit) =
                (model.is_external(element), model.structure.says(element.id, Fact::FireExit) == Some(true));
            let is_onto_a_slab = Floor::sides(&floor.outdoors, door) > 0;
            let is_out = is_external == Some(true) || is_fire_exit;
            match (Floor::sides(if is_out { &floor.whole } else { &floor.indoors }, door), is_external) {
                (2, _) => {
                    let body = Strip { width: door.width.max(0.1), ..door }.region();
                    add(sketch, storey, ("doors", Role::Door), Figure::area(body.rings, Fill::Holes))?;
                    doubtful.extend((index == street && is_external == Some(true)).then_some(door));
                }
                (1, _) if is_fire_exit && is_external != Some(false) => exits.push((index, door, Trust::Stated)),
                (1, Some(true)) if index == street => exits.push((index, door, Trust::Stated)),
                (1, Some(true)) if !is_onto_a_slab || index < street => exits.push((index, door, Trust::Guessed)),
                (1, None) if (storey.height - storeys[street].height).abs() < HALF_STOREY => {
                    exits.push((index, door, Trust::Guessed))
                }
                (1, Some(false)) => {
                    sketch.notes.count("Left shut, as they are inner doors with no floor behind them", "door")
                }
                (1, _) => sketch
                    .notes
                    .count("Left shut, as they are above or below the street and may lead onto a balcony", "door"),
                _ => sketch.notes.count("Skipped for having no floor on either side", "door"),
            }
        }
    }
    if exits.is_empty() {
        // Outer doors onto a porch that counts as floor, and doorways with no door in them.
        let cut = storeys[street].height + CUTS[0];
        let bare = model.all(Part::Wall).flat_map(|wall| model.openings(wall, cut)).map(|own| own.solid.strip());
        let bare = bare.filter(|own| Floor::sides(&floors[street].indoors, *own) == 1);
        exits.extend(bare.chain(doubtful).map(|door| (street, door, Trust::Guessed)));
    }
    exits.into_iter().try_for_each(|(storey, door, trust)| {
        add(
            sketch,
            &storeys[storey],
            ("outer doors", Role::Exit),
            Figure { trust, ..Figure::path(vec![door.from, door.to], false) },
        )
    })
}

fn draw_links(
    sketch: &mut Sketch,
    model: &Model,
    storeys: &[Storey],
    floors: &[Floor],
    ways: &[Way],
) -> Result<(), String> {
    let layer =
        sketch.layer_because("stairs", Role::Ignore, "Layers that are no part of a floor, and only join storeys");
    let heights: Vec<f64> = storeys.iter().map(|own| own.height).collect();
    let names = |some: &[usize]| some.iter().map(|storey| storeys[*storey].name.clone()).collect();
    for way in ways {
        let Some([foot, head]) = way.storeys(&heights) else {
            sketch.notes.count("Skipped, as no storey lies at one of their ends", "flight");
            continue;
        };
        let calls_at = |storey: &usize| {
            let near = way.treads.iter().filter(|own| (own.height - heights[*storey]).abs() < STEP);
            let mut landings = near.map(|own| Region::of(&Shape::Circle { center: own.middle, radius: 2.0 }));
            [foot, head].contains(storey) || landings.any(|landing| meet(&landing, &floors[*storey].whole))
        };
        for pair in (foot..=head).filter(calls_at).collect::<Vec<_>>().windows(2) {
            let low = if pair[0] == foot { f64::NEG_INFINITY } else { heights[pair[0]] };
            let high = if pair[1] == head { f64::INFINITY } else { heights[pair[1]] };
            let well =
                || Figure { link: Some(way.link), ..Figure::area(way.solid.strip().region().rings, Fill::Holes) };
            sketch.add(layer, Figure { levels: names(pair), ..way.figure([low, high]).unwrap_or_else(well) })?;
        }
    }
    for car in model.all(Part::Lift) {
        let passed: Vec<usize> = (0..storeys.len())
            .filter(|own| (car.heights[0] - SAME..car.heights[1] - SAME).contains(&heights[*own]))
            .collect();
        // A car is drawn where it waits, and a shaft as far as it goes.
        let served = if passed.len() > 1 { passed } else { (0..storeys.len()).collect() };
        let shaft = Figure::area(car.solid.strip().region().rings, Fill::Holes);
        sketch.add(layer, Figure { link: Some(Link::Lift), levels: names(&served), ..shaft })?;
    }
    Ok(())
}
