//! A row of copies, set out by dragging before it is made.

use super::geometry::{tidy, tidy_point};
use super::snap::REACH;
use crate::picture::View;
use crate::scenario::{Bounds, Point, point};

pub const MOST_IN_A_ROW: f64 = 500.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    /// With the original.
    pub count: f64,
    /// From one to the next.
    pub step: Point,
}

/// A drag of the last copy, which sets how many there are, or of anything else, which sets how far apart.
#[derive(Clone, Copy, Debug)]
pub struct Pull {
    before: Row,
    from: Point,
    sets_count: bool,
}

impl Row {
    /// Side by side along the shorter side, with a gap that someone can walk through.
    pub fn beside(bounds: Bounds, grid: f64) -> Self {
        let size = bounds.size();
        let apart = |side: f64| tidy(((side + 1.0) / grid).ceil() * grid);
        Self { count: 3.0, step: if size.x <= size.y { point(apart(size.x), 0.0) } else { point(0.0, apart(size.y)) } }
    }

    /// Of each copy from the original.
    pub fn offsets(&self) -> impl Iterator<Item = Point> + use<> {
        let step = self.step;
        (1..self.count as usize).map(move |index| step * index as f64)
    }

    /// Where the handles for the step and for the count are. The second lies just beyond the last copy.
    pub fn handles(&self, bounds: Bounds, view: &View) -> [Point; 2] {
        let way = self.step.unit();
        let beyond = (way.x.abs() * bounds.size().x + way.y.abs() * bounds.size().y) / 2.0 + 22.0 / view.scale;
        [bounds.center() + self.step, bounds.center() + self.step * (self.count - 1.0) + way * beyond]
    }

    pub fn pull(self, bounds: Bounds, view: &View, from: Point) -> Pull {
        Pull {
            before: self,
            from,
            sets_count: self.handles(bounds, view)[1].distance(from) * view.scale <= 2.0 * REACH,
        }
    }
}

impl Pull {
    pub fn before(&self) -> Row {
        self.before
    }

    /// `grid` is what the step snaps to.
    pub fn to(&self, at: Point, grid: f64) -> Row {
        let Row { count, step } = self.before;
        let by = at - self.from;
        if self.sets_count {
            let more = by.dot(step) / step.dot(step).max(1e-9);
            return Row { count: (count + more).round().clamp(2.0, MOST_IN_A_ROW), step };
        }
        let wanted = step + by;
        // A row is nearly always meant to be straight.
        let snapped =
            |own: f64, other: f64| if own.abs() < 0.12 * other.abs() { 0.0 } else { (own / grid).round() * grid };
        Row { count, step: tidy_point(point(snapped(wanted.x, wanted.y), snapped(wanted.y, wanted.x))) }
    }
}
