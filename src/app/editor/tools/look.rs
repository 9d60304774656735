//! Looking, which changes nothing. The canvas takes its clicks and its drags.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Tool, Usage};

pub static CARD: Card = Card {
    name: "Look",
    icon: icon::HAND,
    key: Key::H,
    hint: "Drag to move the view. Click a cell to see the model in it.",
    usage: Usage::Clicks,
    new: || Box::new(LookTool),
};

struct LookTool;

impl Tool for LookTool {
    fn is_inspected(&self) -> bool {
        false
    }
}
