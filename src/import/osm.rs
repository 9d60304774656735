//! OpenStreetMap's XML, as the features that its GeoJSON would have.

use std::collections::HashMap;

use serde_json::{Map, Value, json};
use usvg::roxmltree::Node;

use super::sketch::{MAX_POINTS, Sketch};
use super::{geojson, svg};
use crate::scenario::{Point, Region, point};

fn children<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    // JOSM keeps what was deleted until it is uploaded.
    node.children().filter(move |own| own.has_tag_name(name) && own.attribute("action") != Some("delete"))
}

fn tags(node: Node) -> Map<String, Value> {
    children(node, "tag").filter_map(|tag| Some((tag.attribute("k")?.into(), tag.attribute("v")?.into()))).collect()
}

fn feature(tags: Map<String, Value>, kind: &str, coordinates: Value) -> Value {
    json!({ "type": "Feature", "properties": tags, "geometry": { "type": kind, "coordinates": coordinates } })
}

fn pairs(path: &[Point]) -> Value {
    path.iter().map(|p| json!([p.x, p.y])).collect()
}

/// Joins ways end to end.
fn rings(mut ways: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = ways.pop() {
        while let Some(end) = ring.last().filter(|end| Some(*end) != ring.first())
            && let Some(next) = ways.iter().position(|way| way.first() == Some(end) || way.last() == Some(end))
        {
            let mut way = ways.swap_remove(next);
            if way.first() != Some(end) {
                way.reverse();
            }
            ring.extend(&way[1..]);
        }
        rings.extend(Some(ring).filter(|ring| ring.len() > 3));
    }
    rings
}

pub fn read(text: &str) -> Result<Sketch, String> {
    let document = svg::parse(text.trim_start())?;
    let root = document.root_element();
    match root.tag_name().name() {
        "osm" => {}
        "geometry" | "JuPedSim" => return Err(
            "JuPedSim's XML is not read; save its walkable area as WKT, or the drawing that it was made from as DXF"
                .into(),
        ),
        other => return Err(format!("it starts with <{other}>, not with <osm>")),
    }
    let (mut features, mut nodes, mut ways) = (Vec::new(), HashMap::new(), HashMap::new());
    let place = |node: Node| {
        let degrees = |name: &str, most: f64| {
            let text = node.attribute(name).unwrap_or_default();
            let refusal = || {
                format!(
                    "line {}: {name}={text:?}; allowed: -{most} to {most}, with a decimal point",
                    document.text_pos_at(node.range().start).row
                )
            };
            text.trim().parse().ok().filter(|degrees: &f64| degrees.abs() <= most).ok_or_else(refusal)
        };
        Ok::<_, String>(point(degrees("lon", 180.0)?, degrees("lat", 90.0)?))
    };
    for node in children(root, "node") {
        let at = place(node)?;
        nodes.insert(node.attribute("id"), at);
        features.extend(
            Some(tags(node)).filter(|tags| !tags.is_empty()).map(|tags| feature(tags, "Point", json!([at.x, at.y]))),
        );
    }
    // Overpass can write each node's place into the way.
    let places = |way: Node| -> Vec<Option<Point>> {
        children(way, "nd")
            .map(|own| {
                nodes
                    .get(&own.attribute("ref"))
                    .copied()
                    .or_else(|| own.has_attribute("lon").then(|| place(own).ok())?)
            })
            .collect()
    };
    let mut incomplete = Vec::new();
    for way in children(root, "way") {
        let places = places(way);
        if places.contains(&None) {
            incomplete.push(way.attribute("id").unwrap_or_default());
        }
        let path: Vec<Point> = places.into_iter().flatten().collect();
        let tags = tags(way);
        let is = |key: &str, value: &str| tags.get(key).is_some_and(|own| own == value);
        let is_line = is("indoor", "wall")
            || is("area", "no")
            || ["highway", "barrier", "railway"].iter().any(|key| {
                tags.contains_key(*key)
                    && !is(key, "platform")
                    && !is(key, "elevator")
                    && (is("indoor", "yes") || !tags.contains_key("indoor"))
            });
        if path.len() > 3 && path.first() == path.last() && (!is_line || is("area", "yes")) && !tags.is_empty() {
            features.push(feature(tags, "Polygon", json!([pairs(&path)])));
        } else if path.len() > 1 && !tags.is_empty() {
            features.push(feature(tags, "LineString", pairs(&path)));
        }
        ways.insert(way.attribute("id"), path);
    }
    let mut corners = 0;
    for relation in
        children(root, "relation").filter(|own| tags(*own).get("type").is_some_and(|kind| kind == "multipolygon"))
    {
        let members = || children(relation, "member").filter(|own| own.attribute("type") == Some("way")).take(2000);
        corners += members().filter_map(|own| ways.get(&own.attribute("ref"))).map(Vec::len).sum::<usize>();
        if corners > MAX_POINTS / 8 {
            return Err(format!("its relations have too many corners; allowed: {}", MAX_POINTS / 8));
        }
        let [outer, mut inner] = [false, true].map(|is_inner| {
            let own = members().filter(|own| (own.attribute("role") == Some("inner")) == is_inner);
            let path = |own: Node| {
                ways.get(&own.attribute("ref")).cloned().unwrap_or_else(|| places(own).into_iter().flatten().collect())
            };
            rings(own.map(path).filter(|way: &Vec<Point>| way.len() > 1).collect())
        });
        let polygon = |ring: Vec<Point>| {
            let body = Region { rings: vec![ring.clone()] };
            std::iter::once(pairs(&ring))
                .chain(inner.extract_if(.., |hole| body.contains(hole[0])).map(|hole| pairs(&hole)))
                .collect::<Value>()
        };
        features.push(feature(tags(relation), "MultiPolygon", outer.into_iter().map(polygon).collect()));
    }
    let mut sketch =
        geojson::of_documents(&[json!({ "features": features, "crs": { "properties": { "name": "CRS84" } } })])?;
    if !incomplete.is_empty() {
        let more = if incomplete.len() > 5 { format!(" and {} more", incomplete.len() - 5) } else { String::new() };
        let named: Vec<String> = incomplete.iter().take(5).map(|id| format!("way {id}")).collect();
        sketch.notes.say_first(format!(
            "Nodes are missing from {}{more}, whose shapes are therefore wrong. Export the ways with all their nodes.",
            named.join(", ")
        ));
    }
    Ok(sketch)
}
