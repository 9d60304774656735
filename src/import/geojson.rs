//! GeoJSON, with the layers and levels that indoor maps keep in their properties.

use std::collections::HashMap;

use serde_json::Value;

use super::sketch::{Figure, Fill, Sketch, Unit};
use super::{Role, globe, names};
use crate::scenario::{Point, point};

/// The properties that say what a feature is, the most telling first.
const KINDS: [&str; 13] = [
    "role",
    "layer",
    "kind",
    "type",
    "class",
    "category",
    "indoor",
    "feature_type",
    "featuretype",
    "usage",
    "use",
    "barrier",
    "buildingpart",
];
const LEVELS: [&str; 9] =
    ["level", "level_id", "levelid", "floor", "floor_id", "storey", "story", "ordinal", "level_name"];
/// The kinds of area that indoor maps draw without their walls.
const ROOMS: [&str; 6] = ["room", "office", "classroom", "conferenceroom", "restroom", "shop"];
const ROOM_WALLS: &str = "edges of rooms";

pub fn read(text: &str) -> Result<Sketch, String> {
    // Several documents in a row are a sequence of features, with or without record separators.
    let text = text.replace('\u{1e}', " ");
    let documents: Result<Vec<Value>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    let documents = documents.map_err(|error| match error.is_eof() {
        true => format!("the text ends too soon, in line {}; the file is cut short", error.line()),
        false if error.to_string().starts_with("recursion") => "the brackets are nested too deeply".into(),
        false => format!("this is not JSON: {error}"),
    })?;
    let mut features = Vec::new();
    documents.iter().for_each(|document| gather(document, &mut features));
    let mut reader = Reader { sketch: Sketch::new(Unit::Customary), level_names: level_names(&features) };
    for (feature, number) in features.iter().zip(1..) {
        let geometry = if is_a(feature, "Feature") { &feature["geometry"] } else { feature };
        reader.geometry(geometry, feature).map_err(|cause| format!("feature {number}: {cause}"))?;
    }
    let mut sketch = reader.sketch;
    // Without doors, the walls would shut every room.
    let has_doors = sketch.layers.iter().any(|layer| layer.role == Some(Role::Door));
    if let Some(edges) = sketch.layers.iter_mut().find(|layer| layer.name == ROOM_WALLS && !has_doors) {
        edges.role = Some(Role::Ignore);
    }
    set_aside_footprints(&mut sketch);
    let system = documents.first().and_then(|document| document["crs"]["properties"]["name"].as_str());
    globe::flatten(&mut sketch, system.unwrap_or_default());
    Ok(sketch)
}

/// Where each level has its own floor, an area on no level is the site or the whole building.
fn set_aside_footprints(sketch: &mut Sketch) {
    let aside = sketch.layer("areas on no level", Some(Role::Ignore));
    let floors = sketch.figures.iter_mut().filter(|figure| sketch.layers[figure.layer].role == Some(Role::Floor));
    let (footprints, on_levels): (Vec<_>, Vec<_>) = floors.partition(|figure| figure.levels.is_empty());
    if on_levels.iter().any(|figure| !ROOMS.contains(&sketch.layers[figure.layer].name.to_lowercase().as_str())) {
        footprints.into_iter().for_each(|figure| figure.layer = aside);
    }
}

fn is_a(object: &Value, kind: &str) -> bool {
    object["type"].as_str().is_some_and(|own| own.eq_ignore_ascii_case(kind))
}

fn gather<'a>(value: &'a Value, features: &mut Vec<&'a Value>) {
    match value.as_array().or(value["features"].as_array()) {
        Some(list) => list.iter().for_each(|member| gather(member, features)),
        None => features.push(value),
    }
}

/// In any case, with or without a prefix such as `osm:`, and among OpenStreetMap's nested tags too.
fn property<'a>(feature: &'a Value, key: &str) -> Option<&'a Value> {
    let tables = [&feature["properties"], &feature["properties"]["tags"]];
    let all = || tables.into_iter().filter_map(Value::as_object).flatten().filter(|(_, value)| !value.is_null());
    let exact = all().find(|(own, _)| own.eq_ignore_ascii_case(key));
    let prefixed = || all().find(|(own, _)| key == "level" && own.ends_with(":level") && !own.starts_with("building"));
    exact.or_else(prefixed).map(|(_, value)| value).or(feature.get(key).filter(|_| key == "feature_type"))
}

/// A number or a text, or the first of a name's translations.
fn label(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(number) => number.as_f64().map(|number| number.to_string()),
        Value::Object(translations) => translations.values().next().and_then(label),
        _ => None,
    }
}

/// IMDF's features name their level by the id of a feature that has its number.
fn level_names(features: &[&Value]) -> HashMap<String, String> {
    let entry = |feature: &&Value| Some((label(&feature["id"])?, label(property(feature, "ordinal")?)?));
    features.iter().filter_map(entry).collect()
}

struct Reader {
    sketch: Sketch,
    level_names: HashMap<String, String>,
}

