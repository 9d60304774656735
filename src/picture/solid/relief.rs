//! A layer raised into a surface, so that a crush stands up as a hill.

use super::depth::{Paint, Slope};
use super::easel::{Easel, Thing};
use crate::picture::{FloorScene, Ramp, Site};
use crate::scenario::{Bounds, Point, point};

/// In pixels: the least side of a facet.
const FACET: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Relief<'a> {
    scene: &'a FloorScene,
    /// The run whose values are taken away.
    less: Option<&'a FloorScene>,
    ramp: &'a Ramp,
    /// The metres at which the top of the legend's scale stands.
    summit: f64,
}

impl<'a> Relief<'a> {
    pub fn of(scene: &'a FloorScene, less: Option<&'a FloorScene>, ramp: &'a Ramp) -> Self {
        Self { scene, less, ramp, summit: (0.12 * scene.bounds().size().length()).clamp(2.0, 15.0) }
    }

    /// Of a cell, in metres. A difference stands as high as it is large, whatever its sign.
    fn rise(&self, place: [i64; 2]) -> Option<f64> {
        let Self { scene, less, ramp, summit } = *self;
        let cell = scene.floor.cells.open_at(place)?;
        let (value, density) = (scene.values()[cell], scene.density[cell]);
        let share = match less {
            Some(less) => {
                let at = scene.floor.grid().lattice.center(place);
                let storey = scene.floor.storey_at(at);
                let by = less.floor.decks[less.floor.same_storey(&scene.floor, storey)?].shift
                    - scene.floor.decks[storey].shift;
                (2.0 * ramp.share(value - less.cell_at(at + by).map_or(0.0, |cell| less.values()[cell])) - 1.0).abs()
            }
            None if ramp.layer.is_about_ways() => (density / scene.plan.model.max_density as f32).min(1.0).sqrt(),
            None => ramp.share(value) * ramp.presence(density),
        };
        // Most scales go by the root, so the square is in proportion to the value.
        Some(summit * f64::from(share * share))
    }

    /// At a place on the sheet, blended between the cells' centres.
    pub fn at(&self, on_the_sheet: Point) -> f64 {
        let lattice = &self.scene.floor.grid().lattice;
        let [x, y] = lattice.place_of(on_the_sheet - point(0.5, 0.5) * lattice.spacing);
        let share = (on_the_sheet - lattice.center([x, y])) * (1.0 / lattice.spacing);
        let line =
            |y: i64| [(x, 1.0 - share.x), (x + 1, share.x)].map(|(x, part)| self.rise([x, y]).unwrap_or(0.0) * part);
        line(y).iter().sum::<f64>() * (1.0 - share.y) + line(y + 1).iter().sum::<f64>() * share.y
    }

    /// `covered` is the part of the plan that the drawing's last texture shows.
    pub fn draw(&self, easel: &mut Easel, site: Site, covered: Bounds) {
        let (lattice, shift, lens) = (&self.scene.floor.grid().lattice, site.deck().shift, easel.lens);
        let Some((texture, pixels)) = easel.drawing.textures.iter().enumerate().next_back() else { return };
        let texels = point(f64::from(pixels.width()) / covered.size().x, f64::from(pixels.height()) / covered.size().y);
        let (floor, tag) = (lens.height(site.storey), easel.tag(Thing::Floor(site.storey)));
        let stride = (FACET * easel.weight / (lens.scale * lattice.spacing)).ceil() as usize;
        let [first, last] = [covered.min, covered.max].map(|at| lattice.place_of(at + shift));
        let corner = |place: [i64; 2]| (lattice.center(place) - shift, self.rise(place).unwrap_or(0.0));
        let line = |y: i64| Vec::from_iter((first[0]..=last[0]).step_by(stride).map(|x| corner([x, y])));
        let lines: Vec<Vec<(Point, f64)>> = (first[1]..=last[1]).step_by(stride).map(line).collect();
        for (below, above) in lines.windows(2).flat_map(|pair| pair[0].windows(2).zip(pair[1].windows(2))) {
            // Both facets of a square are lit alike, or a slope would look toothed.
            let rise = point(
                below[1].1 + above[1].1 - below[0].1 - above[0].1,
                above[0].1 + above[1].1 - below[0].1 - below[1].1,
            );
            let to_the_light = (lens.away.left() - lens.away * 0.4).unit() * (0.5 / (stride as f64 * lattice.spacing));
            let brightness = (256.0
                * (1.0 - 0.22 * (rise.dot(to_the_light).max(0.0) + 0.2 * rise.length() * to_the_light.length()).atan()))
                as u32;
            for facet in [[below[0], below[1], above[1]], [below[0], above[1], above[0]]] {
                if facet.iter().all(|(_, rise)| *rise < 0.03) {
                    continue;
                }
                let seen = facet.map(|(at, rise)| lens.see((at, floor + rise)));
                let over = |value: &dyn Fn(Point) -> f64| {
                    Slope::through(&[0, 1, 2].map(|own| (seen[own].0, value(facet[own].0))))
                };
                let column = over(&|at| (at.x - covered.min.x) * texels.x);
                let Some((column, row)) = column.zip(over(&|at| (covered.max.y - at.y) * texels.y)) else { continue };
                easel.drawing.polygon(seen, Paint::Texture(texture, [column, row], brightness), tag);
            }
        }
    }
}
