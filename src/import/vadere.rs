//! The topography of a Vadere scenario, with who comes in where and makes for which target.

use serde_json::Value;

use super::sketch::{Figure, Fill, Party, Sketch, Unit};
use super::{Role, geojson};
use crate::scenario::limits::{MAX_PEOPLE, MAX_TIME};
use crate::scenario::{Point, Region, Shape, point};

fn outline(shape: &Value) -> Option<Vec<Point>> {
    let at = |own: &Value| Some(point(own["x"].as_f64()?, own["y"].as_f64()?));
    if let Some(points) = shape["points"].as_array() {
        return points.iter().map(at).collect();
    }
    let shape = match shape["radius"].as_f64() {
        Some(radius) => Shape::Circle {
            center: at(&shape["center"]).or_else(|| at(shape)).filter(|_| (0.0..1e4).contains(&radius))?,
            radius,
        },
        None => {
            let (from, size) = (at(shape)?, point(shape["width"].as_f64()?, shape["height"].as_f64()?));
            return Some(crate::scenario::Bounds::between(from, from + size).corners().to_vec());
        }
    };
    Region::of(&shape).rings.pop()
}

pub fn read(text: &str) -> Result<Sketch, String> {
    let document = geojson::parse(text)?.pop().unwrap_or_default();
    let topography = &document["scenario"]["topography"];
    let bounds = outline(&topography["attributes"]["bounds"])
        .ok_or("it has no scenario.topography.attributes.bounds, as Vadere's scenarios do")?;
    let mut sketch = Sketch::new(Unit::Metres);
    let border =
        topography["attributes"]["boundingBoxWidth"].as_f64().filter(|_| topography["attributes"]["bounded"] != false);
    let bounds = crate::scenario::Bounds::around(bounds).unwrap_or_default().grown(-border.unwrap_or(0.0));
    let floor = sketch.layer("bounds", Some(Role::Floor));
    sketch.add(floor, Figure::area(vec![bounds.corners().to_vec()], Fill::Holes))?;
    for (list, role) in [("obstacles", Role::Obstacle), ("targets", Role::Exit), ("sources", Role::Crowd)] {
        for (index, entry) in topography[list].as_array().into_iter().flatten().enumerate() {
            let ring = outline(&entry["shape"])
                .ok_or_else(|| format!("{list}.{index}.shape is no rectangle, polygon or circle"))?;
            if role == Role::Exit && !absorbs(entry) {
                sketch.notes.count("Skipped, as people only pass through them", "target");
                continue;
            }
            let mut figure = Figure::area(vec![ring], Fill::Holes);
            match role {
                Role::Exit => figure.name = name_of(entry),
                Role::Crowd => figure.party = party(entry, &document["scenario"]),
                _ => {}
            }
            let layer = sketch.layer(list, Some(role));
            sketch.add(layer, figure)?;
        }
    }
    let others = [
        ("stairs", "stair"),
        ("dynamicElements", "single pedestrian"),
        ("targetChangers", "target changer"),
        ("absorbingAreas", "absorbing area"),
    ];
    for (list, thing) in others {
        topography[list].as_array().into_iter().flatten().for_each(|_| sketch.notes.count("Skipped", thing));
    }
    Ok(sketch)
}

fn absorbs(target: &Value) -> bool {
    target["absorbing"] != false && target["absorber"]["enabled"] != false
}

fn name_of(target: &Value) -> Option<String> {
    Some(format!("target {}", target["id"].as_i64()?))
}

/// A source lets so many people in at each of its events. Older releases of Vadere have other names for the same.
fn party(source: &Value, scenario: &Value) -> Party {
    let spawner = &source["spawner"];
    let either = |new: &str, old: &str| spawner[new].as_f64().or(source[old].as_f64()).filter(|own| *own >= 0.0);
    let finish = scenario["attributesSimulation"]["finishTime"].as_f64().unwrap_or(f64::INFINITY).min(MAX_TIME / 2.0);
    let start = either("constraintsTimeStart", "startTime").unwrap_or(0.0).min(finish).max(0.0);
    let span = (either("constraintsTimeEnd", "endTime").unwrap_or(0.0).min(finish) - start).max(0.0);
    let gap = |own: &Value| {
        let by_rate = || Some(1.0 / own["numberPedsPerSecond"].as_f64()?);
        own["updateFrequency"].as_f64().or_else(by_rate).or(own["mean"].as_f64()).or(own[0].as_f64())
    };
    let gap = gap(&spawner["distribution"]).or_else(|| gap(&source["distributionParameters"]));
    let gap = gap.filter(|gap| *gap > 0.0).unwrap_or(1.0);
    let (each, most) =
        (either("eventElementCount", "spawnNumber"), either("constraintsElementsMax", "maxSpawnNumberTotal"));
    let people = each.map(|each| (each * ((span / gap + 1e-9).floor() + 1.0)).min(most.unwrap_or(MAX_PEOPLE)));
    let events = people.zip(each).map_or(1.0, |(people, each)| (people / each).ceil());
    let targets = || scenario["topography"]["targets"].as_array().into_iter().flatten();
    let mut route = source["targetIds"].as_array().into_iter().flatten();
    let goal = route.find_map(|id| name_of(targets().find(|own| own["id"] == *id && absorbs(own))?));
    Party {
        people,
        goal,
        release: (events > 1.0 || start > 0.0).then(|| [start, (events.max(1.0) * gap).min(MAX_TIME / 2.0)]),
    }
}
