//! Lines that count people.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Line, Plan, Shape};

pub static CARD: Card = Card {
    name: "Counting line",
    icon: icon::HASH,
    key: Key::L,
    hint: "Drag a line. It counts the people who cross it, in the plot.",
    usage: Usage::Draws(&[Form::Line]),
    new: || Box::new(LineTool),
};

struct LineTool;

impl Tool for LineTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        let [from, to] = shape.points()[..] else { return Reply::Nothing };
        let name = unused_name("line 1", plan.lines.iter().map(|other| &other.name));
        plan.lines.push(Line { name, from, to, storey: None });
        Reply::Made(vec![Object::Line(plan.lines.len() - 1)])
    }
}
