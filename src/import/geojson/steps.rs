//! A map's flights: those that it draws in pieces, and the directions of IMDF's escalators.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::levels::Levels;
use super::properties::label;
use crate::import::Role;
use crate::import::sketch::{Figure, Kind, Link, Sketch};
use crate::scenario::Point;

/// Whether the features that a directed relationship names carry people upwards, by their ids.
pub fn directions(features: &[&Value], levels: &Levels) -> HashMap<String, bool> {
    let by_id: HashMap<String, &Value> = features.iter().filter_map(|own| Some((label(&own["id"])?, *own))).collect();
    let level = |end: &Value| levels.of(by_id.get(&label(&end["id"])?)?).first()?.parse::<f64>().ok();
    let mut rises = HashMap::new();
    for own in features.iter().map(|own| &own["properties"]).filter(|own| own["direction"] == "directed") {
        let Some((from, to)) = level(&own["origin"]).zip(level(&own["destination"])) else { continue };
        let all = [&own["origin"], &own["destination"]]
            .into_iter()
            .chain(own["intermediary"].as_array().into_iter().flatten());
        rises.extend(all.filter_map(|part| Some((label(&part["id"])?, to > from))));
    }
    rises
}

/// Makes one flight of steps, ramps and landings that follow each other with no floor and no turning between them.
pub fn join_pieces(sketch: &mut Sketch) {
    let is_floor =
        |own: &&Figure| own.is_area() && own.levels.len() == 1 && sketch.layers[own.layer].role == Some(Role::Floor);
    let floors: HashSet<String> = sketch.figures.iter().filter(is_floor).map(|own| own.levels[0].clone()).collect();
    let is_between = |level: &String| !floors.contains(level) && level.parse().is_ok_and(|own: f64| own.fract() != 0.0);
    let is_piece = |own: &mut Figure| {
        own.kind == Kind::Line
            && (matches!(own.link, Some(Link::Stair | Link::Ramp)) || own.is_footway && is_between(&own.levels[0]))
    };
    let mut pieces: Vec<Option<Figure>> = sketch.figures.extract_if(.., is_piece).map(Some).collect();
    let key = |p: &Point| [p.x, p.y].map(f64::to_bits);
    let ends = |own: &Figure| [own.paths[0][0], own.paths[0][own.paths[0].len() - 1]];
    let mut at_node: HashMap<[u64; 2], Vec<usize>> = HashMap::new();
    for (index, piece) in pieces.iter().flatten().enumerate() {
        ends(piece).iter().for_each(|end| at_node.entry(key(end)).or_default().push(index));
    }
    for first in 0..pieces.len() {
        let Some(mut flight) = pieces[first].take() else { continue };
        let (mut is_turned, mut is_led) = (false, flight.link == Some(Link::Stair));
        for _ in 0..2 {
            while let Some(pair @ [_, _]) = at_node.get(&key(&ends(&flight)[1])).map(Vec::as_slice)
                && let Some(mut next) = pair.iter().find_map(|index| {
                    let goes_on = |own: &mut Figure| {
                        own.levels == flight.levels
                            || own.levels.iter().any(|level| is_between(level) && flight.levels.contains(level))
                    };
                    pieces[*index].take_if(goes_on)
                })
            {
                let is_against = ends(&next)[0] != ends(&flight)[1];
                if is_against {
                    next.paths[0].reverse();
                }
                flight.paths[0].extend(&next.paths[0][1..]);
                flight
                    .levels
                    .extend(next.levels.iter().filter(|own| !flight.levels.contains(own)).cloned().collect::<Vec<_>>());
                // The steps say how wide the whole is, and which way it rises.
                if !is_led && next.link == Some(Link::Stair) {
                    (is_led, is_turned) = (true, is_against);
                    flight = Figure { paths: flight.paths, levels: flight.levels, ..next };
                }
            }
            flight.paths[0].reverse();
            is_turned = !is_turned;
        }
        if is_turned {
            flight.paths[0].reverse();
        }
        if flight.levels.iter().filter(|level| !is_between(level)).count() > 1 {
            flight.levels.retain(|level| !is_between(level));
        }
        sketch.figures.extend(Some(flight).filter(|own| !own.is_footway));
    }
}
