//! Draws in metres: blocks, edges, and the marks that lie on a floor.

use super::depth::{Drawing, Paint, Slope};
use super::lens::{Lens, Spot};
use crate::picture::mark::mix;
use crate::picture::{Color, Mark, Sheet, Theme, faded};
use crate::scenario::{Point, Region, point};

/// What a pixel shows. Storeys and connectors go by their places in the scene's plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thing {
    Floor(usize),
    Wall(usize),
    Connector(usize),
    /// An individual, by number.
    Person(usize),
    /// Somebody who only illustrates a density, on a storey or else on a connector.
    Illustration(Option<usize>),
}

pub struct Easel<'a> {
    pub drawing: Drawing,
    pub lens: &'a Lens,
    pub theme: &'a Theme,
    /// Pixels to a unit of line width.
    pub weight: f64,
    /// By tag.
    pub things: Vec<Thing>,
}

impl Easel<'_> {
    pub fn tag(&mut self, thing: Thing) -> Option<u32> {
        self.things.push(thing);
        Some(self.things.len() as u32 - 1)
    }

    /// How near a level plane is at each pixel.
    pub fn level(&self, height: f64) -> Option<Slope> {
        let reach = 100.0 / self.lens.scale;
        let at = self.lens.spot((self.lens.area.center(), 0.0)).0;
        Slope::through(&[at, at + point(reach, 0.0), at + point(0.0, reach)].map(|at| self.lens.see((at, height))))
    }

    pub fn top(&mut self, region: &Region, height: f64, paint: Paint, tag: Option<u32>) {
        let ring = |ring: &Vec<Point>| Vec::from_iter(ring.iter().map(|at| self.lens.see((*at, height)).0));
        let rings: Vec<Vec<Point>> = region.rings.iter().map(ring).collect();
        self.level(height).into_iter().for_each(|level| self.drawing.face(&rings, level, paint, tag));
    }

    pub fn quad(&mut self, corners: [Spot; 4], color: Color, tag: Option<u32>) {
        self.drawing.polygon(corners.map(|spot| self.lens.see(spot)), Paint::Plain(color), tag);
    }

    /// The colour of an upright face with this normal. The light comes over the viewer's left shoulder.
    pub fn shade(&self, outwards: Point) -> Color {
        let lit = outwards.dot((self.lens.away.left() - self.lens.away).unit()) as f32;
        let share = if self.theme.is_dark { 0.3 + 0.13 * lit } else { 0.2 - 0.12 * lit };
        mix(self.theme.floor, self.theme.wall, share)
    }

    /// The faces of a block that the viewer sees from the side, and their edges.
    pub fn sides(&mut self, region: &Region, [low, high]: [f64; 2], tag: Option<u32>) {
        for [from, to] in region.edges().filter(|[from, to]| (*to - *from).left().dot(self.lens.away) > 0.0) {
            let color = self.shade((from - to).unit().left());
            self.quad([(from, low), (to, low), (to, high), (from, high)], color, tag);
            self.edge([(from, low), (to, low)], 1.0, color);
        }
    }

    pub fn block(&mut self, region: &Region, [low, high]: [f64; 2], color: Color, tag: Option<u32>) {
        self.sides(region, [low, high], tag);
        self.top(region, high, Paint::Plain(color), tag);
        region.edges().for_each(|[from, to]| self.edge([(from, high), (to, high)], 1.0, color));
    }

    /// It is brought forward by its own width, or the faces that it lies on would hide half of it.
    pub fn edge(&mut self, ends: [Spot; 2], width: f64, color: Color) {
        let (radius, ends) = (0.5 * width * self.weight, ends.map(|spot| self.lens.see(spot)));
        let forward = 2.5 * (radius + 0.5) / self.lens.scale;
        self.drawing.stroke(ends.map(|(pixel, nearness)| (pixel, nearness + forward)), [radius, 0.0], color, None);
    }

    /// A faint line that shows through whatever is in front of it, as hidden edges do in a drawing.
    pub fn ghost(&mut self, ends: [Spot; 2], color: Color) {
        let ends = ends.map(|spot| (self.lens.see(spot).0, 1e9));
        self.drawing.stroke(ends, [0.4 * self.weight, 0.0], faded(color, 0.22), None);
    }

    /// Lays marks that were made for a storey's view on its floor. It leaves out texts, their grounds and pictures.
    pub fn lay(&mut self, sheet: &Sheet, height: f64) {
        let Some(level) = self.level(height) else { return };
        let steepness = (level.at(point(0.0, 1.0)) - level.at(Point::default())).abs();
        let above = level.raised(0.01 + 0.2 * steepness);
        let on_floor = |pixel: Point, radius: f64| (pixel, above.at(pixel) + (radius + 0.5) * steepness);
        for mark in &sheet.0 {
            match mark {
                Mark::Region { rings, color } => self.drawing.face(rings, above, Paint::Plain(*color), None),
                Mark::Fill { points, color } => self.drawing.face(&[points], above, Paint::Plain(*color), None),
                Mark::Disc { center, radius, color } => {
                    self.drawing.stroke([on_floor(*center, *radius); 2], [*radius, 0.0], *color, None)
                }
                Mark::Line { points, width, color, dashed } => {
                    let (radius, color) = (width / 2.0, faded(*color, if *dashed { 0.6 } else { 1.0 }));
                    for pair in points.windows(2) {
                        self.drawing.stroke(
                            [pair[0], pair[1]].map(|at| on_floor(at, radius)),
                            [radius, 0.0],
                            color,
                            None,
                        );
                    }
                }
                _ => {}
            }
        }
    }
}
