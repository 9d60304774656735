//! Where a schedule's departing passengers come in.

use egui::Key;
use egui_phosphor::regular as icon;

use super::people::{NO_FLOOR, floor_under};
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Entrance, Plan, Shape};

pub static CARD: Card = Card {
    name: "Entrance",
    icon: icon::SUITCASE_ROLLING,
    key: Key::G,
    hint: "Draw where the passengers of departing flights come in.",
    usage: Usage::MARKS_OUT,
    new: || Box::new(EntranceTool),
};

struct EntranceTool;

impl Tool for EntranceTool {
    fn draw(&mut self, shape: Shape, plan: &mut Plan, site: Site) -> Reply {
        if floor_under(&shape, site).is_none() {
            return NO_FLOOR;
        }
        plan.schedule.get_or_insert_default().departing.entrances.push(Entrance { shape, share: 1.0, storey: None });
        Reply::Made(vec![Object::Entrance(plan.entrances().len() - 1)])
    }
}
