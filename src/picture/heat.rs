//! The heatmap texture: values blended between the cells' centres, but never through a wall.

use std::sync::Arc;

use tiny_skia::Pixmap;

use super::mark::mix;
use super::{Color, FloorScene, Mark, Ramp, Site, Theme};
use crate::floor::segments_cross;
use crate::scenario::{Bounds, Point, point};

/// The layer's value, the density and the stuck people. For a layer of ways, the first two are the way.
type Sample = [f32; 3];

const CORNERS: [[i64; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

struct Painter<'a> {
    scene: &'a FloorScene,
    /// The run whose values are taken away from the scene's.
    less: Option<&'a FloorScene>,
    /// From a place on the scene's sheet to the same on that run's, if it has the storey.
    to_less: Option<Point>,
    ramp: &'a Ramp,
    theme: &'a Theme,
}

/// The same as `texture`, for a view from above.
pub fn heat(site: Site, less: Option<&FloorScene>, ramp: &Ramp, theme: &Theme, coarseness: f64) -> Option<Mark> {
    let (covered, pixels) = texture(site, less, ramp, theme, coarseness)?;
    Some(Mark::Image { area: site.view.pixels(covered), pixels: Arc::new(pixels), smooth: true })
}

/// The part of the layer that is in view and where that lies, with a texel about every `coarseness` pixels.
pub fn texture(
    site: Site,
    less: Option<&FloorScene>,
    ramp: &Ramp,
    theme: &Theme,
    coarseness: f64,
) -> Option<(Bounds, Pixmap)> {
    let (scene, view, shift) = (site.scene, site.on_sheet(), site.deck().shift);
    let lattice = &scene.floor.grid().lattice;
    let own = site.outline().open.bounds()?.grown(lattice.spacing);
    let (seen, own) = (view.visible(), Bounds::between(own.min + shift, own.max + shift));
    let visible = Bounds {
        min: point(seen.min.x.max(own.min.x), seen.min.y.max(own.min.y)),
        max: point(seen.max.x.min(own.max.x), seen.max.y.min(own.max.y)),
    };
    let texels_to_a_cell = view.scale * lattice.spacing / coarseness;
    let (fine, stride) = (texels_to_a_cell.round().clamp(1.0, 16.0) as usize, (1.0 / texels_to_a_cell).max(1.0) as i64);
    // The texture is made of squares that have a cell's centre at each corner.
    let first = lattice.place_of(visible.min).map(|cell| (cell - 1).max(-1).div_euclid(stride) * stride);
    let last = [0, 1].map(|axis| lattice.place_of(visible.max)[axis].min(lattice.size[axis] as i64 - 1));
    let [columns, rows] = [0, 1].map(|axis| ((last[axis] - first[axis]).div_euclid(stride) + 1).max(0) as usize);
    let mut pixels = Pixmap::new((columns * fine) as u32, (rows * fine) as u32)?;
    let (texels, _) = pixels.data_mut().as_chunks_mut::<4>();
    texels.fill(theme.floor);
    let to_less =
        less.and_then(|less| Some(less.floor.decks[less.floor.same_storey(&scene.floor, site.storey)?].shift - shift));
    let painter = Painter { scene, less, to_less, ramp, theme };
    let line = |row: usize| -> Vec<Option<Sample>> {
        (0..=columns as i64)
            .map(|column| painter.sample([first[0] + column * stride, first[1] + row as i64 * stride]))
            .collect()
    };
    let mut below = line(0);
    for (row, band) in texels.rchunks_exact_mut(columns * fine * fine).enumerate() {
        let above = line(row + 1);
        for column in 0..columns {
            let corners = [below[column], below[column + 1], above[column], above[column + 1]];
            if corners.iter().flatten().flatten().any(|value| value.abs() > 1e-5) {
                let place = [first[0] + column as i64 * stride, first[1] + row as i64 * stride];
                painter.square(place, corners, fine, |x, y, color| {
                    band[(fine - 1 - y) * columns * fine + column * fine + x] = color
                });
            }
        }
        below = above;
    }
    let far = [first[0] + columns as i64 * stride, first[1] + rows as i64 * stride];
    Some((Bounds::between(lattice.center(first) - shift, lattice.center(far) - shift), pixels))
}

impl Painter<'_> {
    fn sample(&self, place: [i64; 2]) -> Option<Sample> {
        let (scene, cell) = (self.scene, self.scene.floor.cells.open_at(place)?);
        if let Some(less) = self.less {
            let same = self.to_less.and_then(|by| less.cell_at(scene.floor.grid().lattice.center(place) + by));
            let other = same.map_or(0.0, |cell| less.values()[cell]);
            return Some([scene.values()[cell] - other, 0.0, 0.0]);
        }
        let stuck = scene.stuck.as_ref().map_or(0.0, |field| field[cell]);
        Some(match scene.ways() {
            Some([x, y]) if self.ramp.layer.is_about_ways() => [x[cell], y[cell], stuck],
            _ if self.ramp.is_mean_of_people() => {
                [scene.values()[cell] * scene.density[cell], scene.density[cell], stuck]
            }
            _ => [scene.values()[cell], scene.density[cell], stuck],
        })
    }

    fn square(
        &self,
        place: [i64; 2],
        corners: [Option<Sample>; 4],
        fine: usize,
        mut set: impl FnMut(usize, usize, Color),
    ) {
        let lattice = &self.scene.floor.grid().lattice;
        let centers = CORNERS.map(|by| lattice.center([place[0] + by[0], place[1] + by[1]]));
        let walls = if fine > 1 { self.walls_in(place, Bounds::between(centers[0], centers[3])) } else { Vec::new() };
        for (x, y) in (0..fine).flat_map(|y| (0..fine).map(move |x| (x, y))) {
            let [across, up] = [x, y].map(|index| (index as f32 + 0.5) / fine as f32);
            let mut weights = [(1.0 - across) * (1.0 - up), across * (1.0 - up), (1.0 - across) * up, across * up];
            if !walls.is_empty() {
                let here = centers[0] + point(across.into(), up.into()) * lattice.spacing;
                // Inside a wall no centre is in sight. The tiny weights then carry the colour on under it.
                let hidden = weights
                    .iter_mut()
                    .zip(centers)
                    .filter(|(_, center)| walls.iter().any(|wall| segments_cross([here, *center], *wall)));
                hidden.for_each(|(weight, _)| *weight *= 1e-6);
            }
            let (mut sum, mut total) = ([0.0; 3], 0.0);
            for (corner, weight) in
                corners.iter().zip(weights).filter_map(|(corner, weight)| Some(((*corner)?, weight)))
            {
                sum = std::array::from_fn(|channel| sum[channel] + corner[channel] * weight);
                total += weight;
            }
            let diagonal = (place[0] + place[1]) * fine as i64 + (x + y) as i64;
            set(x, y, self.color(sum.map(|sum| sum / total), diagonal.rem_euclid(8) < 3));
        }
    }

    fn walls_in(&self, place: [i64; 2], square: Bounds) -> Vec<[Point; 2]> {
        let cells = &self.scene.floor.cells;
        let links = |by: i64, sides: [usize; 2]| {
            cells
                .open_at([place[0] + by, place[1] + by])
                .is_some_and(|cell| sides.iter().all(|side| cells.is_linked(cell, *side)))
        };
        if links(0, [0, 1]) && links(1, [2, 3]) {
            return Vec::new();
        }
        self.scene.floor.walls.near(square).filter(|[a, b]| Bounds::between(*a, *b).overlaps(square)).collect()
    }

    fn color(&self, [value, density, stuck]: Sample, is_on_stripe: bool) -> Color {
        let color = if self.ramp.layer.is_about_ways() {
            self.ramp.of_flow(value, density)
        } else {
            self.ramp.color(if self.ramp.is_mean_of_people() { value / density.max(1e-20) } else { value }, density)
        };
        if stuck > 0.02 && is_on_stripe { mix(color, self.theme.danger, (stuck * 10.0).min(0.9)) } else { color }
    }
}
