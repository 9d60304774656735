//! From the points of a drag to a shape.

use egui_phosphor::regular as icon;

use super::geometry::{has_area, length, tidy, tidy_point};
use crate::app::kit::field::parse_number;
use crate::scenario::{Point, Region, Shape, point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Brush,
    Rect,
    Circle,
    Polygon,
    /// A stroke that is clicked corner by corner.
    Path,
    Line,
    /// A line that has a width.
    Straight,
}

impl Form {
    pub fn name(self) -> &'static str {
        ["Brush", "Rectangle", "Circle", "Polygon", "Path", "Line", "Straight"][self as usize]
    }

    pub fn icon(self) -> &'static str {
        [
            icon::SCRIBBLE,
            icon::RECTANGLE,
            icon::CIRCLE,
            icon::POLYGON,
            icon::LINE_SEGMENTS,
            icon::LINE_SEGMENT,
            icon::LINE_SEGMENT,
        ][self as usize]
    }

    pub fn has_width(self) -> bool {
        matches!(self, Self::Brush | Self::Path | Self::Straight)
    }
}

/// A shape in the making.
#[derive(Clone, Debug)]
pub struct Sketch {
    pub form: Form,
    pub width: f64,
    /// The last follows the pointer.
    pub points: Vec<Point>,
    /// A size that is being typed.
    pub typed: String,
    /// The layout's length before the sketch was added to it.
    pub layout_length: usize,
}

impl Sketch {
    /// `None` while it has no extent.
    pub fn shape(&self) -> Option<Shape> {
        let mut points = self.points.clone();
        points.dedup();
        let (first, last) = (*points.first()?, *points.last()?);
        let shape = match self.form {
            Form::Rect => Shape::Rect { from: first, to: last },
            Form::Circle => Shape::Circle { center: first, radius: tidy(first.distance(last)) },
            Form::Polygon if points.len() >= 3 => Shape::Polygon { points, holes: Vec::new() },
            Form::Line | Form::Straight | Form::Path | Form::Polygon if points.len() < 2 => return None,
            Form::Line | Form::Polygon => Shape::Stroke { points, width: 0.02 },
            Form::Brush | Form::Path | Form::Straight => Shape::Stroke { points, width: self.width },
        };
        has_area(&shape).then_some(shape)
    }

    pub fn move_to(&mut self, at: Point) {
        self.points.pop();
        self.points.push(at);
    }

    /// Lays down a brush's trail, with few points where it runs straight.
    pub fn brush_to(&mut self, at: Point, pixel: f64) {
        if let [.., before, last] = self.points[..] {
            let strays = last.nearest_on_segment(before, at).distance(last) > 0.2 * pixel;
            if strays && before.distance(last) > (0.25 * self.width).max(5.0 * pixel) {
                self.points.push(last);
            }
        }
        self.move_to(at);
    }

    /// Puts the last point where the typed size says, in the pointer's direction. Returns whether it could be read.
    pub fn take_typed_size(&mut self) -> bool {
        let typed = std::mem::take(&mut self.typed);
        let between: &[char] = if self.form == Form::Rect { &['x', 'X', '*', '×'] } else { &['@'] };
        let numbers: Option<Vec<f64>> = typed.split(between).map(|part| parse_number(part, "m")).collect();
        let [.., from, to] = self.points[..] else { return false };
        let way = Some((to - from).unit()).filter(|way| way.length() > 0.0).unwrap_or(point(1.0, 0.0));
        let offset = match (self.form, numbers.as_deref()) {
            (Form::Rect, Some(&[side])) => point(side.copysign(way.x), side.copysign(way.y)),
            (Form::Rect, Some(&[width, height])) => point(width.copysign(way.x), height.copysign(way.y)),
            (_, Some(&[length])) => way * length,
            (_, Some(&[length, degrees])) => Point::at_angle(degrees.to_radians()) * length,
            _ => return false,
        };
        self.move_to(tidy_point(from + offset));
        true
    }

    /// Its lengths and its area, in words.
    pub fn measures(&self) -> String {
        let [.., from, to] = self.points[..] else { return String::new() };
        let (side, area) = (to - from, self.shape().map_or(0.0, |shape| Region::of(&shape).area()));
        let leg = format!("{:.2} m at {:.0}°", side.length(), side.angle().to_degrees().rem_euclid(360.0));
        match self.form {
            _ if !self.typed.is_empty() => format!("{}_", self.typed),
            Form::Rect => format!("{:.2} × {:.2} m, {area:.1} m²", side.x.abs(), side.y.abs()),
            Form::Circle => format!("radius {:.2} m, {area:.1} m²", side.length()),
            Form::Polygon if self.points.len() > 2 => format!("{leg}, {area:.1} m²"),
            Form::Brush => format!("{:.1} m long", length(&self.points)),
            Form::Polygon | Form::Path | Form::Line | Form::Straight => leg,
        }
    }
}
