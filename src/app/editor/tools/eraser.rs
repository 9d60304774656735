//! Back to plain floor.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Tool, Usage};
use crate::scenario::{Item, Shape};

pub static CARD: Card = Card {
    name: "Eraser",
    icon: icon::ERASER,
    key: Key::E,
    hint: "Rub out walls, zones and effective areas, back to plain floor.",
    usage: Usage::PAINTS,
    new: || Box::new(EraserTool),
};

struct EraserTool;

impl Tool for EraserTool {
    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Erase { shape }]
    }
}
