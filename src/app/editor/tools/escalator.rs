//! Escalators.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::flight::{Leading, NOWHERE_TO_GO, USAGE};
use crate::app::editor::naming::unused_connector_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool};
use crate::scenario::{Escalator, Plan, Shape};

pub static CARD: Card = Card {
    name: "Escalator",
    icon: icon::ESCALATOR_UP,
    key: Key::E,
    hint: "Drag from where people step on, on this storey, to where they step off.",
    usage: USAGE,
    new: || Box::new(EscalatorTool(Leading { wishes_up: true })),
};

struct EscalatorTool(Leading);

impl Tool for EscalatorTool {
    fn options(&mut self, ui: &mut Ui, plan: &mut Plan) -> Reply {
        self.0.options(ui, plan);
        Reply::Nothing
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        let (Shape::Stroke { points, width }, Some((other, _))) = (shape, self.0.to(plan)) else {
            return NOWHERE_TO_GO;
        };
        let name = unused_connector_name("escalator 1", plan);
        plan.escalators.push(Escalator::new(name, [plan.storey.clone(), other], points, width));
        Reply::Made(vec![Object::Escalator(plan.escalators.len() - 1)])
    }

    fn usual_width(&self, _: f64) -> f64 {
        1.0
    }
}
