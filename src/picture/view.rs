//! The camera: which part of the plan lies where in the picture.

use crate::scenario::{Bounds, Point, point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The part of the picture that shows the plan, in pixels.
    pub area: Bounds,
    /// The point of the plan in the middle of it.
    pub center: Point,
    /// Pixels to the metre.
    pub scale: f64,
    /// Seen at a slant, by this much north and south are shortened.
    pub slant: Option<f64>,
}

/// At a slant, a metre to the north also lies so far to the right.
const LEAN: f64 = 0.45;

/// The width and the height that a plan of some size takes up.
pub fn extent(size: Point, slant: Option<f64>) -> Point {
    slant.map_or(size, |slant| point(size.x + LEAN * size.y, slant * size.y))
}

impl View {
    /// Shows all of `bounds`, with `margins` in pixels left free at the top and at the bottom.
    pub fn fitting(area: Bounds, bounds: Bounds, [top, bottom]: [f64; 2]) -> Self {
        Self::fitting_at(None, area, bounds, [top, bottom])
    }

    pub fn fitting_at(slant: Option<f64>, area: Bounds, bounds: Bounds, [top, bottom]: [f64; 2]) -> Self {
        let (room, size) = (area.size(), extent(bounds.size(), slant));
        let height = (room.y - top - bottom).max(room.y * 0.6);
        let scale = (room.x * 0.94 / size.x.max(1.0)).min(height / size.y.max(1.0)).max(1e-4);
        let lift = (room.y - height) / (top + bottom).max(1e-9) * (bottom - top) / 2.0;
        let centred = Self { area, center: bounds.center(), scale, slant };
        Self { center: centred.place(area.center() + point(0.0, lift)), ..centred }
    }

    pub fn pixel(&self, p: Point) -> Point {
        let Point { x, y } = extent(p - self.center, self.slant);
        self.area.center() + point(x, -y) * self.scale
    }

    pub fn place(&self, pixel: Point) -> Point {
        let offset = (pixel - self.area.center()) * (1.0 / self.scale);
        let north = -offset.y / self.slant.unwrap_or(1.0);
        self.center + point(offset.x - self.slant.map_or(0.0, |_| LEAN * north), north)
    }

    /// The box round what a part of the plan takes up.
    pub fn pixels(&self, bounds: Bounds) -> Bounds {
        Bounds::between(self.pixel(bounds.min), self.pixel(bounds.max))
    }

    /// The part of the plan that is in view.
    pub fn visible(&self) -> Bounds {
        self.under(self.area)
    }

    /// The box round the part of the plan that lies under some pixels.
    pub fn under(&self, area: Bounds) -> Bounds {
        Bounds::between(self.place(area.min), self.place(area.max))
    }
}

/// Two panes lie side by side or one above the other, whichever shows a plan of this shape larger.
pub fn panes(whole: Bounds, count: usize, shape: Point) -> Vec<Bounds> {
    let size = whole.size();
    let scale = |columns: f64, rows: f64| (size.x / columns / shape.x).min(size.y / rows / shape.y);
    let half = match count {
        2 if scale(2.0, 1.0) >= scale(1.0, 2.0) => point((size.x / 2.0).round(), 0.0),
        2 => point(0.0, (size.y / 2.0).round()),
        _ => return vec![whole],
    };
    let first_end =
        if half.x > 0.0 { point(whole.min.x + half.x, whole.max.y) } else { point(whole.max.x, whole.min.y + half.y) };
    vec![Bounds { max: first_end, ..whole }, Bounds { min: whole.min + half, ..whole }]
}
