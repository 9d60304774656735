//! Turns the figures on floor, wall and obstacle layers into regions.

use super::Role;
use super::geometry::{Strip, box_area, inside, largest_first, mean_width, offset, simplified, stroke, without_holes};
use super::lines::{self, SLIP, TOUCH};
use super::sketch::{Figure, Kind, Notes, bounds_of};
use crate::scenario::{Point, Region};

/// The thickness given to a wall that is only a line, in metres.
const HAIRLINE: f64 = 0.02;
/// A wider pen, in metres, was chosen to be seen and is no wall's thickness.
const WIDEST_PEN: f64 = 0.9;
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
    let (lines, shapes): (Vec<Figure>, Vec<Figure>) =
        closed(figures, notes).into_iter().partition(|figure| figure.kind == Kind::Line);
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
        let seams = Region::union_of(super::geometry::pieces(&seams).into_iter().filter(|seam| seam.area() > 1e-9));
        floor = floor.plus(&offset(&seams, 1e-4).minus(&drawn));
    }
    (floor.minus(&holes), Vec::new())
}

fn hairline([from, to]: [Point; 2]) -> Region {
    Strip { from, to, width: HAIRLINE }.lengthened(HAIRLINE / 2.0).region()
}

/// All that is solid. Each of `covers` hides the walls that come before it in the file, as paint does.
pub fn solids(figures: Vec<(Role, Figure)>, covers: &[Figure], floor: &Region, notes: &mut Notes) -> Region {
    let extent = bounds_of(figures.iter().map(|(_, figure)| figure)).into_iter().chain(floor.bounds());
    let whole = extent.map(box_area).fold(0.0, f64::max);
    let (obstacles, walls): (Vec<_>, Vec<_>) = figures.into_iter().partition(|(role, _)| *role == Role::Obstacle);
    let obstacles = closed(obstacles.into_iter().map(|(_, figure)| figure).collect(), notes);
    let mut all: Vec<Figure> = walls.into_iter().map(|(_, figure)| figure).collect();
    if covers.is_empty() {
        all = lines::joined(all, TOUCH);
    }
    let first_obstacle = all.len();
    all.extend(obstacles);
    let mut painted: Vec<(usize, Region)> = Vec::new();
    for (number, figure) in all.iter().enumerate() {
        let body = if figure.kind == Kind::Line { Region::default() } else { inside(figure) };
        let is_covered = covers.last().is_some_and(|cover| cover.order > figure.order);
        // A hatch or an outline round nearly everything marks the building, and is no block inside it.
        let is_building =
            body.area() > 0.7 * whole && figure.paths.len() == 1 && mean_width(&body) > 1.0 && !is_covered;
        let is_solid = match figure.kind {
            Kind::Line => false,
            Kind::Outline => number >= first_obstacle || mean_width(&body) < SLIP,
            Kind::Area(_) => true,
        };
        if figure.length() < 4.0 * HAIRLINE && body.is_empty() {
            notes.count("Skipped for being mere specks", "wall");
            continue;
        }
        if is_solid && is_building {
            notes.count("Taken for the building's outline, and not for an obstacle", "filled shape");
        }
        if figure.width > WIDEST_PEN {
            notes.count("Drawn thin, as the pen is too wide for a wall", "line");
        } else if figure.width > HAIRLINE && !figure.is_area() {
            painted.push((figure.order, stroke(figure)));
        }
        if is_solid && !is_building && !body.is_empty() {
            painted.push((figure.order, body));
        } else {
            let thin =
                Figure { paths: figure.paths.iter().map(|path| simplified(path, 1e-3)).collect(), ..figure.clone() };
            painted.extend(thin.segments().filter(|[a, b]| a != b).map(|segment| (figure.order, hairline(segment))));
        }
    }
    painted.sort_by_key(|(order, _)| *order);
    let covers_before = |order: usize| covers.partition_point(|cover| cover.order < order);
    let layers = painted.chunk_by(|a, b| covers_before(a.0) == covers_before(b.0)).map(|run| {
        let paint = Region::union_of(run.iter().map(|(_, region)| region.clone()));
        let reach = paint.bounds().unwrap_or_default();
        let later = covers[covers_before(run[0].0)..].iter().filter(|cover| cover.bounds().overlaps(reach));
        paint.minus(&Region::union_of(later.map(inside)))
    });
    all.retain(|figure| figure.length() >= 4.0 * HAIRLINE);
    let bridges = lines::bridges(&all, floor.edges());
    bridges.iter().for_each(|_| notes.count("Closed, as too narrow for a person", "gap"));
    Region::union_of(layers.chain(bridges.into_iter().map(hairline)))
}
