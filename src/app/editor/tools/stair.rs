//! Stairs.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::flight::{Leading, NOWHERE_TO_GO, USAGE};
use crate::app::editor::naming::unused_connector_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool};
use crate::scenario::{Plan, Shape, Stair};

pub static CARD: Card = Card {
    name: "Stair",
    icon: icon::STEPS,
    key: Key::S,
    hint: "Drag from its end on this storey to its end on the other.",
    usage: USAGE,
    new: || Box::new(StairTool(Leading { wishes_up: true })),
};

struct StairTool(Leading);

impl Tool for StairTool {
    fn options(&mut self, ui: &mut Ui, plan: &mut Plan) -> Reply {
        self.0.options(ui, plan);
        Reply::Nothing
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        let (Shape::Stroke { mut points, width }, Some((other, is_up))) = (shape, self.0.to(plan)) else {
            return NOWHERE_TO_GO;
        };
        let mut ends = [plan.storey.clone(), other];
        if !is_up {
            ends.reverse();
            points.reverse();
        }
        plan.stairs.push(Stair::new(unused_connector_name("stair 1", plan), ends, points, width));
        Reply::Made(vec![Object::Stair(plan.stairs.len() - 1)])
    }

    fn usual_width(&self, _: f64) -> f64 {
        1.5
    }
}
