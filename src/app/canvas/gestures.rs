//! Panning and zooming, by mouse, by touchpad or by two fingers.

use egui::{Event, MouseWheelUnit, PointerButton, Response, Ui, Vec2};

/// Points that a line of scrolling pans by, and points of scrolling that zoom by a factor of e.
const LINE: f32 = 40.0;
const ZOOMING_REACH: f32 = 260.0;
/// Seconds for which scrolling is still taken to come from the touchpad that was last heard.
const SWIPE: f64 = 0.5;

#[derive(Default)]
pub struct Gestures {
    last_swipe: Option<f64>,
}

impl Gestures {
    /// How far the plan is to move in this frame, in points, and by what factor it is to grow.
    ///
    /// A wheel zooms and two fingers pan. The desktop does not say which it is, but only a wheel turns by whole lines.
    pub fn of(&mut self, ui: &Ui, pane: &Response) -> (Vec2, f64) {
        let is_dragged =
            [PointerButton::Middle, PointerButton::Secondary].into_iter().any(|button| pane.dragged_by(button));
        let mut by = if is_dragged { pane.drag_delta() } else { Vec2::ZERO };
        let mut factor = 1.0;
        ui.input(|input| {
            if let Some(fingers) = input.multi_touch().filter(|fingers| pane.rect.contains(fingers.start_pos)) {
                (by, factor) = (fingers.translation_delta, fingers.zoom_delta);
            }
            for event in input.events.iter().filter(|_| pane.hovered()) {
                match *event {
                    Event::Zoom(pinch) => factor *= pinch,
                    Event::MouseWheel { unit, delta, modifiers, .. } => {
                        let is_in_points = unit == MouseWheelUnit::Point;
                        if is_in_points || delta.x != 0.0 || delta.y.fract() != 0.0 {
                            self.last_swipe = Some(input.time);
                        }
                        let points = if is_in_points { delta } else { delta * LINE };
                        // Windows sends a pinch as scrolling with Ctrl.
                        if modifiers.command
                            || modifiers.ctrl
                            || self.last_swipe.is_none_or(|last| input.time - last > SWIPE)
                        {
                            factor *= (points.y / ZOOMING_REACH).exp();
                        } else {
                            by += points;
                        }
                    }
                    _ => {}
                }
            }
        });
        (by, factor.into())
    }
}
