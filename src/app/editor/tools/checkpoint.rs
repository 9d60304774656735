//! Checkpoints: a row of lanes with one queue, which winds up to them between ropes.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::geometry::{quadrilateral, tidy_point};
use crate::app::editor::naming::unused_stop_name;
use crate::app::editor::object::Object;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::field::field;
use crate::app::kit::widgets::{heading_picker, number};
use crate::scenario::{Facility, Item, Plan, Point, Shape, Stop, Visit};

pub static CARD: Card = Card {
    name: "Checkpoint",
    icon: icon::SHIELD_CHECK,
    key: Key::Q,
    hint: "Drag a box from wall to wall. The lanes are at its far end, and departing passengers queue for them.",
    usage: Usage::Draws(&[Form::Rect]),
    new: || Box::new(CheckpointTool { lanes: 6.0, per_minute: 3.0, heading: 0.0 }),
};

/// In metres: the least width of a lane and that of a row of the queue, a lane's length, and the floor before the lanes.
const AISLE: f64 = 1.5;
const LANE: f64 = 3.0;
const APRON: f64 = 2.0;
const ROPE: f64 = 0.1;

struct CheckpointTool {
    lanes: f64,
    per_minute: f64,
    /// The way in which people pass, in degrees.
    heading: f64,
}

impl Tool for CheckpointTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        field("Lanes", &mut self.lanes, 1.0..=100.0, "lanes").whole().show(ui);
        number(ui, "Each serves", &mut self.per_minute, 0.01..=1e4, "a minute");
        heading_picker(ui, &mut self.heading);
        self.heading = (self.heading / 90.0).round() * 90.0;
        Reply::Nothing
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        let (bounds, forward) = (shape.bounds(), Point::at_angle(self.heading.to_radians()));
        let [length, width] = [forward, forward.left()].map(|way| bounds.size().dot(way).abs());
        let (lanes, pitch, head) = (self.lanes as usize, width / self.lanes, length - LANE);
        if pitch < AISLE - 1e-6 || head < APRON - 1e-6 {
            return Reply::Refused("That is too small. It needs 1.5 m across for each lane, and 5 m along the arrow.");
        }
        let at = |along: f64, across: f64| {
            tidy_point(bounds.center() + forward * (along - length / 2.0) + forward.left() * (across - width / 2.0))
        };
        let rope = |from: Point, to: Point| Item::Wall {
            shape: Shape::Stroke { points: vec![from, to], width: ROPE },
            low: true,
        };
        let patch = |[from, to]: [f64; 2], [right, left]: [f64; 2]| {
            quadrilateral([at(from, right), at(to, right), at(to, left), at(from, left)])
        };
        let (first_item, first_stop) = (plan.layout.len(), plan.stops.len());
        for (lane, across) in (0..=lanes).map(|lane| (lane, pitch * lane as f64)) {
            plan.layout.push(rope(at(if lane % lanes == 0 { 0.0 } else { head }, across), at(length, across)));
        }
        let rows = if width < 2.0 * AISLE { 0 } else { ((head - APRON) / AISLE + 1e-6) as usize + 1 };
        for row in 0..rows {
            let (along, gap) = (AISLE * row as f64, AISLE * (row % 2) as f64);
            plan.layout.push(rope(at(along, gap), at(along, width - AISLE + gap)));
        }
        plan.layout.push(Item::OneWay { shape: patch([head + 1.0, length], [0.0, width]), heading: self.heading });
        for right in (0..lanes).map(|lane| pitch * lane as f64) {
            let stop = Stop::new(unused_stop_name("lane 1", plan), patch([head, head + 1.0], [right, right + pitch]));
            plan.stops.push(Stop { per_minute: Some(self.per_minute), ..stop });
        }
        let name = unused_stop_name("security", plan);
        plan.schedule.get_or_insert_default().departing.via.push(Visit::at(&name));
        plan.facilities
            .push(Facility::new(name, plan.stops[first_stop..].iter().map(|stop| stop.name.clone()).collect()));
        let items = (first_item..plan.layout.len()).map(Object::Item);
        Reply::Made((first_stop..plan.stops.len()).map(Object::Stop).chain(items).collect())
    }
}
