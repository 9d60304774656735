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
    /// Seen from the side, where a metre to the east and one to the north lie in the picture, at a scale of 1.
    pub slant: Option<[Point; 2]>,
}

impl View {
    /// Shows all of `bounds`, with `margins` in pixels left free at the top and at the bottom.
    pub fn fitting(area: Bounds, bounds: Bounds, [top, bottom]: [f64; 2]) -> Self {
        let (room, size) = (area.size(), bounds.size());
        let height = (room.y - top - bottom).max(room.y * 0.6);
        let scale = (room.x * 0.94 / size.x.max(1.0)).min(height / size.y.max(1.0)).max(1e-4);
        let lift = (room.y - height) / (top + bottom).max(1e-9) * (bottom - top) / 2.0;
        let centred = Self { area, center: bounds.center(), scale, slant: None };
        Self { center: centred.place(area.center() + point(0.0, lift)), ..centred }
    }

    fn axes(&self) -> [Point; 2] {
        self.slant.unwrap_or([point(1.0, 0.0), point(0.0, -1.0)])
    }

    pub fn pixel(&self, p: Point) -> Point {
        let ([east, north], offset) = (self.axes(), p - self.center);
        self.area.center() + (east * offset.x + north * offset.y) * self.scale
    }

    pub fn place(&self, pixel: Point) -> Point {
        let ([east, north], offset) = (self.axes(), (pixel - self.area.center()) * (1.0 / self.scale));
        self.center + point(offset.cross(north), east.cross(offset)) * (1.0 / east.cross(north))
    }

    /// The box round what a part of the plan takes up.
    pub fn pixels(&self, bounds: Bounds) -> Bounds {
        Bounds::around(bounds.corners().map(|corner| self.pixel(corner))).unwrap_or_default()
    }

    /// The part of the plan that is in view.
    pub fn visible(&self) -> Bounds {
        self.under(self.area)
    }

    /// The box round the part of the plan that lies under some pixels.
    pub fn under(&self, area: Bounds) -> Bounds {
        Bounds::around(area.corners().map(|corner| self.place(corner))).unwrap_or_default()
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
