//! GeoJSON, with the layers and levels that indoor maps keep in their properties.

mod levels;
mod properties;
mod steps;

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::sketch::{Figure, Fill, Kind, Link, Sketch, Trust, Unit};
use super::{Role, globe};
use crate::scenario::path::distance_to;
use crate::scenario::{Point, point};
use levels::Levels;
use properties::{Indoors, footway, indoors, kinds, label, layer, link, plural, property, trust, width};

const ROOM_WALLS: &str = "edges of rooms";

/// In metres, where the map gives none.
const FOOTWAY_WIDTH: f64 = 2.5;

const ON_NO_LEVEL: &str = "Layers ignored, as what is on no level is the site or the whole building";
const NO_PART: &str = "Layers ignored, as the map calls them routes, markers, furniture or the like";

pub fn read(text: &str) -> Result<Sketch, String> {
    of_documents(&parse(text)?)
}

pub fn parse(text: &str) -> Result<Vec<Value>, String> {
    // Several documents in a row are a sequence of features, with or without record separators.
    let text = text.replace('\u{1e}', " ");
    let documents: Result<Vec<Value>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    documents.map_err(|error| match error.is_eof() {
        true => format!("the text ends too soon, in line {}; the file is cut short", error.line()),
        false if error.to_string().starts_with("recursion") => "the brackets are nested too deeply".into(),
        false => format!("this is not JSON: {error}"),
    })
}

pub fn of_documents(documents: &[Value]) -> Result<Sketch, String> {
    let mut features = Vec::new();
    documents.iter().for_each(|document| gather(document, &mut features));
    let levels = Levels::new(&features);
    let rises = steps::directions(&features, &levels);
    let is_door = |own: &&&Value| ["door", "entrance"].into_iter().any(|key| property(own, key).is_some());
    let doors =
        features.iter().filter(is_door).filter_map(|own| position(&own["geometry"]["coordinates"]).ok()).collect();
    let mut reader = Reader { sketch: Sketch::new(Unit::Customary), levels, rises, doors, indoors: Vec::new() };
    for (feature, number) in features.iter().zip(1..).filter(|(own, _)| own["feature_type"] != "relationship") {
        let geometry = if is_a(feature, "Feature") { &feature["geometry"] } else { feature };
        reader.geometry(geometry, feature).map_err(|cause| format!("feature {number}: {cause}"))?;
    }
    let Reader { mut sketch, indoors, .. } = reader;
    find_outer_entrances(&mut sketch, &indoors);
    place_the_levelless(&mut sketch, &indoors);
    steps::join_pieces(&mut sketch);
    let system = documents.first().and_then(|document| document["crs"]["properties"]["name"].as_str());
    globe::flatten(&mut sketch, system.unwrap_or_default());
    Ok(sketch)
}

/// It goes by the area's size, and so holds in degrees as in metres.
fn is_on_the_edge(at: Point, area: &Figure) -> bool {
    let slack = 5e-3 * area.bounds().size().length();
    area.bounds().grown(slack).contains(at) && area.segments().any(|edge| distance_to(at, edge) < slack)
}

fn find_outer_entrances(sketch: &mut Sketch, indoors: &[Indoors]) {
    let outlines = sketch.figures.iter().zip(indoors).filter(|(_, what)| **what == Indoors::Outline);
    let corners: HashSet<[u64; 2]> =
        outlines.flat_map(|(own, _)| own.points()).map(|p| [p.x, p.y].map(f64::to_bits)).collect();
    for entrance in sketch.figures.iter_mut().filter(|own| own.trust == Trust::Entrance) {
        if entrance.points().all(|p| corners.contains(&[p.x, p.y].map(f64::to_bits))) {
            entrance.trust = Trust::OuterEntrance;
        }
    }
}

