//! Lifts.

use egui::Key;
use egui_phosphor::regular as icon;

use super::flight::NOWHERE_TO_GO;
use crate::app::editor::naming::unused_connector_name;
use crate::app::editor::object::Object;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Lift, Plan, Shape};

pub static CARD: Card = Card {
    name: "Lift",
    icon: icon::ELEVATOR,
    key: Key::L,
    hint: "Draw the car. It serves every storey, until you untick some.",
    usage: Usage::Draws(&[Form::Rect, Form::Circle, Form::Polygon]),
    new: || Box::new(LiftTool),
};

struct LiftTool;

impl Tool for LiftTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        if plan.storeys.is_empty() {
            return NOWHERE_TO_GO;
        }
        let storeys = plan.lowest_first().into_iter().map(|storey| plan.storey_name(storey).clone()).collect();
        plan.lifts.push(Lift::new(unused_connector_name("lift 1", plan), shape, storeys));
        Reply::Made(vec![Object::Lift(plan.lifts.len() - 1)])
    }
}