impl Reader {
    fn geometry(&mut self, geometry: &Value, feature: &Value) -> Result<(), String> {
        if geometry.is_null() {
            self.sketch.notes.count("Skipped for having no geometry", "feature");
            return Ok(());
        }
        let kind = geometry["type"].as_str().unwrap_or_default();
        let coordinates = &geometry["coordinates"];
        let figure = |kind: &str, part: &Value| match kind {
            "point" => Ok(Figure::path(vec![position(part)?], false)),
            "linestring" => Ok(Figure::path(path(part)?, false)),
            "polygon" => Ok(Figure::area(list(part)?.iter().map(path).collect::<Result<_, _>>()?, Fill::Holes)),
            _ => Err(format!(
                "`type` is {}; allowed: FeatureCollection, Feature, GeometryCollection, Polygon, LineString, Point and \
                 their Multi forms",
                shown(&geometry["type"])
            )),
        };
        match kind.to_lowercase().as_str() {
            "geometrycollection" => {
                list(&geometry["geometries"])?.iter().try_for_each(|part| self.geometry(part, feature))
            }
            kind => match kind.strip_prefix("multi") {
                Some(kind) => list(coordinates)?.iter().try_for_each(|part| self.add(figure(kind, part)?, feature)),
                None => self.add(figure(kind, coordinates)?, feature),
            },
        }
    }

    fn add(&mut self, mut figure: Figure, feature: &Value) -> Result<(), String> {
        let text = |key: &str| property(feature, key).and_then(label);
        figure.levels = self.levels(feature);
        figure.name = text("name");
        let number = ["people", "count", "number"].into_iter().find_map(|key| text(key)?.parse().ok());
        figure.people = number.filter(|people: &f64| people.is_finite() && *people >= 0.0);
        let kinds: Vec<String> = KINDS.into_iter().filter_map(text).collect();
        let (name, role) = layer(&figure, feature, &kinds);
        if role == Role::Floor && kinds.iter().any(|kind| ROOMS.contains(&kind.to_lowercase().as_str())) {
            let edges = self.sketch.layer(ROOM_WALLS, Some(Role::Wall));
            for ring in &figure.paths {
                self.sketch.add(edges, Figure { levels: figure.levels.clone(), ..Figure::path(ring.clone(), true) })?;
            }
        }
        let mut layer = self.sketch.layer(&name, Some(role));
        if self.sketch.layers[layer].role != Some(role) {
            layer = self.sketch.layer(&format!("{name} ({})", plural(&figure)), Some(role));
        }
        self.sketch.add(layer, figure)
    }

    fn levels(&self, feature: &Value) -> Vec<String> {
        let given = match LEVELS.into_iter().find_map(|key| property(feature, key)) {
            Some(Value::Array(list)) => list.iter().filter_map(label).collect(),
            other => Vec::from_iter(other.and_then(label)),
        };
        let single = given.iter().flat_map(|levels| levels.split(';')).map(str::trim);
        single.map(|level| self.level_names.get(level).map_or(level, String::as_str).to_owned()).collect()
    }
}

fn plural(figure: &Figure) -> &'static str {
    match figure.points().count() {
        _ if figure.is_area() => "polygons",
        1 => "points",
        _ => "lines",
    }
}

fn layer(figure: &Figure, feature: &Value, kinds: &[String]) -> (String, Role) {
    let shape = plural(figure);
    let is_set = |key: &str| property(feature, key).is_some_and(|value| value != "no" && value != false);
    let flags = [("exit", Role::Exit), ("entrance", Role::Exit), ("door", Role::Door), ("obstacle", Role::Obstacle)];
    let flagged = flags.into_iter().find(|(key, _)| is_set(key) && (!figure.is_area() || kinds.is_empty()));
    let by_kind = kinds.iter().find_map(|kind| Some((kind.clone(), names::role(kind)?)));
    // A name is free text, so it counts only where nothing else does.
    let by_name = || {
        let role = names::role(figure.name.as_ref().filter(|_| kinds.is_empty())?)?;
        let is_place = role == Role::Ignore || (role == Role::Door && figure.is_area());
        (!is_place).then(|| (format!("named {}", role.name()), role))
    };
    let usual = match shape {
        "polygons" => Role::Floor,
        "lines" if !is_set("highway") => Role::Wall,
        _ => Role::Ignore,
    };
    match flagged.map(|(key, role)| (key.to_owned(), role)).or(by_kind).or_else(by_name) {
        Some((name, role)) if shape == "points" && !matches!(role, Role::Exit | Role::Door) => (name, Role::Ignore),
        // People walk on a map's stairs.
        Some((name, Role::Ignore)) if figure.is_area() && name.to_lowercase().contains("stair") => (name, Role::Floor),
        Some((name, Role::Door)) if name.to_lowercase().contains("entrance") => {
            (name, if figure.is_area() { Role::Floor } else { Role::Exit })
        }
        Some(known) => known,
        None => (kinds.first().cloned().unwrap_or(shape.into()), usual),
    }
}

fn shown(value: &Value) -> String {
    if value.is_null() { "missing".into() } else { value.to_string().chars().take(60).collect() }
}

fn list(value: &Value) -> Result<&Vec<Value>, String> {
    value.as_array().ok_or_else(|| format!("a list of coordinates is {}", shown(value)))
}

fn path(value: &Value) -> Result<Vec<Point>, String> {
    list(value)?.iter().map(position).collect()
}

fn position(value: &Value) -> Result<Point, String> {
    let number = |value: &Value| value.as_f64().or_else(|| value.as_str()?.trim().replace(',', ".").parse().ok());
    let is_split = value.as_array().is_some_and(|all| all.len() > 3 && all.iter().all(|part| !part.is_f64()));
    let position = number(&value[0]).zip(number(&value[1])).filter(|_| !is_split).map(|(x, y)| point(x, y));
    position.ok_or_else(|| format!("{} is no position; write [x, y], with a decimal point, not a comma", shown(value)))
}