/// On a map with levels, a door that names none is on the level that it touches, a room, a platform or a fence on the ground, and a corridor on those that have none of
/// their own. Any other shape is the site or the whole building, unless the levels have only rooms, which need it.
fn place_the_levelless(sketch: &mut Sketch, indoors: &[Indoors]) {
    let Some(ground) = sketch.ground_level() else { return };
    let aside = sketch.layer_because("areas on no level", Role::Ignore, ON_NO_LEVEL);
    let mut bare = sketch.levels();
    let count = bare.len();
    let is_floor = |figure: &Figure| sketch.layers[figure.layer].role == Some(Role::Floor);
    let halls = sketch.figures.iter().zip(indoors).filter(|(figure, what)| is_floor(figure) && **what != Indoors::Room);
    halls.for_each(|(figure, _)| bare.retain(|level| !figure.levels.contains(level)));
    let floors: Vec<Figure> =
        sketch.figures.iter().filter(|own| is_floor(own) && own.is_area() && own.levels.len() == 1).cloned().collect();
    let touched = |door: &Figure| {
        let levels: Vec<&String> = floors
            .iter()
            .filter(|floor| is_on_the_edge(door.paths[0][0], floor))
            .map(|floor| &floor.levels[0])
            .collect();
        let near_the_ground = |level: &&&String| level.parse().is_ok_and(|level: f64| level.abs() < 1.0);
        levels
            .iter()
            .find(near_the_ground)
            .filter(|_| !levels.contains(&&ground))
            .map_or(ground.clone(), |level| (*level).clone())
    };
    for (figure, what) in sketch.figures.iter_mut().zip(indoors).filter(|(figure, _)| figure.levels.is_empty()) {
        match (what, sketch.layers[figure.layer].role) {
            (_, Some(Role::Exit | Role::Door)) => figure.levels = vec![touched(figure)],
            (Indoors::Corridor, _) if !bare.is_empty() => figure.levels.clone_from(&bare),
            (Indoors::Corridor | Indoors::Room | Indoors::Platform, _) => figure.levels = vec![ground.clone()],
            (_, Some(Role::Wall)) if !figure.is_area() => figure.levels = vec![ground.clone()],
            (Indoors::Outline, _) | (_, Some(Role::Floor)) if bare.len() < count => figure.layer = aside,
            _ => {}
        }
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

struct Reader {
    sketch: Sketch,
    levels: Levels,
    /// Whether each escalator of IMDF runs upwards, by its id.
    rises: HashMap<String, bool>,
    doors: Vec<Point>,
    /// For each figure.
    indoors: Vec<Indoors>,
}

impl Reader {
    fn geometry(&mut self, geometry: &Value, feature: &Value) -> Result<(), String> {
        if geometry.is_null() || geometry["coordinates"].as_array().is_some_and(Vec::is_empty) {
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
        figure.levels = self.levels.of(feature);
        figure.name = text("name");
        let number = ["people", "count", "number"].into_iter().find_map(|key| text(key)?.parse().ok());
        figure.party.people = number.filter(|people: &f64| people.is_finite() && *people >= 0.0);
        let kinds = kinds(feature);
        // Some converters leave a room's outline as a line.
        let is_ring = figure.paths.first().is_some_and(|path| path.len() > 3 && path.first() == path.last());
        let what = indoors(feature, &kinds);
        if is_ring
            && (matches!(what, Indoors::Room | Indoors::Corridor | Indoors::Platform)
                || kinds.iter().any(|kind| kind == "area"))
        {
            figure.kind = Kind::Area(Fill::Holes);
        }
        figure.link = link(&mut figure, feature, &kinds);
        if let Some(Link::Escalator(rises @ None)) = &mut figure.link {
            *rises = label(&feature["id"]).and_then(|id| self.rises.get(&id).copied());
        }
        figure.trust = trust(feature);
        let (mut name, mut role) = layer(&figure, feature, &kinds);
        // In a station, the passages between the stairs are often only lines. Those on the ground may be the street.
        if let ([level], Some(is_roofed), Kind::Line, None) =
            (&figure.levels[..], footway(feature), figure.kind, figure.link)
            && (is_roofed || level != "0")
            && figure.points().count() > 1
        {
            (name, role) = ("footways".into(), Role::Floor);
            (figure.is_footway, figure.width) = (true, width(feature).unwrap_or(FOOTWAY_WIDTH));
        }
        if !figure.is_area() && (figure.link.is_some() || figure.points().count() == 1) {
            figure.width = width(feature).unwrap_or(0.0);
        }
        // The door of a stairwell cannot be guessed, as the flight may stand in its way.
        let is_flight = matches!(figure.link, Some(Link::Stair | Link::Ramp | Link::Escalator(_)));
        if role == Role::Floor
            && what == Indoors::Room
            && (!is_flight || self.doors.iter().any(|door| is_on_the_edge(*door, &figure)))
        {
            let edges = self.sketch.layer(ROOM_WALLS, Some(Role::Wall));
            for ring in &figure.paths {
                self.sketch.add(
                    edges,
                    Figure { levels: figure.levels.clone(), bounds_a_room: true, ..Figure::path(ring.clone(), true) },
                )?;
            }
        }
        let mut layer = self.sketch.layer_because(&name, role, NO_PART);
        if self.sketch.layers[layer].role != Some(role) {
            layer = self.sketch.layer_because(&format!("{name} ({})", plural(&figure)), role, NO_PART);
        }
        self.sketch.add(layer, figure)?;
        self.indoors.resize(
            self.sketch.figures.len(),
            if role == Role::Floor || what == Indoors::Outline { what } else { Indoors::Unknown },
        );
        Ok(())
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
