//! Turns presses, moves and keys into gestures. Events are taken one by one, so a slow frame loses none of a stroke.

use egui::{Event, Key, PointerButton};

use super::geometry::tidy_point;
use super::hand::{Editor, Gesture};
use super::object::Object;
use super::selecting::Drag;
use super::sketch::{Form, Sketch};
use super::snap::REACH;
use super::tool::{Reply, Site, Usage};
use super::tools::wall;
use crate::app::kit::paint;
use crate::picture::View;
use crate::scenario::{Item, Plan, Point, Shape, point};

impl Editor {
    /// Where the tool in hand would put a point.
    pub fn snap(&self, plan: &Plan, view: &View, at: Point, previous: Option<Point>) -> Point {
        let is_own = |object: &Object| match (&self.gesture, object) {
            (Some(Gesture::Sketch(sketch)), Object::Item(index)) => *index >= sketch.layout_length,
            _ => false,
        };
        match self.is_brushing() {
            true => tidy_point(point((at.x * 100.0).round(), (at.y * 100.0).round()) * 0.01),
            false if self.slot().tool.snaps(plan) => self.snapping.snap((plan, view), at, previous, is_own),
            false => tidy_point(at),
        }
    }

    /// Of the primary button, at a place on the plan.
    pub fn press(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        if self.is_busy() {
            return self.click_corner(plan, site);
        }
        if let Some((row, bounds)) = self.selection.row.zip(Object::bounds(plan, &self.selection.objects)) {
            self.gesture = Some(Gesture::Pull(row.pull(bounds, site.view, at)));
            return Reply::Nothing;
        }
        match self.slot().form {
            Some(form) => {
                let start = self.snap(plan, site.view, at, None);
                let points = vec![start; 2];
                let sketch = Sketch {
                    form,
                    width: self.width(),
                    points,
                    typed: String::new(),
                    layout_length: plan.layout.len(),
                };
                self.gesture = Some(Gesture::Sketch(sketch));
                self.selection.set(Vec::new());
                self.follow(plan, site.view, start);
            }
            None if self.slot().card.usage == Usage::Selects => {
                let drag = Drag::begin(plan, &mut self.selection.objects, site.view, at, self.snapping.held.shift);
                self.gesture = Some(Gesture::Drag(drag));
            }
            None => {
                let reply = self.slot_mut().tool.click(at, plan, site);
                return self.take(reply);
            }
        }
        Reply::Nothing
    }

    /// Any other event, while a gesture is under way.
    pub fn hear(&mut self, event: &Event, plan: &mut Plan, site: Site) -> Reply {
        match event {
            Event::PointerMoved(position) => self.follow(plan, site.view, site.view.place(paint::pixel(*position))),
            Event::PointerButton { button: PointerButton::Primary, pressed: false, .. } => {
                return self.release(plan, site);
            }
            Event::Key { key: Key::Escape, pressed: true, .. } => self.cancel(plan),
            Event::Text(_) | Event::Key { pressed: true, .. } => return self.type_size(event, plan, site),
            _ => {}
        }
        Reply::Nothing
    }

    pub fn cancel(&mut self, plan: &mut Plan) {
        match self.gesture.take() {
            Some(Gesture::Sketch(sketch)) => plan.layout.truncate(sketch.layout_length),
            Some(Gesture::Drag(drag)) => *plan = *drag.before,
            Some(Gesture::Pull(pull)) => self.selection.row = Some(pull.before()),
            None => {}
        }
    }

    /// Selects what a tool has made, unless it was with a brush, which is for playing.
    fn take(&mut self, reply: Reply) -> Reply {
        let Reply::Made(objects) = reply else { return reply };
        self.selection.set(if self.is_brushing() { Vec::new() } else { objects });
        Reply::Nothing
    }

    fn follow(&mut self, plan: &mut Plan, view: &View, at: Point) {
        let snapping = self.snapping;
        match &mut self.gesture {
            Some(Gesture::Sketch(_)) => self.sketch_to(plan, view, at),
            Some(Gesture::Drag(drag)) => {
                drag.to = at;
                drag.has_moved |= at.distance(drag.from) * view.scale > 4.0;
                let objects = &self.selection.objects;
                if drag.has_moved {
                    let snap = |p| snapping.snap((&drag.before, view), p, None, |object| objects.contains(object));
                    drag.apply(plan, objects, snap, !snapping.held.alt);
                }
            }
            Some(Gesture::Pull(pull)) => self.selection.row = Some(pull.to(at, snapping.step(view))),
            None => {}
        }
    }

    fn sketch_to(&mut self, plan: &mut Plan, view: &View, at: Point) {
        let Some(Gesture::Sketch(sketch)) = &self.gesture else { return };
        let previous = sketch.points.iter().rev().nth(1).filter(|_| !matches!(sketch.form, Form::Rect | Form::Circle));
        let snapped = self.snap(plan, view, at, previous.copied());
        let Some(Gesture::Sketch(sketch)) = &mut self.gesture else { return };
        match sketch.form {
            Form::Brush if self.snapping.held.shift => sketch.points = vec![sketch.points[0], snapped],
            Form::Brush => sketch.brush_to(snapped, 1.0 / view.scale),
            _ => sketch.move_to(snapped),
        }
        // What changes the floor acts on the crowd while the button is still down.
        if sketch.form != Form::Polygon {
            plan.layout.truncate(sketch.layout_length);
            let shape = sketch.shape().filter(|_| self.click_with_the_wall(view).is_none());
            plan.layout.extend(shape.into_iter().flat_map(|shape| self.slot().tool.items(shape)));
        }
    }

