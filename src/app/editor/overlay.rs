//! What the tools draw over the plan: the grid, the shape in the making, handles and the brush's outline.

use egui_phosphor::regular as icon;

use super::geometry::transformed;
use super::hand::{Editor, Gesture};
use super::object::Object;
use super::openings::with_openings;
use super::repeat::Row;
use super::selecting::{Drag, Grip, handles};
use super::sketch::{Form, Sketch};
use super::snap::grid_step;
use super::tool::{Site, Usage};
use super::tools;
use crate::app::kit::text::short;
use crate::picture::chart::round_step;
use crate::picture::{Sheet, Theme, View, callout, faded, outline};
use crate::scenario::{Item, Plan, Point, Shape, point};

/// More outlines than this would only slow the drawing.
const MOST_OUTLINES: usize = 2000;

fn grid(sheet: &mut Sheet, view: &View, theme: &Theme) {
    let (step, visible) = (round_step(9.9 * grid_step(view)), view.visible());
    for axis in 0..2 {
        for line in (visible.min[axis] / step).ceil() as i64..=(visible.max[axis] / step) as i64 {
            let at = line as f64 * step;
            let ends = [visible.min, visible.max]
                .map(|end| view.pixel(if axis == 0 { point(at, end.y) } else { point(end.x, at) }));
            sheet.line(ends, 1.0, faded(theme.faint, 0.2));
        }
    }
}

/// A wall shows in the building only where it stands on floor.
fn walls_off_the_floor(sheet: &mut Sheet, plan: &Plan, site: Site, theme: &Theme) {
    let walls = plan.layout.iter().rev().take(200).filter(|item| matches!(item, Item::Wall { .. })).map(Item::shape);
    for shape in walls {
        let points = shape.points();
        let samples = [points[0].lerp(points[points.len().min(2) - 1], 0.5), points[points.len() / 2], points[0]];
        if !samples.into_iter().any(|sample| site.outline().built.contains(sample)) {
            outline(sheet, site.view, &shape, theme.faint, false);
        }
    }
}

fn note(sheet: &mut Sheet, site: Site, at: Point, text: &str, theme: &Theme) {
    callout(sheet, site, site.view.pixel(at), text, (theme, theme.text), 1.0);
}

fn row_of_copies(sheet: &mut Sheet, (row, objects): (Row, &[Object]), plan: &Plan, site: Site, theme: &Theme) {
    let Some(bounds) = Object::bounds(plan, objects) else { return };
    let shapes: Vec<Shape> = with_openings(plan, objects).iter().filter_map(|object| object.shape(plan)).collect();
    let copies = row.offsets().flat_map(|by| shapes.iter().map(move |shape| transformed(shape, |p| p + by)));
    copies.take(MOST_OUTLINES).for_each(|copy| outline(sheet, site.view, &copy, theme.accent, true));
    let [step, count] = row.handles(bounds, site.view);
    for (at, sign) in [(step, icon::ARROWS_OUT_CARDINAL), (count, icon::PLUS)] {
        sheet.disc(site.view.pixel(at), 10.0, theme.accent);
        sheet.text(site.view.pixel(at), [0.5, 0.5], sign, 14.0, theme.outside);
    }
    note(sheet, site, count, &format!("{} in a row, {} m apart", row.count, short(row.step.length())), theme);
}

