//! Exits of any shape.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Exit, Plan, Shape};

pub static CARD: Card = Card {
    name: "Exit",
    icon: icon::SIGN_OUT,
    key: Key::X,
    hint: "Draw an exit across the floor's edge. It takes whoever steps on it.",
    usage: Usage::MARKS_OUT,
    new: || Box::new(ExitTool),
};

struct ExitTool;

pub fn add_exit(plan: &mut Plan, shape: Shape) -> Reply {
    let name = unused_name("exit 1", plan.exits.iter().map(|other| &other.name));
    plan.exits.push(Exit::new(name, shape));
    Reply::Made(vec![Object::Exit(plan.exits.len() - 1)])
}

impl Tool for ExitTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        add_exit(plan, shape)
    }
}