    /// The wall's brush is in hand from the start, so it must take a drag to edit the plan with it.
    fn click_with_the_wall(&self, view: &View) -> Option<Point> {
        let Some(Gesture::Sketch(Sketch { form: Form::Brush, points, .. })) = &self.gesture else { return None };
        let is_still = points.iter().all(|own| own.distance(points[0]) * view.scale < 4.0);
        (is_still && self.holds(&wall::CARD)).then_some(points[0])
    }

    /// A press while a shape is being drawn. A second on one spot, or one on the first corner, ends a polygon.
    fn click_corner(&mut self, plan: &mut Plan, site: Site) -> Reply {
        let Some(Gesture::Sketch(sketch)) = &mut self.gesture else { return Reply::Nothing };
        let [.., before, last] = sketch.points[..] else { return Reply::Nothing };
        let is_on = |corner: Point| corner.distance(last) * site.view.scale <= REACH;
        let closes = sketch.form == Form::Polygon && sketch.points.len() > 3 && is_on(sketch.points[0]);
        match sketch.form {
            Form::Polygon | Form::Path if closes || is_on(before) => _ = sketch.points.pop(),
            Form::Polygon | Form::Path => {
                sketch.points.push(last);
                return Reply::Nothing;
            }
            _ => {}
        }
        self.finish_sketch(plan, site)
    }

    fn release(&mut self, plan: &mut Plan, site: Site) -> Reply {
        if let Some(at) = self.click_with_the_wall(site.view) {
            self.cancel(plan);
            return Reply::Pin(site.storey, at);
        }
        let sketch = match &mut self.gesture {
            Some(Gesture::Sketch(sketch)) => sketch,
            other => {
                if let Some(Gesture::Drag(drag)) = other.take() {
                    drag.finish(plan, &mut self.selection.objects, site.view, self.snapping.held.shift);
                }
                return Reply::Nothing;
            }
        };
        // A click, unlike a drag, leaves the shape following the pointer until the next click.
        let was_dragged = matches!(sketch.points[..], [first, last] if first.distance(last) * site.view.scale > REACH);
        match sketch.form {
            Form::Polygon | Form::Path if was_dragged => sketch.points.push(sketch.points[1]),
            Form::Brush => return self.finish_sketch(plan, site),
            _ if was_dragged && sketch.typed.is_empty() => return self.finish_sketch(plan, site),
            _ => {}
        }
        Reply::Nothing
    }

    fn type_size(&mut self, event: &Event, plan: &mut Plan, site: Site) -> Reply {
        let Some(Gesture::Sketch(sketch)) = &mut self.gesture else { return Reply::Nothing };
        let has_corners = matches!(sketch.form, Form::Polygon | Form::Path);
        match event {
            Event::Text(text) if sketch.form != Form::Brush => {
                sketch.typed.extend(text.chars().filter(|c| c.is_ascii_digit() || ".,-xX*×@".contains(*c)))
            }
            Event::Key { key: Key::Backspace, .. } if sketch.typed.pop().is_none() && sketch.points.len() > 2 => {
                _ = sketch.points.remove(sketch.points.len() - 2)
            }
            Event::Key { key: Key::Enter, .. } if sketch.typed.is_empty() => {
                sketch.points.pop_if(|_| has_corners);
                return self.finish_sketch(plan, site);
            }
            Event::Key { key: Key::Enter, .. } => match sketch.take_typed_size() {
                true if has_corners => sketch.points.extend(sketch.points.last().copied()),
                true => return self.finish_sketch(plan, site),
                false if sketch.form == Form::Rect => {
                    return Reply::Refused("Type a size such as 30x20, or one side of a square.");
                }
                false => return Reply::Refused("Type a length such as 12.5, or a length and an angle such as 12@45."),
            },
            _ => {}
        }
        Reply::Nothing
    }

    fn finish_sketch(&mut self, plan: &mut Plan, site: Site) -> Reply {
        let Some(Gesture::Sketch(sketch)) = &self.gesture else { return Reply::Nothing };
        let shape = sketch.shape();
        let is_polygon = sketch.form == Form::Polygon;
        self.cancel(plan);
        match shape {
            Some(Shape::Stroke { .. }) if is_polygon => Reply::Nothing,
            Some(shape) => {
                // A typed size can reach far beyond the view.
                let is_in_view = shape.bounds().corners().iter().all(|corner| site.view.visible().contains(*corner));
                let widens = !is_in_view && self.slot().tool.items(shape.clone()).iter().any(Item::lays_floor);
                let reply = self.slot_mut().tool.draw(shape, plan, site);
                match self.take(reply) {
                    Reply::Nothing if widens => Reply::ShowWholePlan,
                    reply => reply,
                }
            }
            None => Reply::Refused("That has no area. Zoom in to draw small things, or hold Alt not to snap."),
        }
    }
}
