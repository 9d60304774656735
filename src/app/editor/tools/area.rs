//! Areas that measure density and speed.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Area, Plan, Shape};

pub static CARD: Card = Card {
    name: "Measuring area",
    icon: icon::GAUGE,
    key: Key::M,
    hint: "Draw an area. Its density and speed appear in the plot.",
    usage: Usage::MARKS_OUT,
    new: || Box::new(AreaTool),
};

struct AreaTool;

impl Tool for AreaTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        let name = unused_name("area 1", plan.areas.iter().map(|other| &other.name));
        plan.areas.push(Area { name, shape, storey: None });
        Reply::Made(vec![Object::Area(plan.areas.len() - 1)])
    }
}
