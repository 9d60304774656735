//! What a feature is, going by the properties that indoor maps give it.

use serde_json::Value;

use crate::import::sketch::{Figure, Link, Trust};
use crate::import::{Role, captions, names};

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
/// The kinds of area that indoor maps draw without their walls.
const ROOMS: &str = "room unit office classroom conferenceroom restroom shop store storage elevator";
/// Those that have none.
const OPEN: &str = "corridor hallway walkway concourse lobby platform ramp road parking plaza terrace footbridge field \
                    stairs steps escalator movingwalkway unenclosedarea vegetation";
/// IMDF's words for the units that are solid.
const SOLIDS: [&str; 7] = ["structure", "brick", "concrete", "drywall", "glass", "wood", "shaft"];
/// IMDF's features that are only drawn on the floor, or are not there at all.
const MARKINGS: [&str; 4] = ["detail", "relationship", "section", "geofence"];
/// OpenStreetMap's keys for lines that are no walls.
const WAYS: [&str; 6] = ["highway", "railway", "waterway", "route", "power", "boundary"];

/// The way through one, in metres.
const TURNSTILE: f64 = 0.6;

/// In any case, with or without a prefix such as `osm:`, and among OpenStreetMap's nested tags too.
pub fn property<'a>(feature: &'a Value, key: &str) -> Option<&'a Value> {
    let tables = [&feature["properties"], &feature["properties"]["tags"]];
    let all = || tables.into_iter().filter_map(Value::as_object).flatten().filter(|(_, value)| !value.is_null());
    let exact = all().find(|(own, _)| own.eq_ignore_ascii_case(key));
    let prefixed = || all().find(|(own, _)| key == "level" && own.ends_with(":level") && !own.starts_with("building"));
    exact.or_else(prefixed).map(|(_, value)| value).or(feature.get(key).filter(|_| key == "feature_type"))
}

/// A number or a text, or the first of a name's translations.
pub fn label(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(number) => number.as_f64().map(|number| number.to_string()),
        Value::Object(translations) => translations.values().next().and_then(label),
        _ => None,
    }
}

pub fn kinds(feature: &Value) -> Vec<String> {
    // OpenStreetMap's `layer` is a height, and its `type` only says how the outline is stored.
    let is_telling = |kind: &String| kind.parse::<i32>().is_err() && kind != "multipolygon";
    let is_osm = property(feature, "indoor").is_some();
    let all = KINDS.into_iter().filter_map(|key| label(property(feature, key)?));
    all.filter(|kind| !is_osm || is_telling(kind)).collect()
}

/// Whether a property is one of some words.
fn has(feature: &Value, key: &str, words: &str) -> bool {
    property(feature, key).and_then(Value::as_str).is_some_and(|value| words.split(' ').any(|word| word == value))
}

/// Whether a line is one that people walk along, and whether it is known to be indoors or under a roof.
pub fn footway(feature: &Value) -> Option<bool> {
    let is_roofed = has(feature, "highway", "corridor")
        || ["indoor", "tunnel", "covered"].iter().any(|key| property(feature, key).is_some_and(|own| own != "no"));
    has(feature, "highway", "footway corridor pedestrian path").then_some(is_roofed)
}

/// What a point or a line is for those who want to leave, if the map calls it an entrance or a gate.
fn way_through(feature: &Value) -> Option<(&'static str, Role, Trust)> {
    let is_entrance = property(feature, "entrance").is_some_and(|own| own != "no" && own != false)
        || has(feature, "railway", "subway_entrance train_station_entrance")
        || has(feature, "category", "pedestrian.principal pedestrian.transit emergencyexit");
    match () {
        () if is_entrance
            && (has(feature, "entrance", "entrance") || has(feature, "exit", "no") || has(feature, "access", "no")) =>
        {
            Some(("entrances that let nobody out", Role::Ignore, Trust::Stated))
        }
        () if is_entrance && !has(feature, "exit", "yes emergency") => Some(("entrance", Role::Exit, Trust::Entrance)),
        () if is_entrance => Some(("exit", Role::Exit, Trust::Entrance)),
        () if has(
            feature,
            "barrier",
            "gate turnstile full-height_turnstile swing_gate sliding_gate wicket_gate entrance",
        ) =>
        {
            Some(("gates", Role::Door, Trust::Stated))
        }
        () => None,
    }
}

pub fn trust(feature: &Value) -> Trust {
    way_through(feature).map_or(Trust::Stated, |(.., trust)| trust)
}

