//! What each layer is taken for.

use super::Role;
use super::geometry::box_area;
use super::notes::Notes;
use super::sketch::{Figure, Sketch, bounds_of};
use crate::scenario::{Bounds, Point, point, unknown_name};

/// A role for each of the sketch's layers. The guesses do not depend on the choices, so that one choice
/// changes one layer.
pub fn assign(
    sketch: &Sketch,
    figures: &[&Figure],
    chosen: &[(String, Role)],
    notes: &mut Notes,
) -> Result<Vec<Role>, String> {
    let mut on_layer = vec![Vec::new(); sketch.layers.len()];
    figures.iter().for_each(|figure| on_layer[figure.layer].push(*figure));
    let mut guesses = guess(sketch, &on_layer);
    for (name, role) in chosen {
        let index = sketch.layers.iter().position(|layer| layer.name.to_lowercase() == name.to_lowercase());
        let known = sketch.layers.iter().zip(&on_layer).filter(|(_, figures)| !figures.is_empty());
        let index = index.ok_or_else(|| unknown_name("layer", name, known.map(|(layer, _)| layer.name.as_str())))?;
        guesses[index] = (*role, "");
    }
    let reasons: std::collections::BTreeSet<&str> =
        guesses.iter().map(|(_, reason)| *reason).filter(|reason| !reason.is_empty()).collect();
    for reason in reasons {
        let layers = (0..guesses.len()).filter(|&index| guesses[index].1 == reason && !on_layer[index].is_empty());
        let listed: Vec<String> = layers.map(|index| format!("`{}`", sketch.layers[index].name)).collect();
        if !listed.is_empty() {
            notes.say(format!("{reason}: {}.", listed.join(", ")));
        }
    }
    Ok(guesses.into_iter().map(|(role, _)| role).collect())
}

const HIDDEN: &str = "Layers ignored, as they are switched off in the file";
const NO_PART: &str = "Layers ignored, as their names are those of notes, furniture or the like";
const UNKNOWN_IGNORED: &str = "Layers ignored, as their names say nothing and the walls are on others";
const UNKNOWN_WALL: &str = "Layers taken for walls, though their names do not say so";
const ALL_THERE_IS: &str = "Layers taken for walls in spite of their names, as there are no others";

/// Whether, from somewhere among them, walls are seen in nearly every direction.
fn enclose(segments: Vec<[Point; 2]>, bounds: Bounds) -> bool {
    const RAYS: u8 = 24;
    let places = (0..9_u8).map(|n| {
        bounds.min + point(bounds.size().x * f64::from(n % 3 + 1), bounds.size().y * f64::from(n / 3 + 1)) * 0.25
    });
    let is_walled = |from: Point| {
        let to = |ray: u8| {
            from + Point::at_angle((f64::from(ray) + 0.37) * std::f64::consts::TAU / f64::from(RAYS))
                * bounds.size().length()
        };
        let hits =
            (0..RAYS).filter(|ray| segments.iter().any(|wall| crate::floor::segments_cross([from, to(*ray)], *wall)));
        hits.count() + 2 >= usize::from(RAYS)
    };
    places.into_iter().any(is_walled)
}

fn guess(sketch: &Sketch, on_layer: &[Vec<&Figure>]) -> Vec<(Role, &'static str)> {
    let shown = || sketch.layers.iter().zip(on_layer).filter(|(layer, _)| !layer.is_hidden);
    let extent = |role| bounds_of(shown().filter(|(layer, _)| layer.role == role).flat_map(|(_, on)| on).copied());
    let (walls, floor, unknown) = (extent(Some(Role::Wall)), extent(Some(Role::Floor)), extent(None));
    let on_walls = shown().filter(|(layer, _)| layer.role == Some(Role::Wall)).flat_map(|(_, on)| on);
    let wall_length: f64 = on_walls.clone().map(|figure| figure.length()).sum();
    let are_partitions =
        walls.is_some_and(|bounds| !enclose(on_walls.flat_map(|figure| figure.segments()).collect(), bounds));
    let obstacles = extent(Some(Role::Obstacle));
    // A few windows do not make a building: the named walls must reach across a good part of the drawing.
    let named = walls.filter(|walls| unknown.is_none_or(|rest| box_area(*walls) > 0.02 * box_area(rest)));
    let is_complete = named.is_some() || (floor.is_some() && obstacles.is_some());
    let has_nothing = walls.or(floor).or(unknown).or(obstacles).is_none();
    let role_of = |(layer, figures): (&super::sketch::Layer, &Vec<&Figure>)| {
        // The outer wall is often left on the default layer.
        let hugs_walls = || {
            let boxes = bounds_of(figures.iter().copied()).zip(walls.filter(|_| floor.is_none()));
            boxes.is_some_and(|(own, walls)| {
                let slack = 0.01 * own.size().length();
                let holds = walls.corners().iter().all(|corner| own.grown(slack).contains(*corner));
                let gaps = [walls.min - own.min, own.max - walls.max];
                let sides = gaps.iter().flat_map(|gap| [gap.x, gap.y]).filter(|gap| *gap < slack).count();
                // A whole building may come near one side of its frame or its site.
                let is_outline = || figures.iter().any(|figure| figure.length() > 1.5 * (own.size().x + own.size().y));
                holds
                    && ((are_partitions && is_outline())
                        || sides > 1
                        || (sides == 1 && wall_length < own.size().x + own.size().y))
            })
        };
        match layer.role {
            _ if layer.is_hidden => (Role::Ignore, HIDDEN),
            Some(Role::Ignore) if has_nothing => (Role::Wall, ALL_THERE_IS),
            Some(Role::Ignore) => (Role::Ignore, layer.reason.unwrap_or(NO_PART)),
            Some(role) => (role, ""),
            None if is_complete && !hugs_walls() => (Role::Ignore, UNKNOWN_IGNORED),
            None => (Role::Wall, UNKNOWN_WALL),
        }
    };
    sketch.layers.iter().zip(on_layer).map(role_of).collect()
}
