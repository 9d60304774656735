//! Where the marks of the spreaders go.

use crate::floor::{Field, Floor, TILE_CELLS};
use crate::scenario::Point;

/// With more spreaders, each mark stands for several.
pub const MOST_MARKS: usize = 40;

/// A place for each spreader of a density, which is cut into parts of one person each.
pub fn places(floor: &Floor, density: &Field) -> Vec<Point> {
    let occupied = (0..density.0.len()).filter(|tile| density.0[*tile].max() > 1e-4);
    let cells =
        occupied.flat_map(|tile| tile * TILE_CELLS..(tile + 1) * TILE_CELLS).filter(|cell| density[*cell] > 1e-4);
    let people = |cell: usize| f64::from(density[cell] * floor.cells.volume[cell]) * floor.cell_area();
    let mut cells: Vec<(Point, f64)> = cells.map(|cell| (floor.grid().center(cell), people(cell))).collect();
    let count = total(&cells).round().min(MOST_MARKS as f64) as usize;
    let mut places = Vec::new();
    divide(floor, &mut cells, count, &mut places);
    places
}

fn total(cells: &[(Point, f64)]) -> f64 {
    cells.iter().map(|(_, people)| people).sum()
}

fn divide(floor: &Floor, cells: &mut [(Point, f64)], count: usize, places: &mut Vec<Point>) {
    if cells.is_empty() || count == 0 {
        return;
    }
    let all = total(cells);
    let middle = cells.iter().fold(Point::default(), |sum, (at, people)| sum + *at * (people / all));
    if count == 1 || cells.len() == 1 {
        let nearest =
            || cells.iter().map(|(at, _)| *at).min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
        let is_among_them = |nearest: &Point| nearest.distance(middle) < floor.grid().lattice.spacing;
        return places.extend(nearest().map(|nearest| if is_among_them(&nearest) { middle } else { nearest }));
    }
    let spread = |axis: usize| cells.iter().map(|(at, people)| (at[axis] - middle[axis]).powi(2) * people).sum::<f64>();
    let axis = usize::from(spread(1) > spread(0));
    cells.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
    // The cut goes near the middle, where it keeps far-off parties apart, and leaves whole people on each side.
    let before = total(&cells[..cells.partition_point(|(at, _)| at[axis] < middle[axis])]);
    let first = ((before / all * count as f64).round() as usize).clamp(1, count - 1);
    let mut wanted = all * first as f64 / count as f64;
    let is_enough = |(_, people): &(Point, f64)| {
        wanted -= people;
        wanted < people / 2.0
    };
    let cut = cells.iter().position(is_enough).map_or(cells.len(), |last| last + 1).min(cells.len() - 1);
    let (low, high) = cells.split_at_mut(cut);
    divide(floor, low, first, places);
    divide(floor, high, count - first, places);
}