impl Editor {
    /// What is of use only while drawing, and not in a presentation.
    pub fn draw_aids(&self, sheet: &mut Sheet, plan: &Plan, site: Site, theme: &Theme) {
        if self.snapping.to_grid && self.snaps() && site.view.slant.is_none() {
            grid(sheet, site.view, theme);
        }
        walls_off_the_floor(sheet, plan, site, theme);
        let objects = &self.selection.objects;
        let members = |object: &Object| match object {
            Object::Group(_) => Object::all(plan).into_iter().filter(|other| other.group() == object.group()).collect(),
            _ => vec![*object],
        };
        let shapes = objects.iter().flat_map(members).filter_map(|object| object.shape(plan));
        shapes.take(MOST_OUTLINES).for_each(|shape| outline(sheet, site.view, &shape, theme.accent, false));
        if let Some(row) = self.selection.row {
            return row_of_copies(sheet, (row, objects), plan, site, theme);
        }
        for (grip, at) in
            handles(plan, objects, site.view).into_iter().filter(|_| self.slot().card.usage == Usage::Selects)
        {
            let at = site.view.pixel(at);
            match grip {
                Grip::Rotate(_) => sheet.text(at, [0.5, 0.5], icon::ARROW_COUNTER_CLOCKWISE, 17.0, theme.accent),
                Grip::Resize(_) => sheet.rect(at - point(4.0, 4.0), at + point(4.0, 4.0), theme.accent),
                _ => [(5.0, theme.accent), (3.0, theme.outside)]
                    .into_iter()
                    .for_each(|(radius, color)| sheet.disc(at, radius, color)),
            }
        }
    }

    /// The gesture that is under way, or else what a press at the pointer would do.
    pub fn draw_gesture(&mut self, sheet: &mut Sheet, pointer: Option<Point>, plan: &Plan, site: Site, theme: &Theme) {
        let pointer = pointer.filter(|_| self.selection.row.is_none());
        self.slot_mut().tool.preview(sheet, pointer, plan, site, theme);
        match (&self.gesture, pointer) {
            (Some(Gesture::Sketch(sketch)), _) => self.draw_sketch(sheet, sketch, site, theme),
            (Some(Gesture::Drag(drag)), _) if drag.has_moved => self.draw_drag(sheet, drag, plan, site, theme),
            (None, Some(at)) => self.draw_cursor(sheet, self.snap(plan, site.view, at, None), site.view, theme),
            _ => {}
        }
    }

    fn draw_sketch(&self, sheet: &mut Sheet, sketch: &Sketch, site: Site, theme: &Theme) {
        let view = site.view;
        if let Some(Shape::Stroke { points, width }) = sketch.shape().filter(|_| sketch.form == Form::Brush) {
            // The solver's picture of the stroke follows a moment later.
            let color = if self.holds(&tools::wall::CARD) { theme.wall } else { faded(theme.accent, 0.35) };
            sheet.line(points.iter().map(|p| view.pixel(*p)).collect::<Vec<_>>(), (width * view.scale).max(1.5), color);
        }
        sketch.shape().into_iter().for_each(|shape| outline(sheet, view, &shape, theme.accent, false));
        sketch.points.last().into_iter().for_each(|last| note(sheet, site, *last, &sketch.measures(), theme));
    }

    fn draw_drag(&self, sheet: &mut Sheet, drag: &Drag, plan: &Plan, site: Site, theme: &Theme) {
        let [was, now] =
            [&*drag.before, plan].map(|plan| Object::bounds(plan, &self.selection.objects).unwrap_or_default());
        let text = match drag.grip {
            Grip::Marquee => {
                return outline(sheet, site.view, &Shape::Rect { from: drag.from, to: drag.to }, theme.accent, true);
            }
            Grip::Move => format!("by {:.2}, {:.2} m", now.min.x - was.min.x, now.min.y - was.min.y),
            Grip::Rotate(center) => {
                let degrees = drag.turn(center, !self.snapping.held.alt).to_degrees();
                format!("{:.0}°", (degrees + 180.0).rem_euclid(360.0) - 180.0)
            }
            Grip::Corner(_) | Grip::Resize(_) => format!("{:.2} × {:.2} m", now.size().x, now.size().y),
        };
        note(sheet, site, drag.to, &text, theme);
    }

    fn draw_cursor(&self, sheet: &mut Sheet, center: Point, view: &View, theme: &Theme) {
        match self.slot().form {
            Some(form) if form.has_width() => {
                let radius = self.width() / 2.0;
                outline(sheet, view, &Shape::Circle { center, radius }, theme.text, false);
                let beside = view.pixel(center) + point(radius * view.scale + 10.0, -10.0);
                sheet.text(beside, [0.0, 0.5], format!("{} m", short(self.width())), 12.0, theme.text);
            }
            Some(_) => sheet.disc(view.pixel(center), 3.5, theme.accent),
            None => {}
        }
    }
}
