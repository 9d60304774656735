//! Places to queue or wait.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::naming::unused_stop_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Plan, Shape, Stop};

pub static CARD: Card = Card {
    name: "Stop",
    icon: icon::HOURGLASS,
    key: Key::Q,
    hint: "Draw a place to queue or wait, then tick the groups that call there.",
    usage: Usage::MARKS_OUT,
    new: || Box::new(StopTool),
};

struct StopTool;

impl Tool for StopTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        plan.stops.push(Stop::new(unused_stop_name("stop 1", plan), shape));
        Reply::Made(vec![Object::Stop(plan.stops.len() - 1)])
    }
}
