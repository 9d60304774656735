//! Where a place at some height lies in the picture. The projection is parallel, so one scale holds everywhere.

use crate::floor::{Deck, Outline};
use crate::picture::{FloorScene, View};
use crate::scenario::{Bounds, Connector, Orbit, Plan, Point, point};

/// A place on the plan, and its height as it is drawn.
pub type Spot = (Point, f64);

/// A pixel, and how near to the viewer its spot is, in metres.
pub type Seen = (Point, f64);

/// In metres: the room that is kept above the top storey's floor.
const HEADROOM: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Lens {
    pub area: Bounds,
    /// Pixels to the metre.
    pub scale: f64,
    /// What it was made from, with the centre and the span that it came to.
    pub orbit: Orbit,
    /// The way on the plan that leads away from the viewer.
    pub away: Point,
    /// The cosine and the sine of the tilt.
    tilt: Point,
    /// By storey: its true height, and that at which it is drawn.
    heights: Vec<[f64; 2]>,
}

fn drawn_heights(plan: &Plan, size: Point, apart: f64) -> Vec<[f64; 2]> {
    let own: Vec<f64> = (0..plan.storey_count()).map(|storey| plan.height(storey)).collect();
    let mut levels = own.clone();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    // Half of it shows most of each of two or three storeys at the usual tilt. A tower's must lie closer to stay wide.
    let gap = apart * 1.1 * size.x.min(size.y) / ((levels.len() - 1) as f64 / 2.0).max(1.0).powf(0.75);
    own.into_iter().map(|height| [height, height + gap * levels.partition_point(|own| *own < height) as f64]).collect()
}

impl Lens {
    /// An orbit that does not say what to show shows all of `framed`, or else the building, within the margins.
    pub fn of(orbit: Orbit, scene: &FloorScene, framed: Option<Bounds>, area: Bounds, margins: [f64; 2]) -> Self {
        let room = (area.size().x / 1.6).min(area.size().y).max(1.0);
        let mut lens = Self {
            area,
            scale: 1.0,
            orbit: Orbit { center: Some([0.0; 3]), ..orbit },
            away: Point::at_angle(orbit.turn.to_radians()).left(),
            tilt: Point::at_angle(orbit.tilt.to_radians()),
            heights: drawn_heights(&scene.plan, scene.bounds().size(), orbit.apart),
        };
        let corners_of = |(storey, deck): (usize, &Deck)| {
            let Outline { built, open, .. } = &*deck.outline;
            let own = built.rings.iter().chain(&open.rings).filter(|_| framed.is_none()).flatten().copied();
            let frame = framed.or((storey == 0 && built.is_empty()).then(|| scene.bounds()));
            let spots = own.chain(frame.into_iter().flat_map(Bounds::corners));
            Vec::from_iter(spots.flat_map(|at| [0.0, HEADROOM].map(|up| lens.see((at, lens.height(storey) + up)))))
        };
        let corners: Vec<Seen> = scene.floor.decks.iter().enumerate().flat_map(corners_of).collect();
        let taken = Bounds::around(corners.iter().map(|(pixel, _)| *pixel)).unwrap_or_default();
        // The storeys' names lie to the left.
        let names = if scene.floor.decks.len() > 1 { (3.0 * margins[0]).min(area.size().x / 5.0) } else { 0.0 };
        let fitted = View::fitting(Bounds { min: area.min + point(names, 0.0), ..area }, taken, margins);
        let lift = fitted.center.y - taken.center().y;
        let middle = taken.center() + point(-names / 2.0 / fitted.scale, -lift);
        let nearness = corners.iter().map(|(_, nearness)| nearness).sum::<f64>() / corners.len().max(1) as f64;
        let (at, height) = lens.spot((middle, nearness));
        lens.orbit.center = orbit.center.or(Some([at.x, at.y, height]));
        let span = orbit.span.unwrap_or(room / fitted.scale).clamp(*Orbit::SPAN.start(), *Orbit::SPAN.end());
        (lens.orbit.span, lens.scale) = (Some(span), room / span);
        lens
    }

    /// The same picture on pixels of its own, so many to each of these.
    pub fn on_pixels(&self, density: f64) -> Self {
        let area = Bounds::between(Point::default(), self.area.size() * density);
        Self { area, scale: self.scale * density, ..self.clone() }
    }

    fn center(&self) -> Spot {
        let [x, y, height] = self.orbit.center.unwrap_or_default();
        (point(x, y), height)
    }

    pub fn see(&self, (at, height): Spot) -> Seen {
        let (offset, rise) = (at - self.center().0, height - self.center().1);
        let (aside, far) = (offset.cross(self.away), offset.dot(self.away));
        let pixel = point(aside, -(far * self.tilt.y + rise * self.tilt.x));
        (self.area.center() + pixel * self.scale, rise * self.tilt.y - far * self.tilt.x)
    }

    /// The reverse of `see`.
    pub fn spot(&self, (pixel, nearness): Seen) -> Spot {
        let offset = (pixel - self.area.center()) * (1.0 / self.scale);
        let far = -offset.y * self.tilt.y - nearness * self.tilt.x;
        let at = self.center().0 + self.away * far - self.away.left() * offset.x;
        (at, self.center().1 + nearness * self.tilt.y - offset.y * self.tilt.x)
    }

    /// The height at which a storey is drawn.
    pub fn height(&self, storey: usize) -> f64 {
        self.heights.get(storey).map_or(0.0, |[_, drawn]| *drawn)
    }

    /// The same for a true height, which may lie between two storeys.
    pub fn drawn(&self, height: f64) -> f64 {
        let by_height = |a: &&[f64; 2], b: &&[f64; 2]| a[0].total_cmp(&b[0]);
        let below = self.heights.iter().filter(|own| own[0] <= height).max_by(by_height);
        match (below, self.heights.iter().filter(|own| own[0] > height).min_by(by_height)) {
            (Some(low), Some(high)) => low[1] + (high[1] - low[1]) * (height - low[0]) / (high[0] - low[0]),
            (one, other) => one.or(other).map_or(height, |own| own[1]),
        }
    }

    /// The heights at which a flight's first and last point are drawn.
    pub fn ends(&self, connector: Connector, plan: &Plan) -> Option<[f64; 2]> {
        let height = |end: usize| Some(self.height(plan.storey_named(connector.storeys().get(end)?)?));
        Some([height(0)?, height(1)?])
    }

    /// Of a storey's floor.
    pub fn view(&self, storey: usize) -> View {
        let (at, height) = self.center();
        let along = |way: Point| (self.see((at + way, height)).0 - self.area.center()) * (1.0 / self.scale);
        let center = at - self.away * ((self.height(storey) - height) * self.tilt.x / self.tilt.y);
        View { area: self.area, center, scale: self.scale, slant: Some([point(1.0, 0.0), point(0.0, 1.0)].map(along)) }
    }

    /// The orbit that moves the picture by some pixels, and enlarges it round one of them.
    pub fn panned_and_zoomed(&self, by: Point, factor: f64, pixel: Point) -> Orbit {
        let before = self.orbit.span.unwrap_or(1.0);
        let span = (before / factor).clamp(*Orbit::SPAN.start(), *Orbit::SPAN.end());
        let (at, height) = self.spot((pixel + (self.area.center() - by - pixel) * (span / before), 0.0));
        Orbit { center: Some([at.x, at.y, height]), span: Some(span), ..self.orbit }
    }
}
