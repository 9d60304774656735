//! Makes one solid of the figures on wall and obstacle layers.

use super::geometry::{Strip, box_area, inside, mean_width, stroke};
use super::lines::{self, SLIP, TOUCH};
use super::notes::Notes;
use super::sketch::{Figure, Kind, bounds_of};
use super::{Role, outlines};
use crate::scenario::path::simplified;
use crate::scenario::{Point, Region};

/// The thickness given to a wall that is only a line, in metres.
const HAIRLINE: f64 = 0.02;
/// A wider pen, in metres, was chosen to be seen and is no wall's thickness.
const WIDEST_PEN: f64 = 1.0;

fn hairline([from, to]: [Point; 2]) -> Region {
    Strip { from, to, width: HAIRLINE }.lengthened(HAIRLINE / 2.0).region()
}

/// Each of `covers` hides the walls that come before it in the file, as paint does.
pub fn solid(figures: Vec<(Role, Figure)>, covers: &[Figure], floor: &Region, notes: &mut Notes) -> Region {
    let whole = bounds_of(figures.iter().map(|(_, figure)| figure)).map_or(0.0, box_area);
    let (obstacles, walls): (Vec<_>, Vec<_>) = figures.into_iter().partition(|(role, _)| *role == Role::Obstacle);
    let mut all: Vec<Figure> = walls.into_iter().map(|(_, figure)| figure).collect();
    if covers.is_empty() {
        all = lines::joined(all, TOUCH);
    }
    let first_obstacle = all.len();
    all.extend(outlines::closed(obstacles.into_iter().map(|(_, figure)| figure).collect(), notes));
    // Curves come with more corners than a chair or a pillar needs.
    let curves = all.iter_mut().flat_map(|figure| &mut figure.paths).filter(|path| path.len() > 16);
    curves.for_each(|path| *path = simplified(path, 0.002));
    let floor_area = floor.area();
    let mut painted: Vec<(usize, Region)> = Vec::new();
    for (number, figure) in all.iter().enumerate() {
        let body = if figure.kind == Kind::Line { Region::default() } else { inside(figure) };
        if is_speck(figure) {
            notes.count("Skipped for being mere specks", "wall");
            continue;
        }
        // A hatch or an outline round everything marks the building, and is no block inside it.
        let is_building = || match floor.is_empty() {
            _ if covers.last().is_some_and(|cover| cover.order > figure.order) || mean_width(&body) < 1.0 => false,
            true => box_area(figure.bounds()) > 0.8 * whole && body.area() > 0.4 * whole && body.rings.len() == 1,
            false => body.area() > 0.9 * floor_area && floor.minus(&body).area() < 0.05 * floor_area,
        };
        let mut is_filled =
            !body.is_empty() && (figure.is_area() || number >= first_obstacle || mean_width(&body) < SLIP);
        if is_filled && is_building() {
            notes.count("Taken for the building's outline, and not for an obstacle", "filled shape");
            is_filled = false;
        }
        if figure.width > WIDEST_PEN {
            notes.count("Drawn thin, as the pen is too wide for a wall", "line");
        } else if figure.width > HAIRLINE && !figure.is_area() {
            painted.push((figure.order, stroke(figure)));
        }
        if is_filled {
            painted.push((figure.order, body));
        } else {
            painted.extend(figure.segments().filter(|[a, b]| a != b).map(|segment| (figure.order, hairline(segment))));
        }
    }
    all.retain(|figure| !is_speck(figure));
    let bridges = lines::bridges(&all, floor.edges());
    let is_gap = |[from, to]: &&[Point; 2]| from.distance(*to) > HAIRLINE;
    bridges.iter().filter(is_gap).for_each(|_| notes.count("Closed, as too narrow for a person", "gap"));
    Region::union_of(uncovered(painted, covers).into_iter().chain(bridges.into_iter().map(hairline)))
}

fn is_speck(figure: &Figure) -> bool {
    figure.length() < 4.0 * HAIRLINE
}

/// What stays in view of each region, which comes with its place in the file.
fn uncovered(mut painted: Vec<(usize, Region)>, covers: &[Figure]) -> Vec<Region> {
    painted.sort_by_key(|(order, _)| *order);
    let boxes: Vec<_> = covers.iter().map(Figure::bounds).collect();
    let first_after = |order: usize| covers.partition_point(|cover| cover.order < order);
    let coat = |run: &[(usize, Region)]| {
        let paint = Region::union_of(run.iter().map(|(_, region)| region.clone()));
        let reach = paint.bounds().unwrap_or_default();
        let later = (first_after(run[0].0)..covers.len()).filter(|&cover| boxes[cover].overlaps(reach));
        let hidden = Region::union_of(later.map(|cover| inside(&covers[cover])));
        if hidden.is_empty() { paint } else { paint.minus(&hidden) }
    };
    painted.chunk_by(|a, b| first_after(a.0) == first_after(b.0)).map(coat).collect()
}

/// A picture's dark parts. A line along each slanted edge keeps a stroke one pixel wide from breaking.
pub fn traced(dark: &[Figure], pixel: f64) -> Region {
    let edge = |[from, to]: [Point; 2]| Strip { from, to, width: 0.2 * pixel }.lengthened(0.1 * pixel).region();
    let edges = dark.iter().flat_map(Figure::segments).filter(|[a, b]| a.x != b.x && a.y != b.y).map(edge);
    Region::union_of(dark.iter().map(inside).chain(edges))
}
