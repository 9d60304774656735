//! Where a point of the pointer's is taken to be.

use egui::Modifiers;

use super::geometry::{at_round_angle, corners, tidy_point};
use super::object::Object;
use crate::picture::View;
use crate::picture::chart::round_step;
use crate::scenario::{Item, Plan, Point, point};

/// Pixels within which the pointer is on something.
pub const REACH: f64 = 7.0;

/// The spacing that points snap to, which follows the zoom.
pub fn grid_step(view: &View) -> f64 {
    round_step(3.5 / view.scale).max(0.01)
}

#[derive(Clone, Copy)]
pub struct Snapping {
    pub to_grid: bool,
    pub to_corners: bool,
    pub held: Modifiers,
}

impl Default for Snapping {
    fn default() -> Self {
        Self { to_grid: true, to_corners: true, held: Modifiers::NONE }
    }
}

impl Snapping {
    /// A millimetre where there is no grid to snap to.
    pub fn step(&self, view: &View) -> f64 {
        if self.to_grid && !self.held.alt { grid_step(view) } else { 0.001 }
    }

    /// To a corner of the storey below or of anything but what `is_own`, or with Shift a round angle from `previous`, or
    /// the grid. Alt lets it be.
    pub fn snap(
        &self,
        (plan, view): (&Plan, &View),
        at: Point,
        previous: Option<Point>,
        is_own: impl Fn(&Object) -> bool,
    ) -> Point {
        let nearest_corner = || {
            // A door's corners stand off its wall, and are nowhere to be seen.
            let is_hidden = |object: &Object| {
                matches!(object, Object::Label(_)) || matches!(object.item(plan), Some(Item::Door { .. }))
            };
            let others = Object::all(plan).into_iter().filter(|object| !is_own(object) && !is_hidden(object));
            let below = plan.next_storey(0, false).map_or(&[][..], |below| plan.layout_of(below));
            let near = others
                .filter_map(|object| object.shape(plan))
                .chain(
                    below
                        .iter()
                        .filter(|item| !matches!(item, Item::Door { .. }))
                        .map(|item| item.shape().into_owned()),
                )
                .flat_map(|shape| corners(&shape))
                .filter(|corner| corner.distance(at) <= REACH / view.scale);
            near.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))
        };
        let step = self.step(view);
        match (previous.filter(|_| self.held.shift), self.to_corners.then(nearest_corner).flatten()) {
            _ if self.held.alt => tidy_point(at),
            (Some(previous), _) => at_round_angle(previous, at, grid_step(view)),
            (_, Some(corner)) => corner,
            _ => tidy_point(point((at.x / step).round(), (at.y / step).round()) * step),
        }
    }
}