/// IMDF refines a word after a dot, as in `restroom.female`.
fn is_any(kinds: &[String], list: &str) -> bool {
    kinds
        .iter()
        .filter_map(|kind| kind.split('.').next())
        .any(|kind| list.split(' ').any(|word| kind.eq_ignore_ascii_case(word)))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Indoors {
    /// It has walls, which the map does not draw.
    Room,
    /// It is open by nature.
    Corridor,
    /// It is open too, and lies on the ground unless it says otherwise.
    Platform,
    /// Of a whole building.
    Outline,
    Unknown,
}

pub fn indoors(feature: &Value, kinds: &[String]) -> Indoors {
    let is_set = |key: &str| property(feature, key).is_some_and(|value| value != "no");
    match () {
        () if has(feature, "indoor", "room") => Indoors::Room,
        () if ["railway", "highway", "public_transport"].iter().any(|key| has(feature, key, "platform")) => {
            Indoors::Platform
        }
        () if is_any(kinds, OPEN) || is_set("stairs") || has(feature, "room", "stairs") => Indoors::Corridor,
        () if is_any(kinds, ROOMS) => Indoors::Room,
        () if is_set("building") || is_set("building:part") => Indoors::Outline,
        () => Indoors::Unknown,
    }
}

/// In metres. OpenStreetMap may add the unit.
pub fn width(feature: &Value) -> Option<f64> {
    let usual = has(feature, "barrier", "turnstile full-height_turnstile").then(|| TURNSTILE.to_string());
    let text =
        ["width", "door:width", "est_width"].into_iter().find_map(|key| label(property(feature, key)?)).or(usual)?;
    text.replace(',', ".").parse().ok().or_else(|| captions::length(&text)).filter(|width| (0.3..=60.0).contains(width))
}

/// Turns a line so that it runs upwards.
pub fn link(figure: &mut Figure, feature: &Value, kinds: &[String]) -> Option<Link> {
    let tag = |key: &str| property(feature, key).and_then(label).filter(|value| value != "no");
    let words: Vec<String> = kinds.iter().cloned().chain(tag("highway")).chain(tag("room")).collect();
    if is_any(&words, "elevator lift") || tag("elevator").is_some() && figure.levels.len() > 1 {
        return Some(Link::Lift);
    }
    let is_stepped = is_any(&words, "steps stairs stair staircase escalator") || tag("stairs").is_some();
    let is_ramp = is_any(&words, "ramp") || footway(feature).is_some() && !figure.is_area() && figure.levels.len() > 1;
    let is_flight = is_stepped || is_ramp;
    let incline = tag("incline").filter(|_| is_flight && !figure.is_area());
    let falls = incline.as_ref().map(|incline| incline == "down" || incline.starts_with('-'));
    if falls == Some(true) {
        figure.paths.iter_mut().for_each(|path| path.reverse());
    }
    match tag("conveying").as_deref() {
        _ if !is_flight || figure.points().count() < 2 => None,
        Some(way @ ("forward" | "backward")) => Some(Link::Escalator(falls.map(|falls| falls == (way == "backward")))),
        Some(_) => Some(Link::Escalator(None)),
        None if !is_stepped => Some(Link::Ramp),
        None => Some(if is_any(&words, "escalator") { Link::Escalator(None) } else { Link::Stair }),
    }
}

pub fn plural(figure: &Figure) -> &'static str {
    match figure.points().count() {
        _ if figure.is_area() => "polygons",
        1 => "points",
        _ => "lines",
    }
}

pub fn layer(figure: &Figure, feature: &Value, kinds: &[String]) -> (String, Role) {
    let shape = plural(figure);
    let is_set = |key: &str| match property(feature, key) {
        // On OpenStreetMap, `door=no` is a doorway with no door in it.
        Some(value) if value == "no" => key == "door" && shape == "points",
        value => value.is_some_and(|value| value != false),
    };
    let imdf = property(feature, "feature_type").and_then(Value::as_str).unwrap_or_default();
    if MARKINGS.contains(&imdf) {
        return (imdf.into(), Role::Ignore);
    } else if let Some(solid) = kinds.iter().find(|kind| imdf == "unit" && SOLIDS.contains(&kind.as_str())) {
        return (solid.clone(), Role::Obstacle);
    }
    if let Some((name, role, _)) = way_through(feature).filter(|_| !figure.is_area()) {
        return (name.into(), role);
    }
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
        "lines" if !WAYS.into_iter().any(is_set) => Role::Wall,
        _ => Role::Ignore,
    };
    match flagged.map(|(key, role)| (key.to_owned(), role)).or(by_kind).or_else(by_name) {
        Some((name, role)) if shape == "points" && !matches!(role, Role::Exit | Role::Door) => (name, Role::Ignore),
        // A unit is a place, whatever its category reminds one of.
        Some((name, Role::Ignore | Role::Door | Role::Exit)) if imdf == "unit" && figure.is_area() => {
            (name, Role::Floor)
        }
        // People walk on a map's stairs.
        Some((name, Role::Ignore)) if figure.is_area() && name.to_lowercase().contains("stair") => (name, Role::Floor),
        Some((name, Role::Door)) if name.to_lowercase().contains("entrance") => {
            (name, if figure.is_area() { Role::Floor } else { Role::Exit })
        }
        Some(known) => known,
        None => (kinds.first().cloned().unwrap_or(shape.into()), usual),
    }
}
