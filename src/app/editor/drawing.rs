//! From the points of a drag to a shape, and from a shape to a thing in the plan.

use super::edits::{group_named, unused_name};
use super::geometry::{has_area, length, surrounding, tidy, tidy_point};
use super::{Form, Ink, Object, Tool};
use crate::app::field::parse_number;
use crate::scenario::{Area, Crowd, Exit, Group, Item, Label, Line, Plan, Point, Region, Shape, Source, Stop, point};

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
            Form::Line | Form::Path | Form::Polygon if points.len() < 2 => return None,
            Form::Line | Form::Polygon => Shape::Stroke { points, width: 0.02 },
            Form::Brush | Form::Path => Shape::Stroke { points, width: self.width },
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
        let numbers: Option<Vec<f64>> = typed.split(between).map(|part| parse_number(part, "")).collect();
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
            Form::Polygon | Form::Path | Form::Line => leg,
        }
    }
}

/// What a tool adds to the layout; nothing, for the tools that draw other things.
pub fn items(tool: Tool, shape: Shape, ink: &Ink) -> Vec<Item> {
    match tool {
        Tool::Floor => vec![Item::Floor { shape }],
        Tool::Wall => vec![Item::Wall { shape }],
        Tool::Obstacle => {
            vec![Item::EffectiveArea { shape: surrounding(&shape), quality: ink.area_quality }, Item::Wall { shape }]
        }
        Tool::EffectiveArea => vec![Item::EffectiveArea { shape, quality: ink.area_quality }],
        Tool::Zone => vec![Item::Zone { shape, quality: ink.zone_quality }],
        Tool::OneWay => vec![Item::OneWay { shape, heading: ink.heading }],
        Tool::Eraser => vec![Item::Erase { shape }],
        _ => Vec::new(),
    }
}

/// Adds what the tool makes of a shape, and returns it. `walkable` is the floor that people can be put on.
pub fn add(
    plan: &mut Plan,
    tool: Tool,
    shape: Shape,
    ink: &Ink,
    walkable: &Region,
) -> Result<Vec<Object>, &'static str> {
    macro_rules! named {
        ($list:ident, $wish:literal, $kind:ident { $($rest:tt)* }) => {{
            let name = unused_name($wish, plan.$list.iter().map(|other| &other.name));
            plan.$list.push($kind { name, $($rest)* });
            Object::$kind(plan.$list.len() - 1)
        }};
    }
    let (area, bounds) = (Region::of(&shape).within(walkable).area(), shape.bounds());
    let object = match tool {
        Tool::People | Tool::Spreader | Tool::Source if area < 0.01 => {
            return Err("People need floor under them. Draw on the floor.");
        }
        Tool::Exit => named!(exits, "exit 1", Exit { shape, open: true, per_minute: None, closes_after: None }),
        Tool::Stop => named!(stops, "stop 1", Stop { shape, per_minute: None }),
        Tool::Area => named!(areas, "area 1", Area { shape }),
        Tool::Line => named!(lines, "line 1", Line { from: shape.points()[0], to: shape.points()[1] }),
        Tool::Label => {
            plan.labels.push(Label { text: "Label".into(), at: bounds.center(), size: tidy(bounds.size().y) });
            Object::Label(plan.labels.len() - 1)
        }
        Tool::Source => {
            let sources = vec![Source {
                shape,
                people: 100.0,
                spreaders: 0.0,
                heading: None,
                start: ink.start,
                duration: 60.0,
                again: Vec::new(),
            }];
            named!(groups, "group 1", Group { sources, ..Group::default() });
            Object::Source(plan.groups.len() - 1, 0)
        }
        Tool::People | Tool::Spreader => {
            let wanted = (area * if tool == Tool::People { ink.density } else { 0.6 }).round().max(1.0);
            let people = wanted.min((area * plan.model.max_density * 100.0).floor() / 100.0);
            // In a room with no way out where everyone stands, a walker would only end the run as trapped.
            let all_stand =
                plan.exits.is_empty() && !plan.groups.is_empty() && plan.groups.iter().all(|group| group.standing);
            let standing = ink.is_standing || all_stand;
            // A group of their own, so that undoing them leaves everyone else where they are.
            let name = ink.group.clone().unwrap_or_else(|| if standing { "standing" } else { "walkers" }.into());
            let exits =
                plan.groups.iter().find(|group| !group.standing).map(|group| group.exits.clone()).unwrap_or_default();
            let group = group_named(plan, &name, || Group { exits, standing, ..Group::default() });
            plan.groups[group].crowds.push(Crowd {
                shape,
                people,
                spreaders: if tool == Tool::Spreader { people } else { 0.0 },
                heading: None,
            });
            Object::Crowd(group, plan.groups[group].crowds.len() - 1)
        }
        _ => {
            let first = plan.layout.len();
            plan.layout.extend(items(tool, shape, ink));
            return Ok((first..plan.layout.len()).map(Object::Item).collect());
        }
    };
    Ok(vec![object])
}
