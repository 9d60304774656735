//! Places where people come in.

use egui::Key;
use egui_phosphor::regular as icon;

use super::people::{NO_FLOOR, floor_under};
use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Group, Plan, Shape, Source};

pub static CARD: Card = Card {
    name: "Source",
    icon: icon::SIGN_IN,
    key: Key::G,
    hint: "Draw where people come in over time: a gate, a platform, a street door.",
    usage: Usage::MARKS_OUT,
    new: || Box::new(SourceTool),
};

struct SourceTool;

impl Tool for SourceTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, site: Site) -> Reply {
        if floor_under(&shape, site).is_none() {
            return NO_FLOOR;
        }
        // A start in the past would let everyone in at once.
        let start = site.scene.time.floor();
        let source = Source::new(shape, 100.0, start, 60.0);
        let name = unused_name("group 1", plan.groups.iter().map(|other| &other.name));
        plan.groups.push(Group { name, sources: vec![source], ..Group::default() });
        Reply::Made(vec![Object::Source(plan.groups.len() - 1, 0)])
    }
}
