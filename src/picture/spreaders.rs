//! The spreaders as marks, with a halo that shows the radius R by its size and the strength γ by its glow.

use std::f64::consts::TAU;

use super::{Color, Layer, Sheet, Site, Theme, faded};
use crate::floor::{Field, Floor, TILE_CELLS};
use crate::scenario::Point;

/// With more spreaders, each mark stands for several.
const MOST_MARKS: f64 = 40.0;

/// A place for each spreader. They are a density like everyone else, so it is cut into parts of one person each.
pub fn places(floor: &Floor, density: &Field) -> Vec<Point> {
    let occupied = (0..density.0.len()).filter(|tile| density.0[*tile].max() > 1e-4);
    let cells =
        occupied.flat_map(|tile| tile * TILE_CELLS..(tile + 1) * TILE_CELLS).filter(|cell| density[*cell] > 1e-4);
    let people = |cell: usize| f64::from(density[cell] * floor.cells.volume[cell]) * floor.cell_area();
    let mut cells: Vec<(Point, f64)> = cells.map(|cell| (floor.grid().center(cell), people(cell))).collect();
    let count = total(&cells).round().min(MOST_MARKS) as usize;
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

/// It must stand out from the map: the crowd's maps are pink themselves.
pub fn halo_color(layer: Layer, theme: &Theme) -> Color {
    if layer.is_about_contagion() { theme.spreader } else { theme.meter }
}

pub fn spreaders(sheet: &mut Sheet, site: Site, theme: &Theme, unit: f64) {
    let (scene, view) = (site.scene, site.on_sheet());
    let contagion = scene.plan.contagion;
    let halo = halo_color(scene.layer, theme);
    let radius = contagion.radius * view.scale;
    // γ spans decades, and here each adds as much as the last.
    let glow = ((1.0 + contagion.strength / 0.002).log10() / 4.7).min(1.0) as f32;
    let centers: Vec<Point> = scene.spreaders.iter().filter(|at| site.holds(**at)).map(|at| view.pixel(*at)).collect();
    for center in centers.iter().filter(|center| view.area.grown(2.0 * radius).contains(**center)) {
        let ring = |reach: f64| -> Vec<Point> {
            let rim = |step: i32| {
                view.place(*center) + Point::at_angle(TAU * f64::from(step) / 48.0) * (reach * contagion.radius)
            };
            (0..=48).map(|step| view.pixel(rim(step))).collect()
        };
        for (reach, share) in [(2.0, 0.12), (1.5, 0.16), (1.0, 0.4)] {
            match view.slant {
                Some(_) => sheet.fill(&ring(reach)[1..], faded(halo, share * glow)),
                None => sheet.disc(*center, reach * radius, faded(halo, share * glow)),
            }
        }
        sheet.line(ring(1.0), 1.3 * unit, faded(halo, 0.6 + 0.4 * glow));
    }
    let size = (0.28 * view.scale).clamp(2.0 * unit, 9.0 * unit);
    for center in centers {
        sheet.disc(center, size + 1.2 * unit, [255; 4]);
        sheet.disc(center, size, theme.spreader);
    }
}
