//! Turns presses, moves and keys into gestures. Events are taken one by one, so a slow frame loses none of a stroke.

use super::drawing::{self, Sketch};
use super::geometry::{at_round_angle, corners, tidy_point};
use super::selecting::{Drag, REACH};
use super::{Editor, Form, Gesture, Object, Tool, grid_step};
use crate::app::egui::{self, Context, Event, Key, PointerButton};
use crate::app::paint;
use crate::app::solver::Order;
use crate::app::studio::{Side, Studio};
use crate::picture::{Layer, Scene, View};
use crate::scenario::{Change, Content, Plan, Point, Region, Shape, point};

impl Editor {
    /// Where a point snaps to: a corner, or with Shift a round angle from `previous`, or the grid. Alt lets it be.
    pub(super) fn snap(&self, plan: &Plan, view: &View, at: Point, previous: Option<Point>) -> Point {
        let (reach, step) = (REACH / view.scale, grid_step(view));
        let is_own = |object: &Object| match &self.gesture {
            Some((_, Gesture::Drag(_))) => self.selection.contains(object),
            Some((_, Gesture::Sketch(sketch))) => {
                matches!(object, Object::Item(index) if *index >= sketch.layout_length)
            }
            None => false,
        };
        let nearest_corner = || {
            let others =
                Object::all(plan).into_iter().filter(|object| !is_own(object) && !matches!(object, Object::Label(_)));
            let near = others
                .filter_map(|object| object.shape(plan))
                .flat_map(|shape| corners(&shape))
                .filter(|corner| corner.distance(at) <= reach);
            near.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))
        };
        match (previous.filter(|_| self.held.shift), self.snaps_to_corners.then(nearest_corner).flatten()) {
            // A picture's scale is no better than the ends that were clicked.
            _ if self.held.alt || (self.tool == Tool::Ruler && plan.backdrop.is_some() && plan.layout.is_empty()) => {
                tidy_point(at)
            }
            (Some(previous), _) => at_round_angle(previous, at, step),
            (_, Some(corner)) => corner,
            _ if self.snaps_to_grid => tidy_point(point((at.x / step).round(), (at.y / step).round()) * step),
            _ => tidy_point(at),
        }
    }

    fn follow(&mut self, plan: &mut Plan, view: &View, at: Point) {
        let previous = match &self.gesture {
            Some((_, Gesture::Sketch(sketch))) if !matches!(sketch.form, Form::Rect | Form::Circle) => {
                sketch.points.iter().rev().nth(1).copied()
            }
            _ => None,
        };
        let snapped = if self.form() == Form::Brush {
            point((at.x * 100.0).round(), (at.y * 100.0).round()) * 0.01
        } else {
            self.snap(plan, view, at, previous)
        };
        match &mut self.gesture {
            Some((_, Gesture::Sketch(sketch))) if sketch.form == Form::Brush && self.held.shift => {
                sketch.points = vec![sketch.points[0], tidy_point(snapped)]
            }
            Some((_, Gesture::Sketch(sketch))) if sketch.form == Form::Brush => {
                sketch.brush_to(tidy_point(snapped), 1.0 / view.scale)
            }
            Some((_, Gesture::Sketch(sketch))) => sketch.move_to(snapped),
            Some((_, Gesture::Drag(drag))) => {
                (drag.to, drag.has_moved) = (at, drag.has_moved || at.distance(drag.from) * view.scale > 4.0)
            }
            None => {}
        }
        match &self.gesture {
            // What changes the floor acts on the crowd while the button is still down.
            Some((_, Gesture::Sketch(sketch))) if sketch.form != Form::Polygon => {
                plan.layout.truncate(sketch.layout_length);
                plan.layout
                    .extend(sketch.shape().into_iter().flat_map(|shape| drawing::items(self.tool, shape, &self.ink)));
            }
            Some((_, Gesture::Drag(drag))) if drag.has_moved => {
                let before = plan.clone();
                drag.apply(plan, |p| self.snap(&before, view, p, None), !self.held.alt);
            }
            _ => {}
        }
    }
}

