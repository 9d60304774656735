//! The topography of a Vadere scenario.

use serde_json::Value;

use super::sketch::{Figure, Fill, Sketch, Unit};
use super::{Role, geojson};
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
            if entry["absorbing"] == false || entry["absorber"]["enabled"] == false {
                sketch.notes.count("Skipped, as people only pass through them", "target");
                continue;
            }
            let number = entry["spawnNumber"].as_f64().or(entry["spawner"]["eventElementCount"].as_f64());
            let figure =
                Figure { people: number.filter(|people| *people >= 0.0), ..Figure::area(vec![ring], Fill::Holes) };
            let layer = sketch.layer(list, Some(role));
            sketch.add(layer, figure)?;
        }
    }
    sketch.notes.say("Only the topography was read. Each source is one crowd, and everyone takes the quickest exit.");
    Ok(sketch)
}
