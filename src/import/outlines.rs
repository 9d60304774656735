//! Closes outlines, and makes the floor of those on the floor's layers.

use super::geometry::{inside, largest_first, offset, pieces, without_holes};
use super::lines::{self, SLIP, TOUCH};
use super::notes::Notes;
use super::sketch::{Figure, Kind};
use crate::scenario::Region;
use crate::scenario::path::simplified;

/// The widest opening in a floor's outline that is joined up, in metres.
const DOORWAY: f64 = 3.0;
/// More loose lines than this on a floor, among walls, are its tiles or its steps.
const MAX_LOOSE: usize = 12;
const NO_AREA: &str = "Skipped for having no area";

/// Joins lines into outlines, and closes an outline whose last side was left out.
pub fn closed(figures: Vec<Figure>, notes: &mut Notes) -> Vec<Figure> {
    let mut figures = lines::joined(lines::joined(figures, TOUCH), SLIP);
    for line in figures.iter_mut().filter(|figure| figure.kind == Kind::Line && figure.paths[0].len() > 3) {
        let path = &line.paths[0];
        if path[0].distance(path[path.len() - 1]) < 0.85 * line.length() && simplified(path, TOUCH).len() > 3 {
            line.kind = Kind::Outline;
            notes.count("Closed with a straight line", "open outline");
        }
    }
    figures
}

/// The floor, and those lines on its layers that are better taken for walls. `is_alone` if no layer has walls.
pub fn floor(figures: Vec<Figure>, is_alone: bool, notes: &mut Notes) -> (Region, Vec<Figure>) {
    let is_line = |figure: &Figure| figure.kind == Kind::Line;
    let mut figures = lines::joined(lines::joined(figures, TOUCH), SLIP);
    if figures.iter().filter(|figure| is_line(figure)).count() <= MAX_LOOSE {
        figures = closed(lines::joined(figures, DOORWAY), notes);
    } else if !is_alone {
        figures.extract_if(.., |figure| is_line(figure)).for_each(|_| notes.count(NO_AREA, "floor line"));
    }
    let (lines, shapes): (Vec<Figure>, Vec<Figure>) = figures.into_iter().partition(is_line);
    let length = |figures: &[Figure]| figures.iter().map(Figure::length).sum::<f64>();
    if length(&lines) > 0.5 * length(&shapes) && !shapes.iter().any(Figure::is_area) {
        notes.say("The floor's lines form no outline, so they were taken for walls.");
        return (Region::default(), [lines, shapes].concat());
    }
    lines.iter().for_each(|_| notes.count(NO_AREA, "floor line"));
    let (mut areas, mut outlines) = (Vec::new(), Vec::new());
    for figure in &shapes {
        match inside(figure) {
            region if region.is_empty() => notes.count(NO_AREA, "floor outline"),
            region if figure.is_area() => areas.push(region),
            region => outlines.push(region),
        }
    }
    let mut outlines = largest_first(outlines);
    let mut holes = Region::default();
    if let [outer, rest @ ..] = outlines.as_slice() {
        let others = Region::union_of(rest.iter().cloned());
        if is_alone && !rest.is_empty() && others.minus(outer).area() < 1e-3 && others.area() < 0.5 * outer.area() {
            rest.iter()
                .for_each(|_| notes.count("Taken for obstacles, as they lie inside the floor's outline", "outline"));
            outlines.truncate(1);
            holes = others;
        }
    }
    areas.extend(outlines);
    let mut floor = Region::union_of(areas.iter().cloned());
    if areas.len() > 1 {
        // Neighbouring rooms seldom share their corners exactly. Holes that were drawn stay, however thin.
        let drawn = Region::union_of(areas.iter().map(|area| without_holes(area).minus(area)));
        let seams = offset(&offset(&floor, TOUCH), -TOUCH).minus(&floor);
        let seams = Region::union_of(pieces(&seams).into_iter().filter(|seam| seam.area() > 1e-9));
        floor = floor.plus(&offset(&seams, 1e-4).minus(&drawn));
    }
    (floor.minus(&holes), Vec::new())
}