impl Studio {
    pub(in crate::app) fn use_tool(&mut self, context: &Context, event: &Event) {
        self.editor.held = context.input(|input| input.modifiers);
        let view_of = |(pane, _): &(usize, Gesture)| self.canvas.views.get(*pane).copied();
        match (event, self.editor.gesture.as_ref().and_then(view_of)) {
            (Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, .. }, busy) => {
                // A press that closes a menu does nothing else.
                let is_clear = context.layer_id_at(*pos).is_none_or(|layer| layer.order == egui::Order::Background)
                    && !context.any_popup_open();
                match (
                    self.canvas.views.iter().position(|view| is_clear && view.area.contains(paint::pixel(*pos))),
                    busy,
                ) {
                    (Some(_), Some(view)) => self.click_corner(&view),
                    (Some(pane), None) => self.press(pane, paint::pixel(*pos)),
                    (None, _) => self.cancel_gesture(),
                }
            }
            (Event::PointerMoved(pos), Some(view)) => self.follow_pointer(&view, paint::pixel(*pos)),
            (Event::PointerButton { button: PointerButton::Primary, pressed: false, .. }, Some(view)) => {
                self.release(&view)
            }
            (Event::Key { key: Key::Escape, pressed: true, .. }, Some(_)) => self.cancel_gesture(),
            (Event::Text(_) | Event::Key { pressed: true, .. }, Some(_)) => self.type_size(event),
            (_, None) => self.editor.gesture = None,
            _ => {}
        }
    }

    fn follow_pointer(&mut self, view: &View, pixel: Point) {
        if let Content::Plan(plan) = &mut self.draft {
            self.editor.follow(plan, view, view.place(pixel));
        }
    }

    fn press(&mut self, pane: usize, pixel: Point) {
        self.settle();
        self.document.end_step();
        if self.side != Side::Both && self.canvas.views.len() > 1 && pane != self.active() {
            (self.side, self.editor.selection) = ([Side::A, Side::B][pane], Vec::new());
            self.reread();
        }
        self.canvas.hold();
        let (view, editor) = (self.canvas.views[pane], &mut self.editor);
        let (Content::Plan(plan), at) = (&mut self.draft, view.place(pixel)) else { return };
        match editor.tool {
            Tool::Select => {
                editor.gesture =
                    Some((pane, Gesture::Drag(Drag::begin(plan, &mut editor.selection, &view, at, editor.held.shift))))
            }
            Tool::Door => self.toggle_exit(pane, at, REACH / view.scale),
            Tool::Label => self.put_down(Shape::Circle { center: tidy_point(at), radius: 7.0 / view.scale }, true),
            _ => {
                let start =
                    if editor.form() == Form::Brush { tidy_point(at) } else { editor.snap(plan, &view, at, None) };
                let sketch = Sketch {
                    form: editor.form(),
                    width: editor.width(),
                    points: vec![start; 2],
                    typed: String::new(),
                    layout_length: plan.layout.len(),
                };
                (editor.gesture, editor.selection) = (Some((pane, Gesture::Sketch(sketch))), Vec::new());
                self.follow_pointer(&view, view.pixel(start));
            }
        }
    }

    /// A press while a shape is being drawn. A second on one spot, or one on the first corner, ends a polygon.
    fn click_corner(&mut self, view: &View) {
        let Some((_, Gesture::Sketch(sketch))) = &mut self.editor.gesture else { return };
        let [.., before, last] = sketch.points[..] else { return };
        let is_on = |corner: Point| corner.distance(last) * view.scale <= REACH;
        let closes = sketch.form == Form::Polygon && sketch.points.len() > 3 && is_on(sketch.points[0]);
        match sketch.form {
            Form::Polygon | Form::Path if closes || is_on(before) => _ = sketch.points.pop(),
            Form::Polygon | Form::Path => return sketch.points.push(last),
            _ => {}
        }
        self.finish_sketch();
    }

    fn release(&mut self, view: &View) {
        match (&mut self.editor.gesture, &self.draft) {
            (Some((_, Gesture::Drag(drag))), Content::Plan(plan)) => {
                drag.finish(plan, &mut self.editor.selection, view, self.editor.held.shift);
                self.editor.gesture = None;
            }
            (Some((_, Gesture::Sketch(sketch))), _) => {
                // A click, unlike a drag, leaves the shape following the pointer until the next click.
                let was_dragged =
                    matches!(sketch.points[..], [first, last] if first.distance(last) * view.scale > REACH);
                match sketch.form {
                    Form::Polygon | Form::Path if was_dragged => sketch.points.push(sketch.points[1]),
                    Form::Brush => self.finish_sketch(),
                    Form::Rect | Form::Circle | Form::Line if was_dragged && sketch.typed.is_empty() => {
                        self.finish_sketch()
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn type_size(&mut self, event: &Event) {
        let Some((_, Gesture::Sketch(sketch))) = &mut self.editor.gesture else { return };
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
                self.finish_sketch();
            }
            Event::Key { key: Key::Enter, .. } => match sketch.take_typed_size() {
                true if has_corners => sketch.points.extend(sketch.points.last().copied()),
                true => self.finish_sketch(),
                false if sketch.form == Form::Rect => self.warn("Type a size such as 30x20, or one side of a square."),
                false => self.warn("Type a length such as 12.5, or a length and an angle such as 12@45."),
            },
            _ => {}
        }
    }

    fn cancel_gesture(&mut self) {
        match (self.editor.gesture.take(), &mut self.draft) {
            (Some((_, Gesture::Sketch(sketch))), Content::Plan(plan)) => plan.layout.truncate(sketch.layout_length),
            (Some((_, Gesture::Drag(drag))), Content::Plan(plan)) => {
                drag.originals.into_iter().for_each(|(object, shape)| object.set_shape(plan, shape))
            }
            _ => {}
        }
    }

    fn finish_sketch(&mut self) {
        let Some((_, Gesture::Sketch(sketch))) = &self.editor.gesture else { return };
        let (shape, form) = (sketch.shape(), sketch.form);
        self.cancel_gesture();
        match shape {
            Some(Shape::Stroke { .. }) if form == Form::Polygon => {}
            Some(shape) if self.editor.tool == Tool::Ruler => self.editor.ruler = shape.points().try_into().ok(),
            Some(shape) => {
                let (bounds, visible) =
                    (shape.bounds(), self.canvas.views.first().map(View::visible).unwrap_or_default());
                // A typed size can reach far beyond the view.
                if !(visible.contains(bounds.min) && visible.contains(bounds.max)) && self.editor.tool == Tool::Floor {
                    self.canvas.fit(None);
                }
                self.put_down(shape, form != Form::Brush);
            }
            None => self.warn("That has no area. Zoom in to draw small things, or hold Alt not to snap."),
        }
    }

    fn put_down(&mut self, shape: Shape, selects: bool) {
        let (Some(scene), Content::Plan(plan)) = (self.active_floor(), &mut self.draft) else { return };
        // A start in the past would let everyone in at once.
        self.editor.ink.start = scene.time.floor();
        match drawing::add(plan, self.editor.tool, shape, &self.editor.ink, &scene.floor.outline.walkable) {
            Ok(objects) if selects => self.editor.selection = objects,
            Ok(_) => {}
            Err(cause) => return self.warn(cause),
        }
        if self.editor.tool == Tool::Spreader && !self.canvas.layer.is_about_contagion() {
            self.canvas.layer = Layer::Exposure;
        }
    }

    fn toggle_exit(&mut self, pane: usize, at: Point, reach: f64) {
        let (Content::Plan(plan), Scene::Floor(scene)) = (&mut self.draft, &self.report.panes[pane].scene) else {
            return;
        };
        let Some(live) = scene.plan.exits.iter().find(|exit| Region::of(&exit.shape).grown(reach).contains(at)) else {
            return;
        };
        match plan.exits.iter_mut().find(|exit| exit.name == live.name && exit.open == live.open) {
            Some(exit) => exit.open ^= true,
            // An event has set it, so the drawing already says what is wanted.
            None => self.solver.order(Order::Make(
                pane,
                if live.open { Change::CloseExit } else { Change::OpenExit }(live.name.clone()),
            )),
        }
    }
}
