//! Makes one building of the plans of its levels, and levels of storeys that are drawn side by side.

use std::sync::Arc;

use super::geometry::{inside, meet, rounded};
use super::guess::{Guess, Taken};
use super::sketch::{Figure, Kind, Sketch, USUAL_RISE, bounds_of};
use crate::scenario::path::simplified;
use crate::scenario::{Bounds, Plan, Point, Region, Storey, Underlay};

/// In a whole building's underlays, and furniture that is offered as solid on each storey.
pub const MOST_CORNERS: usize = 60_000;
const MOST_FURNITURE: usize = 300;

/// With what lies in each box as a level, from the lowest up, moved so that the lower left corners of the walls coincide.
pub fn boxed(sketch: &Sketch, boxes: &[Bounds]) -> Sketch {
    let mut stacked = sketch.clone();
    (stacked.figures, stacked.captions, stacked.heights) = Default::default();
    let mut first_corner = None;
    for (level, area) in boxes.iter().enumerate() {
        let part = |figure: &Figure| {
            let paths: Vec<Vec<Point>> =
                figure.paths.iter().filter(|path| path.iter().all(|p| area.contains(*p))).cloned().collect();
            (!paths.is_empty()).then(|| Figure { paths, levels: vec![level.to_string()], ..figure.clone() })
        };
        let mut figures: Vec<Figure> = sketch.figures.iter().filter_map(part).collect();
        let is_structure = |figure: &&Figure| sketch.layers[figure.layer].role.is_none_or(super::Role::is_structure);
        let Some(corner) = bounds_of(figures.iter().filter(is_structure)).map(|bounds| bounds.min) else { continue };
        let by = *first_corner.get_or_insert(corner) - corner;
        figures.iter_mut().for_each(|figure| figure.move_points(|p| p + by));
        stacked.figures.extend(figures);
        stacked.heights.push((level.to_string(), USUAL_RISE * level as f64));
    }
    stacked
}

/// Adds a level's plan to a building.
pub fn stack(building: &mut Plan, mut level: Plan, (name, height): (&str, f64), guesses: &mut [Guess]) {
    level.placings().into_iter().for_each(|placing| *placing = Some(name.into()));
    for mut exit in level.exits {
        let old = exit.name.clone();
        while building.exits.iter().any(|known| known.name == exit.name) {
            exit.name = format!("{} on {name}", exit.name);
        }
        guesses
            .iter_mut()
            .filter(|guess| guess.taken == Taken::Exit(old.clone()))
            .for_each(|guess| guess.taken = Taken::Exit(exit.name.clone()));
        building.exits.push(exit);
    }
    for group in level.groups {
        match building.groups.iter_mut().find(|known| known.name == group.name) {
            Some(known) => {
                known.crowds.extend(group.crowds);
                known.sources.extend(group.sources);
            }
            None => building.groups.push(group),
        }
    }
    building.underlays.extend(level.underlays);
    building.storeys.push(Storey { name: name.into(), height: (height * 1e3).round() / 1e3, layout: level.layout });
    guesses.iter_mut().for_each(|guess| guess.storey = building.storeys.len());
}

/// The lines near the floor, as far as there is room for their corners. The longest come first.
pub fn underlay<'a>(figures: impl Iterator<Item = &'a Figure>, floor: Bounds, mut corners: usize) -> Underlay {
    let near = floor.grown(0.3 * floor.size().length());
    let mut figures: Vec<(f64, &Figure)> =
        figures.filter(|own| own.points().all(|p| near.contains(p))).map(|own| (own.length(), own)).collect();
    figures.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut lines = Vec::new();
    for (_, figure) in figures.into_iter().filter(|(length, own)| *length > 0.05 && !own.bounds_a_room) {
        for path in &figure.paths {
            let closing = path.first().filter(|_| figure.kind != Kind::Line);
            let line: Vec<Point> = path.iter().chain(closing).copied().collect();
            let line: Vec<Point> = simplified(&line, 0.01).into_iter().map(rounded).collect();
            if let Some(left) = corners.checked_sub(line.len()) {
                corners = left;
                lines.push(line);
            }
        }
    }
    Underlay { storey: None, lines: Arc::new(lines) }
}

/// The closed shapes on ignored layers that stand on the floor, and could be in people's way.
pub fn furniture<'a>(ignored: impl Iterator<Item = &'a Figure>, floor: &Region) -> Vec<Guess> {
    let is_sized = |own: &&Figure| own.kind != Kind::Line && (0.5..12.0).contains(&own.bounds().size().length());
    let bodies = ignored.filter(is_sized).take(4 * MOST_FURNITURE).map(inside).filter(|body| body.area() > 0.15);
    let pieces = Region::union_of(bodies).pieces().into_iter().filter(|piece| meet(piece, floor));
    pieces.filter_map(|piece| Guess::of(Taken::Furniture, &piece)).take(MOST_FURNITURE).collect()
}
