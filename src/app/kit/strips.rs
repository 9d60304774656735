//! Named rows over one axis of time, such as gates or lanes, with bars on them.

use egui::{Painter, Pos2, Response, Sense, Ui, WidgetType};

use super::text::named;
use super::{paint, style};
use crate::picture::chart::Axes;
use crate::picture::{Color, Sheet, Theme};
use crate::scenario::{Bounds, Clock, point};

pub struct Strips {
    pub response: Response,
    pub theme: Theme,
    painter: Painter,
    /// Each row is one unit high, and the first is at the top.
    axes: Axes,
    sheet: Sheet,
}

impl Strips {
    /// Fills the room that is left. Its axis lines up with that of a compact chart which reaches to the same `end`.
    pub fn new(ui: &mut Ui, name: &str, rows: &[&String], (clock, end): (Clock, f64)) -> Self {
        let (response, painter) =
            ui.allocate_painter(ui.available_size().max(egui::vec2(80.0, 40.0)), Sense::CLICK | Sense::DRAG);
        let (area, theme, mut sheet) = (paint::area(response.rect), style::theme(ui.ctx()), Sheet::default());
        let mut axes = Axes::within(area, Bounds::between(point(0.0, 0.0), point(end, rows.len() as f64)), true, 1.0);
        axes.clock = clock;
        axes.frame.min.y = area.min.y.max(axes.frame.max.y - 26.0 * rows.len().max(1) as f64);
        let spare = axes.frame.min.y - area.min.y;
        (axes.frame.min.y, axes.frame.max.y) = (area.min.y, axes.frame.max.y - spare);
        axes.ticks(&mut sheet, (0, " s"), &theme, 1.0);
        let height = axes.frame.size().y / rows.len() as f64;
        for (row, name) in rows.iter().enumerate().step_by((9.0 / height).ceil().max(1.0) as usize) {
            // Lanes and gates differ in their ends.
            let end: String = name.chars().skip(name.chars().count().saturating_sub(8)).collect();
            let at = axes.frame.min + point(-4.0, height * (row as f64 + 0.5));
            sheet.text(at, [1.0, 0.5], end, height.clamp(9.0, 11.0), theme.faint);
        }
        Self { response: named(response, WidgetType::Other, name), theme, painter, axes, sheet }
    }

    fn rows(&self) -> f64 {
        self.axes.range.max.y
    }

    /// The row and the time that are nearest to a pixel.
    pub fn at(&self, position: Pos2) -> (usize, f64) {
        let (offset, size) = (paint::pixel(position) - self.axes.frame.min, self.axes.frame.size());
        let row = (offset.y / size.y * self.rows()).min(self.rows() - 1.0).max(0.0);
        (row as usize, self.axes.range.max.x * (offset.x / size.x).clamp(0.0, 1.0))
    }

    pub fn seconds_per_pixel(&self) -> f64 {
        self.axes.range.max.x / self.axes.frame.size().x
    }

    pub fn bar(&mut self, row: usize, span: [f64; 2], color: Color) {
        let [from, to] = span.map(|time| time.clamp(0.0, self.axes.range.max.x));
        let top = self.rows() - row as f64;
        let [min, max] = [point(from, top - 0.1), point(to, top - 0.9)].map(|corner| self.axes.pixel(corner));
        if to > from {
            self.sheet.rect(min, point(max.x.max(min.x + 2.0), max.y), color);
        }
    }

    /// With a line at the run's time.
    pub fn show(mut self, now: f64) {
        let now = now.min(self.axes.range.max.x);
        self.sheet.line([0.0, self.rows()].map(|y| self.axes.pixel(point(now, y))), 1.0, self.theme.text);
        paint::draw(&self.painter, self.sheet);
    }
}
