//! What the tools draw over the plan: the grid, the shape in the making, handles and the brush's outline.

use super::selecting::{Grip, handles};
use super::{Form, Gesture, Object, Tool, grid_step};
use crate::app::studio::{Side, Studio};
use crate::app::widgets::short;
use crate::picture::chart::round_step;
use crate::picture::{Sheet, Theme, View, callout, faded, outline};
use crate::scenario::{Bounds, Content, Plan, Point, Shape, point};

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

impl Studio {
    pub(in crate::app) fn draw_tool(&mut self, sheet: &mut Sheet, pane: usize) {
        let (view, theme) = (&self.canvas.views[pane], &self.theme);
        self.editor.scale = view.scale;
        let Content::Plan(plan) = &self.draft else { return };
        let (editor, is_active) = (&self.editor, self.side == Side::Both || pane == self.active());
        if editor.snaps_to_grid && editor.form() != Form::Brush && editor.tool != Tool::Door && !self.is_presenting {
            grid(sheet, view, theme);
        }
        if let Some([from, to]) = editor.ruler {
            sheet.line([from, to].map(|end| view.pixel(end)), 1.6, theme.warning);
            [from, to].into_iter().for_each(|end| sheet.disc(view.pixel(end), 3.0, theme.warning));
            callout(
                sheet,
                view,
                view.pixel(from.lerp(to, 0.5)),
                &format!("{:.2} m", from.distance(to)),
                (theme, theme.warning),
                1.0,
            );
        }
        if is_active && !self.is_presenting {
            self.draw_selection(sheet, plan, view);
        }
        match (&editor.gesture, self.canvas.pointer) {
            (Some((_, Gesture::Sketch(sketch))), _) if is_active => {
                if let Some(Shape::Stroke { points, width }) = sketch.shape().filter(|_| sketch.form == Form::Brush) {
                    // The solver's picture of the stroke follows a moment later.
                    let color = if editor.tool == Tool::Wall { theme.wall } else { faded(theme.accent, 0.35) };
                    sheet.line(
                        points.iter().map(|p| view.pixel(*p)).collect::<Vec<_>>(),
                        (width * view.scale).max(1.5),
                        color,
                    );
                }
                sketch.shape().into_iter().for_each(|shape| outline(sheet, view, &shape, theme.accent, false));
                sketch.points.last().into_iter().for_each(|last| {
                    callout(sheet, view, view.pixel(*last), &sketch.measures(), (theme, theme.text), 1.0)
                });
            }
            (Some((_, Gesture::Drag(drag))), _) if is_active && drag.has_moved => {
                let bounds = Object::bounds(plan, &editor.selection).unwrap_or_default();
                let was =
                    drag.originals.iter().map(|(_, shape)| shape.bounds()).reduce(Bounds::union).unwrap_or_default();
                let text = match drag.grip {
                    Grip::Marquee => {
                        return outline(sheet, view, &Shape::Rect { from: drag.from, to: drag.to }, theme.accent, true);
                    }
                    Grip::Move => format!("by {:.2}, {:.2} m", bounds.min.x - was.min.x, bounds.min.y - was.min.y),
                    Grip::Rotate(center) => format!(
                        "{:.0}°",
                        (drag.turn(center, !editor.held.alt).to_degrees() + 180.0).rem_euclid(360.0) - 180.0
                    ),
                    Grip::Corner(_) | Grip::Resize(_) => format!("{:.2} × {:.2} m", bounds.size().x, bounds.size().y),
                };
                callout(sheet, view, view.pixel(drag.to), &text, (theme, theme.text), 1.0);
            }
            (None, Some((under, at))) if under == pane => self.draw_cursor(sheet, plan, view, at),
            _ => {}
        }
        // While R is being set there is no pointer on the plan, so its ring stands in the middle.
        let ring_at = self
            .canvas
            .pointer
            .map(|(_, at)| at)
            .filter(|_| editor.tool == Tool::Spreader || self.canvas.layer.is_about_contagion());
        if let Some(center) = ring_at.or(self.open.is_setting_radius.then_some(view.center)) {
            let radius = plan.contagion.radius;
            outline(sheet, view, &Shape::Circle { center, radius }, theme.spreader, true);
            sheet.text(
                view.pixel(center + point(-radius, 0.0)) - point(8.0, 0.0),
                [1.0, 0.5],
                "R",
                13.0,
                theme.spreader,
            );
        }
    }

    fn draw_selection(&self, sheet: &mut Sheet, plan: &Plan, view: &View) {
        let (editor, theme) = (&self.editor, &self.theme);
        if editor.tool == Tool::Select {
            // Where a crowd began shows nowhere else once it has walked off.
            let crowds = plan.groups.iter().flat_map(|group| &group.crowds);
            crowds.for_each(|crowd| outline(sheet, view, &crowd.shape, faded(theme.text, 0.5), true));
        }
        let members = |object: &Object| match object {
            Object::Group(_) => Object::all(plan).into_iter().filter(|other| other.group() == object.group()).collect(),
            _ => vec![*object],
        };
        let shapes = editor.selection.iter().flat_map(members).filter_map(|object| object.shape(plan));
        shapes.take(2000).for_each(|shape| outline(sheet, view, &shape, theme.accent, false));
        for (grip, at) in handles(plan, &editor.selection, view).into_iter().filter(|_| editor.tool == Tool::Select) {
            let at = view.pixel(at);
            match grip {
                Grip::Rotate(_) => sheet.text(at, [0.5, 0.5], "⟲", 17.0, theme.accent),
                Grip::Resize(_) => sheet.rect(at - point(4.0, 4.0), at + point(4.0, 4.0), theme.accent),
                _ => [(5.0, theme.accent), (3.0, theme.outside)]
                    .into_iter()
                    .for_each(|(radius, color)| sheet.disc(at, radius, color)),
            }
        }
    }

    fn draw_cursor(&self, sheet: &mut Sheet, plan: &Plan, view: &View, at: Point) {
        let (editor, theme) = (&self.editor, &self.theme);
        if editor.tool.forms().is_empty() {
            return;
        }
        let center = if editor.form() == Form::Brush { at } else { editor.snap(plan, view, at, None) };
        if editor.form().has_width() {
            let radius = editor.width() / 2.0;
            outline(sheet, view, &Shape::Circle { center, radius }, theme.text, false);
            sheet.text(
                view.pixel(center) + point(radius * view.scale + 10.0, -10.0),
                [0.0, 0.5],
                format!("{} m", short(editor.width())),
                12.0,
                theme.text,
            );
        } else {
            sheet.disc(view.pixel(center), 3.5, theme.accent);
        }
    }
}
